//! A list of contacts, checked at the door.

use std::fmt::Display;
use std::hash::Hash;
use std::sync::Arc;

use super::entities::{self, Numbered};
use super::points::{check_lifespans, check_values};
use super::tolerance::Rounding;
use super::{Note, Result, Texts, fail, memory, order};

/// The most contacts that a list may have, or that tracks may make at one radius. So many take
/// about 10 GB.
pub const MAX_CONTACTS: usize = 100_000_000;

/// Two entities and a closed interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Contact {
    /// The lower number first.
    pub pair: [u32; 2],
    pub start: f64,
    pub end: f64,
}

/// Who was in contact with whom, and when. Results name the ids by their order of first
/// appearance, from 0. Cloning it is cheap.
///
/// ```
/// use perdure::{Contacts, Graph, Query};
///
/// let starts = vec![0.0, 2.0, 4.0];
/// let contacts = Contacts::new(["a", "b", "a"], ["b", "c", "c"], starts, vec![9.0; 3])?;
/// let graph = Graph::from_contacts(contacts);
/// assert_eq!(graph.entities(), ["a", "b", "c"]);
/// assert_eq!(graph.count(&Query::for_contacts(5.0))?, 1);
/// # Ok::<(), perdure::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Contacts {
    /// By entity, or empty if the caller keeps the ids.
    pub(crate) ids: Arc<Texts>,
    pub(crate) entities: usize,
    pub(crate) rows: usize,
    /// As [`merge_contacts`] leaves them.
    pub(crate) contacts: Arc<Vec<Contact>>,
    pub(crate) rounding: Rounding,
    pub(crate) notes: Vec<Note>,
}

impl Contacts {
    /// Checks the arrays. Contacts have no direction, and those of one pair merge where they
    /// overlap or touch. A row with one id twice is skipped, with a note.
    pub fn new<Id: Hash + Eq + Display>(
        sources: impl IntoIterator<Item = Id>,
        targets: impl IntoIterator<Item = Id>,
        starts: Vec<f64>,
        ends: Vec<f64>,
    ) -> Result<Self> {
        let Numbered { ids, sources, targets } = Numbered::of(sources, targets)?;
        Ok(Self { ids: ids.into(), ..Self::numbered(&sources, &targets, &starts, &ends)? })
    }

    /// The same, for ids that are already numbered.
    pub(crate) fn numbered(
        sources: &[u32],
        targets: &[u32],
        starts: &[f64],
        ends: &[f64],
    ) -> Result<Self> {
        let len = sources.len();
        for (name, other) in
            [("targets", targets.len()), ("starts", starts.len()), ("ends", ends.len())]
        {
            if other != len {
                fail!(
                    LengthMismatch,
                    "sources has {len} values but {name} has {other}; give one of each for every \
                     contact"
                );
            }
        }
        if len > MAX_CONTACTS {
            fail!(Limit, "{len} contacts are more than the limit of {MAX_CONTACTS}");
        }
        check_values("the start", starts, 1)?;
        check_values("the end", ends, 1)?;
        check_lifespans(starts, ends)?;

        let mut contacts = Vec::new();
        let mut skipped = Vec::new();
        memory::reserve(&mut contacts, len)?;
        for (row, (&source, &target)) in sources.iter().zip(targets).enumerate() {
            if source == target {
                memory::push(&mut skipped, row as u32)?;
                continue;
            }
            let pair = [source.min(target), source.max(target)];
            // Adding zero turns -0 into 0, so that equal times have equal bits.
            contacts.push(Contact { pair, start: starts[row] + 0.0, end: ends[row] + 0.0 });
        }
        let entities = entities::count(sources).max(entities::count(targets));
        merge_contacts(&mut contacts, entities)?;
        let note = entities::skipped_note(&skipped, "a contact needs two different ids");
        Ok(Self {
            ids: Arc::default(),
            entities,
            rows: len,
            contacts: contacts.into(),
            rounding: Rounding::default().including(starts).including(ends),
            notes: Vec::from_iter(note),
        })
    }
}

/// Sorts by pair and then by start, and merges the contacts of a pair that overlap or touch.
pub fn merge_contacts(contacts: &mut Vec<Contact>, entities: usize) -> Result<()> {
    let mut dealt = memory::collect(contacts.iter().copied())?;
    deal(contacts, &mut dealt, entities, 1)?;
    deal(&dealt, contacts, entities, 0)?;
    drop(dealt);
    for own in contacts.chunk_by_mut(|a, b| a.pair == b.pair) {
        own.sort_unstable_by(|a, b| a.start.total_cmp(&b.start));
    }
    contacts.dedup_by(|later, earlier| {
        let merges = later.pair == earlier.pair && later.start <= earlier.end;
        if merges {
            earlier.end = earlier.end.max(later.end);
        }
        merges
    });
    Ok(())
}

/// A counting sort by one entity of the pair, which keeps the order of equals.
fn deal(from: &[Contact], to: &mut [Contact], entities: usize, side: usize) -> Result<()> {
    let mut next = order::firsts(entities, from.iter().map(|contact| contact.pair[side] as usize))?;
    for &contact in from {
        let place = &mut next[contact.pair[side] as usize];
        to[*place as usize] = contact;
        *place += 1;
    }
    Ok(())
}
