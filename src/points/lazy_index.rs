//! The points before they are indexed.
//!
//! An exact count needs only the points that last as long as its tau, and those may be few. So a
//! first count indexes only them. The tree over all the points waits until something needs it.

use std::sync::{Arc, Mutex};

use super::finders::PairFinder;
use super::index::{Facts, Index};
use super::scope::PointScope;
use super::usual_radius::usual_radius;
use crate::collections::lock;
use crate::engine::{Backend, Scope, Viewpoint};
use crate::geometry::{Space, TreeKind};
use crate::model::tolerance::Rounding;
use crate::model::{Batch, InputKind, Metric, Points, Query, Result, Score};

/// Past this share of the points, a tree of their own would not save what it may later cost.
const MOST_LASTING: f64 = 0.75;
/// That share is judged from about this many points.
const SAMPLE: usize = 1000;

pub struct LazyIndex {
    facts: Facts,
    kind: TreeKind,
    notes: Vec<String>,
    state: Mutex<State>,
}

#[derive(Clone)]
enum State {
    Loose(Arc<Loose>, Option<Partial>),
    Whole(Arc<Index>),
}

/// An index of the points that last some floor.
#[derive(Clone)]
struct Partial {
    floor: f64,
    index: Arc<Index>,
}

struct Loose {
    space: Space,
    /// The times, by row.
    starts: Vec<f64>,
    ends: Vec<f64>,
}

impl LazyIndex {
    pub fn new(mut points: Points, metric: Metric, kind: TreeKind) -> Result<Self> {
        points.check_under(&metric)?;
        let coord_rounding = Rounding::default().including(&points.coords);
        let time_rounding = Rounding::default().including(&points.starts).including(&points.ends);
        let (rows, notes) = points.merge(&metric)?;
        let Points { coords, dim, starts, ends, .. } = points;
        let space = Space::new(coords, dim, rows, &metric)?;
        let facts = Facts { metric, dim, coord_rounding, time_rounding, rows: starts.len() };
        let state = Mutex::new(State::Loose(Arc::new(Loose { space, starts, ends }), None));
        let index = Self { facts, kind, notes, state };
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
        let Loose { space, starts, ends } = &*loose;
        let lasts = |row: usize| ends[row] - starts[row] >= floor;
        let sample = (0..space.len()).step_by(space.len() / SAMPLE + 1);
        let is_partial = is_first
            && (sample.clone().filter(|&point| lasts(space.rows[point] as usize)).count() as f64)
                < MOST_LASTING * sample.len() as f64;
        if !is_first {
            // The partial index is dropped first, so that its memory can serve the whole one.
            self.replace(State::Loose(loose.clone(), None));
        }
        let space = if is_partial { space.filter(lasts)? } else { space.copy()? };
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

    fn notes(&self) -> &[String] {
        &self.notes
    }

    fn usual_radius(&self) -> Result<Option<f64>> {
        let index = self.whole()?;
        index.space().checked(|| usual_radius(&index)).map(Some)
    }

    fn witnesses(&self, query: &Query, score: Score, pair: [u32; 2]) -> Result<Batch> {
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
        Ok(PointScope::of(self.for_counting(query, least_tau)?, query)?)
    }
}
