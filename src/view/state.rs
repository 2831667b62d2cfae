//! A result that follows tau, eps and the radius by deltas.

use std::sync::Arc;

use super::thresholds::Thresholds;
use super::transition::Transition;
use crate::engine::Job;
use crate::model::{Batch, Query, Result, Update, ViewOptions};
use crate::points::{Index, Scope};

/// What an update changed. Taking `removed` from the previous result and then adding `added`
/// gives the fresh result. A result whose score, `exact` or order changed is in both.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Delta {
    /// The results that are new.
    pub added: Batch,
    /// The results that are gone, as they were reported.
    pub removed: Batch,
}

/// An incremental result, made by [`Graph::view`](crate::Graph::view). It does not hold the
/// results, only two thresholds for each point.
pub struct View {
    pub(super) index: Arc<Index>,
    pub(super) query: Query,
    pub(super) limit: usize,
    pub(super) len: usize,
    /// Absent until the first update to a finite tau.
    pub(super) state: Option<(Scope, Thresholds)>,
}

impl View {
    pub(crate) fn new(index: Arc<Index>, options: ViewOptions) -> Result<Self> {
        options.query.validate()?;
        Ok(Self { index, query: options.query, limit: options.limit, len: 0, state: None })
    }

    /// Moves tau, eps or the radius, and returns what that changed. On an error, such as a
    /// result past the view's limit, the view stays as it was.
    pub fn update(&mut self, update: Update) -> Result<Delta> {
        let mut transition = Transition::new(self, update)?;
        transition.run()?;
        transition.commit(self)
    }

    /// The rows of the anchors that a move to `floor` would wake.
    #[cfg(test)]
    pub(crate) fn woken_rows(&self, floor: f64) -> Vec<u32> {
        let (scope, thresholds) = self.state.as_ref().unwrap();
        let woken = thresholds.woken_by(floor).unwrap();
        woken.iter().map(|&slot| scope.stabbing.lives[slot as usize].row).collect()
    }

    /// The number of results now in the view.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no results now in the view.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }
}
