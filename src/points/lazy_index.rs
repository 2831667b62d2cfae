//! The points before they are indexed.
//!
//! An exact count needs only the points that last as long as its tau, and those may be few. So a
//! first count indexes only them. The tree over all the points waits until something needs it.

use std::sync::{Arc, Mutex};

use super::index::Index;
use crate::collections::lock;
use crate::geometry::{Space, TreeKind};
use crate::model::tolerance::Rounding;
use crate::model::{Metric, Points, Query, Result, memory};

/// Past this share of the points, a tree of their own would not save what it may later cost.
const MOST_LASTING: f64 = 0.75;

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

pub struct LazyIndex {
    facts: Facts,
    kind: TreeKind,
    pub notes: Vec<String>,
    state: Mutex<State>,
}

#[derive(Clone)]
enum State {
    /// Perhaps with an index of the points that last some floor.
    Loose(Arc<Loose>, Option<(f64, Arc<Index>)>),
    Whole(Arc<Index>),
}

struct Loose {
    space: Space,
    /// By row.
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
        let points = Self { facts, kind, notes, state };
        // A faulty distance is best met at once.
        if matches!(points.facts.metric, Metric::Custom(_)) {
            points.whole()?;
        }
        Ok(points)
    }

    /// The index of all the points.
    pub fn whole(&self) -> Result<Arc<Index>> {
        self.lasting(f64::NEG_INFINITY)
    }

    /// An index that gives the query's count at each of `taus`.
    pub fn for_counting(&self, query: &Query, taus: &[f64]) -> Result<Arc<Index>> {
        // Brief points shape the cells, and add to scores.
        if query.eps != 0.0 || query.pattern.is_scored() {
            return self.whole();
        }
        let least = taus.iter().fold(f64::MAX, |least, &tau| least.min(tau));
        self.lasting(self.facts.time_rounding.including(&query.window).floor(least))
    }

    /// An index of at least the points that last `floor`.
    fn lasting(&self, floor: f64) -> Result<Arc<Index>> {
        let state = lock(&self.state).clone();
        let (loose, is_first) = match state {
            State::Whole(index) => return Ok(index),
            State::Loose(_, Some((known, index))) if known <= floor => return Ok(index),
            State::Loose(loose, partial) => (loose, partial.is_none()),
        };
        let Loose { space, starts, ends } = &*loose;
        let lasts = |point: usize| {
            let row = space.rows[point] as usize;
            ends[row] - starts[row] >= floor
        };
        let sample = (0..space.len()).step_by(space.len() / 1000 + 1);
        let is_partial = is_first
            && (sample.clone().filter(|&point| lasts(point)).count() as f64)
                < MOST_LASTING * sample.len() as f64;
        if !is_first {
            // So that its memory can serve the whole.
            self.replace(State::Loose(loose.clone(), None));
        }
        let space = space.copy(is_partial.then(|| those(space.len(), lasts)).transpose()?)?;
        let index = Arc::new(Index::new(self.facts.clone(), space, self.kind, starts, ends)?);
        self.replace(match is_partial {
            true => State::Loose(loose, Some((floor, index.clone()))),
            false => State::Whole(index.clone()),
        });
        Ok(index)
    }

    /// Another thread may have built the whole meanwhile, which then stays.
    fn replace(&self, new: State) {
        let mut state = lock(&self.state);
        if matches!(*state, State::Loose(..)) {
            *state = new;
        }
    }
}

/// The numbers below `len` that pass, found without a branch.
fn those(len: usize, passes: impl Fn(usize) -> bool) -> Result<Vec<u32>> {
    let (mut found, mut count) = (memory::filled(0, len)?, 0);
    for at in 0..len {
        found[count] = at as u32;
        count += usize::from(passes(at));
    }
    found.truncate(count);
    Ok(found)
}
