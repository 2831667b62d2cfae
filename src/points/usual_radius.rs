//! A radius to start from.

use super::index::Index;
use crate::model::{Result, memory, order};

/// A radius that is wide enough to see, and for a typical point to have a few contemporaries within
/// it.
pub fn usual_radius(index: &Index) -> Result<f64> {
    const NEIGHBOURS: usize = 6;
    /// The sizes of three samples: the points that are asked about, those among which their
    /// neighbours are sought, and those that give their usual distance to any other.
    const PROBES: usize = 24;
    const CANDIDATES: usize = 50_000;
    const STRANGERS: usize = 40;
    /// A radius is hard to see if it is more than this many times smaller than that distance.
    const VISIBLE: f64 = 14.0;
    /// Among `MANY` points in a plane or on Earth, one that is not this many times smaller no
    /// longer means "near". In more dimensions, all distances are alike.
    const NEAR: f64 = 6.0;
    const MANY: usize = 500;
    let lives = memory::collect(index.lives())?;
    let space = index.space();
    let mut typical = Vec::new();
    let mut apart = Vec::new();
    for life in lives.iter().step_by(lives.len() / PROBES + 1) {
        let mut nearest = Vec::new();
        for other in lives.iter().step_by(lives.len() / CANDIDATES + 1) {
            let distance = space.distance(life.point(), other.point());
            if distance > 0.0 && life.start.max(other.start) <= life.end.min(other.end) {
                nearest.insert(nearest.partition_point(|&less| less < distance), distance);
                nearest.truncate(NEIGHBOURS);
            }
        }
        typical.extend(nearest.pop());
        let others = lives.iter().step_by(lives.len() / STRANGERS + 1);
        apart.extend(
            others
                .map(|other| space.distance(life.point(), other.point()))
                .filter(|&far| far > 0.0),
        );
    }
    // Medians, since a few stray points would stretch the whole extent.
    let median = |values: &[f64]| {
        Ok(order::descending(values)?.get(values.len() / 2).copied().unwrap_or(0.0))
    };
    let apart = median(&apart)?;
    let widest = if lives.len() >= MANY && index.dim() <= 2 { apart / NEAR } else { f64::INFINITY };
    let stored = f64::max(median(&typical)?, apart / VISIBLE).min(widest);
    Ok(if stored > 0.0 { index.metric().given_radius(stored) } else { 1.0 })
}
