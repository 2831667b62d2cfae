//! What turns a feed's rows into pieces of contacts.

use super::links::{Links, Profile};
use crate::model::Result;

/// A row that was taken.
#[derive(Clone, Copy)]
pub struct Arrival {
    /// Its place in its push.
    pub row: u32,
    pub entity: u32,
    /// The target of a contact, or the place of a visit.
    pub other: u32,
    /// Whether it passes the conditions on rows.
    pub passes: bool,
    /// For a fix, both are its time.
    pub start: f64,
    pub end: f64,
}

pub trait Source: Send + Sync {
    /// Takes rows in order of start, none of them before a time that was sealed. `coords` are by row.
    /// The rows that repeat a fix are added to `repeated`.
    fn take(&mut self, rows: &[Arrival], coords: &[f64], repeated: &mut Vec<u32>) -> Result<()>;

    /// No more rows will come before `sealed`. Gives the links all the pieces that start before the
    /// horizon, and returns the horizon.
    fn advance(&mut self, sealed: f64, links: &mut Links, profiles: &[Profile]) -> Result<f64>;

    /// How many rows are worth taking between two advances.
    fn appetite(&self) -> usize;

    /// Marks the entities and the places that it still needs.
    fn mark(&mut self, entities: &mut [bool], places: &mut [bool]);

    /// How many records it keeps.
    #[cfg(test)]
    fn footprint(&self) -> usize;
}
