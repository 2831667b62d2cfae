//! Where a finder gets its balls: from the tree, or from the grid.

use super::members::Ball;
use crate::engine::{Counted, Depth};
use crate::model::{Life, Result};
use crate::points::kernel::Destination;

pub trait Balls: Send {
    /// Prepares for a cohort of anchors. Of the elders that only [`Depth::some`] asks for, at least
    /// `few` are kept.
    fn gather(&mut self, anchors: &[Life], depth: Depth, few: usize) -> Result<()>;

    /// Fills `ball` with one of the gathered anchors, and those of its elders that outlast its
    /// start by `floor` and are linked to it, in at most the pattern's hops, by such elders. In a
    /// crowd it may hold some that are further.
    fn fetch(&mut self, anchor: usize, floor: f64, ball: &mut Ball) -> Result<()>;

    /// Counts the triangles of as many of the anchors from `first` on as there is a quick way to.
    fn count_triangles(&mut self, first: usize, floor: f64) -> Counted;

    /// Lists the triangles of as many anchors as there is a quick way to, and gives the number of
    /// those anchors.
    fn list_triangles(&mut self, to: Destination<'_>, floor: f64) -> Result<usize>;

    /// Whether no elder down to [`Depth::some`] was left out.
    fn is_complete(&self) -> bool;

    /// The cohort's candidates that [`Depth::all`] asked for, unless it has no list in common.
    fn needed(&self) -> Option<&[Life]>;

    /// Steps taken so far, each of a few nanoseconds.
    fn work(&self) -> u64;
}
