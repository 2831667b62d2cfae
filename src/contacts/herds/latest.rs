//! The herds that a sweep has found, and the queries that they can serve.

use std::sync::{Arc, Mutex};

use super::catalogue::Catalogue;
use crate::contacts::graph::GraphKey;

/// The herds last found, since queries tend to come in runs that differ only in tau.
#[derive(Default)]
pub struct LatestHerds(pub(super) Mutex<Option<Arc<Herds>>>);

pub struct Herds {
    /// The contacts that they are the herds of.
    pub key: GraphKey,
    pub bounds: Bounds,
    pub catalogue: Catalogue,
}

/// Herds that are smaller or shorter than this are left out.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub size: usize,
    pub length: f64,
}
