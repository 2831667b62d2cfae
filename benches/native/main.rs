//! The native half of `npm run bench`, which runs it as `native TASK FILE [DIM TAU THREADS]`.
//!
//! It prints the answer, the seconds that it took, and the most bytes that were ever in use.
//! For `read`, the file is a table. Otherwise it holds the coordinates, the starts and the ends as
//! little-endian `f64`, and the radius is 1. For `groups`, the coordinates are the ids of a contact.
//! `native totals FILE HOLD PER AT_LEAST` reads a contact list, and adds it up.
//! `native contacts FILE PATTERN TAU` reads a contact list or visits, and counts on one thread.
//! `native inspect FILE` does so at the tau that is suggested.

mod peer;

use std::fs::{self, File};
use std::io::{BufReader, Read};
use std::time::Instant;

use perdure::{
    Contacts, Graph, Metric, Pattern, Points, Query, ReadOptions, TotalsOptions, read_table,
};

fn load(path: &str, dim: usize) -> [Vec<f64>; 3] {
    let len = fs::metadata(path).unwrap().len() as usize / 8 / (dim + 2);
    let mut file = BufReader::new(File::open(path).unwrap());
    let mut next = |_| {
        let mut bytes = [0; 8];
        file.read_exact(&mut bytes).unwrap();
        f64::from_le_bytes(bytes)
    };
    [dim, 1, 1].map(|width| (0..width * len).map(&mut next).collect())
}

/// Zero where the system does not say.
fn peak_bytes() -> u64 {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    line.and_then(|line| line.split_whitespace().next()?.parse::<u64>().ok()).unwrap_or(0) * 1024
}

fn report(work: impl FnOnce() -> u128) {
    let began = Instant::now();
    let answer = work();
    println!("{answer} {} {}", began.elapsed().as_secs_f64(), peak_bytes());
}

fn use_threads(threads: usize) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    pool.use_current_thread().build_global().unwrap();
}

fn graph_of(path: &str) -> Graph {
    let table = read_table(&fs::read(path).unwrap(), &ReadOptions::default()).unwrap();
    Graph::from_dataset(table.dataset()).unwrap()
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match &Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["read", path] => report(|| {
            read_table(&fs::read(path).unwrap(), &ReadOptions::default()).unwrap().len() as u128
        }),
        ["contacts", path, pattern, tau] => {
            use_threads(1);
            let query = Query::for_contacts(tau.parse().unwrap()).pattern(pattern.parse().unwrap());
            report(|| graph_of(path).count(&query).unwrap());
        }
        ["inspect", path] => {
            use_threads(1);
            report(|| {
                let graph = graph_of(path);
                graph.count(&Query::for_contacts(graph.suggest().unwrap().tau.amount())).unwrap()
            });
        }
        ["totals", path, hold, per, at_least] => report(|| {
            let mut reading = ReadOptions::default();
            reading.hold = Some(hold.to_string());
            // As on the command line, and in the peer, columns that are not needed are not kept.
            reading.only_kept = true;
            let table = read_table(&fs::read(path).unwrap(), &reading).unwrap();
            let options =
                TotalsOptions::new().per(per.parse().unwrap()).at_least(at_least.parse().unwrap());
            let pairs = Query::for_contacts(0.0).pattern(Pattern::Edge);
            let graph = Graph::from_dataset(table.dataset()).unwrap();
            graph.totals(&pairs, &options).unwrap().len() as u128
        }),
        [task, path, dim, tau, threads] => {
            let (dim, tau) = (dim.parse().unwrap(), tau.parse().unwrap());
            let [coords, starts, ends] = load(path, dim);
            use_threads(threads.parse().unwrap());
            report(|| match (*task, dim) {
                ("rstar", 2) => peer::count::<3>(&coords, &starts, &ends, tau),
                ("rstar", 3) => peer::count::<4>(&coords, &starts, &ends, tau),
                ("count", _) => {
                    let points = Points::new(coords, dim, starts, ends).unwrap();
                    Graph::new(points, Metric::Euclidean)
                        .unwrap()
                        .count(&Query::new(1.0, tau))
                        .unwrap()
                }
                ("groups", 2) => {
                    let ids = |side| coords.iter().skip(side).step_by(2).map(|&id| id as u32);
                    let graph =
                        Graph::from_contacts(Contacts::new(ids(0), ids(1), starts, ends).unwrap());
                    let listing = graph.list(&Query::for_contacts(tau).pattern(Pattern::Group(2)));
                    listing.unwrap().map(|batch| batch.unwrap().len() as u128).sum()
                }
                _ => panic!("there is no task {task} in {dim} dimensions"),
            });
        }
        _ => eprintln!("Run this through `npm run bench`."),
    }
}
