//! Small data structures that know nothing of the subject.

pub mod bits;
pub mod extremes;
mod latest;
mod max_tree;

pub use latest::{Latest, lock};
pub use max_tree::MaxTree;
