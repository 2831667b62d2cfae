//! The sweep of one tile after another, which keeps the points that may still be someone's elders.

use std::ops::Range;
use std::sync::Arc;

use super::halo::Halo;
use super::tiles::{Grid, Tile};
use super::tiling::SIDE;
use crate::collections::leading;
use crate::engine::{Counted, Depth};
use crate::model::{Life, Result};
use crate::points::adjacency::Adjacency;
use crate::points::ball::{Ball, Balls};
use crate::points::kernel::{Compiled, Destination, Elders, Living, Trios, Vector, Work, compiled};
use crate::points::sorter::Sorter;

/// The work of finding a tile's neighbours, and of sorting and admitting one point.
const TILE_STEPS: u64 = 8;
const POINT_STEPS: u64 = 4;

pub struct TileSweep {
    grid: Arc<Grid>,
    adjacency: Adjacency,
    /// The slots of the gathered anchors, and the floor that they were gathered for.
    anchors: Vec<u32>,
    floor: f64,
    /// The tiles before this one are over.
    tile: usize,
    /// The slots of the tile in hand that are not yet admitted.
    waiting: Range<usize>,
    halo: Halo,
    /// How many of the halo are admitted.
    arrived: usize,
    living: Living,
    sorter: Sorter,
    count: Compiled<CountRun<2>>,
    list: Compiled<ListRun<2>>,
    work: u64,
}

impl TileSweep {
    pub fn new(grid: Arc<Grid>, adjacency: Adjacency) -> Self {
        let is_plane = grid.space.dim <= 2;
        Self {
            halo: Halo::new(&grid),
            // A point of the halo is up to a radius beyond the tile, which holds the origin.
            living: Living::new(&adjacency, SIDE + 2.0),
            grid,
            adjacency,
            anchors: Vec::new(),
            floor: 0.0,
            tile: 0,
            waiting: 0..0,
            arrived: 0,
            sorter: Sorter::default(),
            count: if is_plane { compiled::<CountRun<2>>() } else { compiled::<CountRun<3>>() },
            list: if is_plane { compiled::<ListRun<2>>() } else { compiled::<ListRun<3>>() },
            work: 0,
        }
    }

    #[inline(never)]
    fn turn_to_tile_of(&mut self, slot: usize) -> Result<()> {
        let grid = &*self.grid;
        let is_over = |tile: &Tile| tile.end as usize <= slot;
        self.tile += leading(&grid.tiles[self.tile..], is_over).len();
        let tile = grid.tiles[self.tile];
        self.work += TILE_STEPS + self.halo.turn_to(grid, tile)? / POINT_STEPS;
        let len = tile.slots().len() + self.halo.lives.len();
        self.work += POINT_STEPS * len as u64;
        self.living.begin(grid.space.position(grid.lives[slot].point()), len)?;
        // Only now is the tile in hand, so a call after a failure tries again.
        self.waiting = tile.slots();
        self.arrived = 0;
        Ok(())
    }

    /// Admits the elders of the anchor in a slot, which is not before the last one.
    #[inline(never)]
    fn advance_to(&mut self, slot: usize) -> Result<Life> {
        if slot >= self.waiting.end {
            self.turn_to_tile_of(slot)?;
        }
        let Grid { space, lives, .. } = &*self.grid;
        let anchor = lives[slot];
        for life in &lives[self.waiting.start..slot] {
            self.living.admit(space, life);
        }
        self.waiting.start = slot;
        while let Some(life) = self.halo.lives.get(self.arrived)
            && life.is_elder_of(&anchor)
        {
            self.living.admit(space, life);
            self.arrived += 1;
        }
        self.living.expire(anchor.start, self.floor);
        Ok(anchor)
    }
}

impl Balls for TileSweep {
    fn gather(&mut self, anchors: &[Life], depth: Depth, _few: usize) -> Result<()> {
        self.anchors.clear();
        self.anchors.extend(anchors.iter().map(|anchor| anchor.number));
        self.floor = depth.some;
        Ok(())
    }

    fn fetch(&mut self, anchor: usize, _floor: f64, ball: &mut Ball) -> Result<()> {
        let anchor = self.advance_to(self.anchors[anchor] as usize)?;
        let Self { living, adjacency, grid, floor, .. } = self;
        ball.members.clear();
        ball.members.push(anchor);
        self.work += living.append_elders(adjacency, &grid.lives, *floor, &mut ball.members)?;
        self.sorter.by_end(&mut ball.members[1..])?;
        ball.load()
    }

    fn count_triangles(&mut self, first: usize, _floor: f64) -> Counted {
        (self.count)(&(), (self, first))
    }

    fn list_triangles(&mut self, to: Destination<'_>, _floor: f64) -> Result<usize> {
        (self.list)(&(), (self, Destination { out: &mut *to.out, ..to }))
    }

    fn is_complete(&self) -> bool {
        true
    }

    fn needed(&self) -> Option<&[Life]> {
        None
    }

    fn work(&self) -> u64 {
        self.work
    }
}

/// Counts the triangles of the gathered anchors from one on, until one has a large ball or a pair
/// on the rim.
struct CountRun<const DIM: usize>;

impl<const DIM: usize> Work for CountRun<DIM> {
    type Data = ();
    type Input<'a> = (&'a mut TileSweep, usize);
    type Output = Counted;

    #[inline(always)]
    fn run<V: Vector>((): &(), (sweep, first): Self::Input<'_>) -> Counted {
        let mut elders = Elders::<DIM>::new();
        let mut counted = Counted::default();
        for at in first..sweep.anchors.len() {
            // The usual way meets the same lack of memory, and reports it.
            let Ok(anchor) = sweep.advance_to(sweep.anchors[at] as usize) else { break };
            let living = &sweep.living;
            if !living.fetch::<V, DIM>(&sweep.grid.space, &anchor, sweep.floor, &mut elders) {
                break;
            }
            let Some(pairs) = elders.pairs::<V, DIM>(&living.rim) else { break };
            counted.anchors += 1;
            counted.results += pairs;
            sweep.work += living.work() + elders.work();
        }
        counted
    }
}

/// The same for listing. It gives the number of anchors listed.
struct ListRun<const DIM: usize>;

impl<const DIM: usize> Work for ListRun<DIM> {
    type Data = ();
    type Input<'a> = (&'a mut TileSweep, Destination<'a>);
    type Output = Result<usize>;

    #[inline(always)]
    fn run<V: Vector>((): &(), (sweep, destination): Self::Input<'_>) -> Result<usize> {
        let Destination { first, out, until } = destination;
        let mut found = Elders::<DIM>::new();
        let mut elders = Elders::<DIM>::new();
        let mut trios = Trios::new();
        let mut anchors = 0;
        for at in first..sweep.anchors.len() {
            let anchor = sweep.advance_to(sweep.anchors[at] as usize)?;
            let TileSweep { living, grid, floor, .. } = &*sweep;
            if out.len() >= until
                || !living.fetch::<V, DIM>(&grid.space, &anchor, *floor, &mut found)
            {
                break;
            }
            if found.len >= 2
                && !(elders.sort_by_end::<V>(&found, &anchor, &grid.lives)
                    && trios.list::<V, DIM>(&living.rim, &anchor, &elders, &grid.lives, out)?)
            {
                break;
            }
            anchors += 1;
            sweep.work += living.work() + found.work();
        }
        Ok(anchors)
    }
}
