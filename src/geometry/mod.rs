//! Positions, the distances between them, and trees over them.
//!
//! A *point* here is a position in tree order, and a *row* is the caller's number for it.

mod box_tree;
mod build;
mod cover_tree;
mod dynamic_index;
#[cfg(test)]
mod invariants;
pub mod range_tree;
mod region;
mod space;
mod tree;

pub use box_tree::Splitter;
pub use build::build_tree;
pub use dynamic_index::{DynamicIndex, Seat, Ticket};
pub use range_tree::{RangeNode, RangeQuery};
pub use region::{ROUNDING, Region, Regions, TreeKind};
pub use space::{Space, with_dim};
pub use tree::{Node, Tree};
