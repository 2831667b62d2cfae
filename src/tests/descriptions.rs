//! Descriptions against a dense sample of each meeting.

use fastrand::Rng;

use super::brute_tracks::{Fix, Journeys};
use super::scenes::pick;
use super::tracks::walks;
use super::{check, graph_of};
use crate::{ErrorCode, Graph, Meeting, Metric, Pattern, Query, Visits};

/// The times of the fixes are whole, so every leg begins and ends at one of these.
fn samples(meeting: &Meeting<'_>) -> Vec<f64> {
    let inner = (0..8 * 120).map(|eighth| f64::from(eighth) / 8.0);
    let inner = inner.filter(|&time| meeting.start < time && time < meeting.end);
    [meeting.start].into_iter().chain(inner).chain([meeting.end]).collect()
}

/// Returns the number of meetings.
fn assert_described(journeys: &Journeys, query: &Query, margin: f64) -> usize {
    let graph = journeys.graph();
    let batch = graph.top(query, 12).unwrap();
    let found = graph.describe(&batch).unwrap();
    let dim = journeys.fixes[0].position.len();
    for (at, meeting) in batch.iter().enumerate() {
        let pairs_at = |time| {
            let places = meeting.members.iter().filter_map(|&own| journeys.place_of(own, time));
            let places = Vec::from_iter(places);
            let pairs = (0..places.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
            Vec::from_iter(pairs.map(|pair| pair.map(|at| places[at].clone())))
        };
        let times = samples(&meeting);
        let sampled = times.iter().flat_map(|&time| pairs_at(time));
        let least = sampled.map(|[a, b]| journeys.between(&a, &b)).fold(f64::NAN, f64::min);
        let closest = found.closest[at];
        assert_eq!(closest.is_nan(), least.is_nan());
        if !closest.is_nan() {
            // No sample is nearer, and some pair is that near then, on either side of the position.
            assert!(closest <= least + margin, "{closest} and {least}");
            let time = found.closest_at[at];
            assert!(meeting.start <= time && time <= meeting.end);
            let position = found.positions[at * dim..][..dim].to_vec();
            let spot =
                Journeys { fixes: vec![Fix { entity: 0, time, position }], ..journeys.clone() };
            let middle = spot.place_of(0, time).unwrap();
            let is_at = |a: &[f64], b: &[f64], distance: f64| {
                (journeys.between(a, b) - distance).abs() <= margin
            };
            assert!(pairs_at(time).iter().any(|[a, b]| {
                is_at(a, b, closest)
                    && is_at(a, &middle, closest / 2.0)
                    && is_at(b, &middle, closest / 2.0)
            }));
        }
        let covered = |&member: &u32| {
            let length = |two: &[f64]| {
                journeys.place_of(member, (two[0] + two[1]) / 2.0)?;
                let [from, to] = [two[0], two[1]].map(|time| journeys.place_of(member, time));
                Some(journeys.between(&from?, &to?))
            };
            times.windows(2).filter_map(length).sum::<f64>()
        };
        let travelled = meeting.members.iter().map(covered).fold(f64::MAX, f64::min);
        assert!((found.travelled[at] - travelled).abs() <= margin, "{travelled} in {found:?}");
    }
    batch.len()
}

#[check]
fn descriptions_are_as_defined_in_a_plane_and_on_earth() {
    let mut meetings = 0;
    for round in 0..90 {
        let rng = &mut Rng::with_seed(round);
        let mut journeys = walks(rng, 5, 20, 3);
        let pattern = pick(rng, &["edge", "triangle", "path:3", "group:2", "sum"]).parse().unwrap();
        let mut query = Query::new(2.1, 0.01).pattern(pattern).bridge(pick(rng, &[0.0, 12.0]));
        if rng.u32(..3) == 0 {
            let from = f64::from(rng.u32(..30)) / 2.0;
            query = query.window(from, from + pick(rng, &[0.25, 7.0]));
        }
        let mut margin = 1e-9;
        if journeys.fixes[0].position.len() == 2 && rng.bool() {
            // Legs of metres or of hundreds of kilometres, across 180° and near a pole.
            let degrees = pick(rng, &[1e-4, 1.0]);
            let origin = pick(rng, &[[180.0 - degrees, 0.0], [0.0, 86.0]]);
            for Fix { position, .. } in &mut journeys.fixes {
                *position =
                    vec![origin[0] + degrees * position[0], origin[1] + degrees * position[1]];
            }
            journeys.metric = Metric::Haversine;
            query = query.radius(230_000.0 * degrees);
            margin = 0.05 * degrees;
        }
        println!("round {round}: {query:?}");
        meetings += assert_described(&journeys, &query, margin);
    }
    assert!(meetings > 400, "{meetings}");
}

#[check]
fn only_the_meetings_of_these_tracks_are_described() {
    let points = graph_of(&[([0.0], 0.0, 1.0); 9]);
    let batch = points.top(&Query::new(1.0, 0.0).pattern(Pattern::Edge), 99).unwrap();
    let tracks = walks(&mut Rng::with_seed(0), 3, 5, 3).graph();
    for graph in [points, tracks] {
        assert_eq!(graph.describe(&batch).unwrap_err().code(), ErrorCode::BadArgument);
    }
}

#[check]
fn a_meeting_of_visits_is_where_its_members_spent_most_time_together() {
    let rows = [
        ("a", "hall", 0.0, 2.0),
        ("a", "ward", 2.0, 9.0),
        ("a", "desk", 0.0, 30.0),
        ("b", "hall", 1.0, 2.0),
        ("b", "ward", 2.0, 5.0),
        ("b", "ward", 3.0, 4.0),
        ("b", "desk", 30.0, 40.0),
    ];
    let [starts, ends] = [rows.map(|row| row.2).to_vec(), rows.map(|row| row.3).to_vec()];
    let visits = Visits::new(rows.map(|row| row.0), rows.map(|row| row.1), starts, ends).unwrap();
    let graph = Graph::from_visits(visits).unwrap();
    let places = |query: Query| graph.describe(&graph.top(&query, 9).unwrap()).unwrap().place;
    let pairs = Query::for_contacts(0.0).pattern(Pattern::Edge);
    assert_eq!(places(pairs), ["ward", "desk"]);
    assert_eq!(places(pairs.window(0.0, 2.5)), ["hall"]);
    assert_eq!(places(pairs.bridge(25.0).window(10.0, 20.0)), [""]);
}
