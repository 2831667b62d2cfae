//! The points in order of tile, and each tile's in order of start.
//!
//! The points are first dealt whole into *bands* of successive keys. Each band is then sorted within
//! the processor's cache, which is several times quicker than fetching points from all over.

use std::ops::Range;
use std::sync::Arc;

use super::tiling::{MOST_DIM, Tiling};
use crate::collections::keep_without_branches;
use crate::geometry::Space;
use crate::model::{Life, Result, memory, order};
use crate::parallel;
use crate::points::sorter::Sorter;

/// There is a band for about this many points, up to a number that can be written to at once.
const POINTS_FOR_A_BAND: usize = 4096;
const MOST_BANDS: usize = 512;
/// A sweep turns to a tile in one call, which this keeps short.
const MOST_IN_A_TILE: usize = 16_384;
/// Each anchor is tested against all who are alive in its tile and its halo.
const MOST_ALIVE: usize = 384;
/// With more than this many in a ball, the tree may count them by cells, at a cost that does not
/// follow the answer.
const MOST_NEAR: usize = 64;

/// The borders of this many points are read together.
pub const AT_ONCE: usize = 64;

pub struct Grid {
    pub tiling: Tiling,
    /// A point's number here is its slot.
    pub space: Arc<Space>,
    pub lives: Vec<Life>,
    /// By slot, what [`Tiling::borders`] gives, and then [`AT_ONCE`] spare entries.
    pub borders: Vec<u8>,
    /// Those that have any points, in order of key.
    pub tiles: Vec<Tile>,
}

#[derive(Clone, Copy)]
pub struct Tile {
    pub key: u64,
    first: u32,
    pub end: u32,
}

impl Tile {
    pub fn slots(&self) -> Range<usize> {
        self.first as usize..self.end as usize
    }
}

struct Band<'a> {
    first_slot: u32,
    coords: &'a mut [f64],
    lives: &'a mut [Life],
    borders: &'a mut [u8],
}

impl Grid {
    /// Sorts points that all last `floor`, and whose lives `life_of` gives by row. It gives nothing
    /// if they are too far apart for the radius, or somewhere too crowded.
    pub fn new(
        mut space: Space,
        life_of: impl Fn(u32) -> Life,
        radius: f64,
        floor: f64,
    ) -> Result<Option<Self>> {
        let Some(tiling) = Tiling::over(&space, radius) else { return Ok(None) };
        // One busy place is declined before anything is sorted.
        if (space.len() / MOST_IN_A_TILE) as u64 > tiling.keys {
            return Ok(None);
        }
        let (mut lives, firsts) = deal_into_bands(&mut space, life_of, &tiling)?;
        let mut borders = memory::filled(0, lives.len() + AT_ONCE)?;

        let mut rest = (&mut space.coords[..], &mut lives[..], &mut borders[..]);
        let bands = memory::collect(firsts.windows(2).map(|ends| {
            let len = (ends[1] - ends[0]) as usize;
            Band {
                first_slot: ends[0],
                coords: rest.0.split_off_mut(..len * space.dim).unwrap_or_default(),
                lives: rest.1.split_off_mut(..len).unwrap_or_default(),
                borders: rest.2.split_off_mut(..len).unwrap_or_default(),
            }
        }))?;
        let mut tiles = Vec::new();
        for more in parallel::map(bands, |band| band.sort(&tiling, floor))? {
            let Some(more) = more else { return Ok(None) };
            memory::reserve(&mut tiles, more.len())?;
            tiles.extend(more);
        }
        space.rows.iter_mut().zip(&lives).for_each(|(row, life)| *row = life.row);
        Ok(Some(Self { tiling, space: Arc::new(space), lives, borders, tiles }))
    }
}

/// Reorders the coordinates. Gives the lives in the same order, and where each band begins.
#[inline(never)]
fn deal_into_bands(
    space: &mut Space,
    life_of: impl Fn(u32) -> Life,
    tiling: &Tiling,
) -> Result<(Vec<Life>, Vec<u32>)> {
    let bands = (space.len() / POINTS_FOR_A_BAND).clamp(1, MOST_BANDS);
    let shift = tiling.keys.div_ceil(bands as u64).next_power_of_two().ilog2();
    let keys = tiling.keys_of(&space.coords)?;
    let firsts = order::firsts(bands, keys.iter().map(|key| (key >> shift) as usize))?;

    let dim = space.dim;
    let mut next = memory::collect(firsts.iter().copied())?;
    let mut lives = memory::filled(Life::default(), space.len())?;
    let mut coords = memory::filled(0.0, space.coords.len())?;
    for (point, (key, &row)) in keys.iter().zip(&space.rows).enumerate() {
        let band = (key >> shift) as usize;
        let slot = next[band] as usize;
        next[band] += 1;
        lives[slot] = life_of(row);
        copy(&space.coords[point * dim..][..dim], &mut coords[slot * dim..]);
    }
    space.coords = coords;
    Ok((lives, firsts))
}

impl Band<'_> {
    /// Sorts the points and numbers them. Gives their tiles, unless one is too crowded.
    #[inline(never)]
    fn sort(self, tiling: &Tiling, floor: f64) -> Result<Option<Vec<Tile>>> {
        let Self { first_slot, coords, lives, borders } = self;
        let dim = tiling.dim;
        let keys = tiling.keys_of(coords)?;
        let by_tile = radix_ranking(&keys)?;
        let key_of = |point: u32| keys[point as usize];
        let numbered = |&point: &u32| Life { number: point, ..lives[point as usize] };
        let mut sorted = memory::collect(by_tile.iter().map(numbered))?;

        let mut tiles = Vec::new();
        let mut sorter = Sorter::default();
        let mut done = 0;
        for members in by_tile.chunk_by(|&a, &b| key_of(a) == key_of(b)) {
            let own = &mut sorted[done..][..members.len()];
            if own.len() > MOST_IN_A_TILE {
                return Ok(None);
            }
            sorter.by_start(own)?;
            if own.len() > MOST_NEAR && is_crowded(own, coords, tiling, floor) {
                return Ok(None);
            }
            let first = first_slot + done as u32;
            let tile = Tile { key: key_of(members[0]), first, end: first + own.len() as u32 };
            memory::push(&mut tiles, tile)?;
            done += own.len();
        }

        let unsorted = memory::collect(coords.iter().copied())?;
        for (at, life) in sorted.iter().enumerate() {
            let position = &unsorted[life.point().index() * dim..][..dim];
            copy(position, &mut coords[at * dim..]);
            borders[at] = tiling.borders(position);
            lives[at] = Life { number: first_slot + at as u32, ..*life };
        }
        Ok(Some(tiles))
    }
}

/// The places of some keys, in ascending order of those.
fn radix_ranking(keys: &[u64]) -> Result<Vec<u32>> {
    const DIGITS: usize = 256;
    let mut ranking = memory::collect(0..keys.len() as u32)?;
    let mut dealt = memory::filled(0, keys.len())?;
    // The bits in which keys differ, and by which they are not yet sorted.
    let mut unsorted = keys.iter().fold(0, |bits, key| bits | (key ^ keys[0]));
    while unsorted != 0 {
        let shift = unsorted.trailing_zeros();
        unsorted &= !((DIGITS as u64 - 1) << shift);
        let digit = |key: &u64| (key >> shift) as usize % DIGITS;
        let mut next = order::firsts(DIGITS, keys.iter().map(digit))?;
        for &place in &ranking {
            let to = &mut next[digit(&keys[place as usize])];
            dealt[*to as usize] = place;
            *to += 1;
        }
        std::mem::swap(&mut ranking, &mut dealt);
    }
    Ok(ranking)
}

/// `copy_from_slice` would be a call.
#[inline(always)]
fn copy(position: &[f64], to: &mut [f64]) {
    to.iter_mut().zip(position).take(MOST_DIM).for_each(|(to, from)| *to = *from);
}

/// Whether, at one of the starts that are sampled, too many of a tile's points are alive, or too many
/// of those are near the one that starts. A point's number is its place among the `coords`.
fn is_crowded(lives: &[Life], coords: &[f64], tiling: &Tiling, floor: f64) -> bool {
    const BETWEEN_SAMPLES: usize = 32;
    let position = |life: &Life| &coords[life.point().index() * tiling.dim..][..tiling.dim];
    let mut alive = Vec::new();
    lives.chunks(BETWEEN_SAMPLES).any(|run| {
        let anchor = &run[run.len() - 1];
        alive.extend_from_slice(run);
        keep_without_branches(&mut alive, 0, |life| life.end - anchor.start >= floor);
        let is_near = |life: &&Life| tiling.are_near(position(life), position(anchor));
        alive.len() > MOST_ALIVE
            || (alive.len() > MOST_NEAR && alive.iter().filter(is_near).count() > MOST_NEAR)
    })
}
