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

/// Whether a decoder found the file to be damaged, where it may only have lacked a type. Such a
/// column is not passed over, since it may be one that the answer needs. The libraries say so only
/// in words.
#[cfg(feature = "columnar")]
pub fn is_damage(error: &Error) -> bool {
    let message = error.sentence.0.to_lowercase();
    ["checksum", "corrupt", "decompress"].iter().any(|word| message.contains(word))
}
