//! The header and the first rows of a file, from which its columns are recognised.

use std::cmp::Reverse;

use super::source::Source;
use super::times::{self, Kind};
use super::wording::counted;
use super::{limits, names};
use crate::model::{Result, fail};

/// Enough to tell what a column holds, in little time and memory.
const MOST_ROWS: usize = 1000;
const MOST_BYTES: usize = 4_000_000;
/// Taken however wide they are, so that there is data below the header.
const LEAST_ROWS: usize = 4;
/// What a cell costs beside its text. It is fixed, so that every platform takes the same sample.
const CELL_BYTES: usize = 24;
/// Two coordinates, a start and an end. A header fills half as many cells, where a title fills one.
const NARROW_TABLE: usize = 4;
/// How far down a header may be.
const MOST_TITLES: usize = 50;

pub struct Sample {
    pub header: Vec<String>,
    /// Each as long as the header.
    pub rows: Vec<Vec<String>>,
    /// How many rows of the source, empty ones aside, come before the data.
    pub preamble: usize,
    pub notes: Vec<String>,
}

impl Sample {
    pub fn of(source: &dyn Source) -> Result<Self> {
        let mut rows = Vec::new();
        let mut bytes = 0;
        source.scan(&mut |_, row| {
            limits::check_columns(row.len())?;
            if !row.is_empty() {
                let cells: Vec<_> =
                    (0..row.len()).map(|at| row.get(at).text().into_owned()).collect();
                bytes += cells.iter().map(|cell| CELL_BYTES + cell.len()).sum::<usize>();
                rows.push(cells);
            }
            Ok(rows.len() < MOST_ROWS && (bytes < MOST_BYTES || rows.len() < LEAST_ROWS))
        })?;

        let mut notes = source.notes();
        let (mut header, preamble) = match (source.header(), find_header(&rows)) {
            (Some(header), _) => (header.to_vec(), 0),
            _ if rows.is_empty() => fail!(BadFile, "the file is empty; it needs a header and rows"),
            (None, Some(at)) => (rows[at].clone(), at + 1),
            (None, None) => {
                notes
                    .push("The file has no header, so its columns are numbered from 1.".to_owned());
                (Vec::new(), 0)
            }
        };
        if preamble > 1 {
            notes.push(format!("Passed over {} above the header.", counted(preamble - 1, "line")));
        }
        rows.drain(..preamble);
        if header.is_empty() {
            header.resize(rows.iter().map(Vec::len).max().unwrap_or(0), String::new());
        }
        rows.iter_mut().for_each(|row| row.resize(header.len(), String::new()));
        Ok(Self { header: distinct(header), rows, preamble, notes })
    }

    /// The sampled cells of one column.
    pub fn column(&self, at: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| &*row[at])
    }
}

/// Among the rows above the data, the widest that names the most roles.
fn find_header(rows: &[Vec<String>]) -> Option<usize> {
    let filled = |row: &Vec<String>| row.iter().filter(|cell| !cell.is_empty()).count();
    let values = |row: &Vec<String>| {
        row.iter().filter(|cell| matches!(times::kind(cell), Kind::Number | Kind::Date)).count()
    };
    let roles = |row: &Vec<String>| names::roles(row.iter().map(String::as_str)).len();
    // Data has a position and a start at least; a header may number its columns, though.
    let is_data = |row: &Vec<String>| values(row) >= 2 && roles(row) < 2;
    let top = &rows[..rows.len().min(MOST_TITLES)];
    let usual = top.iter().map(filled).max().unwrap_or(0);
    let above = top.iter().take_while(|row| !(is_data(row) && 2 * filled(row) > usual));
    let scored = above.enumerate().filter(|(_, row)| 2 * filled(row) >= usual.min(NARROW_TABLE));
    scored.max_by_key(|(at, row)| (roles(row), filled(row), Reverse(*at))).map(|(at, _)| at)
}

/// Gives a name to each column that has none, and a number to each repeat.
fn distinct(mut header: Vec<String>) -> Vec<String> {
    let mut seen = std::collections::HashMap::new();
    for (at, name) in header.iter_mut().enumerate() {
        if name.is_empty() {
            *name = format!("column {}", at + 1);
        }
        let times = seen.entry(name.clone()).and_modify(|times| *times += 1).or_insert(1);
        if *times > 1 {
            *name = format!("{name} ({times})");
        }
    }
    header
}
