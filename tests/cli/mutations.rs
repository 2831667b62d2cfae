//! Seeded changes to good files. Whatever they make, reading gives an error or input that the
//! engine accepts. `PERDURE_MUTATIONS` sets how many are tried.

use std::fs;
use std::panic::catch_unwind;

use fastrand::Rng;
use perdure::{Graph, InputKind, NamedFile, ReadOptions, read_files};

const USUAL_ROUNDS: u64 = 1500;
/// Values that may stand in for any other, so that most changes leave the syntax whole.
const VALUES: [&str; 14] = [
    "null",
    "[]",
    "{}",
    "[[]]",
    "[null]",
    "[{}]",
    "\"\"",
    "0",
    "1e999",
    "\"track\"",
    "\"time\"",
    "\"id\"",
    "\"é\"",
    "[[1,2,3]]",
];
const PATHS: [&str; 7] = ["a.csv", "b/a.csv", "é/b/c.json", "", "/", "../doc.kml", "README"];

fn seeds() -> Vec<Vec<u8>> {
    let samples = include_str!("../files/readings.txt").split("\n# ").skip(1).map(|sample| {
        Vec::from_iter(sample.lines().filter_map(|line| line.strip_prefix("| "))).join("\n")
    });
    // Plain tables are many, and have the simplest parser.
    let samples =
        samples.enumerate().filter(|(at, text)| text.starts_with(['<', '[', '{']) || at % 8 == 0);
    let files =
        ["cases/places.kml", "cases/tracks.gpx", "cases/one-file-each.zip", "zips/walkers.zip"];
    let files = files.map(|name| fs::read(format!("tests/files/{name}")).unwrap());
    samples.map(|(_, text)| text.into_bytes()).chain(files).collect()
}

/// A whole value of JSON, an element of XML or a word, from near some place.
fn piece(bytes: &[u8], rng: &mut Rng) -> std::ops::Range<usize> {
    let opens = |at: usize| at == 0 || b"[{,:>\n".contains(&bytes[at - 1]);
    let start = (0..=rng.usize(..=bytes.len())).rev().find(|&at| opens(at)).unwrap_or(0);
    let mut depth = 0;
    for at in start..bytes.len() {
        let closes = bytes[at..].starts_with(b"</");
        match bytes[at] {
            b']' | b'}' | b',' | b':' | b'\n' if depth == 0 => return start..at,
            b'<' if closes && depth == 0 => return start..at,
            b']' | b'}' => depth -= 1,
            b'<' if closes => depth -= 1,
            b'[' | b'{' | b'<' => depth += 1,
            _ => {}
        }
    }
    start..bytes.len()
}

fn mutate(bytes: &mut Vec<u8>, seeds: &[Vec<u8>], rng: &mut Rng) {
    let range = piece(bytes, rng);
    let other = &seeds[rng.usize(..seeds.len())];
    let replacement = match rng.usize(..6) {
        0 => Vec::new(),
        1 => bytes[piece(bytes, rng)].to_vec(),
        2 => other[piece(other, rng)].to_vec(),
        3 if !range.is_empty() => return bytes[rng.usize(range)] = rng.u8(..),
        _ => VALUES[rng.usize(..VALUES.len())].into(),
    };
    bytes.splice(range, replacement);
}

#[test]
fn no_change_to_a_file_makes_the_reader_panic() {
    let rounds =
        std::env::var("PERDURE_MUTATIONS").map_or(USUAL_ROUNDS, |text| text.parse().unwrap());
    let seeds = seeds();
    let mut tables = 0;
    for round in 0..rounds {
        let rng = &mut Rng::with_seed(round);
        let mut seed = &seeds[rng.usize(..seeds.len())];
        let mut files = Vec::new();
        for _ in 0..[1, 1, 2, 3][rng.usize(..4)] {
            let mut bytes = seed.clone();
            (0..rng.usize(1..4)).for_each(|_| mutate(&mut bytes, &seeds, rng));
            files.push(NamedFile::new(PATHS[rng.usize(..PATHS.len())], bytes));
            seed = if rng.bool() { seed } else { &seeds[rng.usize(..seeds.len())] };
        }
        let mut options = ReadOptions::default();
        options.kind = [InputKind::Points, InputKind::Tracks].get(rng.usize(..12)).copied();
        options.id = ["file", ""].get(rng.usize(..24)).map(|&id| id.to_owned());
        let read = std::panic::AssertUnwindSafe(|| {
            let table = read_files(&files, &options).ok()?;
            Some(Graph::from_dataset(table.dataset()).unwrap())
        });
        let outcome = catch_unwind(read).unwrap_or_else(|_| panic!("in round {round}"));
        tables += u64::from(outcome.is_some());
    }
    assert!(5 * tables > rounds, "only {tables} of {rounds} were read");
}
