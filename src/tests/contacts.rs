//! Contact lists, rich in ties, touching intervals and repeated contacts.

use fastrand::Rng;

use super::brute_contacts::{ContactList, MARGIN};
use super::follower::Follower;
use super::meetings::{all, assert_defined, assert_sinks_agree, patterns};
use super::scenes::pick;
use super::{brute_pairs, check};
use crate::engine::Slider;
use crate::{Contacts, Graph, Pattern, Query, Update};

/// The graph of a list, whose entities keep their numbers.
pub fn graph_of(list: &ContactList) -> Graph {
    // Rows that name one id twice are skipped, but put the ids in order.
    let mut rows = Vec::from_iter((0..list.entities).map(|entity| ([entity; 2], [0.0; 2])));
    for (&[a, b], spans) in &list.spans {
        let turned = |at: usize| if at.is_multiple_of(2) { [b, a] } else { [a, b] };
        rows.extend(spans.iter().enumerate().map(|(at, &span)| (turned(at), span)));
    }
    let [sources, targets] = [0, 1].map(|side| Vec::from_iter(rows.iter().map(|row| row.0[side])));
    let [starts, ends] = [0, 1].map(|side| Vec::from_iter(rows.iter().map(|row| row.1[side])));
    Graph::from_contacts(Contacts::new(sources, targets, starts, ends).unwrap())
}

struct Case {
    list: ContactList,
    query: Query,
    /// Times are multiples of one over this, as if typed.
    divisor: f64,
}

impl Case {
    fn duration(&self, rng: &mut Rng, least: u32) -> f64 {
        f64::from(pick(rng, &[0, 0, 1, 2, 3, 4, 6, 9]).max(least)) / self.divisor
    }

    fn tau(&self, rng: &mut Rng) -> f64 {
        self.duration(rng, self.query.pattern.is_scored().into())
    }
}

fn each_case(rounds: u64, mut check: impl FnMut(&Case, &mut Rng)) {
    for round in 0..rounds {
        for (pattern, number) in patterns().zip(0..) {
            let rng = &mut Rng::with_seed(100 * round + number);
            let entities = rng.u32(3..=7);
            let divisor = pick(rng, &[1.0, 10.0]);
            let [span, longest] = [pick(rng, &[1, 3, 10, 25]), pick(rng, &[3, 8, 16])];
            let mut list = ContactList { entities, ..ContactList::default() };
            for _ in 0..rng.u32(..entities * entities * 3 / 2) {
                let a = rng.u32(..entities);
                let start = rng.u32(..span);
                let times =
                    [start, start + rng.u32(..longest)].map(|time| f64::from(time) / divisor);
                list.add(a, (a + rng.u32(1..entities)) % entities, times);
            }
            let mut case = Case { list, query: Query::for_contacts(0.0).pattern(pattern), divisor };
            case.query.tau = case.tau(rng);
            if rng.u32(..3) == 0 {
                case.query.bridge = case.duration(rng, 1);
            }
            if rng.u32(..4) == 0 {
                let from = rng.u32(..12);
                case.query.window =
                    [from, from + rng.u32(..15)].map(|time| f64::from(time) / divisor);
            }
            // Shown only if the check fails.
            println!("round {round}: {:?}", case.query);
            check(&case, rng);
        }
    }
}

#[check]
fn every_pattern_of_contacts_is_as_defined() {
    let mut results = 0;
    each_case(60, |case, rng| {
        let graph = graph_of(&case.list);
        results += assert_defined(&graph, &case.query, [&case.list; 2]).len();
        assert_sinks_agree(&graph, &case.query, rng);
    });
    assert!(results > 4000, "{results}");
}

#[check]
fn a_walk_of_tau_and_the_bridge_adds_up_to_the_fresh_answer() {
    let mut changes_by_bridge = 0;
    each_case(40, |case, rng| {
        let mut follower = Follower::new(&graph_of(&case.list), case.query);
        for _ in 0..12 {
            let tau = Update::new().tau(case.tau(rng));
            let bridge = case.duration(rng, 0);
            match rng.u32(..10) {
                0..4 => _ = follower.update(tau),
                4..8 => changes_by_bridge += follower.update(Update::new().bridge(bridge)),
                8 => _ = follower.update(tau.bridge(bridge)),
                _ => follower.rehearse(pick(rng, &[None, Some(Slider::Bridge), Some(Slider::Eps)])),
            }
        }
    });
    assert!(changes_by_bridge > 3000, "{changes_by_bridge}");
}

#[check]
fn the_witnesses_of_a_contact_make_up_its_score() {
    let mut checked = 0;
    each_case(30, |case, _| {
        let graph = graph_of(&case.list);
        let pattern = case.query.pattern;
        for pair in if pattern.is_scored() { all(&graph, &case.query) } else { Vec::new() } {
            let query = case.query.window(pair.start, pair.end);
            let triangles = graph.witnesses(&query, pair.members[1], pair.members[0]).unwrap();
            let spans = triangles.iter().map(|one| (one.members[2], [one.start, one.end]));
            let whole = if pattern == Pattern::Sum { pattern } else { Pattern::Union };
            let score = brute_pairs::score(whole, &Vec::from_iter(spans));
            assert!((score - pair.durability).abs() < MARGIN);
            checked += 1;
        }
    });
    assert!(checked > 200, "{checked}");
}
