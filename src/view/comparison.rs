//! A move whose delta the back end does not know. Each anchor that could be affected lists its
//! old results and its new ones, and those are compared.

use std::sync::Arc;

use crate::engine::{Band, Cursor, Depth, Difference, Scope, Viewpoint, Walk};
use crate::model::{Batch, Delta, Result, check_limit};

/// A scope, and the floor of the view in it.
pub struct Side {
    pub scope: Arc<dyn Scope>,
    pub floor: f64,
}

impl Side {
    pub fn of(viewpoint: Arc<dyn Viewpoint>, tau: f64) -> Result<Self> {
        let scope = viewpoint.scope()?;
        Ok(Self { floor: scope.floor(tau), scope })
    }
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
    pub fn new(old: Side, new: Side, slots: Option<Vec<u32>>, limit: usize) -> Self {
        let size = new.scope.pattern().size();
        Self {
            walk: match slots {
                Some(slots) => Walk::only(&new.scope, slots),
                None => Walk::all(&new.scope, old.floor.min(new.floor)),
            },
            old_cursor: Cursor::new(&*old.scope, Depth::exactly(old.floor)),
            new_cursor: Cursor::new(&*new.scope, Depth::exactly(new.floor)),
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
        // The old results were held under the old limit, which may be higher.
        for (cursor, results, limit) in [
            (&mut self.new_cursor, &mut self.after, self.limit),
            (&mut self.old_cursor, &mut self.before, usize::MAX),
        ] {
            results.clear();
            cursor.select(Band::from(cursor.depth.all));
            cursor.drain(results, limit.saturating_add(1))?;
            check_limit(results.len(), limit)?;
            self.listed += results.len() as u64;
        }
        self.difference.append(&self.before, &self.after, delta)?;
        check_limit(delta.added.len(), self.limit)?;
        Ok(true)
    }

    /// Whether it seems that it will list a good part of all the `held` results. It lists them twice,
    /// so listing all the new ones once is then quicker.
    pub fn is_wasteful(&self, held: usize) -> bool {
        /// The rest is foreseen from this share of the results.
        const TRIAL: f64 = 0.05;
        const MOST: f64 = 0.7;
        let share = self.listed as f64 / held.max(1) as f64;
        let done = self.progress();
        share > TRIAL && share * (1.0 - done) > MOST * done
    }

    pub fn work(&self) -> u64 {
        self.listed + self.old_cursor.work() + self.new_cursor.work()
    }

    pub fn progress(&self) -> f64 {
        self.walk.progress()
    }
}
