//! Totals, as flat arrays.

use crate::dataset::Dataset;
use crate::model::{Result, fail};

/// The meetings of each set of members, added up. They are in order of falling total, then of
/// members, then of period. Each vector has an entry for each [`Total`], which says what it means.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Totals {
    /// The number of members in each set, or 0 if they are of any size.
    pub arity: usize,
    /// The members, set after set.
    pub members: Vec<u32>,
    /// For sets of any size, where each begins in `members`, and then where the last ends.
    pub offsets: Option<Vec<u32>>,
    /// Present if periods were asked for.
    pub period: Option<Vec<f64>>,
    /// See [`Total::meetings`].
    pub meetings: Vec<u32>,
    /// See [`Total::longest`].
    pub longest: Vec<f64>,
    /// See [`Total::first`].
    pub first: Vec<f64>,
    /// See [`Total::last`].
    pub last: Vec<f64>,
    /// See [`Total::total`].
    pub total: Vec<f64>,
    /// See [`Total::observed`].
    pub observed: Vec<f64>,
    /// See [`Total::share`].
    pub share: Vec<f64>,
    /// Present if shuffles were asked for.
    pub expected: Option<Vec<f64>>,
    /// Present if shuffles were asked for.
    pub p: Option<Vec<f64>>,
}

/// The meetings of one set of members, in one period if periods were asked for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Total<'a> {
    /// Ascending. Points count by id, and each id goes by its first row.
    pub members: &'a [u32],
    /// When the period starts.
    pub period: Option<f64>,
    /// How many meetings there were.
    pub meetings: u32,
    /// How long the longest lasted.
    pub longest: f64,
    /// When the first started.
    pub first: f64,
    /// When the last ended.
    pub last: f64,
    /// The length of their union.
    pub total: f64,
    /// The length of the time in which all the members were present, or in one of the meetings.
    /// NaN for a contact list.
    pub observed: f64,
    /// `total / observed`, the simple ratio index. NaN if `observed` is 0 or NaN.
    pub share: f64,
    /// The mean share over the shuffles, with 0 where the set did not meet.
    pub expected: Option<f64>,
    /// One more than the shuffles that reach the share, over one more than all of them. It is not
    /// corrected for the number of sets. NaN if the share is.
    pub p: Option<f64>,
}

impl Totals {
    /// The number of totals.
    pub fn len(&self) -> usize {
        self.total.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.total.is_empty()
    }

    /// The totals, one at a time.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Total<'_>> {
        (0..self.len()).map(|at| self.at(at))
    }

    /// Callers can change the fields, and can give another data set than the graph's.
    pub(crate) fn check(&self, dataset: &Dataset) -> Result<()> {
        let len = self.len();
        let Self { longest, first, last, observed, share, .. } = self;
        let optional = [&self.period, &self.expected, &self.p].into_iter().flatten();
        let mut columns = [longest, first, last, observed, share].into_iter().chain(optional);
        let has_members = match &self.offsets {
            Some(offsets) => {
                self.arity == 0
                    && offsets.len() == len + 1
                    && offsets.is_sorted()
                    && offsets[len] as usize == self.members.len()
            }
            None => len.checked_mul(self.arity) == Some(self.members.len()),
        };
        if !has_members || self.meetings.len() != len || columns.any(|own| own.len() != len) {
            fail!(
                LengthMismatch,
                "the arrays of the totals differ in length; give them as they came"
            );
        }
        if self.members.iter().any(|&member| member as usize >= dataset.input().members()) {
            fail!(BadArgument, "the data set is not the one that the totals were made from");
        }
        Ok(())
    }

    fn members_of(&self, at: usize) -> &[u32] {
        match &self.offsets {
            Some(offsets) => &self.members[offsets[at] as usize..offsets[at + 1] as usize],
            None => &self.members[at * self.arity..][..self.arity],
        }
    }

    fn at(&self, at: usize) -> Total<'_> {
        let optional = |values: &Option<Vec<f64>>| values.as_ref().map(|values| values[at]);
        Total {
            members: self.members_of(at),
            period: optional(&self.period),
            meetings: self.meetings[at],
            longest: self.longest[at],
            first: self.first[at],
            last: self.last[at],
            total: self.total[at],
            observed: self.observed[at],
            share: self.share[at],
            expected: optional(&self.expected),
            p: optional(&self.p),
        }
    }
}
