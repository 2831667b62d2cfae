//! Deltas add up to the fresh answer.

use super::follower::Follower;
use super::scenes::{each_case, eps, pick};
use super::{check, graph_of};
use crate::engine::Slider;
use crate::{ErrorCode, Pattern, Query, Update, ViewOptions};

#[check]
fn a_random_walk_of_the_sliders_adds_up_to_the_fresh_answer() {
    let mut changes = 0;
    each_case(16, |scene, start, rng| {
        let mut follower = Follower::new(&scene.graph(), start);
        for _ in 0..10 {
            let tau = scene.tau(rng, start.pattern);
            changes += follower.update(match rng.u32(..12) {
                0..5 => Update::new().tau(tau),
                5..8 => Update::new().eps(eps(rng)),
                8 => Update::new().radius(scene.radius(rng)),
                9 => Update::new().tau(tau).eps(eps(rng)),
                10 => Update::new().tau(tau).eps(eps(rng)).radius(scene.radius(rng)),
                _ => Update::new().tau(f64::INFINITY),
            });
        }
    });
    assert!(changes > 100_000);
}

/// Short steps go through the pairs that they relink, where long ones compare anchors.
#[check]
fn drags_in_short_steps_add_up_to_the_fresh_answer() {
    let mut changes_by_radius = 0;
    let mut changes_by_eps = 0;
    each_case(12, |scene, start, rng| {
        let mut follower = Follower::new(&scene.graph(), start);
        for _ in 0..3 {
            follower.update(Update::new().tau(scene.tau(rng, start.pattern)));
            if rng.bool() {
                follower.rehearse(pick(rng, &[None, Some(Slider::Radius), Some(Slider::Eps)]));
            }
            let direction = pick(rng, &[-1.0, 1.0]);
            let drags_radius = rng.bool();
            for steps in [1.0, 2.0, -1.0, 2.0, 2.0, 2.0] {
                let Query { radius, eps, .. } = follower.query;
                if drags_radius {
                    let radius = radius.unwrap() * (1.0 + 0.018 * direction * steps);
                    changes_by_radius += follower.update(Update::new().radius(radius));
                } else {
                    let eps = (eps + 0.05 * direction * steps).clamp(0.0, 1.0);
                    changes_by_eps += follower.update(Update::new().eps(eps));
                }
            }
        }
    });
    assert!(
        changes_by_radius > 10_000 && changes_by_eps > 2000,
        "{changes_by_radius} and {changes_by_eps}"
    );
}

/// Two piles make more pairs at one distance than a stretch may hold.
#[check]
fn a_step_is_right_where_there_are_too_many_near_misses_to_keep() {
    let rows = Vec::from_iter((0..540).map(|row| ([f64::from(row % 2)], 0.0, 1.0)));
    let mut view = graph_of(&rows).view(ViewOptions::new(0.98).pattern(Pattern::Sum)).unwrap();
    view.update(Update::new().tau(300.0)).unwrap();
    for (radius, len) in [(0.99, 0), (1.0, 540 * 539 / 2), (0.99, 0)] {
        view.update(Update::new().radius(radius)).unwrap();
        assert_eq!(view.len(), len);
    }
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

#[check]
fn the_limit_changes_in_place_and_only_with_an_update_that_is_applied() {
    let rows: Vec<_> = (0..10).map(|row| ([f64::from(row / 5)], 0.0, f64::from(row + 1))).collect();
    let mut view = graph_of(&rows).view(ViewOptions::new(0.0).limit(10)).unwrap();
    let mut len_after = |update| match view.update(update) {
        Ok(_) => Ok(view.len()),
        Err(error) => Err(error.code()),
    };
    assert_eq!(len_after(Update::new().tau(0.0).limit(20)), Ok(20));
    assert_eq!(len_after(Update::new().limit(19)), Err(ErrorCode::Limit));
    assert_eq!(len_after(Update::new().tau(7.0)), Ok(4));
    assert_eq!(len_after(Update::new().tau(0.0).limit(3)), Err(ErrorCode::Limit));
    assert_eq!(len_after(Update::new().tau(0.0)), Ok(20));
    assert_eq!(len_after(Update::new().limit(120)), Ok(20));
    assert_eq!(len_after(Update::new().radius(1.0)), Ok(120));
    assert_eq!(len_after(Update::new().radius(0.0).tau(8.0).limit(1)), Ok(1));
    assert_eq!(len_after(Update::new().tau(7.0)), Err(ErrorCode::Limit));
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
