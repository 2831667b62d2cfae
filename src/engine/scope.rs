//! What a back end offers. Sinks and views know nothing else of it.

use std::ops::Range;
use std::sync::Arc;

use super::finder::Finder;
use super::job::Job;
use crate::model::{Batch, Delta, InputKind, Life, Pattern, Query, Result, Score};

/// One kind of input, ready for any query.
pub trait Backend: Send + Sync {
    fn kind(&self) -> InputKind;

    /// A radius at which a typical member has a few others near, if the input has positions.
    fn usual_radius(&self) -> Result<Option<f64>>;

    /// The triangles that make up a pair's score.
    fn witnesses(&self, query: &Query, score: Score, pair: [u32; 2]) -> Result<Batch>;

    /// Checks the query, and readies the data for its tau and above.
    fn scope(&self, query: &Query) -> Result<Arc<dyn Scope>>;

    /// As [`Self::scope`], for nothing but counts at `least_tau` or above, which may need less of
    /// the data.
    fn counting_scope(&self, query: &Query, least_tau: f64) -> Result<Arc<dyn Scope>>;

    /// As [`Self::scope`], for nothing but walks that visit anchors in the order of their slots.
    fn listing_scope(&self, query: &Query) -> Result<Arc<dyn Scope>> {
        self.scope(query)
    }

    /// As [`Self::scope`], for a view, whose tau may go anywhere.
    fn viewpoint(&self, query: &Query) -> Result<Arc<dyn Viewpoint>>;

    /// The long part of making a scope or a viewpoint, if there is any, for `least_tau` and above.
    /// A front end that runs this job first can show its progress and cancel it.
    fn preparation(&self, _query: &Query, _least_tau: f64) -> Result<Option<Box<dyn Job>>> {
        Ok(None)
    }
}

pub trait Guard {
    /// Runs one step of a job, and fails if a caller's own function failed meanwhile.
    fn guard(&self, step: &mut dyn FnMut() -> Result<bool>) -> Result<bool> {
        step()
    }
}

/// The data as one pattern, radius, eps, bridge and window see it.
pub trait Scope: Guard + Send + Sync {
    fn pattern(&self) -> Pattern;

    /// Every result belongs to one of these anchors, and has that anchor's `row` as a member. A
    /// *slot* is a place in this list.
    fn anchors(&self) -> &[Life];

    /// The slots of the *block* that holds `slot`. A finder gathers for those of one block at a
    /// time. Where that shares work, they are near each other, and eldest first.
    fn block_of(&self, slot: usize) -> Range<usize>;

    /// Results name their members by numbers below this.
    fn rows(&self) -> usize;

    /// The least computed durability that counts as reaching `tau`.
    fn floor(&self, tau: f64) -> f64;

    /// A new finder. Use it through a [`Cursor`](super::Cursor).
    fn finder(&self) -> Box<dyn Finder>;

    /// A way to count crowded anchors together, at each of some descending floors.
    fn bulk_counter(&self, _floors: &[f64]) -> Option<Box<dyn BulkCount>> {
        None
    }

    /// Whether the finders' activation thresholds are those of results, and no mere bounds.
    fn has_exact_thresholds(&self) -> bool;
}

/// Where a view stands: its radius, eps and bridge, whatever its tau.
pub trait Viewpoint: Guard + Send + Sync {
    /// The viewpoint's scope, which is the same each time, and may be built only when it is first
    /// asked for.
    fn scope(self: Arc<Self>) -> Result<Arc<dyn Scope>>;

    /// Unless the scope is at hand and serves `tau`, a move to a viewpoint whose scope is and does.
    /// It changes no result, but the anchors may be others.
    fn ready_for(self: Arc<Self>, _tau: f64) -> Result<Option<Box<dyn Move>>> {
        Ok(None)
    }

    /// Starts to work out what another radius, eps or bridge does to a view.
    fn begin_move(self: Arc<Self>, request: &MoveRequest) -> Result<Box<dyn Move>>;
}

/// A control of a view, other than tau.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slider {
    Radius,
    Eps,
    Bridge,
}

/// Where a view is to go.
#[derive(Clone, Copy)]
pub struct MoveRequest {
    pub query: Query,
    /// The slider that moves, if tau and the others stay. If the query is the view's own, this is
    /// the slider that is about to move, and the back end may get ready for it.
    pub slider: Option<Slider>,
    /// How many results the view holds, and how many it may hold.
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
    pub viewpoint: Arc<dyn Viewpoint>,
    pub affected: Affected,
}

/// How the results of two scopes differ.
pub enum Affected {
    /// The results differ by exactly this delta.
    Results(Box<Delta>),
    /// Results differ only for the anchors in these slots of the new scope, ascending.
    Anchors(Vec<u32>),
    /// The results of any anchor may differ. Either scope's finder takes the anchors of the other.
    All,
    /// The two scopes have different anchors, and any result may differ.
    Replaced,
}

/// Counts the results of many anchors together, where that is cheaper than one by one.
pub trait BulkCount: Send {
    /// Offers the counter some slots, of which the first has a ball of `ball_len`. If the counter
    /// takes on a run of them from the first, it returns the slot after that run.
    fn offer(&mut self, slots: Range<usize>, ball_len: usize) -> Result<Option<usize>>;

    /// Adds some of the results of the anchors taken on to the total for each floor. Returns true
    /// when none is left.
    fn step(&mut self, totals: &mut [u128]) -> Result<bool>;

    /// About how many of the anchors that it took on are still to be counted.
    fn remaining(&self) -> f64;

    /// Steps taken so far, each of a few nanoseconds.
    fn work(&self) -> u64;
}
