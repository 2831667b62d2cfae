//! Deltas add up to the fresh answer.

use super::scenes::{each_case, eps};
use super::{Answer, add_once, check, graph_of, listed, owned, sorted};
use crate::{ErrorCode, Query, Update, ViewOptions};

#[check]
fn a_random_walk_of_the_sliders_adds_up_to_the_fresh_answer() {
    let mut changes = 0;
    each_case(16, |scene, start, rng| {
        let graph = scene.graph();
        let mut query = Query { tau: f64::INFINITY, ..start };
        let mut view = graph.view(ViewOptions { query, limit: usize::MAX }).unwrap();
        let mut shown = Answer::new();
        for _ in 0..10 {
            let tau = scene.tau(rng, query.pattern);
            let update = match rng.u32(..12) {
                0..5 => Update::new().tau(tau),
                5..8 => Update::new().eps(eps(rng)),
                8 => Update::new().radius(scene.radius(rng)),
                9 => Update::new().tau(tau).eps(eps(rng)),
                10 => Update::new().tau(tau).eps(eps(rng)).radius(scene.radius(rng)),
                _ => Update::new().tau(f64::INFINITY),
            };
            query = update.applied_to(query);
            let delta = view.update(update).unwrap();
            let (mut gone, mut new) = (Answer::new(), Answer::new());
            add_once(&mut gone, &delta.removed);
            add_once(&mut new, &delta.added);
            assert!(new.iter().all(|(set, result)| gone.get(set) != Some(result)), "in both");
            for group in delta.removed.iter() {
                assert_eq!(shown.remove(&sorted(group.members)), Some(owned(group)));
            }
            add_once(&mut shown, &delta.added);
            assert!(shown == listed(&graph, &query), "after {update:?}");
            assert_eq!(view.len(), shown.len());
            changes += gone.len() + new.len();
        }
    });
    assert!(changes > 100_000);
}

#[check]
fn an_update_past_the_limit_leaves_the_view_as_it_was() {
    let rows: Vec<_> = (0..10).map(|row| ([f64::from(row / 5)], 0.0, f64::from(row + 1))).collect();
    let mut view = graph_of(&rows).view(ViewOptions::new(0.0).limit(10)).unwrap();
    assert_eq!(view.update(Update::new().tau(7.0)).unwrap().added.len(), 4);
    for update in [Update::new().tau(0.0), Update::new().tau(5.0).radius(1.0)] {
        assert_eq!(view.update(update).unwrap_err().code(), ErrorCode::Limit);
    }
    assert_eq!(view.update(Update::new().eps(2.0)).unwrap_err().code(), ErrorCode::BadArgument);
    let delta = view.update(Update::new().tau(4.0)).unwrap();
    assert_eq!((delta.added.len(), delta.removed.len(), view.len()), (6, 0, 10));
}

/// Many long-lived elders just out of reach fill the short list from which thresholds are
/// first sought.
#[check]
fn a_threshold_is_found_behind_many_useless_elders() {
    let mut rows = vec![([0.0, 0.0], 1.0, 50.0), ([0.1, 0.0], 0.0, 3.0), ([0.0, 0.1], 0.0, 4.0)];
    rows.extend((0..300).map(|_| ([0.9, 0.9], 0.0, 0.5)));
    rows.extend((0..3000).map(|row| ([0.9, 0.9], -1.0, 5.0 + f64::from(row) / 3000.0)));
    let graph = graph_of(&rows);
    let mut view = graph.view(ViewOptions::new(1.0)).unwrap();
    assert!(view.update(Update::new().tau(40.0)).unwrap().added.is_empty());
    assert!(view.woken_rows(2.0).contains(&0));
    assert!(!view.woken_rows(2.1).contains(&0));
}
