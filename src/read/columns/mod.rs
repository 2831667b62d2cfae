//! Tells what a row is, and gives the columns their roles, by name and by content.
//!
//! The file of one of the [`publishers`] has the roles that their table gives. Any other is read as
//! each kind that it could be, and [`kind`] weighs those whole readings
//! against the values. Within one, the plainest name whose values fit wins. If others were
//! plausible, a note says so; if two are equally plain, the caller is asked.

mod aside;
mod attributes;
mod axes;
mod chooser;
mod courses;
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
mod published;
mod publishers;
mod reading;
mod wide;

pub use kind::detect;
pub use lifespan::Ending;
pub use pieces::Moment;
pub use position::Layout;
#[cfg(test)]
pub use publishers::PUBLISHERS;
pub use publishers::{TRUE, Test};
pub use reading::{Columns, Doubt, Flag, Kept, Reading, Roles};
pub use wide::Wide;
