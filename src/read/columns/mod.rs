//! Tells what a row is, and gives the columns their roles, by name and by content.
//!
//! The file is read as each kind that it could be, and [`kind`] weighs those whole readings
//! against the values. Within one, the plainest name whose values fit wins. If others were
//! plausible, a note says so; if two are equally plain, the caller is asked.

mod attributes;
mod axes;
mod chooser;
mod ids;
mod instant;
mod kind;
mod lifespan;
mod moment;
pub mod names;
mod pair;
mod pieces;
mod place;
mod position;
mod reading;

pub use kind::detect;
pub use lifespan::Ending;
pub use pieces::Moment;
pub use position::Layout;
pub use reading::{Columns, Doubt, Kept, Reading, Roles};
