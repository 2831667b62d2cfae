//! Sharing the work changes nothing.

use fastrand::Rng;

use super::{graph_of, owned};
use crate::engine::Job;
use crate::sinks::Tally;
use crate::{Pattern, Query, parallel};

#[test]
fn any_number_of_threads_builds_one_tree_and_gives_one_count() {
    // One crowded block, which a sweep by cells counts, and many sparse ones.
    for (side, grain, eps) in [(2.0, 1e-6, 0.7), (2.0, 0.5, 0.0), (40.0, 1e-6, 0.3)] {
        let rng = &mut Rng::with_seed(1);
        let mut row = || {
            let start = f64::from(rng.u32(..300));
            let position = [(); 2].map(|()| (rng.f64() * side / grain).round() * grain);
            (position, start, start + f64::from(rng.u32(..80)))
        };
        let rows = Vec::from_iter((0..6000).map(|_| row()));
        let query = Query::new(1.0, 10.0).eps(eps);
        let answers = [1, 2, 5].map(|threads| {
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                let graph = graph_of(&rows);
                graph.index().unwrap().assert_invariants();
                let first = graph.list(&query).unwrap().next().unwrap().unwrap();
                let patterns = [Pattern::Edge, Pattern::Triangle];
                let counts = patterns.map(|pattern| graph.count(&query.pattern(pattern)).unwrap());
                (counts, Vec::from_iter(first.iter().map(owned)))
            })
        });
        let mut whole = Tally::new(graph_of(&rows).backend(), &query, &[query.tau]).unwrap();
        whole.run().unwrap();
        assert_eq!(whole.counts().unwrap(), [answers[0].0[1]]);
        assert!(answers[0] == answers[1] && answers[0] == answers[2], "at side {side}");
    }
}

#[test]
fn one_graph_serves_the_tasks_of_a_pool_at_once() {
    let row = |at: u32| ([f64::from(at % 100), f64::from(at / 100)], 0.0, f64::from(at % 50));
    let rows = Vec::from_iter((0..10_000).map(row));
    let query = |at: u32| Query::new(f64::from(1 + at % 3), f64::from(45 - at));
    let (alone, shared) = (graph_of(&rows), graph_of(&rows));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    let counts =
        pool.install(|| parallel::map(Vec::from_iter(0..40), |at| shared.count(&query(at))));
    assert_eq!(counts.unwrap(), Vec::from_iter((0..40).map(|at| alone.count(&query(at)).unwrap())));
}

#[test]
fn threads_do_not_change_the_contacts_of_tracks() {
    let journeys = super::tracks::walks(&mut fastrand::Rng::with_seed(1), 400, 400, 30);
    let answers = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            let graph = journeys.graph();
            let edges = Query::new(2.0, 1.0).pattern(Pattern::Edge).eps(0.5);
            let lasting = graph.count(&Query::new(2.0, 8.0)).unwrap();
            (lasting, Vec::from_iter(graph.list(&edges).unwrap()))
        })
    });
    assert!(answers[0].0 > 0 && answers[0] == answers[1]);
}
