//! Sums by cell (the paper's Section 5.1), for crowded neighbourhoods.
//!
//! Prefix sums over a cell's starts and ends give its total overlap with any interval. A pair's
//! score then depends only on the elder's cell and end, and falls with that end, so each cell is
//! read latest end first and left at its first pair that falls short.
//!
//! Prefix sums of epoch times lose whole units in `f64`, so these are 128-bit integers.

use std::ops::Range;

use super::partition::{Partition, Placed};
use crate::collections::{MaxTree, bits};
use crate::geometry::ROUNDING;
use crate::model::{Life, Point, Result, memory};
use crate::patterns::CellGraph;
use crate::points::adjacency::{Adjacency, Link};
use crate::points::proximity::Proximity;
use crate::points::sorter::Sorter;

/// Sums of this many bits are also exact in the pair of `f64` that scores pairs one by one.
const MOST_BITS: f64 = 98.0;
/// The work of searching one cell's times.
const SEARCH_STEPS: u64 = 8;

pub struct CellPrefixSums {
    adjacency: Adjacency,
    /// The points whose whole neighbourhood is in these sums, and the cell of each.
    home: Range<usize>,
    home_cells: Vec<u32>,
    graph: CellGraph,
    cells: Vec<Cell>,
    /// A unit of time, of which every start and end is a whole multiple.
    quantum: f64,
    /// By cell, for the cells near one anchor.
    lived: Vec<Lived>,
}

/// The quanta that a cell's points lived before an anchor's start, and during its life.
#[derive(Clone, Copy, Default)]
struct Lived {
    before: i128,
    during: i128,
}

/// Some times, ascending.
struct Summed {
    times: Vec<f64>,
    /// The sums of the first 0, 1, 2, … of the times, in quanta.
    sums: Vec<i128>,
}

impl Summed {
    /// The total by which `time`, which is `quanta` quanta, is later than those before it.
    fn elapsed(&self, time: f64, quanta: i128) -> i128 {
        let passed = self.times.partition_point(|&other| other < time);
        passed as i128 * quanta - self.sums[passed]
    }
}

struct Cell {
    /// Earliest end first.
    lives: Vec<Life>,
    negated_starts: MaxTree,
    starts: Summed,
    ends: Summed,
    /// How far the cell's points are from the first.
    spread: f64,
}

impl Cell {
    fn new(
        mut lives: Vec<Life>,
        adjacency: &Adjacency,
        quantum: f64,
        sorter: &mut Sorter,
    ) -> Result<Self> {
        let summed = |times: Vec<f64>| {
            let sums = times.iter().scan(0, |sum, time| {
                *sum += (time / quantum) as i128;
                Some(*sum)
            });
            memory::collect([0].into_iter().chain(sums)).map(|sums| Summed { times, sums })
        };
        sorter.by_start(&mut lives)?;
        let starts = summed(memory::collect(lives.iter().map(|life| life.start))?)?;
        sorter.by_end(&mut lives)?;
        lives.reverse();
        let distances =
            lives.iter().map(|life| adjacency.space.distance(lives[0].point(), life.point()));
        Ok(Self {
            spread: distances.fold(0.0, f64::max),
            negated_starts: MaxTree::new(lives.len(), |at| -lives[at].start)?,
            starts,
            ends: summed(memory::collect(lives.iter().map(|life| life.end))?)?,
            lives,
        })
    }

    /// The time lived by all its points before `time`, which is `quanta` quanta.
    fn lived_before(&self, time: f64, quanta: i128) -> i128 {
        self.starts.elapsed(time, quanta) - self.ends.elapsed(time, quanta)
    }

    /// Shows `visit`, latest end first and for as long as it returns true, the lives that start
    /// by `latest_start` and end after `after`.
    fn scan(&self, latest_start: f64, after: f64, mut visit: impl FnMut(&Life) -> bool) {
        let first = self.ends.times.partition_point(|&end| end <= after);
        self.negated_starts.scan(first..self.lives.len(), &mut -latest_start, |run, floor| {
            let mut started =
                self.lives[run].iter().rev().filter(|life| life.start <= latest_start);
            if !started.all(&mut visit) {
                *floor = f64::INFINITY;
            }
        });
    }
}

impl CellPrefixSums {
    /// Returns nothing if the block's neighbourhood has more than `most_cells`, or times too
    /// far apart in size to be summed exactly.
    pub fn plan(
        proximity: &Proximity,
        block: Range<usize>,
        most_cells: usize,
    ) -> Result<Option<Self>> {
        let Some(found) =
            Partition::around(proximity, block.clone(), 0.0, |cells, _| cells <= most_cells)?
        else {
            return Ok(None);
        };
        let times =
            found.lives.iter().flat_map(|Placed { life, .. }| [life.start.abs(), life.end.abs()]);
        let quantum =
            times.clone().filter(|&time| time > 0.0).map(lowest_bit).fold(f64::MAX, f64::min);
        if libm::log2(times.fold(0.0, f64::max) / quantum * 2.0 * found.lives.len() as f64)
            > MOST_BITS
        {
            return Ok(None);
        }
        let mut members = vec![Vec::new(); found.graph.weights.len()];
        let mut home_cells = memory::filled(0, block.len())?;
        for &Placed { life, cell } in &found.lives {
            memory::push(&mut members[cell as usize], life)?;
            if block.contains(&life.point().index()) {
                home_cells[life.point().index() - block.start] = cell;
            }
        }
        let adjacency = proximity.adjacency.clone();
        let sorter = &mut Sorter::default();
        let cells = members.into_iter().map(|lives| Cell::new(lives, &adjacency, quantum, sorter));
        let cells = cells.collect::<Result<Vec<_>>>()?;
        let lived = vec![Lived::default(); cells.len()];
        Ok(Some(Self {
            adjacency,
            home: block,
            home_cells,
            graph: found.graph,
            cells,
            quantum,
            lived,
        }))
    }

    pub fn covers(&self, anchor: &Life) -> bool {
        self.home.contains(&anchor.point().index())
    }

    /// Reports an anchor's pairs that score at least `floor`, and each cell's next best, as
    /// (elder, score, whether it is exact). Returns the work done.
    pub fn pairs(
        &mut self,
        anchor: &Life,
        floor: f64,
        mut report: impl FnMut(Life, f64, bool) -> Result<()>,
    ) -> Result<u64> {
        let quanta = |time: f64| (time / self.quantum) as i128;
        let near = self
            .graph
            .neighbours(self.home_cells[anchor.point().index() - self.home.start] as usize);
        let from = quanta(anchor.start);
        let to = quanta(anchor.end);
        for cell in bits::members(near) {
            let before = self.cells[cell].lived_before(anchor.start, from);
            let during = self.cells[cell].lived_before(anchor.end, to) - before;
            self.lived[cell] = Lived { before, during };
        }
        let mut work = 0;
        let mut outcome = Ok(());
        for cell in bits::members(near) {
            let both = near.iter().zip(self.graph.neighbours(cell)).map(|(near, also)| near & also);
            let shared = both.enumerate().flat_map(|(word, cells)| bits::in_word(cells, word));
            let whole: i128 = shared.clone().map(|other| self.lived[other].during).sum();
            let cost = shared.clone().count() as u64;
            work += cost;
            self.cells[cell].scan(anchor.start, anchor.start, |elder| {
                if !elder.is_elder_of(anchor) {
                    return true;
                }
                let end = elder.end.min(anchor.end);
                let until = quanta(elder.end).min(to);
                let lived = |other: usize| {
                    self.cells[other].lived_before(end, until) - self.lived[other].before
                };
                let total = if until == to { whole } else { shared.clone().map(lived).sum() };
                work += if until == to { 1 } else { SEARCH_STEPS * cost };
                // The pair's own two lifespans are in the total, and are no witnesses.
                let score = (total - 2 * (until - from)) as f64 * self.quantum;
                let is_exact =
                    score >= floor && self.is_exact([anchor, elder], end, shared.clone());
                outcome = report(*elder, score, is_exact);
                score >= floor && outcome.is_ok()
            });
            outcome.clone()?;
        }
        Ok(work)
    }

    /// Whether a pair, and each witness in these cells before `end`, is adjacent without eps.
    fn is_exact(&self, pair: [&Life; 2], end: f64, cells: impl Iterator<Item = usize>) -> bool {
        let Adjacency { space, inner, .. } = &self.adjacency;
        let is_near = |point: Point| {
            pair.iter().all(|of| self.adjacency.link(of.point(), point) == Link::Exact)
        };
        let is_clean = |cell: &Cell| {
            let reach =
                |of: &&Life| space.distance(of.point(), cell.lives[0].point()) + cell.spread;
            let mut is_clean = true;
            if pair.iter().any(|of| reach(of) * (1.0 + ROUNDING) > *inner) {
                cell.scan(end.next_down(), pair[0].start, |witness| {
                    is_clean = witness.length() == 0.0 || is_near(witness.point());
                    is_clean
                });
            }
            is_clean
        };
        !self.adjacency.has_cells()
            || (is_near(pair[1].point()) && cells.map(|cell| &self.cells[cell]).all(is_clean))
    }
}

/// The largest power of two of which a positive number is a whole multiple.
fn lowest_bit(value: f64) -> f64 {
    let step = value.next_up() - value;
    step * (1_u64 << ((value / step) as u64).trailing_zeros()) as f64
}
