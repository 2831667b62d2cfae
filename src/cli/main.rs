//! The command line. Answers go to standard output; notes and progress go to standard error.
//! It is a client of the library's public API like any other.

mod args;
mod commands;
mod conditions;
mod drafts;
mod files;
mod inspect;
mod outcome;
mod output;
mod progress;
mod question;
mod totals;
mod watch;

use std::process::ExitCode;
use std::sync::{Mutex, PoisonError};
use std::{io, panic};

use clap::Parser;
use outcome::{Failure, tell};
use perdure::ErrorCode;

const BAD_DATA: u8 = 1;
const BAD_USAGE: u8 = 2;

fn main() -> ExitCode {
    // The reader catches a decoder's panic on a damaged file, and reports it as bad data. So a
    // panic is told of only if it gets this far.
    static LATEST_PANIC: Mutex<String> = Mutex::new(String::new());
    let latest = || LATEST_PANIC.lock().unwrap_or_else(PoisonError::into_inner);
    panic::set_hook(Box::new(move |panic| *latest() = panic.to_string()));
    panic::catch_unwind(run).unwrap_or_else(|panic| {
        tell("error", &latest());
        panic::resume_unwind(panic)
    })
}

fn run() -> ExitCode {
    let Err(failure) = commands::run(args::Cli::parse().command) else { return ExitCode::SUCCESS };
    let code = match &failure {
        // The reader has seen enough, as `head` does.
        Failure::Io(_, error) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Failure::Refused(error) if error.code() == ErrorCode::BadArgument => BAD_USAGE,
        Failure::Usage(_) => BAD_USAGE,
        Failure::Refused(_) | Failure::BadData(_) | Failure::Io(..) => BAD_DATA,
    };
    tell("error", &failure.to_string());
    ExitCode::from(code)
}
