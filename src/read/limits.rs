//! How large a file may be. Time and memory are linear below these limits.

use std::io::{self, Read};

pub use crate::model::texts::{MOST_BYTES, check_bytes};
use crate::model::{Result, fail};

/// With an id and two times for each, this many rows already take gigabytes.
pub const MOST_ROWS: u64 = 25_000_000;
/// As many as a sheet of a workbook can have.
pub const MOST_COLUMNS: usize = 16_384;
/// In a folder or a zip archive. Public sets with a file for each trip have tens of thousands.
pub const MOST_FILES: usize = 100_000;
/// For arrays and objects within each other.
pub const MOST_NESTING: usize = 64;

pub fn check_rows(rows: u64) -> Result<()> {
    if rows > MOST_ROWS {
        fail!(
            Limit,
            "the file has more than the limit of {MOST_ROWS} rows; split it by time or by place"
        );
    }
    Ok(())
}

pub fn check_columns(columns: usize) -> Result<()> {
    if columns > MOST_COLUMNS {
        fail!(
            Limit,
            "the file has more than the limit of {MOST_COLUMNS} columns; drop those that you do not need"
        );
    }
    Ok(())
}

pub fn check_files(files: usize) -> Result<()> {
    if files > MOST_FILES {
        fail!(
            Limit,
            "there are more than the limit of {MOST_FILES} files; join them, or give fewer"
        );
    }
    Ok(())
}

pub fn check_nesting(depth: usize) -> Result<()> {
    if depth > MOST_NESTING {
        fail!(Limit, "the file nests deeper than the limit of {MOST_NESTING} levels; flatten it");
    }
    Ok(())
}

/// Adds the size of something packed to `total`, keeping none of it. Damage is left for its
/// decoder to report.
pub fn check_unpacked(packed: &mut dyn Read, total: &mut u64) -> Result<()> {
    let mut allowed = packed.take(MOST_BYTES + 1 - *total);
    _ = io::copy(&mut allowed, &mut io::sink());
    *total = MOST_BYTES + 1 - allowed.limit();
    check_bytes(*total, "unpacks to")
}
