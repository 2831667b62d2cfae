//! The definitions, followed to the letter and with no regard for speed. It shares no code with
//! the engine. Scenes lie on grids, so a small margin tells a tie from a miss.

use super::scenes::Scene;
use super::{Answer, Found, brute_pairs};
use crate::{Metric, Pattern, Query};

pub const MARGIN: f64 = 1e-9;

pub fn distance(scene: &Scene, a: usize, b: usize) -> f64 {
    let (a, b) = (&scene.positions[a], &scene.positions[b]);
    if a == b {
        return 0.0;
    }
    let differences = a.iter().zip(b).map(|(a, b)| (a - b).abs());
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    match scene.metric {
        Metric::Euclidean => differences.map(|x| x * x).sum::<f64>().sqrt(),
        Metric::Manhattan => differences.sum(),
        Metric::Chebyshev => differences.fold(0.0, f64::max),
        Metric::Minkowski(p) => differences.map(|x| x.powf(p)).sum::<f64>().powf(1.0 / p),
        Metric::Cosine => 1.0 - dot(a, b) / (dot(a, a) * dot(b, b)).sqrt(),
        Metric::Haversine => {
            let half_sine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
            let cosines = a[1].to_radians().cos() * b[1].to_radians().cos();
            let share = half_sine(a[1] - b[1]) + cosines * half_sine(a[0] - b[0]);
            2.0 * 6_371_008.8 * share.sqrt().min(1.0).asin()
        }
        Metric::Custom(_) => unreachable!(),
    }
}

/// The points of a scene as one query sees them.
pub struct World {
    /// By row; nothing for a row that was merged away or lies outside the window.
    pub lifespans: Vec<Option<[f64; 2]>>,
    pub adjacent: Vec<Vec<bool>>,
    query: Query,
}

impl World {
    pub fn new(scene: &Scene, query: &Query) -> Self {
        let len = scene.lifespans.len();
        let mut lifespans: Vec<_> = scene.lifespans.iter().copied().map(Some).collect();
        while merge_some(scene, &mut lifespans) {}
        let [from, to] = query.window;
        for lifespan in &mut lifespans {
            *lifespan = lifespan.map(|[a, b]| [a.max(from), b.min(to)]).filter(|[a, b]| a <= b);
        }
        let noise = if matches!(scene.metric, Metric::Haversine) { 1e-6 } else { 1e-14 };
        let near = |a, b| distance(scene, a, b) <= query.radius.unwrap() * (1.0 + MARGIN) + noise;
        let adjacent = (0..len).map(|a| (0..len).map(|b| near(a, b)).collect()).collect();
        Self { lifespans, adjacent, query: *query }
    }

    /// The common part of the lifespans, which may be backwards.
    pub fn common(&self, set: &[u32]) -> Option<[f64; 2]> {
        set.iter().try_fold([f64::MIN, f64::MAX], |[start, end], &row| {
            self.lifespans[row as usize].map(|[a, b]| [start.max(a), end.min(b)])
        })
    }

    pub fn anchor(&self, set: &[u32]) -> u32 {
        let key = |row: u32| (self.lifespans[row as usize].unwrap()[0], row);
        set.iter().copied().reduce(|a, b| if key(a) > key(b) { a } else { b }).unwrap()
    }

    pub fn near(&self, a: u32, b: u32) -> bool {
        self.adjacent[a as usize][b as usize]
    }

    /// Whether these members, in this order, are what the pattern promises.
    pub fn is_in_order(&self, members: &[u32]) -> bool {
        match self.query.pattern {
            Pattern::Path(_) => self.is_line(members),
            Pattern::Cycle(_) => {
                self.is_line(members) && self.near(members[0], members[members.len() - 1])
            }
            Pattern::Star(_) => members.iter().all(|&leaf| self.near(members[0], leaf)),
            _ => members[0] == self.anchor(members) && self.is_clique(members),
        }
    }

    /// Whether the members from `fixed` on can be rearranged into what the pattern promises.
    fn can_be_ordered(&self, set: &mut [u32], fixed: usize) -> bool {
        match self.query.pattern {
            Pattern::Path(_) | Pattern::Cycle(_) if !self.is_line(&set[..fixed]) => false,
            Pattern::Path(_) | Pattern::Cycle(_) if fixed == set.len() => self.is_in_order(set),
            // A ring may start anywhere.
            Pattern::Cycle(_) if fixed == 0 => self.can_be_ordered(set, 1),
            Pattern::Star(_) if fixed == 1 => self.is_in_order(set),
            Pattern::Path(_) | Pattern::Star(_) | Pattern::Cycle(_) => {
                (fixed..set.len()).any(|next| {
                    set.swap(fixed, next);
                    let works = self.can_be_ordered(set, fixed + 1);
                    set.swap(fixed, next);
                    works
                })
            }
            _ => self.is_clique(set),
        }
    }

    fn is_line(&self, members: &[u32]) -> bool {
        members.windows(2).all(|pair| self.near(pair[0], pair[1]))
    }

    fn is_clique(&self, set: &[u32]) -> bool {
        set.iter().all(|&a| set.iter().all(|&b| self.near(a, b)))
    }

    /// The exact results, with sorted members.
    pub fn answer(&self) -> Answer {
        let mut answer = Answer::new();
        self.extend(&mut Vec::new(), &mut answer);
        answer
    }

    fn extend(&self, set: &mut Vec<u32>, answer: &mut Answer) {
        let Some([start, end]) = self.common(set) else { return };
        let Query { pattern, tau, .. } = self.query;
        let least_length = if pattern.is_scored() { 0.0 } else { tau - MARGIN };
        if end - start < least_length || (pattern.is_clique() && !self.is_clique(set)) {
            return;
        }
        if set.len() == pattern.arity() {
            if !self.can_be_ordered(set, 0) {
                return;
            }
            let durability = match pattern.is_scored() {
                true => brute_pairs::score(pattern, &self.witnesses(set[0], set[1])),
                false => end - start,
            };
            let share =
                if matches!(pattern, Pattern::UnionGreedy(_)) { 1.0 - (-1_f64).exp() } else { 1.0 };
            if durability >= share * tau - MARGIN {
                answer.insert(
                    set.clone(),
                    Found { members: set.clone(), start, end, durability, exact: true },
                );
            }
            return;
        }
        for row in set.last().map_or(0, |last| last + 1)..self.lifespans.len() as u32 {
            set.push(row);
            self.extend(set, answer);
            set.pop();
        }
    }
}

fn merge_some(scene: &Scene, lifespans: &mut [Option<[f64; 2]>]) -> bool {
    let Some(ids) = &scene.ids else { return false };
    let mut merged = false;
    for later in 0..lifespans.len() {
        for first in 0..later {
            if let (Some(a), Some(b)) = (lifespans[first], lifespans[later])
                && ids[first] == ids[later]
                && scene.positions[first] == scene.positions[later]
                && a[0].max(b[0]) <= a[1].min(b[1])
            {
                lifespans[first] = Some([a[0].min(b[0]), a[1].max(b[1])]);
                lifespans[later] = None;
                merged = true;
            }
        }
    }
    merged
}
