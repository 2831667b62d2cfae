//! A grid whose cells arrive with their names, a row at a time.

use std::collections::HashMap;
use std::ops::Range;

use super::grid::{BLANK, Column, Grid, NUMBER, TEXT};
use crate::model::Result;
use crate::read::limits;

/// What a cell of a grid takes, beside its text.
const CELL_BYTES: u64 = 9;

#[derive(Default)]
pub struct Records {
    pub header: Vec<String>,
    pub columns: Vec<Column>,
    places: HashMap<String, usize>,
    /// How many rows have ended.
    pub rows: usize,
    /// Blanks take room here and none in the file, so the cells are held to the limit on size.
    cells: u64,
}

impl Records {
    pub fn column(&self, name: &str) -> Option<&Column> {
        self.places.get(name).map(|&at| &self.columns[at])
    }

    /// The column with this name, blank up to the first of the rows; nothing if that one is filled.
    fn ready(&mut self, name: &str, rows: &Range<usize>) -> Result<Option<&mut Column>> {
        let at = self.places.get(name).copied().unwrap_or(self.header.len());
        if at == self.header.len() {
            limits::check_columns(at + 1)?;
            self.places.insert(name.to_owned(), at);
            self.header.push(name.to_owned());
            self.columns.push(Column::default());
        }
        let column = &mut self.columns[at];
        let filled = column.kinds.len();
        if filled > rows.start {
            return Ok(None);
        }
        self.cells += (rows.end - filled) as u64;
        limits::check_bytes(CELL_BYTES * self.cells, "unpacks to")?;
        (filled..rows.start).try_for_each(|_| column.push(BLANK, 0.0))?;
        Ok(Some(column))
    }

    /// Gives some rows one text. A column is filled from the top, and a cell keeps its first value.
    pub fn fill(&mut self, name: &str, mut rows: Range<usize>, text: &str) -> Result<()> {
        let Some(column) = self.ready(name.trim(), &rows)? else { return Ok(()) };
        let place = column.texts.len() as f64;
        column.texts.push(text)?;
        rows.try_for_each(|_| column.push(TEXT, place))
    }

    /// Sets a cell of the row that has not ended.
    pub fn set(&mut self, name: &str, text: &str) -> Result<()> {
        self.fill(name, self.rows..self.rows + 1, text)
    }

    /// As [`set`](Self::set), for text that is most likely a number.
    pub fn set_number(&mut self, name: &str, text: &str) -> Result<()> {
        let Ok(value) = text.parse() else { return self.set(name, text) };
        let column = self.ready(name, &(self.rows..self.rows + 1))?;
        column.map_or(Ok(()), |column| column.push(NUMBER, value))
    }

    pub fn end_row(&mut self) -> Result<()> {
        self.rows += 1;
        limits::check_rows(self.rows as u64)
    }

    pub fn into_grid(self, format: &str) -> Grid {
        let Self { header, columns, .. } = self;
        Grid { format: format.to_owned(), header, columns, ..Grid::default() }
    }
}
