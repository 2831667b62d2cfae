//! A view of contacts, and its moves.
//!
//! A step of eps or the bridge joins or parts only the gaps whose threshold it crosses, and the
//! results around each of those are compared. It builds no graph of all the contacts, which waits
//! until tau moves again. Another radius shifts the ends of nearly every contact, so a move of the
//! radius replaces all the results.

use std::sync::Arc;

use super::data::ContactData;
use super::exact::{ExactContacts, Joining};
use super::excerpt::{Comparer, Setting};
use super::preparation::Preparation;
use super::scope::ContactScope;
use crate::collections::Latest;
use crate::engine::{
    Affected, Change, Guard, Job, Move, MoveRequest, STEP, Scope, Slider, Viewpoint,
};
use crate::model::{Query, Result, order};

/// About the work, for each result and each exact contact, of replacing all the results.
const REPLACING_STEPS: u64 = 32;

pub struct ContactViewpoint {
    data: Arc<ContactData>,
    exact: Arc<ExactContacts>,
    query: Query,
    scope: Latest<(), ContactScope>,
}

impl ContactViewpoint {
    pub fn new(data: Arc<ContactData>, exact: Arc<ExactContacts>, query: Query) -> Self {
        Self { data, exact, query, scope: Latest::default() }
    }
}

impl Guard for ContactViewpoint {}

impl Viewpoint for ContactViewpoint {
    fn scope(self: Arc<Self>) -> Result<Arc<dyn Scope>> {
        Ok(self.scope.get((), || self.data.scope_of(&self.exact, &self.query))?)
    }

    fn begin_move(self: Arc<Self>, request: &MoveRequest) -> Result<Box<dyn Move>> {
        let preparation = self.data.move_preparation(&self.query, &self.exact, request)?;
        Ok(Box::new(ContactMove {
            budget: STEP + REPLACING_STEPS * (request.held + self.exact.contacts.len()) as u64,
            from: self,
            query: request.query,
            slider: request.slider,
            preparation,
            stage: Stage::Preparing,
        }))
    }
}

struct ContactMove {
    from: Arc<ContactViewpoint>,
    query: Query,
    slider: Option<Slider>,
    preparation: Preparation,
    stage: Stage,
    /// Past this much work, replacing all the results is quicker.
    budget: u64,
}

enum Stage {
    Preparing,
    Stepping(Box<Step>),
    Replaced,
}

struct Step {
    /// The contacts whose gap before changes, ascending, and how many of them are done.
    gaps: Vec<u32>,
    done: usize,
    comparer: Comparer,
}

impl ContactMove {
    fn is_rehearsal(&self) -> bool {
        Query { tau: self.query.tau, ..self.from.query } == self.query
    }

    fn plan(&self) -> Result<Stage> {
        let ContactViewpoint { data, exact, query: old_query, .. } = &*self.from;
        let [old, new] = [old_query, &self.query].map(|query| data.joining(query));
        let wide =
            Joining { bridge: old.bridge.max(new.bridge), leeway: old.leeway.max(new.leeway) };
        let mut gaps = match self.slider {
            Some(Slider::Bridge) => {
                exact.bridged_between([old.bridge.min(new.bridge), wide.bridge])?
            }
            Some(Slider::Eps) => {
                exact.forgiven_between([old.leeway.min(new.leeway), wide.leeway])?
            }
            Some(Slider::Radius) if self.is_rehearsal() => Vec::new(),
            Some(Slider::Radius) | None => return Ok(Stage::Replaced),
        };
        let gap = |at: u32, joining| exact.gap_before(at as usize, joining);
        gaps.retain(|&at| gap(at, old) != gap(at, new));
        order::sort(&mut gaps, &|a, b| a.cmp(&b));
        let setting =
            Setting { query: self.query, rounding: data.rounding(&self.query), old, new, wide };
        let comparer = Comparer::new(exact.clone(), setting, self.budget)?;
        Ok(Stage::Stepping(Box::new(Step { gaps, done: 0, comparer })))
    }
}

impl Job for ContactMove {
    fn step(&mut self) -> Result<bool> {
        match &mut self.stage {
            Stage::Preparing => {
                if self.preparation.step()? {
                    self.stage = self.plan()?;
                }
                Ok(false)
            }
            Stage::Stepping(step) => {
                let pause = step.comparer.work + STEP;
                while step.comparer.work < pause {
                    let Some(&at) = step.gaps.get(step.done) else { return Ok(true) };
                    step.done += 1;
                    if !step.comparer.compare_around(at as usize)? {
                        self.preparation.work += step.comparer.work;
                        self.stage = Stage::Replaced;
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Stage::Replaced => Ok(true),
        }
    }

    fn progress(&self) -> f64 {
        match &self.stage {
            Stage::Preparing => self.preparation.progress(),
            Stage::Stepping(step) => step.done as f64 / step.gaps.len().max(1) as f64,
            Stage::Replaced => 1.0,
        }
    }
}

impl Move for ContactMove {
    fn work(&self) -> u64 {
        self.preparation.work
            + match &self.stage {
                Stage::Stepping(step) => step.comparer.work,
                Stage::Preparing | Stage::Replaced => 0,
            }
    }

    fn finish(self: Box<Self>) -> Result<Change> {
        let viewpoint = if self.is_rehearsal() {
            self.from
        } else {
            let exact = self.preparation.finish()?;
            Arc::new(ContactViewpoint::new(self.from.data.clone(), exact, self.query))
        };
        let affected = match self.stage {
            Stage::Stepping(step) => Affected::Results(Box::new(step.comparer.finish()?)),
            Stage::Preparing | Stage::Replaced => Affected::Replaced,
        };
        Ok(Change { viewpoint, affected })
    }
}
