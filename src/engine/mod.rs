//! What a back end offers, and the walk over its anchors.

mod finder;
mod job;
mod walk;

pub use finder::{Band, Credit, Depth, Finder, bin_of};
pub use job::{Job, STEP};
pub use walk::Walk;
