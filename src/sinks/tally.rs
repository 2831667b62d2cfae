//! Counts results at any number of taus in one pass. A plain count is a spectrum of one.

use std::ops::Range;
use std::sync::Arc;

use crate::engine::{Band, BulkCount, Cursor, Depth, Job, STEP, Scope, Turn, Walk};
use crate::model::{Query, Result, add, order};
use crate::trace::trace;

pub struct Tally {
    scope: Arc<dyn Scope>,
    taus: Vec<f64>,
    /// The floors of the taus, distinct and descending.
    floors: Vec<f64>,
    /// Results found one anchor at a time, by the first floor that they reach.
    bins: Vec<u128>,
    /// Results counted in bulk, for each floor.
    totals: Vec<u128>,
    walk: Walk,
    cursor: Cursor,
    bulk: Option<Box<dyn BulkCount>>,
    /// Whether the bulk counter has anchors in hand.
    is_in_bulk: bool,
    pub work: u64,
}

impl Tally {
    #[cfg(test)]
    pub fn new(backend: &dyn crate::engine::Backend, query: &Query, taus: &[f64]) -> Result<Self> {
        Self::over(backend.counting_scope(query, Self::least_tau(query, taus)?)?, taus)
    }

    /// Checks the query at each of the taus, and gives the least of them.
    pub fn least_tau(query: &Query, taus: &[f64]) -> Result<f64> {
        for &tau in taus.iter().chain(&[f64::INFINITY]) {
            Query { tau, ..*query }.validate()?;
        }
        Ok(taus.iter().fold(f64::MAX, |least, &tau| least.min(tau)))
    }

    /// A count over a scope that is ready. The taus must be valid.
    pub fn over(scope: Arc<dyn Scope>, taus: &[f64]) -> Result<Self> {
        let mut floors = order::descending(taus)?;
        floors.iter_mut().for_each(|tau| *tau = scope.floor(*tau));
        floors.dedup();
        let lowest = floors.last().copied().unwrap_or(f64::INFINITY);
        Ok(Self {
            taus: taus.to_vec(),
            bins: vec![0; floors.len()],
            totals: vec![0; floors.len()],
            walk: Walk::all(&scope, lowest),
            cursor: Cursor::new(&*scope, Depth::exactly(lowest)),
            bulk: scope.bulk_counter(&floors),
            is_in_bulk: false,
            floors,
            scope,
            work: 0,
        })
    }

    /// Counts only one of [`Walk::parts`] next.
    pub fn keep_to(&mut self, part: Range<usize>) {
        self.walk.keep_to(part);
    }

    /// The count at each tau so far.
    pub fn counts(&self) -> Result<Vec<u128>> {
        let mut counts = self.totals.clone();
        let mut above = 0;
        for (count, &bin) in counts.iter_mut().zip(&self.bins) {
            add(&mut above, bin)?;
            add(count, above)?;
        }
        let place = |tau| self.floors.partition_point(|&floor| floor > self.scope.floor(tau));
        Ok(self.taus.iter().map(|&tau| counts[place(tau)]).collect())
    }

    /// Returns false when there is nothing left to do.
    fn advance(&mut self) -> Result<bool> {
        let Some(&lowest) = self.floors.last() else { return Ok(false) };
        if let Some(bulk) = self.bulk.as_mut().filter(|_| self.is_in_bulk) {
            let before = bulk.work();
            self.is_in_bulk = !bulk.step(&mut self.totals)?;
            self.work += bulk.work() - before;
            return Ok(true);
        }
        let before = self.cursor.work();
        if !self.cursor.has_selection() {
            let Some(Turn { slot, place }) = self.walk.turn(&mut [&mut self.cursor])? else {
                return Ok(false);
            };
            if self.floors.len() == 1
                && let run = self.cursor.count_run(place)
                && run.anchors > 0
            {
                self.walk.skip(run.anchors - 1);
                self.work += self.cursor.work() - before;
                return add(&mut self.bins[0], run.results.into()).map(|()| true);
            }
            self.cursor.open(place)?;
            if let Some(bulk) = &mut self.bulk
                && let Some(end) = bulk.offer(slot..self.walk.end(), self.cursor.ball_len())?
            {
                self.walk.skip_to(end);
                self.is_in_bulk = true;
            } else {
                self.cursor.select(Band::from(lowest));
            }
        }
        if self.cursor.has_selection() {
            self.cursor.tally(&self.floors, &mut self.bins)?;
        }
        self.work += 1 + self.cursor.work() - before;
        Ok(true)
    }
}

impl Job for Tally {
    fn step(&mut self) -> Result<bool> {
        let pause = self.work + STEP;
        self.scope.clone().guard(&mut || {
            while self.work < pause {
                if !self.advance()? {
                    trace!(Work, [self.work as f64]);
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }

    fn progress(&self) -> f64 {
        // The walk is already past the anchors that are being counted in bulk.
        let uncounted = self.bulk.as_ref().map_or(0.0, |bulk| bulk.remaining());
        self.walk.progress() - uncounted / self.scope.anchors().len().max(1) as f64
    }
}
