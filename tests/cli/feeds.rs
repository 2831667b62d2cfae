//! `watch` on fixes, contacts and visits.

use std::fs;
use std::io::{BufRead, BufReader, Write};

use serde_json::Value;

use super::{answer, command, run};

/// Each result as its ids, start and end.
fn ended(events: &str) -> Vec<String> {
    let events = events.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let ended = events.filter(|event| event["event"] == "ended");
    Vec::from_iter(
        ended.map(|event| format!("{} {} {}", event["ids"], event["start"], event["end"])),
    )
}

#[test]
fn an_archive_in_order_of_time_ends_as_many_as_count_finds() {
    let harbor = fs::read_to_string("www/public/data/harbor.csv").unwrap();
    let (header, rows) = harbor.split_once('\n').unwrap();
    let column = header.split(',').position(|name| name.to_lowercase().contains("time")).unwrap();
    let mut rows = Vec::from_iter(rows.lines());
    rows.sort_by_key(|row| row.split(',').nth(column).unwrap());
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("archive.csv");
    fs::write(&path, format!("{header}\n{}\n", rows.join("\n"))).unwrap();
    for flags in ["--pattern edge --min-speed 2kn --bridge 3min", "--pattern herd --eps 0.1"] {
        let flags = format!("{} --radius 300m --tau 5min --max-gap 10min {flags}", path.display());
        let count: usize = answer(&format!("count {flags}"), "").trim().parse().unwrap();
        assert!(count > 5);
        assert_eq!(ended(&answer(&format!("watch {flags}"), "")).len(), count, "{flags}");
    }
}

#[test]
fn a_pipe_is_answered_before_it_closes() {
    let mut child =
        command("watch --radius 2 --tau 5 --max-gap 10 --pattern edge", &[]).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
    for (id, time) in [("van", 0), ("bus", 0), ("van", 6), ("bus", 6)] {
        writeln!(input, r#"{{"id": "{id}", "time": {time}, "x": 1, "y": 1}}"#).unwrap();
    }
    let matured = r#"{"event":"matured","ids":["van","bus"],"start":0}"#;
    assert_eq!(output.next().unwrap().unwrap(), matured);
    writeln!(input, "{{\"id\": \"van\", \"ti\n{{\"time\": 17}}").unwrap();
    assert_eq!(ended(&output.next().unwrap().unwrap()), [r#"["van","bus"] 0 6"#]);
    drop(input);
    let finished = child.wait_with_output().unwrap();
    assert!(finished.status.success());
    assert!(String::from_utf8(finished.stderr).unwrap().contains("Skipped line 5"));
}

#[test]
fn bad_rows_are_named_by_line_and_passed_over() {
    let mut csv = "id,time,x,y\n".to_owned();
    for time in 0..200 {
        csv += &format!("a,{time},0,0\nb,{time},1,0\n");
    }
    csv += "a,99999999,0,0\n\nb,3.5,0,0\na,200,,\n\"b,200,1,0\na,201,0,0\nb,201,1,0\n";
    let flags = "watch --radius 2 --tau 5 --pattern edge";
    let watched = run(flags, &[], &csv);
    assert_eq!((watched.code, ended(&watched.out)), (0, vec![r#"["a","b"] 0 201"#.to_owned()]));
    for words in [
        "line 402: it would move",
        "--max-jump",
        "line 404: it is 195.5 before",
        "line 405",
        "line 406: it has a quote",
    ] {
        assert!(watched.err.contains(words), "{words}: {}", watched.err);
    }
    let strict = run(flags, &["--strict"], &csv);
    assert!(strict.code == 1 && strict.err.contains("line 402"), "{}", strict.err);
    assert!(!run(flags, &["--lateness", "200"], &csv).err.contains("before the clock"));
}

#[test]
fn contacts_and_visits_are_watched_too() {
    let contacts = "0 a b\n20 a b\n40 a b\n40 b c\n100 a b\n";
    let flags = "watch --tau 40 --pattern edge --hold 20 --time 1 --source 2 --target 3";
    assert_eq!(ended(&answer(flags, contacts)), [r#"["a","b"] 0 60"#]);
    let visits = "id,ward,start,end,role\nann,east,0,9,nurse\nbo,east,2,7,\ncy,east,3,9,\n";
    let flags = "watch --tau 3 --pattern edge --place ward --with role=nurse";
    assert_eq!(ended(&answer(flags, visits)), [r#"["ann","bo"] 2 7"#, r#"["ann","cy"] 3 9"#]);
}

#[test]
fn what_is_no_feed_is_refused_with_its_cause() {
    for (name, cause) in [("buoys.parquet", "reads text"), ("buoys.csv", "read as points")] {
        let refused =
            run(&format!("watch tests/files/twins/{name} --radius 1km --tau 1h"), &[], "");
        assert!(refused.code == 1 && refused.err.contains(cause), "{}", refused.err);
    }
}
