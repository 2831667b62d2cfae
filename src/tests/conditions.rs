//! Restricted graphs of every kind, against the definitions of the conditions.

use fastrand::Rng;

use super::brute::World;
use super::brute_conditions::{Asked, Code, entity_codes, random_codes, with_codes};
use super::brute_contacts::ContactList;
use super::follower::Follower;
use super::meetings::{all, assert_defined, assert_sinks_agree, patterns};
use super::scenes::{Scene, pick};
use super::tracks::walks;
use super::{check, visits};
use crate::{Contacts, Graph, NoteCode, Pattern, Query, Update};

/// A graph, some conditions, and the contacts that they should leave at the query's eps and at 0.
struct Case<'a> {
    graph: &'a Graph,
    asked: &'a Asked,
    contacts: [ContactList; 2],
    /// By member.
    codes: &'a [Code],
}

impl Case<'_> {
    /// Returns the number of results.
    fn assert_defined(&self, query: &Query, rng: &mut Rng) -> usize {
        // Shown only if the check fails.
        println!("{:?}\n{query:?}", self.asked);
        let before = all(self.graph, query);
        let [joined, exact] = self.contacts.clone().map(|all| self.asked.across(all, self.codes));
        let unfiltered = Asked { with: None, ..self.asked.clone() };
        let unfiltered = self.graph.restrict(&unfiltered.conditions()).unwrap();
        let mut expected = assert_defined(&unfiltered, query, [&joined, &exact]);
        expected.retain(|found| self.asked.admits(found, self.codes));

        let restricted = self.graph.restrict(&self.asked.conditions()).unwrap();
        assert_eq!(all(&restricted, query), expected);
        assert_sinks_agree(&restricted, query, rng);
        assert_eq!(restricted.entities(), self.graph.entities());

        let [first, second] = self.asked.halves().map(|half| half.conditions());
        let twice = self.graph.restrict(&first).unwrap().restrict(&second).unwrap();
        assert_eq!(all(&twice, query), expected);
        assert_eq!(all(self.graph, query), before);
        expected.len()
    }
}

/// Times that are equal in truth may round either way, and so may greedy ties.
fn steady_patterns() -> impl Iterator<Item = Pattern> {
    patterns().filter(|pattern| !matches!(pattern, Pattern::UnionGreedy(_)))
}

/// Its sides and the speeds meet many ties, since the walks are on a grid.
fn add_motion(asked: &mut Asked, dim: usize, rng: &mut Rng) {
    if dim > 1 && rng.u32(..3) == 0 {
        asked.area = Some([0.0, pick(rng, &[0.0, 1.0]), pick(rng, &[1.0, 2.0]), 3.0]);
    }
    asked.min_speed = pick(rng, &[None, None, None, Some(0.0), Some(0.25)]);
    asked.max_speed = pick(rng, &[None, Some(0.25), Some(0.5), Some(1.0)]);
}

#[check]
fn conditions_on_tracks_are_as_defined() {
    let mut results = 0;
    let mut spikes = 0;
    for round in 0..90 {
        let rng = &mut Rng::with_seed(round);
        let entities = rng.u32(3..=6);
        let mut journeys = walks(rng, entities, 24, 2);
        for fix in &mut journeys.fixes {
            fix.position[0] += if rng.u32(..20) == 0 { 9.0 } else { 0.0 };
        }
        let row_codes = random_codes(rng, journeys.fixes.len());
        let graph = with_codes(&journeys.graph(), "code", &row_codes);
        let mut asked = Asked::random(rng);
        add_motion(&mut asked, journeys.fixes[0].position.len(), rng);

        let (legs, dropped): (Vec<_>, Vec<usize>) =
            (0..entities).map(|entity| asked.legs(&journeys, &row_codes, entity)).unzip();
        let dropped: usize = dropped.iter().sum();
        let restricted = graph.restrict(&asked.conditions()).unwrap();
        let note = restricted.note_details().iter().find(|note| note.code() == NoteCode::Spikes);
        let counted = note.map(|note| note.to_string().split(' ').nth(1).unwrap().parse().unwrap());
        assert_eq!(counted.unwrap_or(0), dropped, "round {round}");
        spikes += dropped;

        // The numerical search cannot tell a graze from a miss, so these meet no ties.
        let radius = pick(rng, &[1.2377, 2.1093]);
        let eps = pick(rng, &[0.0, 0.5319]);
        let exact = journeys.contacts_along(&legs, radius);
        let wider = journeys.contacts_along(&legs, radius * (1.0 + eps));
        let joined = exact.clone().joined(|[a, b], gap| eps > 0.0 && wider.covers(a, b, gap));
        let owners = journeys.fixes.iter().map(|fix| fix.entity);
        let codes = &entity_codes(entities, owners.zip(row_codes.iter().copied()));
        let case = Case { graph: &graph, asked: &asked, contacts: [joined, exact], codes };
        for pattern in steady_patterns().skip(round as usize % 3).step_by(3) {
            let query = Query::new(radius, pick(rng, &[0.013, 1.013])).pattern(pattern).eps(eps);
            results += case.assert_defined(&query.bridge(pick(rng, &[0.0, 2.371])), rng);
        }
    }
    assert!(results > 500 && spikes > 30, "{results} and {spikes}");
}

#[check]
fn conditions_on_points_are_as_defined() {
    let mut results = 0;
    for round in 0..8 {
        for (pattern, number) in steady_patterns().zip(0..) {
            let rng = &mut Rng::with_seed(100 * round + number);
            let entities = rng.u32(4..=7);
            let mut point = |_| {
                let start = f64::from(rng.u32(..4));
                let position = [rng.u32(..3), rng.u32(..3)].map(f64::from);
                (position, start, start + f64::from(rng.u32(..9)))
            };
            let scene = Scene::of(&Vec::from_iter((0..entities).map(&mut point)));
            let codes = &random_codes(rng, entities as usize);
            let mut asked = Asked::random(rng);
            asked.area = pick(rng, &[None, Some([0.0, 0.0, 1.0, 2.0])]);
            let tau = f64::from(rng.u32(u32::from(pattern.is_scored())..3));
            let query = Query::new(2.0, tau).pattern(pattern);

            let world = World::new(&scene, &query);
            let counts =
                |row: u32| asked.row_passes(codes[row as usize], &scene.positions[row as usize]);
            let mut list = ContactList { entities, ..ContactList::default() };
            for (a, b) in (0..entities).flat_map(|b| (0..b).map(move |a| (a, b))) {
                let span = world.common(&[a, b]).filter(|[start, end]| start <= end);
                if let Some(span) = span.filter(|_| world.near(a, b) && counts(a) && counts(b)) {
                    list.add(a, b, span);
                }
            }
            let graph = &with_codes(&scene.graph(), "code", codes);
            let case = Case { graph, asked: &asked, contacts: [list.clone(), list], codes };
            results += case.assert_defined(&query, rng);
        }
    }
    assert!(results > 200, "{results}");
}

fn query_of_contacts(pattern: Pattern, rng: &mut Rng) -> Query {
    let tau = f64::from(rng.u32(u32::from(pattern.is_scored())..3));
    Query::for_contacts(tau).pattern(pattern).bridge(pick(rng, &[0.0, 0.0, 1.0]))
}

#[check]
fn conditions_on_contact_lists_are_as_defined() {
    let mut results = 0;
    for round in 0..8 {
        for (pattern, number) in steady_patterns().zip(0..) {
            let rng = &mut Rng::with_seed(100 * round + number);
            let entities = rng.u32(3..=6);
            // The first rows give the entities their numbers.
            let mut pairs = Vec::from_iter((1..entities).map(|entity| [entity - 1, entity]));
            for _ in 0..entities * entities {
                let a = rng.u32(..entities);
                pairs.push([a, (a + rng.u32(1..entities)) % entities]);
            }
            let starts = Vec::from_iter(pairs.iter().map(|_| f64::from(rng.u32(..8))));
            let ends = Vec::from_iter(starts.iter().map(|start| start + f64::from(rng.u32(..8))));
            let ends_of = |side: usize| pairs.iter().map(move |pair| pair[side]);
            let rows = Contacts::new(ends_of(0), ends_of(1), starts.clone(), ends.clone()).unwrap();

            let cells = [(); 2].map(|()| random_codes(rng, pairs.len()));
            let graph = with_codes(&Graph::from_contacts(rows), "code_a", &cells[0]);
            let graph = &with_codes(&graph, "code_b", &cells[1]);
            let in_order =
                (0..2 * pairs.len()).map(|at| (pairs[at / 2][at % 2], cells[at % 2][at / 2]));
            let codes = &entity_codes(entities, in_order);

            let asked = &Asked::random(rng);
            let mut list = ContactList { entities, ..ContactList::default() };
            for (row, pair) in pairs.iter().enumerate() {
                if pair.iter().all(|&end| asked.row_passes(codes[end as usize], &[])) {
                    list.add(pair[0], pair[1], [starts[row], ends[row]]);
                }
            }
            let case = Case { graph, asked, contacts: [list.clone(), list], codes };
            results += case.assert_defined(&query_of_contacts(pattern, rng), rng);
        }
    }
    assert!(results > 300, "{results}");
}

#[check]
fn conditions_on_visits_are_as_defined() {
    let mut results = 0;
    for round in 0..6 {
        for (pattern, number) in steady_patterns().zip(0..) {
            let rng = &mut Rng::with_seed(100 * round + number);
            let entities = rng.u32(3..=6);
            let rows = visits::random_visits(rng, entities);
            let row_codes = random_codes(rng, rows.len());
            let graph = &with_codes(&visits::graph_of(&rows).unwrap(), "code", &row_codes);
            let owners = rows.iter().map(|visit| visit.entity);
            let codes = &entity_codes(entities, owners.zip(row_codes.iter().copied()));

            let asked = &Asked::random(rng);
            let kept =
                rows.iter().zip(&row_codes).filter(|(_, code)| asked.row_passes(**code, &[]));
            let list =
                visits::contacts_of(&Vec::from_iter(kept.map(|(visit, _)| *visit)), entities);
            let case = Case { graph, asked, contacts: [list.clone(), list], codes };
            results += case.assert_defined(&query_of_contacts(pattern, rng), rng);
        }
    }
    assert!(results > 100, "{results}");
}

#[check]
fn the_deltas_of_a_restricted_graph_add_up_to_its_fresh_answer() {
    let mut changes = 0;
    for round in 0..8 {
        for (pattern, number) in patterns().zip(0..) {
            let rng = &mut Rng::with_seed(100 * round + number);
            let mut asked = Asked::random(rng);
            let is_of_tracks = round % 2 == 0;
            let graph = if is_of_tracks {
                add_motion(&mut asked, 1, rng);
                walks(rng, 7, 30, 3).graph()
            } else {
                let mut point =
                    |_| ([3.0 * rng.f64(), 3.0 * rng.f64()], rng.f64(), 6.0 * rng.f64() + 1.0);
                Scene::of(&Vec::from_iter((0..12).map(&mut point))).graph()
            };
            let codes = random_codes(rng, graph.dataset().input.rows());
            let graph = with_codes(&graph, "code", &codes).restrict(&asked.conditions()).unwrap();
            println!("round {round}: {pattern} under {asked:?}");
            let mut follower = Follower::new(&graph, Query::new(1.0, 0.0).pattern(pattern));
            for _ in 0..10 {
                let update = match rng.u32(..8) {
                    0..3 => Update::new().tau(rng.u32(pattern.is_scored().into()..4).into()),
                    3..5 => Update::new().eps(pick(rng, &[0.0, 0.2, 0.5, 1.0])),
                    5 if is_of_tracks => Update::new().bridge(rng.u32(..4).into()),
                    _ => Update::new().radius(pick(rng, &[0.0, 1.0, 1.1, 1.5, 2.0])),
                };
                changes += follower.update(update);
            }
        }
    }
    assert!(changes > 2000, "{changes}");
}
