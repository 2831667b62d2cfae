//! What holds for every pattern, metric and tree.

use fastrand::Rng;

use super::brute::{MARGIN, World};
use super::scenes::{Scene, each_case, eps, pick};
use super::{Found, check, graph_of, listed, owned, points_of};
use crate::geometry::TreeKind;
use crate::{Graph, Metric, Pattern, Query};

#[check]
fn results_are_sandwiched_and_reported_once() {
    let (mut exact, mut approximate) = (0, 0);
    each_case(60, |scene, query, _| {
        let found = listed(&scene.graph(), &query);
        let wider =
            Query { radius: query.radius.map(|radius| radius * (1.0 + query.eps)), ..query };
        let (inner, outer) = (World::new(scene, &query), World::new(scene, &wider));
        let must = inner.answer();
        // Greedy scores are not monotone in the witnesses, so the best k stand in for them.
        let (floor, may) = match query.pattern {
            Pattern::UnionGreedy(k) => {
                let best = |query: Query, share: f64| {
                    World::new(
                        scene,
                        &Query { tau: query.tau * share, ..query.pattern(Pattern::UnionBest(k)) },
                    )
                    .answer()
                };
                (best(query, 1.0), best(wider, 1.0 - (-1_f64).exp()))
            }
            _ => (must.clone(), outer.answer()),
        };
        assert_eq!(floor.keys().find(|set| !found.contains_key(*set)), None, "missing");
        assert!(query.eps > 0.0 || found.keys().eq(must.keys()));
        for (set, result) in &found {
            let allowed = may.get(set).unwrap_or_else(|| panic!("{set:?} is no result"));
            assert_eq!((result.start, result.end), (allowed.start, allowed.end));
            let is_same = |other: &Found| (other.durability - result.durability).abs() < MARGIN;
            assert_eq!(result.exact, must.get(set).is_some_and(is_same), "{result:?}");
            assert!(
                is_same(allowed)
                    || (query.pattern.is_scored() && result.durability < allowed.durability)
            );
            let world = if result.exact { &inner } else { &outer };
            assert!(world.is_in_order(&result.members), "{result:?} is out of order");
        }
        exact += must.len();
        approximate += found.values().filter(|result| !result.exact).count();
    });
    assert!(exact > 100_000 && approximate > 1_000, "{exact} and {approximate} prove little");
}

#[check]
fn lowering_tau_or_raising_eps_only_adds() {
    each_case(20, |scene, query, rng| {
        let graph = scene.graph();
        let tau = scene.tau(rng, query.pattern).min(query.tau);
        let is_greedy = matches!(query.pattern, Pattern::UnionGreedy(_));
        let eps = if is_greedy { query.eps } else { eps(rng).max(query.eps) };
        let looser = listed(&graph, &Query { tau, eps, ..query });
        assert!(listed(&graph, &query).keys().all(|set| looser.contains_key(set)));
    });
}

#[check]
fn the_spectrum_is_the_length_of_each_list() {
    each_case(20, |scene, query, rng| {
        let graph = scene.graph();
        let taus: Vec<f64> = (0..4).map(|_| scene.tau(rng, query.pattern)).collect();
        let length = |&tau: &f64| listed(&graph, &Query { tau, ..query }).len() as u128;
        let lengths: Vec<u128> = taus.iter().map(length).collect();
        assert_eq!(graph.spectrum(&query, &taus).unwrap(), lengths);
        // Here the first count may index only the points that last, and later ones the rest.
        let fresh = scene.graph();
        let counts = taus.iter().map(|&tau| fresh.count(&Query { tau, ..query }).unwrap());
        assert_eq!(Vec::from_iter(counts), lengths);
        assert_eq!(listed(&fresh, &query), listed(&graph, &query));
    });
}

#[check]
fn top_is_the_head_of_the_ranked_list() {
    each_case(20, |scene, query, rng| {
        let graph = scene.graph();
        let mut ranked: Vec<_> = listed(&graph, &query).into_values().collect();
        // A stable sort leaves ties in the order of their sorted rows.
        ranked.sort_by(|a, b| b.durability.total_cmp(&a.durability));
        let k = pick(rng, &[0, 1, 3, 10, 200, usize::MAX]);
        ranked.truncate(k);
        assert_eq!(Vec::from_iter(graph.top(&query, k).unwrap().iter().map(owned)), ranked);
    });
}

#[check]
fn a_survey_counts_the_list_by_point_and_by_time() {
    each_case(10, |scene, query, _| {
        let mut times: Vec<f64> = scene.lifespans.iter().flatten().copied().collect();
        times.sort_by(f64::total_cmp);
        let graph = scene.graph();
        let (survey, found) = (graph.survey(&query, &times).unwrap(), listed(&graph, &query));
        let count =
            |keep: &dyn Fn(&Found) -> bool| found.values().filter(|f| keep(f)).count() as u64;
        let rows = 0..scene.lifespans.len() as u32;
        let holding = rows.map(|row| count(&|result| result.members.contains(&row)));
        assert_eq!(survey.point_counts, Vec::from_iter(holding));
        let alive = times.iter().map(|time| count(&|f| (f.start..=f.end).contains(time)));
        assert_eq!(survey.alive, Vec::from_iter(alive));
    });
}

#[check]
fn earlier_queries_leave_no_trace() {
    each_case(6, |scene, query, rng| {
        let graph = scene.graph();
        let other = Query { radius: Some(scene.radius(rng)), eps: eps(rng), ..query };
        graph.count(&other).unwrap();
        assert_eq!(listed(&graph, &query), listed(&scene.graph(), &query));
    });
}

/// Crowded enough for counting to switch to the sweep by cells, which must agree with listing.
#[check]
fn crowds_are_counted_as_they_are_listed() {
    for seed in 0..24 {
        let rng = &mut Rng::with_seed(seed);
        let (grain, side) = (pick(rng, &[3, 8, 1000]), pick(rng, &[1.2, 2.0, 6.0]));
        let (pattern, len) = pick(
            rng,
            &[(Pattern::Edge, 2500), (Pattern::Triangle, 500), (Pattern::Clique(4), 190)],
        );
        let mut row = || {
            let position =
                [0; 2].map(|_| (f64::from(rng.u32(..grain)) / f64::from(grain)).powi(2) * side);
            let start = f64::from(rng.u32(..10));
            (position, start, start + f64::from(rng.u32(..60)))
        };
        let rows: Vec<_> = (0..len).map(|_| row()).collect();
        let tree = pick(rng, &[TreeKind::Boxes, TreeKind::Cover]);
        let graph = Graph::with_tree(points_of(&rows), Metric::Euclidean, tree).unwrap();
        let query = Query::new(1.0, 3.0).pattern(pattern).eps(eps(rng));
        let (taus, mut lengths) = ([20.0, 3.0], [0, 0]);
        for batch in graph.list(&query).unwrap().map(Result::unwrap) {
            for (length, tau) in lengths.iter_mut().zip(taus) {
                *length +=
                    batch.durabilities().iter().filter(|&&lasts| lasts >= tau).count() as u128;
            }
        }
        assert_eq!(graph.spectrum(&query, &taus).unwrap(), lengths, "seed {seed}");
        assert_eq!(graph.count(&query).unwrap(), lengths[1], "seed {seed}");
    }
}

/// Each pair is within a few `f64` roundings of the radius, which `f32` cannot tell apart.
#[check]
fn the_vector_test_agrees_with_f64_on_the_rim() {
    let rng = &mut Rng::with_seed(1);
    let radius = 1e9;
    let mut rows = vec![([0.0, 0.0], 1.0, 2.0)];
    for _ in 0..3000 {
        let (sin, cos) = (rng.f64() * 6.3).sin_cos();
        rows.push(([(radius * cos).round(), (radius * sin).round()], 0.0, 1.0));
    }
    let within =
        |row: &&([f64; 2], f64, f64)| (row.0[0].powi(2) + row.0[1].powi(2)).sqrt() <= radius;
    let expected = rows[1..].iter().filter(within).count();
    assert!((1000..2000).contains(&expected));
    let query = Query::new(radius, 0.0).pattern(Pattern::Edge);
    let batches = graph_of(&rows).list(&query).unwrap().map(Result::unwrap);
    let at_centre = batches.map(|batch| batch.iter().filter(|edge| edge.members[0] == 0).count());
    assert_eq!(at_centre.sum::<usize>(), expected);
}

#[check]
fn both_trees_keep_their_invariants() {
    for seed in 0..60 {
        Scene::random(&mut Rng::with_seed(seed), 400).graph().index().unwrap().assert_invariants();
    }
}

#[check]
fn both_trees_bear_coincident_points_and_a_spread_of_1e12() {
    // Three coincident points at each of 1, 2, 4, … 2^40.
    let rows: Vec<_> = (0..123).map(|row| ([2_f64.powi(row / 3), 0.0], 0.0, 1.0)).collect();
    for tree in [TreeKind::Boxes, TreeKind::Cover] {
        let graph = Graph::with_tree(points_of(&rows), Metric::Euclidean, tree).unwrap();
        graph.index().unwrap().assert_invariants();
        assert_eq!(graph.count(&Query::new(0.0, 1.0)), Ok(41));
        // The six points at 1 and 2 make twenty triangles.
        assert_eq!(graph.count(&Query::new(1.0, 1.0)), Ok(39 + 20));
        assert_eq!(graph.count(&Query::new(2e12, 1.0)), Ok(123 * 122 * 121 / 6));
    }
}

/// Long-lived points just beyond a corner of the anchors' box, with some just within it.
#[check]
fn the_range_tree_agrees_with_testing_every_candidate() {
    fn run<const DIM: usize>(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let mut rows = Vec::new();
        for row in 0..2600 {
            let (is_long, start) = (row % 2 == 0, f64::from(rng.u32(..300)));
            let position: [f64; DIM] =
                std::array::from_fn(|_| f64::from(rng.u32(..12) + 17 * u32::from(is_long)));
            rows.push((
                position,
                start,
                start + f64::from(rng.u32(..if is_long { 900 } else { 9 })),
            ));
        }
        let graph = |tree| Graph::with_tree(points_of(&rows), Metric::Chebyshev, tree).unwrap();
        let (ranged, plain) = (graph(TreeKind::Boxes), graph(TreeKind::Cover));
        let query = Query::new(10.0, 3.0).pattern(Pattern::Edge);
        let sums = |graph: &Graph| {
            let batches = graph.list(&query).unwrap().map(Result::unwrap);
            batches
                .map(|batch| {
                    batch
                        .iter()
                        .map(|edge| u64::from(edge.members[0]) * u64::from(edge.members[1] + 7))
                        .sum::<u64>()
                })
                .sum::<u64>()
        };
        assert_eq!(sums(&ranged), sums(&plain));
        assert_eq!(ranged.top(&Query::new(10.0, 0.0), 50), plain.top(&Query::new(10.0, 0.0), 50));
        let mut view = ranged.view(crate::ViewOptions::new(10.0).pattern(Pattern::Edge)).unwrap();
        for tau in [700.0, 5.0, 3.0, 4.0, 0.0] {
            view.update(crate::Update::new().tau(tau)).unwrap();
            assert_eq!(Ok(view.len() as u128), plain.count(&Query { tau, ..query }));
        }
    }
    run::<1>(1);
    run::<2>(2);
    run::<3>(3);
}

#[check]
fn thousands_of_dimensions_agree_with_brute_force() {
    let rng = &mut Rng::with_seed(4);
    let mut scene = Scene::of(&[([0.0; 2], 0.0, 1.0); 60]);
    scene
        .positions
        .iter_mut()
        .for_each(|position| *position = (0..4096).map(|_| f64::from(rng.u8(..2))).collect());
    let (graph, query) = (scene.graph(), Query::new(45.0, 1.0));
    graph.index().unwrap().assert_invariants();
    let expected = World::new(&scene, &query).answer();
    assert!(expected.len() > 100 && listed(&graph, &query).keys().eq(expected.keys()));
}
