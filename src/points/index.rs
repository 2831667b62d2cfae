//! One tree over the points, its cells, and the last stabbing index that was made from it.

use std::sync::Arc;

use super::adjacency::{Adjacency, Cut, Hierarchy, LinkBounds};
use super::proximity::Proximity;
use super::stabbing_index::{Blocking, StabbingIndex};
use crate::collections::Latest;
use crate::geometry::{Space, Tree, TreeKind, build_tree};
use crate::model::tolerance::Rounding;
use crate::model::{InputKind, Life, Metric, Point, Query, Result, memory};
use crate::parallel;
#[cfg(feature = "trace")]
use crate::trace::trace;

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

/// The share of a cell's bound that is given up to rounding.
const ROUNDING: f64 = 1e-9;

impl Facts {
    /// Checks the query, and gives its radius and eps between stored coordinates.
    pub fn link_bounds(&self, query: &Query) -> Result<LinkBounds> {
        query.validate_for(InputKind::Points)?;
        let radius = query.needed_radius()?;
        let Self { metric, dim, coord_rounding, .. } = self;
        let stored = |radius| metric.stored_radius(radius, *dim, *coord_rounding);
        let inner = stored(radius);
        // Two cells and the gap between them must fit in the outer radius, rounding and all.
        let leeway = stored(radius * (1.0 + query.eps)) - inner;
        Ok(LinkBounds { inner, limit: leeway.max(0.0) / 2.0 * (1.0 - ROUNDING) })
    }
}

/// One tree, whatever the radius, eps and window.
pub struct Index {
    tree: Arc<Tree>,
    /// Lifespans by point.
    lifespans: Vec<[f64; 2]>,
    facts: Facts,
    hierarchy: Latest<(), Hierarchy>,
    stabbing: Latest<Blocking, StabbingIndex>,
}

impl Index {
    /// Builds the tree. `starts` and `ends` are by row.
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
            hierarchy: Latest::default(),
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

    /// The number of coordinates as they were given.
    pub fn dim(&self) -> usize {
        self.facts.dim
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
        self.space().points().map(|point| self.life(point))
    }

    #[inline]
    pub fn life(&self, point: Point) -> Life {
        let [start, end] = self.lifespans[point.index()];
        Life { start, end, number: point.0, row: self.tree.space.rows[point.index()] }
    }

    /// The distance from each of a few rows to each; NaN for a row that is no point.
    pub fn distances(&self, rows: &[u32]) -> Result<Vec<f64>> {
        let space = self.space();
        let point = |row: &u32| space.points().find(|point| space.rows[point.index()] == *row);
        let points: Vec<_> = rows.iter().map(point).collect();
        let between = |at: usize| match (points[at / rows.len()], points[at % rows.len()]) {
            (Some(a), Some(b)) => self.metric().given_radius(space.distance(a, b)),
            _ => f64::NAN,
        };
        space.checked(|| memory::collect((0..rows.len() * rows.len()).map(between)))
    }

    /// For each row, the number of its cell from 1, or 0 if the cell has no extent.
    pub fn cells(&self, query: &Query) -> Result<Vec<u32>> {
        let mut cells = memory::filled(0, self.rows())?;
        if let Some(cut) = self.adjacency(self.link_bounds(query)?)?.cut {
            for life in self.lives() {
                cells[life.row as usize] =
                    cut.cell_of(life.point()).map_or(0, |cell| cell as u32 + 1);
            }
        }
        Ok(cells)
    }

    pub fn link_bounds(&self, query: &Query) -> Result<LinkBounds> {
        self.facts.link_bounds(query)
    }

    pub fn adjacency(&self, bounds: LinkBounds) -> Result<Adjacency> {
        let build = || self.space().checked(|| Hierarchy::new(&self.tree));
        let hierarchy = (bounds.limit > 0.0).then(|| self.hierarchy.get((), build)).transpose()?;
        let cut = hierarchy.map(|hierarchy| Cut { hierarchy, limit: bounds.limit });
        #[cfg(feature = "trace")]
        if let Some(cut) = cut.as_ref().filter(|_| crate::trace::recorder::is_on()) {
            for corners in cut.corners(self.space()) {
                trace!(Cell, corners);
            }
        }
        Ok(Adjacency::new(self.tree.space.clone(), bounds.inner, cut))
    }

    /// The proximity graph of a query. As `spare`, a view offers the stabbing index that it has,
    /// since other queries may have displaced it.
    pub fn proximity(
        &self,
        query: &Query,
        spare: Option<&Arc<StabbingIndex>>,
    ) -> Result<Proximity> {
        let adjacency = self.adjacency(self.link_bounds(query)?)?;
        let block_size = self.tree.block_size(adjacency.inner * query.pattern.hops() as f64);
        let blocking = Blocking { block_size, window: query.window };
        let stabbing = match spare.filter(|spare| spare.blocking == blocking) {
            Some(spare) => spare.clone(),
            None => self.stabbing.get(blocking, || {
                StabbingIndex::new(self.tree.clone(), |point| self.life(point), blocking)
            })?,
        };
        let rounding = self.facts.time_rounding.including(&query.window);
        Ok(Proximity { adjacency, stabbing, pattern: query.pattern, rounding })
    }
}
