//! Turns the bytes of a file into rows of cells. The format is told from the bytes, never from
//! a name. Decoders know nothing of roles or times.

mod delimited;
mod text;

use std::borrow::Cow;

use super::limits;
use crate::model::{Number, Result};

/// A value. Decoders write dates as ISO 8601 text, and a blank as empty text.
#[derive(Clone, Copy)]
pub enum Cell<'a> {
    /// Trimmed.
    Text(&'a str),
    Number(f64),
    List(&'a [f64]),
}

impl<'a> Cell<'a> {
    #[inline]
    pub fn text(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) => text.into(),
            Self::Number(value) => Number(value).to_string().into(),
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

/// Receives rows for as long as it returns true.
pub type Visitor<'a> = dyn FnMut(Place, &dyn Row) -> Result<bool> + 'a;

pub trait Source {
    /// Goes through the rows from the top.
    fn scan(&self, visit: &mut Visitor<'_>) -> Result<()>;

    /// The column names, unless they are to be found among the first rows.
    fn header(&self) -> Option<&[String]> {
        None
    }

    /// What the format calls the thing that [`Place::line`] counts.
    fn noun(&self) -> &'static str {
        "row"
    }

    /// What had to be assumed in decoding.
    fn notes(&self) -> Vec<String> {
        Vec::new()
    }
}

pub fn open(bytes: &[u8]) -> Result<Box<dyn Source + '_>> {
    limits::check_bytes(bytes.len() as u64, "is")?;
    let (text, note) = text::decode(bytes.into())?;
    Ok(Box::new(delimited::Delimited::new(text, note)?))
}
