//! Turns the bytes of a file into rows of cells. The format is told from the bytes, never from
//! a name. Decoders know nothing of roles or times.

#[cfg(feature = "columnar")]
mod arrow;
#[cfg(feature = "columnar")]
mod columnar;
mod delimited;
pub mod grid;
pub mod gzip;
mod json;
mod json_syntax;
mod text;
mod unquoted;
#[cfg(feature = "xlsx")]
mod workbook;

use std::borrow::Cow;

use super::{limits, times};
use crate::model::{Number, Result, fail};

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

/// Receives rows for as long as it returns true.
pub type Visitor<'a> = dyn FnMut(Place, &dyn Row) -> Result<bool> + 'a;

pub trait Source {
    /// The format, in a few words.
    fn format(&self) -> String;

    /// Goes through the rows from the top.
    fn scan(&self, visit: &mut Visitor<'_>) -> Result<()>;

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

    /// The columns of longitude and latitude, if the format sets some apart.
    fn geometry(&self) -> Option<[&'static str; 2]> {
        None
    }

    /// The sheets that could be read.
    fn sheets(&self) -> &[String] {
        &[]
    }

    /// What had to be assumed in decoding.
    fn notes(&self) -> Vec<String> {
        Vec::new()
    }
}

/// `sheet` chooses among those of a workbook.
pub fn open<'a>(bytes: &'a [u8], sheet: Option<&str>) -> Result<Box<dyn Source + 'a>> {
    limits::check_bytes(bytes.len() as u64, "is")?;
    let bytes = gzip::unpack(bytes)?;
    if let Some(sheet) = sheet.filter(|_| !bytes.starts_with(b"PK\x03\x04")) {
        fail!(BadArgument, "the sheet {sheet:?} was named, but the file is not a workbook");
    }
    match &*bytes {
        [b'P', b'K', 3, 4, ..] => {
            #[cfg(feature = "xlsx")]
            return Ok(Box::new(guarded("xlsx", || workbook::Workbook::new(bytes, sheet))?));
            #[cfg(not(feature = "xlsx"))]
            fail!(BadFile, "the file is a workbook, which needs the crate's feature xlsx");
        }
        [b'P', b'A', b'R', b'1', ..=0x1f, ..]
        | [b'A', b'R', b'R', b'O', b'W', b'1', 0, ..]
        | [0xff, 0xff, 0xff, 0xff, ..] => {
            #[cfg(feature = "columnar")]
            return Ok(Box::new(columnar::Columnar::new(bytes.into_owned())?));
            #[cfg(not(feature = "columnar"))]
            fail!(
                BadFile,
                "the file is Parquet or Arrow, which needs the crate's feature columnar"
            );
        }
        [0xd0, 0xcf, 0x11, 0xe0, ..] => fail!(
            BadFile,
            "the file is an old xls workbook, or has a password; save it as plain xlsx or as CSV"
        ),
        _ => {}
    }
    let (text, note) = text::decode(bytes)?;
    Ok(match json_syntax::is_json(&text) {
        true => Box::new(json::Json::new(text, note)?),
        false => Box::new(delimited::Delimited::new(text, note)?),
    })
}

/// The failure of a library's decoder.
#[cfg(any(feature = "xlsx", feature = "columnar"))]
fn damaged<E: std::fmt::Display>(format: &str) -> impl Fn(E) -> crate::Error {
    move |cause| {
        let message = format!("the file cannot be read as {format} ({cause}); save it again");
        crate::Error::new(crate::ErrorCode::BadFile, message)
    }
}

#[cfg(any(feature = "xlsx", feature = "columnar"))]
thread_local!(static IS_DECODING: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });

/// Whether a panic now would be caught, and become an error.
#[cfg(feature = "cli")]
pub fn is_decoding() -> bool {
    IS_DECODING.get()
}

/// Runs a library's decoder, which may panic on a damaged file.
#[cfg(any(feature = "xlsx", feature = "columnar"))]
fn guarded<T>(format: &str, decode: impl FnOnce() -> Result<T>) -> Result<T> {
    let was_decoding = IS_DECODING.replace(true);
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(decode));
    IS_DECODING.set(was_decoding);
    outcome.unwrap_or_else(|_| Err(damaged(format)("it is damaged")))
}
