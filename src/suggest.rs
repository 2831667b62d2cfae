//! A radius and a tau at which the triangles make a readable, non-empty picture.

use std::sync::Arc;

use crate::dataset::{Measure, Quantity};
use crate::engine::{Job, Scope};
use crate::graph::Graph;
use crate::model::Life;
use crate::model::decimal::round;
use crate::model::{InputKind, Query, Result, memory, order};
use crate::sinks::Tally;

/// About how many triangles to aim for, and how many are too many to read.
const READABLE: u128 = 1500;
const CLUTTERED: u128 = 30_000;
/// Small inputs aim for fewer. Most contacts are brief, and in no result worth showing.
const POINTS_FOR_A_RESULT: usize = 2;
const CONTACTS_FOR_A_RESULT: usize = 8;
/// How many radii to try, each a half or a triple of the one before.
const MOST_RADII: usize = 12;
/// From this many anchors up, tau is kept off both ends of its range.
const MANY: usize = 500;
/// It is then at most this share of a length that one anchor in `MANY` reaches.
const SHARE_OF_LONG: f64 = 0.9;

/// What [`Graph::suggest`] finds.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Suggestion {
    /// A contact list has none.
    pub radius: Option<Quantity>,
    /// A round number in an everyday unit, as the radius is.
    pub tau: Quantity,
}

impl Graph {
    /// A radius and a tau at which the triangles make a readable picture, if any do.
    pub fn suggest(&self) -> Result<Suggestion> {
        let units = self.dataset().units;
        let time_units = units.everyday_units(Measure::Duration);
        let found = suggest(self, &Vec::from_iter(time_units.iter().map(|unit| unit.size)))?;
        Ok(Suggestion {
            radius: found.radius.map(|radius| units.rounded(Measure::Length, radius)),
            tau: units.rounded(Measure::Duration, found.tau),
        })
    }
}

/// A suggestion in the data's own units.
pub struct Amounts {
    pub radius: Option<f64>,
    pub tau: f64,
}

/// Both values are round numbers, tau in the largest of the rising `units` of which it holds a few.
pub fn suggest(graph: &Graph, units: &[f64]) -> Result<Amounts> {
    let mut radius = graph.backend().usual_radius()?.map(round);
    let is_of_points = graph.backend().kind() == InputKind::Points;
    let anchors_for_a_result =
        if is_of_points { POINTS_FOR_A_RESULT } else { CONTACTS_FOR_A_RESULT };

    let mut has_grown = false;
    let mut has_shrunk = false;
    let mut best = Amounts { radius, tau: 0.0 };
    for _ in 0..MOST_RADII {
        let scope = graph.backend().scope(&Query { radius, ..Query::for_contacts(0.0) })?;
        let lengths =
            order::descending(&memory::collect(scope.anchors().iter().map(Life::length))?)?;
        let enough = READABLE.min((lengths.len() / anchors_for_a_result) as u128).max(1);
        let (tau, count) = choose_tau(&scope, &lengths, units, enough)?;
        if count > 0 {
            best = Amounts { radius, tau };
        }
        let factor = if count >= CLUTTERED && !has_grown {
            has_shrunk = true;
            0.5
        } else if count == 0 && !has_shrunk {
            has_grown = true;
            3.0
        } else {
            break;
        };
        let Some(radius) = &mut radius else { break };
        *radius = round(*radius * factor);
    }
    Ok(best)
}

/// The highest tau with `enough` results, short of clutter, and their number.
fn choose_tau(
    scope: &Arc<dyn Scope>,
    lengths: &[f64],
    units: &[f64],
    enough: u128,
) -> Result<(f64, u128)> {
    let is_large = lengths.len() >= MANY;
    let highest = if is_large { SHARE_OF_LONG * lengths[lengths.len() / MANY] } else { f64::MAX };
    let mut gains: Vec<(f64, u128)> = Vec::new();
    let mut count = 0;
    for tau in ladder(lengths, units).into_iter().filter(|&tau| tau <= highest) {
        let more = count_up_to_clutter(scope, tau)?;
        if more > count && (more < CLUTTERED || count == 0) {
            gains.push((tau, more));
            count = more;
        }
        if more >= enough {
            return Ok(gains.pop().unwrap_or_default());
        }
    }
    // Even a tau of 0 has few. Half of them will do, and leave the slider room to add the rest.
    let wanted = if is_large { count.div_ceil(2) } else { count };
    Ok(gains.into_iter().find(|&(_, count)| count >= wanted).unwrap_or_default())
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

fn count_up_to_clutter(scope: &Arc<dyn Scope>, tau: f64) -> Result<u128> {
    let mut tally = Tally::over(scope.clone(), &[tau])?;
    while !tally.step()? && tally.counts()?[0] < CLUTTERED {}
    Ok(tally.counts()?[0])
}
