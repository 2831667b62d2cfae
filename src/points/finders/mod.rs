//! Turns each anchor's ball into results.

mod groups;
mod pairs;
mod sets;
mod witnesses;

pub use groups::PointSurroundings;
pub use pairs::PairFinder;
pub use sets::SetFinder;
