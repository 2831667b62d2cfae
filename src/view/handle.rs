//! A result that follows the sliders by deltas.

use std::sync::Arc;

use super::ledger::Ledger;
use super::state::State;
use super::transition::Transition;
use crate::engine::{Backend, Job, Slider, Task};
use crate::model::{Delta, Result, Update, ViewOptions, fail};

/// An incremental result, made by [`Graph::view`](crate::Graph::view). It holds two thresholds
/// for each point or contact, and the pairs that a slider would next link or part. It keeps a copy of
/// its results only where they are dear to find again: those of contacts, groups and herds.
pub struct View {
    state: State,
}

impl View {
    pub(crate) fn new(backend: Arc<dyn Backend>, options: ViewOptions) -> Result<Self> {
        options.query.validate_for(backend.kind())?;
        let ViewOptions { query, limit } = options;
        let ledger = Ledger::suits(&*backend, &query).then(|| Ledger::empty(query.pattern.size()));
        Ok(Self { state: State { backend, query, limit, len: 0, ledger, tracked: None } })
    }

    /// Moves tau, eps, the radius or the bridge, and returns what that changed. On an error, such
    /// as a result past the view's limit, the view stays as it was.
    pub fn update(&mut self, update: Update) -> Result<Delta> {
        self.begin_update(update)?.finish()
    }

    /// [`update`](Self::update), as a task. The view changes only when the task is finished.
    pub fn begin_update(&mut self, update: Update) -> Result<Task<'_, Delta>> {
        Task::after(self.preparation(update)?, move || {
            let transition = self.begin(update)?;
            Ok(Self::task(transition, |transition| self.commit(transition)))
        })
    }

    /// A task that hands its transition to `commit` at the end.
    pub(crate) fn task<'a>(
        transition: Transition,
        mut commit: impl FnMut(Transition) -> Result<Delta> + 'a,
    ) -> Task<'a, Delta> {
        Task::of(Some(transition), move |transition| match transition.take() {
            Some(transition) => commit(transition),
            None => fail!(BadArgument, "this update has been applied; begin another"),
        })
    }

    /// An update as a job. Commit it or drop it before beginning another.
    pub(crate) fn begin(&self, update: Update) -> Result<Transition> {
        Transition::new(&self.state, update)
    }

    /// As [`Backend::preparation`], for [`begin`](Self::begin). Only the first update needs any.
    pub(crate) fn preparation(&self, update: Update) -> Result<Option<Box<dyn Job>>> {
        match self.state.tracked {
            Some(_) => Ok(None),
            None => self.state.backend.preparation(&update.applied_to(self.state.query), 0.0),
        }
    }

    /// Gets ready for a drag of one slider, or of tau if there is none. It is committed as an
    /// update is.
    pub(crate) fn rehearse(&self, slider: Option<Slider>) -> Result<Transition> {
        Transition::rehearse(&self.state, slider)
    }

    /// Applies a finished job.
    pub(crate) fn commit(&mut self, transition: Transition) -> Result<Delta> {
        transition.commit(&mut self.state)
    }

    /// The rows of the anchors that a move to `floor` would wake.
    #[cfg(test)]
    pub(crate) fn woken_rows(&self, floor: f64) -> Vec<u32> {
        let scope = self.state.tracked.as_ref().unwrap().viewpoint.clone().scope().unwrap();
        let woken = self.state.thresholds().unwrap().woken_by(floor).unwrap();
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
