//! Edge cases of the input, and its refusals.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{check, graph_of, listed, points_of};
use crate::{ErrorCode, Graph, Metric, Pattern, Points, Query, Update, ViewOptions};

fn edges(graph: &Graph, radius: f64, tau: f64) -> u128 {
    graph.count(&Query::new(radius, tau).pattern(Pattern::Edge)).unwrap()
}

fn on_earth(places: &[[f64; 2]]) -> Graph {
    let rows: Vec<_> = places.iter().map(|&place| (place, 0.0, 1.0)).collect();
    Graph::new(points_of(&rows), Metric::Haversine).unwrap()
}

#[check]
fn bounds_hold_as_typed() {
    let graph = graph_of(&[([0.1], 0.1, 0.3), ([0.4], 0.1, 0.3)]);
    assert_eq!(edges(&graph, 0.3, 0.2), 1);
    assert_eq!(edges(&graph, 0.299_999_999, 0.2), 0);
    assert_eq!(edges(&graph, 0.3, 0.200_000_001), 0);
}

#[check]
fn integers_get_no_tolerance() {
    let graph = graph_of(&[([1e15], 1e15, 1e15 + 3.0), ([1e15 + 2.0], 1e15, 1e15 + 3.0)]);
    assert_eq!(edges(&graph, 2.0, 3.0), 1);
    assert_eq!(edges(&graph, 2_f64.next_down(), 3.0), 0);
    assert_eq!(edges(&graph, 2.0, 3_f64.next_up()), 0);
}

#[check]
fn lifespans_that_touch_count_at_tau_zero() {
    let graph = graph_of(&[([0.0], -1.0, -0.0), ([0.0], 0.0, 2.0), ([0.0], 2.5, 2.5)]);
    assert_eq!(edges(&graph, 0.0, 0.0), 1);
    assert_eq!(edges(&graph, 0.0, 1e-300), 0);
}

#[check]
fn extreme_scales_neither_overflow_nor_vanish() {
    for unit in [1e-300, 1e-160, 1e160, 1e298] {
        let rows = [[0.0, 0.0], [3.0, 4.0], [9.0, 12.0]].map(|at| (at.map(|x| x * unit), 0.0, 1.0));
        let graph = graph_of(&rows);
        let counts = [0.0, 4.9, 5.1, 10.1, 15.1].map(|radius| edges(&graph, radius * unit, 1.0));
        assert_eq!(counts, [0, 0, 1, 2, 3], "in units of {unit}");
        assert_eq!(graph.count(&Query::new(f64::MAX, 1.0).eps(1.0)), Ok(1));
    }
}

#[check]
fn no_points_and_one_point_give_empty_answers() {
    for graph in [graph_of::<2>(&[]), graph_of::<9>(&[]), graph_of(&[([1.0], 0.0, 1.0)])] {
        let query = Query::new(1.0, 0.0).eps(0.5);
        assert_eq!(graph.spectrum(&query, &[0.0, 1.0]), Ok(vec![0, 0]));
        assert_eq!(graph.spectrum(&query, &[]), Ok(vec![]));
        assert!(listed(&graph, &query).is_empty());
        let mut view = graph.view(ViewOptions::new(1.0)).unwrap();
        for update in [Update::new().tau(0.0), Update::new().eps(1.0), Update::new().radius(2.0)] {
            assert!(view.update(update).unwrap().added.is_empty());
        }
    }
}

#[check]
fn the_sphere_has_no_seam_and_no_special_pole() {
    let triangles = |places: &[[f64; 2]], radius| on_earth(places).count(&Query::new(radius, 1.0));
    assert_eq!(triangles(&[[179.9, 0.0], [-179.9, 0.0], [180.1, 0.1]], 30e3), Ok(1));
    assert_eq!(triangles(&[[0.0, 89.9], [120.0, 89.9], [240.0, 89.9]], 20e3), Ok(1));
    assert_eq!(triangles(&[[0.0, 90.0], [77.0, 90.0], [-135.0, 90.0]], 0.0), Ok(1));
    assert_eq!(triangles(&[[-45.0, 10.0], [315.0, 10.0], [-45.0, 10.0]], 0.0), Ok(1));
    let antipodes = on_earth(&[[12.3, 45.6], [-167.7, -45.6]]);
    let counts = [20_015_000.0, 20_015_115.0, 1e9].map(|radius| edges(&antipodes, radius, 1.0));
    assert_eq!(counts, [0, 1, 1]);
}

#[check]
fn bad_points_are_refused_with_their_row() {
    let refusal = |coords: &[f64], dim, starts: &[f64], ends: &[f64], metric| {
        let points = Points::new(coords.to_vec(), dim, starts.to_vec(), ends.to_vec());
        let error = points.and_then(|points| Graph::new(points, metric)).err().unwrap();
        format!("{}: {error}", error.code().as_str())
    };
    let (plain, two) = (Metric::Euclidean, [0.0, 1.0]);
    for (message, expected) in [
        (
            refusal(&[0.0, f64::NAN], 1, &two, &two, plain.clone()),
            "not_finite: a coordinate of row 1 is NaN",
        ),
        (
            refusal(&two, 1, &two, &[0.0, f64::INFINITY], plain.clone()),
            "not_finite: the end of row 1 is Infinity",
        ),
        (
            refusal(&two, 2, &two, &two, plain.clone()),
            "length_mismatch: coords has 2 values, but 2 points of dim 2 need 4",
        ),
        (
            refusal(&two, 1, &two, &[1.0], plain.clone()),
            "length_mismatch: starts has 2 values but ends has 1",
        ),
        (
            refusal(&two, 1, &two, &[0.0, 0.5], plain.clone()),
            "end_before_start: row 1 ends at 0.5, before its start at 1",
        ),
        (
            refusal(&[1e301], 1, &[0.0], &[0.0], plain.clone()),
            "limit: a coordinate of row 0 is 1e301",
        ),
        (refusal(&[], 4097, &[], &[], plain.clone()), "limit: dim is 4097"),
        (refusal(&[], 0, &two, &two, plain), "bad_argument: dim is 0"),
        (
            refusal(&[0.0, 91.0], 2, &[0.0], &[0.0], Metric::Haversine),
            "bad_coordinate: row 0: latitude 91",
        ),
        (refusal(&two, 1, &two, &two, Metric::Haversine), "bad_argument: haversine needs dim 2"),
        (refusal(&two, 1, &two, &two, Metric::Cosine), "bad_coordinate: row 0: the zero vector"),
        (refusal(&two, 1, &two, &two, Metric::Minkowski(0.5)), "bad_argument: minkowski needs"),
    ] {
        assert!(message.starts_with(expected), "{message}");
    }
}

#[check]
fn a_bad_query_is_refused_and_the_graph_stays_usable() {
    let graph = graph_of(&[([0.0], 0.0, 1.0); 3]);
    let good = Query::new(1.0, 1.0);
    for (query, expected) in [
        (Query::new(-1.0, 1.0), "radius is -1"),
        (Query::new(f64::INFINITY, 1.0), "radius is Infinity"),
        (Query::new(1.0, -2.0), "tau is -2"),
        (Query::new(1.0, f64::NAN), "tau is NaN"),
        (good.eps(1.5), "eps is 1.5"),
        (good.window(2.0, 1.0), "window is [2, 1]"),
        (good.pattern(Pattern::Clique(9)), "the size in clique:9"),
    ] {
        for error in [graph.count(&query).unwrap_err(), graph.list(&query).err().unwrap()] {
            assert_eq!(error.code(), ErrorCode::BadArgument);
            assert!(error.to_string().starts_with(expected), "{error}");
        }
        assert_eq!(graph.count(&good), Ok(1));
    }
}

#[check]
fn rows_of_one_id_merge_into_the_first() {
    let rows = [
        ([0.0], 5.0, 8.0),
        ([0.0], 0.0, 5.0),
        ([0.0], 9.0, 12.0),
        ([1.0], 0.0, 20.0),
        ([3.0], 1.0, 2.0),
    ];
    let points = points_of(&rows).with_ids(["a", "a", "a", "b", "b"]).unwrap();
    let graph = Graph::new(points, Metric::Euclidean).unwrap();
    let found = listed(&graph, &Query::new(1.0, 0.0).pattern(Pattern::Edge));
    let spans: Vec<_> = found.into_iter().map(|(set, edge)| (set, edge.start, edge.end)).collect();
    assert_eq!(spans, [(vec![0, 3], 0.0, 8.0), (vec![2, 3], 9.0, 12.0)]);
    assert!(graph.notes()[0].contains("merge where their lifespans meet"));
    assert!(graph.notes()[1].starts_with("1 id is in two places at once (first at rows 3 and 4"));
}

#[check]
fn a_failing_distance_is_an_error_that_changes_nothing() {
    let broken = Arc::new(AtomicBool::new(true));
    let flag = broken.clone();
    let metric = Metric::Custom(Arc::new(move |a: usize, b: usize| {
        if flag.load(Ordering::SeqCst) { f64::NAN } else { a.abs_diff(b) as f64 }
    }));
    let points = points_of(&[([], 0.0, 1.0); 50]);
    assert_eq!(
        Graph::new(points.clone(), metric.clone()).err().unwrap().code(),
        ErrorCode::BadDistance
    );

    broken.store(false, Ordering::SeqCst);
    let graph = Graph::new(points, metric).unwrap();
    let (query, update) = (Query::new(2.0, 1.0), Update::new().tau(1.0));
    let mut view = graph.view(ViewOptions::new(2.0)).unwrap();
    broken.store(true, Ordering::SeqCst);
    assert!(graph.count(&query).unwrap_err().to_string().contains("is NaN"));
    assert!(graph.list(&query).unwrap().next().unwrap().is_err());
    assert!(view.update(update).is_err());
    broken.store(false, Ordering::SeqCst);
    assert_eq!(graph.count(&query), Ok(48));
    assert_eq!(view.update(update).unwrap().added.len(), 48);
}

#[check]
fn cliques_are_counted_in_128_bits_and_never_overflow() {
    let crowd = |len| graph_of(&vec![([0.0], 0.0, 1.0); len]);
    let query = Query::new(0.0, 1.0).pattern(Pattern::Clique(8));
    assert_eq!(crowd(40).count(&Query::new(0.0, 1.0)), Ok(9880));
    let expected = (0..8).fold(1, |ways: u128, taken| ways * (50_000 - taken) / (taken + 1));
    assert_eq!(crowd(50_000).count(&query), Ok(expected));
    assert_eq!(crowd(260_000).count(&query).unwrap_err().code(), ErrorCode::Overflow);
}
