//! The points of other tiles that may be within a radius of one tile's own.

use wide::u8x16;

use super::tiles::{AT_ONCE, Grid, Tile};
use super::tiling::side_bit;
use crate::collections::{bits, leading};
use crate::model::{Life, Result, memory};
use crate::points::sorter::Sorter;

pub struct Halo {
    /// Eldest first.
    pub lives: Vec<Life>,
    neighbours: Vec<Neighbour>,
    sorter: Sorter,
}

/// The way from a tile to one of those that touch it.
#[derive(Clone, Copy, Default)]
struct Neighbour {
    /// What it adds to a key.
    step: i64,
    /// The borders that face each other: those of the tile, and those of its neighbour.
    own_borders: u8,
    their_borders: u8,
    /// Where the last search for a neighbour in this direction ended, among the tiles.
    tile: usize,
}

impl Halo {
    pub fn new(grid: &Grid) -> Self {
        let mut neighbours = vec![Neighbour::default()];
        for axis in 0..grid.space.dim {
            let stride = grid.tiling.strides[axis] as i64;
            for at in 0..neighbours.len() {
                for is_upper in [false, true] {
                    let mut neighbour = neighbours[at];
                    neighbour.step += if is_upper { stride } else { -stride };
                    neighbour.own_borders |= side_bit(axis, is_upper);
                    neighbour.their_borders |= side_bit(axis, !is_upper);
                    neighbours.push(neighbour);
                }
            }
        }
        // The first is the tile itself.
        neighbours.swap_remove(0);
        Self { lives: Vec::new(), neighbours, sorter: Sorter::default() }
    }

    /// Turns to a tile that comes after the last one. Returns the number of points examined.
    pub fn turn_to(&mut self, grid: &Grid, tile: Tile) -> Result<u64> {
        let touched = grid.borders[tile.slots()].iter().fold(0, |all, own| all | own);
        let mut examined = 0;
        self.lives.clear();
        for neighbour in &mut self.neighbours {
            let Neighbour { step, own_borders, their_borders, .. } = *neighbour;
            let key = tile.key.checked_add_signed(step);
            let Some(key) = key.filter(|_| touched & own_borders == own_borders) else { continue };
            neighbour.tile += leading(&grid.tiles[neighbour.tile..], |other| other.key < key).len();
            let found = grid.tiles.get(neighbour.tile).filter(|other| other.key == key);
            let Some(slots) = found.map(Tile::slots) else { continue };
            examined += slots.len() as u64;
            memory::reserve(&mut self.lives, slots.len())?;
            for first in slots.clone().step_by(AT_ONCE) {
                let facing = having(&grid.borders[first..], their_borders);
                let facing = facing & bits::below(slots.end - first, 0);
                bits::in_word(facing, 0).for_each(|at| self.lives.push(grid.lives[first + at]));
            }
        }
        self.sorter.by_start(&mut self.lives)?;
        Ok(examined)
    }
}

/// A bit for each of the first [`AT_ONCE`] points that has all of the `wanted` borders.
#[inline(always)]
fn having(borders: &[u8], wanted: u8) -> u64 {
    let wanted = u8x16::splat(wanted);
    let sixteens = borders[..AT_ONCE].as_chunks().0.iter().rev();
    sixteens.fold(0, |found, &sixteen| {
        found << 16 | u64::from((u8x16::new(sixteen) & wanted).simd_eq(wanted).to_bitmask())
    })
}
