//! The herds of one query, and which of them are herds at eps 0.

use std::cmp::Ordering;

use super::archive::Archive;
use crate::model::{Life, Result, fail, memory, order};

/// The most herds that a query may keep. So many take about 3 GB.
pub const MAX_HERDS: usize = 100_000_000;

pub fn check_herds(len: usize) -> Result<()> {
    if len > MAX_HERDS {
        fail!(
            Limit,
            "there are more than the limit of {MAX_HERDS} herds; raise tau or the least size, or \
             use a window (a view keeps the herds of every tau)"
        );
    }
    Ok(())
}

#[derive(Default)]
pub struct Catalogue {
    /// In order of end. A herd's `row` is its lowest member, and its `number` its set in the archive.
    pub lives: Vec<Life>,
    pub archive: Archive,
    /// Absent at eps 0.
    pub exact: Option<ExactHerds>,
}

/// Enough of a herd to know it at another eps. A herd at eps 0 that has the lifespan and one member
/// of a herd at a higher eps lies within that herd, so the two are one if they have the same size.
#[derive(Clone, Copy)]
pub struct Outline {
    pub start: f64,
    pub end: f64,
    pub lowest: u32,
    pub size: u32,
}

impl Outline {
    fn order(&self, other: &Self) -> Ordering {
        (self.end.total_cmp(&other.end))
            .then(self.lowest.cmp(&other.lowest))
            .then(self.start.total_cmp(&other.start))
            .then(self.size.cmp(&other.size))
    }
}

/// The herds at eps 0.
#[derive(Default)]
pub struct ExactHerds {
    /// In order of end.
    outlines: Vec<Outline>,
    /// Places among the outlines, in the order of those. The last instant's wait to be sorted.
    ranking: Vec<u32>,
    sorted: usize,
}

impl ExactHerds {
    pub fn add(&mut self, outline: Outline) -> Result<()> {
        if self.outlines.last().is_some_and(|last| last.end < outline.end) {
            self.sort();
        }
        memory::push(&mut self.ranking, self.outlines.len() as u32)?;
        memory::push(&mut self.outlines, outline)?;
        check_herds(self.outlines.len())
    }

    /// Readies all that were added for [`Self::holds`].
    pub fn sort(&mut self) {
        let outlines = &self.outlines;
        order::sort(&mut self.ranking[self.sorted..], &|a, b| outlines[a].order(&outlines[b]));
        self.sorted = outlines.len();
    }

    pub fn holds(&self, outline: &Outline) -> bool {
        self.ranking.binary_search_by(|&at| self.outlines[at as usize].order(outline)).is_ok()
    }
}
