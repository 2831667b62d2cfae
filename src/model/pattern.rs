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
}

impl Pattern {
    /// The number of members in each result.
    pub fn arity(self) -> usize {
        match self {
            Self::Edge => 2,
            Self::Triangle => 3,
            Self::Clique(size) => size,
        }
    }

    pub(crate) fn is_clique(self) -> bool {
        matches!(self, Self::Edge | Self::Triangle | Self::Clique(_))
    }

    pub(crate) fn validate(self) -> Result<()> {
        if !(2..=MAX_ARITY).contains(&self.arity()) {
            fail!(BadArgument, "the size in {self} is out of range; use 2 to {MAX_ARITY}");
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
            _ => fail!(BadArgument, "unknown pattern {text:?}; use edge, triangle or clique:m"),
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
        }
    }
}
