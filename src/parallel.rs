//! Work shared among the threads of rayon's current pool, with the feature `parallel`. What comes
//! out never depends on how many there are.

#[cfg(feature = "parallel")]
use rayon::prelude::*;

use crate::model::{Result, memory};

/// With fewer points than this, waking other threads costs more than it saves.
const FEW: usize = 4096;

/// How many threads should share the work on this many points.
pub fn threads(points: usize) -> usize {
    #[cfg(feature = "parallel")]
    if points >= FEW {
        return rayon::current_num_threads();
    }
    _ = (points, FEW);
    1
}

/// The outcomes, in the order of the items.
pub fn map<T: Send, U: Send>(
    items: Vec<T>,
    work: impl Fn(T) -> Result<U> + Send + Sync,
) -> Result<Vec<U>> {
    #[cfg(feature = "parallel")]
    if items.len() > 1 {
        return items.into_par_iter().with_max_len(1).map(work).collect();
    }
    let mut outcomes = Vec::new();
    for item in items {
        memory::push(&mut outcomes, work(item)?)?;
    }
    Ok(outcomes)
}

/// An item for each of `0..len`.
pub fn tabulate<T: Send>(len: usize, item: impl Fn(usize) -> T + Send + Sync) -> Result<Vec<T>> {
    #[cfg(feature = "parallel")]
    if threads(len) > 1 {
        let mut items = Vec::new();
        memory::reserve(&mut items, len)?;
        (0..len).into_par_iter().map(item).collect_into_vec(&mut items);
        return Ok(items);
    }
    memory::collect((0..len).map(item))
}
