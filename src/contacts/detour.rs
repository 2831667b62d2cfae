//! Points with two back ends: their own, and their contacts for the patterns that need those.

use std::sync::Arc;

use super::backend::ContactBackend;
use super::data::ContactData;
use crate::engine::{Backend, Job, Scope, Viewpoint};
use crate::model::{Batch, InputKind, Points, Query, Result, Score};

pub struct Detour {
    own: Arc<dyn Backend>,
    contacts: ContactBackend,
}

impl Detour {
    pub fn new(own: Arc<dyn Backend>, points: &Points) -> Self {
        let contacts = ContactBackend(Arc::new(ContactData::of_points(own.clone(), points)));
        Self { own, contacts }
    }

    fn backend_for(&self, query: &Query) -> &dyn Backend {
        if query.pattern.is_herd() { &self.contacts } else { &*self.own }
    }
}

impl Backend for Detour {
    fn kind(&self) -> InputKind {
        InputKind::Points
    }

    fn usual_radius(&self) -> Result<Option<f64>> {
        self.own.usual_radius()
    }

    fn witnesses(&self, query: &Query, score: Score, pair: [u32; 2]) -> Result<Batch> {
        self.own.witnesses(query, score, pair)
    }

    fn scope(&self, query: &Query) -> Result<Arc<dyn Scope>> {
        self.backend_for(query).scope(query)
    }

    fn counting_scope(&self, query: &Query, least_tau: f64) -> Result<Arc<dyn Scope>> {
        self.backend_for(query).counting_scope(query, least_tau)
    }

    fn listing_scope(&self, query: &Query) -> Result<Arc<dyn Scope>> {
        self.backend_for(query).listing_scope(query)
    }

    fn viewpoint(&self, query: &Query) -> Result<Arc<dyn Viewpoint>> {
        self.backend_for(query).viewpoint(query)
    }

    fn preparation(&self, query: &Query, least_tau: f64) -> Result<Option<Box<dyn Job>>> {
        self.backend_for(query).preparation(query, least_tau)
    }
}
