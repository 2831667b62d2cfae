use std::path::Path;
use std::process::Command;
use std::{env, fs};

use super::answer;

/// A line that is gone is a break for someone's script.
#[test]
fn the_flags_are_as_recorded_and_all_in_the_manual() {
    let manual = fs::read_to_string("docs/command-line.md").unwrap();
    let mut lines = String::new();
    for command in ["count", "list", "spectrum", "top", "inspect", "watch", "totals"] {
        for line in answer(&format!("{command} -h"), "").lines().map(str::trim) {
            let flags = line.split("  ").next().filter(|flags| flags.starts_with('-'));
            let Some(flags) = flags else { continue };
            let name = flags.split(' ').rfind(|word| word.starts_with('-')).unwrap();
            assert!(manual.contains(name), "{name} is not in the manual");
            lines += &format!("{command} {flags}\n");
        }
    }
    if env::var_os("PERDURE_RECORD").is_some() {
        fs::write("tests/files/flags.txt", &lines).unwrap();
    }
    assert_eq!(lines, fs::read_to_string("tests/files/flags.txt").unwrap());
}

#[cfg(unix)]
#[test]
fn the_manual_shows_what_its_commands_print() {
    assert_examples_hold("docs/command-line.md", 6);
}

#[cfg(unix)]
#[test]
fn the_recipes_give_what_they_show() {
    assert_examples_hold("docs/recipes.md", 4);
    assert_examples_hold("docs/totals.md", 2);
}

#[cfg(unix)]
fn assert_examples_hold(page: &str, at_least: usize) {
    let manual = fs::read_to_string(page).unwrap();
    let folder = tempfile::tempdir().unwrap();
    for name in ["ballplayers.csv", "batters.csv", "harbor.csv", "evening.csv", "teammates.csv"] {
        fs::copy(Path::new("www/public/data").join(name), folder.path().join(name)).unwrap();
    }
    let binaries = Path::new(env!("CARGO_BIN_EXE_perdure")).parent().unwrap().display();
    let path = format!("{binaries}:{}", env::var("PATH").unwrap());
    let blocks = manual.split("```console").skip(1).map(|rest| rest.split("\n```").next().unwrap());
    let examples: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(examples.len() >= at_least);
    for example in examples {
        let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
        let mut shell = Command::new("sh");
        let output =
            shell.args(["-c", line]).env("PATH", &path).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{line}");
        assert_eq!(String::from_utf8(output.stdout).unwrap().trim_end(), expected, "{line}");
    }
}
