//! The grid, as counts and listings see it.

use std::ops::Range;
use std::sync::Arc;

use super::sweep::TileSweep;
use super::tiles::Grid;
use super::tiling::MOST_DIM;
use crate::engine::{Finder, Guard, Scope};
use crate::geometry::Space;
use crate::model::tolerance::Rounding;
use crate::model::{Life, Norm, Pattern, Query, Result};
use crate::points::adjacency::Adjacency;
use crate::points::finders::SetFinder;
use crate::points::index::Facts;

/// A sweep goes from one tile to the next by itself, so any run of anchors serves as a block.
const BLOCK: usize = 1024;

/// It serves only walks that visit anchors in the order of their slots, at its floor or above.
pub struct GridScope {
    grid: Arc<Grid>,
    adjacency: Adjacency,
    pattern: Pattern,
    rounding: Rounding,
    rows: usize,
}

impl GridScope {
    pub fn suits(facts: &Facts, query: &Query) -> bool {
        query.eps == 0.0
            && query.pattern.is_clique()
            && facts.metric.norm() == Norm::Squares
            && (1..=MOST_DIM).contains(&facts.metric.stored_dim(facts.dim))
    }

    /// `space` has the points that last `floor`, and `life_of` gives their lives by row. There is no
    /// scope if those do not fit a [`Grid`].
    pub fn new(
        facts: &Facts,
        query: &Query,
        space: Space,
        life_of: impl Fn(u32) -> Life,
        floor: f64,
    ) -> Result<Option<Self>> {
        let radius = facts.link_bounds(query)?.inner;
        Ok(Grid::new(space, life_of, radius, floor)?.map(|grid| Self {
            adjacency: Adjacency::new(grid.space.clone(), radius, None),
            grid: Arc::new(grid),
            pattern: query.pattern,
            rounding: facts.time_rounding.including(&query.window),
            rows: facts.rows,
        }))
    }
}

impl Guard for GridScope {}

impl Scope for GridScope {
    fn pattern(&self) -> Pattern {
        self.pattern
    }

    fn anchors(&self) -> &[Life] {
        &self.grid.lives
    }

    fn block_of(&self, slot: usize) -> Range<usize> {
        let first = slot / BLOCK * BLOCK;
        first..self.grid.lives.len().min(first + BLOCK)
    }

    fn rows(&self) -> usize {
        self.rows
    }

    fn floor(&self, tau: f64) -> f64 {
        self.rounding.floor(tau)
    }

    fn finder(&self) -> Box<dyn Finder> {
        let sweep = || Box::new(TileSweep::new(self.grid.clone(), self.adjacency.clone())) as _;
        Box::new(SetFinder::new(self.pattern, &self.adjacency, &sweep))
    }

    fn has_exact_thresholds(&self) -> bool {
        false
    }
}
