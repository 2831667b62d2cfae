//! Turns the bytes of a file into rows of cells. The format is told from the bytes, never from
//! a name. Decoders know nothing of roles or times.

#[cfg(feature = "columnar")]
mod columnar;
mod delimited;
mod fixed_width;
mod fixes;
mod foreign;
mod geo;
mod gpx;
pub mod grid;
#[cfg(any(feature = "xlsx", feature = "columnar"))]
mod guard;
pub mod gzip;
mod json;
mod json_syntax;
mod text;
mod trips;
mod unquoted;
#[cfg(feature = "xlsx")]
mod workbook;

use crate::model::{InputKind, Result, fail};
use crate::read::source::Source;
use crate::read::{ReadOptions, limits};

/// A workbook opens at its first sheet, unless another is named.
pub fn open<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<Box<dyn Source + 'a>> {
    let sheet = options.sheet.as_deref();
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
        _ => foreign::refuse_binary(&bytes)?,
    }
    let (text, note) = text::decode(bytes, options.encoding.as_deref())?;
    if gpx::is_gpx(&text) {
        return Ok(Box::new(gpx::read(&text, note)?));
    }
    foreign::refuse_text(&text)?;
    if !json_syntax::is_json(&text) {
        return Ok(Box::new(delimited::Delimited::new(text, note)?));
    }
    let json = json::Json::new(text, note)?;
    if json.geometry().is_some()
        && options.kind != Some(InputKind::Points)
        && let Some(fixes) = trips::read(&mut json.rows())?
    {
        return Ok(Box::new(fixes));
    }
    Ok(Box::new(json))
}
