//! Totals of every kind of input against their definition, and their refusals.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::brute_conditions::{Asked, random_codes, with_codes};
use super::brute_contacts::{ContactList, Span};
use super::brute_totals::{assert_agree, totals};
use super::meetings::patterns;
use super::scenes::pick;
use super::tracks::walks;
use super::{Found, check, sorted};
use crate::{
    Conditions, Contacts, Dataset, ErrorCode, Graph, Input, Job, Metric, Pattern, Points, Query,
    TotalsOptions,
};

fn unscored() -> impl Iterator<Item = Pattern> {
    patterns().filter(|pattern| !pattern.is_scored())
}

/// Borders and bounds are multiples of `step`, as the times are, so that ties abound.
fn options(rng: &mut Rng, step: impl Fn(i32) -> f64) -> TotalsOptions {
    let options = TotalsOptions::new().at_least(step(pick(rng, &[0, 0, 1, 3, 7])));
    match pick(rng, &[0, 1, 3, 10]) {
        0 => options,
        per => options.per(step(per)).origin(step(pick(rng, &[0, 0, -4, 13]))),
    }
}

fn span(rng: &mut Rng, step: impl Fn(i32) -> f64) -> Span {
    let start = rng.i32(-5..20);
    [step(start), step(start + pick(rng, &[0, 1, 2, 5, 9, 14]))]
}

#[check]
fn the_totals_of_contact_lists_are_as_defined() {
    let mut rows = 0;
    for round in 0..60 {
        let rng = &mut Rng::with_seed(round);
        let divisor = pick(rng, &[1.0, 10.0]);
        let step = |steps: i32| f64::from(steps) / divisor;
        let mut list = ContactList { entities: 5, ..ContactList::default() };
        let chain = (0..4).map(|entity| [entity, entity + 1]);
        let pairs = Vec::from_iter(chain.chain((0..30).map(|_| [rng.u32(..5), rng.u32(..5)])));
        let spans = Vec::from_iter(pairs.iter().map(|_| span(rng, step)));
        for (&[a, b], &span) in pairs.iter().zip(&spans).filter(|([a, b], _)| a != b) {
            list.add(a, b, span);
        }
        let list = list.joined(|_, _| false);
        let [sources, targets] = [0, 1].map(|end| pairs.iter().map(move |pair| pair[end]));
        let [starts, ends] = [0, 1].map(|end| spans.iter().map(|span| span[end]).collect());
        let graph = Graph::from_contacts(Contacts::new(sources, targets, starts, ends).unwrap());
        for pattern in unscored() {
            let mut query = Query::for_contacts(step(pick(rng, &[0, 0, 2]))).pattern(pattern);
            query.bridge = step(pick(rng, &[0, 0, 2]));
            if rng.u32(..4) == 0 {
                query = query.window(step(3), step(17));
            }
            let options = options(rng, step);
            println!("round {round}: {query:?} {options:?}");
            let expected = totals(&list.answer(&query), &query, &options, None);
            assert_agree(&graph.totals(&query, &options).unwrap(), &options, &expected);
            rows += expected.len();
        }
    }
    assert!(rows > 5000, "{rows}");
}

#[check]
fn the_totals_of_tracks_are_as_defined() {
    let mut rows = 0;
    for round in 0..50 {
        let rng = &mut Rng::with_seed(round);
        let journeys = walks(rng, 5, 24, 3);
        let radius = pick(rng, &[1.2377, 2.1093]);
        let eps = pick(rng, &[0.0, 0.0, 0.5319]);
        let contacts = journeys.forgiven(radius, eps);
        let graph = journeys.graph();
        for pattern in unscored() {
            let mut query =
                Query::new(radius, pick(rng, &[0.013, 1.013])).pattern(pattern).eps(eps);
            query.bridge = pick(rng, &[0.0, 1.371, 11.371]);
            if rng.u32(..4) == 0 {
                query = query.window(6.5, 21.0);
            }
            let options = options(rng, f64::from);
            println!("round {round}: {query:?} {options:?}");
            let presence = |entity| journeys.presence(entity);
            let expected = totals(&contacts.answer(&query), &query, &options, Some(&presence));
            assert_agree(&graph.totals(&query, &options).unwrap(), &options, &expected);
            rows += expected.len();
        }
    }
    assert!(rows > 3000, "{rows}");
}

#[check]
fn points_count_by_id() {
    let mut repeated = 0;
    for round in 0..60 {
        let rng = &mut Rng::with_seed(round);
        let divisor = pick(rng, &[1.0, 10.0]);
        let step = |steps: i32| f64::from(steps) / divisor;
        let has_ids = rng.u32(..4) > 0;
        let ids = Vec::from_iter((0..16).map(|row| if has_ids { rng.u32(..6) } else { row }));
        let spans = Vec::from_iter(ids.iter().map(|_| span(rng, step)));
        let places = ids.iter().map(|_| f64::from(rng.u32(..5))).collect();
        let [starts, ends] = [0, 1].map(|end| spans.iter().map(|span| span[end]).collect());
        let points = Points::new(places, 1, starts, ends).unwrap();
        let points = if has_ids { points.with_ids(&ids).unwrap() } else { points };
        let graph = Graph::new(points, Metric::Euclidean).unwrap();
        let first_row =
            |row: u32| ids.iter().position(|&id| id == ids[row as usize]).unwrap() as u32;
        let presence = |member: u32| {
            (0..16).filter(|&row| first_row(row) == member).map(|row| spans[row as usize]).collect()
        };
        for pattern in unscored() {
            let mut query = Query::new(1.0, step(pick(rng, &[0, 0, 2]))).pattern(pattern);
            query.eps = pick(rng, &[0.0, 1.0]);
            if rng.u32(..4) == 0 {
                query = query.window(step(3), step(17));
            }
            let options = options(rng, step);
            println!("round {round}: {query:?} {options:?}");
            // The meetings of points have their own tests.
            let mut met = super::meetings::all(&graph, &query);
            for Found { members, .. } in &mut met {
                *members = sorted(&Vec::from_iter(members.iter().map(|&row| first_row(row))));
                members.dedup();
            }
            met.retain(|meeting| meeting.members.len() >= pattern.size().least());
            let expected = totals(&met, &query, &options, Some(&presence));
            assert_agree(&graph.totals(&query, &options).unwrap(), &options, &expected);
            repeated += expected.values().filter(|row| row[0] > 1.0).count();
        }
    }
    assert!(repeated > 500, "{repeated}");
}

/// Conditions and herds have their own tests, so their meetings are taken as the engine gives them.
#[check]
fn the_totals_of_restricted_tracks_and_of_their_herds_are_as_defined() {
    let mut rows = 0;
    for round in 0..60 {
        let rng = &mut Rng::with_seed(round);
        let journeys = walks(rng, 5, 24, 3);
        let codes = random_codes(rng, journeys.fixes.len());
        let mut asked = Asked::random(rng);
        asked.min_speed = pick(rng, &[None, Some(0.25)]);
        asked.max_speed = pick(rng, &[None, Some(1.0)]);
        let graph = with_codes(&journeys.graph(), "code", &codes);
        let graph = graph.restrict(&asked.conditions()).unwrap();
        let Input::Tracks(tracks) = graph.dataset().input() else { unreachable!() };
        let presence = |entity: u32| tracks.stretches(entity as usize).collect();
        for pattern in ["edge", "path:3", "group:2", "herd:2", "herd:3"] {
            let query = Query::new(2.1093, 0.013).pattern(pattern.parse().unwrap());
            let query = query.bridge(pick(rng, &[0.0, 3.371]));
            let options = options(rng, f64::from);
            println!("round {round}: {asked:?} {query:?} {options:?}");
            let mut met = super::meetings::all(&graph, &query);
            met.iter_mut().for_each(|meeting| meeting.members.sort());
            let expected = totals(&met, &query, &options, Some(&presence));
            assert_agree(&graph.totals(&query, &options).unwrap(), &options, &expected);
            rows += expected.len();
        }
    }
    assert!(rows > 500, "{rows}");
}

#[check]
fn a_point_that_a_condition_leaves_out_is_not_observed() {
    let points = Points::new(vec![0.0; 3], 1, vec![0.0, 0.0, 6.0], vec![4.0, 10.0, 8.0]).unwrap();
    let dataset = Dataset::new(points.with_ids(["a", "b", "a"]).unwrap());
    let dataset = dataset.with_attribute("kept", ["no", "yes", "yes"]).unwrap();
    let conditions = Conditions { where_: vec!["kept=yes".parse().unwrap()], ..Default::default() };
    let graph = Graph::from_dataset(&dataset).unwrap().restrict(&conditions).unwrap();
    let found = graph.totals(&edges().radius(1.0), &TotalsOptions::new()).unwrap();
    assert_eq!((found.members, found.total, found.observed), (vec![0, 1], vec![2.0], vec![2.0]));
}

#[check]
fn the_totals_of_pairs_add_up_by_category_within_each_period() {
    for round in 0..30 {
        let rng = &mut Rng::with_seed(round);
        let pairs = Vec::from_iter((0..40).map(|_| [rng.u32(..4), rng.u32(3..8)]));
        let spans = Vec::from_iter(pairs.iter().map(|_| span(rng, f64::from)));
        let [sources, targets] = [0, 1].map(|end| pairs.iter().map(move |pair| pair[end]));
        let [starts, ends] = [0, 1].map(|end| spans.iter().map(|span| span[end]).collect());
        let class = |id: u32| ["red", "", "blue"][id as usize % 3];
        let list = Contacts::new(sources.clone(), targets.clone(), starts, ends).unwrap();
        let dataset = Dataset::new(list).with_attribute("class_a", sources.map(class)).unwrap();
        let dataset = dataset.with_attribute("class_b", targets.map(class)).unwrap();
        let graph = Graph::from_dataset(&dataset).unwrap();
        let totals = graph.totals(&edges(), &options(rng, f64::from)).unwrap();

        let key = |mut classes: [&str; 2], period: Option<f64>| {
            classes.sort();
            format!("{classes:?} {period:?}")
        };
        let mut expected = BTreeMap::<_, (u32, u32, f64)>::new();
        for row in totals.iter() {
            let id = |end: usize| dataset.id(row.members[end] as usize).parse().unwrap();
            let sum = expected.entry(key([0, 1].map(id).map(class), row.period)).or_default();
            *sum = (sum.0 + 1, sum.1 + row.meetings, sum.2 + row.total);
        }
        let by = totals.by(&dataset, "class").unwrap();
        let found = BTreeMap::from_iter((0..by.total.len()).map(|at| {
            let classes = [0, 1].map(|end| &*by.categories[by.members[2 * at + end] as usize]);
            let period = by.period.as_ref().map(|periods| periods[at]);
            (key(classes, period), (by.pairs[at], by.meetings[at], by.total[at]))
        }));
        assert_eq!((by.total.len(), found), (expected.len(), expected));
        assert!(by.total.is_sorted_by(|a, b| a >= b));
    }
}

fn pair_that_met(spans: &[Span]) -> Graph {
    let [starts, ends] = [0, 1].map(|end| spans.iter().map(|span| span[end]).collect());
    let [sources, targets] = ["a", "b"].map(|id| vec![id; spans.len()]);
    Graph::from_contacts(Contacts::new(sources, targets, starts, ends).unwrap())
}

fn edges() -> Query {
    Query::for_contacts(0.0).pattern(Pattern::Edge)
}

#[check]
fn a_meeting_on_a_border_counts_where_it_has_length_or_else_where_it_begins() {
    let graph = pair_that_met(&[[0.0, 10.0], [20.0, 20.0], [25.0, 41.0]]);
    let found = graph.totals(&edges(), &TotalsOptions::new().per(10.0)).unwrap();
    assert_eq!(found.period, Some(vec![0.0, 30.0, 20.0, 40.0]));
    assert_eq!(found.total, [10.0, 10.0, 5.0, 1.0]);
    assert_eq!(found.meetings, [1, 1, 2, 1]);
}

#[check]
fn bad_options_are_refused_and_no_meetings_give_no_totals() {
    let graph = pair_that_met(&[[0.0, 1e6]]);
    let code = |query, options| graph.totals(&query, &options).unwrap_err().code();
    let plain = TotalsOptions::new();
    for options in [
        plain.per(0.0),
        plain.per(f64::NAN),
        plain.per(f64::INFINITY),
        plain.per(1.0).origin(f64::NAN),
        plain.origin(1.0),
        plain.at_least(-1.0),
        plain.seed(1),
        plain.shuffles(9),
    ] {
        assert_eq!(code(edges(), options), ErrorCode::BadArgument, "{options:?}");
    }
    assert_eq!(code(edges().pattern(Pattern::Sum).tau(1.0), plain), ErrorCode::BadArgument);
    for per in [0.01, 1e-300, 5e-324] {
        assert_eq!(code(edges(), plain.per(per)), ErrorCode::Limit);
        assert_eq!(code(edges(), plain.per(per).origin(-1e300)), ErrorCode::Limit);
    }
    // None of these meetings passes the limit alone.
    let many = pair_that_met(&[[0.0, 9e6], [1e7, 1.9e7]]);
    let mut task = many.begin_totals(&edges(), &plain.per(1.0)).unwrap();
    assert_eq!(task.run().unwrap_err().code(), ErrorCode::Limit);
    assert_eq!(task.finish().unwrap_err().code(), ErrorCode::Limit);

    for pattern in unscored() {
        let none = pair_that_met(&[]).totals(&edges().pattern(pattern), &plain.per(1.0)).unwrap();
        assert!(none.is_empty() && none.iter().next().is_none());
    }
}
