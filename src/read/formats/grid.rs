//! Typed columns in memory: what Parquet and Arrow are decoded to, natively and in JavaScript,
//! and what a caller's own rows and columns arrive as.

use crate::model::{InputKind, Note, Result, Texts, fail, memory};
use crate::read::ReadOptions;
use crate::read::source::{Cell, Geometry, Place, Row, Source, Visitor};

/// The kinds of cell. `www/api/formats/grid.ts` uses the same numbers.
pub const BLANK: u8 = 0;
pub const NUMBER: u8 = 1;
pub const DATE: u8 = 2;
pub const TEXT: u8 = 3;
const LIST: u8 = 4;

/// The first column of a grid of whole tracks, which holds their ids.
pub const TRACK: &str = "track";

#[derive(Default)]
pub struct Column {
    pub kinds: Vec<u8>,
    /// A number, a date, or the place of a text in `texts` or of a list in `items`.
    pub values: Vec<f64>,
    pub texts: Texts,
    /// Each list as its length and then its numbers.
    pub items: Vec<f64>,
    /// Why it could not be decoded, which only matters if it is used.
    pub fault: Option<String>,
}

impl Column {
    pub fn push(&mut self, kind: u8, value: f64) -> Result<()> {
        memory::push(&mut self.kinds, if value.is_nan() { BLANK } else { kind })?;
        memory::push(&mut self.values, value)
    }

    pub fn push_text(&mut self, text: &str) -> Result<()> {
        self.push(TEXT, self.texts.len() as f64)?;
        self.texts.push(text)
    }

    pub fn push_list(&mut self, items: impl ExactSizeIterator<Item = f64>) -> Result<()> {
        self.push(LIST, self.items.len() as f64)?;
        memory::reserve(&mut self.items, items.len() + 1)?;
        self.items.push(items.len() as f64);
        self.items.extend(items);
        Ok(())
    }

    pub fn get(&self, row: usize) -> Cell<'_> {
        let value = self.values.get(row).copied().unwrap_or_default();
        match self.kinds.get(row) {
            Some(&NUMBER) => Cell::Number(value),
            Some(&DATE) => Cell::Date(value),
            Some(&TEXT) => Cell::Text(self.texts.get(value as usize).trim()),
            Some(&LIST) => {
                Cell::List(&self.items[value as usize + 1..][..self.items[value as usize] as usize])
            }
            _ => Cell::Text(""),
        }
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> u64 {
        size_of::<f64>() as u64 * (self.values.len() + self.items.len()) as u64
            + self.texts.bytes() as u64
    }
}

#[derive(Default)]
pub struct Grid {
    pub format: String,
    pub header: Vec<String>,
    pub columns: Vec<Column>,
    /// Rows of Parquet and Arrow are never taken for empty, since not all their cells are decoded.
    pub is_file: bool,
    /// For whole tracks.
    pub kind: Option<InputKind>,
    /// Whether the ids of those tracks are only names, which mean something else in another file.
    pub has_local_ids: bool,
    /// The columns that the format gives no role.
    pub attributes: Vec<String>,
    pub geometry: Option<Geometry>,
    pub notes: Vec<Note>,
}

impl Grid {
    pub fn len(&self) -> usize {
        self.columns.iter().map(|column| column.kinds.len()).max().unwrap_or(0)
    }

    /// Visits the rows as those after the first `before` of `total`. Returns false if told to stop.
    pub fn scan_part(&self, before: u64, total: u64, visit: &mut Visitor<'_>) -> Result<bool> {
        for row in 0..self.len() {
            let line = before + row as u64 + 1;
            let place = Place { line, share: (line as f64 / total as f64).min(1.0) };
            if !visit(place, &GridRow { grid: self, row })? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Source for Grid {
    fn format(&self) -> String {
        self.format.clone()
    }

    fn scan(&self, visit: &mut Visitor<'_>) -> Result<()> {
        self.scan_part(0, self.len() as u64, visit).map(drop)
    }

    fn narrow(&self, used: &[usize]) -> Result<()> {
        match used.iter().find_map(|&at| self.columns[at].fault.as_ref()) {
            Some(fault) => fail!(BadFile, "{fault}"),
            None => Ok(()),
        }
    }

    fn kind(&self) -> Option<InputKind> {
        self.kind
    }

    fn complete(&self, given: &ReadOptions) -> ReadOptions {
        let mut options = given.clone();
        let may_be_tracks = given.kind.is_none_or(|kind| kind == InputKind::Tracks)
            && given.source.is_none()
            && given.target.is_none();
        if self.kind.is_some() && may_be_tracks {
            options.id.get_or_insert_with(|| TRACK.to_owned());
            options.ignore.extend_from_slice(&self.attributes);
        }
        options
    }

    fn name_after(&mut self, title: &str) -> Result<()> {
        let Some(ids) = self.columns.first_mut().filter(|_| self.has_local_ids) else {
            return Ok(());
        };
        let mut named = Texts::default();
        for id in ids.texts.iter() {
            named.push(&if ids.texts.len() == 1 {
                title.to_owned()
            } else {
                format!("{title}/{id}")
            })?;
        }
        ids.texts = named;
        Ok(())
    }

    fn geometry(&self) -> Option<Geometry> {
        self.geometry.clone()
    }

    fn notes(&self) -> Vec<Note> {
        self.notes.clone()
    }

    fn header(&self) -> Option<&[String]> {
        Some(&self.header)
    }
}

struct GridRow<'a> {
    grid: &'a Grid,
    row: usize,
}

impl Row for GridRow<'_> {
    fn len(&self) -> usize {
        self.grid.columns.len()
    }

    fn get(&self, column: usize) -> Cell<'_> {
        self.grid.columns.get(column).map_or(Cell::Text(""), |column| column.get(self.row))
    }

    fn is_empty(&self) -> bool {
        !self.grid.is_file && (0..self.len()).all(|at| matches!(self.get(at), Cell::Text("")))
    }
}
