//! Points that open and close as time goes by.

mod events;
mod population;

pub use events::{Event, Events, Stream};
