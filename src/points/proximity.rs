//! The proximity graph of one query.

use std::sync::Arc;

use super::adjacency::Adjacency;
#[cfg(feature = "trace")]
use super::adjacency::Link;
use super::stabbing_index::StabbingIndex;
#[cfg(feature = "trace")]
use crate::model::Life;
use crate::model::Pattern;
use crate::model::tolerance::Rounding;

/// The index as one pattern, radius, eps and window see it. It does not depend on tau.
#[derive(Clone)]
pub struct Proximity {
    pub adjacency: Adjacency,
    pub stabbing: Arc<StabbingIndex>,
    pub pattern: Pattern,
    pub rounding: Rounding,
}

impl Proximity {
    /// The least computed durability that counts as reaching `tau`.
    pub fn floor(&self, tau: f64) -> f64 {
        self.rounding.floor(tau * self.pattern.share_of_tau())
    }

    /// Durations that differ by no more than this are the same as typed.
    pub fn time_noise(&self) -> f64 {
        self.rounding.allowance()
    }

    /// The row of a point, and those of all the points adjacent to it, whenever they lived.
    #[cfg(feature = "trace")]
    pub fn rows_around(&self, of: &Life) -> impl Iterator<Item = u32> {
        let is_near = |other: &&Life| {
            other.row != of.row && self.adjacency.link(of.point(), other.point()) != Link::None
        };
        [of.row].into_iter().chain(self.stabbing.lives.iter().filter(is_near).map(|life| life.row))
    }

    /// How far from an anchor a member can be.
    pub fn reach(&self) -> f64 {
        self.adjacency.reach() * self.pattern.hops() as f64
    }
}
