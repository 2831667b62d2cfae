//! The command line. Answers go to standard output; notes and progress go to standard error.

mod args;
mod commands;
mod progress;
mod watch;

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

use crate::model::{Error, ErrorCode};

enum Failure {
    Refused(Error),
    /// What was being done, and what went wrong.
    Io(String, io::Error),
}

type Outcome<T = ()> = Result<T, Failure>;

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

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    const BAD_DATA: u8 = 1;
    const BAD_USAGE: u8 = 2;
    let (message, code) = match commands::run(args::Cli::parse().command) {
        Ok(()) => return ExitCode::SUCCESS,
        // The reader has seen enough, as `head` does.
        Err(Failure::Io(_, error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Io(doing, error)) => (format!("{doing}: {error}"), BAD_DATA),
        Err(Failure::Refused(error)) if error.code() == ErrorCode::BadArgument => {
            (error.to_string(), BAD_USAGE)
        }
        Err(Failure::Refused(error)) => (error.to_string(), BAD_DATA),
    };
    tell("error", &message);
    ExitCode::from(code)
}

/// Writes to standard error, which may have been closed.
fn tell(kind: &str, message: &str) {
    _ = writeln!(io::stderr(), "{kind}: {message}");
}

fn unreadable(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::Io(format!("cannot read {}", path.display()), error)
}

/// A file, or standard input for `-`.
fn open_input(path: &Path) -> Outcome<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    Ok(Box::new(File::open(path).map_err(unreadable(path))?))
}
