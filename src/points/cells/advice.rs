//! Whether more eps would make a count quicker, going by the cost model on a sample of anchors.

use std::cell::Cell;

use super::cost::Workload;
use super::counter::CROWDED;
use super::partition::Partition;
use crate::engine::Depth;
use crate::model::{Query, Result};
use crate::patterns::Neighbourhood;
use crate::points::ball::{Ball, BallQuery, Balls};
use crate::points::index::Index;
use crate::points::proximity::Proximity;

/// The eps that a user would try. Past it, larger balls outweigh fewer cells.
const TRIED_EPS: f64 = 0.5;
const SAMPLE: usize = 16;
/// The model is rough, so it must promise at least this factor.
const LEAST_GAIN: f64 = 2.0;

/// Only counts of cliques gain, and only in a crowd.
pub fn eps_would_help(index: &Index, query: &Query) -> Result<bool> {
    if !query.pattern.is_clique() || query.eps >= TRIED_EPS {
        return query.validate().map(|()| false);
    }
    let cost = |query: &Query| {
        let proximity = index.proximity(query, None)?;
        index.space().checked(|| sampled_cost(&proximity, proximity.floor(query.tau)))
    };
    Ok(LEAST_GAIN * cost(&query.eps(TRIED_EPS))? < cost(query)?)
}

fn sampled_cost(proximity: &Proximity, floor: f64) -> Result<f64> {
    let lives = &proximity.stabbing.lives;
    let lasting = || (0..lives.len()).filter(|&slot| lives[slot].length() >= floor);
    let mut balls = BallQuery::new(proximity.clone());
    let mut ball = Ball::new(proximity.adjacency.clone());
    let mut total = 0.0;
    for slot in lasting().step_by(lasting().count() / SAMPLE + 1) {
        balls.gather(&[lives[slot]], Depth::exactly(floor), 0)?;
        balls.fetch(0, floor, &mut ball)?;
        let block = proximity.stabbing.block_of(slot);
        let workload = Workload {
            anchors: block.len() as f64,
            elders: ball.len() as f64,
            clique_size: proximity.pattern.size().least(),
            dim: proximity.adjacency.space.dim,
            floors: 1.0,
        };
        let cost = Cell::new(workload.by_pairs());
        if ball.len() >= CROWDED {
            Partition::around(proximity, block, floor, |cells, points| {
                cost.set(workload.cost(cells, points));
                false
            })?;
        }
        total += cost.get() / workload.anchors;
    }
    Ok(total)
}
