//! What a back end offers, and the walk over its anchors. There is no geometry here.

mod cursor;
mod finder;
mod job;
mod scope;
mod walk;

pub use cursor::Cursor;
pub use finder::{Band, Credit, Depth, Finder, Thresholds, bin_of};
pub use job::{Job, STEP};
pub use scope::{Backend, BulkCount, Change, Scope};
pub use walk::{Turn, Walk};
