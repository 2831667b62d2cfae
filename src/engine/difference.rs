//! The results that are in only one of two batches, in linear time.

use std::ops::Range;

use crate::collections::bits;
use crate::model::{Batch, Delta, Meeting, Result, memory};

const EMPTY: u32 = u32::MAX;

/// Compares batches, and keeps its scratch space between calls.
#[derive(Default)]
pub struct Difference {
    /// A hash table of places in the earlier batch, by linear probing.
    table: Vec<u32>,
    /// The results of the earlier batch that the later one has too.
    struck: Vec<u64>,
    /// The place after the last that was struck out. Results often come in their earlier order.
    guess: usize,
}

impl Difference {
    pub fn append(&mut self, before: &Batch, after: &Batch, delta: &mut Delta) -> Result<()> {
        if append_insertions(before, after, &mut delta.removed, &mut delta.added)?
            || append_insertions(after, before, &mut delta.added, &mut delta.removed)?
        {
            return Ok(());
        }
        self.clear(before.len())?;
        self.insert(before, 0..before.len());
        for new in after.iter() {
            if !self.strike(before, new) {
                delta.added.add(new)?;
            }
        }
        self.append_unstruck(before, 0..before.len(), &mut delta.removed)
    }

    /// Starts on an earlier batch of this length. The methods below are the parts of
    /// [`Self::append`], for a caller that must pause between them.
    pub fn clear(&mut self, len: usize) -> Result<()> {
        self.guess = 0;
        memory::refill(&mut self.table, EMPTY, (3 * len).next_power_of_two())?;
        memory::refill(&mut self.struck, 0, bits::words(len))
    }

    pub fn insert(&mut self, before: &Batch, olds: Range<usize>) {
        let mask = self.table.len() - 1;
        for old in olds {
            let mut at = hash(before.members_of(old), before.starts()[old]) & mask;
            while self.table[at] != EMPTY {
                at = (at + 1) & mask;
            }
            self.table[at] = old as u32;
        }
    }

    /// Strikes out one copy of a result in the earlier batch. Returns false if none is left there.
    pub fn strike(&mut self, before: &Batch, result: Meeting<'_>) -> bool {
        let (starts, ends) = (before.starts(), before.ends());
        let mask = self.table.len() - 1;
        let mut at = hash(result.members, result.start);
        let mut old = self.guess;
        while starts.get(old) != Some(&result.start)
            || ends[old] != result.end
            || bits::contains(&self.struck, old)
            || !is_same(&before.meeting(old), &result)
        {
            if self.table[at & mask] == EMPTY {
                return false;
            }
            old = self.table[at & mask] as usize;
            at = at.wrapping_add(1);
        }
        bits::insert(&mut self.struck, old);
        self.guess = old + 1;
        true
    }

    pub fn append_unstruck(
        &self,
        before: &Batch,
        olds: Range<usize>,
        out: &mut Batch,
    ) -> Result<()> {
        let mut left = olds.filter(|&old| !bits::contains(&self.struck, old));
        left.try_for_each(|old| out.add(before.meeting(old)))
    }
}

/// Most often one batch is the other with some results inserted, and then one merge finds those.
/// Otherwise this returns false, and appends nothing.
fn append_insertions(
    short: &Batch,
    long: &Batch,
    only_short: &mut Batch,
    only_long: &mut Batch,
) -> Result<bool> {
    if short.len() > long.len() {
        return Ok(false);
    }
    let lens = [only_short.len(), only_long.len()];
    let mut matched = 0;
    for meeting in long.iter() {
        let twin = (matched < short.len()).then(|| short.meeting(matched));
        let Some(twin) = twin.filter(|twin| is_same_set(twin, &meeting)) else {
            only_long.add(meeting)?;
            continue;
        };
        matched += 1;
        if !is_same(&twin, &meeting) {
            only_short.add(twin)?;
            only_long.add(meeting)?;
        }
    }
    if matched < short.len() {
        only_short.truncate(lens[0]);
        only_long.truncate(lens[1]);
    }
    Ok(matched == short.len())
}

/// Whether two results have the same members and start. It loops, since comparing slices would be a
/// call.
#[inline(always)]
fn is_same_set(a: &Meeting<'_>, b: &Meeting<'_>) -> bool {
    a.start == b.start
        && a.members.len() == b.members.len()
        && a.members.iter().zip(b.members).all(|(a, b)| a == b)
}

#[inline(always)]
fn is_same(a: &Meeting<'_>, b: &Meeting<'_>) -> bool {
    a.end == b.end && a.durability == b.durability && a.exact == b.exact && is_same_set(a, b)
}

/// Members and a start identify a result.
#[inline]
fn hash(members: &[u32], start: f64) -> usize {
    /// 2^64 over the golden ratio, which spreads consecutive numbers evenly.
    const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix =
        |so_far: u64, &row: &u32| (so_far.rotate_left(32) ^ u64::from(row)).wrapping_mul(SPREAD);
    (members.iter().fold(start.to_bits(), mix) >> 32) as usize
}
