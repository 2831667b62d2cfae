//! What is particular to aggregate pairs.

use fastrand::Rng;

use super::brute::{MARGIN, World};
use super::brute_pairs::{covered, score};
use super::scenes::{Scene, each_case, pick};
use super::{check, graph_of, listed};
use crate::engine::Job;
use crate::scores::Coverage;
use crate::sinks::Tally;
use crate::{Pattern, Query, Update, ViewOptions};

#[check]
fn a_pair_s_witnesses_make_up_its_score() {
    let mut checked = 0;
    each_case(25, |scene, query, _| {
        if !query.pattern.is_scored() {
            return;
        }
        let graph = scene.graph();
        let outer = World::new(
            scene,
            &Query { radius: query.radius.map(|radius| radius * (1.0 + query.eps)), ..query },
        );
        for (set, pair) in listed(&graph, &query) {
            let triangles = graph.witnesses(&query, set[0], set[1]).unwrap();
            let witnesses: Vec<_> =
                triangles.iter().map(|one| (one.members[2], [one.start, one.end])).collect();
            assert!(triangles.iter().all(|one| one.members[..2] == pair.members));
            let allowed = outer.witnesses(set[0], set[1]);
            assert!(witnesses.iter().all(|witness| allowed.contains(witness)));
            let total = match query.pattern {
                Pattern::Sum => score(Pattern::Sum, &witnesses),
                Pattern::UnionBest(k) | Pattern::UnionGreedy(k) if witnesses.len() > k => f64::NAN,
                _ => covered(&witnesses),
            };
            assert!((total - pair.durability).abs() < MARGIN, "{pair:?} has {witnesses:?}");
            checked += 1;
        }
    });
    assert!(checked > 1000);
}

#[check]
fn the_best_k_witnesses_are_found_among_many_staggered_ones() {
    let rng = &mut Rng::with_seed(5);
    for _ in 0..1500 {
        let mut witnesses = Vec::from_iter((0..rng.u32(..12)).map(|row| {
            let start = f64::from(rng.u32(..40));
            crate::model::Life { start, end: start + f64::from(rng.u32(1..12)), number: 0, row }
        }));
        let plain = Vec::from_iter(witnesses.iter().map(|life| (life.row, [life.start, life.end])));
        witnesses.sort_by(|a, b| a.start.total_cmp(&b.start));
        let k = rng.u32(1..6) as usize;
        for pattern in [Pattern::UnionBest(k), Pattern::UnionGreedy(k)] {
            let found =
                Coverage::default().score(pattern.score().unwrap(), &witnesses, 0.0).unwrap();
            assert_eq!(found, score(pattern, &plain), "{pattern} of {plain:?}");
        }
    }
}

#[check]
fn greedy_can_lose_to_the_best() {
    let lifespans = [[0.0, 10.0], [0.0, 10.0], [0.0, 5.0], [5.0, 10.0], [2.0, 8.0]];
    let graph = graph_of(&lifespans.map(|[start, end]| ([0.0], start, end)));
    let best =
        |pattern| graph.top(&Query::new(0.0, 1.0).pattern(pattern), 1).unwrap().durabilities()[0];
    assert_eq!((best(Pattern::UnionGreedy(2)), best(Pattern::UnionBest(2))), (8.0, 10.0));
}

/// Crowded enough for sums to come from prefix sums. The witnesses never do, and must agree to
/// the last bit, in epoch milliseconds and in decimals too.
#[check]
fn sums_by_cell_equal_sums_by_witness() {
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let (origin, unit) = pick(rng, &[(1.7e12, 1.0), (1.7e12, 1e9 + 1.0), (0.0, 0.1)]);
        let mut row = || {
            let start = f64::from(rng.u32(..30));
            let position = [f64::from(rng.u32(..12)) / 8.0, f64::from(rng.u32(..2)) / 8.0];
            (position, origin + start * unit, origin + (start + f64::from(rng.u32(..60))) * unit)
        };
        let rows: Vec<_> = (0..330).map(|_| row()).collect();
        let graph = graph_of(&rows);
        let query =
            Query::new(1.0, 4000.0 * unit).pattern(Pattern::Sum).eps(pick(rng, &[0.0, 0.4, 1.0]));
        let (found, exact) = (listed(&graph, &query), listed(&graph, &query.eps(0.0)));
        assert!(found.len() > 100);
        for (set, pair) in found.iter().step_by(7) {
            let triangles = graph.witnesses(&query, set[0], set[1]).unwrap();
            let life = |one: crate::Meeting<'_>| crate::model::Life {
                start: one.start,
                end: one.end,
                number: 0,
                row: 0,
            };
            let witnesses: Vec<_> = triangles.iter().map(life).collect();
            assert_eq!(
                Coverage::default().score(crate::model::Score::Sum, &witnesses, 0.0),
                Ok(pair.durability)
            );
            assert_eq!(
                pair.exact,
                exact.get(set).is_some_and(|at_zero| at_zero.durability == pair.durability)
            );
        }
        let scene = Scene::of(&rows);
        let must = World::new(&scene, &query).answer();
        assert!(exact.keys().eq(must.keys()), "seed {seed}");

        let mut view = graph
            .view(ViewOptions { query: Query { tau: f64::INFINITY, ..query }, limit: usize::MAX })
            .unwrap();
        for share in [1.3, 0.8, 1.0] {
            view.update(Update::new().tau(query.tau * share)).unwrap();
        }
        assert_eq!(view.len(), found.len());
    }
}

/// Everyone overlaps everyone, so there are a hundred times the pairs, but only a few score.
#[check]
fn summing_follows_the_output_when_eps_is_positive() {
    let work = |len: u32| {
        let rng = &mut Rng::with_seed(1);
        let end = |row| if row < 20 { 1e7 } else { 10.0 };
        let rows: Vec<_> = (0..len).map(|row| ([rng.f64() * 2.0], 0.0, end(row))).collect();
        let query = Query::new(1.0, 1e7).pattern(Pattern::Sum).eps(0.5);
        let mut tally = Tally::new(graph_of(&rows).backend(), &query, &[query.tau]).unwrap();
        tally.run().unwrap();
        assert!((50..=190).contains(&tally.counts().unwrap()[0]));
        tally.work
    };
    let (small, large) = (work(2000), work(20_000));
    assert!(large < 13 * small, "{small} and {large} steps");
}
