//! The contacts of one query, in order of start, and each entity's with their maximum ends.

use std::ops::Range;
use std::sync::Weak;

use super::by_time;
use super::exact::{ExactContacts, Gap, Joining};
use crate::collections::{MaxTree, keep_without_branches, leading};
use crate::model::pace::Pace;
use crate::model::{Contact, Life, Result, memory};

/// The work of a binary search.
const SEARCH_STEPS: u64 = 12;
/// Up to this many incidences are looked at without the tree.
const FEW: usize = 32;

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
    /// By contact, the second of its pair.
    seconds: Vec<u32>,
    /// By contact, where it stands among the incidences of each of its two entities.
    placements: Vec<[Placement; 2]>,
    /// Absent at eps 0.
    exact_parts: Option<ExactParts>,
    /// Where the incidences of each entity begin, and then their number.
    firsts: Vec<u32>,
    /// The incidences, entity after entity, and each entity's eldest first.
    incidences: Vec<Incidence>,
    ends: MaxTree,
    /// The contacts by pair and then by start, and where those of each first entity begin.
    by_pair: Vec<Paired>,
    pair_firsts: Vec<u32>,
    /// For each entity, a bound on how many contacts it has at once.
    breadths: Vec<u32>,
    pub greatest_breadth: usize,
}

/// A contact among those of the first of its pair.
#[derive(Clone, Copy, Default)]
pub struct Paired {
    second: u32,
    pub contact: u32,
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

#[derive(Clone)]
struct Joined {
    contact: Contact,
    parts: Range<u32>,
}

impl ContactGraph {
    pub async fn build(
        exact: &ExactContacts,
        joining: Joining,
        window: [f64; 2],
        pace: &Pace,
    ) -> Result<Self> {
        /// The work of fetching one contact into its place in order of start.
        const FETCHING_STEPS: u64 = 8;
        /// The work of placing one among the incidences of its two entities.
        const PLACING_STEPS: u64 = 16;
        let mut spans = Vec::new();
        let mut joined = join(exact, joining, &mut spans, pace).await?;
        let mut firsts = memory::filled(0, exact.entities + 1)?;
        let mut pair_firsts = memory::filled(0, exact.entities + 1)?;
        let mut len = 0;
        pace.runs(joined.len(), 2, |run| {
            for at in run {
                let Joined { contact: Contact { pair, start, end }, parts } = joined[at].clone();
                let Life { start, end, .. } =
                    Life { start, end, ..Life::default() }.clipped(window);
                if start <= end {
                    joined[len] = Joined { contact: Contact { pair, start, end }, parts };
                    len += 1;
                    pair.iter().for_each(|&entity| firsts[entity as usize + 1] += 1);
                    pair_firsts[pair[0] as usize + 1] += 1;
                }
            }
            Ok(())
        })
        .await?;
        for entity in 0..exact.entities {
            firsts[entity + 1] += firsts[entity];
            pair_firsts[entity + 1] += pair_firsts[entity];
        }
        let ranking = by_time::ranking(len, &|at| joined[at].contact.start, pace).await?;

        // Each loop below reaches far for one thing only, so that its fetches can overlap.
        let mut lives = Vec::new();
        let mut seconds = Vec::new();
        let mut by_contact = Vec::new();
        let has_eps = !spans.is_empty();
        memory::reserve(&mut lives, len)?;
        memory::reserve(&mut seconds, len)?;
        memory::reserve(&mut by_contact, if has_eps { len } else { 0 })?;
        let mut by_pair = pace.filled(Paired::default(), len).await?;
        pace.runs(len, FETCHING_STEPS, |run| {
            let numbered = (run.start as u32..).zip(&ranking[run.clone()]);
            lives.extend(numbered.clone().map(|(number, &at)| {
                let Contact { pair, start, end } = joined[at as usize].contact;
                Life { start, end, number, row: pair[0] }
            }));
            let ranked = ranking[run.clone()].iter().map(|&at| &joined[at as usize]);
            seconds.extend(ranked.clone().map(|own| own.contact.pair[1]));
            by_contact.extend(ranked.take_while(|_| has_eps).map(|own| own.parts.clone()));
            for ((contact, &at), &second) in numbered.zip(&seconds[run]) {
                by_pair[at as usize] = Paired { second, contact };
            }
            Ok(())
        })
        .await?;
        drop((joined, ranking));

        let mut next = memory::collect(firsts.iter().copied())?;
        let mut incidences = pace.filled(Incidence::default(), 2 * len).await?;
        let mut placements = pace.filled([Placement::default(); 2], len).await?;
        let mut eldests = memory::collect(firsts.iter().copied())?;
        let mut breadths = memory::filled(0, exact.entities)?;
        pace.runs(len, PLACING_STEPS, |run| {
            let pair = |contact: usize| [lives[contact].row, seconds[contact]];
            for contact in run.clone() {
                for (side, entity) in pair(contact).into_iter().enumerate() {
                    placements[contact][side].own = next[entity as usize];
                    next[entity as usize] += 1;
                }
            }
            for contact in run.clone() {
                let Life { end, number, .. } = lives[contact];
                for side in 0..2 {
                    incidences[placements[contact][side].own as usize] =
                        Incidence { end, other: pair(contact)[1 - side], contact: number };
                }
            }
            for contact in run {
                for (placement, entity) in placements[contact].iter_mut().zip(pair(contact)) {
                    let eldest = &mut eldests[entity as usize];
                    while incidences[*eldest as usize].end < lives[contact].start {
                        *eldest += 1;
                    }
                    placement.eldest = *eldest;
                    let breadth = &mut breadths[entity as usize];
                    *breadth = (placement.own + 1 - *eldest).max(*breadth);
                }
            }
            Ok(())
        })
        .await?;
        pace.spend(incidences.len() as u64).await;
        Ok(Self {
            lives,
            seconds,
            placements,
            exact_parts: has_eps.then_some(ExactParts { by_contact, spans }),
            firsts,
            ends: MaxTree::new(incidences.len(), |at| incidences[at].end)?,
            incidences,
            by_pair,
            pair_firsts,
            greatest_breadth: breadths.iter().max().map_or(0, |&most| most as usize),
            breadths,
        })
    }

    pub fn entities(&self) -> usize {
        self.firsts.len() - 1
    }

    pub fn pair(&self, contact: &Life) -> [u32; 2] {
        [contact.row, self.seconds[contact.number as usize]]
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
        let places = self.places_before(entity, before);
        Ok(SEARCH_STEPS + self.scan(places, time, floor, usize::MAX, found)?)
    }

    /// [`Self::lasting`] for the elders of an anchor. It may stop once it has more than `enough`.
    pub fn some_lasting(
        &self,
        entity: u32,
        anchor: &Life,
        floor: f64,
        enough: usize,
        found: &mut Vec<Incidence>,
    ) -> Result<u64> {
        let places = self.places_before(entity, anchor.number);
        Ok(SEARCH_STEPS + self.scan(places, anchor.start, floor, enough, found)?)
    }

    fn places_before(&self, entity: u32, before: u32) -> Range<usize> {
        let first = self.places_of(entity).start;
        first..first + self.incidences(entity).partition_point(|own| own.contact < before)
    }

    /// [`Self::lasting`] for one of an anchor's two entities at the anchor's start. `before` is the
    /// anchor's number or above.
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
        let places = eldest as usize..own as usize + self.since(anchor, side, before).len();
        self.scan(places, anchor.start, floor, usize::MAX, found)
    }

    /// The contacts of one of an anchor's pair, from the anchor on, that are numbered below `before`.
    #[inline]
    pub fn since(&self, anchor: &Life, side: usize, before: u32) -> &[Incidence] {
        if before == anchor.number {
            return &[];
        }
        let own = self.placements[anchor.number as usize][side].own as usize;
        let later = &self.incidences[own..self.places_of(self.pair(anchor)[side]).end];
        leading(later, |own| own.contact < before)
    }

    /// A bound on how many contacts an entity has at once.
    #[inline]
    pub fn breadth(&self, entity: u32) -> usize {
        self.breadths[entity as usize] as usize
    }

    /// Whether it is quicker to look up an entity's contacts with this many others than to go
    /// through all that it has at one time.
    #[inline]
    pub fn outnumbers(&self, entity: u32, others: usize) -> bool {
        self.breadth(entity) > FEW + SEARCH_STEPS as usize * others
    }

    /// The contacts of two entities that are numbered below `before`, eldest first.
    pub fn between(&self, [a, b]: [u32; 2], before: u32, work: &mut u64) -> &[Paired] {
        *work += SEARCH_STEPS;
        let [first, second] = [a.min(b) as usize, a.max(b) as usize];
        let all =
            &self.by_pair[self.pair_firsts[first] as usize..self.pair_firsts[first + 1] as usize];
        let later = &all[all.partition_point(|own| own.second < second as u32)..];
        leading(later, |own| own.second == second as u32 && own.contact < before)
    }

    /// What [`Self::lasting`] would find of an entity's contacts with one other, at a `time` by which
    /// those below `before` have started.
    pub fn lasting_with(
        &self,
        [entity, other]: [u32; 2],
        before: u32,
        time: f64,
        floor: f64,
        work: &mut u64,
    ) -> Option<Incidence> {
        let theirs = self.incidences(other);
        let (contact, end) = if theirs.len() <= FEW {
            *work += SEARCH_STEPS;
            let own = theirs.iter().rfind(|own| own.other == entity && own.contact < before)?;
            (own.contact, own.end)
        } else {
            let contact = self.between([entity, other], before, work).last()?.contact;
            (contact, self.lives[contact as usize].end)
        };
        (end - time >= floor).then_some(Incidence { end, other, contact })
    }

    #[inline]
    fn scan(
        &self,
        places: Range<usize>,
        time: f64,
        floor: f64,
        enough: usize,
        found: &mut Vec<Incidence>,
    ) -> Result<u64> {
        found.clear();
        memory::reserve(found, places.len())?;
        let mut work = 1;
        let mut take = |run: Range<usize>| {
            work += run.len() as u64;
            let first = found.len();
            found.extend(self.incidences[run].iter().rev());
            keep_without_branches(found, first, |own| own.end - time >= floor);
            found.len()
        };
        if places.len() <= FEW {
            take(places);
        } else {
            // No contact that ends before this outlasts `time` by `floor`, however the subtraction
            // rounds.
            let mut least_end = (time + floor.next_down()).next_down();
            self.ends.scan(places, &mut least_end, |run, least_end| {
                if take(run) > enough {
                    *least_end = f64::INFINITY;
                }
            });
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
async fn join(
    exact: &ExactContacts,
    joining: Joining,
    spans: &mut Vec<[f64; 2]>,
    pace: &Pace,
) -> Result<Vec<Joined>> {
    let has_eps = joining.leeway >= 0.0;
    let mut all: Vec<Joined> = Vec::new();
    let mut parts = 0;
    memory::reserve(&mut all, exact.contacts.len())?;
    memory::reserve(spans, if has_eps { exact.contacts.len() } else { 0 })?;
    pace.runs(exact.contacts.len(), 6, |run| {
        for (at, &contact) in run.clone().zip(&exact.contacts[run]) {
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
        Ok(())
    })
    .await?;
    Ok(all)
}
