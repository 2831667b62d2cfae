//! A move whose delta the back end does not know. Each anchor that could be affected lists its
//! old results and its new ones, and those are compared.

use std::sync::Arc;

use crate::engine::{Band, Cursor, Depth, Difference, Scope, Walk};
use crate::model::{Batch, Delta, Result, check_limit};

/// A scope, and the floor of the view in it.
pub struct Side<'a> {
    pub scope: &'a Arc<dyn Scope>,
    pub floor: f64,
}

pub struct Comparison {
    walk: Walk,
    old_cursor: Cursor,
    new_cursor: Cursor,
    /// One anchor's results.
    before: Batch,
    after: Batch,
    difference: Difference,
    limit: usize,
    listed: u64,
}

impl Comparison {
    /// Compares the anchors in these slots of the new scope, or else all the anchors.
    pub fn new(old: Side<'_>, new: Side<'_>, slots: Option<Vec<u32>>, limit: usize) -> Self {
        let size = new.scope.pattern().size();
        Self {
            walk: match slots {
                Some(slots) => Walk::only(new.scope, slots),
                None => Walk::all(new.scope, old.floor.min(new.floor)),
            },
            old_cursor: Cursor::new(&**old.scope, Depth::exactly(old.floor)),
            new_cursor: Cursor::new(&**new.scope, Depth::exactly(new.floor)),
            before: Batch::new(size),
            after: Batch::new(size),
            difference: Difference::default(),
            limit,
            listed: 0,
        }
    }

    /// Compares one more anchor. Returns false when there is none.
    pub fn advance(&mut self, delta: &mut Delta) -> Result<bool> {
        if self.walk.next(&mut [&mut self.new_cursor, &mut self.old_cursor])?.is_none() {
            return Ok(false);
        }
        for (cursor, results) in
            [(&mut self.new_cursor, &mut self.after), (&mut self.old_cursor, &mut self.before)]
        {
            results.clear();
            cursor.select(Band::from(cursor.depth.all));
            cursor.drain(results, self.limit.saturating_add(1))?;
            check_limit(results.len(), self.limit)?;
            self.listed += results.len() as u64;
        }
        self.difference.append(&self.before, &self.after, delta)?;
        check_limit(delta.added.len(), self.limit)?;
        Ok(true)
    }

    pub fn work(&self) -> u64 {
        self.listed + self.old_cursor.work() + self.new_cursor.work()
    }

    pub fn progress(&self) -> f64 {
        self.walk.progress()
    }
}
