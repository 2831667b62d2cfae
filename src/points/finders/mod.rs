//! Turns each anchor's ball into results.

mod pairs;
mod sets;
mod witnesses;

pub use pairs::PairFinder;
pub use sets::SetFinder;
