//! Every type, in each way of storing it. `tests/files/make_types.py` writes the files.

use std::fs;

use super::Columnar;
use crate::model::{ErrorCode, Result};
use crate::read::source::Source;
use crate::read::{ReadOptions, read_table};

const FOLDER: &str = "tests/files/types";
const FILES: [&str; 8] = [
    "all.arrows",
    "all-zstd.arrow",
    "all.parquet",
    "some-old.arrow",
    "some-deltas.arrows",
    "some-replaced.arrows",
    "some-old.parquet",
    "some-encoded.parquet",
];

fn bytes(name: &str) -> Vec<u8> {
    fs::read(format!("{FOLDER}/{name}")).unwrap()
}

/// A line for each column, with its name and its cells.
fn columns(bytes: Vec<u8>) -> Result<Vec<String>> {
    let file = Columnar::new(bytes)?;
    let mut lines = file.header().unwrap().to_vec();
    file.scan(&mut |_, row| {
        for (at, line) in lines.iter_mut().enumerate() {
            *line += &format!(" | {}", row.get(at).text());
        }
        Ok(true)
    })?;
    Ok(lines)
}

#[test]
fn every_type_gives_the_same_cells_however_it_is_stored() {
    let expected = String::from_utf8(bytes("cells.txt")).unwrap();
    let expected: Vec<&str> = expected.lines().collect();
    for name in FILES {
        let found = columns(bytes(name)).unwrap();
        let wanted = match name {
            "all.parquet" => expected.iter().filter(|line| !line.starts_with("only_")).count(),
            _ if name.starts_with("all") => expected.len(),
            _ => found.len().max(1),
        };
        assert_eq!(found.len(), wanted, "{name}");
        for line in found {
            assert!(expected.contains(&line.trim_end()), "{name}: {line}");
        }
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for name in FILES {
        let mut cut = bytes(name);
        // Past the mark that ends a stream, and into its last batch.
        cut.truncate(cut.len() - 12);
        assert_eq!(columns(cut).unwrap_err().code(), ErrorCode::BadFile, "{name}");
    }
}

#[test]
fn damage_to_an_arrow_file_is_found_without_a_panic() {
    /// Shares no factor with the widths of numbers, so that each of their bytes is hit.
    const STRIDE: usize = 7;
    for name in FILES.into_iter().filter(|name| name.contains(".arrow")) {
        let whole = bytes(name);
        for at in (0..whole.len()).step_by(STRIDE) {
            let mut damaged = whole.clone();
            damaged[at] ^= 1 << (at % 8);
            if let Err(error) = columns(damaged) {
                // These are the words for a panic that was caught.
                assert!(!error.to_string().contains("(it is damaged)"), "{name}, {at}");
            }
        }
    }
}

#[test]
fn geometry_is_read_in_each_layout_and_a_bad_column_only_matters_if_used() {
    let files = Vec::from_iter(
        fs::read_dir("tests/files/places").unwrap().map(|file| file.unwrap().path()),
    );
    assert_eq!(files.len(), 5);
    for path in files {
        let bytes = fs::read(&path).unwrap();
        let table = read_table(&bytes, &ReadOptions::default()).unwrap();
        let is_on_earth = path.file_name().unwrap().to_str().unwrap().starts_with("earth");
        assert_eq!(*table.rows.coords, [11.5, 48.25, 11.75, 48.5], "{path:?}");
        assert_eq!(table.metric().to_string() == "haversine", is_on_earth, "{path:?}");
        let used = ReadOptions { name: Some("bad".into()), ..ReadOptions::default() };
        assert_eq!(read_table(&bytes, &used).unwrap_err().code(), ErrorCode::BadFile, "{path:?}");
    }
}

/// `tests/files/make_packed.py` writes the files.
const PACKED: &str = "tests/files/packed";

fn rows(bytes: &[u8]) -> Result<String> {
    let table = read_table(bytes, &ReadOptions::default())?;
    Ok(format!("{:?} {:?}", table.rows, Vec::from_iter((0..table.len()).map(|row| table.id(row)))))
}

#[test]
fn every_writer_and_compression_gives_the_same_rows() {
    let plain = rows(&fs::read(format!("{PACKED}/plain.csv")).unwrap()).unwrap();
    let files = Vec::from_iter(fs::read_dir(PACKED).unwrap().map(|file| file.unwrap().path()));
    assert_eq!(files.len(), 33);
    for path in files {
        let bytes = fs::read(&path).unwrap();
        if path.to_str().unwrap().contains("long-") {
            let table = read_table(&bytes, &ReadOptions::default()).unwrap();
            assert_eq!(*table.rows.starts, Vec::from_iter((0..9000).map(|row| f64::from(row % 5))));
        } else {
            assert_eq!(rows(&bytes).unwrap(), plain, "{path:?}");
        }
    }
}

#[test]
fn damage_under_a_checksum_is_an_error() {
    // Each file has these bytes within a part that has a checksum.
    for (name, mark, offset) in [
        ("polars-lz4.arrow", &b"buoy number"[..], 2),
        ("pyarrow-uncompressed.parquet", b"buoy number 33", 2),
        ("pyarrow-snappy.parquet", b"buoy number", 2),
        ("duckdb-gzip.parquet", b"\x1f\x8b\x08", 20),
    ] {
        let mut bytes = fs::read(format!("{PACKED}/{name}")).unwrap();
        let at = bytes.windows(mark.len()).position(|found| found == mark).unwrap();
        bytes[at + offset] ^= 1;
        assert_eq!(rows(&bytes).unwrap_err().code(), ErrorCode::BadFile, "{name}");
    }
}
