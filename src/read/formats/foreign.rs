//! Formats that are not read, each named with the way to one that is.

use super::json_syntax;
use crate::model::{Result, fail};

const FROM_GIS: &str = "export it as GeoJSON or CSV, as QGIS and ogr2ogr can";
const UNPACK: &str = "unpack it first; only gzip and zip are unpacked here";
const AS_CSV: &str = "save the table as CSV or Parquet";

struct Foreign {
    /// What its files hold, and from which byte.
    mark: &'static [u8],
    at: usize,
    name: &'static str,
    remedy: &'static str,
}

const fn opening(mark: &'static [u8], name: &'static str, remedy: &'static str) -> Foreign {
    Foreign { mark, at: 0, name, remedy }
}

const BINARY: [Foreign; 19] = [
    opening(
        b"\xd0\xcf\x11\xe0",
        "an old xls workbook, or has a password",
        "save it as plain xlsx or as CSV",
    ),
    opening(b"\0\0\x27\x0a\0", "part of a shapefile", FROM_GIS),
    opening(b"SQLite format 3\0", "a GeoPackage or another SQLite database", FROM_GIS),
    opening(b"fgb\x03", "FlatGeobuf", FROM_GIS),
    Foreign { mark: b".FIT", at: 8, name: "a FIT activity", remedy: "export it as GPX" },
    opening(b"%PDF-", "a PDF document", AS_CSV),
    opening(b"\x89HDF", "HDF5 or NetCDF", AS_CSV),
    opening(b"CDF\x01", "NetCDF", AS_CSV),
    opening(b"CDF\x02", "NetCDF", AS_CSV),
    opening(b"Obj\x01", "Avro", AS_CSV),
    opening(b"FEA1\0", "Feather of version 1", "save it again, as version 2 or as Parquet"),
    opening(b"X\n\0\0\0", "an RDS file of R", AS_CSV),
    opening(b"RDX3\n", "an RData file", AS_CSV),
    Foreign { mark: b"DUCK@\0", at: 8, name: "a DuckDB database", remedy: AS_CSV },
    Foreign { mark: b"1AY&SY", at: 4, name: "packed with bzip2", remedy: UNPACK },
    opening(b"\xfd7zXZ", "packed with xz", UNPACK),
    opening(b"\x28\xb5\x2f\xfd", "packed with Zstandard", UNPACK),
    opening(b"7z\xbc\xaf", "a 7z archive", UNPACK),
    Foreign { mark: b"ustar", at: 257, name: "a tar archive", remedy: UNPACK },
];

fn refuse(name: &str, remedy: &str) -> Result<()> {
    fail!(BadFile, "the file is {name}; {remedy}")
}

pub fn refuse_binary(bytes: &[u8]) -> Result<()> {
    // The table of a shapefile opens with its version and a date, and has zeros where text has none.
    if let [0x03, _, 1..=12, 1..=31, _, _, _, 0, ..] = bytes {
        return refuse("the dBase table of a shapefile", FROM_GIS);
    }
    let is_it = |format: &&Foreign| {
        bytes.get(format.at..).is_some_and(|rest| rest.starts_with(format.mark))
    };
    BINARY.iter().find(is_it).map_or(Ok(()), |format| refuse(format.name, format.remedy))
}

/// Names a zip archive that is no workbook by the names of the files in it.
#[cfg(feature = "xlsx")]
pub fn refuse_archive(names: &[Vec<u8>]) -> Result<()> {
    let holds = |ending: &str| names.iter().any(|name| name.ends_with(ending.as_bytes()));
    match () {
        () if holds("workbook.xml") => Ok(()),
        () if holds("content.xml") => refuse("an OpenDocument file", "save it as xlsx or CSV"),
        () => refuse("a zip archive but not xlsx", "unpack it, or save it as xlsx or CSV"),
    }
}

/// Names a shapefile by the names of its parts.
pub fn refuse_shapefile<'a>(mut names: impl Iterator<Item = &'a str>) -> Result<()> {
    match names.any(|name| name.to_lowercase().ends_with(".shp")) {
        true => refuse("a shapefile", FROM_GIS),
        false => Ok(()),
    }
}

/// The first few thousand bytes, which tell the format.
pub fn head(text: &str) -> &str {
    const HEAD: usize = 4096;
    let end = (0..=HEAD).rev().find(|&end| text.is_char_boundary(end)).unwrap_or(0);
    text[..end].trim_start_matches('\u{feff}').trim_start()
}

pub fn refuse_text(text: &str) -> Result<()> {
    let head = head(text);
    let lower = head.to_ascii_lowercase();
    let opens = |mark: &str| lower.starts_with('<') && lower.contains(mark);
    let mut after_comments = head;
    while let Some((_, rest)) = match after_comments.get(..2) {
        Some("/*") => after_comments.split_once("*/"),
        Some(mark) if mark == "//" || mark.starts_with('#') => after_comments.split_once('\n'),
        _ => None,
    } {
        after_comments = rest.trim_start();
    }
    match () {
        () if opens("<html") || opens("<!doctype html") => {
            refuse("a web page", "download the data that it links to")
        }
        () if opens("<trainingcenterdatabase") => refuse("a TCX activity", "export it as GPX"),
        () if opens("<graphml") || opens("<gexf") => {
            refuse("a graph in XML", "export its edges as CSV")
        }
        () if opens("<?xml") => refuse("XML, of which only GPX and KML are read", AS_CSV),
        () if after_comments.len() < head.len() && json_syntax::is_json(after_comments) => {
            refuse("JSON after a comment, which JSON does not allow", "remove the comment")
        }
        () if head.starts_with('{')
            && head.contains("\"Topology\"")
            && text.contains("\"arcs\"") =>
        {
            refuse("TopoJSON", FROM_GIS)
        }
        () => Ok(()),
    }
}
