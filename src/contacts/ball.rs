//! The entities around one contact at its start, and the contacts among them.
//!
//! The anchor's two entities are the first member and the last. A search for the sets of the last
//! member therefore finds those that hold both.

use std::sync::Arc;

use super::graph::{ContactGraph, Incidence};
use crate::collections::bits;
use crate::engine::{Depth, Thresholds};
use crate::model::{Family, Life, Pattern, Result, memory};
use crate::patterns::{Links, Neighbourhood};

const NOWHERE: u32 = u32::MAX;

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
#[derive(Clone, Copy)]
struct Inner {
    other: u32,
    link: Link,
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
    found: Vec<Incidence>,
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
            is_complete: pattern.family() != Family::Sparse,
            has_inner_links: pattern.has_inner_links(),
            has_juniors: !pattern.is_clique(),
        };
        Self {
            graph,
            shape,
            anchor: Life::default(),
            members: Vec::new(),
            places: Vec::new(),
            inner: Vec::new(),
            inner_ends: Vec::new(),
            unsorted: Vec::new(),
            found: Vec::new(),
            depth: Depth::exactly(0.0),
            started: 0,
            shortfall: f64::NEG_INFINITY,
            work: 0,
        }
    }

    /// Turns to an anchor that reaches [`Depth::all`], and keeps the links that do.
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
        self.work += 1;

        let pair = self.graph.pair(&anchor);
        let own = Link { end: anchor.end, contact: anchor.number };
        let before =
            if self.shape.has_juniors { self.started_with(&anchor) } else { anchor.number };
        self.admit(Member { entity: pair[0], hops: 0, to_anchor: [Link::NONE, own] })?;
        if self.shape.hops > 0 {
            self.admit_neighbours(pair, before)?;
        }
        // With one member besides the anchor's, only a further hop could make an inner link.
        if self.shape.has_inner_links && (self.members.len() > 2 || self.shape.hops > 1) {
            self.link_members(pair, before)?;
        }
        self.admit(Member { entity: pair[1], hops: 0, to_anchor: [own, Link::NONE] })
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

    fn admit_neighbours(&mut self, pair: [u32; 2], before: u32) -> Result<()> {
        let is_complete = self.shape.is_complete;
        for side in 0..2 {
            self.work += self.graph.lasting_beside(
                &self.anchor,
                side,
                before,
                self.depth.some,
                &mut self.found,
            )?;
            for at in 0..self.found.len() {
                let Incidence { end, other, contact } = self.found[at];
                if other == pair[1 - side] || !(is_complete || self.keeps(end)) {
                    continue;
                }
                if self.places[other as usize] == NOWHERE {
                    if is_complete && side == 1 {
                        continue;
                    }
                    self.admit(Member { entity: other, hops: 1, to_anchor: [Link::NONE; 2] })?;
                }
                let place = self.places[other as usize] as usize;
                self.members[place].to_anchor[side] = Link { end, contact };
            }
        }
        if is_complete {
            let mut kept = 1;
            for at in 1..self.members.len() {
                let member = self.members[at];
                let is_kept = self.keeps(weaker(member.to_anchor));
                self.places[member.entity as usize] = if is_kept { kept as u32 } else { NOWHERE };
                self.members[kept] = member;
                kept += usize::from(is_kept);
            }
            self.members.truncate(kept);
        }
        Ok(())
    }

    /// Finds the inner links, and admits the members that they lead to within the pattern's hops.
    fn link_members(&mut self, pair: [u32; 2], before: u32) -> Result<()> {
        self.unsorted.clear();
        memory::push(&mut self.inner_ends, 0)?;
        while let Some(&Member { entity, hops, .. }) = self.members.get(self.inner_ends.len()) {
            let start = self.anchor.start;
            self.work +=
                self.graph.lasting(entity, before, start, self.depth.some, &mut self.found)?;
            memory::reserve(&mut self.unsorted, self.found.len())?;
            for at in 0..self.found.len() {
                let Incidence { end, other, contact } = self.found[at];
                let is_new = self.places[other as usize] == NOWHERE;
                if pair.contains(&other) || (is_new && hops == self.shape.hops) || !self.keeps(end)
                {
                    continue;
                }
                if is_new {
                    let to_anchor = [Link::NONE; 2];
                    self.admit(Member { entity: other, hops: hops + 1, to_anchor })?;
                }
                let other = self.places[other as usize];
                self.unsorted.push(Inner { other, link: Link { end, contact } });
            }
            memory::push(&mut self.inner_ends, self.unsorted.len() as u32)?;
        }
        // Every link is there in both directions, so turning each around sorts every member's
        // links.
        memory::refill(&mut self.inner, Inner { other: 0, link: Link::NONE }, self.unsorted.len())?;
        let mut next = memory::collect(self.inner_ends.iter().copied())?;
        for member in 1..self.members.len() {
            let own = self.inner_ends[member - 1] as usize..self.inner_ends[member] as usize;
            for &Inner { other, link } in &self.unsorted[own] {
                let place = &mut next[other as usize - 1];
                self.inner[*place as usize] = Inner { other: member as u32, link };
                *place += 1;
            }
        }
        self.work += self.inner.len() as u64;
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
        &own[own.partition_point(|inner| (inner.other as usize) < other)..]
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
        inner.map_or(Link::NONE, |inner| inner.link)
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
        self.inner.iter().for_each(|inner| include(inner.link.end));
        thresholds
    }
}

/// When the first of two links ends.
#[inline]
fn weaker([a, b]: [Link; 2]) -> f64 {
    if a.end < b.end { a.end } else { b.end }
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
                add(inner.other as usize, inner.link.contact);
            }
        }
        Links { adjacent: adjacent & wanted, exact: adjacent & wanted }
    }

    fn exact_with_root(&self, _word: usize) -> u64 {
        u64::MAX
    }
}
