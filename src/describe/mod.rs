//! How near the members of a meeting came, when and where, and how far they went meanwhile; or,
//! for visits, at which place they met.

mod call;
mod closeness;
mod describer;
mod places;
mod way;

pub use call::Descriptions;
#[cfg(feature = "table")]
pub(crate) use closeness::Closeness;
#[cfg(feature = "table")]
pub(crate) use describer::{Describer, Description};
