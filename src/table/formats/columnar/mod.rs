//! Parquet and Arrow files, decoded into a grid a run of rows at a time.
//!
//! A struct becomes columns with dotted names, a list becomes one cell of numbers, and a type that
//! could be neither a position, a time nor a name becomes text that says so.
//!
//! Values go straight from the file to cells. The arrays of the `arrow` crates are not used on the
//! way, since those crates take longer to compile than all of Perdure.

mod arrow;
mod decoder;
mod parquet;
#[cfg(test)]
mod tests;
mod value;

use decoder::{Decoder, Outline};

use super::grid::{Column, Grid};
use super::guard::guarded;
use crate::model::Result;
use crate::table::limits;
use crate::table::source::{Source, Visitor};

pub struct Columnar {
    format: &'static str,
    decoder: Box<dyn Decoder>,
    outline: Outline,
}

impl Columnar {
    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        let is_parquet = bytes.starts_with(b"PAR1");
        let format = if is_parquet { parquet::FORMAT } else { arrow::FORMAT };
        guarded(format, || {
            let decoder: Box<dyn Decoder> = match is_parquet {
                true => Box::new(parquet::File::new(bytes)?),
                false => Box::new(arrow::File::new(bytes)?),
            };
            let outline = decoder.outline()?;
            limits::check_rows(outline.rows)?;
            limits::check_bytes(outline.unpacked, "unpacks to")?;
            limits::check_columns(outline.header.len())?;
            Ok(Self { format, decoder, outline })
        })
    }
}

impl Source for Columnar {
    fn format(&self) -> String {
        self.format.to_owned()
    }

    fn scan(&self, visit: &mut Visitor<'_>) -> Result<()> {
        let mut before = 0;
        let mut unpacked = 0;
        let mut visit_run = |columns: Vec<Column>| {
            // Repeated values take no room in the file, so its own figure may be low.
            unpacked += columns.iter().map(Column::bytes).sum::<u64>();
            limits::check_bytes(unpacked, "unpacks to")?;
            let grid = Grid { columns, ..Grid::default() };
            let wants_more = grid.scan_part(before, self.outline.rows, visit)?;
            before += grid.len() as u64;
            Ok(wants_more)
        };
        guarded(self.format, || self.decoder.decode(&mut visit_run))
    }

    fn header(&self) -> Option<&[String]> {
        Some(&self.outline.header)
    }
}
