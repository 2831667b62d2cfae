//! Files to points, tracks or contacts, and results to files. One reader serves every interface.
//!
//! A [`formats`] decoder turns bytes into a [`source`] of rows. A [`sample`] of them settles the
//! header, the kind and the [`columns`], and [`rows`] then reads every row into a [`Table`].

pub(crate) mod columns;
mod contents;
mod dates;
pub(crate) mod export;
pub(crate) mod formats;
pub(crate) mod limits;
mod names;
mod numbers;
mod options;
mod places;
pub(crate) mod rows;
pub(crate) mod sample;
pub(crate) mod sheets;
mod skipped;
pub(crate) mod source;
#[cfg(test)]
mod tests;
mod texts;
pub(crate) mod times;
pub(crate) mod units;
pub(crate) mod wording;
pub(crate) mod zones;

pub use columns::Columns;
pub use contents::Table;
pub use options::{Dates, Decimal, ReadOptions};
pub use skipped::{Reason, Skipped};
pub(crate) use texts::Texts;

use crate::model::Result;

/// Reads a file's bytes, finding its format, its columns and the form of its times.
///
/// ```
/// use perdure::{Graph, Query, ReadOptions, read_table};
///
/// let csv = "name,lat,lon,from,to
/// mast,51.50,-0.12,2020-01-01,2024-01-01
/// pier,51.51,-0.13,2021-01-01,
/// tower,51.52,-0.11,2019-06-01,2025-01-01";
/// let table = read_table(csv.as_bytes(), &ReadOptions::default())?;
/// let graph = Graph::new(table.points()?, table.metric().clone())?;
/// let query = Query::new(table.radius("5km")?, table.tau("2y")?);
/// assert_eq!(graph.count(&query)?, 1);
/// # Ok::<(), perdure::Error>(())
/// ```
pub fn read_table(bytes: &[u8], options: &ReadOptions) -> Result<Table> {
    rows::read(&*sheets::open(bytes, options)?, options, &mut |_| {})
}
