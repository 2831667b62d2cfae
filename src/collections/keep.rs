//! A filter for items of which about half pass.

/// As `retain` for the items from `first` on, whose branch would often be mispredicted.
#[inline(always)]
pub fn keep_without_branches<T: Copy>(
    items: &mut Vec<T>,
    first: usize,
    passes: impl Fn(&T) -> bool,
) {
    let mut kept = first;
    for at in first..items.len() {
        let item = items[at];
        items[kept] = item;
        kept += usize::from(passes(&item));
    }
    items.truncate(kept);
}
