//! What a view keeps between updates, and what an update gives.

use std::sync::Arc;

use super::thresholds::ThresholdIndex;
use crate::engine::{Backend, Scope};
use crate::model::{Batch, Query};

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

/// Where a view stands.
pub struct State {
    pub backend: Arc<dyn Backend>,
    pub query: Query,
    pub limit: usize,
    pub len: usize,
    /// Absent until the first update to a finite tau.
    pub tracked: Option<Tracked>,
}

pub struct Tracked {
    pub scope: Arc<dyn Scope>,
    pub thresholds: ThresholdIndex,
}
