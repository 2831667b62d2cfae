//! Small files that are easily misread. `tests/api/cases.test.js` gives JavaScript the same.

use std::fs;

use serde_json::Value;

use super::run;

const FOLDER: &str = "tests/files/cases";

#[test]
fn each_case_gets_its_count_or_is_told_why_not() {
    let cases: Vec<Value> =
        serde_json::from_slice(&fs::read(format!("{FOLDER}/cases.json")).unwrap()).unwrap();
    for case in &cases {
        let text = |name: &str| case[name].as_str().unwrap_or_default();
        let file = fs::read(format!("{FOLDER}/{}", text("file"))).unwrap();
        let found = run(&format!("count - {}", text("args")), &[], file);
        let mentions = |name: &str| text(name).split('|').any(|words| found.err.contains(words));
        let is_right = match case.get("count") {
            Some(Value::Null) => found.code > 0,
            Some(count) => found.out == format!("{count}\n"),
            None => true,
        };
        let asks = found.code > 0 && case.get("orAsks").is_some() && mentions("orAsks");
        assert!(asks || (is_right && mentions("says")), "{case}: {}{}", found.out, found.err);
    }
}

#[test]
fn too_many_rows_are_refused_from_the_footer() {
    let refused = run(&format!("inspect {FOLDER}/polars-25m.arrow"), &[], "");
    assert!(refused.code == 1 && refused.err.contains("25000000 rows"), "{}", refused.err);
}

/// Counts that were computed independently, for data that is not in this repository.
#[test]
fn reference_counts_match_wherever_their_data_is_at_hand() {
    let Ok(folder) = std::env::var("PERDURE_REFERENCE_DATA") else { return };
    let rows = fs::read_to_string(format!("{folder}/expected-contacts.csv")).unwrap();
    for row in rows.lines().skip(1) {
        let [file, flags, count] = Vec::from_iter(row.split(','))[..] else { panic!("{row}") };
        let found = run(&format!("count {flags}"), &[&format!("{folder}/{file}")], "");
        assert_eq!(found.out.trim(), count, "{row}: {}", found.err);
    }
}

/// Each answer is what `count` prints, or the number of rows that `totals` prints under its header.
/// They were computed independently, with NumPy and NetworkX. This repository has the rows on its
/// own data.
#[test]
fn reference_questions_match_wherever_their_data_is_at_hand() {
    let folder = std::env::var("PERDURE_REFERENCE_DATA").ok();
    let list = format!("{}/expected-questions.csv", folder.as_deref().unwrap_or("tests/files"));
    let mut disagreements = Vec::new();
    let rows = fs::read_to_string(list).unwrap();
    assert!(rows.lines().count() > 10);
    for row in rows.lines().skip(1) {
        let (file, rest) = row.split_once(',').unwrap();
        let (line, expected) = rest.rsplit_once(',').unwrap();
        let (command, flags) = line.trim_matches('"').split_once(' ').unwrap();
        let path = match file.strip_prefix("bundle/") {
            Some(name) => format!("www/public/data/{name}"),
            None => format!("{}/{file}", folder.as_ref().unwrap()),
        };
        let found = run(command, &Vec::from_iter([&*path].into_iter().chain(flags.split(' '))), "");
        let totals = found.out.lines().skip(1).count().to_string();
        let answer = if command == "totals" { &totals } else { found.out.trim() };
        if answer != expected {
            disagreements.push(format!("{row}: found {answer}; {}", found.err));
        }
    }
    assert!(disagreements.is_empty(), "{disagreements:#?}");
}
