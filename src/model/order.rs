//! The one comparison sort, for everything off the hottest paths. Each use of the standard
//! library's sort would add its own five kilobytes to the WebAssembly download.

use std::cmp::Ordering;

use super::pace::Pace;
use super::{Result, memory};

/// Sorts rows, or any other indices.
#[inline(never)]
pub fn sort(indices: &mut [u32], order: &dyn Fn(usize, usize) -> Ordering) {
    indices.sort_unstable_by(|&a, &b| order(a as usize, b as usize));
}

/// [`sort`], with pauses: short runs are sorted whole, and then merged.
pub async fn sort_paced(
    indices: &mut Vec<u32>,
    order: &dyn Fn(usize, usize) -> Ordering,
    pace: &Pace,
) -> Result<()> {
    const FIRST_RUN: usize = 4096;
    const COMPARING_STEPS: u64 = 3;
    for run in indices.chunks_mut(FIRST_RUN) {
        sort(run, order);
        pace.spend(COMPARING_STEPS * u64::from(FIRST_RUN.ilog2()) * run.len() as u64).await;
    }
    let mut merged = Vec::new();
    let mut width = FIRST_RUN;
    while width < indices.len() {
        merged.clear();
        memory::reserve(&mut merged, indices.len())?;
        for both in indices.chunks(2 * width) {
            let (mut left, mut right) = both.split_at(width.min(both.len()));
            pace.runs(both.len(), COMPARING_STEPS, |run| {
                for _ in run {
                    let takes_right = match (left.first(), right.first()) {
                        (Some(&a), Some(&b)) => order(b as usize, a as usize).is_lt(),
                        (first, _) => first.is_none(),
                    };
                    merged
                        .extend(if takes_right { &mut right } else { &mut left }.split_off_first());
                }
                Ok(())
            })
            .await?;
        }
        std::mem::swap(indices, &mut merged);
        width *= 2;
    }
    Ok(())
}

/// The indices `0..len`, sorted.
pub fn ranking(len: usize, order: &dyn Fn(usize, usize) -> Ordering) -> Result<Vec<u32>> {
    let mut indices = memory::collect(0..len as u32)?;
    sort(&mut indices, order);
    Ok(indices)
}

/// For a counting sort of items with `keys` below `len`: where the items of each key begin, and
/// then where the last key's end.
pub fn firsts(len: usize, keys: impl Iterator<Item = usize>) -> Result<Vec<u32>> {
    let mut firsts = memory::filled(0, len + 1)?;
    keys.for_each(|key| firsts[key + 1] += 1);
    (0..len).for_each(|key| firsts[key + 1] += firsts[key]);
    Ok(firsts)
}

/// A counting sort by a key below `keys`, which keeps the order of equals.
pub async fn deal<T: Copy>(
    from: &[T],
    to: &mut [T],
    keys: usize,
    key: impl Fn(&T) -> usize,
    pace: &Pace,
) -> Result<()> {
    let mut next = pace.filled(0_u32, keys + 1).await?;
    pace.runs(from.len(), 1, |run| {
        from[run].iter().for_each(|item| next[key(item) + 1] += 1);
        Ok(())
    })
    .await?;
    (0..keys).for_each(|key| next[key + 1] += next[key]);
    pace.runs(from.len(), 2, |run| {
        for item in &from[run] {
            let place = &mut next[key(item)];
            to[*place as usize] = *item;
            *place += 1;
        }
        Ok(())
    })
    .await
}

/// The values, largest first.
pub fn descending(values: &[f64]) -> Result<Vec<f64>> {
    let ranks = ranking(values.len(), &|a, b| values[b].total_cmp(&values[a]))?;
    memory::collect(ranks.iter().map(|&rank| values[rank as usize]))
}

/// The middle value, or the mean of the two in the middle. It shuffles the values.
pub fn median(values: &mut [f64]) -> Option<f64> {
    let len = values.len();
    if len == 0 {
        return None;
    }
    let (lower, &mut middle, _) = values.select_nth_unstable_by(len / 2, f64::total_cmp);
    let below = lower.iter().copied().reduce(f64::max).filter(|_| len.is_multiple_of(2));
    Some(below.map_or(middle, |below| below + (middle - below) / 2.0))
}
