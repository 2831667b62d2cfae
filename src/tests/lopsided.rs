//! Lopsided input takes its own ways through the engine. They must give the same answers.

use fastrand::Rng;

use super::brute_contacts::{ContactList, contains};
use super::brute_tracks::{Fix, Journeys};
use super::follower::Follower;
use super::meetings::{all, assert_defined, assert_sinks_agree, in_order, is_alike};
use super::scenes::pick;
use super::tracks::{as_results, edges};
use super::{Found, check, contacts};
use crate::{Metric, Query, Update};

fn random_span(rng: &mut Rng, latest_start: u32) -> [f64; 2] {
    let start = rng.u32(..=latest_start);
    [start, start + rng.u32(..14)].map(f64::from)
}

/// A partner who meets nobody else is in none of these patterns. So a hub can be made of any entity
/// of a list that is small enough for the brute force.
#[check]
fn every_closed_pattern_around_hubs_is_as_defined() {
    const PATTERNS: &str =
        "triangle clique:4 cycle:3 cycle:4 cycle:5 cycle:6 cycle:7 group sum union:2";
    let mut results = 0;
    for round in 0..12 {
        for (pattern, number) in PATTERNS.split(' ').zip(0..) {
            let rng = &mut Rng::with_seed(100 * round + number);
            let entities = rng.u32(5..=7);
            let latest_start = pick(rng, &[0, 3, 12]);
            let mut list = ContactList { entities, ..ContactList::default() };
            for _ in 0..rng.u32(entities..4 * entities) {
                let a = rng.u32(..entities);
                list.add(a, (a + rng.u32(1..entities)) % entities, random_span(rng, latest_start));
            }
            let mut padded = list.clone();
            for _ in 0..rng.u32(1..=3) {
                let hub = rng.u32(..entities);
                for _ in 0..pick(rng, &[70, 100, 300]) {
                    padded.add(hub, padded.entities, [-1.0, rng.u32(10..40).into()]);
                    padded.entities += 1;
                }
            }
            let query = Query::for_contacts(rng.u32(1..4).into()).pattern(pattern.parse().unwrap());
            println!("round {round}: {query:?}");
            let graph = contacts::graph_of(&padded);
            results += assert_defined(&graph, &query, [&list; 2]).len();
            assert_sinks_agree(&graph, &query, rng);
            let mut follower = Follower::new(&graph, query);
            for _ in 0..3 {
                follower.update(Update::new().tau(rng.u32(1..9).into()));
                follower.update(Update::new().bridge(rng.u32(..3).into()));
            }
        }
    }
    assert!(results > 200, "{results}");
}

/// A hub with too many partners for their links to be cached, of whom some are paired off.
#[check]
fn paths_through_a_large_hub_are_all_counted() {
    let [partners, pairs] = [4200, 3];
    let mut list = ContactList { entities: partners + 1, ..ContactList::default() };
    (1..=partners).for_each(|partner| list.add(0, partner, [0.0, 9.0]));
    (0..pairs).for_each(|pair| list.add(2 * pair + 1, 2 * pair + 2, [1.0, 9.0]));
    // Only the last three contacts are asked, since each of the others has a ball as large.
    let graph = contacts::graph_of(&list);
    let query = Query::for_contacts(1.0).pattern("path:4".parse().unwrap());
    let listing =
        graph.list(&query).unwrap().keep_to(partners as usize..(partners + pairs) as usize);
    let len: usize = listing.map(|batch| batch.unwrap().len()).sum();
    // A pair, the hub and any other partner.
    assert_eq!(len as u32, pairs * (partners - 2));
}

#[check]
fn the_groups_of_a_crowd_that_meets_all_at_once_are_as_defined() {
    let mut results = 0;
    for round in 0..60 {
        let rng = &mut Rng::with_seed(round);
        let entities = 9;
        let stays = Vec::from_iter((0..entities).map(|_| [rng.u32(..2), rng.u32(4..8)]));
        let mut list = ContactList { entities, ..ContactList::default() };
        for (a, b) in (0..entities).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let [first, second] = [a, b].map(|entity| stays[entity as usize]);
            let early = if rng.u32(..15) == 0 { rng.u32(..3) } else { 0 };
            if rng.u32(..30) > 0 {
                let span = [first[0].max(second[0]), first[1].min(second[1]) - early];
                list.add(a, b, span.map(f64::from));
            }
        }
        let query = Query::for_contacts(rng.u32(..5).into()).pattern("group:2".parse().unwrap());
        results += assert_defined(&contacts::graph_of(&list), &query, [&list; 2]).len();
    }
    assert!(results > 300, "{results}");
}

#[check]
fn the_contacts_of_fast_loggers_among_slow_ones_are_as_defined() {
    let mut results = 0;
    for round in 0..6 {
        let rng = &mut Rng::with_seed(round);
        let mut fixes = Vec::new();
        for entity in 0..24 {
            let (len, stride) = if entity < 2 { (400, 0.4) } else { (rng.u32(1..6), 3.0) };
            let mut position = vec![6.0 * rng.f64(), 6.0 * rng.f64()];
            let mut time = f64::from(rng.u32(..40));
            for _ in 0..len {
                fixes.push(Fix { entity, time, position: position.clone() });
                time += f64::from(rng.u32(1..=(800 / len).min(190)));
                for x in &mut position {
                    *x = (*x + stride * (rng.f64() - 0.5)).clamp(0.0, 6.0);
                }
            }
        }
        let journeys = Journeys { fixes, metric: Metric::Euclidean, max_gap: 170.0 };
        let radius = pick(rng, &[0.7131, 2.1093]);
        let list = journeys.contacts(radius);
        for tau in [0.0, 20.013] {
            let found = all(&journeys.graph(), &edges(radius, tau));
            let expected = as_results(&list, tau);
            assert_eq!(found.len(), expected.len(), "round {round} at {tau}");
            assert!(found.iter().zip(&expected).all(|(a, b)| is_alike(a, b)));
            results += found.len();
        }
    }
    assert!(results > 500, "{results}");
}

pub fn anywhere(rng: &mut Rng) -> Vec<f64> {
    vec![359.0 * rng.f64() - 180.0, 40.0 * (2.0 * rng.f64() - 1.0).asin()]
}

/// Each entity goes its own way between continents, and starts and stops at its own times.
pub fn unrelated_flights(entities: u32, legs: u32) -> Journeys {
    let rng = &mut Rng::with_seed(3);
    let mut fixes = Vec::new();
    for entity in 0..entities {
        let start = 30.0 * rng.f64();
        let times = (0..=legs).map(|fix| start + 10.0 * f64::from(fix));
        fixes.extend(times.map(|time| Fix { entity, time, position: anywhere(rng) }));
    }
    Journeys { fixes, metric: Metric::Haversine, max_gap: 20.0 }
}

/// Among a few entities, no slice is ever halved.
#[check]
fn many_unrelated_long_legs_meet_as_they_do_in_small_parties() {
    const PARTY: u32 = 8;
    const PARTIES: u32 = 16;
    let journeys = unrelated_flights(PARTY * PARTIES, 8);
    let query = edges(40_000.0, 0.0);
    let mut expected = Vec::new();
    for (a, b) in (0..PARTIES).flat_map(|b| (0..b).map(move |a| (a, b))) {
        let mut both = journeys.clone();
        both.fixes.retain(|fix| [a, b].contains(&(fix.entity / PARTY)));
        let renumber = |&member: &u32| PARTY * [a, b][(member / PARTY) as usize] + member % PARTY;
        for found in all(&both.graph(), &query) {
            expected.push(Found { members: found.members.iter().map(renumber).collect(), ..found });
        }
    }
    let is_same = |a: &Found, b: &Found| a.members == b.members && (a.start - b.start).abs() < 1e-4;
    let mut expected = in_order(expected);
    expected.dedup_by(|a, b| is_same(a, b));
    let found = all(&journeys.graph(), &query);
    assert_eq!(found.len(), expected.len());
    assert!(found.len() > 100 && found.iter().zip(&expected).all(|(a, b)| is_same(a, b)));
}

/// Entities that keep within `spread` degrees of each other on legs between continents.
pub fn convoy(seed: u64, entities: u32, legs: u32, spread: f64) -> Journeys {
    let rng = &mut Rng::with_seed(seed);
    let mut fixes = Vec::new();
    for stop in 0..=legs {
        let place = anywhere(rng);
        for entity in 0..entities {
            let position = place.iter().map(|degrees| degrees + spread * rng.f64()).collect();
            fixes.push(Fix { entity, time: 36_000.0 * f64::from(stop), position });
        }
    }
    Journeys { fixes, metric: Metric::Haversine, max_gap: 36_000.0 }
}

#[check]
fn a_convoy_on_long_legs_has_distances_right_to_a_part_in_100_000() {
    let mut contacts = 0;
    for round in 0..12 {
        let spread = [1e-5, 1e-2, 1.0][round as usize % 3];
        let journeys = convoy(round, 4, 8, spread);
        let radius = 70_000.0 * spread;
        let eps = if round % 2 == 0 { 0.0 } else { 0.3 };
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
    assert!(contacts > 100, "{contacts}");
}
