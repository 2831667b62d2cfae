//! Rows of cells: what every decoder offers, and all that the rest of the reader knows of one.

use std::borrow::Cow;

use crate::model::{InputKind, Note, Number, Result};
use crate::read::ReadOptions;
use crate::read::cells::times;

/// A value. A blank is empty text.
#[derive(Clone, Copy)]
pub enum Cell<'a> {
    /// Trimmed.
    Text(&'a str),
    Number(f64),
    /// Milliseconds since 1970.
    Date(f64),
    List(&'a [f64]),
}

impl<'a> Cell<'a> {
    #[inline(always)]
    pub fn text(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) => text.into(),
            other => other.spelled(),
        }
    }

    fn spelled(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) => text.into(),
            Self::Number(value) => Number(value).to_string().into(),
            Self::Date(time) => times::show(time, true).into(),
            Self::List(values) => format!("{values:?}").into(),
        }
    }
}

pub trait Row {
    fn len(&self) -> usize;

    /// Blank past the end.
    fn get(&self, column: usize) -> Cell<'_>;

    fn is_empty(&self) -> bool {
        (0..self.len()).all(|column| matches!(self.get(column), Cell::Text("")))
    }
}

/// Where a row is in its file.
#[derive(Clone, Copy)]
pub struct Place {
    /// From 1.
    pub line: u64,
    /// How much of the file lies before it, from 0 to 1.
    pub share: f64,
}

/// A position that a format sets apart.
#[derive(Clone)]
pub struct Geometry {
    /// The name of its column, or what the names of its axes begin with.
    pub column: String,
    /// Whether it holds longitudes and latitudes, if the file says.
    pub is_in_degrees: Option<bool>,
    /// Whether it says that they are in Web Mercator.
    pub is_mercator: bool,
}

/// Receives rows for as long as it returns true.
pub type Visitor<'a> = dyn FnMut(Place, &dyn Row) -> Result<bool> + 'a;

pub trait Source {
    /// The format, in a few words.
    fn format(&self) -> String;

    /// Goes through the rows from the top.
    fn scan(&self, visit: &mut Visitor<'_>) -> Result<()>;

    /// Says which columns later scans must give. It fails if one of them could not be decoded.
    fn narrow(&self, _used: &[usize]) -> Result<()> {
        Ok(())
    }

    /// Undoes [`narrow`](Self::narrow).
    fn widen(&self) {}

    /// About so many runs of the rows, to be read on several threads; or none. A cut may fall
    /// within a row, in which case scanning the run before it fails.
    #[cfg(feature = "parallel")]
    fn parts(&self, _count: usize) -> Vec<Box<dyn Source + Send + '_>> {
        Vec::new()
    }

    /// The column names, unless they are to be found among the first rows.
    fn header(&self) -> Option<&[String]> {
        None
    }

    /// Whether a row spells out its blanks, so that a short one is suspect.
    fn writes_every_cell(&self) -> bool {
        false
    }

    /// What the format calls the thing that [`Place::line`] counts.
    fn noun(&self) -> &'static str {
        "row"
    }

    /// For several files, the one that a [`Place::line`] of the last scan is in, and its line there.
    fn locate(&self, _line: u64) -> Option<(&str, u64)> {
        None
    }

    /// The caller's options, with the roles that the format itself gives.
    fn complete(&self, options: &ReadOptions) -> ReadOptions {
        options.clone()
    }

    /// Names its entities after its file, if they would be mistaken for those of another.
    fn name_after(&mut self, _title: &str) -> Result<()> {
        Ok(())
    }

    /// What a row is, if the format says.
    fn kind(&self) -> Option<InputKind> {
        None
    }

    /// The position, if the format sets one apart.
    fn geometry(&self) -> Option<Geometry> {
        None
    }

    /// The sheets that could be read.
    fn sheets(&self) -> &[String] {
        &[]
    }

    /// From now on, reads this one of the [`sheets`](Self::sheets).
    fn turn_to(&mut self, _sheet: usize) {}

    /// What had to be assumed in decoding.
    fn notes(&self) -> Vec<Note> {
        Vec::new()
    }
}
