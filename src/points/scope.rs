//! The points, as sinks and views see them.

use std::ops::Range;
use std::sync::Arc;

use super::cells::CellCounter;
use super::finders::{PairFinder, SetFinder};
use super::index::Index;
use super::proximity::Proximity;
use super::relinked;
use crate::engine::{BulkCount, Change, Finder, Scope};
use crate::model::{Family, Life, Pattern, Query, Result};

pub struct PointScope {
    index: Arc<Index>,
    proximity: Proximity,
}

impl PointScope {
    pub fn of(index: Arc<Index>, query: &Query) -> Result<Arc<dyn Scope>> {
        Ok(Arc::new(Self { proximity: index.proximity(query)?, index }))
    }
}

impl Scope for PointScope {
    fn pattern(&self) -> Pattern {
        self.proximity.pattern
    }

    fn anchors(&self) -> &[Life] {
        &self.proximity.stabbing.lives
    }

    fn block_of(&self, slot: usize) -> Range<usize> {
        self.proximity.stabbing.block_of(slot)
    }

    fn rows(&self) -> usize {
        self.index.rows()
    }

    fn floor(&self, tau: f64) -> f64 {
        self.proximity.floor(tau)
    }

    fn finder(&self) -> Box<dyn Finder> {
        let proximity = self.proximity.clone();
        match self.pattern().score() {
            Some(score) => Box::new(PairFinder::new(proximity, score)),
            None => Box::new(SetFinder::new(proximity)),
        }
    }

    fn bulk_counter(&self, floors: &[f64]) -> Option<Box<dyn BulkCount>> {
        match self.pattern().family() {
            Family::Clique => Some(Box::new(CellCounter::new(self.proximity.clone(), floors))),
            Family::Connected | Family::Pair(_) => None,
        }
    }

    fn change_to(&self, query: &Query) -> Result<Change> {
        let old = &self.proximity;
        let new = self.index.proximity(query)?;
        let affected = match old.adjacency.inner == new.adjacency.inner {
            true => self.index.space().checked(|| relinked::anchors(old, &new))?,
            false => None,
        };
        Ok(Change { scope: Arc::new(Self { index: self.index.clone(), proximity: new }), affected })
    }

    fn guard(&self, step: &mut dyn FnMut() -> Result<bool>) -> Result<bool> {
        self.index.space().checked(step)
    }
}
