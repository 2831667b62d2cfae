//! From fixes to contacts, exactly and in continuous time.
//!
//! A *leg* joins two successive fixes, and a *segment* is a run of legs with no gap. Time is cut
//! into *slices* of a few fixes each. Within one, a segment keeps near a straight motion, so most
//! pairs are seen to be apart or within the radius throughout, and only the rest are solved leg by
//! leg.

mod approach;
mod box_join;
mod brief;
mod couple;
mod finding;
mod legs;
mod live;
mod pairing;
mod paths;
mod runs;
mod set;
mod slices;

pub use finding::Finding;
pub use live::{Gauge, LiveSlice};
pub use set::TrackSet;
