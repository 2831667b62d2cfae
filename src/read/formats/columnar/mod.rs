//! Parquet and Arrow files, decoded into a grid a run of rows at a time.
//!
//! A struct becomes columns with dotted names, a list becomes one cell of numbers, and a type that
//! could be neither a position, a time nor a name becomes text that says so.

mod arrow;
mod decoder;
mod parquet;
#[cfg(test)]
mod tests;
mod value;

use std::cell::RefCell;

use decoder::{Decoder, Outline};

use super::grid::{Column, Grid};
use super::guard::guarded;
use crate::model::Result;
use crate::read::limits;
use crate::read::source::{Geometry, Source, Visitor};

pub struct Columnar {
    format: &'static str,
    decoder: Box<dyn Decoder>,
    outline: Outline,
    /// Whether each column is used, once that is known.
    wanted: RefCell<Option<Vec<bool>>>,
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
            Ok(Self { format, decoder, outline, wanted: RefCell::new(None) })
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
            let grid = Grid { columns, is_file: true, ..Grid::default() };
            let wants_more = grid.scan_part(before, self.outline.rows, visit)?;
            before += grid.len() as u64;
            Ok(wants_more)
        };
        let wanted = self.wanted.borrow();
        guarded(self.format, || self.decoder.decode(wanted.as_deref(), &mut visit_run))
    }

    fn narrow(&self, used: &[usize]) -> Result<()> {
        let mut wanted = vec![false; self.outline.header.len()];
        used.iter().for_each(|&at| wanted[at] = true);
        self.wanted.replace(Some(wanted));
        Ok(())
    }

    fn widen(&self) {
        self.wanted.take();
    }

    fn geometry(&self) -> Option<Geometry> {
        self.outline.geometry.clone()
    }

    fn header(&self) -> Option<&[String]> {
        Some(&self.outline.header)
    }
}
