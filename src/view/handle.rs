//! A result that follows tau, eps and the radius by deltas.

use std::sync::Arc;

use super::state::{Delta, State};
use super::transition::Transition;
use crate::engine::{Backend, Job};
use crate::model::{Result, Update, ViewOptions};

/// An incremental result, made by [`Graph::view`](crate::Graph::view). It does not hold the
/// results, only two thresholds for each point.
pub struct View {
    state: State,
}

impl View {
    pub(crate) fn new(backend: Arc<dyn Backend>, options: ViewOptions) -> Result<Self> {
        options.query.validate()?;
        let ViewOptions { query, limit } = options;
        Ok(Self { state: State { backend, query, limit, len: 0, tracked: None } })
    }

    /// Moves tau, eps or the radius, and returns what that changed. On an error, such as a
    /// result past the view's limit, the view stays as it was.
    pub fn update(&mut self, update: Update) -> Result<Delta> {
        let mut transition = self.begin(update)?;
        transition.run()?;
        self.commit(transition)
    }

    /// An update as a job. Commit it or drop it before beginning another.
    pub(crate) fn begin(&self, update: Update) -> Result<Transition> {
        Transition::new(&self.state, update)
    }

    /// Applies a finished job.
    pub(crate) fn commit(&mut self, transition: Transition) -> Result<Delta> {
        transition.commit(&mut self.state)
    }

    /// The rows of the anchors that a move to `floor` would wake.
    #[cfg(test)]
    pub(crate) fn woken_rows(&self, floor: f64) -> Vec<u32> {
        let super::state::Tracked { scope, thresholds } = self.state.tracked.as_ref().unwrap();
        let woken = thresholds.woken_by(floor).unwrap();
        woken.iter().map(|&slot| scope.anchors()[slot as usize].row).collect()
    }

    /// The number of results now in the view.
    pub fn len(&self) -> usize {
        self.state.len
    }

    /// Whether there are no results now in the view.
    pub fn is_empty(&self) -> bool {
        self.state.len == 0
    }
}
