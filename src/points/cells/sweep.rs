//! Counting by cells. A crowded neighbourhood is swept in time while keeping only how many points
//! are alive in each cell.

use std::ops::Range;

use super::partition::{Partition, Placed};
use crate::model::{Life, Result, memory};
use crate::patterns::CellGraph;
use crate::points::proximity::Proximity;
use crate::points::sorter::Sorter;

/// A sweep of one block's neighbourhood. In its lives, `number` is the number of a cell.
pub struct CellSweep {
    pub graph: CellGraph,
    /// The slots that the sweep was planned for.
    pub anchors: Range<usize>,
    /// Eldest first.
    arrivals: Vec<Life>,
    /// Latest end first.
    departures: Vec<Life>,
    /// The cells of the block itself, and the eldest and youngest of their points to be anchors.
    home: Range<u32>,
    first: Life,
    last: Life,
    floor: f64,
    arrived: usize,
    remaining: usize,
    /// The cell of the anchor last returned, which is not an elder of itself.
    waiting: Option<usize>,
}

impl CellSweep {
    /// Prepares to sweep `anchors`, a run of one block, at `floor` or above. Returns nothing
    /// unless `pays(cells, points)` for the numbers in the neighbourhood.
    pub fn plan(
        proximity: &Proximity,
        anchors: Range<usize>,
        floor: f64,
        pays: impl Fn(usize, usize) -> bool,
    ) -> Result<Option<Self>> {
        let Some(Partition { graph, lives, home }) =
            Partition::around(proximity, anchors.clone(), floor, pays)?
        else {
            return Ok(None);
        };
        let mut arrivals = memory::collect(
            lives.into_iter().map(|Placed { life, cell }| Life { number: cell, ..life }),
        )?;
        let mut departures = memory::collect(arrivals.iter().copied())?;
        let mut sorter = Sorter::default();
        sorter.by_start(&mut arrivals)?;
        sorter.by_end(&mut departures)?;
        let remaining = departures.len();
        Ok(Some(Self {
            graph,
            arrivals,
            departures,
            anchors,
            home,
            first: Life::default(),
            last: Life::default(),
            floor,
            arrived: 0,
            remaining,
            waiting: None,
        }))
    }

    /// Chooses the planned anchors that the next sweeps are for.
    pub fn keep_to(&mut self, proximity: &Proximity, slots: Range<usize>) {
        self.first = proximity.stabbing.lives[slots.start];
        self.last = proximity.stabbing.lives[slots.end - 1];
    }

    /// Starts the sweep again, for another floor.
    pub fn rewind(&mut self, floor: f64) {
        self.graph.empty();
        self.floor = floor;
        self.arrived = 0;
        self.remaining = self.departures.len();
        self.waiting = None;
    }

    /// The share of the sweep that is behind.
    pub fn progress(&self) -> f64 {
        self.arrived as f64 / self.arrivals.len().max(1) as f64
    }

    /// Moves to the next anchor and returns its cell. The graph's weights then count that anchor's
    /// durable elders.
    pub fn next_anchor(&mut self) -> Option<usize> {
        let graph = &mut self.graph;
        if let Some(cell) = self.waiting.take() {
            graph.reweigh(cell, graph.weights[cell] + 1);
        }
        while let Some(life) =
            self.arrivals.get(self.arrived).filter(|life| !self.last.is_elder_of(life))
        {
            self.arrived += 1;
            let cell = life.number as usize;
            if life.length() < self.floor {
                continue;
            }
            if !self.home.contains(&life.number) || life.is_elder_of(&self.first) {
                graph.reweigh(cell, graph.weights[cell] + 1);
                continue;
            }
            let has_left = |other: &&Life| other.end - life.start < self.floor;
            for gone in self.departures[..self.remaining].iter().rev().take_while(has_left) {
                self.remaining -= 1;
                if gone.length() >= self.floor {
                    let cell = gone.number as usize;
                    graph.reweigh(cell, graph.weights[cell] - 1);
                }
            }
            self.waiting = Some(cell);
            return self.waiting;
        }
        None
    }
}
