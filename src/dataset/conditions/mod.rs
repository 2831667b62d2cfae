//! Conditions on a data set. They change the data and not the engine: they give other rows, legs or
//! contacts to the back ends that exist.

mod area;
mod legs;
mod polygons;
mod restrict;
mod screen;
mod test;
mod value;

pub use area::Area;
pub use restrict::Conditions;
pub use screen::{Record, Screen, Screening};
pub use test::Test;
