//! Turns the bytes of a file into rows of cells. The format is told from the bytes, never from
//! a name. Decoders know nothing of roles or times.

#[cfg(feature = "columnar")]
mod columnar;
mod delimited;
pub mod geo;
pub mod grid;
#[cfg(any(feature = "xlsx", feature = "columnar"))]
mod guard;
pub mod gzip;
mod json;
mod json_syntax;
mod text;
mod unquoted;
#[cfg(feature = "xlsx")]
mod workbook;

#[cfg(feature = "cli")]
pub use guard::is_decoding;

use super::limits;
use super::source::Source;
use crate::model::{Result, fail};

/// `sheet` chooses among those of a workbook, which otherwise opens at its first.
pub fn open<'a>(bytes: &'a [u8], sheet: Option<&str>) -> Result<Box<dyn Source + 'a>> {
    limits::check_bytes(bytes.len() as u64, "is")?;
    let bytes = gzip::unpack(bytes)?;
    if let Some(sheet) = sheet.filter(|_| !bytes.starts_with(b"PK\x03\x04")) {
        fail!(BadArgument, "the sheet {sheet:?} was named, but the file is not a workbook");
    }
    // Each format is known by the mark that opens its files.
    match &*bytes {
        [b'P', b'K', 3, 4, ..] => {
            #[cfg(feature = "xlsx")]
            return Ok(Box::new(guard::guarded("xlsx", || workbook::Workbook::new(bytes, sheet))?));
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
