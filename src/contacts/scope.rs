//! The contacts, as sinks and views see them.

use std::ops::Range;
use std::sync::Arc;

use super::finders::{ContactSurroundings, PairFinder, SetFinder};
use super::graph::ContactGraph;
use crate::engine::{Finder, Guard, Scope};
use crate::groups::GroupFinder;
use crate::model::tolerance::Rounding;
use crate::model::{Family, IS_WHOLE, Life, Pattern, Score};

/// Contacts share no work, so any run of them serves as a block.
const BLOCK: usize = 64;

#[derive(Clone)]
pub struct ContactScope {
    pub graph: Arc<ContactGraph>,
    pub pattern: Pattern,
    /// The rounding of the times and the window.
    pub rounding: Rounding,
}

impl ContactScope {
    pub fn pair_finder(&self, score: Score) -> PairFinder {
        PairFinder::new(self.graph.clone(), score, self.rounding.allowance())
    }
}

impl Guard for ContactScope {}

impl Scope for ContactScope {
    fn pattern(&self) -> Pattern {
        self.pattern
    }

    fn anchors(&self) -> &[Life] {
        &self.graph.lives
    }

    fn block_of(&self, slot: usize) -> Range<usize> {
        let first = slot / BLOCK * BLOCK;
        first..self.graph.lives.len().min(first + BLOCK)
    }

    fn rows(&self) -> usize {
        self.graph.entities()
    }

    fn floor(&self, tau: f64) -> f64 {
        self.rounding.floor(tau * self.pattern.share_of_tau())
    }

    fn finder(&self) -> Box<dyn Finder> {
        let graph = self.graph.clone();
        match self.pattern.family() {
            Family::Clique | Family::Sparse => Box::new(SetFinder::new(graph, self.pattern)),
            Family::Pair(score) if IS_WHOLE => Box::new(self.pair_finder(score)),
            Family::Pair(_) => unreachable!("a lean module scores no pairs"),
            Family::Herd => unreachable!("herds have a scope of their own"),
            Family::Group => {
                let around = ContactSurroundings::new(graph, self.pattern);
                Box::new(GroupFinder::new(Box::new(around), self.pattern.size().least()))
            }
        }
    }

    fn has_exact_thresholds(&self) -> bool {
        self.pattern.is_scored()
    }
}
