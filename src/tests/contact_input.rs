//! Tracks and contact lists at their edges: worked examples, bad input and empty input.

use super::check;
use super::meetings::{all, patterns};
use crate::{
    Contacts, ErrorCode, Graph, Metric, Pattern, Query, Result, Stream, Tracks, Update, ViewOptions,
};

/// Rows of (id, time, x, y).
fn tracks(rows: &[(&str, f64, f64, f64)], metric: Metric) -> Result<Tracks> {
    let times = rows.iter().map(|row| row.1).collect();
    let coords = rows.iter().flat_map(|row| [row.2, row.3]).collect();
    Tracks::new(rows.iter().map(|row| row.0), times, coords, 2, metric)
}

fn plane(rows: &[(&str, f64, f64, f64)]) -> Graph {
    Graph::from_tracks(tracks(rows, Metric::Euclidean).unwrap()).unwrap()
}

fn spans(graph: &Graph, query: Query) -> Vec<[f64; 2]> {
    all(graph, &query.pattern(Pattern::Edge)).iter().map(|one| [one.start, one.end]).collect()
}

fn code<T>(outcome: Result<T>) -> ErrorCode {
    outcome.err().expect("it should fail").code()
}

#[check]
fn ties_with_the_radius_give_round_times_at_any_scale() {
    for scale in [1.0, 0.1, 1e-200, 1e200] {
        let post = [("post", 0.0, 0.0, 0.0), ("post", 10.0, 0.0, 0.0)];
        let with = |[x0, y0, x1, y1]: [f64; 4]| {
            let other = [("it", 0.0, x0 * scale, y0 * scale), ("it", 10.0, x1 * scale, y1 * scale)];
            spans(&plane(&[post, other].concat()), Query::new(5.0 * scale, 0.0))
        };
        assert_eq!(with([-10.0, 3.0, 10.0, 3.0]), [[3.0, 7.0]], "through");
        assert_eq!(with([-10.0, 5.0, 10.0, 5.0]), [[5.0, 5.0]], "a graze");
        assert_eq!(with([3.0, 4.0, 6.0, 8.0]), [[0.0, 0.0]], "away from the rim");
        assert_eq!(with([3.0, 4.0, 4.0, 3.0]), [[0.0, 10.0]], "from rim to rim");
        assert!(with([-10.0, 5.001, 10.0, 5.001]).is_empty());
    }
}

#[check]
fn two_that_keep_exactly_the_radius_apart_do_not_flicker() {
    let fixes = |id, step: u32, y| {
        (0..=210).step_by(step as usize).map(move |t| (id, t as f64, t as f64 / 10.0, y))
    };
    let rows = Vec::from_iter(fixes("a", 3, 0.1).chain(fixes("b", 7, 0.4)));
    assert_eq!(spans(&plane(&rows), Query::new(0.3, 0.0)), [[0.0, 210.0]]);
}

#[check]
fn the_default_gap_is_five_median_steps_and_the_first_of_two_fixes_stands() {
    let mut rows = Vec::new();
    for id in ["b", "a"] {
        rows.extend([0.0, 2.0, 4.0, 6.0, 16.0, 18.0, 29.0].map(|time| (id, time, 0.0, 0.0)));
    }
    rows.push(("a", 2.0, 50.0, 50.0));
    let graph = plane(&rows);
    assert_eq!(graph.entities(), ["b", "a"]);
    assert_eq!(spans(&graph, Query::new(1.0, 0.0)), [[0.0, 18.0], [29.0, 29.0]]);
    assert_eq!(spans(&graph, Query::new(1.0, 0.0).eps(1.0)).len(), 2, "eps forgives no absence");
    assert_eq!(spans(&graph, Query::new(1.0, 0.0).bridge(11.0)), [[0.0, 29.0]]);
    assert!(
        graph.notes()[0].starts_with("skipped row 14")
            && graph.notes()[1].starts_with("maxGap is 10,")
    );
}

#[check]
fn bad_tracks_and_contacts_are_refused() {
    let one = |time, x, metric| tracks(&[("a", time, x, 0.0)], metric);
    assert_eq!(code(one(f64::NAN, 0.0, Metric::Euclidean)), ErrorCode::NotFinite);
    assert_eq!(code(one(0.0, f64::INFINITY, Metric::Euclidean)), ErrorCode::NotFinite);
    assert_eq!(code(one(0.0, 400.0, Metric::Haversine)), ErrorCode::BadCoordinate);
    assert_eq!(code(one(0.0, 0.0, Metric::Manhattan)), ErrorCode::BadArgument);
    assert_eq!(
        code(one(0.0, 0.0, Metric::Euclidean).unwrap().max_gap(-1.0)),
        ErrorCode::BadArgument
    );
    let shaped = |times, coords, dim| {
        Tracks::new([1], vec![0.0; times], vec![0.0; coords], dim, Metric::Euclidean)
    };
    assert_eq!(code(shaped(2, 4, 2)), ErrorCode::LengthMismatch);
    assert_eq!(code(shaped(1, 3, 2)), ErrorCode::LengthMismatch);
    assert_eq!(code(shaped(1, 17, 17)), ErrorCode::Limit);
    let opposite = tracks(&[("a", 0.0, 10.0, 20.0), ("a", 1.0, -170.0, -20.0)], Metric::Haversine);
    assert_eq!(code(Graph::from_tracks(opposite.unwrap())), ErrorCode::BadCoordinate);

    assert_eq!(code(Contacts::new([1], [2, 3], vec![0.0], vec![1.0])), ErrorCode::LengthMismatch);
    assert_eq!(code(Contacts::new([1], [2], vec![2.0], vec![1.0])), ErrorCode::EndBeforeStart);
    assert_eq!(code(Contacts::new([1], [2], vec![f64::NAN], vec![1.0])), ErrorCode::NotFinite);
}

#[check]
fn a_query_must_suit_its_kind_of_input() {
    let list =
        Graph::from_contacts(Contacts::new([7, 8], [8, 8], vec![0.0; 2], vec![1.0; 2]).unwrap());
    assert_eq!(list.notes(), ["skipped row 1: a contact needs two different ids"]);
    let plain = Query::for_contacts(0.0).pattern(Pattern::Edge);
    for query in
        [Query::new(1.0, 0.0), plain.eps(0.1), plain.bridge(-1.0), plain.pattern(Pattern::Group(1))]
    {
        assert_eq!(code(list.count(&query)), ErrorCode::BadArgument);
    }
    assert_eq!(code(list.view(ViewOptions::new(1.0))), ErrorCode::BadArgument);
    assert_eq!(code(list.witnesses(&plain, 0, 2)), ErrorCode::BadArgument);
    let mut view = list.view(ViewOptions::for_contacts().pattern(Pattern::Edge)).unwrap();
    assert_eq!(code(view.update(Update::new().radius(1.0))), ErrorCode::BadArgument);
    assert_eq!(view.update(Update::new().tau(1.0)).unwrap().added.len(), 1);

    let points = super::graph_of(&[([0.0], 0.0, 1.0)]);
    assert_eq!(code(points.count(&plain)), ErrorCode::BadArgument);
    assert_eq!(code(points.count(&Query::new(1.0, 0.0).bridge(1.0))), ErrorCode::BadArgument);
    assert_eq!(code(plane(&[]).count(&plain)), ErrorCode::BadArgument);
    let groups = Query::new(1.0, 0.0).pattern(Pattern::Group(3));
    assert_eq!(code(Stream::<u32>::new(1, Metric::Euclidean, &groups)), ErrorCode::BadArgument);
}

#[check]
fn a_move_past_the_limit_leaves_a_view_of_tracks_as_it_was() {
    let ids = ["a", "b", "c", "d"];
    let rows = (0..8).map(|row| (ids[row / 2], (row % 2) as f64, (row / 2) as f64, 0.0));
    let mut view = plane(&Vec::from_iter(rows)).view(ViewOptions::new(2.0).limit(3)).unwrap();
    assert_eq!(view.update(Update::new().tau(1.0)).unwrap().added.len(), 2);
    assert_eq!(code(view.update(Update::new().radius(3.0))), ErrorCode::Limit);
    assert_eq!(view.update(Update::new().radius(1.0)).unwrap().removed.len(), 2);
}

#[check]
fn empty_input_has_no_results() {
    let list = Graph::from_contacts(Contacts::new([0; 0], [], Vec::new(), Vec::new()).unwrap());
    let lone = plane(&[("a", 1.0, 2.0, 3.0)]);
    let near = Query::new(1.0, 1.0).eps(0.5);
    for (graph, query) in [(list, Query::for_contacts(1.0)), (plane(&[]), near), (lone, near)] {
        for query in patterns().map(|pattern| query.pattern(pattern)) {
            assert_eq!(graph.count(&query), Ok(0));
            assert!(all(&graph, &query).is_empty() && graph.top(&query, 3).unwrap().is_empty());
            let mut view = graph
                .view(ViewOptions { query: Query { tau: f64::INFINITY, ..query }, limit: 9 })
                .unwrap();
            for update in
                [Update::new().tau(1.0), Update::new().bridge(2.0), Update::new().tau(2.0)]
            {
                assert!(view.update(update).unwrap().added.is_empty());
            }
        }
        crate::suggest::suggest(&graph, &[]).unwrap();
    }
}

#[check]
fn the_suggested_radius_is_that_of_a_flock_while_it_keeps_together() {
    let mut rows = Vec::new();
    for time in 0..100 {
        let spacing = if time < 40 { 1.0 } else { 1000.0 };
        for (id, place) in [("a", 0.0), ("b", 1.0), ("c", 2.0)] {
            rows.push((id, f64::from(time), f64::from(time), spacing * place));
        }
    }
    assert_eq!(crate::suggest::suggest(&plane(&rows), &[]).unwrap().radius, Some(2.0));
}
