//! Files to data sets. One reader serves every interface.
//!
//! A [`formats`] decoder turns bytes into a [`source`] of rows. A [`sample`] of them settles the
//! header, the kind and the [`columns`], and [`rows`] then reads the [`cells`] of every row into a
//! [`Table`]. Several [`files`] become one source.

mod area;
pub(crate) mod cells;
pub(crate) mod columns;
mod entities;
pub(crate) mod files;
pub(crate) mod formats;
pub(crate) mod limits;
mod options;
pub(crate) mod rows;
pub(crate) mod sample;
pub(crate) mod sheets;
mod skipped;
pub(crate) mod source;
mod table;
#[cfg(test)]
mod tests;
mod typed;

use std::ops::ControlFlow;

pub use columns::Columns;
pub use files::NamedFile;
#[cfg(not(target_arch = "wasm32"))]
pub use files::load_files;
pub use options::{Dates, Decimal, ReadOptions};
pub use skipped::{Reason, Skipped};
pub use table::{Sampling, Table};
pub use typed::Column;

use crate::model::{Result, fail};

/// The most bytes that a file may have, and again that it may unpack to.
pub const MAX_FILE_BYTES: u64 = limits::MOST_BYTES;

/// Refuses a file by its size, before it is loaded.
pub fn check_file_size(bytes: u64) -> Result<()> {
    limits::check_bytes(bytes, "is")
}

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
/// let graph = Graph::from_dataset(table.dataset())?;
/// let query = Query::new(table.radius("5km")?, table.tau("2y")?);
/// assert_eq!(graph.count(&query)?, 1);
/// # Ok::<(), perdure::Error>(())
/// ```
pub fn read_table(bytes: &[u8], options: &ReadOptions) -> Result<Table> {
    read_table_with(bytes, options, |_| ControlFlow::Continue(()))
}

/// [`read_table`], which tells `progress` now and then how much of the file it has read, from 0 to
/// one. If that breaks, the reading fails with [`Cancelled`](crate::ErrorCode::Cancelled).
pub fn read_table_with(
    bytes: &[u8],
    options: &ReadOptions,
    progress: impl FnMut(f64) -> ControlFlow<()>,
) -> Result<Table> {
    read_files_with(&[NamedFile::new("", bytes)], options, progress)
}

/// Reads several files as one table. A file with no id column is one entity, named after it. Files
/// that are no such table are left out, with a note. [`load_files`] gives those of a folder.
///
/// ```
/// use perdure::{NamedFile, ReadOptions, read_files};
///
/// let owl = NamedFile::new("owl.csv", "time,x,y\n0,0,0\n60,1,0".as_bytes());
/// let fox = NamedFile::new("fox.csv", "time,x,y\n0,5,0\n60,4,0".as_bytes());
/// let table = read_files(&[owl, fox], &ReadOptions::default())?;
/// assert_eq!(Vec::from_iter(table.entities()), ["owl", "fox"]);
/// # Ok::<(), perdure::Error>(())
/// ```
pub fn read_files(files: &[NamedFile<'_>], options: &ReadOptions) -> Result<Table> {
    read_files_with(files, options, |_| ControlFlow::Continue(()))
}

/// [`read_files`], which tells its `progress` as [`read_table_with`] does.
pub fn read_files_with(
    files: &[NamedFile<'_>],
    options: &ReadOptions,
    mut progress: impl FnMut(f64) -> ControlFlow<()>,
) -> Result<Table> {
    let files = files::unpack(files)?;
    let offered = files.iter().map(|NamedFile { name, bytes }| files::Offered {
        path: name.clone(),
        size: bytes.len(),
        source: sheets::open(bytes, options),
    });
    // A file that fails on several threads is read again on one, and must fail there too.
    let mut is_cancelled = false;
    files::Opened::new(offered.collect(), options)?.read(&mut |share| {
        is_cancelled = is_cancelled || progress(share).is_break();
        if is_cancelled {
            fail!(Cancelled, "the reading was cancelled");
        }
        Ok(())
    })
}

/// Reads columns that are in memory as those of a file are read, with no copy through text.
///
/// ```
/// use perdure::{Column, InputKind, ReadOptions, read_columns};
///
/// let columns = vec![
///     Column::texts("animal", ["owl", "owl", "fox", "fox"])?,
///     Column::dates("time", [0.0, 60_000.0, 0.0, 60_000.0])?,
///     Column::numbers("x", [0.0, 1.0, 5.0, 4.0])?,
///     Column::numbers("y", [0.0; 4])?,
/// ];
/// let table = read_columns(columns, &ReadOptions::default())?;
/// assert_eq!((table.kind(), table.tau("1min")?), (InputKind::Tracks, 60_000.0));
/// # Ok::<(), perdure::Error>(())
/// ```
pub fn read_columns(columns: Vec<Column>, options: &ReadOptions) -> Result<Table> {
    rows::read(&typed::grid(columns)?, options, &mut |_| Ok(()))
}
