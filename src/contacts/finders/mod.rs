//! The results of one contact, for each family of patterns.

mod fits;
mod groups;
mod pairs;
mod sets;

pub use groups::ContactSurroundings;
pub use pairs::PairFinder;
pub use sets::SetFinder;
