//! A view of contacts, and its moves.
//!
//! A step of eps or the bridge joins or parts only the gaps whose threshold it crosses, and the
//! results around each of those are compared. It builds no graph of all the contacts, which waits
//! until tau moves again. Another radius shifts the ends of nearly every contact, so a move of the
//! radius replaces all the results. It finds only the contacts that matter near the view's tau.

use std::sync::Arc;

use super::data::ContactData;
use super::exact::{ExactContacts, Joining};
use super::excerpt::{Comparer, Setting};
use super::preparation::Preparation;
use super::scope::ContactScope;
use crate::collections::Latest;
use crate::engine::{
    Affected, Change, Guard, Move, MoveRequest, Paced, STEP, Scope, Slider, Viewpoint, follow,
};
use crate::model::pace::Pace;
use crate::model::{Delta, Query, Result};

/// About the work, for each result and each exact contact, of replacing all the results.
const REPLACING_STEPS: u64 = 32;
/// The work that the rest of a step will take is foreseen once it has used one part in this many of
/// its budget.
const TRIAL_PARTS: u64 = 48;
/// The share of a move's progress that goes to the exact contacts.
const EXACT_SHARE: f64 = 0.5;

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

    /// Builds the scope ahead of the call for it, with pauses.
    async fn build_scope(&self, pace: &Pace) -> Result<()> {
        let graph = self.data.graph_of(&self.exact, &self.query, pace).await?;
        self.scope.keep((), self.data.scope_over(graph, &self.query));
        Ok(())
    }

    async fn make_move(
        self: Arc<Self>,
        request: MoveRequest,
        mut preparation: Preparation,
        pace: Pace,
    ) -> Result<Change> {
        follow(&mut preparation, EXACT_SHARE, &pace).await?;
        let exact = preparation.exact().clone();
        let moved = Arc::new(Self::new(self.data.clone(), exact, request.query));
        let is_rehearsal = Query { tau: request.query.tau, ..self.query } == request.query;
        let delta = match request.slider {
            Some(Slider::Eps | Slider::Bridge) => self.step_to(&moved, &request, &pace).await?,
            Some(Slider::Radius) if is_rehearsal => Some(Delta::new(self.query.pattern.size())),
            Some(Slider::Radius) | None => None,
        };
        let Some(delta) = delta else {
            moved.build_scope(&pace).await?;
            return Ok(Change { viewpoint: moved, affected: Affected::Replaced });
        };
        let viewpoint = if is_rehearsal { self } else { moved };
        Ok(Change { viewpoint, affected: Affected::Results(Box::new(delta)) })
    }

    /// What a step of eps or the bridge changes, unless replacing all the results is quicker.
    async fn step_to(
        &self,
        to: &Self,
        request: &MoveRequest,
        pace: &Pace,
    ) -> Result<Option<Delta>> {
        let Self { data, exact, query, .. } = to;
        let [old, new] = [&self.query, query].map(|query| data.joining(query));
        let wide =
            Joining { bridge: old.bridge.max(new.bridge), leeway: old.leeway.max(new.leeway) };
        let mut gaps = if request.slider == Some(Slider::Bridge) {
            exact.bridged_between([old.bridge.min(new.bridge), wide.bridge], pace).await?
        } else {
            exact.forgiven_between([old.leeway.min(new.leeway), wide.leeway], pace).await?
        };
        let gap = |at: u32, joining| exact.gap_before(at as usize, joining);
        gaps.retain(|&at| gap(at, old) != gap(at, new));

        let budget = STEP + REPLACING_STEPS * (request.held + exact.contacts.len()) as u64;
        let setting = Setting { query: *query, rounding: data.rounding(query), old, new, wide };
        let mut comparer = Comparer::new(exact.clone(), setting, budget, pace).await?;
        for (done, &at) in (1..).zip(&gaps) {
            if !comparer.compare_around(at as usize).await? {
                return Ok(None);
            }
            let work = comparer.work();
            let foreseen = work / done * (gaps.len() as u64 - done);
            if work > budget / TRIAL_PARTS && foreseen > budget {
                return Ok(None);
            }
            pace.set_progress(EXACT_SHARE + (1.0 - EXACT_SHARE) * done as f64 / gaps.len() as f64);
        }
        comparer.finish().await.map(Some)
    }
}

impl Guard for ContactViewpoint {}

impl Viewpoint for ContactViewpoint {
    fn scope(self: Arc<Self>) -> Result<Arc<dyn Scope>> {
        Ok(self.scope.get((), || self.data.scope_of(&self.exact, &self.query))?)
    }

    fn ready_for(self: Arc<Self>, tau: f64) -> Result<Option<Box<dyn Move>>> {
        let query = self.query;
        let need = self.data.need(&query, tau)?;
        if self.exact.shortest <= need.shortest && self.scope.find(&()).is_some() {
            return Ok(None);
        }
        let mut preparation = self.data.view_preparation(need, Some(&self.exact));
        Ok(Some(Box::new(Paced::new(|pace| async move {
            follow(&mut preparation, EXACT_SHARE, &pace).await?;
            let ready = Self::new(self.data.clone(), preparation.exact().clone(), query);
            ready.build_scope(&pace).await?;
            let affected = Affected::Results(Box::new(Delta::new(query.pattern.size())));
            Ok(Change { viewpoint: Arc::new(ready), affected })
        }))))
    }

    fn begin_move(self: Arc<Self>, request: &MoveRequest) -> Result<Box<dyn Move>> {
        let preparation = self.data.move_preparation(&self.query, &self.exact, request)?;
        Ok(Box::new(Paced::new(|pace| self.make_move(*request, preparation, pace))))
    }
}
