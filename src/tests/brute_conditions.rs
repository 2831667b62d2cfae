//! Conditions by their definitions, on rows whose one attribute is a small whole number.

use fastrand::Rng;

use super::brute_contacts::ContactList;
use super::brute_tracks::{Fix, Journeys, Leg};
use super::scenes::pick;
use super::{Found, sorted};
use crate::{Area, Conditions, Graph, Test};

/// A row's value of the attribute `code`, unless it is blank.
pub type Code = Option<u32>;

pub fn random_codes(rng: &mut Rng, rows: usize) -> Vec<Code> {
    (0..rows).map(|_| pick(rng, &[None, Some(0), Some(1), Some(1), Some(2), Some(10)])).collect()
}

pub fn with_codes(graph: &Graph, name: &str, codes: &[Code]) -> Graph {
    let texts = codes.iter().map(|code| code.map_or(String::new(), |code| code.to_string()));
    Graph::from_dataset(&graph.dataset().clone().with_attribute(name, texts).unwrap()).unwrap()
}

/// An entity's first value that is not blank, among rows of (entity, value).
pub fn entity_codes(entities: u32, rows: impl Iterator<Item = (u32, Code)> + Clone) -> Vec<Code> {
    let first = |entity| rows.clone().filter(|row| row.0 == entity).find_map(|row| row.1);
    (0..entities).map(first).collect()
}

/// A test as it is typed, and what it means.
#[derive(Clone, Copy, Debug)]
pub struct CodeTest {
    text: &'static str,
    pub passes: fn(Code) -> bool,
}

const TESTS: [CodeTest; 6] = [
    CodeTest { text: "code=1", passes: |code| code == Some(1) },
    CodeTest { text: "code!=0", passes: |code| code != Some(0) },
    CodeTest { text: "code != 2, 10", passes: |code| !matches!(code, Some(2 | 10)) },
    CodeTest { text: "code<2", passes: |code| matches!(code, Some(..2)) },
    CodeTest { text: "code>=1", passes: |code| matches!(code, Some(1..)) },
    CodeTest { text: "Code=0,2..10", passes: |code| matches!(code, Some(0 | 2..=10)) },
];

#[derive(Clone, Debug, Default)]
pub struct Asked {
    pub where_: Option<CodeTest>,
    /// West, south, east and north.
    pub area: Option<[f64; 4]>,
    pub min_speed: Option<f64>,
    pub max_speed: Option<f64>,
    pub between: Option<[CodeTest; 2]>,
    pub with: Option<CodeTest>,
}

impl Asked {
    /// Some of the conditions that every kind of input takes.
    pub fn random(rng: &mut Rng) -> Self {
        let test = |rng: &mut Rng| pick(rng, &TESTS);
        Self {
            where_: (rng.u32(..3) == 0).then(|| test(rng)),
            between: (rng.u32(..3) == 0).then(|| [test(rng), test(rng)]),
            with: (rng.u32(..3) == 0).then(|| test(rng)),
            ..Self::default()
        }
    }

    pub fn conditions(&self) -> Conditions {
        let parsed = |test: CodeTest| test.text.parse::<Test>().unwrap();
        Conditions {
            where_: self.where_.map(parsed).into_iter().collect(),
            area: self.area.map(|[w, s, e, n]| Area::bounds(w, s, e, n).unwrap()),
            min_speed: self.min_speed,
            max_speed: self.max_speed,
            between: self.between.map(|sides| sides.map(|test| vec![parsed(test)])),
            with: self.with.map(parsed).into_iter().collect(),
        }
    }

    /// The same conditions, as two sets to apply one after the other.
    pub fn halves(&self) -> [Self; 2] {
        let Self { where_, area, min_speed, max_speed, between, with } = *self;
        [
            Self { where_, min_speed, with, ..Self::default() },
            Self { area, max_speed, between, ..Self::default() },
        ]
    }

    pub fn row_passes(&self, code: Code, position: &[f64]) -> bool {
        let is_inside = |[west, south, east, north]: [f64; 4]| {
            (west..=east).contains(&position[0]) && (south..=north).contains(&position[1])
        };
        self.where_.is_none_or(|test| (test.passes)(code)) && self.area.is_none_or(is_inside)
    }

    /// The contacts that meet `between`.
    pub fn across(&self, mut list: ContactList, codes: &[Code]) -> ContactList {
        if let Some([first, second]) = self.between {
            let joins = |a: u32, b: u32| {
                (first.passes)(codes[a as usize]) && (second.passes)(codes[b as usize])
            };
            list.spans.retain(|&[a, b], _| joins(a, b) || joins(b, a));
        }
        list
    }

    pub fn admits(&self, found: &Found, codes: &[Code]) -> bool {
        let holds = |test: CodeTest| {
            sorted(&found.members).iter().any(|&member| (test.passes)(codes[member as usize]))
        };
        self.with.is_none_or(holds)
    }

    /// The legs of an entity that count, with each fix at which it is present as a leg of no length;
    /// and how many of its fixes were spikes. Distances are Euclidean.
    pub fn legs<'a>(
        &self,
        journeys: &'a Journeys,
        codes: &[Code],
        entity: u32,
    ) -> (Vec<Leg<'a>>, usize) {
        let rows = journeys.fixes.iter().zip(codes).filter(|(fix, _)| fix.entity == entity);
        let mut own =
            Vec::from_iter(rows.map(|(fix, &code)| (fix, self.row_passes(code, &fix.position))));
        own.sort_by(|a, b| a.0.time.total_cmp(&b.0.time));
        own.dedup_by_key(|(fix, _)| fix.time);

        let too_fast =
            |from: &Fix, to: &Fix| self.max_speed.is_some_and(|max| speed(from, to) > max);
        let mut kept: Vec<(&Fix, bool)> = Vec::new();
        for (at, &(fix, passes)) in own.iter().enumerate() {
            let is_spike = kept.last().zip(own.get(at + 1)).is_some_and(|(last, next)| {
                too_fast(last.0, fix) && too_fast(fix, next.0) && !too_fast(last.0, next.0)
            });
            if !is_spike {
                kept.push((fix, passes));
            }
        }

        let mut legs = Vec::new();
        for two in kept.windows(2) {
            let [(from, from_passes), (to, to_passes)] = [two[0], two[1]];
            let is_short = to.time - from.time <= journeys.max_gap;
            let too_slow = self.min_speed.is_some_and(|min| speed(from, to) < min);
            if is_short && from_passes && to_passes && !too_slow && !too_fast(from, to) {
                legs.push([from, to]);
            }
        }
        if self.min_speed.is_none() {
            legs.extend(kept.iter().filter(|(_, passes)| *passes).map(|&(fix, _)| [fix, fix]));
        }
        (legs, own.len() - kept.len())
    }
}

fn speed(from: &Fix, to: &Fix) -> f64 {
    let squares = from.position.iter().zip(&to.position).map(|(a, b)| (a - b) * (a - b));
    squares.sum::<f64>().sqrt() / (to.time - from.time)
}
