//! Results, as flat arrays.

use std::fmt;

use super::{MAX_ARITY, Result, Size, fail, memory};

/// Room past the last result, for a write of fixed size that runs over.
const SPARE: usize = 8;

/// Some results of one pattern. Every array has one entry for each result, except
/// [`members`](Self::members), which has [`arity`](Self::arity) of them. Groups are of any size,
/// and their [`offsets`](Self::offsets) say where the members of each are.
#[derive(Clone)]
pub struct Batch {
    arity: usize,
    len: usize,
    /// Where the members of each group begin. A batch of groups keeps no members past `len`, and
    /// any other batch has no offsets.
    offsets: Vec<u32>,
    /// This vector and those below run on past `len`, so that a push is a few plain stores.
    members: Vec<u32>,
    starts: Vec<f64>,
    ends: Vec<f64>,
    durabilities: Vec<f64>,
    exact: Vec<u8>,
}

/// One result: some members, and the time for which they stayed together.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Meeting<'a> {
    /// The rows of its points, or the numbers of its entities, in the order that
    /// the [`Pattern`](crate::Pattern) gives.
    pub members: &'a [u32],
    /// When the last of the members, or of their contacts, started.
    pub start: f64,
    /// When the first of them ended.
    pub end: f64,
    /// How long it lasted; for an aggregate pair, its score.
    pub durability: f64,
    /// Whether it is also a result at eps 0.
    pub exact: bool,
}

/// Another name for a [`Meeting`], whatever its pattern.
pub type Group<'a> = Meeting<'a>;

/// The vectors of a [`Batch`], from [`Batch::into_parts`]. Each field holds what the batch's method
/// of that name gives.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BatchParts {
    /// The rows of the members, result after result.
    pub members: Vec<u32>,
    /// For groups, where each begins in `members`, and then where the last ends. The results of any
    /// other pattern have [`Batch::arity`] members each.
    pub offsets: Option<Vec<u32>>,
    /// When each result started.
    pub starts: Vec<f64>,
    /// When each result ended.
    pub ends: Vec<f64>,
    /// How long each result lasted; for aggregate pairs, the scores.
    pub durabilities: Vec<f64>,
    /// 1 for each result that is also one at eps 0, and 0 for the others.
    pub exact: Vec<u8>,
}

impl Batch {
    pub(crate) fn new(size: Size) -> Self {
        Self::with_arity(size.arity())
    }

    /// An empty batch for the same pattern.
    pub(crate) fn empty_like(&self) -> Self {
        Self::with_arity(self.arity)
    }

    fn with_arity(arity: usize) -> Self {
        Self {
            arity,
            len: 0,
            offsets: if arity == 0 { vec![0] } else { Vec::new() },
            members: Vec::new(),
            starts: Vec::new(),
            ends: Vec::new(),
            durabilities: Vec::new(),
            exact: Vec::new(),
        }
    }

    /// The number of results.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no results.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of members in each result, or 0 for groups.
    pub fn arity(&self) -> usize {
        self.arity
    }

    /// The rows of the members, result after result.
    pub fn members(&self) -> &[u32] {
        if self.arity == 0 { &self.members } else { &self.members[..self.len * self.arity] }
    }

    /// For groups, where each begins in [`members`](Self::members), and then where the last ends.
    pub fn offsets(&self) -> Option<&[u32]> {
        (self.arity == 0).then_some(&self.offsets)
    }

    /// How many results of a fixed size would take the room of this batch: its length, or more if
    /// it has large groups.
    pub(crate) fn weight(&self) -> usize {
        self.len.max(self.members().len() / MAX_ARITY)
    }

    /// When each result started.
    pub fn starts(&self) -> &[f64] {
        &self.starts[..self.len]
    }

    /// When each result ended.
    pub fn ends(&self) -> &[f64] {
        &self.ends[..self.len]
    }

    /// How long each result lasted; for aggregate pairs, the scores.
    pub fn durabilities(&self) -> &[f64] {
        &self.durabilities[..self.len]
    }

    /// 1 for each result that is also one at eps 0, and 0 for the others.
    pub fn exact(&self) -> &[u8] {
        &self.exact[..self.len]
    }

    /// The results, one at a time.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Meeting<'_>> {
        (0..self.len()).map(|index| self.meeting(index))
    }

    /// Hands over the vectors without copying them. They may have spare capacity.
    ///
    /// ```
    /// # use perdure::*;
    /// let points = Points::new(vec![0.0, 1.0], 1, vec![0.0, 2.0], vec![7.0, 9.0])?;
    /// let graph = Graph::new(points, Metric::Euclidean)?;
    /// let edges = graph.top(&Query::new(1.0, 5.0).pattern(Pattern::Edge), 10)?.into_parts();
    /// assert_eq!((edges.members, edges.starts, edges.ends), (vec![1, 0], vec![2.0], vec![7.0]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn into_parts(mut self) -> BatchParts {
        self.members.truncate(self.members().len());
        self.starts.truncate(self.len);
        self.ends.truncate(self.len);
        self.durabilities.truncate(self.len);
        self.exact.truncate(self.len);
        let Self { arity, offsets, members, starts, ends, durabilities, exact, .. } = self;
        let offsets = (arity == 0).then_some(offsets);
        BatchParts { members, offsets, starts, ends, durabilities, exact }
    }

    #[inline]
    pub(crate) fn members_of(&self, index: usize) -> &[u32] {
        if self.arity == 0 {
            return &self.members[self.offsets[index] as usize..self.offsets[index + 1] as usize];
        }
        &self.members[index * self.arity..][..self.arity]
    }

    #[inline]
    pub(crate) fn meeting(&self, index: usize) -> Meeting<'_> {
        Meeting {
            members: self.members_of(index),
            start: self.starts[index],
            end: self.ends[index],
            durability: self.durabilities[index],
            exact: self.exact[index] != 0,
        }
    }

    pub(crate) fn clear(&mut self) {
        self.truncate(0);
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
        if self.arity == 0 {
            self.offsets.truncate(self.len + 1);
            self.members.truncate(self.offsets[self.len] as usize);
        }
    }

    /// Makes room for `extra` more results.
    #[inline(always)]
    fn reserve(&mut self, extra: usize) -> Result<()> {
        let needed = self.len + extra + SPARE;
        if needed <= self.exact.len() { Ok(()) } else { self.grow(needed) }
    }

    #[cold]
    fn grow(&mut self, needed: usize) -> Result<()> {
        fn lengthen<T: Clone + Default>(values: &mut Vec<T>, len: usize) -> Result<()> {
            memory::reserve(values, len.saturating_sub(values.len()))?;
            values.resize(len.max(values.len()), T::default());
            Ok(())
        }
        // Capacity doubles, but only a little more of it is filled at a time.
        let room = needed + needed / 8;
        lengthen(&mut self.members, room.saturating_mul(self.arity))?;
        lengthen(&mut self.starts, room)?;
        lengthen(&mut self.ends, room)?;
        lengthen(&mut self.durabilities, room)?;
        lengthen(&mut self.exact, room)
    }

    #[inline]
    pub(crate) fn add(&mut self, meeting: Meeting<'_>) -> Result<()> {
        self.reserve(1)?;
        let at = self.len;
        if self.arity == 0 {
            self.append_members(meeting.members)?;
        } else {
            // A copy of unknown length would be a call.
            for (to, &row) in self.members[at * self.arity..].iter_mut().zip(meeting.members) {
                *to = row;
            }
        }
        self.starts[at] = meeting.start;
        self.ends[at] = meeting.end;
        self.durabilities[at] = meeting.durability;
        self.exact[at] = meeting.exact.into();
        self.len += 1;
        Ok(())
    }

    #[inline(never)]
    fn append_members(&mut self, members: &[u32]) -> Result<()> {
        let Ok(end) = u32::try_from(self.members.len() + members.len()) else {
            fail!(Limit, "the groups have more than {} members in all; ask for fewer", u32::MAX);
        };
        memory::reserve(&mut self.members, members.len())?;
        memory::push(&mut self.offsets, end)?;
        self.members.extend_from_slice(members);
        Ok(())
    }

    /// Adds results of three members that share a start. Each comes with its end.
    #[inline(always)]
    pub(crate) fn add_exact_trios(
        &mut self,
        start: f64,
        trios: impl ExactSizeIterator<Item = ([u32; 3], f64)>,
    ) -> Result<()> {
        self.reserve(trios.len())?;
        let added = self.len..self.len + trios.len();
        self.len = added.end;
        let exact = &mut self.exact[added.clone()];
        let members = &mut self.members.as_chunks_mut().0[added.clone()];
        let starts = &mut self.starts[added.clone()];
        let ends = &mut self.ends[added.clone()];
        let durabilities = &mut self.durabilities[added];
        for (at, (rows, end)) in (0..members.len()).zip(trios) {
            members[at] = rows;
            starts[at] = start;
            ends[at] = end;
            durabilities[at] = end - start;
            exact[at] = 1;
        }
        Ok(())
    }

    /// Adds up to 64 results that share a lifespan and all their members but the second.
    #[inline(always)]
    pub(crate) fn add_run(
        &mut self,
        members: &[u32; MAX_ARITY],
        [start, end]: [f64; 2],
        seconds: impl Iterator<Item = (u32, bool)>,
    ) -> Result<()> {
        self.reserve(u64::BITS as usize)?;
        let Self { arity, len: first, .. } = *self;
        let all_members = &mut self.members[..];
        let all_exact = &mut self.exact[..];
        let mut len = first;
        // Copies of a fixed size are a few stores, where one of any size would be a call.
        for (second, exact) in seconds {
            let written = &mut all_members[len * arity..][..MAX_ARITY];
            written.copy_from_slice(members);
            written[1] = second;
            all_exact[len] = exact.into();
            len += 1;
        }
        let mut filled = first;
        while filled < len {
            self.starts[filled..][..SPARE].copy_from_slice(&[start; SPARE]);
            self.ends[filled..][..SPARE].copy_from_slice(&[end; SPARE]);
            self.durabilities[filled..][..SPARE].copy_from_slice(&[end - start; SPARE]);
            filled += SPARE;
        }
        self.len = len;
        Ok(())
    }
}

impl PartialEq for Batch {
    fn eq(&self, other: &Self) -> bool {
        self.arity == other.arity && self.iter().eq(other.iter())
    }
}

impl fmt::Debug for Batch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
