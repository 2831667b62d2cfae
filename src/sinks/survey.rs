//! Where and when the results are: how many each point is in, and how many are alive at a time.

use crate::engine::{Backend, Credit, Cursor, Depth, Job, STEP, Scope, Walk};
use crate::model::{Batch, Query, Result, check_rising, memory};

use std::sync::Arc;

/// Results listed at a time, where the finder cannot credit counts instead.
const CHUNK: usize = 2048;
/// The work of crediting one result that was listed.
const CREDIT_STEPS: u64 = 4;

/// What [`Graph::survey`](crate::Graph::survey) finds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Survey {
    /// For each row, the number of results that it is in.
    pub point_counts: Vec<u64>,
    /// For each of the times, the number of results whose lifespan holds it.
    pub alive: Vec<u64>,
}

pub struct Surveying {
    scope: Arc<dyn Scope>,
    cursor: Cursor,
    walk: Walk,
    batch: Batch,
    totals: Totals,
    credited: u64,
}

struct Totals {
    point_counts: Vec<u64>,
    times: Vec<f64>,
    /// How many more results are alive at each time than at the one before, wrapping below zero.
    changes: Vec<u64>,
}

impl Credit for Totals {
    fn point(&mut self, row: u32, count: u64) {
        self.point_counts[row as usize] += count;
    }

    fn lifespan(&mut self, [start, end]: [f64; 2], count: u64) {
        let from = self.times.partition_point(|&time| time < start);
        let to = self.times.partition_point(|&time| time <= end);
        self.changes[from] = self.changes[from].wrapping_add(count);
        self.changes[to] = self.changes[to].wrapping_sub(count);
    }
}

impl Surveying {
    pub fn new(backend: &dyn Backend, query: &Query, times: &[f64]) -> Result<Self> {
        check_rising(times)?;
        let scope = backend.listing_scope(query)?;
        let floor = scope.floor(query.tau);
        Ok(Self {
            cursor: Cursor::new(&*scope, Depth::exactly(floor)),
            walk: Walk::all(&scope, floor),
            batch: Batch::new(query.pattern.size()),
            totals: Totals {
                point_counts: memory::filled(0, scope.rows())?,
                times: memory::collect(times.iter().copied())?,
                changes: memory::filled(0, times.len() + 1)?,
            },
            credited: 0,
            scope,
        })
    }

    /// Hands over what the finished job has found.
    pub fn take(&mut self) -> Survey {
        let mut alive = std::mem::take(&mut self.totals.changes);
        alive.pop();
        (1..alive.len()).for_each(|at| alive[at] = alive[at].wrapping_add(alive[at - 1]));
        Survey { point_counts: std::mem::take(&mut self.totals.point_counts), alive }
    }

    /// Returns false when there is nothing left to do.
    fn advance(&mut self) -> Result<bool> {
        if !self.walk.select_more(&mut self.cursor)? {
            return Ok(false);
        }
        if self.cursor.credit(&mut self.totals) {
            return Ok(true);
        }
        self.batch.clear();
        self.cursor.fill(&mut self.batch, CHUNK)?;
        for meeting in self.batch.iter() {
            meeting.members.iter().for_each(|&row| self.totals.point(row, 1));
            self.totals.lifespan([meeting.start, meeting.end], 1);
        }
        self.credited += self.batch.members().len() as u64;
        Ok(true)
    }
}

impl Job for Surveying {
    fn step(&mut self) -> Result<bool> {
        let work = |of: &Self| of.cursor.work() + CREDIT_STEPS * of.credited;
        let pause = work(self) + STEP;
        self.scope.clone().guard(&mut || {
            while work(self) < pause {
                if !self.advance()? {
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }

    fn progress(&self) -> f64 {
        self.walk.progress()
    }
}
