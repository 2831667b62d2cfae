//! The one adjacency behind every answer: two points are adjacent when the lower bound on the
//! distance between their cells is at most the radius.
//!
//! It is symmetric and does not depend on tau or on an anchor, which is why deltas add up.

use std::sync::Arc;

use super::cut::Cut;
use crate::geometry::Space;
use crate::model::Point;

/// From the weakest to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Link {
    None,
    /// Adjacent only because of eps.
    Approximate,
    Exact,
}

/// A radius and an eps, as lengths between stored coordinates.
#[derive(Clone, Copy, PartialEq)]
pub struct LinkBounds {
    /// The radius, tolerance included.
    pub inner: f64,
    /// The largest bound that a cell may have.
    pub limit: f64,
}

impl LinkBounds {
    /// Whether every link under these bounds is a link under `other` too, and no less exact there.
    pub fn lies_within(self, other: Self) -> bool {
        self.inner <= other.inner && self.limit <= other.limit
    }
}

#[derive(Clone)]
pub struct Adjacency {
    pub space: Arc<Space>,
    /// The radius between stored coordinates, tolerance included.
    pub inner: f64,
    pub cut: Option<Cut>,
    /// In a stream, the radius with each point's own tolerance.
    radii: Vec<f64>,
}

impl Adjacency {
    pub fn new(space: Arc<Space>, inner: f64, cut: Option<Cut>) -> Self {
        Self {
            space,
            inner,
            cut: cut.filter(|cut| cut.limit >= cut.hierarchy.finest),
            radii: Vec::new(),
        }
    }

    /// An exact adjacency in which a pair gets the larger of its two radii. They must exceed
    /// `inner` by no more than the tolerance can, which keeps them on the vector test's rim.
    pub fn with_radii(space: Arc<Space>, inner: f64, radii: Vec<f64>) -> Self {
        Self { space, inner, cut: None, radii }
    }

    /// Whether eps admits anything at all.
    pub fn has_cells(&self) -> bool {
        self.cut.is_some()
    }

    /// No cell has a larger bound.
    pub fn limit(&self) -> f64 {
        self.cut.as_ref().map_or(0.0, |cut| cut.limit)
    }

    /// No adjacent points are further apart than this.
    pub fn reach(&self) -> f64 {
        self.inner + 2.0 * self.limit()
    }

    pub fn link(&self, a: Point, b: Point) -> Link {
        let radius = |point: Point| self.radii.get(point.index()).copied().unwrap_or(self.inner);
        if self.space.distance(a, b) <= radius(a).max(radius(b)) {
            return Link::Exact;
        }
        match self.cut.as_ref().and_then(|cut| cut.gap(&self.space, a, b)) {
            Some(gap) if gap <= self.inner => Link::Approximate,
            _ => Link::None,
        }
    }
}
