//! Maximal groups of points.

use fastrand::Rng;

use super::brute::World;
use super::brute_contacts::{ContactList, contains};
use super::follower::Follower;
use super::meetings::{all, assert_defined, assert_sinks_agree};
use super::scenes::{Scene, eps};
use super::{Found, check, contacts, graph_of};
use crate::engine::Job;
use crate::sinks::Tally;
use crate::{Graph, Pattern, Query, Update};

fn each_case(rounds: u64, most: u32, mut check: impl FnMut(&Scene, Query, &mut Rng)) {
    for round in 0..rounds {
        let rng = &mut Rng::with_seed(round);
        let scene = Scene::random(rng, most);
        let pattern = Pattern::Group(rng.u32(2..5) as usize);
        let query =
            Query::new(scene.radius(rng), scene.tau(rng, pattern)).pattern(pattern).eps(eps(rng));
        println!("round {round}: {query:?}");
        check(&scene, query, rng);
    }
}

/// The edges that a query's adjacency gives, as contacts.
fn edges_of(graph: &Graph, query: Query, entities: usize) -> ContactList {
    let mut list = ContactList { entities: entities as u32, ..ContactList::default() };
    for Found { members, start, end, .. } in
        all(graph, &Query { tau: 0.0, ..query.pattern(Pattern::Edge) })
    {
        list.add(members[0], members[1], [start, end]);
    }
    list
}

#[check]
fn groups_of_points_are_as_defined() {
    let mut results = 0;
    each_case(300, 11, |scene, query, rng| {
        let graph = scene.graph();
        let rows = scene.lifespans.len();
        let [joined, exact] = [query, query.eps(0.0)].map(|query| edges_of(&graph, query, rows));
        let world = World::new(scene, &query);
        assert!(exact.spans.keys().all(|&[a, b]| world.near(a, b)));
        let found = assert_defined(&graph, &query, [&joined, &exact]);
        for inner in all(&graph, &query.eps(0.0)) {
            let holds = |outer: &Found| {
                inner.members.iter().all(|member| outer.members.contains(member))
                    && contains([outer.start, outer.end], [inner.start, inner.end])
            };
            assert!(found.iter().any(holds));
        }
        assert_sinks_agree(&graph, &query, rng);
        results += found.len();
    });
    assert!(results > 400, "{results}");
}

#[check]
fn a_view_of_groups_adds_up_to_the_fresh_answer() {
    let mut changes = 0;
    each_case(60, 60, |scene, start, rng| {
        let mut follower = Follower::new(&scene.graph(), start);
        for _ in 0..12 {
            let Query { radius, eps: now, .. } = follower.query;
            changes += follower.update(match rng.u32(..8) {
                0..3 => Update::new().tau(scene.tau(rng, start.pattern)),
                3 => Update::new().eps(eps(rng)),
                4 => Update::new().radius(scene.radius(rng)),
                5 => Update::new().eps((now + 0.2 * rng.f64() - 0.1).clamp(0.0, 1.0)),
                _ => Update::new().radius(radius.unwrap() * (0.95 + 0.1 * rng.f64())),
            });
        }
    });
    assert!(changes > 3000, "{changes}");
}

/// A search without a pivot would try every subset.
#[check]
fn a_crowd_at_one_spot_is_one_group_for_the_work_of_its_pairs() {
    let assert_one = |graph: Graph, query: Query, len: usize| {
        let query = query.pattern(Pattern::Group(3));
        let mut tally = Tally::new(graph.backend(), &query, &[1.0]).unwrap();
        tally.run().unwrap();
        assert_eq!(tally.counts().unwrap(), [1]);
        assert!(tally.work < 20 * (len * len) as u64, "{}", tally.work);
        assert_eq!(graph.top(&query, 5).unwrap().offsets(), Some(&[0, len as u32][..]));
    };
    assert_one(graph_of(&[([3.0, 4.0], 0.0, 1.0); 2000]), Query::new(1.0, 1.0), 2000);

    let mut list = ContactList { entities: 300, ..ContactList::default() };
    (0..300).for_each(|b| (0..b).for_each(|a| list.add(a, b, [0.0, 1.0])));
    assert_one(contacts::graph_of(&list), Query::for_contacts(1.0), 300);
}
