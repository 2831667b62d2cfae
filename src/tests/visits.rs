//! Visits, rich in ties, in stays that touch, and in entities at two places at once.

use fastrand::Rng;

use super::brute_contacts::ContactList;
use super::check;
use super::meetings::{assert_defined, patterns};
use super::scenes::pick;
use crate::model::Visit;
use crate::{ErrorCode, Graph, NoteCode, Query, Result, Visits};

/// Every entity has a visit, and they come first in order, so that they keep their numbers.
pub fn random_visits(rng: &mut Rng, entities: u32) -> Vec<Visit> {
    let places = rng.u32(1..=3);
    let span = pick(rng, &[1, 4, 12]);
    let visit = |row: u32| {
        let start = f64::from(rng.u32(..span));
        let end = start + f64::from(rng.u32(..6));
        let entity = if row < entities { row } else { rng.u32(..entities) };
        Visit { entity, place: rng.u32(..places), start, end }
    };
    (0..3 * entities).map(visit).collect()
}

pub fn graph_of(rows: &[Visit]) -> Result<Graph> {
    Graph::from_visits(Visits::new(
        rows.iter().map(|visit| visit.entity),
        rows.iter().map(|visit| format!("ward {}", visit.place)),
        rows.iter().map(|visit| visit.start).collect(),
        rows.iter().map(|visit| visit.end).collect(),
    )?)
}

/// Every two rows are compared.
pub fn contacts_of(rows: &[Visit], entities: u32) -> ContactList {
    let mut list = ContactList { entities, ..ContactList::default() };
    for a in rows {
        for b in rows.iter().filter(|b| a.entity < b.entity && a.place == b.place) {
            let span = [a.start.max(b.start), a.end.min(b.end)];
            if span[0] <= span[1] {
                list.add(a.entity, b.entity, span);
            }
        }
    }
    list
}

#[check]
fn every_pattern_is_that_of_the_contacts_at_each_place() {
    for round in 0..12 {
        for (pattern, number) in patterns().zip(0..) {
            let rng = &mut Rng::with_seed(100 * round + number);
            let entities = rng.u32(3..=6);
            let rows = random_visits(rng, entities);
            let tau = f64::from(rng.u32(u32::from(pattern.is_scored())..4));
            let query =
                Query::for_contacts(tau).pattern(pattern).bridge(pick(rng, &[0.0, 0.0, 1.0]));
            let contacts = contacts_of(&rows, entities);
            assert_defined(&graph_of(&rows).unwrap(), &query, [&contacts; 2]);
        }
    }
}

#[check]
fn an_entity_at_two_places_at_once_gets_a_note() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let rows = random_visits(rng, 1);
        let clash = |a: &Visit, b: &Visit| a.place != b.place && a.start < b.end && b.start < a.end;
        let expected = rows.iter().any(|a| rows.iter().any(|b| clash(a, b)));
        let graph = graph_of(&rows).unwrap();
        let is_noted = graph.note_details().iter().any(|note| note.code() == NoteCode::TwoPlaces);
        assert_eq!(is_noted, expected, "{rows:?}");
    }
}

#[check]
fn a_crowded_place_is_refused_by_name() {
    let visit = |entity| Visit { entity, place: u32::from(entity > 9), start: 0.0, end: 1.0 };
    let error = graph_of(&Vec::from_iter((0..15_000).map(visit))).err().unwrap();
    assert_eq!(error.code(), ErrorCode::Limit);
    assert!(error.to_string().contains(r#"112342555 of them are at "ward 1""#), "{error}");
}

#[check]
fn bad_arrays_are_refused_and_empty_ones_are_not() {
    let refusal = |places: &[&str], end: f64| {
        Visits::new(["a"], places.iter(), vec![1.0], vec![end]).unwrap_err().code()
    };
    assert_eq!(refusal(&[], 2.0), ErrorCode::LengthMismatch);
    assert_eq!(refusal(&["x"], 0.0), ErrorCode::EndBeforeStart);
    assert_eq!(refusal(&["x"], f64::NAN), ErrorCode::NotFinite);
    let empty = graph_of(&[]).unwrap();
    assert_eq!(empty.count(&Query::for_contacts(0.0)), Ok(0));
    assert!(empty.count(&Query::new(1.0, 0.0)).is_err());
}
