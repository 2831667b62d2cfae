//! What a back end offers, and the walk over its anchors. There is no geometry here.

mod cursor;
mod difference;
mod finder;
mod job;
mod paced;
mod scope;
mod task;
mod walk;
mod with;

pub use cursor::Cursor;
pub use difference::Difference;
pub use finder::{Band, Counted, Credit, Depth, Finder, Thresholds, bin_of};
pub use job::{Job, STEP};
pub use paced::{Paced, follow};
pub use scope::{
    Affected, Backend, BulkCount, Change, Guard, Move, MoveRequest, Scope, Slider, Viewpoint,
};
pub use task::Task;
pub use walk::{Turn, Walk};
pub use with::With;
