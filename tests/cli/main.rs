//! The command line, run as a user runs it.
#![cfg(all(feature = "cli", not(target_arch = "wasm32")))]

mod cases;
mod commands;
mod conditions;
mod exports;
mod feeds;
mod files;
mod kinds;
mod library;
mod manual;
mod mutations;
mod several;
mod signals;
mod totals;
mod visits;

use std::io::Write;
use std::process::{Command, Stdio};

const BALLPLAYERS: &str = "www/public/data/ballplayers.csv";

struct Run {
    code: i32,
    out: String,
    err: String,
}

/// `line` is split at spaces, and each of `more` is one argument.
fn command(line: &str, more: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_perdure"));
    command.args(line.split_whitespace()).args(more);
    command.env("TZ", "Pacific/Auckland").env("LC_ALL", "de_DE.UTF-8");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run(line: &str, more: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut child = command(line, more).spawn().unwrap();
    // It may refuse its flags without reading.
    _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { code: output.status.code().unwrap(), out, err }
}

#[track_caller]
fn answer(line: &str, input: impl AsRef<[u8]>) -> String {
    let Run { code, out, err } = run(line, &[], input);
    assert_eq!(code, 0, "{line}: {err}");
    out
}
