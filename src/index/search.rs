//! The durable ball query, for a group of anchors that are close in space and time.
//!
//! The group shares one list of *candidates*: the points that could be a near elder of any of
//! them, latest end first. Each anchor's ball is then a vector scan of a prefix of that list.

use super::kernel::{Lanes, RoughTimes};
use super::life::Sorter;
use super::region::{Region, Regions};
use super::space::with_dim;
use super::{Ball, Life, Scope, Space, bits};
use crate::model::{Result, memory, order};

/// Which elders to fetch, by how long they outlast the start of an anchor.
#[derive(Clone, Copy)]
pub struct Depth {
    /// All those that last this long.
    pub all: f64,
    /// And the latest-ending few of those that last this long, to find activation thresholds.
    pub some: f64,
}

impl Depth {
    pub fn exactly(floor: f64) -> Self {
        Self { all: floor, some: floor }
    }
}

pub struct Search {
    scope: Scope,
    /// The candidates, and after them the anchors.
    lives: Vec<Life>,
    candidates: usize,
    needed: usize,
    lanes: Lanes,
    starts: RoughTimes,
    /// Whether no elder down to [`Depth::some`] was left out.
    pub is_complete: bool,
    around: Regions,
    sorter: Sorter,
    found: Vec<u32>,
    unreached: Vec<u64>,
    examined: u64,
}

impl Search {
    pub fn new(scope: Scope) -> Self {
        let tree = &scope.timelines.tree;
        Self {
            around: Regions::new(tree.regions.kind(), tree.space.dim),
            lanes: Lanes::new(scope.adjacency.clone()),
            scope,
            lives: Vec::new(),
            starts: RoughTimes::default(),
            candidates: 0,
            needed: 0,
            is_complete: true,
            sorter: Sorter::default(),
            found: Vec::new(),
            unreached: Vec::new(),
            examined: 0,
        }
    }

    /// Steps taken so far, each of a few nanoseconds.
    pub fn work(&self) -> u64 {
        self.examined + self.lanes.work.get()
    }

    /// The candidates that [`Depth::all`] asked for.
    pub fn needed(&self) -> &[Life] {
        &self.lives[..self.needed]
    }

    /// Fetches the candidates of `anchors`, which are eldest first. At least `few` are kept of
    /// those that only [`Depth::some`] asks for.
    pub fn gather(&mut self, anchors: &[Life], depth: Depth, few: usize) -> Result<()> {
        let (eldest, youngest) = (anchors[0], anchors[anchors.len() - 1]);
        let (timelines, space) = (&*self.scope.timelines, &*self.scope.adjacency.space);
        let reach = self.scope.reach();
        self.around.enclose(space, anchors.iter().map(|anchor| anchor.point));
        let region = self.around.get(0);

        let needed = earliest_end(eldest.start, depth.all);
        let mut floor = earliest_end(eldest.start, depth.some);
        let mut thin_at = if depth.some < depth.all { 2 * few } else { usize::MAX };
        let (lives, mut examined, mut room) = (&mut self.lives, 0, Ok(()));
        lives.clear();
        self.is_complete = true;
        self.examined += timelines.blocks_near(region, reach, |_, block| {
            let elders =
                timelines.lives[block.points()].partition_point(|life| life.is_elder_of(&youngest));
            let first = block.start as usize;
            timelines.ends.scan(first..first + elders, &mut floor, |run, floor| {
                examined += run.len() as u64;
                if let Err(error) = memory::reserve(lives, run.len() + anchors.len()) {
                    (room, *floor) = (Err(error), f64::INFINITY);
                    return;
                }
                let run = &timelines.lives[run];
                let mut lasting = 0;
                for life in run.iter().rev() {
                    lasting = 2 * lasting + u64::from(life.end >= *floor);
                }
                let near = may_reach(space, region, reach, run, lasting);
                lives.extend(bits::in_word(near, 0).map(|at| run[at]));
                if lives.len() >= thin_at {
                    if let Some(horizon) = thin_out(lives, needed, few) {
                        *floor = horizon.next_up();
                        self.is_complete = false;
                    }
                    thin_at = 2 * lives.len();
                }
            });
        });
        room?;
        self.examined += examined + 4 * lives.len() as u64;
        self.sorter.by_end(lives)?;
        self.candidates = lives.len();
        self.needed = lives.partition_point(|life| life.end >= needed);
        self.starts.load(eldest.start, lives)?;
        lives.extend_from_slice(anchors);
        self.lanes.load(eldest.point, lives.len(), lives.iter().map(|life| life.point))
    }

    /// Fills `ball` with one of the gathered anchors, and those of its elders that outlast its
    /// start by `floor` and are linked to it, in at most the scope's hops, by such elders.
    pub fn fetch(&mut self, anchor: usize, floor: f64, ball: &mut Ball) -> Result<()> {
        let at = self.candidates + anchor;
        let (lives, anchor) = (&self.lives[..], self.lives[at]);
        let lasting =
            lives[..self.candidates].partition_point(|life| life.end - anchor.start >= floor);
        let (found, unreached) = (&mut self.found, &mut self.unreached);
        unreached.clear();
        unreached.extend(
            (0..bits::words(lasting))
                .map(|word| self.starts.started_by(anchor.start, word, lasting)),
        );
        if found.len() < lasting + 2 {
            *found = memory::filled(0, 2 * lasting + 2)?;
        }
        let found = &mut found[..];
        found[0] = at as u32;

        let (mut expanded, mut len) = (0, 1);
        for _ in 0..self.scope.hops {
            for from in std::mem::replace(&mut expanded, len)..len {
                for (word, wanted) in unreached.iter_mut().enumerate() {
                    let near = self.lanes.links(found[from] as usize, word, *wanted).adjacent;
                    *wanted &= !near;
                    for index in bits::in_word(near, word) {
                        found[len] = index as u32;
                        len += usize::from(lives[index].is_elder_of(&anchor));
                    }
                }
            }
        }
        if self.scope.hops > 1 {
            order::sort(&mut found[1..len], &|a, b| a.cmp(&b));
        }
        self.examined += len as u64;
        ball.select(lives, &self.lanes, &found[..len])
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
                let (low, high, coords) = (&low[..dim], &high[..dim], &space.coords[..]);
                let reach = reach * (1.0 + 1e-9);
                for at in bits::in_word(wanted, 0) {
                    let position = &coords[run[at].point as usize * dim..][..dim];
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
                let there = Region::Ball { centre: run[at].point, radius: 0.0 };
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
