//! Columns that a caller already has in memory, with their types.

use super::formats::grid::{self, DATE, Grid, NUMBER};
use super::limits;
use crate::model::{Result, fail};

/// A named column for [`read_columns`](crate::read_columns). A NaN or an empty text is a blank.
pub struct Column {
    name: String,
    cells: grid::Column,
}

impl Column {
    /// A column of numbers.
    pub fn numbers(name: &str, values: impl IntoIterator<Item = f64>) -> Result<Self> {
        Self::of(name, values, |cells, value| cells.push(NUMBER, value))
    }

    /// A column of dates, as milliseconds since 1970 in UTC.
    pub fn dates(name: &str, values: impl IntoIterator<Item = f64>) -> Result<Self> {
        Self::of(name, values, |cells, value| cells.push(DATE, value))
    }

    /// A column of texts, which are read as the cells of a file are.
    pub fn texts(name: &str, values: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        Self::of(name, values, |cells, value| cells.push_text(value.as_ref()))
    }

    /// A column whose cells are lists of numbers, such as positions or embeddings.
    pub fn lists(name: &str, values: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Result<Self> {
        Self::of(name, values, |cells, value| cells.push_list(value.as_ref().iter().copied()))
    }

    fn of<T>(
        name: &str,
        values: impl IntoIterator<Item = T>,
        push: impl Fn(&mut grid::Column, T) -> Result<()>,
    ) -> Result<Self> {
        let mut cells = grid::Column::default();
        for value in values {
            push(&mut cells, value)?;
            limits::check_rows(cells.kinds.len() as u64)?;
        }
        Ok(Self { name: name.to_owned(), cells })
    }
}

pub fn grid(columns: Vec<Column>) -> Result<Grid> {
    limits::check_columns(columns.len())?;
    let len = |column: &Column| column.cells.kinds.len();
    if let Some([a, b]) = columns.windows(2).find(|pair| len(&pair[0]) != len(&pair[1])) {
        fail!(
            LengthMismatch,
            "{} has {} values but {} has {}; give one of each for every row",
            b.name,
            len(b),
            a.name,
            len(a)
        );
    }
    let (header, columns) = columns.into_iter().map(|column| (column.name, column.cells)).unzip();
    Ok(Grid { format: "columns".to_owned(), header, columns, ..Grid::default() })
}
