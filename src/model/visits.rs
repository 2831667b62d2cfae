//! Visits to named places: checked at the door, and turned into the contacts of those who met.

use std::fmt::Display;
use std::hash::Hash;
use std::sync::Arc;

use super::contacts::{Contact, MAX_CONTACTS, merge_contacts};
use super::entities::{self, Numbered};
use super::points::{MAX_POINTS, check_lifespans, check_values};
use super::tolerance::Rounding;
use super::wording::quoted;
use super::{Contacts, Note, Result, Texts, fail, memory, note, order};

/// An entity at a place, for a closed interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Visit {
    pub entity: u32,
    pub place: u32,
    pub start: f64,
    pub end: f64,
}

/// Who was at which named place, and when. Two entities are in contact while both are at one
/// place. Results name the ids by their order of first appearance, from 0. Cloning it is cheap.
///
/// ```
/// use perdure::{Graph, Pattern, Query, Visits};
///
/// let wards = ["east", "east", "west"];
/// let visits = Visits::new(["ann", "bo", "cy"], wards, vec![0.0, 2.0, 0.0], vec![9.0; 3])?;
/// let graph = Graph::from_visits(visits)?;
/// assert_eq!(graph.count(&Query::for_contacts(7.0).pattern(Pattern::Edge))?, 1);
/// # Ok::<(), perdure::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Visits {
    /// By entity, or empty if the caller keeps the ids.
    pub(crate) ids: Arc<Texts>,
    pub(crate) entities: usize,
    /// The name of each place.
    pub(crate) places: Arc<Texts>,
    /// In the caller's order.
    pub(crate) rows: Arc<Vec<Visit>>,
    pub(crate) rounding: Rounding,
}

impl Visits {
    /// Checks the arrays, whose rows may come in any order. An entity may be at two places at
    /// once, and its graph then has a note.
    pub fn new<Id: Hash + Eq + Display, Place: Hash + Eq + Display>(
        ids: impl IntoIterator<Item = Id>,
        places: impl IntoIterator<Item = Place>,
        starts: Vec<f64>,
        ends: Vec<f64>,
    ) -> Result<Self> {
        let Numbered { ids, sources: entities, .. } = Numbered::of(ids, [])?;
        let Numbered { ids: place_names, sources: places, .. } = Numbered::of(places, [])?;
        let visits = Self::numbered(&entities, &places, place_names, &starts, &ends)?;
        Ok(Self { ids: ids.into(), ..visits })
    }

    /// The same, for ids and places that are already numbered.
    pub(crate) fn numbered(
        entities: &[u32],
        places: &[u32],
        place_names: Texts,
        starts: &[f64],
        ends: &[f64],
    ) -> Result<Self> {
        let len = entities.len();
        for (name, other) in
            [("places", places.len()), ("starts", starts.len()), ("ends", ends.len())]
        {
            if other != len {
                fail!(
                    LengthMismatch,
                    "ids has {len} values but {name} has {other}; give one of each for every visit"
                );
            }
        }
        if len > MAX_POINTS {
            fail!(Limit, "{len} visits are more than the limit of {MAX_POINTS}");
        }
        check_values("the start", starts, 1)?;
        check_values("the end", ends, 1)?;
        check_lifespans(starts, ends)?;
        // Adding zero turns -0 into 0, so that equal times have equal bits.
        let visit = |row: usize| Visit {
            entity: entities[row],
            place: places[row],
            start: starts[row] + 0.0,
            end: ends[row] + 0.0,
        };
        Ok(Self {
            ids: Arc::default(),
            entities: entities::count(entities),
            places: place_names.into(),
            rows: memory::collect((0..len).map(visit))?.into(),
            rounding: Rounding::default().including(starts).including(ends),
        })
    }

    /// The same entities and places with other rows: those that pass a test, or shifted ones.
    pub(crate) fn with_rows(&self, rows: Vec<Visit>) -> Self {
        Self { rows: rows.into(), ..self.clone() }
    }

    /// The same, with only the rows that are marked.
    pub(crate) fn keeping(&self, marks: &[bool]) -> Result<Self> {
        let kept = self.rows.iter().zip(marks).filter(|&(_, &is_kept)| is_kept);
        Ok(self.with_rows(memory::collect(kept.map(|(&visit, _)| visit))?))
    }

    /// The contacts of those who were at one place at once. They are counted before any is made,
    /// so that too many are refused quickly.
    pub(crate) fn contacts(&self) -> Result<Contacts> {
        let stays = self.stays()?;
        let mut contacts = Vec::new();
        memory::reserve(&mut contacts, self.count_contacts(&stays)?)?;
        for at_place in stays.chunk_by(|a, b| a.place == b.place) {
            for (at, stay) in at_place.iter().enumerate() {
                let joiners = at_place[at + 1..].iter().take_while(|next| next.start <= stay.end);
                contacts.extend(joiners.map(|joiner| Contact {
                    pair: [stay.entity.min(joiner.entity), stay.entity.max(joiner.entity)],
                    start: joiner.start,
                    end: stay.end.min(joiner.end),
                }));
            }
        }
        drop(stays);
        merge_contacts(&mut contacts, self.entities)?;
        let contacts = Arc::new(contacts);
        Ok(Contacts {
            ids: self.ids.clone(),
            entities: self.entities,
            rows: contacts.clone(),
            contacts,
            rounding: self.rounding,
            notes: Vec::new(),
        })
    }

    /// The visits by place and then by start, with those of one entity to one place merged where
    /// they overlap or touch.
    pub(crate) fn stays(&self) -> Result<Vec<Visit>> {
        let mut stays = self.ordered_by(self.places.len(), |visit| visit.place)?;
        let mut latest_stays = memory::filled(usize::MAX, self.entities)?;
        let mut kept = 0;
        for at in 0..stays.len() {
            let visit = stays[at];
            let latest = &mut latest_stays[visit.entity as usize];
            match stays.get_mut(*latest) {
                Some(stay) if stay.place == visit.place && visit.start <= stay.end => {
                    stay.end = stay.end.max(visit.end);
                }
                _ => {
                    *latest = kept;
                    stays[kept] = visit;
                    kept += 1;
                }
            }
        }
        stays.truncate(kept);
        Ok(stays)
    }

    /// The visits by entity and then by start. An entity is present during its visits.
    pub(crate) fn by_entity(&self) -> Result<Vec<Visit>> {
        self.ordered_by(self.entities, |visit| visit.entity)
    }

    /// The visits by a key that is below `keys`, then by start, and then by end.
    fn ordered_by(&self, keys: usize, key: fn(&Visit) -> u32) -> Result<Vec<Visit>> {
        let mut next = order::firsts(keys, self.rows.iter().map(|visit| key(visit) as usize))?;
        let mut ordered = memory::collect(self.rows.iter().copied())?;
        for visit in self.rows.iter() {
            let slot = &mut next[key(visit) as usize];
            ordered[*slot as usize] = *visit;
            *slot += 1;
        }
        for alike in ordered.chunk_by_mut(|a, b| key(a) == key(b)) {
            alike
                .sort_unstable_by(|a, b| a.start.total_cmp(&b.start).then(a.end.total_cmp(&b.end)));
        }
        Ok(ordered)
    }

    /// How many pairs of stays overlap. Past the limit, the error names the most crowded place.
    fn count_contacts(&self, stays: &[Visit]) -> Result<usize> {
        let mut total = 0;
        let mut most = 0;
        let mut most_crowded = 0;
        for at_place in stays.chunk_by(|a, b| a.place == b.place) {
            let joiners = |(at, stay): (usize, &Visit)| {
                at_place[at + 1..].partition_point(|next| next.start <= stay.end) as u64
            };
            let count: u64 = at_place.iter().enumerate().map(joiners).sum();
            total += count;
            if count > most {
                most = count;
                most_crowded = at_place[0].place;
            }
        }
        if total > MAX_CONTACTS as u64 {
            fail!(
                Limit,
                "the visits make {total} contacts, past the limit of {MAX_CONTACTS}, and {most} of \
                 them are at {}; leave that place out, or use smaller places",
                self.quoted_place(most_crowded)
            );
        }
        Ok(total as usize)
    }

    /// A note on the entities that are at two places at once. To leave one place at the instant
    /// of reaching another does not count.
    pub(crate) fn two_places_note(&self) -> Result<Option<Note>> {
        let visits = self.by_entity()?;
        let mut clashes = visits.chunk_by(|a, b| a.entity == b.entity).filter_map(first_clash);
        let Some([earlier, later]) = clashes.next() else { return Ok(None) };
        let who = match self.ids.filled(earlier.entity as usize) {
            Some(id) => quoted(id),
            None => {
                let row = self.rows.iter().position(|visit| *visit == later);
                format!("the id of row {}", row.unwrap_or_default())
            }
        };
        let others = match clashes.count() {
            0 => String::new(),
            others => format!(", and {others} more ids are at two places at once"),
        };
        Ok(Some(note!(
            TwoPlaces,
            "{who} is at {} and at {} at once{others}; every visit was kept",
            self.quoted_place(earlier.place),
            self.quoted_place(later.place)
        )))
    }

    fn quoted_place(&self, place: u32) -> String {
        quoted(self.places.get(place as usize))
    }
}

/// The first two of one entity's visits, in order of start, that overlap at different places.
fn first_clash(visits: &[Visit]) -> Option<[Visit; 2]> {
    let mut last_to_end = visits[0];
    for &visit in &visits[1..] {
        let overlaps = visit.start < last_to_end.end && last_to_end.start < visit.end;
        if overlaps && visit.place != last_to_end.place {
            return Some([last_to_end, visit]);
        }
        if visit.end > last_to_end.end {
            last_to_end = visit;
        }
    }
    None
}
