//! Lazy listing with a bounded delay between results (the paper's Remark 2).
//!
//! A long run of anchors may have no result. The paper finds those in a first pass. We instead
//! keep a small reserve of results, one for every [`PACE`] anchors still to come, and hand it out
//! while crossing such a run. Each result then waits for at most that many anchors, and none is
//! visited twice.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use crate::engine::{Backend, Cursor, Depth, Job, STEP, Scope, Walk};
use crate::model::{Batch, Query, Result};

/// Few enough to stay in the processor's cache.
const BATCH: usize = 16_384;
const PACE: usize = 64;

/// The results of a query, a [`Batch`] at a time, in bounded memory. No batch is empty.
///
/// Only a caller's own distance or a lack of memory can make it fail, which also ends it.
pub struct Listing {
    scope: Arc<dyn Scope>,
    cursor: Cursor,
    walk: Walk,
    is_over: bool,
    /// Full batches, and the number of results in all but the first of them.
    ready: VecDeque<Batch>,
    reserve: usize,
    filling: Batch,
    /// A batch that was delivered, whose room can be used again.
    spare: Batch,
    pub(crate) batch_size: usize,
}

impl Listing {
    pub(crate) fn new(backend: &dyn Backend, query: &Query) -> Result<Self> {
        Ok(Self::over(backend.listing_scope(query)?, query))
    }

    /// A listing over the query's scope, which is ready.
    pub(crate) fn over(scope: Arc<dyn Scope>, query: &Query) -> Self {
        let floor = scope.floor(query.tau);
        Self {
            cursor: Cursor::new(&*scope, Depth::exactly(floor)),
            walk: Walk::all(&scope, floor),
            scope,
            is_over: false,
            ready: VecDeque::new(),
            reserve: 0,
            filling: Batch::new(query.pattern.size()),
            spare: Batch::new(query.pattern.size()),
            batch_size: BATCH,
        }
    }

    /// Lists only one of [`Walk::parts`]. In turn, they give the results in the usual order.
    pub(crate) fn keep_to(mut self, part: Range<usize>) -> Self {
        self.walk.keep_to(part);
        self
    }

    pub(crate) fn work(&self) -> u64 {
        self.cursor.work()
    }

    /// Lends the batch that the finished job has readied. An empty batch is the end.
    pub(crate) fn deliver<T>(&mut self, receive: impl FnOnce(&Batch) -> T) -> T {
        let empty = self.spare.empty_like();
        self.spare =
            self.ready.pop_front().unwrap_or_else(|| std::mem::replace(&mut self.filling, empty));
        self.reserve -= self.ready.front().map_or(0, Batch::len);
        let received = receive(&self.spare);
        self.spare.clear();
        received
    }

    fn is_ready(&self) -> bool {
        let held = self.reserve + self.filling.len();
        self.is_over || (!self.ready.is_empty() && held >= self.walk.remaining() / PACE)
    }

    fn advance(&mut self) -> Result<()> {
        if !self.walk.list_more(&mut self.cursor, &mut self.filling, self.batch_size)? {
            self.is_over = true;
            return Ok(());
        }
        if self.filling.weight() >= self.batch_size {
            let empty = std::mem::replace(&mut self.spare, self.filling.empty_like());
            self.reserve += if self.ready.is_empty() { 0 } else { self.filling.len() };
            self.ready.push_back(std::mem::replace(&mut self.filling, empty));
        }
        Ok(())
    }
}

/// The job is to ready the next batch.
impl Job for Listing {
    fn step(&mut self) -> Result<bool> {
        let pause = self.work() + STEP;
        let outcome = self.scope.clone().guard(&mut || {
            while !self.is_ready() {
                if self.work() >= pause {
                    return Ok(false);
                }
                self.advance()?;
            }
            Ok(true)
        });
        if outcome.is_err() {
            self.is_over = true;
            self.reserve = 0;
            self.ready.clear();
            self.filling.clear();
        }
        outcome
    }

    fn progress(&self) -> f64 {
        self.walk.progress()
    }
}

impl Iterator for Listing {
    type Item = Result<Batch>;

    fn next(&mut self) -> Option<Result<Batch>> {
        if let Err(error) = self.run() {
            return Some(Err(error));
        }
        self.deliver(|batch| (!batch.is_empty()).then(|| Ok(batch.clone())))
    }
}
