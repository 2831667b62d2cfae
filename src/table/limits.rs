//! How large a file may be. Time and memory are linear below these limits.

use crate::model::{Result, fail};

/// For a file, and again for what it unpacks to. WebAssembly has 4 GB for everything.
pub const MOST_BYTES: u64 =
    if cfg!(target_arch = "wasm32") { 1_000_000_000 } else { 4_000_000_000 };
pub const MOST_ROWS: u64 = 25_000_000;
pub const MOST_COLUMNS: usize = 16_384;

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
