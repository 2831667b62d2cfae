//! The points before they are indexed.
//!
//! An exact query needs only the points that last as long as its tau, and those may be few. So
//! cliques are counted and listed on a grid of those where one suits, and any other first count
//! makes a tree of only them. The tree over all the points waits until something needs it. Once
//! there is a tree no grid is made, so that a graph with a view never holds a second index.

use std::sync::{Arc, Mutex};

use super::finders::PairFinder;
use super::grid::GridScope;
use super::index::{Facts, Index};
use super::scope::PointScope;
use super::usual_radius::usual_radius;
use crate::collections::{keep_without_branches, lock};
use crate::engine::{Backend, Scope, Viewpoint};
use crate::geometry::{Space, TreeKind};
use crate::model::tolerance::Rounding;
use crate::model::{
    Batch, IS_WHOLE, InputKind, Life, Merged, Metric, Note, Points, Query, Result, Score, memory,
};

/// Past this share of the points, a tree of their own would not save what it may later cost.
const MOST_LASTING: f64 = 0.75;
/// That share is judged from about this many points.
const SAMPLE: usize = 1000;
/// For fewer points than this, the tree takes no time worth saving.
const LEAST_FOR_A_GRID: usize = 4096;

pub struct LazyIndex {
    facts: Facts,
    kind: TreeKind,
    coords: Arc<Vec<f64>>,
    state: Mutex<State>,
}

#[derive(Clone)]
enum State {
    Loose(Arc<Merged>, Option<Partial>),
    Whole(Arc<Index>),
}

/// An index of the points that last some floor.
#[derive(Clone)]
struct Partial {
    floor: f64,
    index: Arc<Index>,
}

impl LazyIndex {
    /// Adds what it notices to `notes`.
    pub fn new(points: &Points, kind: TreeKind, notes: &mut Vec<Note>) -> Result<Self> {
        points.check_metric()?;
        let facts = Facts {
            metric: points.metric.clone(),
            dim: points.dim,
            coord_rounding: Rounding::default().including(&points.coords),
            time_rounding: Rounding::default().including(&points.starts).including(&points.ends),
            rows: points.len(),
        };
        let mut merged = points.merged()?;
        notes.append(&mut merged.notes);
        let state = Mutex::new(State::Loose(Arc::new(merged), None));
        let index = Self { facts, kind, coords: points.coords.clone(), state };
        // A faulty distance is best met at once.
        if matches!(index.facts.metric, Metric::Custom(_)) {
            index.whole()?;
        }
        Ok(index)
    }

    /// The index of all the points.
    pub fn whole(&self) -> Result<Arc<Index>> {
        self.lasting(f64::NEG_INFINITY)
    }

    /// A grid for the query at `least_tau` and above, unless a tree is at hand or suits it better.
    fn quicker_scope(&self, query: &Query, least_tau: f64) -> Result<Option<Arc<dyn Scope>>> {
        // The lesson shows the steps of the tree.
        #[cfg(feature = "trace")]
        if crate::trace::recorder::is_on() {
            return Ok(None);
        }
        if self.facts.rows < LEAST_FOR_A_GRID {
            return Ok(None);
        }
        self.grid_scope(query, least_tau)
    }

    pub fn grid_scope(&self, query: &Query, least_tau: f64) -> Result<Option<Arc<dyn Scope>>> {
        let State::Loose(loose, None) = lock(&self.state).clone() else { return Ok(None) };
        if !GridScope::suits(&self.facts, query) {
            return Ok(None);
        }
        let floor = self.facts.time_rounding.including(&query.window).floor(least_tau);
        let (starts, ends) = (loose.starts.as_slice(), loose.ends.as_slice());
        let life_of = |row: u32| {
            // Adding zero turns -0 into 0, so that equal times have equal bits.
            let [start, end] = [starts[row as usize] + 0.0, ends[row as usize] + 0.0];
            Life { start, end, number: 0, row }.clipped(query.window)
        };
        let mut rows = memory::collect(loose.rows.iter().copied())?;
        keep_without_branches(&mut rows, 0, |&row| life_of(row).length() >= floor);
        let space = Space::new(&self.coords, self.facts.dim, rows, &self.facts.metric)?;
        let scope = GridScope::new(&self.facts, query, space, life_of, floor)?;
        Ok(scope.map(|scope| Arc::new(scope) as _))
    }

    /// An index that gives the query's count at `least_tau` and above.
    fn for_counting(&self, query: &Query, least_tau: f64) -> Result<Arc<Index>> {
        // Brief points shape the cells, and add to scores.
        if query.eps != 0.0 || query.pattern.is_scored() {
            return self.whole();
        }
        self.lasting(self.facts.time_rounding.including(&query.window).floor(least_tau))
    }

    /// An index of at least the points that last `floor`.
    fn lasting(&self, floor: f64) -> Result<Arc<Index>> {
        let state = lock(&self.state).clone();
        let (loose, is_first) = match state {
            State::Whole(index) => return Ok(index),
            State::Loose(_, Some(partial)) if partial.floor <= floor => return Ok(partial.index),
            State::Loose(loose, partial) => (loose, partial.is_none()),
        };
        let Merged { rows, starts, ends, .. } = &*loose;
        let (starts, ends) = (starts.as_slice(), ends.as_slice());
        let lasts = |row: u32| ends[row as usize] - starts[row as usize] >= floor;
        let sample = rows.iter().step_by(rows.len() / SAMPLE + 1);
        let lasting = sample.clone().filter(|&&row| lasts(row)).count();
        let is_partial = is_first && (lasting as f64) < MOST_LASTING * sample.len() as f64;
        if !is_first {
            // The partial index is dropped first, so that its memory can serve the whole one.
            self.replace(State::Loose(loose.clone(), None));
        }
        let mut rows = memory::collect(rows.iter().copied())?;
        if is_partial {
            keep_without_branches(&mut rows, 0, |&row| lasts(row));
            rows.shrink_to_fit();
        }
        let space = Space::new(&self.coords, self.facts.dim, rows, &self.facts.metric)?;
        let index = Arc::new(Index::new(self.facts.clone(), space, self.kind, starts, ends)?);
        self.replace(match is_partial {
            true => State::Loose(loose, Some(Partial { floor, index: index.clone() })),
            false => State::Whole(index.clone()),
        });
        Ok(index)
    }

    /// Sets the state, unless another thread has built the whole index meanwhile.
    fn replace(&self, new: State) {
        let mut state = lock(&self.state);
        if matches!(*state, State::Loose(..)) {
            *state = new;
        }
    }
}

impl Backend for LazyIndex {
    fn kind(&self) -> InputKind {
        InputKind::Points
    }

    fn usual_radius(&self) -> Result<Option<f64>> {
        let index = self.whole()?;
        index.space().checked(|| usual_radius(&index)).map(Some)
    }

    fn witnesses(&self, query: &Query, score: Score, pair: [u32; 2]) -> Result<Batch> {
        if !IS_WHOLE {
            unreachable!("a lean module scores no pairs");
        }
        let index = self.whole()?;
        let proximity = index.proximity(query, None)?;
        index.space().checked(|| PairFinder::new(proximity, score).witnesses(pair))
    }

    fn scope(&self, query: &Query) -> Result<Arc<dyn Scope>> {
        Ok(PointScope::of(self.whole()?, query)?)
    }

    fn viewpoint(&self, query: &Query) -> Result<Arc<dyn Viewpoint>> {
        Ok(PointScope::of(self.whole()?, query)?)
    }

    fn counting_scope(&self, query: &Query, least_tau: f64) -> Result<Arc<dyn Scope>> {
        match self.quicker_scope(query, least_tau)? {
            Some(grid) => Ok(grid),
            None => Ok(PointScope::of(self.for_counting(query, least_tau)?, query)?),
        }
    }

    fn listing_scope(&self, query: &Query) -> Result<Arc<dyn Scope>> {
        self.quicker_scope(query, query.tau)?.map_or_else(|| self.scope(query), Ok)
    }
}
