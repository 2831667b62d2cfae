//! One update of a view. Nothing in the view changes until it is committed.

use std::sync::Arc;

use super::comparison::{Comparison, Side};
use super::replacement::Replacement;
use super::state::{State, Tracked};
use super::sweep::TauSweep;
use crate::engine::{Affected, Change, Job, Move, STEP, Slider, Viewpoint};
use crate::model::{Delta, Query, Result, Update, check_limit};

pub struct Transition {
    query: Query,
    old_query: Query,
    /// The view's own viewpoint, until the back end has given the new one.
    viewpoint: Arc<dyn Viewpoint>,
    stage: Stage,
    delta: Delta,
    limit: usize,
    /// The work of the stages that are over.
    earlier_work: u64,
}

enum Stage {
    Sweeping(Box<TauSweep>),
    /// The back end is working out a move of another slider.
    Moving(Box<dyn Move>),
    Comparing(Box<Comparison>),
    Replacing(Box<Replacement>),
    /// The delta is complete.
    Moved,
    /// The view stays as it is, apart from its query.
    Idle,
}

impl Transition {
    pub fn new(view: &State, update: Update) -> Result<Self> {
        let old = view.query;
        let query = update.applied_to(old);
        query.validate_for(view.backend.kind())?;
        let mut moved = Vec::new();
        moved.extend((old.radius != query.radius).then_some(Slider::Radius));
        moved.extend((old.eps != query.eps).then_some(Slider::Eps));
        moved.extend((old.bridge != query.bridge).then_some(Slider::Bridge));
        let moves_tau = old.tau != query.tau;
        let viewpoint = match &view.tracked {
            Some(tracked) => tracked.viewpoint.clone(),
            None => view.backend.viewpoint(&query)?,
        };
        let stage = if view.tracked.is_some() && !moved.is_empty() {
            let slider = (moved.len() == 1 && !moves_tau).then(|| moved[0]);
            Stage::Moving(viewpoint.clone().begin_move(&view.move_request(query, slider))?)
        } else if moves_tau {
            Stage::Sweeping(Box::new(TauSweep::new(view, viewpoint.clone().scope()?, query.tau)?))
        } else {
            Stage::Idle
        };
        Ok(Self::of(view, query, viewpoint, stage))
    }

    /// Changes no result, but makes the pass that the first step of a slider would. With no
    /// slider, that is for tau.
    pub fn rehearse(view: &State, slider: Option<Slider>) -> Result<Self> {
        let Some(Tracked { viewpoint, thresholds }) = &view.tracked else {
            return Self::new(view, Update::new());
        };
        let stage = match slider {
            Some(_) => {
                Stage::Moving(viewpoint.clone().begin_move(&view.move_request(view.query, slider))?)
            }
            None if thresholds.is_some() => Stage::Idle,
            None => {
                let scope = viewpoint.clone().scope()?;
                Stage::Sweeping(Box::new(TauSweep::new(view, scope, view.query.tau)?))
            }
        };
        Ok(Self::of(view, view.query, viewpoint.clone(), stage))
    }

    fn of(view: &State, query: Query, viewpoint: Arc<dyn Viewpoint>, stage: Stage) -> Self {
        let delta = Delta::new(query.pattern.size());
        Self {
            query,
            old_query: view.query,
            viewpoint,
            stage,
            delta,
            limit: view.limit,
            earlier_work: 0,
        }
    }

    /// Applies the finished job to the view that it was made from.
    pub fn commit(self, view: &mut State) -> Result<Delta> {
        let len = view.len + self.delta.added.len() - self.delta.removed.len();
        check_limit(len, self.limit)?;
        match self.stage {
            Stage::Idle => {}
            Stage::Sweeping(sweep) => sweep.commit(view, self.viewpoint)?,
            Stage::Moving(_) => unreachable!("only a finished job is committed"),
            Stage::Comparing(_) | Stage::Replacing(_) | Stage::Moved => {
                let unmoved = view.tracked.take().filter(|_| self.query == self.old_query);
                let thresholds = unmoved.and_then(|tracked| tracked.thresholds);
                view.tracked = Some(Tracked { viewpoint: self.viewpoint, thresholds });
            }
        }
        view.query = self.query;
        view.len = len;
        Ok(self.delta)
    }

    pub fn work(&self) -> u64 {
        let listed = self.delta.added.len() + self.delta.removed.len();
        let stage = match &self.stage {
            Stage::Sweeping(sweep) => sweep.work(),
            Stage::Moving(moving) => moving.work(),
            Stage::Comparing(comparison) => comparison.work(),
            Stage::Replacing(replacement) => replacement.work(),
            Stage::Moved | Stage::Idle => 0,
        };
        self.earlier_work + listed as u64 + stage
    }

    /// Returns false when there is nothing left to do.
    fn advance(&mut self) -> Result<bool> {
        match &mut self.stage {
            Stage::Sweeping(sweep) => sweep.advance(&mut self.delta),
            Stage::Comparing(comparison) => comparison.advance(&mut self.delta),
            Stage::Replacing(replacement) => replacement.advance(&mut self.delta),
            Stage::Moved | Stage::Idle => Ok(false),
            Stage::Moving(moving) => {
                if moving.step()? {
                    self.take_change()?;
                }
                Ok(true)
            }
        }
    }

    fn take_change(&mut self) -> Result<()> {
        let Stage::Moving(moving) = std::mem::replace(&mut self.stage, Stage::Moved) else {
            return Ok(());
        };
        self.earlier_work += moving.work();
        let Change { viewpoint, affected } = moving.finish()?;
        let old_viewpoint = std::mem::replace(&mut self.viewpoint, viewpoint);
        let is_replaced = matches!(affected, Affected::Replaced);
        let slots = match affected {
            Affected::Results(delta) => {
                self.delta = *delta;
                return Ok(());
            }
            Affected::Anchors(slots) => Some(slots),
            Affected::All | Affected::Replaced => None,
        };
        let old_scope = old_viewpoint.scope()?;
        let new_scope = self.viewpoint.clone().scope()?;
        let old = Side { scope: &old_scope, floor: old_scope.floor(self.old_query.tau) };
        let new = Side { scope: &new_scope, floor: new_scope.floor(self.query.tau) };
        self.stage = if is_replaced {
            Stage::Replacing(Box::new(Replacement::new(old, new, self.limit)))
        } else {
            Stage::Comparing(Box::new(Comparison::new(old, new, slots, self.limit)))
        };
        Ok(())
    }
}

impl Job for Transition {
    fn step(&mut self) -> Result<bool> {
        let pause = self.work() + STEP;
        self.viewpoint.clone().guard(&mut || {
            while self.advance()? {
                if self.work() >= pause {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }

    fn progress(&self) -> f64 {
        match &self.stage {
            Stage::Sweeping(sweep) => sweep.progress(),
            Stage::Moving(moving) => moving.progress(),
            Stage::Comparing(comparison) => comparison.progress(),
            Stage::Replacing(replacement) => replacement.progress(),
            Stage::Moved | Stage::Idle => 1.0,
        }
    }
}
