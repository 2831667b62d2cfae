//! The scores of aggregate pairs, given their witnesses.

mod coverage;
mod pairs;

pub use coverage::Coverage;
pub use pairs::{Pair, ScoredPairs};
