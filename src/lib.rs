//! Finds groups that stayed close to each other for a long time.
//!
//! Each point has a position and a lifespan. Points within a radius are adjacent, and a group is
//! τ-durable when its members' lifespans overlap for at least τ. The algorithms come from
//! Agarwal, Hu, Sintos and Yang, *On Reporting Durable Patterns in Temporal Proximity Graphs*
//! (PODS 2024).
//!
//! ```
//! use perdure::{Graph, Metric, Points, Query};
//!
//! // Three points close together in the plane, and one far away.
//! let coords = vec![0.0, 0.0, 1.0, 0.0, 0.0, 1.0, 9.0, 9.0];
//! let starts = vec![0.0, 2.0, 4.0, 0.0];
//! let ends = vec![10.0, 12.0, 14.0, 20.0];
//! let graph = Graph::new(Points::new(coords, 2, starts, ends)?, Metric::Euclidean)?;
//!
//! // The three are alive together from 4 to 10.
//! assert_eq!(graph.count(&Query::new(1.5, 6.0))?, 1);
//! assert_eq!(graph.count(&Query::new(1.5, 7.0))?, 0);
//! # Ok::<(), perdure::Error>(())
//! ```
//!
//! Things that move are [`Tracks`], a graph that is given is [`Contacts`], and stays at named
//! places are [`Visits`]. A [`Dataset`] holds
//! any of the four with its names and [`Units`], and `read_table` reads one from a file. Start at
//! [`Graph`]. Its long calls can also be run as a [`Task`], with progress and cancelling.
//! Rows that keep coming go to a [`Feed`], and points that open and close to a [`Stream`].

#![warn(missing_docs)]
// Each front end uses its own part of the internals. Dead code is reported when all are built.
#![cfg_attr(not(all(feature = "trace", feature = "wasm-table")), allow(dead_code))]

mod collections;
mod contacts;
mod dataset;
mod describe;
mod engine;
mod feed;
mod geometry;
mod graph;
mod groups;
mod model;
mod parallel;
mod patterns;
mod points;
#[cfg(feature = "table")]
mod read;
mod scores;
mod sinks;
mod suggest;
mod totals;
mod trace;
mod view;
#[cfg(any(feature = "wasm-engine", feature = "wasm-table"))]
mod wasm;
#[cfg(feature = "table")]
mod write;

pub use dataset::{Area, Conditions, Dataset, Input, Quantity, Test, Units};
pub use describe::Descriptions;
pub use engine::{Job, Task};
pub use feed::{Feed, FeedEvents, FeedOptions, Refusal, Rows, SkippedRow};
pub use graph::Graph;
pub use model::{
    Batch, BatchParts, Contacts, Delta, Distance, Error, ErrorCode, Group, InputKind, Level,
    Meeting, Metric, Note, NoteCode, Pattern, Points, Query, ReadOption, Result, Spelling, Tracks,
    Update, ViewOptions, Visits,
};
pub use points::{Event, Events, Stream};
#[cfg(all(feature = "table", not(target_arch = "wasm32")))]
pub use read::load_files;
#[cfg(feature = "table")]
pub use read::{
    Column, Columns, Dates, Decimal, MAX_FILE_BYTES, NamedFile, ReadOptions, Reason, Sampling,
    Skipped, Table, check_file_size, read_columns, read_files, read_files_with, read_table,
    read_table_with,
};
pub use sinks::{Listing, Survey};
pub use suggest::Suggestion;
pub use totals::{CategoryTotals, Total, Totals, TotalsOptions};
pub use view::View;
#[cfg(feature = "table")]
pub use write::{Export, ExportOptions, Format, TotalsExport};

#[cfg(test)]
mod tests;
