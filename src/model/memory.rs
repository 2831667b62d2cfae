//! Allocations that grow with the input or the answer. They fail with an error, where a plain
//! `Vec` would abort the process or trap the WebAssembly instance.

use super::{Result, fail};

/// Makes room for `extra` more items.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, extra: usize) -> Result<()> {
    if items.capacity() - items.len() >= extra || items.try_reserve(extra).is_ok() {
        return Ok(());
    }
    refuse(items.len().saturating_add(extra), size_of::<T>())
}

#[cold]
pub fn refuse(count: usize, size: usize) -> Result<()> {
    let megabytes = (count as u64).saturating_mul(size as u64).div_ceil(1_000_000);
    fail!(
        OutOfMemory,
        "out of memory while asking for {megabytes} MB more; free other graphs and views, \
         use fewer points, or ask for a smaller answer"
    )
}

/// `len` copies of `value`.
pub fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    refill(&mut items, value, len)?;
    Ok(items)
}

/// Replaces the items by `len` copies of `value`.
pub fn refill<T: Clone>(items: &mut Vec<T>, value: T, len: usize) -> Result<()> {
    items.clear();
    reserve(items, len)?;
    items.resize(len, value);
    Ok(())
}

/// The items, in a vector sized for as many as there could be.
pub fn collect<T>(source: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let mut items = Vec::new();
    let (least, most) = source.size_hint();
    reserve(&mut items, most.unwrap_or(least))?;
    items.extend(source);
    Ok(items)
}

/// Appends one item.
#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    reserve(items, 1)?;
    items.push(item);
    Ok(())
}
