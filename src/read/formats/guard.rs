//! Turns the failures of libraries' decoders, and their panics, into errors about the file.

use crate::model::{Error, ErrorCode, Result};

/// The failure of a library's decoder.
pub fn damaged<E: std::fmt::Display>(format: &str) -> impl Fn(E) -> Error {
    move |cause| {
        let message = format!("the file cannot be read as {format} ({cause}); save it again");
        Error::new(ErrorCode::BadFile, message)
    }
}

/// Runs a library's decoder, which may panic on a damaged file.
pub fn guarded<T>(format: &str, decode: impl FnOnce() -> Result<T>) -> Result<T> {
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(decode));
    outcome.unwrap_or_else(|_| Err(damaged(format)("it is damaged")))
}
