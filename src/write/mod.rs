//! Results as files. They are written a piece at a time, so no export is ever whole in memory.

mod columns;
pub(crate) mod csv;
mod export;
mod exporter;
mod geometry;
mod graphml;
mod json;
mod options;
mod precision;
mod sheet;
mod subject;
mod totals;
mod waves;

pub use export::Export;
#[cfg(feature = "wasm-table")]
pub(crate) use exporter::Exporter;
pub use options::{ExportOptions, Format};
pub use totals::TotalsExport;
