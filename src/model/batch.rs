//! Results, as flat arrays.

use super::{MAX_ARITY, Result, memory};

/// Room past the last result, for a write of fixed size that is then cut short.
const SPARE: usize = 8;

/// Some results of one pattern. Every array has one entry for each result, except
/// [`members`](Self::members), which has [`arity`](Self::arity) of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Batch {
    arity: usize,
    members: Vec<u32>,
    starts: Vec<f64>,
    ends: Vec<f64>,
    durabilities: Vec<f64>,
    exact: Vec<u8>,
}

/// One result.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Group<'a> {
    /// The rows of its points, in the order that the [`Pattern`](crate::Pattern) gives.
    pub members: &'a [u32],
    /// When the last of them started.
    pub start: f64,
    /// When the first of them ended.
    pub end: f64,
    /// How long it lasted; for an aggregate pair, its score.
    pub durability: f64,
    /// Whether it is also a result at eps 0.
    pub exact: bool,
}

impl Batch {
    pub(crate) fn new(arity: usize) -> Self {
        Self {
            arity,
            members: Vec::new(),
            starts: Vec::new(),
            ends: Vec::new(),
            durabilities: Vec::new(),
            exact: Vec::new(),
        }
    }

    /// The number of results.
    pub fn len(&self) -> usize {
        self.exact.len()
    }

    /// Whether there are no results.
    pub fn is_empty(&self) -> bool {
        self.exact.is_empty()
    }

    /// The number of members in each result.
    pub fn arity(&self) -> usize {
        self.arity
    }

    /// The rows of the members, result after result.
    pub fn members(&self) -> &[u32] {
        &self.members
    }

    /// When each result started.
    pub fn starts(&self) -> &[f64] {
        &self.starts
    }

    /// When each result ended.
    pub fn ends(&self) -> &[f64] {
        &self.ends
    }

    /// How long each result lasted; for aggregate pairs, the scores.
    pub fn durabilities(&self) -> &[f64] {
        &self.durabilities
    }

    /// 1 for each result that is also one at eps 0, and 0 for the others.
    pub fn exact(&self) -> &[u8] {
        &self.exact
    }

    /// The results, one at a time.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Group<'_>> {
        (0..self.len()).map(|index| self.group(index))
    }

    pub(crate) fn members_of(&self, index: usize) -> &[u32] {
        &self.members[index * self.arity..][..self.arity]
    }

    pub(crate) fn group(&self, index: usize) -> Group<'_> {
        Group {
            members: self.members_of(index),
            start: self.starts[index],
            end: self.ends[index],
            durability: self.durabilities[index],
            exact: self.exact[index] != 0,
        }
    }

    pub(crate) fn clear(&mut self) {
        self.members.clear();
        self.starts.clear();
        self.ends.clear();
        self.durabilities.clear();
        self.exact.clear();
    }

    /// Makes room for `extra` more results, so that pushing them cannot run out of memory.
    #[inline]
    pub(crate) fn reserve(&mut self, extra: usize) -> Result<()> {
        let extra = extra + SPARE;
        memory::reserve(&mut self.members, extra * self.arity)?;
        memory::reserve(&mut self.starts, extra)?;
        memory::reserve(&mut self.ends, extra)?;
        memory::reserve(&mut self.durabilities, extra)?;
        memory::reserve(&mut self.exact, extra)
    }

    pub(crate) fn push(&mut self, group: Group<'_>) {
        self.members.extend_from_slice(group.members);
        self.starts.push(group.start);
        self.ends.push(group.end);
        self.durabilities.push(group.durability);
        self.exact.push(group.exact.into());
    }

    /// Pushes results that share a lifespan and all their members but the second.
    #[inline]
    pub(crate) fn push_run(
        &mut self,
        members: &[u32; MAX_ARITY],
        [start, end]: [f64; 2],
        seconds: impl Iterator<Item = (u32, bool)>,
    ) {
        /// Copies of a fixed size are a few stores, where one of any size would be a call.
        #[inline(always)]
        fn fill_to(values: &mut Vec<f64>, len: usize, value: f64) {
            loop {
                values.extend_from_slice(&[value; SPARE]);
                if values.len() >= len {
                    return values.truncate(len);
                }
            }
        }
        let arity = self.arity;
        for (second, exact) in seconds {
            let at = self.members.len();
            self.members.extend_from_slice(members);
            self.members[at + 1] = second;
            self.members.truncate(at + arity);
            self.exact.push(exact.into());
        }
        let len = self.len();
        fill_to(&mut self.starts, len, start);
        fill_to(&mut self.ends, len, end);
        fill_to(&mut self.durabilities, len, end - start);
    }
}
