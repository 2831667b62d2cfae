//! Ids, numbered in order of first appearance.

use std::collections::HashMap;
use std::fmt::Display;
use std::hash::Hash;

use foldhash::fast::RandomState;

/// Gives each new id the next number.
pub struct Numbering<Id> {
    numbers: HashMap<Id, u32, RandomState>,
    /// The ids as text, by number.
    pub names: Vec<String>,
}

impl<Id: Hash + Eq + Display> Numbering<Id> {
    pub fn new() -> Self {
        Self { numbers: HashMap::default(), names: Vec::new() }
    }

    pub fn number(&mut self, id: Id) -> u32 {
        *self.numbers.entry(id).or_insert_with_key(|id| {
            self.names.push(id.to_string());
            self.names.len() as u32 - 1
        })
    }
}

/// How many entities these numbers stand for.
pub fn count(numbers: &[u32]) -> usize {
    numbers.iter().max().map_or(0, |&highest| highest as usize + 1)
}

/// A note that names the first of some skipped `rows`, if there are any.
pub fn skipped_note(rows: &[u32], reason: &str) -> Option<String> {
    const MOST_NAMED: usize = 10;
    let named = Vec::from_iter(rows.iter().take(MOST_NAMED).map(u32::to_string)).join(", ");
    match rows.len() {
        0 => None,
        1 => Some(format!("skipped row {named}: {reason}")),
        2..=MOST_NAMED => Some(format!("skipped rows {named}: {reason}")),
        len => Some(format!("skipped rows {named} and {} more: {reason}", len - MOST_NAMED)),
    }
}
