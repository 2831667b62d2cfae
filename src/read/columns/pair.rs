//! The two columns of ids in a contact list.

use super::chooser::{Chooser, sorted};
use super::publishers::NOBODY;
use crate::model::option::{SOURCE, TARGET};
use crate::model::{Result, fail};
use crate::read::cells::times::{self, Content};
use crate::read::columns::names::{self, ENTITIES, Role, is_among};

/// Words that tell the two ends of a contact apart, the plainest first.
const ENDS: [[&str; 2]; 9] = [
    ["source src", "target dst dest destination tgt trg"],
    ["sender", "receiver recipient"],
    ["caller", "callee"],
    ["ego", "alter"],
    ["tail", "head"],
    ["u", "v"],
    ["i", "j"],
    ["1 a", "2 b"],
    ["from", "to"],
];
/// Those before this one name a contact whatever else is in the name.
const FIRST_LOOSE: usize = 4;
/// Columns draw on one set of ids if one in so many of the smaller set is in the other too.
const IDS_PER_SHARED: usize = 4;
/// In a contact list, no more than one row in so many has one id twice.
const ROWS_PER_LOOP: usize = 200;
/// How many columns are compared with each other.
const MOST_COMPARED: usize = 32;

#[derive(Clone)]
pub struct Pair {
    /// Each id may be made of several columns.
    pub source: Vec<usize>,
    pub target: Vec<usize>,
    /// Whether their names leave no doubt.
    pub is_named: bool,
    /// Whether those are only letters, such as the `A` and `B` of a hull or the `u` and `v` of a wind.
    pub is_lettered: bool,
}

impl Pair {
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.source.iter().chain(&self.target).copied()
    }
}

/// How well two columns suit. The least is the best, and earlier fields count for more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_unnamed: bool,
    /// The place of their words in [`ENDS`].
    words: usize,
    /// Classes beside the ids are often the same at both ends.
    is_often_equal: bool,
    /// With no header, a column in rising order is the time.
    has_rising: bool,
    is_apart: bool,
    columns: [usize; 2],
}

impl Chooser<'_> {
    pub fn pair(&mut self) -> Result<Pair> {
        let options = self.options;
        let source = self.find_all(options.source.as_deref().unwrap_or_default())?;
        let target = self.find_all(options.target.as_deref().unwrap_or_default())?;
        for name in [&options.time, &options.start, &options.end, &options.duration] {
            self.taken.extend(self.find_all(name.as_deref().unwrap_or_default())?);
        }
        let pair = match (&source[..], &target[..]) {
            ([] | [_], []) | ([], [_]) => {
                self.find_pair(source.first().copied(), target.first().copied())?
            }
            _ if source == target => {
                fail!(
                    BadArgument,
                    "{} was named as both the source and the target",
                    self.list(&source)
                )
            }
            _ if source.len() != target.len() => fail!(
                BadArgument,
                "the source and the target need as many columns as each other ({SOURCE}, {TARGET})"
            ),
            _ => Pair { source, target, is_named: true, is_lettered: false },
        };
        self.taken.extend(pair.columns());
        Ok(pair)
    }

    fn find_pair(&self, source: Option<usize>, target: Option<usize>) -> Result<Pair> {
        let is_given = |at: usize| [source, target].contains(&Some(at));
        let ids: Vec<_> = self
            .free()
            .filter(|&at| !is_given(at) && self.holds_ids(at))
            .take(MOST_COMPARED)
            .chain(source)
            .chain(target)
            .collect();
        let mut ranks = Vec::new();
        for &a in ids.iter().filter(|&&a| source.is_none_or(|source| source == a)) {
            let others = ids.iter().filter(|&&b| a != b && target.is_none_or(|target| target == b));
            ranks.extend(
                others.filter_map(|&b| self.rank_pair(a, b, a < b || is_given(a) || is_given(b))),
            );
        }
        let ranks = sorted(ranks);
        let Some(&best) = ranks.first() else {
            return self.missing(&format!("the two ids of a contact ({SOURCE}, {TARGET})"), None);
        };
        let [source, target] = best.columns;
        let is_tied = |other: &&Rank| {
            best.is_unnamed
                && Rank { columns: best.columns, ..**other } == best
                && other.columns.iter().any(|at| best.columns.contains(at))
        };
        // In `u v start end`, the second id and the start may well share some numbers.
        let is_clear = !self.sample.has_header && self.sample.header.len() > 3;
        if let Some(other) = ranks[1..].iter().find(is_tied).filter(|_| !is_clear) {
            fail!(
                BadColumns,
                "the ids of a contact could be {}, or {}; choose them ({SOURCE}, {TARGET})",
                self.list(&best.columns),
                self.list(&other.columns)
            );
        }
        let is_lettered = best.columns.iter().all(|&at| self.keys[at].len() == 1);
        Ok(Pair {
            source: vec![source],
            target: vec![target],
            is_named: !best.is_unnamed,
            is_lettered,
        })
    }

    /// Whole numbers, or text that is no time.
    pub fn holds_ids(&self, at: usize) -> bool {
        let is_id = |text: &str| match times::content(text) {
            Content::Number if NOBODY.contains(&text) => true,
            Content::Number => times::whole(text).bytes().all(|byte| byte.is_ascii_digit()),
            content => content == Content::Other,
        };
        self.mostly(at, &is_id).unwrap_or(true)
    }

    /// Unless `may_be_unnamed`, their names must make them a pair.
    fn rank_pair(&self, a: usize, b: usize, may_be_unnamed: bool) -> Option<Rank> {
        let is_text = self.mostly(a, &|text| times::content(text) == Content::Other) == Some(true);
        let named = self.sample.has_header.then(|| ends(&self.words[a], &self.words[b])).flatten();
        let is_time = |at: usize| {
            self.is_named(at, Role::Start)
                || self.is_named(at, Role::End)
                || names::mentions_time(&self.words[at])
        };
        let has_other_time = || self.free().any(|at| at != a && at != b && is_time(at));
        let is_named = named.as_ref().is_some_and(|(words, stem)| {
            let is_of_entities =
                stem.iter().all(|word| is_among(word, ENTITIES) || is_among(word, "id name"));
            let could_be_times =
                *words == ENDS.len() - 1 && stem.is_empty() && !is_text && !has_other_time();
            *words < FIRST_LOOSE || (is_of_entities && !could_be_times)
        });
        if named.is_none() && (!may_be_unnamed || is_time(a) || is_time(b)) {
            return None;
        }
        let [own, other] = [a, b].map(|at| self.distinct(at));
        let shared = own.intersection(&other).count();
        let equal = self.sample.rows.iter().filter(|row| row[a] == row[b]).count();
        let is_shared = shared > 0 && IDS_PER_SHARED * shared >= own.len().min(other.len());
        let is_copy = equal == self.sample.rows.len();
        // Whole numbers under unknown names may as well be a position, which is often on the diagonal.
        let could_be_axes = self.sample.has_header
            && named.is_none()
            && !is_text
            && (ROWS_PER_LOOP * equal > self.sample.rows.len()
                || 2 * shared < own.len().min(other.len()));
        (is_named || (is_shared && !is_copy && !could_be_axes)).then(|| Rank {
            is_unnamed: !is_named,
            words: named.map_or(ENDS.len(), |(words, _)| words),
            is_often_equal: IDS_PER_SHARED * equal > self.sample.rows.len(),
            has_rising: !self.sample.has_header
                && [a, b].iter().any(|&at| self.sample.column(at).map(times::roughly).is_sorted())
                && !is_text,
            is_apart: a.abs_diff(b) > 1,
            columns: [a, b],
        })
    }
}

/// If two names differ only in words of [`ENDS`], the place of those and the other words.
fn ends<'a>(a: &'a [String], b: &'a [String]) -> Option<(usize, Vec<&'a str>)> {
    // `id1` is `id` and `1`.
    let split = |words: &'a [String]| -> Vec<&'a str> {
        let halves = |word: &'a String| word.split_at(word.trim_end_matches(['1', '2']).len());
        words
            .iter()
            .map(halves)
            .flat_map(|(stem, digit)| [stem, digit])
            .filter(|part| !part.is_empty())
            .collect()
    };
    let mut stem = split(a);
    let mut other = split(b);
    let at = stem.iter().zip(&other).position(|(a, b)| a != b)?;
    let first = stem.remove(at);
    let second = other.remove(at);
    let words =
        ENDS.iter().position(|ends| is_among(first, ends[0]) && is_among(second, ends[1]))?;
    (stem == other).then_some((words, stem))
}
