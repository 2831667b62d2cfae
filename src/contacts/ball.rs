//! The entities around one contact at its start, and the contacts among them.
//!
//! The anchor's two entities are the first member and the last. A search for the sets of the last
//! member therefore finds those that hold both.

use std::sync::Arc;

use super::graph::{ContactGraph, Incidence};
use super::rings::RingFinder;
use crate::collections::extremes::lesser;
use crate::collections::{bits, keep_without_branches};
use crate::engine::{Depth, STEP, Thresholds};
use crate::model::{Family, Life, Pattern, Result, memory};
use crate::patterns::{Links, Neighbourhood};

const NOWHERE: u32 = u32::MAX;
/// How much work one call to [`Ball::link_more`] aims at.
const CALL_STEPS: u64 = STEP / 4;
/// The work of reaching an anchor's two entities, which are seldom in the cache.
const OPENING_STEPS: u64 = 24;
/// The work of storing one inner link, either time.
const LINK_STEPS: u64 = 2;

/// A contact between two members.
#[derive(Clone, Copy)]
pub struct Link {
    pub end: f64,
    pub contact: u32,
}

impl Link {
    /// The absence of a link. It ends before any real link, and is junior to any anchor.
    pub const NONE: Self = Self { end: f64::NEG_INFINITY, contact: u32::MAX };

    pub fn exists(self) -> bool {
        self.contact != u32::MAX
    }
}

#[derive(Clone, Copy)]
struct Member {
    entity: u32,
    hops: usize,
    /// The member's links to the anchor's two entities: the first member and the last.
    to_anchor: [Link; 2],
}

/// A link between two members that are not the anchor's.
#[derive(Clone, Copy, Default)]
struct Inner {
    other: u32,
    contact: u32,
    end: f64,
}

/// How far the inner links have got. A crowd has too many for one call.
#[derive(Clone, Copy, PartialEq)]
enum Linking {
    Finding,
    /// The links of the members before this one are sorted in.
    Sorting(usize),
    Done,
}

/// What a pattern needs of a ball.
#[derive(Clone, Copy)]
struct Shape {
    hops: usize,
    /// Whether a member must be linked to both of the anchor's.
    is_complete: bool,
    has_inner_links: bool,
    /// Whether contacts matter that start with the anchor, but are numbered after it.
    has_juniors: bool,
}

pub struct Ball {
    pub graph: Arc<ContactGraph>,
    shape: Shape,
    pub anchor: Life,
    members: Vec<Member>,
    /// For each entity, its place among the members.
    places: Vec<u32>,
    /// The inner links, member after member, and each member's in order of `other`.
    inner: Vec<Inner>,
    /// Where each member's links end in `inner`.
    inner_ends: Vec<u32>,
    unsorted: Vec<Inner>,
    /// While they are being sorted, where each member's next link goes.
    next_places: Vec<u32>,
    linking: Linking,
    rings: Option<RingFinder>,
    /// Only the contacts that are numbered below this matter to the anchor.
    before: u32,
    /// Scratch space for links.
    found: Vec<Incidence>,
    unconfirmed: Vec<Incidence>,
    depth: Depth,
    /// The latest answer of [`Self::started_with`], since many anchors may start together.
    started: u32,
    /// The longest durability of what was left out for falling short of [`Depth::all`].
    shortfall: f64,
    pub work: u64,
}

impl Ball {
    pub fn new(graph: Arc<ContactGraph>, pattern: Pattern) -> Self {
        let shape = Shape {
            hops: pattern.hops_from_an_edge(),
            is_complete: pattern.family() != Family::Sparse || pattern == Pattern::Cycle(3),
            has_inner_links: pattern.has_inner_links(),
            has_juniors: !pattern.is_clique(),
        };
        Self {
            rings: RingFinder::new(&graph, pattern),
            graph,
            shape,
            anchor: Life::default(),
            members: Vec::new(),
            places: Vec::new(),
            inner: Vec::new(),
            inner_ends: Vec::new(),
            unsorted: Vec::new(),
            next_places: Vec::new(),
            linking: Linking::Done,
            before: 0,
            found: Vec::new(),
            unconfirmed: Vec::new(),
            depth: Depth::exactly(0.0),
            started: 0,
            shortfall: f64::NEG_INFINITY,
            work: 0,
        }
    }

    /// Turns to an anchor that reaches [`Depth::all`], and keeps the links that do. Nothing may be
    /// asked of the ball until [`Self::link_more`] is done.
    pub fn open(&mut self, anchor: Life, depth: Depth) -> Result<()> {
        if self.places.is_empty() {
            self.places = memory::filled(NOWHERE, self.graph.entities())?;
        }
        self.members.drain(..).for_each(|member| self.places[member.entity as usize] = NOWHERE);
        self.inner.clear();
        self.inner_ends.clear();
        self.anchor = anchor;
        self.depth = depth;
        self.shortfall = f64::NEG_INFINITY;
        self.work += OPENING_STEPS;

        let pair = self.graph.pair(&anchor);
        let own = Link { end: anchor.end, contact: anchor.number };
        self.before =
            if self.shape.has_juniors { self.started_with(&anchor) } else { anchor.number };
        self.admit(Member { entity: pair[0], hops: 0, to_anchor: [Link::NONE, own] })?;
        if self.shape.hops > 0 && !self.admit_rings(pair)? {
            match self.shape.is_complete {
                true => self.admit_shared_neighbours(pair)?,
                false => self.admit_neighbours(pair)?,
            }
        }
        // With one member besides the anchor's, only a further hop could make an inner link.
        if self.shape.has_inner_links && (self.members.len() > 2 || self.shape.hops > 1) {
            self.unsorted.clear();
            self.linking = Linking::Finding;
            return memory::push(&mut self.inner_ends, 0);
        }
        self.finish_linking()
    }

    /// Finds more of the inner links, for a short time. Returns true when the ball is complete.
    #[inline]
    pub fn link_more(&mut self) -> Result<bool> {
        let pause = self.work + CALL_STEPS;
        while self.work < pause {
            match self.linking {
                Linking::Finding => self.find_links()?,
                Linking::Sorting(member) => self.sort_links(member)?,
                Linking::Done => return Ok(true),
            }
        }
        Ok(false)
    }

    fn finish_linking(&mut self) -> Result<()> {
        self.linking = Linking::Done;
        let own = Link { end: self.anchor.end, contact: self.anchor.number };
        let [_, entity] = self.graph.pair(&self.anchor);
        self.admit(Member { entity, hops: 0, to_anchor: [own, Link::NONE] })
    }

    /// How many contacts start with an anchor or before it.
    pub fn started_with(&mut self, anchor: &Life) -> u32 {
        let last_started = self.started.checked_sub(1).map(|last| &self.graph.lives[last as usize]);
        if last_started.is_none_or(|last| last.start != anchor.start) {
            self.started = self.graph.started_by(anchor.start);
        }
        self.started
    }

    #[inline]
    fn admit(&mut self, member: Member) -> Result<()> {
        memory::push(&mut self.members, member)?;
        self.places[member.entity as usize] = self.members.len() as u32 - 1;
        Ok(())
    }

    /// Whether a link that lasts until `end` reaches [`Depth::all`]. If not, it counts towards the
    /// `shortfall`.
    #[inline]
    fn keeps(&mut self, end: f64) -> bool {
        let durability = end - self.anchor.start;
        let is_short = durability < self.depth.all;
        if is_short && durability > self.shortfall {
            self.shortfall = durability;
        }
        !is_short
    }

    /// Fills `found` with an entity's links to some others, by looking each one up.
    fn look_up_links(&mut self, entity: u32, others: &[u32]) -> Result<()> {
        let Self { graph, found, work, .. } = self;
        found.clear();
        memory::reserve(found, others.len())?;
        found.extend(others.iter().filter_map(|&other| {
            graph.lasting_with(
                [entity, other],
                self.before,
                self.anchor.start,
                self.depth.some,
                work,
            )
        }));
        Ok(())
    }

    /// The same, to the members so far other than the first.
    fn look_up_member_links(&mut self, entity: u32) -> Result<()> {
        let others = memory::collect(self.members[1..].iter().map(|member| member.entity))?;
        self.look_up_links(entity, &others)
    }

    /// Admits all the members of cycles, if a hub is in the way of finding them hop by hop.
    fn admit_rings(&mut self, pair: [u32; 2]) -> Result<bool> {
        let Some(rings) = &mut self.rings else { return Ok(false) };
        let is_found = rings.find(&self.graph, &self.anchor, self.depth.some)?;
        self.work += std::mem::take(&mut rings.work);
        if !is_found {
            return Ok(false);
        }
        for entity in memory::collect(rings.others())? {
            self.admit(Member { entity, hops: self.shape.hops, to_anchor: [Link::NONE; 2] })?;
        }
        for (side, entity) in pair.into_iter().enumerate() {
            self.look_up_member_links(entity)?;
            for at in 0..self.found.len() {
                let Incidence { end, other, contact } = self.found[at];
                if self.keeps(end) {
                    let place = self.place_of(other);
                    self.members[place].to_anchor[side] = Link { end, contact };
                }
            }
        }
        Ok(true)
    }

    /// Fills `found` with the links of one of the anchor's two entities.
    fn find_beside(&mut self, side: usize) -> Result<()> {
        let Self { graph, anchor, before, depth, found, .. } = self;
        self.work += graph.lasting_beside(anchor, side, *before, depth.some, found)?;
        self.work += self.found.len() as u64;
        Ok(())
    }

    /// Admits those who are linked to either of the anchor's two entities.
    fn admit_neighbours(&mut self, pair: [u32; 2]) -> Result<()> {
        for side in 0..2 {
            self.find_beside(side)?;
            for at in 0..self.found.len() {
                let Incidence { end, other, contact } = self.found[at];
                if other == pair[1 - side] || !self.keeps(end) {
                    continue;
                }
                if self.places[other as usize] == NOWHERE {
                    self.admit(Member { entity: other, hops: 1, to_anchor: [Link::NONE; 2] })?;
                }
                let place = self.place_of(other);
                self.members[place].to_anchor[side] = Link { end, contact };
            }
        }
        Ok(())
    }

    /// Admits those who are linked to both. The links of one entity are walked, and those of the other
    /// only confirm them, so a hub's can be looked up.
    fn admit_shared_neighbours(&mut self, pair: [u32; 2]) -> Result<()> {
        let walked = usize::from(self.graph.outnumbers(pair[0], self.graph.breadth(pair[1])));
        let confirming = 1 - walked;
        self.find_beside(walked)?;
        std::mem::swap(&mut self.found, &mut self.unconfirmed);
        if self.graph.outnumbers(pair[confirming], self.unconfirmed.len() + 1) {
            let others = memory::collect(self.unconfirmed.iter().map(|link| link.other))?;
            self.look_up_links(pair[confirming], &others)?;
        } else {
            self.find_beside(confirming)?;
        }
        // For now, an entity's place is that of its confirming link.
        for (at, link) in (0..).zip(&self.found) {
            self.places[link.other as usize] = at;
        }
        self.places[pair[0] as usize] = NOWHERE;
        self.places[pair[1] as usize] = NOWHERE;
        let is_confirmed = |link: &Incidence| self.places[link.other as usize] != NOWHERE;
        keep_without_branches(&mut self.unconfirmed, 0, is_confirmed);
        memory::reserve(&mut self.members, self.unconfirmed.len())?;
        for at in 0..self.unconfirmed.len() {
            let own = self.unconfirmed[at];
            let other = self.found[self.place_of(own.other)];
            let mut to_anchor = [Link { end: own.end, contact: own.contact }; 2];
            to_anchor[confirming] = Link { end: other.end, contact: other.contact };
            if self.keeps(weaker(to_anchor)) {
                self.members.push(Member { entity: own.other, hops: 1, to_anchor });
            }
        }
        self.found.iter().for_each(|link| self.places[link.other as usize] = NOWHERE);
        for (place, member) in (0..).zip(&self.members) {
            self.places[member.entity as usize] = place;
        }
        Ok(())
    }

    /// Finds the inner links of the next member, and admits the members that they lead to within the
    /// pattern's hops.
    fn find_links(&mut self) -> Result<()> {
        let Some(&Member { entity, hops, .. }) = self.members.get(self.inner_ends.len()) else {
            self.next_places.clear();
            memory::reserve(&mut self.next_places, self.inner_ends.len())?;
            self.next_places.extend_from_slice(&self.inner_ends);
            self.linking = Linking::Sorting(1);
            return Ok(());
        };
        let is_outermost = hops == self.shape.hops;
        if is_outermost && self.graph.outnumbers(entity, self.members.len()) {
            self.look_up_member_links(entity)?;
        } else {
            let Self { graph, anchor, before, depth, found, .. } = self;
            self.work += graph.lasting(entity, *before, anchor.start, depth.some, found)?;
        }
        let pair = self.graph.pair(&self.anchor);
        memory::reserve(&mut self.unsorted, self.found.len())?;
        for at in 0..self.found.len() {
            let Incidence { end, other, contact } = self.found[at];
            let is_new = self.places[other as usize] == NOWHERE;
            if pair.contains(&other) || (is_new && is_outermost) || !self.keeps(end) {
                continue;
            }
            if is_new {
                self.admit(Member { entity: other, hops: hops + 1, to_anchor: [Link::NONE; 2] })?;
            }
            self.unsorted.push(Inner { other: self.places[other as usize], contact, end });
        }
        let added = self.unsorted.len() - self.inner.len();
        self.work += LINK_STEPS * added as u64;
        memory::reserve(&mut self.inner, added)?;
        self.inner.resize(self.unsorted.len(), Inner::default());
        memory::push(&mut self.inner_ends, self.unsorted.len() as u32)
    }

    /// Every link is there in both directions, so turning each around, member after member, sorts
    /// every member's links.
    fn sort_links(&mut self, member: usize) -> Result<()> {
        let Some(&end) = self.inner_ends.get(member) else { return self.finish_linking() };
        let own = &self.unsorted[self.inner_ends[member - 1] as usize..end as usize];
        for link in own {
            let place = &mut self.next_places[link.other as usize - 1];
            self.inner[*place as usize] = Inner { other: member as u32, ..*link };
            *place += 1;
        }
        self.work += 1 + LINK_STEPS * own.len() as u64;
        self.linking = Linking::Sorting(member + 1);
        Ok(())
    }

    pub fn last(&self) -> usize {
        self.members.len() - 1
    }

    pub fn place_of(&self, entity: u32) -> usize {
        self.places[entity as usize] as usize
    }

    pub fn links_to_anchor(&self, member: usize) -> [Link; 2] {
        self.members[member].to_anchor
    }

    /// The inner links of a member that is not the anchor's, to the members from `other` on.
    fn inner_from(&self, member: usize, other: usize) -> &[Inner] {
        let Some(&end) = self.inner_ends.get(member) else { return &[] };
        let own = &self.inner[self.inner_ends[member - 1] as usize..end as usize];
        // In a crowd few links are missing, which leaves few places for the one to `other`.
        let missing = self.members.len() - own.len();
        let [low, high] = [other.saturating_sub(missing).min(own.len()), other.min(own.len())];
        &own[low + own[low..high].partition_point(|inner| (inner.other as usize) < other)..]
    }

    /// The link between two members, which may not [exist](Link::exists).
    #[inline]
    pub fn link(&self, a: usize, b: usize) -> Link {
        if a.min(b) == 0 {
            return self.members[a.max(b)].to_anchor[0];
        }
        if a.max(b) == self.last() {
            return self.members[a.min(b)].to_anchor[1];
        }
        let inner = self.inner_from(a, b).first().filter(|inner| inner.other as usize == b);
        inner.map_or(Link::NONE, |&Inner { end, contact, .. }| Link { end, contact })
    }

    /// The durabilities of the ball's links that are nearest to `floor`. Every result lasts as long
    /// as one of its links.
    pub fn thresholds(&self, floor: f64) -> Thresholds {
        let mut thresholds = Thresholds { activation: self.shortfall, ..Thresholds::NO_RESULTS };
        let mut include = |end: f64| {
            thresholds.include(end.min(self.anchor.end) - self.anchor.start, floor);
        };
        include(self.anchor.end);
        for member in &self.members[1..self.last()] {
            if self.shape.is_complete {
                include(weaker(member.to_anchor));
            } else {
                let links = member.to_anchor.into_iter().filter(|link| link.exists());
                links.for_each(|link| include(link.end));
            }
        }
        self.inner.iter().for_each(|inner| include(inner.end));
        thresholds
    }
}

/// When the first of two links ends.
#[inline]
fn weaker([a, b]: [Link; 2]) -> f64 {
    lesser(a.end, b.end)
}

/// Only the anchor and its elders are edges here, and all of them count as exact.
impl Neighbourhood for Ball {
    fn len(&self) -> usize {
        self.members.len()
    }

    fn row(&self, member: usize) -> u32 {
        self.members[member].entity
    }

    fn links(&self, member: usize, word: usize, wanted: u64) -> Links {
        let last = self.last();
        let wanted = wanted & bits::below(last + 1, word);
        let mut adjacent = 0;
        let mut add = |other: usize, contact: u32| {
            let is_edge = other / 64 == word && contact <= self.anchor.number;
            adjacent |= u64::from(is_edge) << (other % 64);
        };
        add(member, self.anchor.number);
        if member == 0 || member == last {
            let side = usize::from(member == last);
            for other in bits::in_word(wanted, word) {
                add(other, self.members[other].to_anchor[side].contact);
            }
        } else {
            let [to_first, to_last] = self.members[member].to_anchor;
            add(0, to_first.contact);
            add(last, to_last.contact);
            let inner = self.inner_from(member, 64 * word).iter();
            for inner in inner.take_while(|inner| inner.other as usize / 64 == word) {
                add(inner.other as usize, inner.contact);
            }
        }
        Links { adjacent: adjacent & wanted, exact: adjacent & wanted }
    }

    fn add_neighbours(&self, member: usize, below: usize, set: &mut [u64]) {
        let last = self.last();
        if member == 0 || member == last {
            for (word, set) in set.iter_mut().enumerate() {
                *set |= self.links(member, word, bits::below(below, word)).adjacent;
            }
            return;
        }
        let [to_first, to_last] = self.members[member].to_anchor;
        let inner = self.inner_from(member, 0).iter().map(|own| (own.other as usize, own.contact));
        for (other, contact) in inner.chain([(0, to_first.contact), (last, to_last.contact)]) {
            if other < below && contact <= self.anchor.number {
                bits::insert(set, other);
            }
        }
    }

    fn exact_with_root(&self, _word: usize) -> u64 {
        u64::MAX
    }
}
