//! Tracks against a numerical search, and points in disguise against points.

use fastrand::Rng;

use super::brute::World;
use super::brute_contacts::{ContactList, contains};
use super::brute_tracks::{Fix, Journeys};
use super::follower::Follower;
use super::meetings::{all, assert_defined, assert_sinks_agree, is_alike, patterns};
use super::scenes::{each_case, pick};
use super::{Found, check, contacts};
use crate::engine::Slider;
use crate::{Metric, Pattern, Query, Update};

/// Random walks on a grid, in shuffled rows, with gaps, lone fixes and repeated times.
pub fn walks(rng: &mut Rng, entities: u32, fixes: u32, side: u32) -> Journeys {
    let dim = pick(rng, &[1, 2, 2, 2, 3, 5]);
    let mut all = Vec::new();
    for entity in 0..entities {
        let mut time = rng.u32(..4);
        let mut position =
            Vec::from_iter((0..dim).map(|axis| f64::from(rng.u32(..=side) >> (axis / 2))));
        let restless = pick(rng, &[1, 2, 30]);
        for _ in 0..rng.u32(1..=fixes) {
            if rng.u32(..restless) == 0 {
                let axis = rng.u32(..dim) as usize;
                let step = f64::from(rng.i32(-2..=2));
                position[axis] = (position[axis] + step).clamp(0.0, side.into());
            }
            all.push(Fix { entity, time: time.into(), position: position.clone() });
            time += if rng.u32(..fixes) == 0 { 9 } else { pick(rng, &[0, 1, 2, 2, 3, 4]) };
        }
    }
    rng.shuffle(&mut all);
    for entity in 0..entities {
        let at = all.iter().position(|fix| fix.entity == entity).unwrap();
        all.swap(entity as usize, at);
    }
    Journeys { fixes: all, metric: Metric::Euclidean, max_gap: 4.0 }
}

/// The numerical search cannot tell a graze from a miss, so these meet no ties.
const RADII: [f64; 3] = [0.7131, 1.2377, 2.1093];
const EPS: [f64; 5] = [0.0, 0.0, 0.2173, 0.5319, 1.0];

#[check]
fn every_pattern_of_tracks_is_as_defined() {
    let mut results = 0;
    let mut inexact = 0;
    for round in 0..70 {
        let rng = &mut Rng::with_seed(round);
        let entities = rng.u32(3..=6);
        let journeys = walks(rng, entities, 24, 3);
        let [radius, eps] = [pick(rng, &RADII), pick(rng, &EPS)];
        let [joined, exact] = [journeys.forgiven(radius, eps), journeys.contacts(radius)];
        // Times that are equal in truth may round either way, and so may greedy ties.
        for pattern in patterns().filter(|pattern| !matches!(pattern, Pattern::UnionGreedy(_))) {
            let mut query =
                Query::new(radius, pick(rng, &[0.013, 1.013, 4.013])).pattern(pattern).eps(eps);
            query.bridge = pick(rng, &[0.0, 0.0, 1.371]);
            if rng.u32(..4) == 0 {
                query = query.window(6.5, 21.0);
            }
            println!("round {round}: {query:?}");
            let graph = journeys.graph();
            let found = assert_defined(&graph, &query, [&joined, &exact]);
            assert_sinks_agree(&journeys.graph(), &query, rng);
            results += found.len();
            inexact += found.iter().filter(|found| !found.exact).count();
        }
    }
    assert!(results > 2000 && inexact > 100, "{results} and {inexact}");
}

pub fn edges(radius: f64, tau: f64) -> Query {
    Query::new(radius, tau).pattern(Pattern::Edge)
}

pub fn as_results(list: &ContactList, tau: f64) -> Vec<Found> {
    let each =
        list.spans.iter().flat_map(|(pair, spans)| spans.iter().map(move |span| (pair, span)));
    let found = each.map(|(pair, &[start, end])| Found {
        members: pair.to_vec(),
        start,
        end,
        durability: end - start,
        exact: true,
    });
    found.filter(|found| found.durability >= tau).collect()
}

/// Enough entities and fixes for many slices, and for boxes to be split.
#[check]
fn the_contacts_of_many_long_tracks_are_as_defined() {
    let mut lasting = 0;
    for round in 0..5 {
        let rng = &mut Rng::with_seed(round);
        let journeys = walks(rng, 60, 50, 8);
        let radius = pick(rng, &RADII);
        let list = journeys.contacts(radius);
        // Each graph's first query looks only for the contacts that last its tau.
        for tau in [0.0, 3.013, 20.013, 50.013] {
            let found = all(&journeys.graph(), &edges(radius, tau));
            let expected = as_results(&list, tau);
            assert_eq!(found.len(), expected.len(), "round {round} at {tau}");
            assert!(found.iter().zip(&expected).all(|(a, b)| is_alike(a, b)));
            lasting += if tau > 20.0 { found.len() } else { 0 };
        }
    }
    assert!(lasting > 50, "{lasting}");
}

/// A search for long contacts passes over the flickers within a slice. Here the radius, the fixes and
/// the bounds of slices meet many ties, and in every third round all share a clock.
#[check]
fn a_search_for_long_contacts_finds_just_those_of_a_search_for_all() {
    let mut lasting = 0;
    for round in 0..60 {
        let rng = &mut Rng::with_seed(round);
        let mut journeys = walks(rng, 14, 200, 3);
        if round % 3 == 0 {
            journeys.fixes.iter_mut().for_each(|fix| fix.time = (fix.time / 4.0).floor() * 4.0);
        }
        let radius = pick(rng, &[1.0, 2.0, 2.1093, 3.0]);
        let every = all(&journeys.graph(), &edges(radius, 0.0));
        for tau in [20.013, 35.013, 70.013] {
            let expected = Vec::from_iter(every.iter().filter(|found| found.durability >= tau));
            let found = all(&journeys.graph(), &edges(radius, tau));
            assert_eq!(Vec::from_iter(&found), expected, "round {round} at {tau}");
            lasting += found.len();
        }
    }
    assert!(lasting > 3000, "{lasting}");
}

/// Legs of metres to thousands of kilometres, across 180° and over a pole.
#[check]
fn on_earth_distances_are_right_to_a_part_in_100_000() {
    let mut contacts = 0;
    for round in 0..48 {
        let rng = &mut Rng::with_seed(round);
        let size = pick(rng, &[0.0003, 0.05, 2.0, 25.0]);
        let radius = 111_000.0 * size * pick(rng, &[0.01, 0.3]);
        let origin = pick(rng, &[[10.0, 50.0], [180.0, -20.0], [0.0, 90.0]]);
        let mut place = || match origin {
            [_, 90.0] => vec![360.0 * rng.f64() - 180.0, 90.0 - size * rng.f64()],
            [lon, lat] => vec![
                (lon + size * (rng.f64() - 0.5) + 180.0) % 360.0 - 180.0,
                lat + size * rng.f64(),
            ],
        };
        let route = Vec::from_iter((0..5).map(|_| place()));
        let mut fixes = Vec::new();
        for entity in 0..4 {
            for (step, stop) in (0..).zip(&route) {
                // Some follow one route, a little out of step.
                let position = if entity < 3 { stop.clone() } else { place() };
                let lag =
                    f64::from((entity * 7 + step * 3) % 5) * radius / (111_000.0 * size) * 3.0;
                fixes.push(Fix { entity, time: f64::from(10 * step) + lag, position });
            }
        }
        let journeys = Journeys { fixes, metric: Metric::Haversine, max_gap: 20.0 };
        let eps = pick(rng, &[0.0, 0.5]);
        let found = all(&journeys.graph(), &edges(radius, 0.0).eps(eps));
        let [inner, outer] =
            [1.0 - 1e-5, 1.0 + 1e-5].map(|share| journeys.forgiven(radius * share, eps));
        for Found { members, start, end, .. } in as_results(&inner, 0.0) {
            let holds = |found: &Found| {
                found.members == members && contains([found.start, found.end], [start, end])
            };
            assert!(found.iter().any(holds), "round {round}: {members:?} from {start} to {end}");
        }
        for Found { members, start, end, .. } in &found {
            assert!(outer.covers(members[0], members[1], [*start, *end]), "round {round}");
        }
        contacts += found.len();
    }
    assert!(contacts > 200, "{contacts}");
}

/// Here the radius and the times meet many ties.
#[check]
fn a_walk_of_all_the_sliders_adds_up_to_the_fresh_answer() {
    let mut changes_by_eps = 0;
    for round in 0..20 {
        for (pattern, number) in patterns().zip(0..) {
            let rng = &mut Rng::with_seed(100 * round + number);
            let graph = walks(rng, 7, 30, 3).graph();
            let mut start = Query::new(1.0, 0.0).pattern(pattern);
            if rng.u32(..4) == 0 {
                start = start.window(6.5, 31.0);
            }
            println!("round {round}: {start:?}");
            let mut follower = Follower::new(&graph, start);
            for _ in 0..14 {
                let tau =
                    Update::new().tau(f64::from(rng.u32(..6).max(pattern.is_scored().into())));
                let eps = pick(rng, &[0.0, 0.2, 0.5, 1.0]);
                match rng.u32(..12) {
                    0..3 => _ = follower.update(tau),
                    3..7 => changes_by_eps += follower.update(Update::new().eps(eps)),
                    7..9 => _ = follower.update(Update::new().bridge(rng.u32(..4).into())),
                    9 => {
                        _ = follower.update(Update::new().radius(pick(rng, &[0.0, 1.0, 1.5, 2.0])))
                    }
                    10 => _ = follower.update(tau.eps(eps)),
                    _ => follower
                        .rehearse(pick(rng, &[None, Some(Slider::Eps), Some(Slider::Radius)])),
                }
            }
            assert_sinks_agree(&graph, &Query { tau: 1.0, ..follower.query }, rng);
        }
    }
    assert!(changes_by_eps > 2000, "{changes_by_eps}");
}

#[check]
fn points_give_the_same_results_as_their_contacts_and_as_tracks_that_stand_still() {
    let mut results = 0;
    each_case(8, |scene, query, rng| {
        let mut scene = scene.clone();
        scene.ids = None;
        let group = Query { tau: query.tau.min(3.0), ..query.pattern(Pattern::Group(2)) };
        let query = if rng.u32(..4) == 0 { group } else { query }.eps(0.0);
        let expected = all(&scene.graph(), &query);
        let assert_same = |found: Vec<Found>| {
            assert_eq!(found.len(), expected.len());
            assert!(found.iter().zip(&expected).all(|(a, b)| is_alike(a, b)));
        };

        let world = World::new(&scene, &query.window(f64::NEG_INFINITY, f64::INFINITY));
        let entities = scene.lifespans.len() as u32;
        let mut list = ContactList { entities, ..ContactList::default() };
        for (a, b) in (0..entities).flat_map(|b| (0..b).map(move |a| (a, b))) {
            if let Some(span) =
                world.common(&[a, b]).filter(|[start, end]| start <= end && world.near(a, b))
            {
                list.add(a, b, span);
            }
        }
        assert_same(all(&contacts::graph_of(&list), &Query { radius: None, ..query }));

        if matches!(scene.metric, Metric::Euclidean | Metric::Haversine)
            && scene.positions[0].len() <= 16
        {
            let rows = (0..).zip(scene.positions.iter().zip(&scene.lifespans));
            let fixes = rows.flat_map(|(entity, (position, times))| {
                times.map(|time| Fix { entity, time, position: position.clone() })
            });
            let journeys = Journeys {
                fixes: fixes.collect(),
                metric: scene.metric.clone(),
                max_gap: f64::INFINITY,
            };
            assert_same(all(&journeys.graph(), &query));
        }
        results += expected.len();
    });
    assert!(results > 10_000, "{results}");
}
