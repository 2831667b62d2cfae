//! What a back end offers. Sinks and views know nothing else of it.

use std::ops::Range;
use std::sync::Arc;

use super::finder::Finder;
use super::job::Job;
use crate::model::{Delta, Life, Pattern, Query, Result};

/// One kind of input, ready for any query.
pub trait Backend: Send + Sync {
    /// Checks the query, and readies the data for all of it but tau.
    fn scope(&self, query: &Query) -> Result<Arc<dyn Scope>>;

    /// The same, for nothing but counts at `least_tau` or above, which may need less of the data.
    fn counting_scope(&self, query: &Query, _least_tau: f64) -> Result<Arc<dyn Scope>> {
        self.scope(query)
    }
}

/// The data as one pattern, radius, eps and window see it. It does not depend on tau.
pub trait Scope: Send + Sync {
    fn pattern(&self) -> Pattern;

    /// Every result belongs to one of these. A *slot* is a place in this list.
    fn anchors(&self) -> &[Life];

    /// The slots of the *block* that holds `slot`: anchors that are near each other, eldest
    /// first. A finder gathers for those of one block at a time.
    fn block_of(&self, slot: usize) -> Range<usize>;

    /// Results name their members by numbers below this.
    fn rows(&self) -> usize;

    /// The least computed durability that counts as reaching `tau`.
    fn floor(&self, tau: f64) -> f64;

    /// Use it through a [`Cursor`](super::Cursor).
    fn finder(&self) -> Box<dyn Finder>;

    /// A way to count crowded anchors together, at each of some descending floors.
    fn bulk_counter(&self, _floors: &[f64]) -> Option<Box<dyn BulkCount>> {
        None
    }

    /// Starts to work out what another radius or eps does to a view of this scope.
    fn begin_move(&self, motion: &Motion) -> Result<Box<dyn Move>>;

    /// Runs one step of a job, and fails if a caller's own function failed meanwhile.
    fn guard(&self, step: &mut dyn FnMut() -> Result<bool>) -> Result<bool> {
        step()
    }
}

/// A control of a view, other than tau.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slider {
    Radius,
    Eps,
}

/// Where a view is to go.
pub struct Motion {
    pub query: Query,
    /// The one that moves, if tau and the others stay. If the query is the view's own, this is the
    /// one that is about to, and the back end may get ready for it.
    pub slider: Option<Slider>,
    /// How many results the view holds, and how many it may.
    pub held: usize,
    pub limit: usize,
}

/// A back end's part in a move.
pub trait Move: Job {
    /// Steps taken so far, each of a few nanoseconds.
    fn work(&self) -> u64;

    /// Hands over what the finished job has found.
    fn finish(self: Box<Self>) -> Result<Change>;
}

pub struct Change {
    pub scope: Arc<dyn Scope>,
    pub affected: Affected,
}

/// How the results of two scopes differ.
pub enum Affected {
    /// By just this.
    Results(Box<Delta>),
    /// Only for the anchors in these slots of the new scope, ascending.
    Anchors(Vec<u32>),
    /// For any anchor. Either scope's finder takes the anchors of the other.
    All,
}

/// Counts the results of many anchors together, where that is cheaper than one by one.
pub trait BulkCount: Send {
    /// Is offered some slots, of which the first has a ball of `ball_len`. If it takes on some of
    /// the first of them, it returns the slot after those.
    fn offer(&mut self, slots: Range<usize>, ball_len: usize) -> Result<Option<usize>>;

    /// Adds some of their results to the total for each floor. Returns true when none is left.
    fn step(&mut self, totals: &mut [u128]) -> Result<bool>;

    /// About how many of the anchors that it took on are still to be counted.
    fn remaining(&self) -> f64;

    /// Steps taken so far, each of a few nanoseconds.
    fn work(&self) -> u64;
}
