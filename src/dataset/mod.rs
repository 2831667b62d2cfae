//! The one owner of the data between a file and the engine. The reader makes a [`Dataset`], and
//! graphs and exports are made from it.

mod attributes;
mod conditions;
mod entities;
mod input;
mod lookup;
mod owner;
mod quantity;
mod restriction;
mod units;

#[cfg(feature = "table")]
pub(crate) use attributes::{Attribute, is_blank};
pub(crate) use attributes::{Attributes, Cells};
pub use conditions::{Area, Conditions, Test};
pub(crate) use conditions::{Record, Screen, Screening};
#[cfg(feature = "table")]
pub(crate) use entities::Entities;
pub use input::Input;
pub use owner::Dataset;
pub use quantity::Quantity;
pub(crate) use quantity::{DAY, Measure};
#[cfg(feature = "table")]
pub(crate) use quantity::{HOUR, MINUTE, SECOND, Unit, YEAR};
pub use units::Units;
