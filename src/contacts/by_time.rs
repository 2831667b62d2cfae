//! A radix sort by time, which can pause.

use crate::model::pace::Pace;
use crate::model::{Result, memory, order};

/// Fewer items than this are sorted by comparison.
const FEW: usize = 1024;
const DIGIT_BITS: u32 = 11;
const DIGITS: usize = 1 << DIGIT_BITS;

#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
struct Item {
    key: u64,
    index: u32,
}

/// A number that sorts as `total_cmp` sorts the time.
fn key_of(time: f64) -> u64 {
    let bits = time.to_bits();
    if time.is_sign_negative() { !bits } else { bits | 1 << 63 }
}

/// The indices `0..len` in order of their times. Those with equal times keep their order.
pub async fn ranking(len: usize, time: &dyn Fn(usize) -> f64, pace: &Pace) -> Result<Vec<u32>> {
    if len < FEW {
        return order::ranking(len, &|a, b| time(a).total_cmp(&time(b)).then(a.cmp(&b)));
    }
    let mut items = Vec::new();
    memory::reserve(&mut items, len)?;
    let first_key = key_of(time(0));
    // The bits in which keys differ, and by which they are not yet sorted.
    let mut unsorted = 0;
    pace.runs(len, 2, |run| {
        for index in run {
            let key = key_of(time(index));
            unsorted |= key ^ first_key;
            items.push(Item { key, index: index as u32 });
        }
        Ok(())
    })
    .await?;
    let mut dealt = pace.filled(Item::default(), len).await?;
    while unsorted != 0 {
        let shift = unsorted.trailing_zeros();
        unsorted &= !((DIGITS as u64 - 1) << shift);
        let digit = |item: &Item| (item.key >> shift) as usize % DIGITS;
        order::deal(&items, &mut dealt, DIGITS, digit, pace).await?;
        std::mem::swap(&mut items, &mut dealt);
    }
    drop(dealt);
    memory::collect(items.iter().map(|item| item.index))
}
