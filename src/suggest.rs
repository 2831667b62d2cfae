//! A radius and a tau at which the triangles make a readable, non-empty picture.

use crate::engine::Job;
use crate::graph::Graph;
use crate::model::Life;
use crate::model::decimal::round;
use crate::model::{Query, Result, memory, order};
use crate::points::Index;
use crate::sinks::Tally;

/// About how many triangles to aim for, and how many are too many to read.
const READABLE: u128 = 1500;
const CLUTTERED: u128 = 30_000;
/// How many radii to try, each a half or a triple of the one before.
const MOST_RADII: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Suggestion {
    pub radius: f64,
    pub tau: f64,
}

/// Both values are round numbers, tau in the largest of the rising `units` of which it holds a few.
pub fn suggest(graph: &Graph, units: &[f64]) -> Result<Suggestion> {
    let index = &*graph.index()?;
    let lives = memory::collect(index.lives())?;
    let mut radius = round(index.space().checked(|| first_radius(index, &lives))?);
    let lengths = order::descending(&memory::collect(lives.iter().map(Life::length))?)?;
    let taus = ladder(&lengths, units);
    let enough = READABLE.min(lives.len() as u128 / 2).max(1);

    let mut has_grown = false;
    let mut has_shrunk = false;
    let mut best = Suggestion { radius, tau: 0.0 };
    for _ in 0..MOST_RADII {
        let mut count = 0;
        for &tau in &taus {
            let more = count_up_to_clutter(graph, radius, tau)?;
            if more > count && (more < CLUTTERED || count == 0) {
                best = Suggestion { radius, tau };
                count = more;
            }
            if more >= enough {
                break;
            }
        }
        if count >= CLUTTERED && !has_grown {
            radius = round(radius / 2.0);
            has_shrunk = true;
        } else if count == 0 && !has_shrunk {
            radius = round(radius * 3.0);
            has_grown = true;
        } else {
            break;
        }
    }
    Ok(best)
}

/// Wide enough to see, and for a typical point to have a few contemporaries within it.
fn first_radius(index: &Index, lives: &[Life]) -> Result<f64> {
    const NEIGHBOURS: usize = 6;
    /// The sizes of three samples: the points that are asked about, those among which their
    /// neighbours are sought, and those that give their usual distance to any other.
    const PROBES: usize = 24;
    const CANDIDATES: usize = 50_000;
    const STRANGERS: usize = 40;
    /// A radius is hard to see if it is more than this many times smaller than that distance.
    const VISIBLE: f64 = 14.0;
    let space = index.space();
    let mut typical = Vec::new();
    let mut apart = Vec::new();
    for life in lives.iter().step_by(lives.len() / PROBES + 1) {
        let mut nearest = Vec::new();
        for other in lives.iter().step_by(lives.len() / CANDIDATES + 1) {
            let distance = space.distance(life.point, other.point);
            if distance > 0.0 && life.start.max(other.start) <= life.end.min(other.end) {
                nearest.insert(nearest.partition_point(|&less| less < distance), distance);
                nearest.truncate(NEIGHBOURS);
            }
        }
        typical.extend(nearest.pop());
        let others = lives.iter().step_by(lives.len() / STRANGERS + 1);
        apart.extend(
            others.map(|other| space.distance(life.point, other.point)).filter(|&far| far > 0.0),
        );
    }
    // Medians, since a few stray points would stretch the whole extent.
    let median = |values: &[f64]| {
        Ok(order::descending(values)?.get(values.len() / 2).copied().unwrap_or(0.0))
    };
    let stored = f64::max(median(&typical)?, median(&apart)? / VISIBLE);
    Ok(if stored > 0.0 { index.metric().given_radius(stored) } else { 1.0 })
}

/// Descending taus that admit more and more of the `lengths`, which are longest first.
fn ladder(lengths: &[f64], units: &[f64]) -> Vec<f64> {
    let ranks = std::iter::successors(Some(2), |rank| Some(rank + rank / 4 + 1));
    let lengths = ranks.map_while(|rank| lengths.get(rank)).copied();
    let mut taus: Vec<f64> = lengths.filter(|&length| length > 0.0).collect();
    let shortest = taus.last().copied().unwrap_or(0.0);
    taus.extend([0.75, 0.5, 0.25, 0.1, 0.0].map(|share| shortest * share));
    for tau in &mut taus {
        let unit = units.iter().rfind(|&&unit| 3.0 * unit <= *tau).unwrap_or(&1.0);
        *tau = round(*tau / unit) * unit;
    }
    taus.dedup();
    taus
}

fn count_up_to_clutter(graph: &Graph, radius: f64, tau: f64) -> Result<u128> {
    let mut tally = Tally::over(graph.backend().scope(&Query::new(radius, tau))?, &[tau])?;
    while !tally.step()? && tally.counts()?[0] < CLUTTERED {}
    Ok(tally.counts()?[0])
}
