//! What a view keeps between updates.

use std::sync::Arc;

use super::ledger::Ledger;
use super::thresholds::ThresholdIndex;
use crate::engine::{Backend, Viewpoint};
use crate::model::Query;

/// Where a view stands.
pub struct State {
    pub backend: Arc<dyn Backend>,
    pub query: Query,
    pub limit: usize,
    pub len: usize,
    /// Absent if results are cheap to list again, or have become too many to keep.
    pub ledger: Option<Ledger>,
    /// Absent until the first update to a finite tau.
    pub tracked: Option<Tracked>,
}

pub struct Tracked {
    pub viewpoint: Arc<dyn Viewpoint>,
    /// Absent after a move of the radius, eps or the bridge, until the next move of tau finds the
    /// thresholds again.
    pub thresholds: Option<ThresholdIndex>,
}

impl State {
    pub fn thresholds(&self) -> Option<&ThresholdIndex> {
        self.tracked.as_ref()?.thresholds.as_ref()
    }
}
