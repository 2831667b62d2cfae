//! Ids, numbered in order of first appearance.

use std::collections::HashMap;
use std::fmt::Display;
use std::hash::Hash;

use foldhash::fast::RandomState;

use super::{Note, Result, Texts, memory, note};

/// Gives each new id the next number.
pub struct Numbering<Id> {
    numbers: HashMap<Id, u32, RandomState>,
    /// The rows of one id often follow each other, so the latest id waits here, where it is found
    /// without hashing. It joins the others when another id comes.
    latest: Option<(Id, u32)>,
    len: u32,
}

impl<Id: Hash + Eq> Numbering<Id> {
    pub fn new() -> Self {
        Self { numbers: HashMap::default(), latest: None, len: 0 }
    }

    pub fn number(&mut self, id: Id) -> Result<u32> {
        self.number_with(id, |_| Ok(()))
    }

    /// As [`number`](Self::number), and an id that is new is added to `texts`.
    fn number_into(&mut self, id: Id, texts: &mut Texts) -> Result<u32>
    where
        Id: Display,
    {
        self.number_with(id, |id| texts.push(&id.to_string()))
    }

    #[inline]
    fn number_with(&mut self, id: Id, on_new: impl FnOnce(&Id) -> Result<()>) -> Result<u32> {
        if let Some((_, number)) = self.latest.as_ref().filter(|(latest, _)| *latest == id) {
            return Ok(*number);
        }
        // Only the newest id can be missing from the map.
        if self.numbers.len() < self.len as usize
            && let Some((newest, number)) = self.latest.take()
        {
            if self.numbers.try_reserve(1).is_err() {
                memory::refuse(self.numbers.len(), size_of::<(Id, u32)>())?;
            }
            self.numbers.insert(newest, number);
        }
        let number = self.numbers.get(&id).copied().unwrap_or(self.len);
        if number == self.len {
            on_new(&id)?;
            self.len += 1;
        }
        self.latest = Some((id, number));
        Ok(number)
    }
}

/// The number of each of some ids.
pub fn numbered<Id: Hash + Eq>(ids: impl IntoIterator<Item = Id>) -> Result<Vec<u32>> {
    let mut numbering = Numbering::new();
    let mut numbers = Vec::new();
    for id in ids {
        memory::push(&mut numbers, numbering.number(id)?)?;
    }
    Ok(numbers)
}

/// The rows of tracks or of a contact list, as the numbers of their entities.
#[derive(Default)]
pub struct Numbered {
    /// By entity.
    pub ids: Texts,
    /// By row: the entity of a fix, or the source of a contact.
    pub sources: Vec<u32>,
    pub targets: Vec<u32>,
}

impl Numbered {
    /// A row's source is numbered before its target. Fixes have no targets.
    pub fn of<Id: Hash + Eq + Display>(
        sources: impl IntoIterator<Item = Id>,
        targets: impl IntoIterator<Item = Id>,
    ) -> Result<Self> {
        let mut numbering = Numbering::new();
        let mut found = Self::default();
        let mut targets = targets.into_iter();
        for source in sources {
            memory::push(&mut found.sources, numbering.number_into(source, &mut found.ids)?)?;
            if let Some(target) = targets.next() {
                memory::push(&mut found.targets, numbering.number_into(target, &mut found.ids)?)?;
            }
        }
        // Any that are left make the lengths differ, which the caller refuses.
        for target in targets {
            memory::push(&mut found.targets, numbering.number_into(target, &mut found.ids)?)?;
        }
        Ok(found)
    }
}

/// How many entities these numbers stand for.
pub fn count(numbers: &[u32]) -> usize {
    numbers.iter().max().map_or(0, |&highest| highest as usize + 1)
}

/// A note that names the first of some skipped `rows`, if there are any.
pub fn skipped_note(rows: &[u32], reason: &str) -> Option<Note> {
    const MOST_NAMED: usize = 10;
    let named = Vec::from_iter(rows.iter().take(MOST_NAMED).map(u32::to_string)).join(", ");
    let which = match rows.len() {
        0 => return None,
        1 => format!("row {named}"),
        2..=MOST_NAMED => format!("rows {named}"),
        len => format!("rows {named} and {} more", len - MOST_NAMED),
    };
    Some(note!(SkippedRows, "skipped {which}: {reason}"))
}
