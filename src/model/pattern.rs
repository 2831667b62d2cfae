//! The names of the patterns.

use std::fmt;
use std::str::FromStr;

use super::{Error, Result, fail};

/// The most members a result may have.
pub const MAX_ARITY: usize = 8;

/// What to look for. Parses from the names that the other interfaces use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pattern {
    /// Two adjacent points, anchor first.
    Edge,
    /// Three points, all adjacent, anchor first.
    #[default]
    Triangle,
    /// This many points, all adjacent, anchor first.
    Clique(usize),
    /// This many points, in an order in which each is adjacent to the next.
    Path(usize),
    /// This many points, of which the first is adjacent to all the others.
    Star(usize),
    /// An adjacent pair, anchor first, scored by the summed durability of the triangles on it.
    Sum,
    /// The same, scored by the length of the union of those triangles' lifespans.
    Union,
    /// The same, scored by the best union of at most this many of them. Its name is `union:k`.
    UnionBest(usize),
    /// The same, with the triangles picked greedily. It is reported from (1 - 1/e) times tau.
    UnionGreedy(usize),
}

impl Pattern {
    /// The number of members in each result.
    pub fn arity(self) -> usize {
        match self {
            Self::Triangle => 3,
            Self::Clique(size) | Self::Path(size) | Self::Star(size) => size,
            _ => 2,
        }
    }

    /// How many edges may lie between the anchor and another member.
    pub(crate) fn hops(self) -> usize {
        match self {
            Self::Path(size) => size - 1,
            Self::Star(3..) => 2,
            _ => 1,
        }
    }

    /// The share of tau that a result must reach.
    pub(crate) fn share_of_tau(self) -> f64 {
        if matches!(self, Self::UnionGreedy(_)) { 1.0 - 1.0 / std::f64::consts::E } else { 1.0 }
    }

    pub(crate) fn is_scored(self) -> bool {
        matches!(self, Self::Sum | Self::Union | Self::UnionBest(_) | Self::UnionGreedy(_))
    }

    pub(crate) fn is_clique(self) -> bool {
        matches!(self, Self::Edge | Self::Triangle | Self::Clique(_))
    }

    pub(crate) fn validate(self) -> Result<()> {
        if !(2..=MAX_ARITY).contains(&self.arity()) {
            fail!(BadArgument, "the size in {self} is out of range; use 2 to {MAX_ARITY}");
        }
        if matches!(self, Self::UnionBest(0) | Self::UnionGreedy(0)) {
            fail!(BadArgument, "{self} allows no witness; use a k of 1 or more");
        }
        Ok(())
    }
}

impl FromStr for Pattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let sized = text.split_once(':').and_then(|(name, size)| Some((name, size.parse().ok()?)));
        let pattern = match (text, sized) {
            ("edge", _) => Self::Edge,
            ("triangle", _) => Self::Triangle,
            (_, Some(("clique", size))) => Self::Clique(size),
            (_, Some(("path", size))) => Self::Path(size),
            (_, Some(("star", size))) => Self::Star(size),
            ("sum", _) => Self::Sum,
            ("union", _) => Self::Union,
            (_, Some(("union", k))) => Self::UnionBest(k),
            (_, Some(("union-greedy", k))) => Self::UnionGreedy(k),
            _ => fail!(
                BadArgument,
                "unknown pattern \"{text}\"; use edge, triangle, clique:m, path:m, star:m, sum, \
                 union, union:k or union-greedy:k"
            ),
        };
        pattern.validate()?;
        Ok(pattern)
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Edge => f.write_str("edge"),
            Self::Triangle => f.write_str("triangle"),
            Self::Clique(size) => write!(f, "clique:{size}"),
            Self::Path(size) => write!(f, "path:{size}"),
            Self::Star(size) => write!(f, "star:{size}"),
            Self::Sum => f.write_str("sum"),
            Self::Union => f.write_str("union"),
            Self::UnionBest(k) => write!(f, "union:{k}"),
            Self::UnionGreedy(k) => write!(f, "union-greedy:{k}"),
        }
    }
}
