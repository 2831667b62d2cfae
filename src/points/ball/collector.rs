//! Collects, from runs of a timeline, the points that last long enough and may be near a region.

use crate::collections::bits;
use crate::engine::Depth;
use crate::geometry::{ROUNDING, Region, Space, with_dim};
use crate::model::{Life, Result, memory};

pub struct CandidateCollector<'a> {
    space: &'a Space,
    region: Region<'a>,
    reach: f64,
    lives: &'a mut Vec<Life>,
    /// Every point that ends this late is kept, and at least `few` of the others.
    needed: f64,
    few: usize,
    thin_at: usize,
    /// Whether no point was dropped for being outside the `few` that end latest.
    pub is_complete: bool,
    pub examined: u64,
    pub room: Result<()>,
}

impl<'a> CandidateCollector<'a> {
    /// Starts on the elders of anchors that start at `start` or later. Also returns the first
    /// floor on their ends.
    pub fn new(
        space: &'a Space,
        region: Region<'a>,
        reach: f64,
        start: f64,
        depth: Depth,
        few: usize,
        lives: &'a mut Vec<Life>,
    ) -> (Self, f64) {
        lives.clear();
        let needed = earliest_end(start, depth.all);
        let thin_at = if depth.some < depth.all { 2 * few } else { usize::MAX };
        let collector = Self {
            space,
            region,
            reach,
            lives,
            needed,
            few,
            thin_at,
            is_complete: true,
            examined: 0,
            room: Ok(()),
        };
        (collector, earliest_end(start, depth.some))
    }

    /// Takes the candidates from a run of at most 64 lives, and raises the floor if enough have
    /// been found above it.
    #[inline]
    pub fn take(&mut self, run: &[Life], floor: &mut f64) {
        self.examined += run.len() as u64;
        if let Err(error) = memory::reserve(self.lives, run.len()) {
            self.room = Err(error);
            *floor = f64::INFINITY;
            return;
        }
        let earliest = *floor;
        let mut lasting = 0;
        for (at, life) in run.iter().enumerate() {
            lasting |= u64::from(life.end >= earliest) << at;
        }
        let near = may_reach(self.space, self.region, self.reach, run, lasting);
        for at in bits::in_word(near, 0) {
            self.lives.push(run[at]);
        }
        if self.lives.len() >= self.thin_at {
            if let Some(horizon) = thin_out(self.lives, self.needed, self.few) {
                *floor = horizon.next_up();
                self.is_complete = false;
            }
            self.thin_at = 2 * self.lives.len();
        }
    }
}

/// No end before this outlasts `start` by `durability`, however the subtraction rounds.
fn earliest_end(start: f64, durability: f64) -> f64 {
    (start + durability.next_down()).next_down()
}

/// Those of the `wanted` lives of a run that may be within `reach` of a region. It gathers bits
/// because a branch for each life would often be mispredicted.
#[inline(always)]
fn may_reach(space: &Space, region: Region<'_>, reach: f64, run: &[Life], wanted: u64) -> u64 {
    let mut near = 0;
    match region {
        Region::Box { low, high } => with_dim(
            space.dim,
            #[inline(always)]
            |dim| {
                let low = &low[..dim];
                let high = &high[..dim];
                let coords = &space.coords[..];
                let reach = reach * (1.0 + ROUNDING);
                for at in bits::in_word(wanted, 0) {
                    let position = &coords[run[at].point().index() * dim..][..dim];
                    let is_inside = |axis: usize| {
                        (low[axis] - position[axis] <= reach)
                            & (position[axis] - high[axis] <= reach)
                    };
                    near |= u64::from((0..dim).fold(true, |inside, axis| inside & is_inside(axis)))
                        << at;
                }
            },
        ),
        Region::Ball { .. } => {
            for at in bits::in_word(wanted, 0) {
                let there = Region::Ball { centre: run[at].point(), radius: 0.0 };
                near |= u64::from(space.may_reach(region, there, reach)) << at;
            }
        }
    }
    near
}

/// Keeps the lives that end at `needed` or later, and the next `few`. If that drops any, returns
/// an end that none of those dropped exceeds, and that all of those kept reach.
fn thin_out(lives: &mut Vec<Life>, needed: f64, few: usize) -> Option<f64> {
    let keep = lives.iter().filter(|life| life.end >= needed).count() + few;
    if lives.len() <= keep {
        return None;
    }
    let (_, last, _) = lives.select_nth_unstable_by(keep - 1, |a, b| b.end.total_cmp(&a.end));
    let horizon = last.end;
    lives.truncate(keep);
    Some(horizon)
}
