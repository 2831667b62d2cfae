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
//! Things that move are [`Tracks`], and a graph that is given is [`Contacts`]. Start at [`Graph`].

#![warn(missing_docs)]
// Each front end uses its own part of the internals. Dead code is reported when all are built.
#![cfg_attr(not(all(feature = "trace", feature = "wasm-table")), allow(dead_code))]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod collections;
mod contacts;
mod engine;
mod geometry;
mod graph;
mod groups;
mod model;
mod parallel;
mod patterns;
mod points;
mod scores;
mod sinks;
mod suggest;
#[cfg(feature = "table")]
mod table;
mod trace;
mod view;
#[cfg(any(feature = "wasm-engine", feature = "wasm-table"))]
mod wasm;

pub use graph::Graph;
pub use model::{
    Batch, BatchParts, Contacts, Delta, Distance, Error, ErrorCode, Group, InputKind, Meeting,
    Metric, Pattern, Points, Query, Result, Tracks, Update, ViewOptions,
};
pub use points::{Event, Events, Stream};
pub use sinks::{Listing, Survey};
#[cfg(feature = "table")]
pub use table::{Columns, Dates, Decimal, ReadOptions, Reason, Skipped, Table, read_table};
pub use view::View;

#[cfg(test)]
mod tests;
