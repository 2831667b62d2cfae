//! Which points are adjacent, at one radius and eps.

mod cut;
mod link;

pub use cut::Cut;
pub use link::{Adjacency, Link};
