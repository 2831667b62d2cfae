//! The contacts of one query, in order of start, and each entity's with their maximum ends.

use std::ops::Range;
use std::sync::Weak;

use super::exact::{ExactContacts, Gap, Joining};
use crate::collections::MaxTree;
use crate::model::{Contact, Life, Result, memory, order};

/// All that the contacts of a query depend on.
pub struct GraphKey {
    pub exact: Weak<ExactContacts>,
    pub joining: Joining,
    pub window: [f64; 2],
}

impl PartialEq for GraphKey {
    fn eq(&self, other: &Self) -> bool {
        self.exact.ptr_eq(&other.exact)
            && self.joining == other.joining
            && self.window == other.window
    }
}

pub struct ContactGraph {
    /// Eldest first: by start, and then by pair. A contact's `number` is its place here.
    /// Its `row` is the first of its pair.
    pub lives: Vec<Life>,
    /// By contact, where it stands among the incidences of each of its two entities.
    placements: Vec<[Placement; 2]>,
    /// Absent at eps 0.
    exact_parts: Option<ExactParts>,
    /// Where the incidences of each entity begin, and then their number.
    firsts: Vec<u32>,
    /// The incidences, entity after entity, and each entity's eldest first.
    incidences: Vec<Incidence>,
    ends: MaxTree,
}

/// A contact, as seen from one of its two entities.
#[derive(Clone, Copy, Default)]
pub struct Incidence {
    pub end: f64,
    pub other: u32,
    pub contact: u32,
}

/// Where a contact stands among the incidences of one entity.
#[derive(Clone, Copy, Default)]
struct Placement {
    /// The place of the contact itself.
    own: u32,
    /// All the entity's incidences before this place have ended by the contact's start.
    eldest: u32,
}

/// The contacts at eps 0 that each contact is made of. They are not clipped.
struct ExactParts {
    by_contact: Vec<Range<u32>>,
    spans: Vec<[f64; 2]>,
}

struct Joined {
    contact: Contact,
    parts: Range<u32>,
}

impl ContactGraph {
    pub fn new(exact: &ExactContacts, joining: Joining, window: [f64; 2]) -> Result<Self> {
        let mut spans = Vec::new();
        let mut joined = join(exact, joining, &mut spans)?;
        joined.retain_mut(|Joined { contact, .. }| {
            let life = Life { start: contact.start, end: contact.end, ..Life::default() };
            let life = life.clipped(window);
            contact.start = life.start;
            contact.end = life.end;
            life.length() >= 0.0
        });
        // The parts are in order of pair.
        joined.sort_unstable_by(|a, b| {
            a.contact.start.total_cmp(&b.contact.start).then(a.parts.start.cmp(&b.parts.start))
        });

        let entities = joined.iter().flat_map(|joined| joined.contact.pair);
        let firsts = order::firsts(exact.entities, entities.map(|entity| entity as usize))?;
        let mut next =
            memory::collect(firsts.iter().map(|&first| Placement { own: first, eldest: first }))?;
        let mut incidences = memory::filled(Incidence::default(), 2 * joined.len())?;
        let mut lives = Vec::new();
        let mut placements = Vec::new();
        memory::reserve(&mut lives, joined.len())?;
        memory::reserve(&mut placements, joined.len())?;
        for (number, joined) in (0..).zip(&joined) {
            let Contact { pair: [a, b], start, end } = joined.contact;
            lives.push(Life { start, end, number, row: a });
            placements.push([[a, b], [b, a]].map(|[of, other]| {
                let placement = &mut next[of as usize];
                incidences[placement.own as usize] = Incidence { end, other, contact: number };
                while incidences[placement.eldest as usize].end < start {
                    placement.eldest += 1;
                }
                std::mem::replace(placement, Placement { own: placement.own + 1, ..*placement })
            }));
        }
        let mut exact_parts = None;
        if !spans.is_empty() {
            let by_contact = memory::collect(joined.iter().map(|joined| joined.parts.clone()))?;
            exact_parts = Some(ExactParts { by_contact, spans });
        }
        Ok(Self {
            lives,
            placements,
            exact_parts,
            firsts,
            ends: MaxTree::new(incidences.len(), |at| incidences[at].end)?,
            incidences,
        })
    }

    pub fn entities(&self) -> usize {
        self.firsts.len() - 1
    }

    pub fn pair(&self, contact: &Life) -> [u32; 2] {
        let [placement, _] = self.placements[contact.number as usize];
        [contact.row, self.incidences[placement.own as usize].other]
    }

    /// How many contacts start at `time` or before.
    pub fn started_by(&self, time: f64) -> u32 {
        self.lives.partition_point(|life| life.start <= time) as u32
    }

    /// An entity's contacts, eldest first.
    pub fn incidences(&self, entity: u32) -> &[Incidence] {
        &self.incidences[self.places_of(entity)]
    }

    fn places_of(&self, entity: u32) -> Range<usize> {
        self.firsts[entity as usize] as usize..self.firsts[entity as usize + 1] as usize
    }

    /// Fills `found`, youngest first, with an entity's contacts that are numbered below `before`
    /// and outlast `time` by `floor`. Returns the work that it took.
    pub fn lasting(
        &self,
        entity: u32,
        before: u32,
        time: f64,
        floor: f64,
        found: &mut Vec<Incidence>,
    ) -> Result<u64> {
        /// The work of the binary search.
        const SEARCH_STEPS: u64 = 8;
        let first = self.places_of(entity).start;
        let elders = self.incidences(entity).partition_point(|own| own.contact < before);
        Ok(SEARCH_STEPS + self.scan(first..first + elders, time, floor, found)?)
    }

    /// [`Self::lasting`] for one of an anchor's two entities at the anchor's start, which needs no
    /// search. `before` is the anchor's number or above.
    #[inline]
    pub fn lasting_beside(
        &self,
        anchor: &Life,
        side: usize,
        before: u32,
        floor: f64,
        found: &mut Vec<Incidence>,
    ) -> Result<u64> {
        let Placement { own, eldest } = self.placements[anchor.number as usize][side];
        let juniors = self.since(anchor, side).iter().take_while(|own| own.contact < before);
        self.scan(eldest as usize..own as usize + juniors.count(), anchor.start, floor, found)
    }

    /// The contacts of one of an anchor's pair, from the anchor on.
    #[inline]
    pub fn since(&self, anchor: &Life, side: usize) -> &[Incidence] {
        let own = self.placements[anchor.number as usize][side].own as usize;
        &self.incidences[own..self.places_of(self.pair(anchor)[side]).end]
    }

    #[inline]
    fn scan(
        &self,
        places: Range<usize>,
        time: f64,
        floor: f64,
        found: &mut Vec<Incidence>,
    ) -> Result<u64> {
        /// Up to this many incidences are looked at without the tree.
        const FEW: usize = 32;
        found.clear();
        memory::reserve(found, places.len())?;
        let mut work = 1;
        let mut take = |run: Range<usize>| {
            work += run.len() as u64;
            found.extend(self.incidences[run].iter().rev().filter(|own| own.end - time >= floor));
        };
        if places.len() <= FEW {
            take(places);
        } else {
            // No contact that ends before this outlasts `time` by `floor`, however the subtraction
            // rounds.
            let mut least_end = (time + floor.next_down()).next_down();
            self.ends.scan(places, &mut least_end, |run, _| take(run));
        }
        Ok(work)
    }

    pub fn has_eps(&self) -> bool {
        self.exact_parts.is_some()
    }

    /// The contacts at eps 0 that a contact is made of, unclipped. There are none without an eps.
    pub fn exact_parts(&self, contact: u32) -> &[[f64; 2]] {
        let Some(ExactParts { by_contact, spans }) = &self.exact_parts else { return &[] };
        let parts = &by_contact[contact as usize];
        &spans[parts.start as usize..parts.end as usize]
    }

    /// Until when a contact that holds at `time` does so without a break at eps 0. If it does not
    /// hold there at all, the answer is earlier than `time`.
    #[inline]
    pub fn exact_until(&self, contact: u32, time: f64) -> f64 {
        if !self.has_eps() {
            return f64::INFINITY;
        }
        let parts = self.exact_parts(contact);
        parts[parts.partition_point(|&[start, _]| start <= time) - 1][1]
    }
}

/// The joined contacts, in order of pair. With an eps, their parts go into `spans`.
fn join(exact: &ExactContacts, joining: Joining, spans: &mut Vec<[f64; 2]>) -> Result<Vec<Joined>> {
    let has_eps = joining.leeway >= 0.0;
    let mut all: Vec<Joined> = Vec::new();
    let mut parts = 0;
    memory::reserve(&mut all, exact.contacts.len())?;
    memory::reserve(spans, if has_eps { exact.contacts.len() } else { 0 })?;
    for (at, &contact) in exact.contacts.iter().enumerate() {
        let gap = exact.gap_before(at, joining);
        if gap != Gap::Bridged {
            parts += 1;
            spans.extend(has_eps.then_some([contact.start, contact.end]));
        } else if let Some([_, end]) = spans.last_mut() {
            *end = contact.end;
        }
        match all.last_mut().filter(|_| gap != Gap::Open) {
            Some(joined) => {
                joined.contact.end = contact.end;
                joined.parts.end = parts;
            }
            None => all.push(Joined { contact, parts: parts - 1..parts }),
        }
    }
    Ok(all)
}
