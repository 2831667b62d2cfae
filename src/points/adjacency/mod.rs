//! Which points are adjacent, at one radius and eps.

mod cut;
mod hierarchy;
mod link;

pub use cut::Cut;
pub use hierarchy::Hierarchy;
pub use link::{Adjacency, Link, LinkBounds};
