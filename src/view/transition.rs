//! One update of a view. Nothing in the view changes until it is committed.

use std::sync::Arc;

use super::comparison::{Comparison, Side};
use super::ledger::{Entered, Ledger};
use super::replacement::{Earlier, replace};
use super::state::{State, Tracked};
use super::sweep::TauSweep;
use crate::engine::{Affected, Change, Job, Move, MoveRequest, Paced, STEP, Slider, Viewpoint};
use crate::model::{Delta, Query, Result, Update, check_limit};

pub struct Transition {
    query: Query,
    old_query: Query,
    /// The view's own viewpoint, until the back end has given the new one.
    viewpoint: Arc<dyn Viewpoint>,
    stage: Stage,
    delta: Delta,
    held: usize,
    limit: usize,
    /// The view's own ledger, until the delta has been entered in it.
    ledger: Option<Ledger>,
    /// The work of the stages that are over.
    earlier_work: u64,
}

enum Stage {
    /// The back end is readying its scope for a sweep.
    Readying(Box<dyn Move>),
    Sweeping(Box<TauSweep>),
    /// The back end is working out a move of another slider.
    Moving(Box<dyn Move>),
    Comparing(Box<Comparison>),
    Replacing(Paced<Entered>),
    /// The delta is being entered in the ledger. It keeps the sweep that made it, if one did.
    Entering(Paced<Entered>, Option<Box<TauSweep>>),
    /// The delta is complete, and the sweep has the new thresholds.
    Swept(Box<TauSweep>),
    /// The delta is complete.
    Moved,
    /// The view stays as it is, apart from its query and its limit.
    Idle,
}

impl Transition {
    pub fn new(view: &State, update: Update) -> Result<Self> {
        let old = view.query;
        let query = update.applied_to(old);
        query.validate_for(view.backend.kind())?;
        let limit = update.limit.unwrap_or(view.limit);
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
            let request = MoveRequest { query, slider, held: view.len, limit };
            Stage::Moving(viewpoint.clone().begin_move(&request)?)
        } else if moves_tau {
            Self::sweep(view, &viewpoint, query.tau, query.tau.min(old.tau), limit)?
        } else {
            Stage::Idle
        };
        Ok(Self::of(view, query, limit, viewpoint, stage))
    }

    /// Changes no result, but makes the pass that the first step of a slider would. With no
    /// slider, that is for tau.
    pub fn rehearse(view: &State, slider: Option<Slider>) -> Result<Self> {
        let Some(Tracked { viewpoint, thresholds }) = &view.tracked else {
            return Self::new(view, Update::new());
        };
        let State { query, limit, len: held, .. } = *view;
        let stage = match slider {
            Some(_) => Stage::Moving(viewpoint.clone().begin_move(&MoveRequest {
                query,
                slider,
                held,
                limit,
            })?),
            // A drag of tau may go anywhere.
            None => match Self::sweep(view, viewpoint, query.tau, 0.0, limit)? {
                Stage::Sweeping(_) if thresholds.is_some() => Stage::Idle,
                stage => stage,
            },
        };
        Ok(Self::of(view, query, limit, viewpoint.clone(), stage))
    }

    /// The first stage of a move to `tau`, with a scope that serves `least_tau`.
    fn sweep(
        view: &State,
        viewpoint: &Arc<dyn Viewpoint>,
        tau: f64,
        least_tau: f64,
        limit: usize,
    ) -> Result<Stage> {
        if let Some(readying) = viewpoint.clone().ready_for(least_tau)? {
            return Ok(Stage::Readying(readying));
        }
        let scope = viewpoint.clone().scope()?;
        let sweep =
            TauSweep::new(scope, view.thresholds(), [view.query.tau, tau], view.len, limit)?;
        Ok(Stage::Sweeping(Box::new(sweep)))
    }

    fn of(
        view: &State,
        query: Query,
        limit: usize,
        viewpoint: Arc<dyn Viewpoint>,
        stage: Stage,
    ) -> Self {
        Self {
            query,
            old_query: view.query,
            viewpoint,
            stage,
            delta: Delta::new(query.pattern.size()),
            held: view.len,
            limit,
            ledger: view.ledger.clone(),
            earlier_work: 0,
        }
    }

    /// Applies the finished job to the view that it was made from.
    pub fn commit(self, view: &mut State) -> Result<Delta> {
        let len = view.len + self.delta.added.len() - self.delta.removed.len();
        check_limit(len, self.limit)?;
        match self.stage {
            Stage::Idle => {}
            Stage::Swept(sweep) => sweep.commit(view, self.viewpoint)?,
            Stage::Moved => {
                let unmoved = view.tracked.take().filter(|_| self.query == self.old_query);
                let thresholds = unmoved.and_then(|tracked| tracked.thresholds);
                view.tracked = Some(Tracked { viewpoint: self.viewpoint, thresholds });
            }
            _ => unreachable!("only a finished job is committed"),
        }
        view.query = self.query;
        view.limit = self.limit;
        view.ledger = self.ledger;
        view.len = len;
        Ok(self.delta)
    }

    pub fn work(&self) -> u64 {
        let listed = self.delta.added.len() + self.delta.removed.len();
        let stage = match &self.stage {
            Stage::Sweeping(sweep) => sweep.work(),
            Stage::Readying(moving) | Stage::Moving(moving) => moving.work(),
            Stage::Comparing(comparison) => comparison.work(),
            Stage::Replacing(job) | Stage::Entering(job, _) => job.work(),
            Stage::Swept(_) | Stage::Moved | Stage::Idle => 0,
        };
        self.earlier_work + listed as u64 + stage
    }

    /// Returns false when there is nothing left to do.
    fn advance(&mut self) -> Result<bool> {
        let is_over = match &mut self.stage {
            Stage::Sweeping(sweep) => !sweep.advance(&mut self.delta)?,
            Stage::Readying(moving) | Stage::Moving(moving) => moving.step()?,
            Stage::Comparing(comparison) => {
                let gives_up = self.ledger.is_some() && comparison.is_wasteful(self.held);
                gives_up || !comparison.advance(&mut self.delta)?
            }
            Stage::Replacing(job) | Stage::Entering(job, _) => job.step()?,
            Stage::Swept(_) | Stage::Moved | Stage::Idle => return Ok(false),
        };
        if is_over {
            let work = self.work();
            self.stage = self.next_stage()?;
            // The work never falls, although the delta may have gone into the new stage.
            self.earlier_work = 0;
            self.earlier_work = work.saturating_sub(self.work());
        }
        Ok(true)
    }

    fn next_stage(&mut self) -> Result<Stage> {
        Ok(match std::mem::replace(&mut self.stage, Stage::Idle) {
            Stage::Readying(readying) => {
                self.viewpoint = readying.finish()?.viewpoint;
                let scope = self.viewpoint.clone().scope()?;
                let taus = [self.old_query.tau, self.query.tau];
                Stage::Sweeping(Box::new(TauSweep::new(scope, None, taus, self.held, self.limit)?))
            }
            Stage::Sweeping(sweep) => self.enter(Some(sweep)),
            Stage::Moving(moving) => self.take_change(moving.finish()?)?,
            Stage::Comparing(comparison) => {
                match self.ledger.take_if(|_| comparison.is_wasteful(self.held)) {
                    Some(ledger) => self.replace(Earlier::Kept(ledger))?,
                    None => self.enter(None),
                }
            }
            Stage::Replacing(mut job) => self.take_entered(job.take(), None),
            Stage::Entering(mut job, sweep) => self.take_entered(job.take(), sweep),
            last @ (Stage::Swept(_) | Stage::Moved | Stage::Idle) => last,
        })
    }

    /// The stage that follows a complete delta.
    fn enter(&mut self, sweep: Option<Box<TauSweep>>) -> Stage {
        let Some(ledger) = self.ledger.take() else {
            return sweep.map_or(Stage::Moved, Stage::Swept);
        };
        let delta = std::mem::replace(&mut self.delta, Delta::new(self.query.pattern.size()));
        Stage::Entering(Paced::new(|pace| ledger.enter(delta, pace)), sweep)
    }

    fn take_entered(&mut self, entered: Entered, sweep: Option<Box<TauSweep>>) -> Stage {
        self.delta = entered.delta;
        self.ledger = entered.ledger;
        sweep.map_or(Stage::Moved, Stage::Swept)
    }

    fn take_change(&mut self, Change { viewpoint, affected }: Change) -> Result<Stage> {
        let old_viewpoint = std::mem::replace(&mut self.viewpoint, viewpoint);
        let is_replaced = matches!(affected, Affected::Replaced);
        let slots = match affected {
            Affected::Results(delta) => {
                self.delta = *delta;
                return Ok(self.enter(None));
            }
            Affected::Anchors(slots) => Some(slots),
            Affected::All | Affected::Replaced => None,
        };
        if let Some(ledger) = self.ledger.take_if(|_| slots.is_none()) {
            return self.replace(Earlier::Kept(ledger));
        }
        let old = Side::of(old_viewpoint, self.old_query.tau)?;
        if is_replaced {
            return self.replace(Earlier::Listed(old));
        }
        let new = Side::of(self.viewpoint.clone(), self.query.tau)?;
        Ok(Stage::Comparing(Box::new(Comparison::new(old, new, slots, self.limit))))
    }

    fn replace(&self, earlier: Earlier) -> Result<Stage> {
        let new = Side::of(self.viewpoint.clone(), self.query.tau)?;
        Ok(Stage::Replacing(Paced::new(|pace| replace(earlier, new, self.limit, pace))))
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
            Stage::Readying(moving) | Stage::Moving(moving) => moving.progress(),
            Stage::Comparing(comparison) => comparison.progress(),
            Stage::Replacing(replacement) => replacement.progress(),
            Stage::Entering(..) | Stage::Swept(_) | Stage::Moved | Stage::Idle => 1.0,
        }
    }
}
