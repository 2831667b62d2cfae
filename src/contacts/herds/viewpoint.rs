//! A view of herds. One contact can change herds far from it in space and time, so any slider but
//! tau sweeps again.

use std::sync::Arc;

use super::finding::{FoundHerds, HerdFinding};
use crate::contacts::data::ContactData;
use crate::engine::{Affected, Change, Guard, Job, Move, MoveRequest, Scope, Viewpoint};
use crate::model::{Delta, Query, Result};

pub struct HerdViewpoint {
    data: Arc<ContactData>,
    query: Query,
    found: FoundHerds,
}

impl HerdViewpoint {
    pub fn new(data: &Arc<ContactData>, query: &Query) -> Result<Self> {
        let found = HerdFinding::new(data, query, 0.0)?.finish()?;
        Ok(Self { data: data.clone(), query: *query, found })
    }
}

impl Guard for HerdViewpoint {}

impl Viewpoint for HerdViewpoint {
    fn scope(self: Arc<Self>) -> Result<Arc<dyn Scope>> {
        Ok(self.found.scope.clone())
    }

    fn begin_move(self: Arc<Self>, request: &MoveRequest) -> Result<Box<dyn Move>> {
        let preparation = self.data.move_preparation(&self.query, &self.found.exact, request)?;
        let finding = HerdFinding::after(preparation, &self.data, &request.query, 0.0)
            .with_spare(self.found.scope.herds.clone());
        let keeps_tau = request.slider.is_some();
        Ok(Box::new(HerdMove { from: self, query: request.query, keeps_tau, finding }))
    }
}

struct HerdMove {
    from: Arc<HerdViewpoint>,
    query: Query,
    keeps_tau: bool,
    finding: HerdFinding,
}

impl Job for HerdMove {
    fn step(&mut self) -> Result<bool> {
        self.finding.step()
    }

    fn progress(&self) -> f64 {
        self.finding.progress()
    }
}

impl Move for HerdMove {
    fn work(&self) -> u64 {
        self.finding.work()
    }

    fn finish(self: Box<Self>) -> Result<Change> {
        let Self { from, query, keeps_tau, finding } = *self;
        let found = finding.finish()?;
        let affected = if keeps_tau && Arc::ptr_eq(&found.scope.herds, &from.found.scope.herds) {
            Affected::Results(Box::new(Delta::new(query.pattern.size())))
        } else {
            Affected::Replaced
        };
        let viewpoint = Arc::new(HerdViewpoint { data: from.data.clone(), query, found });
        Ok(Change { viewpoint, affected })
    }
}
