//! Herds. The tests of contacts and tracks also try them, with every other pattern.

use fastrand::Rng;

use super::brute_contacts::ContactList;
use super::brute_herds::{Snapshot, herd_of, snapshots};
use super::contacts::graph_of;
use super::follower::Follower;
use super::meetings::{all, assert_defined, assert_sinks_agree, in_order};
use super::scenes::{Scene, eps, pick};
use super::{Found, check};
use crate::engine::Job;
use crate::{ErrorCode, Metric, Pattern, Query, Stream, Update};

const PAIRS_OR_MORE: Pattern = Pattern::Herd(2);

fn list_of(entities: u32, rows: &[(u32, u32, f64, f64)]) -> ContactList {
    let mut list = ContactList { entities, ..ContactList::default() };
    rows.iter().for_each(|&(a, b, start, end)| list.add(a, b, [start, end]));
    list
}

fn herds_of(entities: u32, tau: f64, rows: &[(u32, u32, f64, f64)]) -> Vec<(Vec<u32>, f64, f64)> {
    let query = Query::for_contacts(tau).pattern(PAIRS_OR_MORE);
    let list = list_of(entities, rows);
    let found = assert_defined(&graph_of(&list), &query, [&list; 2]);
    found.into_iter().map(|herd| (herd.members, herd.start, herd.end)).collect()
}

fn random_list(rng: &mut Rng, entities: u32, contacts: u32) -> ContactList {
    let [span, longest] = [pick(rng, &[2, 6, 15, 60]), pick(rng, &[2, 5, 12])];
    let mut list = ContactList { entities, ..ContactList::default() };
    for _ in 0..contacts {
        let a = rng.u32(..entities);
        let start = rng.u32(..span);
        let times = [start, start + rng.u32(..longest)].map(f64::from);
        list.add(a, (a + rng.u32(1..entities)) % entities, times);
    }
    list
}

#[check]
fn contacts_that_touch_make_a_herd_of_an_instant() {
    assert_eq!(
        herds_of(3, 0.0, &[(0, 1, 0.0, 5.0), (1, 2, 5.0, 9.0)]),
        [(vec![0, 1], 0.0, 5.0), (vec![0, 1, 2], 5.0, 5.0), (vec![1, 2], 5.0, 9.0)]
    );
}

#[check]
fn a_herd_holds_through_others_who_are_not_members() {
    let rows = [(0, 2, 0.0, 5.0), (1, 2, 0.0, 5.0), (0, 3, 5.0, 9.0), (1, 3, 5.0, 9.0)];
    assert_eq!(herds_of(4, 6.0, &rows), [(vec![0, 1], 0.0, 9.0)]);
}

#[check]
fn a_herd_outlasts_every_link_that_it_swaps() {
    let rows = [(0, 1, 0.0, 4.0), (1, 2, 0.0, 2.0), (0, 2, 2.0, 6.0), (1, 2, 4.0, 6.0)];
    assert_eq!(herds_of(3, 5.0, &rows), [(vec![0, 1, 2], 0.0, 6.0)]);
}

#[check]
fn herds_are_those_of_an_exhaustive_search() {
    let mut results = 0;
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let entities = rng.u32(2..=8);
        let contacts = rng.u32(..5 * entities);
        let list = random_list(rng, entities, contacts);
        let least = pick(rng, &[2, 2, 3, 4]);
        let query = Query::for_contacts(pick(rng, &[0.0, 0.0, 2.0])).pattern(Pattern::Herd(least));
        println!("seed {seed}");
        results += assert_defined(&graph_of(&list), &query, [&list; 2]).len();
    }
    assert!(results > 4000, "{results}");
}

/// Follows each component onwards from each snapshot, and keeps what could not start earlier.
fn followed_herds(snapshots: &[Snapshot], entities: u32) -> Vec<Found> {
    let parts = |set: &[u32], snapshot: &Snapshot| {
        let component = |entity: &u32| snapshot.components[*entity as usize];
        let mut set = set.to_vec();
        set.sort_by_key(component);
        let parts = set.chunk_by(|a, b| component(a) == component(b));
        Vec::from_iter(parts.filter(|part| part.len() > 1).map(<[u32]>::to_vec))
    };
    let mut herds = Vec::new();
    for (first, snapshot) in snapshots.iter().enumerate() {
        let mut sets = parts(&Vec::from_iter(0..entities), snapshot);
        for next in first + 1..=snapshots.len() {
            for set in std::mem::take(&mut sets) {
                if first > 0 && parts(&set, &snapshots[first - 1]).contains(&set) {
                    continue;
                }
                let parts = snapshots.get(next).map_or(Vec::new(), |next| parts(&set, next));
                if !parts.contains(&set) {
                    herds.push(herd_of(set, &snapshots[first..next]));
                }
                sets.extend(parts);
            }
        }
    }
    in_order(herds)
}

#[check]
fn large_components_have_the_herds_that_their_snapshots_show() {
    let mut results = 0;
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let entities = pick(rng, &[20, 70, 150]);
        let contacts = entities * pick(rng, &[1, 3, 8]);
        let list = random_list(rng, entities, contacts).joined(|_, _| false);
        let found = all(&graph_of(&list), &Query::for_contacts(0.0).pattern(PAIRS_OR_MORE));
        assert!(found == followed_herds(&snapshots(&list), entities), "seed {seed}");
        results += found.len();
    }
    assert!(results > 5000, "{results}");
}

#[check]
fn the_herds_of_points_are_those_of_their_edges_at_any_eps() {
    let mut results = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let scene = Scene::random(rng, 9);
        let graph = scene.graph();
        let edges = Query::new(scene.radius(rng), 0.0).pattern(Pattern::Edge);
        let mut list = list_of(scene.positions.len() as u32, &[]);
        for Found { members, start, end, .. } in all(&graph, &edges) {
            list.add(members[0], members[1], [start, end]);
        }
        let tau = scene.tau(rng, PAIRS_OR_MORE) * f64::from(rng.u8(..2));
        let query = edges.pattern(PAIRS_OR_MORE).tau(tau).eps(eps(rng));
        println!("seed {seed}");
        results += assert_defined(&graph, &query, [&list; 2]).len();
        assert_sinks_agree(&graph, &query, rng);
        let mut follower = Follower::new(&graph, query);
        follower.update(Update::new().tau(tau));
        assert_eq!(follower.update(Update::new().eps(eps(rng))), 0);
        follower.update(Update::new().radius(scene.radius(rng)));
        follower.update(Update::new().tau(0.0));
    }
    assert!(results > 100, "{results}");
}

/// Each herd has thousands of members, and every tree is as deep or as wide as it can be.
#[check]
fn counting_the_herds_of_a_long_column_takes_steps_in_proportion_to_it() {
    const LEN: u32 = 20_000;
    let lifespans: [fn(f64) -> [f64; 2]; 3] =
        [|at| [0.0, 1.0 + at], |at| [at, 1e6], |at| [at, 1e6 - at]];
    for lifespan in lifespans {
        let mut list = list_of(LEN + 1, &[]);
        (0..LEN).for_each(|at| list.add(at, at + 1, lifespan(at.into())));
        let query = Query::for_contacts(0.0).pattern(PAIRS_OR_MORE);
        let mut task = graph_of(&list).begin_count(&query).unwrap();
        let steps =
            std::iter::repeat_with(|| task.step().unwrap()).take_while(|done| !done).count();
        assert!((5..100).contains(&steps), "{steps}");
        assert_eq!(task.finish(), Ok(LEN.into()));
    }
}

#[check]
fn a_herd_has_two_or_more_and_no_stream_of_points_finds_one() {
    assert_eq!("herd".parse(), Ok(Pattern::Herd(3)));
    assert_eq!("herd:1".parse::<Pattern>().unwrap_err().code(), ErrorCode::BadArgument);
    let query = Query::new(1.0, 0.0).pattern(PAIRS_OR_MORE);
    assert!(Stream::<u32>::new(1, Metric::Euclidean, &query).is_err());
}
