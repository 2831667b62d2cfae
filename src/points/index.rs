//! Answers the durable ball query: which elders of an anchor are near it, and near each other.
//!
//! Inside this module a *point* is a position in tree order, a *row* is the caller's number for
//! it, and a *slot* is a position in the [`StabbingIndex`].

use std::ops::Range;
use std::sync::Arc;

use super::adjacency::{Adjacency, Cut, Link};
use super::lazy_index::Facts;
use super::stabbing_index::StabbingIndex;
use crate::collections::Latest;
use crate::geometry::{Space, Tree, TreeKind};
use crate::model::tolerance::Rounding;
use crate::model::{Life, Metric, Pattern, Query, Result, memory};
use crate::parallel;

/// One tree, whatever the radius, eps and window.
pub struct Index {
    tree: Arc<Tree>,
    /// Lifespans by point.
    lifespans: Vec<[f64; 2]>,
    facts: Facts,
    cut: Latest<f64, Cut>,
    stabbing: Latest<(f64, [f64; 2]), StabbingIndex>,
}

/// The index as one pattern, radius, eps and window see it. It does not depend on tau.
#[derive(Clone)]
pub struct Scope {
    pub adjacency: Adjacency,
    pub stabbing: Arc<StabbingIndex>,
    pub pattern: Pattern,
    rounding: Rounding,
}

impl Scope {
    /// The least computed durability that counts as reaching `tau`.
    pub fn floor(&self, tau: f64) -> f64 {
        self.rounding.floor(tau * self.pattern.share_of_tau())
    }

    /// Durations that differ by no more than this are the same as typed.
    pub fn time_noise(&self) -> f64 {
        self.rounding.allowance()
    }

    /// The row of a point, and those of all the points adjacent to it, whenever they lived.
    #[cfg(feature = "trace")]
    pub fn rows_around(&self, of: &Life) -> impl Iterator<Item = u32> {
        let is_near = |other: &&Life| {
            other.row != of.row && self.adjacency.link(of.point, other.point) != Link::None
        };
        [of.row].into_iter().chain(self.stabbing.lives.iter().filter(is_near).map(|life| life.row))
    }

    /// Runs of about `size` slots, whose anchors' results can be found apart. Pairs keep their
    /// sums by the block, so theirs are not cut within one.
    pub fn parts(&self, size: usize) -> Vec<Range<usize>> {
        let (len, mut parts, mut start) = (self.stabbing.lives.len(), Vec::new(), 0);
        while start < len {
            let mut end = len.min(start + size.max(1));
            let block = self.stabbing.block_of(end - 1);
            if self.pattern.is_scored() || block.len() <= size {
                end = block.end;
            }
            parts.push(std::mem::replace(&mut start, end)..end);
        }
        parts
    }

    /// How far from an anchor a member can be.
    pub fn reach(&self) -> f64 {
        self.adjacency.reach() * self.pattern.hops() as f64
    }
}

impl Index {
    /// The times are by row.
    pub fn new(
        facts: Facts,
        space: Space,
        kind: TreeKind,
        starts: &[f64],
        ends: &[f64],
    ) -> Result<Self> {
        let tree = Tree::build(space, kind)?;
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
        if let Some(cut) = self.scope(query)?.adjacency.cut {
            for life in self.lives() {
                cells[life.row as usize] =
                    cut.cell_of(life.point).map_or(0, |cell| cell as u32 + 1);
            }
        }
        Ok(cells)
    }

    pub fn scope(&self, query: &Query) -> Result<Scope> {
        query.validate()?;
        let Facts { metric, dim, coord_rounding, time_rounding, .. } = &self.facts;
        let stored = |radius| metric.stored_radius(radius, *dim, *coord_rounding);
        let inner = stored(query.radius);
        // Two cells and the gap between them must fit in the outer radius, rounding and all.
        let cell_bound = (stored(query.radius * (1.0 + query.eps)) - inner) / 2.0 * (1.0 - 1e-9);
        let cut = if cell_bound > 0.0 {
            let build = || self.space().checked(|| Cut::new(&self.tree, cell_bound));
            Some(self.cut.get(cell_bound, build)?)
        } else {
            None
        };
        let block_size = self.tree.block_size(inner * query.pattern.hops() as f64);
        let stabbing = self.stabbing.get((block_size, query.window), || {
            StabbingIndex::new(
                self.tree.clone(),
                |point| self.life(point),
                block_size,
                query.window,
            )
        })?;
        Ok(Scope {
            adjacency: Adjacency::new(self.tree.space.clone(), inner, cut),
            stabbing,
            pattern: query.pattern,
            rounding: time_rounding.including(&query.window),
        })
    }
}
