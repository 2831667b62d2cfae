//! All that a search knows of the graph, and of where its results go.

use std::ops::Range;

use crate::collections::bits;
use crate::model::{MAX_ARITY, Result};

/// Which of 64 members are adjacent to one other.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Links {
    pub adjacent: u64,
    /// The members that are adjacent at eps 0 too.
    pub exact: u64,
}

/// A small graph, as words of bits. Member 0 is the *root*, which every set holds. Each member is
/// adjacent to itself.
pub trait Neighbourhood {
    fn len(&self) -> usize;

    /// The number by which results name a member.
    fn row(&self, member: usize) -> u32;

    /// Which of the `wanted` members of one word are adjacent to `member`.
    fn links(&self, member: usize, word: usize, wanted: u64) -> Links;

    /// Adds to a set that holds `member` its neighbours among the first `below` members.
    fn add_neighbours(&self, member: usize, below: usize, set: &mut [u64]) {
        for (word, set) in set.iter_mut().enumerate() {
            *set |= self.links(member, word, bits::below(below, word) & !*set).adjacent;
        }
    }

    /// The members of one word that are adjacent to the root at eps 0. Only cliques ask, whose
    /// members are all adjacent to the root.
    fn exact_with_root(&self, word: usize) -> u64 {
        self.links(0, word, bits::below(self.len(), word)).exact
    }

    /// The number of adjacent pairs of members whose later one is among `lasts`.
    fn count_earlier(&self, lasts: Range<usize>) -> u64 {
        let earlier = |last| {
            let links = move |word| self.links(last, word, bits::below(last, word)).adjacent;
            (0..bits::words(last)).map(move |word| u64::from(links(word).count_ones()))
        };
        lasts.flat_map(earlier).sum()
    }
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
        size: usize,
        seconds: impl Iterator<Item = (u32, bool)>,
    ) -> Result<()> {
        let mut rows = *rows;
        for (second, is_exact) in seconds {
            rows[1] = second;
            self.push(&rows[..size], is_exact)?;
        }
        Ok(())
    }
}
