//! How a command fails, and what it says besides its answer.

use std::fmt;
use std::io::{self, Write};

use perdure::{Error, Note};

pub enum Failure {
    Refused(Error),
    /// The flags are at fault.
    Usage(String),
    /// The input is at fault.
    BadData(String),
    /// What was being done, and what went wrong.
    Io(String, io::Error),
}

pub type Outcome<T = ()> = Result<T, Failure>;

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refused(error) => error.fmt(f),
            Self::Usage(message) | Self::BadData(message) => f.write_str(message),
            Self::Io(doing, error) => write!(f, "{doing}: {error}"),
        }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Refused(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Io("cannot write the output".to_owned(), error)
    }
}

/// Writes to standard error, which may have been closed.
pub fn tell(kind: &str, message: &str) {
    _ = writeln!(io::stderr(), "{kind}: {message}");
}

/// Warnings come first.
pub fn by_level(notes: &[Note]) -> Vec<&Note> {
    let mut notes = Vec::from_iter(notes);
    notes.sort_by_key(|note| note.level());
    notes
}

pub fn tell_notes(notes: &[Note]) {
    for note in by_level(notes) {
        tell(note.level().as_str(), &note.to_string());
    }
}
