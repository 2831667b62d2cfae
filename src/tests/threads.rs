//! Sharing the work changes nothing.

use fastrand::Rng;

use super::{graph_of, owned};
use crate::sinks::{Job, Tally};
use crate::{Pattern, Query};

#[test]
fn any_number_of_threads_builds_one_tree_and_gives_one_count() {
    // One crowded block, which a census counts, and many sparse ones.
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
                graph.index.assert_invariants();
                let first = graph.list(&query).unwrap().next().unwrap().unwrap();
                let patterns = [Pattern::Edge, Pattern::Triangle];
                let counts = patterns.map(|pattern| graph.count(&query.pattern(pattern)).unwrap());
                (counts, Vec::from_iter(first.iter().map(owned)))
            })
        });
        let mut whole = Tally::new(&graph_of(&rows).index, &query, &[query.tau]).unwrap();
        whole.run().unwrap();
        assert_eq!(whole.counts().unwrap(), [answers[0].0[1]]);
        assert!(answers[0] == answers[1] && answers[0] == answers[2], "at side {side}");
    }
}
