//! What every search for sets offers.

use std::ops::Range;

use crate::model::{Batch, Result};
use crate::points::Ball;

/// Finds the sets in a ball that hold the anchor and a given last member.
pub trait Shape: Send {
    /// Starts on the sets whose last member is `last`.
    fn begin(&mut self, last: usize);

    /// Appends sets until `out` holds about `until`. Returns true when none is left.
    fn fill(&mut self, ball: &Ball, out: &mut Batch, until: usize) -> Result<bool>;

    /// Counts some of the sets, in a short time. Returns true with the last of them.
    fn count(&mut self, ball: &Ball) -> Result<(u128, bool)>;

    /// Counts at once the sets of a run of last members, if the shape has a quick way to.
    fn count_run(&mut self, _ball: &Ball, _lasts: Range<usize>) -> Option<u64> {
        None
    }

    /// Among the first `len` members, counts the sets that end in `member` and those that hold
    /// it, if the shape has a quick way to.
    fn count_around(&self, _ball: &Ball, _member: usize, _len: usize) -> Option<[u32; 2]> {
        None
    }

    /// Whether there is any set.
    fn any(&mut self, ball: &Ball) -> bool;

    /// Takes note that the ball is another, with this many members in play.
    fn reset(&mut self, _len: usize) {}

    /// Steps taken so far, besides those that the ball counts.
    fn work(&self) -> u64 {
        0
    }
}
