//! The back end for contact lists, and for tracks and points, which become contacts at a radius.
//!
//! An *exact* contact is one at eps 0 with no bridge. A query joins some of those across their
//! gaps, and clips them to its window. Each contact that it then has is an anchor: a result belongs
//! to the last to start of the contacts that it needs.

mod backend;
mod ball;
mod by_time;
mod data;
mod detour;
mod edges;
mod exact;
mod excerpt;
mod feed;
mod finders;
mod graph;
mod herds;
mod preparation;
mod rings;
mod scope;
mod source;
mod tracks;
mod trios;
mod viewpoint;

pub use backend::ContactBackend;
pub use data::ContactData;
pub use detour::Detour;
pub use feed::{Arrival, Change, Monitor, Motion, Profile};
