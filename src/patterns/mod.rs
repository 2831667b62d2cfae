//! Searches for the sets of a pattern in a [`Neighbourhood`]. There is no geometry here: a back
//! end chooses the members, and gives each set its lifespan. Only groups need to know which links
//! last longest.

mod arrangement;
mod cell_graph;
mod clique;
mod clique_count;
mod connected;
mod cycle;
mod group;
mod grown;
mod link_cache;
mod neighbourhood;
mod path;
mod search;
mod star;

pub use arrangement::{Arrangement, LinkedSet};
pub use cell_graph::CellGraph;
pub use clique::Share;
pub use clique_count::CliqueCount;
pub use group::{Bond, Bonds, Found, GroupSearch};
pub use neighbourhood::{Links, Neighbourhood, Output};
pub use search::Search;
