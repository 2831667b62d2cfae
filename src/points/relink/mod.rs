//! Steps of eps and the radius, at the cost of what they change.
//!
//! One pass finds the near misses of a range of the slider. Each step within that range
//! then reads off the pairs whose link changes, and lists the results that hold one of them.

mod near_misses;
mod pass;
mod retest;
mod step;
mod through;

pub use step::{Relinking, ViewPosition};
