//! Tracks, a contact list or the contacts of points, ready for any query.

use std::sync::Arc;

use super::data::ContactData;
use super::herds::{HerdFinding, HerdViewpoint};
use super::source::Places;
use super::viewpoint::ContactViewpoint;
use crate::engine::{Backend, Job, Paced, Scope, Viewpoint, follow};
use crate::model::{Batch, IS_WHOLE, InputKind, Query, Result, Score};

pub struct ContactBackend(pub Arc<ContactData>);

impl Backend for ContactBackend {
    fn kind(&self) -> InputKind {
        self.0.kind()
    }

    fn usual_radius(&self) -> Result<Option<f64>> {
        /// A trio needs each member's two nearest.
        const COMPANIONS: usize = 2;
        match self.0.places() {
            Some(Places::Tracks(tracks)) => {
                Ok(Some(tracks.usual_distance(COMPANIONS).unwrap_or(1.0)))
            }
            Some(Places::Points { backend, .. }) => backend.usual_radius(),
            None => Ok(None),
        }
    }

    fn witnesses(&self, query: &Query, score: Score, pair: [u32; 2]) -> Result<Batch> {
        if !IS_WHOLE {
            unreachable!("a lean module scores no pairs");
        }
        self.0.scope(query, 0.0)?.pair_finder(score).triangles(pair)
    }

    fn scope(&self, query: &Query) -> Result<Arc<dyn Scope>> {
        self.counting_scope(query, query.tau)
    }

    fn counting_scope(&self, query: &Query, least_tau: f64) -> Result<Arc<dyn Scope>> {
        if IS_WHOLE && query.pattern.is_herd() {
            return Ok(HerdFinding::new(&self.0, query, least_tau)?.finish()?.scope);
        }
        Ok(Arc::new(self.0.scope(query, least_tau)?))
    }

    fn viewpoint(&self, query: &Query) -> Result<Arc<dyn Viewpoint>> {
        if IS_WHOLE && query.pattern.is_herd() {
            return Ok(Arc::new(HerdViewpoint::new(&self.0, query)?));
        }
        let exact = self.0.preparation(query, 0.0)?.finish()?;
        Ok(Arc::new(ContactViewpoint::new(self.0.clone(), exact, *query)))
    }

    fn preparation(&self, query: &Query, least_tau: f64) -> Result<Option<Box<dyn Job>>> {
        if IS_WHOLE && query.pattern.is_herd() {
            return Ok(Some(Box::new(HerdFinding::new(&self.0, query, least_tau)?)));
        }
        /// The share of the progress that goes to the exact contacts, before their graph.
        const EXACT_SHARE: f64 = 0.9;
        let mut preparation = self.0.preparation(query, least_tau)?;
        let data = self.0.clone();
        let query = *query;
        Ok(Some(Box::new(Paced::new(|pace| async move {
            follow(&mut preparation, EXACT_SHARE, &pace).await?;
            data.graph_of(preparation.exact(), &query, &pace).await.map(drop)
        }))))
    }
}
