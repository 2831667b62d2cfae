//! The results that are in only one of two batches, in linear time.

use crate::collections::bits;
use crate::model::{Batch, Delta, Meeting, Result, memory};

const EMPTY: u32 = u32::MAX;

/// Compares batches, and keeps its scratch space between calls.
#[derive(Default)]
pub struct Difference {
    /// A hash table of places in the earlier batch, by linear probing.
    table: Vec<u32>,
    /// The results of the earlier batch that the later one has too.
    kept: Vec<u64>,
}

impl Difference {
    pub fn append(&mut self, before: &Batch, after: &Batch, delta: &mut Delta) -> Result<()> {
        if append_insertions(before, after, &mut delta.removed, &mut delta.added)?
            || append_insertions(after, before, &mut delta.added, &mut delta.removed)?
        {
            return Ok(());
        }
        let olds = 0..before.len();
        let size = (2 * olds.len()).next_power_of_two();
        let mask = size - 1;
        memory::refill(&mut self.table, EMPTY, size)?;
        memory::refill(&mut self.kept, 0, bits::words(before.len()))?;
        for old in olds.clone() {
            let mut at = hash(before.meeting(old)) & mask;
            while self.table[at] != EMPTY {
                at = (at + 1) & mask;
            }
            self.table[at] = old as u32;
        }
        for new in after.iter() {
            let mut at = hash(new) & mask;
            while self.table[at] != EMPTY && before.meeting(self.table[at] as usize) != new {
                at = (at + 1) & mask;
            }
            match self.table[at] {
                EMPTY => delta.added.add(new)?,
                old => bits::insert(&mut self.kept, old as usize),
            }
        }
        let mut gone = olds.filter(|&old| !bits::contains(&self.kept, old));
        gone.try_for_each(|old| delta.removed.add(before.meeting(old)))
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
        if twin.end != meeting.end
            || twin.durability != meeting.durability
            || twin.exact != meeting.exact
        {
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

/// Members and a start identify a result.
#[inline]
fn hash(meeting: Meeting<'_>) -> usize {
    /// 2^64 over the golden ratio, which spreads consecutive numbers evenly.
    const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix =
        |so_far: u64, &row: &u32| (so_far.rotate_left(32) ^ u64::from(row)).wrapping_mul(SPREAD);
    (meeting.members.iter().fold(meeting.start.to_bits(), mix) >> 32) as usize
}
