//! The search for any pattern that is a set of members.

use std::ops::Range;

use super::arrangement::{Edges, Order, everyone};
use super::clique::{Clique, Share};
use super::grown::{Grown, Rule};
use super::neighbourhood::{Neighbourhood, Output};
use crate::model::{Pattern, Result, pattern_table};

/// Finds the sets that hold the root, a given *last* member, and none that comes after it.
pub enum Search {
    Clique(Box<Clique>),
    Grown(Box<Grown>),
}

macro_rules! declare_searches {
    ($(
        $(#[$_note:meta])*
        $variant:ident $(($number:ident))? { name: $_name:literal, kind: $_kind:expr, search: $search:expr, }
    )*) => {
        /// The search for a pattern. Aggregate pairs and groups have none.
        #[allow(unused_variables)]
        pub fn of(pattern: Pattern) -> Option<Self> {
            // The table names each rule by its file.
            use super::*;
            match pattern {
                $(Pattern::$variant $(($number))? => $search,)*
            }
        }
    };
}

fn clique(size: usize) -> Option<Search> {
    Some(Search::Clique(Box::new(Clique::new(size))))
}

fn grown<R: Rule + Default + 'static>(size: usize) -> Option<Search> {
    Some(Search::Grown(Box::new(Grown::new(Box::<R>::default(), size))))
}

impl Search {
    pattern_table!(declare_searches);

    /// Turns to another neighbourhood, with this many members in play.
    pub fn reset(&mut self, len: usize) {
        match self {
            Self::Clique(search) => search.reset(len),
            Self::Grown(search) => search.reset(),
        }
    }

    /// Starts on the sets whose last member is `last`.
    #[inline]
    pub fn begin(&mut self, last: usize) {
        match self {
            Self::Clique(search) => search.begin(last),
            Self::Grown(search) => search.begin(last),
        }
    }

    /// Puts out sets until `out` is full. Returns true when none is left.
    #[inline(always)]
    pub fn fill(&mut self, near: &impl Neighbourhood, out: &mut impl Output) -> Result<bool> {
        match self {
            Self::Clique(search) => search.fill(near, out),
            Self::Grown(search) => search.fill(near, out),
        }
    }

    /// Counts some of the sets, in a short time. Returns true with the last of them.
    pub fn count(&mut self, near: &impl Neighbourhood) -> Result<(u128, bool)> {
        match self {
            Self::Clique(search) => search.count(near),
            Self::Grown(search) => Ok(search.count(near)),
        }
    }

    /// Counts at once the sets of a run of last members, if there is a quick way to.
    #[inline]
    pub fn count_run(&mut self, near: &impl Neighbourhood, lasts: Range<usize>) -> Option<u64> {
        match self {
            Self::Clique(search) => search.count_run(near, lasts),
            Self::Grown(search) => search.count_run(near, lasts),
        }
    }

    /// Counts the sets of `member` among the first `len`, if there is a quick way to.
    pub fn count_around(
        &self,
        near: &impl Neighbourhood,
        member: usize,
        len: usize,
    ) -> Option<Share> {
        match self {
            Self::Clique(search) => search.count_around(near, member, len),
            Self::Grown(_) => None,
        }
    }

    /// Whether there is any set.
    #[inline]
    pub fn any(&mut self, near: &impl Neighbourhood) -> bool {
        match self {
            Self::Clique(search) => search.any(near),
            Self::Grown(search) => search.any(near),
        }
    }

    /// The order in which to report a set, if it is a result. A clique's is left as it is.
    pub fn order(&self, edges: &Edges) -> Option<Order> {
        match self {
            Self::Clique(_) => {
                let is_clique = edges.iter().all(|&near| near == everyone(edges));
                is_clique.then(|| std::array::from_fn(|place| place as u8))
            }
            Self::Grown(search) => search.order(edges),
        }
    }

    /// Steps taken so far, besides those that the neighbourhood counts.
    pub fn work(&self) -> u64 {
        match self {
            Self::Clique(search) => search.work(),
            Self::Grown(search) => search.work(),
        }
    }
}
