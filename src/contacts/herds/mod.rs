//! Herds: sets that stay within one connected component of the contacts. They are the maximal groups
//! of Buchin, Buchin, van Kreveld, Speckmann and Staals (2013).
//!
//! The `sweep` takes contacts in order of start, and reports each herd as it ends. Its `forest`
//! knows until when entities will stay connected, and its `nesting` since when they have been.
//! These know nothing of queries, and their memory follows the entities. The `finding` is the job
//! that runs a sweep for a query, and fills a `catalogue`, in which each herd is an anchor.

mod archive;
mod catalogue;
mod finding;
mod forest;
mod latest;
mod nesting;
mod scope;
mod sweep;
mod viewpoint;

pub use finding::HerdFinding;
pub use latest::LatestHerds;
pub use sweep::{Stop, Sweep};
pub use viewpoint::HerdViewpoint;
