//! The back end for points that stand still. It never builds the edges.
//!
//! A *point* here is a position in tree order, a *row* is the caller's number for it, and a *slot*
//! is a position in the stabbing index.

mod adjacency;
mod ball;
mod cells;
mod finders;
mod grid;
mod index;
mod kernel;
mod lazy_index;
mod proximity;
mod relink;
mod scope;
mod sorter;
mod stabbing_index;
mod stream;
mod usual_radius;

#[cfg(any(all(test, not(target_arch = "wasm32")), feature = "wasm-points"))]
pub use cells::eps_would_help;
pub use index::Index;
pub use lazy_index::LazyIndex;
pub use stream::{Event, Events, Stream};
