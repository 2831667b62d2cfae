//! The scores of aggregate pairs, given their witnesses.

mod coverage;

pub use coverage::Coverage;
