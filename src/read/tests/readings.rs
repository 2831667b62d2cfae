//! The samples of `tests/files/readings.txt`, which the JavaScript reader is given too.

use crate::model::{InputKind, Number};
use crate::read::{ReadOptions, Table, read_table};

fn options(text: &str) -> ReadOptions {
    let mut options = ReadOptions::default();
    for (name, value) in text.split(';').filter_map(|option| option.split_once('=')) {
        let text = Some(value.to_owned());
        match name {
            "kind" => options.kind = value.parse().ok(),
            "dates" => options.dates = value.parse().ok(),
            "century" => options.century = value.parse().ok(),
            "ignore" => options.ignore.extend(text),
            "start" => options.start = text,
            "end" => options.end = text,
            "lon" => options.lon = text,
            "id" => options.id = text,
            "place" => options.place = text,
            "time" => options.time = text,
            "source" => options.source = text,
            "target" => options.target = text,
            "keepMarked" => options.keep_marked = true,
            "hold" => options.hold = text,
            "maxGap" => options.max_gap = text,
            _ => panic!("{name}"),
        }
    }
    options
}

fn row(table: &Table, row: usize) -> String {
    let mut words = vec![table.id(row).to_owned()];
    if table.kind() == InputKind::Contacts {
        words.push(table.dataset().id(table.rows.targets[row] as usize).into_owned());
    }
    if let Ok(visits) = table.visits() {
        words.push(visits.places.get(table.rows.places[row] as usize).to_owned());
    }
    words.extend(
        table.rows.coords[row * table.dim..][..table.dim].iter().map(|&x| Number(x).to_string()),
    );
    for time in [table.rows.starts[row], table.rows.ends[row]] {
        words.push(table.dataset().units().show_time(time).replace(":00Z", "").replace('Z', ""));
    }
    words.join(" ")
}

#[test]
fn every_sample_is_read_as_written_down() {
    let mut faults = Vec::new();
    for sample in include_str!("../../../tests/files/readings.txt").split("\n# ").skip(1) {
        let lines =
            |mark| Vec::from_iter(sample.lines().filter_map(move |line| line.strip_prefix(mark)));
        let outcome =
            read_table(lines("| ").join("\n").as_bytes(), &options(&lines("@ ").concat()));
        let (is_right, found) = match outcome {
            Ok(table) => {
                let kind = format!("{} {}", table.kind().as_str(), table.metric());
                let rows = Vec::from_iter(
                    (0..table.len().min(lines("= ").len())).map(|at| row(&table, at)),
                );
                let notes = table.notes().join("\n");
                let is_right = rows == lines("= ")
                    && lines("! ").is_empty()
                    && lines(": ").iter().all(|expected| kind == *expected)
                    && lines("~ ").iter().all(|words| notes.contains(words));
                (is_right, format!("{kind} {rows:?} {notes}"))
            }
            Err(error) => (
                lines("! ").iter().any(|words| error.to_string().contains(words)),
                error.to_string(),
            ),
        };
        faults.extend((!is_right).then(|| format!("{}: {found}", sample.lines().next().unwrap())));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn ids_that_first_repeat_past_the_sample_make_tracks() {
    let rows = (0..3).flat_map(|time| (0..5000).map(move |id| format!("{id},{time},{id}.5,0\n")));
    let text = format!("id,time,x,y\n{}", String::from_iter(rows));
    let table = read_table(text.as_bytes(), &ReadOptions::default()).unwrap();
    assert_eq!((table.kind(), table.entities().count()), (InputKind::Tracks, 5000));
}

#[test]
fn an_encoding_can_be_named() {
    let file = include_bytes!("../../../tests/files/cases/gbk-headers.csv");
    let named = |name: &str| {
        read_table(file, &ReadOptions { encoding: Some(name.into()), ..ReadOptions::default() })
    };
    assert_eq!(named("GBK").unwrap().columns().coords, ["经度", "纬度"]);
    assert!(named("utf-8").unwrap_err().to_string().contains("not in the encoding"));
    assert!(named("klingon").unwrap_err().to_string().contains("unknown encoding"));
}

#[test]
fn formats_that_are_not_read_are_named() {
    for (bytes, name) in [
        (&b"\0\0\x27\x0a\0\0\0\0"[..], "shapefile"),
        (b"SQLite format 3\0\x10\0", "GeoPackage"),
        (b"BZh91AY&SY", "bzip2"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"/* rows */ [{\"x\":1}]", "JSON after a comment"),
    ] {
        let error = read_table(bytes, &ReadOptions::default()).unwrap_err();
        assert!(error.to_string().contains(name), "{error}");
    }
}

#[test]
fn an_unnamed_id_is_found_though_the_sample_has_only_its_first_value() {
    let track =
        |id: usize| (0..1500).map(move |time| format!("{time},gull,{id},{time}.5,{id}00\n"));
    let text = format!("time,kind,who,x,y\n{}", String::from_iter((1..4).flat_map(track)));
    let table = read_table(text.as_bytes(), &ReadOptions::default()).unwrap();
    assert_eq!(Vec::from_iter(table.entities()), ["1", "2", "3"]);
}

#[test]
fn every_publisher_is_in_the_manual() {
    let manual = include_str!("../../../docs/files.md");
    for publisher in crate::read::columns::PUBLISHERS {
        assert!(manual.contains(&format!("| {}", publisher.name)), "{}", publisher.name);
    }
}
