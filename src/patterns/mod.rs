//! Turns one anchor's ball into results, for any sink.
//!
//! Sinks and views know only [`Finder`]. A pattern that is a set of points is one file with a
//! [`sets::Shape`] in it, and one line in [`finder`].

mod clique;
mod clique_count;
mod sets;

pub use clique_count::{CliqueCount, add};

use crate::index::{Depth, Index, Life, Scope};
use crate::model::{Batch, Pattern, Query, Result};
use clique::Clique;
use sets::SetFinder;

/// The durabilities from `floor` up to, and not including, `ceiling`.
#[derive(Clone, Copy)]
pub struct Band {
    pub floor: f64,
    pub ceiling: f64,
}

impl Band {
    pub fn from(floor: f64) -> Self {
        Self { floor, ceiling: f64::INFINITY }
    }
}

/// Finds the results of one pattern, anchor by anchor. Calls come in the order below.
pub trait Finder: Send {
    /// Prepares for some anchors, which are close in space and time, and eldest first.
    fn gather(&mut self, anchors: &[Life], depth: Depth) -> Result<()>;

    /// Turns to one of the gathered anchors.
    fn open(&mut self, anchor: usize) -> Result<()>;

    /// Chooses the results for [`fill`](Self::fill) or [`tally`](Self::tally). The band lies
    /// within [`Depth::all`].
    fn select(&mut self, band: Band);

    /// May drop selected results that are `hopeless`, given their durability and some members.
    fn skip_while(&mut self, _hopeless: &dyn Fn(f64, &[u32]) -> bool) {}

    /// Appends selected results until `out` holds about `until`. Returns true when none is left.
    fn fill(&mut self, out: &mut Batch, until: usize) -> Result<bool>;

    /// Adds some of the selected results, each to the bin of the first of the descending
    /// `floors` that it reaches. Returns true when none is left.
    fn tally(&mut self, floors: &[f64], bins: &mut [u128]) -> Result<bool>;

    /// The least durability of a result that reaches `floor`, or infinity.
    fn deactivation(&mut self, floor: f64) -> f64;

    /// The anchor's activation threshold: the greatest durability of a result that falls short
    /// of `floor` but reaches [`Depth::some`], or minus infinity. It closes the anchor.
    fn activation(&mut self, floor: f64) -> Result<f64>;

    /// The size of the open anchor's ball.
    fn ball_len(&self) -> usize;

    /// The points that the last gathering had to fetch, among which are all the other members.
    fn gathered(&self) -> &[Life];

    /// Steps taken so far, each of a few nanoseconds.
    fn work(&self) -> u64;
}

/// The part of the index that a query sees.
pub fn scope(index: &Index, query: &Query) -> Result<Scope> {
    index.scope(query, 1)
}

pub fn finder(pattern: Pattern, scope: &Scope) -> Box<dyn Finder> {
    let (scope, size) = (scope.clone(), pattern.arity());
    match pattern {
        Pattern::Edge | Pattern::Triangle | Pattern::Clique(_) => {
            Box::new(SetFinder::new(scope, Clique::new(size)))
        }
    }
}

/// The bin of a durability, among descending floors of which it reaches the last.
#[inline]
fn bin_of(floors: &[f64], durability: f64) -> usize {
    floors[..floors.len() - 1].partition_point(|&floor| durability < floor)
}
