//! How a command fails, and what it says besides its answer.

use std::io::{self, Write};

use crate::model::Error;

pub enum Failure {
    Refused(Error),
    /// What was being done, and what went wrong.
    Io(String, io::Error),
}

pub type Outcome<T = ()> = Result<T, Failure>;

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
