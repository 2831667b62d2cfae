//! Searches for the sets of one pattern.

mod cell_graph;
mod clique;
mod clique_count;
mod grown;
mod path;
mod shape;
mod star;

pub use cell_graph::CellGraph;
pub use clique::Clique;
pub use clique_count::{CliqueCount, add};
pub use grown::{Grown, Rule};
pub use path::Path;
pub use shape::Shape;
pub use star::Star;
