//! The grid, against brute force and against the tree.

use fastrand::Rng;

use super::brute::World;
use super::scenes::{Scene, pick};
use super::{Answer, add_once, check, listed, owned, points_of};
use crate::dataset::Input;
use crate::engine::{Job, Scope, Walk};
use crate::geometry::TreeKind;
use crate::points::LazyIndex;
use crate::sinks::{Listing, Tally};
use crate::{Graph, Metric, Pattern, Query};

const CLIQUES: [Pattern; 4] =
    [Pattern::Triangle, Pattern::Triangle, Pattern::Edge, Pattern::Clique(4)];

/// The grid of a graph's points, however few they are, if it suits the query.
fn grid_of(graph: &Graph, query: &Query) -> Option<std::sync::Arc<dyn Scope>> {
    let Input::Points(points) = &graph.dataset().input else { panic!("these are no points") };
    let index = LazyIndex::new(points, TreeKind::Boxes, &mut Vec::new()).unwrap();
    index.grid_scope(query, query.tau).unwrap()
}

#[check]
fn the_grid_agrees_with_brute_force() {
    let (mut grids, mut results) = (0, 0);
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let pattern = pick(rng, &CLIQUES);
        let scene = Scene::random(rng, if pattern.arity() > 3 { 30 } else { 90 });
        if scene.positions.iter().any(|position| scene.metric.objection(position).is_some()) {
            continue;
        }
        let mut query = Query::new(scene.radius(rng), scene.tau(rng, pattern)).pattern(pattern);
        if seed % 5 == 0 {
            let [from, to] = pick(rng, &scene.lifespans);
            query = query.window(from, to);
        }
        let graph = scene.graph();
        let Some(scope) = grid_of(&graph, &query) else { continue };
        let mut listing = Listing::over(scope.clone(), &query);
        listing.batch_size = 7;
        let mut found = Answer::new();
        listing.for_each(|batch| add_once(&mut found, &batch.unwrap()));
        assert!(found.keys().eq(World::new(&scene, &query).answer().keys()), "seed {seed}");
        assert_eq!(found, listed(&graph, &query), "seed {seed}");
        let mut tally = Tally::over(scope, &[query.tau]).unwrap();
        tally.run().unwrap();
        assert_eq!(tally.counts().unwrap(), [found.len() as u128], "seed {seed}");
        grids += 1;
        results += found.len();
    }
    assert!(grids > 300 && results > 10_000, "{grids} grids and {results} results prove little");
}

/// Enough points for several bands: some spread out, some in clumps, and many at the borders of tiles
/// or exactly a radius apart.
fn clumps<const DIM: usize>(rng: &mut Rng, origin: f64) -> Vec<([f64; DIM], f64, f64)> {
    let side = [0, 2000, 70, 20][DIM];
    let grain = pick(rng, &[1, 4, 1000]);
    let mut place = || [(); DIM].map(|()| f64::from(rng.u32(..side * grain)) / f64::from(grain));
    let mut positions = Vec::from_iter((0..13_000).map(|_| place().map(|x| origin + x)));
    for row in 0..300 {
        positions[row] = positions[1000 + row % 2].map(|x| x + f64::from(rng.u32(..3)) / 4.0);
    }
    let mut lifespan = || {
        let start = f64::from(rng.u32(..60));
        (start, start + f64::from(rng.u32(..30)))
    };
    Vec::from_iter(positions.into_iter().map(|at| (at, lifespan())).map(|(at, (a, b))| (at, a, b)))
}

#[check]
fn a_large_grid_gives_what_the_tree_does() {
    fn run<const DIM: usize>(seed: u64, origin: f64, metric: Metric, radius: f64) {
        let rng = &mut Rng::with_seed(seed);
        let points = points_of(&clumps::<DIM>(rng, origin));
        let [fresh, indexed] =
            [(); 2].map(|()| Graph::new(points.clone(), metric.clone()).unwrap());
        indexed.index().unwrap();
        for (pattern, tau) in [(Pattern::Triangle, 12.0), (Pattern::Edge, 5.0)] {
            let query = Query::new(radius, tau).pattern(pattern);
            assert!(grid_of(&fresh, &query).is_some(), "seed {seed}");
            let expected = listed(&indexed, &query);
            assert!(expected.len() > 1000);
            assert!(listed(&fresh, &query) == expected, "seed {seed}");
            assert_eq!(fresh.count(&query), Ok(expected.len() as u128));
            assert_eq!(fresh.spectrum(&query, &[9.0, 3.0]), indexed.spectrum(&query, &[9.0, 3.0]));
            assert_eq!(fresh.survey(&query, &[20.0]), indexed.survey(&query, &[20.0]));
        }
    }
    run::<1>(1, 0.0, Metric::Euclidean, 1.0);
    run::<2>(2, -30.0, Metric::Euclidean, 1.0);
    run::<2>(3, 1e9, Metric::Euclidean, 1.0);
    run::<2>(4, 19.0, Metric::Haversine, 70_000.0);
    run::<3>(5, 0.1, Metric::Euclidean, 1.0);
}

#[check]
fn the_parts_of_a_listing_come_in_the_order_of_the_whole() {
    let points = points_of(&clumps::<2>(&mut Rng::with_seed(1), 0.0));
    let query = Query::new(1.0, 12.0);
    let scope = grid_of(&Graph::new(points, Metric::Euclidean).unwrap(), &query).unwrap();
    let in_order = |listing: Listing| {
        listing.flat_map(|batch| Vec::from_iter(batch.unwrap().iter().map(owned)))
    };
    let parts = Walk::parts(&*scope, 100).into_iter();
    let parts = parts.flat_map(|part| in_order(Listing::over(scope.clone(), &query).keep_to(part)));
    assert!(parts.eq(in_order(Listing::over(scope.clone(), &query))));
}

#[check]
fn crowds_and_far_outliers_are_left_to_the_tree() {
    let has_grid = |rows: &[([f64; 2], f64, f64)], radius: f64| {
        grid_of(&super::graph_of(rows), &Query::new(radius, 1.0)).is_some()
    };
    let one_by_one = |len: u32| (0..len).map(|at| ([0.0; 2], f64::from(at), f64::from(at + 3)));
    let mut rows = Vec::from_iter(one_by_one(5000));
    assert!(has_grid(&rows, 1.0));
    assert!(!has_grid(&rows, 0.0) && !has_grid(&rows, 3e-309));
    assert!(!has_grid(&Vec::from_iter(one_by_one(20_000)), 1.0));
    assert!(!has_grid(&[&rows[..], &[([1e12, 0.0], 0.0, 9.0)]].concat(), 1.0));
    // A burst in a long and quiet timeline.
    rows.extend([([0.5; 2], 2500.0, 2502.0); 130]);
    assert!(!has_grid(&rows, 1.0));
}
