//! Turns the bytes of a file into rows of cells. The format is told from the bytes, never from
//! a name. Decoders give no column a role, but for the id of a track that the format gives whole.

#[cfg(feature = "xlsx")]
pub mod archive;
#[cfg(feature = "columnar")]
mod columnar;
mod delimited;
mod fixed_width;
mod fixes;
pub mod foreign;
mod geo;
mod gpx;
pub mod grid;
#[cfg(any(feature = "xlsx", feature = "columnar"))]
mod guard;
pub mod gzip;
mod json;
mod json_syntax;
mod kml;
mod records;
mod text;
pub mod track_ids;
mod trips;
mod unquoted;
#[cfg(feature = "xlsx")]
mod workbook;
mod xml;

use crate::model::{InputKind, Note, Result, fail};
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
            fail!(
                BadFile,
                "the file is a workbook or a zip archive, which needs the crate's feature xlsx"
            );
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
    let wants_points = options.kind == Some(InputKind::Points);
    match xml::root(&text).as_deref() {
        Some("gpx") => return Ok(with_note(gpx::read(&text)?, note)),
        Some(root) if kml::ROOTS.contains(&root) => {
            return Ok(with_note(kml::read(&text, wants_points)?, note));
        }
        _ => foreign::refuse_text(&text)?,
    }
    if !json_syntax::is_json(&text) {
        return Ok(Box::new(delimited::Delimited::new(text, note)?));
    }
    let text = json_syntax::tidy(text)?;
    if !wants_points && let Some(tracks) = trips::in_object(&text)? {
        return Ok(with_note(tracks, note));
    }
    let json = json::Json::new(text, note)?;
    let are_features = json.geometry().is_some();
    if !wants_points && let Some(mut tracks) = trips::in_rows(&mut json.rows(), are_features)? {
        tracks.notes.splice(..0, json.notes());
        return Ok(Box::new(tracks));
    }
    Ok(Box::new(json))
}

fn with_note(mut grid: grid::Grid, note: Option<Note>) -> Box<dyn Source> {
    grid.notes.splice(..0, note);
    Box::new(grid)
}
