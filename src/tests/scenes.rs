//! Seeded inputs, rich in ties: positions and times lie on small grids, often decimal ones.

use std::sync::Arc;

use fastrand::Rng;

use super::brute;
use crate::geometry::TreeKind;
use crate::{Graph, Metric, Pattern, Points, Query};

const PATTERNS: &str = "triangle edge clique:4 clique:5 clique:8 path:2 path:3 path:4 path:6 path:8 \
    star:2 star:3 star:4 star:6 star:8 sum union union:1 union:2 union:3 union-greedy:2 union-greedy:3 \
    cycle:3 cycle:4 cycle:5 cycle:6 cycle:8";

#[derive(Clone, Debug)]
pub struct Scene {
    pub positions: Vec<Vec<f64>>,
    pub lifespans: Vec<[f64; 2]>,
    pub ids: Option<Vec<usize>>,
    pub metric: Metric,
    /// Radii and taus that are multiples of these meet many ties.
    radius_step: f64,
    time_step: f64,
    time_origin: f64,
    custom: bool,
    tree: TreeKind,
}

pub fn pick<T: Clone>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.u32(..options.len() as u32) as usize].clone()
}

/// Calls `check` with a scene and a query for every pattern, `rounds` times over.
pub fn each_case(rounds: u64, mut check: impl FnMut(&Scene, Query, &mut Rng)) {
    for round in 0..rounds {
        for (pattern, number) in
            PATTERNS.split(' ').map(|name| name.parse::<Pattern>().unwrap()).zip(0..)
        {
            let mut rng = Rng::with_seed(100 * round + number);
            let most = match pattern.arity() {
                2 | 3 if pattern.is_clique() => pick(&mut rng, &[12, 40, 90, 200]),
                _ if matches!(pattern, Pattern::UnionBest(_) | Pattern::UnionGreedy(_)) => {
                    pick(&mut rng, &[12, 26])
                }
                2 | 3 => pick(&mut rng, &[12, 30, 100]),
                4 => pick(&mut rng, &[12, 20, 45]),
                _ => pick(&mut rng, &[10, 17]),
            };
            let scene = Scene::random(&mut rng, most);
            let mut query = Query::new(scene.radius(&mut rng), scene.tau(&mut rng, pattern));
            if rng.u32(..5) == 0 {
                let from = rng.u32(..12);
                query = query.window(scene.time(from), scene.time(from + rng.u32(..15)));
            }
            // Shown only if the check fails.
            println!("round {round}: {} under {}, {query:?}", pattern, scene.metric);
            check(&scene, query.pattern(pattern).eps(eps(&mut rng)), &mut rng);
        }
    }
}

pub fn eps(rng: &mut Rng) -> f64 {
    pick(rng, &[0.0, 0.0, 0.1, 0.3, 0.5, 0.75, 1.0])
}

impl Scene {
    pub fn random(rng: &mut Rng, most: u32) -> Self {
        let len = rng.u32(most / 2..=most);
        let metric = pick(
            rng,
            &[
                Metric::Euclidean,
                Metric::Euclidean,
                Metric::Haversine,
                Metric::Manhattan,
                Metric::Chebyshev,
                Metric::Minkowski(3.0),
                Metric::Cosine,
            ],
        );
        let dim =
            if matches!(metric, Metric::Haversine) { 2 } else { pick(rng, &[1, 2, 2, 3, 5, 19]) };
        // With a fine grain, cells of the cut hold several positions.
        let grain = pick(rng, &[1, 1, 4, 10]);
        let side = grain * rng.u32(1..4 + len / 8);
        let divisor = pick(rng, &[1.0, 10.0]);
        // Around a pole, across the date line, or far from the origin.
        let origin = match metric {
            Metric::Haversine => pick(rng, &[[0.0, 0.0], [178.0, -2.0], [-3.0, -90.0]]),
            Metric::Cosine => [1.0, -2.0],
            _ => pick(rng, &[[0.0, 0.0], [-1000.0, 5000.0]]),
        };
        let mut position = || -> Vec<f64> {
            let mut steps = |axis| {
                if axis < 3 { rng.u32(..=side.min(170)) } else { u32::from(rng.u32(..8) == 0) }
            };
            (0..dim)
                .map(|axis| (origin[axis % 2] * divisor + f64::from(steps(axis))) / divisor)
                .collect()
        };
        let mut positions: Vec<_> = (0..len).map(|_| position()).collect();
        for row in 1..positions.len() {
            if rng.u32(..5) == 0 {
                positions[row] = pick(rng, &positions[..row]);
            }
        }
        let unit = f64::from(grain) / divisor;
        let (time_step, time_origin) = pick(rng, &[(1.0, 0.0), (0.1, -0.7), (1.0, 1.7e12)]);
        let mut scene = Self {
            positions,
            lifespans: Vec::new(),
            ids: (rng.u32(..4) == 0)
                .then(|| (0..len).map(|_| rng.u32(..=len / 4) as usize).collect()),
            radius_step: match metric {
                Metric::Haversine => 100_000.0 * unit,
                Metric::Cosine => 0.02,
                _ => unit,
            },
            time_step,
            time_origin,
            custom: !metric.is_angular() && rng.u32(..6) == 0,
            metric,
            tree: pick(rng, &[TreeKind::Boxes, TreeKind::Cover]),
        };
        let (span, longest) = (pick(rng, &[1, 4, 12, 40]), pick(rng, &[6, 20]));
        for _ in 0..len {
            let start = rng.u32(..span);
            scene.lifespans.push([scene.time(start), scene.time(start + rng.u32(..longest))]);
        }
        scene
    }

    /// A Euclidean scene of given rows.
    pub fn of(rows: &[([f64; 2], f64, f64)]) -> Self {
        Self {
            positions: rows.iter().map(|row| row.0.to_vec()).collect(),
            lifespans: rows.iter().map(|row| [row.1, row.2]).collect(),
            ids: None,
            metric: Metric::Euclidean,
            tree: TreeKind::Cover,
            custom: false,
            ..Self::random(&mut Rng::with_seed(0), 2)
        }
    }

    /// The nearest float to a decimal, as if it had been typed.
    fn time(&self, steps: u32) -> f64 {
        ((self.time_origin + f64::from(steps) * self.time_step) * 10.0).round() / 10.0
    }

    pub fn radius(&self, rng: &mut Rng) -> f64 {
        (f64::from(pick(rng, &[0, 1, 1, 2, 2, 3, 5])) * self.radius_step * 100.0).round() / 100.0
    }

    pub fn tau(&self, rng: &mut Rng, pattern: Pattern) -> f64 {
        let steps = pick(rng, &[0, 0, 1, 2, 3, 4, 5, 7, 10, 14]);
        let steps = match pattern {
            Pattern::Sum => 1 + steps * rng.u32(1..5),
            _ => steps.max(pattern.is_scored().into()),
        };
        (f64::from(steps) * self.time_step * 10.0).round() / 10.0
    }

    pub fn graph(&self) -> Graph {
        let (starts, ends) = self.lifespans.iter().map(|&[start, end]| (start, end)).unzip();
        let dim = self.positions[0].len();
        let mut points = Points::new(self.positions.concat(), dim, starts, ends).unwrap();
        if let Some(ids) = &self.ids {
            points = points.with_ids(ids).unwrap();
        }
        if !self.custom {
            return Graph::with_tree(points, self.metric.clone(), self.tree).unwrap();
        }
        let scene = self.clone();
        // A caller's distance gets no tolerance beyond the coordinates', so it rounds for itself.
        let distance = move |a: usize, b: usize| brute::distance(&scene, a, b) * (1.0 - 1e-10);
        Graph::new(points, Metric::Custom(Arc::new(distance))).unwrap()
    }
}
