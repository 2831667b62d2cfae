//! Checks that serve wherever the same members may make several results.

use fastrand::Rng;

use super::brute_contacts::{ContactList, MARGIN, is_edge};
use super::{Found, owned, sorted};
use crate::{Graph, Pattern, Query};

pub const PATTERNS: &str = "triangle edge clique:4 clique:5 path:2 path:3 path:4 path:5 star:3 star:4 \
    star:5 cycle:3 cycle:4 cycle:5 group:2 group group:4 sum union union:2 union-greedy:2 \
    herd:2 herd";

pub fn patterns() -> impl Iterator<Item = Pattern> {
    PATTERNS.split(' ').map(|name| name.parse().unwrap())
}

/// The results by sorted members, and then by start.
pub fn in_order(mut results: Vec<Found>) -> Vec<Found> {
    results.sort_by(|a, b| {
        sorted(&a.members).cmp(&sorted(&b.members)).then(a.start.total_cmp(&b.start))
    });
    results
}

pub fn all(graph: &Graph, query: &Query) -> Vec<Found> {
    let mut listing = graph.list(query).unwrap();
    listing.batch_size = 7;
    in_order(listing.flat_map(|batch| Vec::from_iter(batch.unwrap().iter().map(owned))).collect())
}

pub fn is_alike(a: &Found, b: &Found) -> bool {
    let differences = [a.start - b.start, a.end - b.end, a.durability - b.durability];
    sorted(&a.members) == sorted(&b.members)
        && differences.iter().all(|by| by.abs() <= 10.0 * MARGIN)
}

/// Compares the engine with the brute force, which is given the contacts at the query's eps and at
/// eps 0. Returns the results.
pub fn assert_defined(
    graph: &Graph,
    query: &Query,
    [joined, exact]: [&ContactList; 2],
) -> Vec<Found> {
    let found = all(graph, query);
    let expected = in_order(joined.answer(query));
    let exact = exact.answer(query);
    let world = joined.seen_by(query);
    assert_eq!(found.len(), expected.len(), "{found:?}\n{expected:?}");
    for (found, expected) in found.iter().zip(&expected) {
        assert!(is_alike(found, expected), "{found:?} is not {expected:?}");
        assert_eq!(found.exact, exact.iter().any(|exact| is_alike(found, exact)), "{found:?}");
        let Found { members, start, end, .. } = found;
        for (earlier, later) in (0..members.len()).flat_map(|b| (0..b).map(move |a| (a, b))) {
            let is_needed = is_edge(query.pattern, earlier, later, members.len());
            assert!(!is_needed || world.covers(members[earlier], members[later], [*start, *end]));
        }
    }
    found
}

/// Counts, the best and the survey are those of the list.
pub fn assert_sinks_agree(graph: &Graph, query: &Query, rng: &mut Rng) {
    let mut found = all(graph, query);
    assert_eq!(graph.count(query), Ok(found.len() as u128));
    let taus = [query.tau + 3.0, query.tau, query.tau + 1.0];
    let lengths = taus.map(|tau| all(graph, &Query { tau, ..*query }).len() as u128);
    assert_eq!(graph.spectrum(query, &taus).unwrap(), lengths);

    let times = Vec::from_iter((0..12).map(|step| f64::from(step) * 2.5));
    let survey = graph.survey(query, &times).unwrap();
    for (row, &count) in (0..).zip(&survey.point_counts) {
        assert_eq!(found.iter().filter(|found| found.members.contains(&row)).count() as u64, count);
    }
    for (time, &count) in times.iter().zip(&survey.alive) {
        let alive = found.iter().filter(|found| (found.start..=found.end).contains(time));
        assert_eq!(alive.count() as u64, count);
    }

    let k = rng.u32(..8) as usize;
    found.sort_by(|a, b| b.durability.total_cmp(&a.durability));
    found.truncate(k);
    assert_eq!(Vec::from_iter(graph.top(query, k).unwrap().iter().map(owned)), found);
}
