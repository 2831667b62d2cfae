//! A move that replaces the anchors. All the old results are listed, then all the new ones, and
//! those are compared.

use super::comparison::Side;
use crate::engine::{Cursor, Depth, Difference, Walk};
use crate::model::{Batch, Delta, Result, check_limit};

/// Results listed at a time.
const CHUNK: usize = 4096;

pub struct Replacement {
    old: Collection,
    new: Collection,
    limit: usize,
    is_compared: bool,
}

/// The results of one side, so far.
struct Collection {
    walk: Walk,
    cursor: Cursor,
    results: Batch,
}

impl Collection {
    fn of(side: Side<'_>) -> Self {
        Self {
            walk: Walk::all(side.scope, side.floor),
            cursor: Cursor::new(&**side.scope, Depth::exactly(side.floor)),
            results: Batch::new(side.scope.pattern().size()),
        }
    }

    /// Returns false when all the results are listed.
    fn advance(&mut self) -> Result<bool> {
        if !self.walk.select_more(&mut self.cursor)? {
            return Ok(false);
        }
        let until = self.results.len() + CHUNK;
        self.cursor.fill(&mut self.results, until).map(|()| true)
    }

    fn work(&self) -> u64 {
        self.cursor.work() + self.results.len() as u64
    }
}

impl Replacement {
    pub fn new(old: Side<'_>, new: Side<'_>, limit: usize) -> Self {
        Self { old: Collection::of(old), new: Collection::of(new), limit, is_compared: false }
    }

    /// Returns false when the delta is complete.
    pub fn advance(&mut self, delta: &mut Delta) -> Result<bool> {
        if self.is_compared {
            return Ok(false);
        }
        // The new results come first, since they may be too many.
        if !(self.new.advance()? || self.old.advance()?) {
            Difference::default().append(&self.old.results, &self.new.results, delta)?;
            self.is_compared = true;
        }
        check_limit(self.new.results.len(), self.limit).map(|()| true)
    }

    pub fn work(&self) -> u64 {
        self.old.work() + self.new.work()
    }

    pub fn progress(&self) -> f64 {
        (self.old.walk.progress() + self.new.walk.progress()) / 2.0
    }
}
