//! Counts the cliques of a crowded block by sweeping its cells, once for each floor.

use std::ops::Range;

use super::cost::Workload;
use super::sweep::CellSweep;
use crate::engine::BulkCount;
use crate::model::{Result, add};
use crate::patterns::CliqueCount;
use crate::points::proximity::Proximity;

/// Below this many elders, testing pairs is too cheap for a sweep to be worth planning.
pub const CROWDED: usize = 96;
/// A block that was declined is weighed again once its balls have grown by this factor.
const GROWTH: f64 = 1.25;

pub struct CellCounter {
    proximity: Proximity,
    /// The floors to count at, descending.
    floors: Vec<f64>,
    /// The last sweep, which serves any later part of its block too.
    sweep: Option<CellSweep>,
    /// How many slots are in hand, and which floor they are being swept for.
    slots: usize,
    floor: usize,
    cliques: CliqueCount,
    is_counting: bool,
    declined: Option<Declined>,
}

/// A block whose sweep did not pay, and the ball that was then in hand.
#[derive(Clone, Copy)]
struct Declined {
    block_end: usize,
    ball_len: usize,
}

impl CellCounter {
    pub fn new(proximity: Proximity, floors: &[f64]) -> Self {
        Self {
            proximity,
            floors: floors.to_vec(),
            sweep: None,
            slots: 0,
            floor: 0,
            cliques: CliqueCount::default(),
            is_counting: false,
            declined: None,
        }
    }

    fn plan(&self, anchors: Range<usize>, ball_len: usize) -> Result<Option<CellSweep>> {
        let workload = Workload {
            anchors: anchors.len() as f64,
            elders: ball_len as f64,
            clique_size: self.proximity.pattern.size().least(),
            dim: self.proximity.adjacency.space.dim,
            floors: self.floors.len() as f64,
        };
        let lowest = self.floors[self.floors.len() - 1];
        CellSweep::plan(&self.proximity, anchors, lowest, |cells, points| {
            workload.favours_cells(cells, points)
        })
    }
}

impl BulkCount for CellCounter {
    fn offer(&mut self, slots: Range<usize>, ball_len: usize) -> Result<Option<usize>> {
        if ball_len < CROWDED {
            return Ok(None);
        }
        let block_end = self.proximity.stabbing.block_of(slots.start).end;
        let still_holds = |declined: Declined| {
            declined.block_end == block_end && (ball_len as f64) < GROWTH * declined.ball_len as f64
        };
        if self.declined.is_some_and(still_holds) {
            return Ok(None);
        }
        self.sweep.take_if(|sweep| !sweep.anchors.contains(&slots.start));
        if self.sweep.is_none() {
            self.sweep = self.plan(slots.start..block_end, ball_len)?;
        }
        let Some(sweep) = &mut self.sweep else {
            self.declined = Some(Declined { block_end, ball_len });
            return Ok(None);
        };
        let end = block_end.min(slots.end);
        sweep.keep_to(&self.proximity, slots.start..end);
        sweep.rewind(self.floors[0]);
        self.slots = end - slots.start;
        self.floor = 0;
        Ok(Some(end))
    }

    fn step(&mut self, totals: &mut [u128]) -> Result<bool> {
        let Some(sweep) = &mut self.sweep else { return Ok(true) };
        if self.is_counting {
            let (count, is_last) = self.cliques.step(&sweep.graph)?;
            self.is_counting = !is_last;
            add(&mut totals[self.floor], count)?;
        } else if let Some(cell) = sweep.next_anchor() {
            let near = sweep.graph.neighbours(cell).iter().copied();
            self.cliques.begin(near, self.proximity.pattern.size().least() - 1);
            self.is_counting = true;
        } else {
            self.floor += 1;
            match self.floors.get(self.floor) {
                Some(&floor) => sweep.rewind(floor),
                None => self.slots = 0,
            }
        }
        Ok(self.slots == 0)
    }

    fn remaining(&self) -> f64 {
        let sweeps = self.floor as f64 + self.sweep.as_ref().map_or(0.0, CellSweep::progress);
        self.slots as f64 * (1.0 - sweeps / self.floors.len().max(1) as f64)
    }

    fn work(&self) -> u64 {
        self.cliques.work
    }
}
