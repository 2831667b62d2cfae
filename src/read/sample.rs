//! The header and the first rows of a file, from which its columns are recognised.

use std::cmp::Reverse;

use crate::model::wording::counted;
use crate::model::{InputKind, Note, Result, fail, note};
use crate::read::cells::times::{self, Content};
use crate::read::columns::names::{self, Role};
use crate::read::limits;
use crate::read::source::{Geometry, Row, Source};

/// Enough to tell what a column holds, in little time and memory.
const MOST_ROWS: usize = 1000;
const MOST_BYTES: usize = 4_000_000;
/// Taken however wide they are, so that there is data below the header.
const LEAST_ROWS: usize = 4;
/// What a cell costs beside its text. It is fixed, so that every platform takes the same sample.
const CELL_BYTES: usize = 24;
/// Two coordinates, a start and an end. A header fills half as many cells, where a title fills one.
const NARROW_TABLE: usize = 4;
/// Two ids and a time.
const CONTACT_CELLS: usize = 3;
/// How far down a header may be.
const MOST_TITLES: usize = 50;

#[derive(Default)]
pub struct Sample {
    pub header: Vec<String>,
    /// If not, the names are made up.
    pub has_header: bool,
    /// Each as long as the header.
    pub rows: Vec<Vec<String>>,
    /// How many rows of the source, empty ones aside, come before the data.
    pub preamble: usize,
    /// Whether the source may have more rows.
    pub is_partial: bool,
    /// The words of a comment on the first line.
    pub title: Vec<String>,
    /// What the format itself says.
    pub kind: Option<InputKind>,
    pub geometry: Option<Geometry>,
    pub notes: Vec<Note>,
}

/// Rows as text, until there are enough.
#[derive(Default)]
struct Collected {
    rows: Vec<Vec<String>>,
    bytes: usize,
}

impl Collected {
    fn add(&mut self, row: &dyn Row) {
        let cells: Vec<_> = (0..row.len()).map(|at| row.get(at).text().into_owned()).collect();
        self.bytes += cells.iter().map(|cell| CELL_BYTES + cell.len()).sum::<usize>();
        self.rows.push(cells);
    }

    fn has_room(&self) -> bool {
        self.rows.len() < MOST_ROWS && (self.bytes < MOST_BYTES || self.rows.len() < LEAST_ROWS)
    }
}

impl Sample {
    pub fn of(source: &dyn Source) -> Result<Self> {
        let mut top = Collected::default();
        source.scan(&mut |_, row| {
            limits::check_columns(row.len())?;
            if !row.is_empty() {
                top.add(row);
            }
            Ok(top.has_room())
        })?;
        let mut sample = Self {
            is_partial: !top.has_room(),
            rows: top.rows,
            kind: source.kind(),
            geometry: source.geometry(),
            notes: source.notes(),
            ..Self::default()
        };
        match source.header() {
            Some(header) => sample.header = header.to_vec(),
            None => sample.take_header()?,
        }
        sample.has_header = source.header().is_some() || !sample.header.is_empty();
        if !sample.has_header {
            sample
                .notes
                .push(note!(Header, "The file has no header, so its columns are numbered from 1."));
            sample
                .header
                .resize(sample.rows.iter().map(Vec::len).max().unwrap_or(0), String::new());
        }
        sample.rows.iter_mut().for_each(|row| row.resize(sample.header.len(), String::new()));
        Ok(Self { header: distinct(sample.header), ..sample })
    }

    /// Takes the header, if there is one, and whatever is above the data, from among the rows.
    fn take_header(&mut self) -> Result<()> {
        if self.rows.is_empty() {
            fail!(BadFile, "the file is empty; it needs a header and rows");
        }
        let comments = self.rows.iter().take_while(|row| row[0].starts_with(['#', '%'])).count();
        if comments > 0 {
            self.title = names::words(&self.rows[0].join(" "));
        }
        let found = find_header(&self.rows);
        self.preamble = found.map_or(0, |at| at + 1);
        self.header = found.map_or(Vec::new(), |at| self.rows[at].clone());
        // Lists of edges have comments above them, of which one may name the columns.
        if let Some(first) =
            self.rows.get(comments).filter(|_| found.is_none_or(|at| at < comments))
        {
            if self.header.len() == first.len() + 1 && matches!(&*self.header[0], "#" | "%") {
                self.header.remove(0);
            }
            let is_named = |name: &String| names::mentions_time(&names::words(name));
            if roles(&self.header) < 2
                && !(self.header.len() == first.len() && self.header.iter().any(is_named))
            {
                self.header.clear();
            }
            self.preamble = comments;
        }
        let titles = self.preamble - usize::from(!self.header.is_empty());
        if titles > 0 {
            let below = if self.header.is_empty() { "data" } else { "header" };
            self.notes.push(note!(
                PassedOver,
                "Passed over {} above the {below}.",
                counted(titles, "line")
            ));
        }
        self.rows.drain(..self.preamble);
        if has_row_names(&self.header, &self.rows) {
            self.header.insert(0, String::new());
            self.notes.push(note!(
                Header,
                "The header is one cell short, so the first column was taken for row names, as R \
                 writes them."
            ));
        }
        Ok(())
    }

    /// The rows, from further on too, that have one of the first few values in one of `columns`.
    /// Nothing if there are no further rows.
    pub fn following(&self, source: &dyn Source, columns: &[usize]) -> Result<Option<Self>> {
        const FOLLOWED: usize = 20;
        const MOST_COLUMNS: usize = 4;
        const MOST_SEARCHED: usize = 200_000;
        if !self.is_partial || columns.is_empty() {
            return Ok(None);
        }
        let mut found = Collected::default();
        let mut seen = 0;
        source.scan(&mut |_, row| {
            seen += usize::from(!row.is_empty());
            let is_followed = |&at: &usize| {
                let text = row.get(at).text();
                !text.is_empty() && self.column(at).take(FOLLOWED).any(|first| first == text)
            };
            if seen > self.preamble && columns.iter().take(MOST_COLUMNS).any(is_followed) {
                found.add(row);
            }
            Ok(found.has_room() && seen < MOST_SEARCHED)
        })?;
        found.rows.iter_mut().for_each(|row| row.resize(self.header.len(), String::new()));
        Ok(Some(Self {
            header: self.header.clone(),
            rows: found.rows,
            geometry: self.geometry.clone(),
            title: self.title.clone(),
            notes: Vec::new(),
            ..*self
        }))
    }

    /// The sampled cells of one column.
    pub fn column(&self, at: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| &*row[at])
    }
}

fn is_value(cell: &str) -> bool {
    matches!(times::content(cell), Content::Number | Content::Date)
}

fn roles(row: &[String]) -> usize {
    names::roles(row.iter().map(String::as_str)).len()
}

/// Whether every row has a cell more than the header, and that cell is plainly the first.
fn has_row_names(header: &[String], rows: &[Vec<String>]) -> bool {
    let is_wider = |row: &Vec<String>| row.len() == header.len() + 1;
    if header.is_empty()
        || !rows.iter().all(is_wider)
        || rows.iter().all(|row| row[header.len()].is_empty())
    {
        return false;
    }
    let is_for_values = |name: &str| {
        names::roles([name].into_iter()).iter().any(|role| !matches!(role, Role::Id | Role::Name))
    };
    let fits = |shift: usize| {
        let cells = header.iter().zip(&rows[0][shift..]);
        cells.filter(|(name, cell)| is_for_values(name) && is_value(cell)).count()
    };
    let numbers = rows.iter().map(|row| row[0].parse::<u32>().ok());
    let is_counter = rows[0][0] == "1" && numbers.is_sorted_by(|a, b| a < b);
    let is_id = names::roles([&*header[0]].into_iter()).contains(&Role::Id);
    fits(1) > fits(0)
        || (fits(1) == fits(0)
            && is_counter
            && (!is_id || rows[0][1] == "1" || !is_value(&rows[0][1])))
}

/// Among the rows above the data, the widest that names the most roles.
fn find_header(rows: &[Vec<String>]) -> Option<usize> {
    let filled = |row: &Vec<String>| row.iter().filter(|cell| !cell.is_empty()).count();
    // Data has two values at least, or two ids and a time; a header may number its columns, though.
    let is_data = |row: &Vec<String>| match row.iter().filter(|cell| is_value(cell)).count() {
        0 => false,
        1 => row.len() == CONTACT_CELLS && filled(row) == CONTACT_CELLS && roles(row) == 0,
        _ => roles(row) < 2,
    };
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
