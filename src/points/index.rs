//! One tree over the points, and the last cut and stabbing index that were made from it.

use std::sync::Arc;

use super::adjacency::{Adjacency, Cut};
use super::proximity::Proximity;
use super::stabbing_index::StabbingIndex;
use crate::collections::Latest;
use crate::geometry::{Space, Tree, TreeKind, build_tree};
use crate::model::tolerance::Rounding;
use crate::model::{Life, Metric, Query, Result, memory};
use crate::parallel;

/// What is known of all the points, however few are indexed.
#[derive(Clone)]
pub struct Facts {
    pub metric: Metric,
    pub dim: usize,
    pub coord_rounding: Rounding,
    pub time_rounding: Rounding,
    /// How many rows there were, before any merged.
    pub rows: usize,
}

/// What a stabbing index was made for.
#[derive(PartialEq)]
struct Blocking {
    block_size: f64,
    window: [f64; 2],
}

/// One tree, whatever the radius, eps and window.
pub struct Index {
    tree: Arc<Tree>,
    /// Lifespans by point.
    lifespans: Vec<[f64; 2]>,
    facts: Facts,
    cut: Latest<f64, Cut>,
    stabbing: Latest<Blocking, StabbingIndex>,
}

/// The share of a cell's bound that is given up to rounding.
const ROUNDING: f64 = 1e-9;

impl Index {
    /// The times are by row.
    pub fn new(
        facts: Facts,
        space: Space,
        kind: TreeKind,
        starts: &[f64],
        ends: &[f64],
    ) -> Result<Self> {
        let tree = build_tree(space, kind)?;
        // Adding zero turns -0 into 0, so that equal times have equal bits.
        let rows = &tree.space.rows;
        let lifespan = |point: usize| [starts, ends].map(|times| times[rows[point] as usize] + 0.0);
        Ok(Self {
            lifespans: parallel::tabulate(rows.len(), lifespan)?,
            tree: Arc::new(tree),
            facts,
            cut: Latest::default(),
            stabbing: Latest::default(),
        })
    }

    #[cfg(test)]
    pub fn assert_invariants(&self) {
        self.tree.assert_invariants();
    }

    pub fn space(&self) -> &Space {
        &self.tree.space
    }

    pub fn metric(&self) -> &Metric {
        &self.facts.metric
    }

    /// How many rows there were, before any merged.
    pub fn rows(&self) -> usize {
        self.facts.rows
    }

    /// Every point with its whole lifespan, in tree order.
    pub fn lives(&self) -> impl Iterator<Item = Life> {
        (0..self.lifespans.len()).map(|point| self.life(point))
    }

    #[inline]
    fn life(&self, point: usize) -> Life {
        let [start, end] = self.lifespans[point];
        Life { start, end, point: point as u32, row: self.tree.space.rows[point] }
    }

    /// The distance from each of a few rows to each; NaN for a row that is no point.
    pub fn distances(&self, rows: &[u32]) -> Result<Vec<f64>> {
        let space = self.space();
        let point = |row: &u32| space.rows.iter().position(|known| known == row);
        let points: Vec<_> = rows.iter().map(point).collect();
        let between = |at: usize| match (points[at / rows.len()], points[at % rows.len()]) {
            (Some(a), Some(b)) => self.metric().given_radius(space.distance(a as u32, b as u32)),
            _ => f64::NAN,
        };
        space.checked(|| memory::collect((0..rows.len() * rows.len()).map(between)))
    }

    /// For each row, the number of its cell from 1, or 0 if the cell has no extent.
    pub fn cells(&self, query: &Query) -> Result<Vec<u32>> {
        let mut cells = memory::filled(0, self.rows())?;
        if let Some(cut) = self.proximity(query)?.adjacency.cut {
            for life in self.lives() {
                cells[life.row as usize] =
                    cut.cell_of(life.point).map_or(0, |cell| cell as u32 + 1);
            }
        }
        Ok(cells)
    }

    pub fn proximity(&self, query: &Query) -> Result<Proximity> {
        query.validate()?;
        let Facts { metric, dim, coord_rounding, time_rounding, .. } = &self.facts;
        let stored = |radius| metric.stored_radius(radius, *dim, *coord_rounding);
        let inner = stored(query.radius);
        // Two cells and the gap between them must fit in the outer radius, rounding and all.
        let cell_bound =
            (stored(query.radius * (1.0 + query.eps)) - inner) / 2.0 * (1.0 - ROUNDING);
        let cut = if cell_bound > 0.0 {
            let build = || self.space().checked(|| Cut::new(&self.tree, cell_bound));
            Some(self.cut.get(cell_bound, build)?)
        } else {
            None
        };
        let block_size = self.tree.block_size(inner * query.pattern.hops() as f64);
        let stabbing = self.stabbing.get(Blocking { block_size, window: query.window }, || {
            StabbingIndex::new(
                self.tree.clone(),
                |point| self.life(point),
                block_size,
                query.window,
            )
        })?;
        Ok(Proximity {
            adjacency: Adjacency::new(self.tree.space.clone(), inner, cut),
            stabbing,
            pattern: query.pattern,
            rounding: time_rounding.including(&query.window),
        })
    }
}
