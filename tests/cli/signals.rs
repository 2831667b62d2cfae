//! A command that is stopped leaves no partial file.
#![cfg(unix)]

use std::fs;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

/// More than a pipe holds, so that once it is written the command has begun to read.
const LONG: usize = 1 << 21;

/// A command that has begun both of its files, and waits for the rest of its input.
fn start(folder: &Path, prelude: &str) -> Child {
    let line =
        format!("{prelude} exec \"$0\" list - --radius 1 --tau 1 -o out.csv --skipped bad.csv");
    let mut shell = Command::new("sh");
    shell.args(["-c", &line, env!("CARGO_BIN_EXE_perdure")]).current_dir(folder);
    let mut child = shell.stdin(Stdio::piped()).spawn().unwrap();
    let input = format!("x,start,end\n0,0,5\n{}", "\n".repeat(LONG));
    child.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
    child
}

fn send(child: &Child, signal: i32) {
    let line = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
}

/// Whether the tests themselves were started to outlive a signal, as a job in the background is.
fn is_ignored(signal: i32) -> bool {
    Command::new("sh").args(["-c", &format!("kill -{signal} $$")]).status().unwrap().success()
}

#[test]
fn a_signal_removes_the_drafts_and_keeps_the_old_file() {
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        if signal != libc::SIGTERM && is_ignored(signal) {
            continue;
        }
        let folder = tempfile::tempdir().unwrap();
        let files = || fs::read_dir(&folder).unwrap().count();
        fs::write(folder.path().join("out.csv"), "old").unwrap();
        let mut child = start(folder.path(), "");
        assert_eq!(files(), 3);
        // Waiting would close the input, and let the command finish.
        let _input = child.stdin.take();
        send(&child, signal);
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!((files(), fs::read(folder.path().join("out.csv")).unwrap()), (1, b"old".into()));
    }
}

#[test]
fn a_command_under_nohup_outlives_its_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let mut child = start(folder.path(), "trap '' HUP;");
    send(&child, libc::SIGHUP);
    assert!(child.wait().unwrap().success());
    assert!(fs::read_to_string(folder.path().join("out.csv")).unwrap().starts_with("id1,"));
}
