//! The command line. Answers go to standard output; notes and progress go to standard error.

mod args;
mod commands;
mod files;
mod inspect;
mod outcome;
mod progress;
mod watch;

use std::io;
use std::process::ExitCode;

use clap::Parser;

use crate::model::ErrorCode;
use outcome::{Failure, tell};

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    const BAD_DATA: u8 = 1;
    const BAD_USAGE: u8 = 2;
    // A library's panic on a damaged file is caught, and reported as bad data.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !crate::table::formats::is_decoding() {
            report(panic);
        }
    }));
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
