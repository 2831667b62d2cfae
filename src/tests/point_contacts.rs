//! Points that go through their contacts, against their own back end.

use super::follower::Follower;
use super::meetings::{all, is_alike};
use super::scenes::{each_case, eps};
use super::{check, graph_of};
use crate::{ErrorCode, Pattern, Query, Update};

#[check]
fn the_contacts_of_points_give_every_pattern_its_exact_answer() {
    let mut results = 0;
    each_case(8, |scene, query, _| {
        let graph = scene.graph();
        let through_contacts = graph.through_contacts();
        for query in [query, query.pattern(Pattern::Group(2))] {
            let expected = all(&graph, &query.eps(0.0));
            let found = all(&through_contacts, &query);
            assert_eq!(found.len(), expected.len());
            assert!(found.iter().zip(&expected).all(|(a, b)| a.exact && is_alike(a, b)));
            results += found.len();
        }
    });
    assert!(results > 10_000, "{results}");
}

#[check]
fn a_view_of_the_contacts_of_points_follows_the_radius_and_ignores_eps() {
    let mut changes = 0;
    each_case(2, |scene, query, rng| {
        let mut follower = Follower::new(&scene.graph().through_contacts(), query);
        changes += follower.update(Update::new().tau(query.tau));
        assert_eq!(follower.update(Update::new().eps(eps(rng))), 0);
        changes += follower.update(Update::new().radius(scene.radius(rng)));
    });
    assert!(changes > 1000, "{changes}");
}

#[check]
fn the_contacts_of_points_take_no_bridge_and_have_a_limit() {
    let crowd = graph_of(&vec![([0.0], 0.0, 1.0); 20_000]).through_contacts();
    let query = Query::new(1.0, 0.0);
    assert_eq!(crowd.count(&query.bridge(1.0)).unwrap_err().code(), ErrorCode::BadArgument);
    assert_eq!(crowd.count(&query).unwrap_err().code(), ErrorCode::Limit);
}
