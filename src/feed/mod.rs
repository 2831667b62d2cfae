//! Live feeds of tracks, contacts and visits, as callers see them: their options, their rows, which
//! of those are taken, and their ids. `contacts/feed` finds the results.

mod door;
mod events;
mod options;
mod roster;
mod rows;
mod stream;
#[cfg(feature = "table")]
mod table;

pub use events::{FeedEvents, Refusal, SkippedRow};
pub use options::FeedOptions;
pub use rows::Rows;
pub use stream::Feed;
