//! The engine against a brute force. These run natively and, as WebAssembly, in a browser.

mod brute;
mod brute_conditions;
mod brute_contacts;
mod brute_herds;
mod brute_pairs;
mod brute_totals;
mod brute_tracks;
mod chance;
mod condition_terms;
mod conditions;
mod contact_input;
mod contacts;
mod corrections;
// A panic ends a WebAssembly instance.
#[cfg(not(target_arch = "wasm32"))]
mod cursor;
mod descriptions;
mod feeds;
mod follower;
mod grid;
mod groups;
mod herds;
mod input;
mod lopsided;
mod meetings;
mod pairs;
mod point_contacts;
mod properties;
mod scenes;
mod schedules;
mod streams;
#[cfg(feature = "parallel")]
mod threads;
mod totals;
mod tracks;
mod views;
mod visits;
// Steps are counted alike everywhere, and these are slow.
#[cfg(not(target_arch = "wasm32"))]
mod work;
#[cfg(not(target_arch = "wasm32"))]
mod work_lopsided;

#[cfg(not(target_arch = "wasm32"))]
use core::prelude::v1::test as check;
use std::collections::BTreeMap;

#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as check;

use crate::{Batch, Graph, Meeting, Metric, Points, Query};

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);

/// An owned result.
#[derive(Clone, Debug, PartialEq)]
struct Found {
    members: Vec<u32>,
    start: f64,
    end: f64,
    durability: f64,
    exact: bool,
}

/// Results by their sorted members.
type Answer = BTreeMap<Vec<u32>, Found>;

fn sorted(members: &[u32]) -> Vec<u32> {
    let mut set = members.to_vec();
    set.sort_unstable();
    set
}

fn owned(meeting: Meeting<'_>) -> Found {
    let Meeting { members, start, end, durability, exact } = meeting;
    Found { members: members.to_vec(), start, end, durability, exact }
}

/// Panics if a set is already there.
fn add_once(answer: &mut Answer, batch: &Batch) {
    for meeting in batch.iter() {
        let before = answer.insert(sorted(meeting.members), owned(meeting));
        assert_eq!(before, None, "{:?} was reported twice", meeting.members);
    }
}

#[check]
fn a_batch_hands_over_its_vectors_without_a_copy() {
    let graph =
        graph_of(&[([0.0], 0.0, 9.0), ([0.5], 1.0, 8.0), ([1.0], 2.0, 7.0), ([1.9], 3.0, 9.0)]);
    for (pattern, tau, len) in [("edge", 0.0, 4), ("group:2", 0.0, 3), ("group:2", 99.0, 0)] {
        let batch = graph.top(&Query::new(1.0, tau).pattern(pattern.parse().unwrap()), 10).unwrap();
        let copy = batch.clone();
        let address = batch.members().as_ptr();
        let parts = batch.into_parts();
        assert_eq!(copy.len(), len);
        assert_eq!(parts.members.as_ptr(), address);
        assert_eq!(parts.members, copy.members());
        assert_eq!(parts.offsets.as_deref(), copy.offsets());
        assert_eq!(parts.starts, copy.starts());
        assert_eq!(parts.ends, copy.ends());
        assert_eq!(parts.durabilities, copy.durabilities());
        assert_eq!(parts.exact, copy.exact());
    }
}

fn listed(graph: &Graph, query: &Query) -> Answer {
    let mut listing = graph.list(query).unwrap();
    // Small batches stop and resume the listing everywhere.
    listing.batch_size = 7;
    let mut answer = Answer::new();
    listing.for_each(|batch| add_once(&mut answer, &batch.unwrap()));
    answer
}

/// A Euclidean graph from rows of (position, start, end).
fn graph_of<const DIM: usize>(rows: &[([f64; DIM], f64, f64)]) -> Graph {
    Graph::new(points_of(rows), Metric::Euclidean).unwrap()
}

fn points_of<const DIM: usize>(rows: &[([f64; DIM], f64, f64)]) -> Points {
    let coords = rows.iter().flat_map(|row| row.0).collect();
    let (starts, ends) = rows.iter().map(|row| (row.1, row.2)).unzip();
    Points::new(coords, DIM, starts, ends).unwrap()
}
