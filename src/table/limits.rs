//! How large a file may be. Time and memory are linear below these limits.

use std::io::{self, Read};

use crate::model::{Result, fail};

/// For a file, and again for what it unpacks to. WebAssembly has 4 GB for everything.
pub const MOST_BYTES: u64 =
    if cfg!(target_arch = "wasm32") { 1_000_000_000 } else { 4_000_000_000 };
/// With an id and two times for each, this many rows already take gigabytes.
pub const MOST_ROWS: u64 = 25_000_000;
/// As many as a sheet of a workbook can have.
pub const MOST_COLUMNS: usize = 16_384;
/// For arrays and objects within each other.
pub const MOST_NESTING: usize = 64;

/// Checks a size in bytes. `what` completes "the file …".
pub fn check_bytes(bytes: u64, what: &str) -> Result<()> {
    if bytes > MOST_BYTES {
        let limit = MOST_BYTES / 1_000_000_000;
        fail!(
            Limit,
            "the file {what} more than the limit of {limit} GB; drop the columns or rows that you do not need"
        );
    }
    Ok(())
}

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
