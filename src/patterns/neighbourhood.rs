//! All that a search knows of the graph, and of where its results go.

use std::ops::Range;

use crate::model::{MAX_ARITY, Result};

/// Which of 64 members are adjacent to one other.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Links {
    pub adjacent: u64,
    /// Those that are adjacent at eps 0 too.
    pub exact: u64,
}

/// A small graph, as words of bits. Member 0 is the *root*, which every set holds. Each member is
/// adjacent to itself.
pub trait Neighbourhood {
    /// The number by which results name a member.
    fn row(&self, member: usize) -> u32;

    /// Which of the `wanted` members of one word are adjacent to `member`.
    fn links(&self, member: usize, word: usize, wanted: u64) -> Links;

    /// Where all are adjacent to the root, the members of one word that are so at eps 0.
    fn exact_with_root(&self, word: usize) -> u64;

    /// The number of adjacent pairs of members whose later one is among `lasts`.
    fn count_earlier(&self, lasts: Range<usize>) -> u64;
}

/// Takes the sets that a search finds, as rows in the pattern's order.
pub trait Output {
    /// Whether the search should pause.
    fn is_full(&self) -> bool;

    fn push(&mut self, rows: &[u32], is_exact: bool) -> Result<()>;

    /// Takes up to 64 sets that differ only in their second row, and in whether they are exact.
    fn push_run(
        &mut self,
        rows: &[u32; MAX_ARITY],
        seconds: impl Iterator<Item = (u32, bool)>,
    ) -> Result<()>;
}
