//! A stream reports what a graph of the same lifespans holds, each at the right moment.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::brute::{MARGIN, World};
use super::scenes::each_case;
use super::{check, graph_of, sorted};
use crate::{ErrorCode, Events, Metric, Pattern, Query, Stream};

/// Each row's opening and closing, in order of time. Openings come first, and then lower rows.
fn schedule(lifespans: impl Iterator<Item = [f64; 2]>) -> Vec<(f64, bool, u32)> {
    let both = |([start, end], row): ([f64; 2], u32)| [(start, false, row), (end, true, row)];
    let mut events: Vec<_> = lifespans.zip(0..).flat_map(both).collect();
    events.sort_by(|a, b| a.partial_cmp(b).unwrap());
    events
}

#[check]
fn patterns_mature_when_due_and_end_with_their_first_member() {
    let mut reported = 0;
    each_case(40, |scene, query, _| {
        if query.pattern.is_scored() {
            return;
        }
        let (mut scene, query) = (scene.clone(), query.window(f64::NEG_INFINITY, f64::INFINITY));
        scene.ids = None;
        let world = World::new(&scene, &query);
        let mut expected = world.answer();
        let mut stream =
            Stream::new(scene.positions[0].len(), scene.metric.clone(), &query).unwrap();
        let (mut living, mut before) = (BTreeMap::new(), f64::NEG_INFINITY);
        for (time, is_close, row) in schedule(scene.lifespans.iter().copied()) {
            let events = match is_close {
                true => stream.close(&row, time),
                false => stream.open(row, &scene.positions[row as usize], time),
            };
            let Events { matured, ended } = events.unwrap();
            for event in matured {
                assert!(world.is_in_order(&event.ids) && event.end.is_none(), "{event:?}");
                assert!(time - event.start >= query.tau - MARGIN, "{event:?} came early");
                assert!(
                    query.tau == 0.0 || before - event.start < query.tau - MARGIN,
                    "{event:?} came late"
                );
                assert!(living.insert(sorted(&event.ids), event.ids).is_none());
            }
            for event in ended {
                assert_eq!(living.remove(&sorted(&event.ids)).as_ref(), Some(&event.ids));
                let result = expected.remove(&sorted(&event.ids)).expect("a result");
                assert_eq!((event.start, event.end), (result.start, Some(result.end)));
                reported += 1;
            }
            before = time;
        }
        assert_eq!((living.len(), expected.len()), (0, 0));
    });
    assert!(reported > 20_000);
}

/// Enough points are alive for the dynamic index to build, merge and prune trees of both kinds.
#[check]
fn a_busy_stream_agrees_with_a_graph() {
    fn run<const DIM: usize>() {
        let rng = &mut Rng::with_seed(DIM as u64);
        let mut row = || {
            let position =
                std::array::from_fn(|axis| f64::from(rng.u32(..if axis < 2 { 30 } else { 1 })));
            let start = f64::from(rng.u32(..400));
            (position, start, start + f64::from(rng.u32(..150)))
        };
        let rows: Vec<([f64; DIM], _, _)> = (0..4000).map(|_| row()).collect();
        let query = Query::new(2.0, 10.0);
        let mut stream = Stream::new(DIM, Metric::Euclidean, &query).unwrap();
        let mut totals = (0, 0);
        for (time, is_close, row) in schedule(rows.iter().map(|row| [row.1, row.2])) {
            let events = if is_close {
                stream.close(&row, time)
            } else {
                stream.open(row, &rows[row as usize].0, time)
            }
            .unwrap();
            totals =
                (totals.0 + events.matured.len() as u128, totals.1 + events.ended.len() as u128);
        }
        let count = graph_of(&rows).count(&query).unwrap();
        assert_eq!(totals, (count, count));
    }
    run::<2>();
    run::<9>();
}

#[check]
fn memory_follows_the_points_alive() {
    for tau in [0.0, 50.0, 1e9] {
        let mut stream = Stream::new(1, Metric::Euclidean, &Query::new(0.5, tau)).unwrap();
        stream.open(u32::MAX, &[-5.0], 0.0).unwrap();
        for id in 0..30_000 {
            stream.open(id, &[f64::from(id)], f64::from(id)).unwrap();
            if id >= 200 {
                stream.close(&(id - 200), f64::from(id)).unwrap();
            }
            assert!(stream.footprint() < 1700, "{} records at tau {tau}", stream.footprint());
        }
    }
}

#[check]
fn a_refused_call_changes_nothing() {
    let query = Query::new(1.0, 5.0).pattern(Pattern::Edge);
    let mut stream = Stream::new(1, Metric::Euclidean, &query).unwrap();
    stream.open("a", &[0.0], 0.0).unwrap();
    stream.open("b", &[1.0], 1.0).unwrap();
    for (refusal, code) in [
        (stream.close(&"c", 9.0), ErrorCode::UnknownId),
        (stream.open("a", &[0.0], 9.0), ErrorCode::AlreadyOpen),
        (stream.open("c", &[0.0], 0.5), ErrorCode::TimeWentBack),
        (stream.close(&"a", 0.5), ErrorCode::TimeWentBack),
        (stream.advance(f64::NAN), ErrorCode::NotFinite),
        (stream.open("c", &[f64::NAN], 9.0), ErrorCode::NotFinite),
        (stream.open("c", &[0.0, 0.0], 9.0), ErrorCode::LengthMismatch),
    ] {
        assert_eq!(refusal.unwrap_err().code(), code);
    }
    assert!(stream.advance(2.0).unwrap().matured.is_empty());
    let events = stream.close(&"a", 6.0).unwrap();
    assert_eq!((events.matured.len(), events.ended.len()), (1, 1));
    // Reopened, it is a new point with a new start.
    stream.open("a", &[0.0], 6.0).unwrap();
    assert_eq!(stream.advance(11.0).unwrap().matured[0].ids, ["a", "b"]);
    let scored = Stream::<u32>::new(1, Metric::Euclidean, &query.pattern(Pattern::Sum));
    assert_eq!(scored.err().unwrap().code(), ErrorCode::BadArgument);
}

#[check]
fn a_call_with_too_many_patterns_is_undone() {
    let mut stream = Stream::new(1, Metric::Euclidean, &Query::new(1.0, 5.0)).unwrap();
    (0..200).for_each(|id| _ = stream.open(id, &[0.0], 0.0).unwrap());
    assert_eq!(stream.open(200, &[0.0], 5.0).unwrap_err().code(), ErrorCode::Limit);
    (4..200).for_each(|id| assert!(stream.close(&id, 1.0).unwrap().ended.is_empty()));
    assert_eq!(stream.open(200, &[0.0], 5.0).unwrap().matured.len(), 4);
}
