//! Lazy listing with a bounded delay between results (the paper's Remark 2).
//!
//! A first pass finds each anchor's highest activation threshold from a few of its elders. The
//! second visits only the anchors whose threshold reaches tau, so each of them yields a result.

use super::{Job, STEP, Walk};
use crate::index::{Depth, Index, Scope};
use crate::model::{Batch, Query, Result, memory};
use crate::patterns::{self, Band, Finder};

/// Few enough to stay in the processor's cache.
const BATCH: usize = 16_384;

/// The results of a query, a [`Batch`] at a time, in bounded memory. No batch is empty.
///
/// Only a caller's own distance or a lack of memory can make it fail, which also ends it.
pub struct Listing {
    scope: Scope,
    floor: f64,
    finder: Box<dyn Finder>,
    walk: Walk,
    /// During the first pass, the slots of the anchors found to have results.
    active: Option<Vec<u32>>,
    is_open: bool,
    is_over: bool,
    batch: Batch,
    pub(crate) batch_size: usize,
}

impl Listing {
    pub(crate) fn new(index: &Index, query: &Query) -> Result<Self> {
        let scope = index.scope(query)?;
        let floor = scope.floor(query.tau);
        Ok(Self {
            floor,
            finder: patterns::finder(&scope),
            walk: Walk::all(&scope, floor),
            scope,
            active: Some(Vec::new()),
            is_open: false,
            is_over: false,
            batch: Batch::new(query.pattern.arity()),
            batch_size: BATCH,
        })
    }

    pub(crate) fn work(&self) -> u64 {
        self.finder.work()
    }

    /// Lends the batch that the finished job has filled, and starts on the next. An empty batch
    /// is the end.
    pub(crate) fn deliver<T>(&mut self, receive: impl FnOnce(&Batch) -> T) -> T {
        let received = receive(&self.batch);
        self.batch.clear();
        received
    }

    fn advance(&mut self) -> Result<()> {
        let finder = &mut *self.finder as &mut dyn Finder;
        if let Some(active) = &mut self.active {
            match self.walk.next_peak(finder, self.floor)? {
                Some((slot, peak)) if peak >= self.floor => memory::push(active, slot as u32)?,
                Some(_) => {}
                None => self.walk = Walk::only(&self.scope, self.active.take().unwrap_or_default()),
            }
        } else if self.is_open {
            self.is_open = !finder.fill(&mut self.batch, self.batch_size)?;
        } else if self.walk.next(&mut [(&mut *finder, Depth::exactly(self.floor))])?.is_some() {
            finder.select(Band::from(self.floor));
            self.is_open = true;
        } else {
            self.is_over = true;
        }
        Ok(())
    }
}

/// The job is to fill the next batch.
impl Job for Listing {
    fn step(&mut self) -> Result<bool> {
        let pause = self.work() + STEP;
        let outcome = self.scope.adjacency.space.clone().checked(|| {
            while !self.is_over && self.batch.len() < self.batch_size {
                if self.work() >= pause {
                    return Ok(false);
                }
                self.advance()?;
            }
            Ok(true)
        });
        if outcome.is_err() {
            self.is_over = true;
            self.batch.clear();
        }
        outcome
    }

    fn progress(&self) -> f64 {
        const FIRST_PASS: f64 = 0.1;
        match self.active {
            Some(_) => FIRST_PASS * self.walk.progress(),
            None => FIRST_PASS + (1.0 - FIRST_PASS) * self.walk.progress(),
        }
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
