//! The patterns of the table as a type, and what each of them implies.

use std::fmt;
use std::str::FromStr;

use super::{Error, Result, fail, pattern_table};

/// The most members that a result of a fixed size may have.
pub const MAX_ARITY: usize = 8;

/// What the rest of the crate needs to know of a pattern.
#[derive(Clone, Copy)]
struct Kind {
    family: Family,
    size: Size,
    /// The smallest size that a caller may ask for.
    smallest: usize,
    /// How many edges may lie between two members.
    hops: usize,
    /// Whether two places in a result share an edge. It also takes the number of members.
    joins: fn(usize, usize, usize) -> bool,
}

/// How many members each result of a pattern has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    Fixed(usize),
    AtLeast(usize),
}

impl Size {
    /// The fewest members that a result has.
    pub fn least(self) -> usize {
        let (Self::Fixed(members) | Self::AtLeast(members)) = self;
        members
    }

    /// The size as a batch states it, where 0 stands for any number of members.
    pub(super) fn arity(self) -> usize {
        match self {
            Self::Fixed(members) => members,
            Self::AtLeast(_) => 0,
        }
    }
}

/// Patterns of one family are found in one way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Clique,
    /// A set that needs only some of its pairs to be adjacent: a path, a star or a cycle.
    Sparse,
    /// An adjacent pair, scored by its witnesses.
    Pair(Score),
    /// A clique that no other could join.
    Group,
    /// A set that stays connected, perhaps through others. It is found by a sweep, not around an anchor.
    Herd,
}

/// How the triangles on a pair make its score.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Score {
    Sum,
    Union,
    /// The best union of at most this many triangles.
    Best(usize),
    /// The union of at most this many triangles, picked greedily.
    Greedy(usize),
}

impl Kind {
    fn clique(members: usize) -> Self {
        let size = Size::Fixed(members);
        Self { family: Family::Clique, size, smallest: 2, hops: 1, joins: |_, _, _| true }
    }

    fn sparse(members: usize) -> Self {
        Self { family: Family::Sparse, ..Self::clique(members) }
    }

    fn group(least: usize) -> Self {
        Self { family: Family::Group, size: Size::AtLeast(least), ..Self::clique(least) }
    }

    fn pair(score: Score) -> Self {
        Self { family: Family::Pair(score), ..Self::clique(2) }
    }
}

macro_rules! declare_patterns {
    ($(
        $(#[$note:meta])*
        $variant:ident $(($number:ident))? { name: $name:literal, kind: $kind:expr, search: $_:expr, }
    )*) => {
        /// What to look for. Parses from the names that the other interfaces use.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Pattern {
            $($(#[$note])* $variant $((number_type!($number)))?,)*
        }

        impl Pattern {
            const NAMES: &[&str] = &[$($name),*];

            fn kind(self) -> Kind {
                match self {
                    $(Self::$variant $(($number))? => $kind,)*
                }
            }

            /// The pattern's name, with the letter in place of the number, and the number if it has
            /// one.
            fn spelling(self) -> (&'static str, Option<usize>) {
                match self {
                    $(Self::$variant $(($number))? => ($name, None $(.or(Some($number)))?),)*
                }
            }

            /// One of each pattern, with `number` wherever one is needed.
            fn each_with(number: usize) -> [Self; Self::NAMES.len()] {
                [$({ $(let $number = number;)? Self::$variant $(($number))? }),*]
            }
        }
    };
}

macro_rules! number_type {
    ($number:ident) => {
        usize
    };
}

pattern_table!(declare_patterns);

impl Pattern {
    /// The number of members in each result, or 0 for groups and herds, which are of any size.
    pub fn arity(self) -> usize {
        self.size().arity()
    }

    pub(crate) fn size(self) -> Size {
        self.kind().size
    }

    pub(crate) fn family(self) -> Family {
        self.kind().family
    }

    /// How many edges may lie between the anchor and another member.
    pub(crate) fn hops(self) -> usize {
        self.kind().hops
    }

    /// Whether a result may have an edge that shares no member with one of its other edges.
    pub(crate) fn has_inner_links(self) -> bool {
        !matches!(self.size(), Size::Fixed(2 | 3))
    }

    /// How many edges may lie between the nearer end of any one edge and another member.
    pub(crate) fn hops_from_an_edge(self) -> usize {
        match self.family() {
            Family::Clique | Family::Sparse if self.size() == Size::Fixed(2) => 0,
            Family::Clique | Family::Pair(_) | Family::Group => 1,
            Family::Herd => usize::MAX,
            Family::Sparse => {
                let pairs = (0..self.size().least())
                    .flat_map(|later| (0..later).map(move |at| [at, later]));
                let edges = pairs.filter(|&[earlier, later]| self.joins(earlier, later));
                let edges = edges.map(|[earlier, later]| 1_u32 << earlier | 1 << later);
                let spread = |&reached: &u32| {
                    let touching = edges.clone().filter(|edge| edge & reached != 0);
                    Some(touching.fold(reached, |all, edge| all | edge))
                        .filter(|&all| all != reached)
                };
                let hops = |edge| std::iter::successors(Some(edge), spread).count() - 1;
                edges.clone().map(hops).max().unwrap_or(0)
            }
        }
    }

    /// Whether the pattern has an edge between two places in a result, the earlier first.
    pub(crate) fn joins(self, earlier: usize, later: usize) -> bool {
        let kind = self.kind();
        (kind.joins)(earlier, later, kind.size.least())
    }

    pub(crate) fn score(self) -> Option<Score> {
        match self.family() {
            Family::Pair(score) => Some(score),
            Family::Clique | Family::Sparse | Family::Group | Family::Herd => None,
        }
    }

    pub(crate) fn is_scored(self) -> bool {
        self.score().is_some()
    }

    pub(crate) fn is_clique(self) -> bool {
        self.family() == Family::Clique
    }

    pub(crate) fn is_herd(self) -> bool {
        matches!(self, Self::Herd(_))
    }

    /// The share of tau that a result must reach.
    pub(crate) fn share_of_tau(self) -> f64 {
        match self.score() {
            Some(Score::Greedy(_)) => 1.0 - 1.0 / std::f64::consts::E,
            Some(Score::Sum | Score::Union | Score::Best(_)) | None => 1.0,
        }
    }

    /// No anchor shorter than this has a result that reaches `floor`.
    pub(crate) fn shortest_anchor(self, floor: f64) -> f64 {
        /// A union is a sum of parts, which can round up past the length of the whole.
        const ROUNDING: f64 = 1e-9;
        match self.score() {
            None => floor,
            // Many witnesses add up to more than the life of the anchor.
            Some(Score::Sum) if floor.is_finite() => 0.0,
            Some(Score::Sum | Score::Union | Score::Best(_) | Score::Greedy(_)) => {
                floor * (1.0 - ROUNDING)
            }
        }
    }

    /// All the names, for a message.
    pub fn names() -> String {
        let (others, last) = Self::NAMES.split_at(Self::NAMES.len() - 1);
        format!("{} or {}", others.join(", "), last[0])
    }

    pub(crate) fn validate(self) -> Result<()> {
        let Kind { size, smallest, .. } = self.kind();
        match size {
            Size::AtLeast(members) if members < smallest => {
                fail!(BadArgument, "the size in {self} is out of range; use {smallest} or more")
            }
            Size::Fixed(members) if !(smallest..=MAX_ARITY).contains(&members) => {
                fail!(
                    BadArgument,
                    "the size in {self} is out of range; use {smallest} to {MAX_ARITY}"
                )
            }
            Size::Fixed(_) | Size::AtLeast(_) => {}
        }
        match self.score() {
            Some(Score::Best(0) | Score::Greedy(0)) => {
                fail!(BadArgument, "{self} allows no witness; use a k of 1 or more")
            }
            Some(Score::Sum | Score::Union | Score::Best(_) | Score::Greedy(_)) | None => Ok(()),
        }
    }
}

/// The part of a name before any colon.
fn stem(name: &str) -> &str {
    name.split_once(':').map_or(name, |(stem, _)| stem)
}

impl FromStr for Pattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "group" => return Ok(Self::Group(3)),
            "herd" => return Ok(Self::Herd(3)),
            _ => {}
        }
        let number = text.split_once(':').and_then(|(_, digits)| digits.parse().ok());
        let fits = |pattern: &Self| match pattern.spelling() {
            (name, None) => name == text,
            (name, Some(_)) => number.is_some() && stem(name) == stem(text),
        };
        let Some(pattern) = Self::each_with(number.unwrap_or(0)).into_iter().find(fits) else {
            fail!(BadArgument, "unknown pattern \"{text}\"; use {}", Self::names());
        };
        pattern.validate()?;
        Ok(pattern)
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.spelling() {
            (name, None) => f.write_str(name),
            (name, Some(number)) => write!(f, "{}:{number}", stem(name)),
        }
    }
}
