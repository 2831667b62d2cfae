//! Exact cliques in up to three dimensions, without a tree.
//!
//! A radix sort puts the points that last long enough into *tiles* a few radii wide. Each tile is
//! swept once in time, with its *halo*: the points of the tiles around it that are within a radius
//! of its border. This serves one radius and one tau, and has no cells to count a crowd by, so
//! anything else is left to the tree.

mod halo;
mod scope;
mod sweep;
mod tiles;
mod tiling;

pub use scope::GridScope;
