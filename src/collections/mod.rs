//! Small data structures that know nothing of the subject.

pub mod bits;
mod cpu;
pub mod extremes;
mod keep;
mod latest;
mod leading;
mod max_tree;

pub use cpu::widest;
pub use keep::keep_without_branches;
pub use latest::{Latest, lock};
pub use leading::leading;
pub use max_tree::MaxTree;
