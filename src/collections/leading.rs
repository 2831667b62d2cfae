//! A binary search for what is near the front.

/// The items that pass a test, which come first. They are usually few, so the search widens from the
/// front.
#[inline]
pub fn leading<T>(items: &[T], passes: impl Fn(&T) -> bool) -> &[T] {
    let mut bound = 1;
    while items.get(bound).is_some_and(&passes) {
        bound *= 2;
    }
    &items[..items[..bound.min(items.len())].partition_point(passes)]
}
