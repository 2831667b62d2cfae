//! A list of contacts, checked at the door.

use std::fmt::Display;
use std::hash::Hash;
use std::sync::Arc;

use super::entities::{self, Numbered};
use super::pace::{Pace, at_once};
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

/// Two sets of entities. Under `between`, a contact counts only if it joins one to the other.
#[derive(Clone, Debug)]
pub struct Sides(pub [Vec<bool>; 2]);

impl Sides {
    pub fn are_joined_by(&self, contact: &Contact) -> bool {
        let [first, second] = &self.0;
        let [a, b] = contact.pair.map(|entity| entity as usize);
        (first[a] && second[b]) || (first[b] && second[a])
    }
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
    /// As they were given, each with its source first.
    pub(crate) rows: Arc<Vec<Contact>>,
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

        // Adding zero turns -0 into 0, so that equal times have equal bits.
        let rows = memory::collect((0..len).map(|row| Contact {
            pair: [sources[row], targets[row]],
            start: starts[row] + 0.0,
            end: ends[row] + 0.0,
        }))?;
        let mut skipped = Vec::new();
        for row in (0..len).filter(|&row| sources[row] == targets[row]) {
            memory::push(&mut skipped, row as u32)?;
        }
        let entities = entities::count(sources).max(entities::count(targets));
        let note = entities::skipped_note(&skipped, "a contact needs two different ids");
        Ok(Self {
            ids: Arc::default(),
            entities,
            contacts: merged(&rows, None, entities)?.into(),
            rows: rows.into(),
            rounding: Rounding::default().including(starts).including(ends),
            notes: Vec::from_iter(note),
        })
    }

    /// The same rows, of which only those that are marked are contacts.
    pub(crate) fn keeping(&self, marks: &[bool]) -> Result<Self> {
        Ok(Self {
            contacts: merged(&self.rows, Some(marks), self.entities)?.into(),
            ..self.clone()
        })
    }
}

/// The contacts that some rows make, or those of them that are marked.
fn merged(rows: &[Contact], marks: Option<&[bool]>, entities: usize) -> Result<Vec<Contact>> {
    let mut contacts = Vec::new();
    memory::reserve(&mut contacts, rows.len())?;
    for (row, &contact @ Contact { pair: [a, b], .. }) in rows.iter().enumerate() {
        if a != b && marks.is_none_or(|marks| marks[row]) {
            contacts.push(Contact { pair: [a.min(b), a.max(b)], ..contact });
        }
    }
    merge_contacts(&mut contacts, entities)?;
    Ok(contacts)
}

/// Sorts by pair and then by start, and merges the contacts of a pair that overlap or touch.
pub fn merge_contacts(contacts: &mut Vec<Contact>, entities: usize) -> Result<()> {
    at_once(merge_contacts_paced(contacts, entities, &Pace::default()))
}

/// [`merge_contacts`], with pauses.
pub async fn merge_contacts_paced(
    contacts: &mut Vec<Contact>,
    entities: usize,
    pace: &Pace,
) -> Result<()> {
    /// The work of sorting one contact among its pair's, and merging it.
    const MERGE_STEPS: u64 = 4;
    let Some(&any) = contacts.first() else { return Ok(()) };
    let mut dealt = pace.filled(any, contacts.len()).await?;
    let by_side = |side: usize| move |contact: &Contact| contact.pair[side] as usize;
    order::deal(contacts, &mut dealt, entities, by_side(1), pace).await?;
    order::deal(&dealt, contacts, entities, by_side(0), pace).await?;
    drop(dealt);
    let mut kept: usize = 0;
    // The contacts before this one are in order of start within their pairs.
    let mut sorted = 0;
    pace.runs(contacts.len(), MERGE_STEPS, |run| {
        for at in run {
            if at == sorted {
                let pair = contacts[at].pair;
                sorted += contacts[at..].iter().take_while(|own| own.pair == pair).count();
                contacts[at..sorted].sort_unstable_by(|a, b| a.start.total_cmp(&b.start));
            }
            let later = contacts[at];
            match contacts[..kept].last_mut() {
                Some(earlier) if later.pair == earlier.pair && later.start <= earlier.end => {
                    earlier.end = earlier.end.max(later.end);
                }
                _ => {
                    contacts[kept] = later;
                    kept += 1;
                }
            }
        }
        Ok(())
    })
    .await?;
    contacts.truncate(kept);
    Ok(())
}
