//! Where the tiles lie, and the key of each.

use crate::collections::extremes;
use crate::geometry::Space;
use crate::model::{Result, memory};

pub const MOST_DIM: usize = 3;
/// The side of a tile, in radii. Wider tiles have smaller halos, and test more points in vain.
pub const SIDE: f64 = 5.0;
/// With no more tiles than this along an axis, a key fits in 64 bits, and a place within a tile is
/// rounded by far less than `SLACK` of its side.
const MOST_ALONG_AN_AXIS: f64 = (1 << 20) as f64;
const SLACK: f64 = 1e-6;

#[inline(always)]
pub fn side_bit(axis: usize, is_upper: bool) -> u8 {
    1 << (2 * axis + usize::from(is_upper))
}

pub struct Tiling {
    pub dim: usize,
    low: [f64; MOST_DIM],
    /// Tiles for each unit of length.
    scale: f64,
    /// What a step of one tile along each axis adds to a key.
    pub strides: [u64; MOST_DIM],
    /// All keys are below this.
    pub keys: u64,
}

impl Tiling {
    /// Nothing, if the tiles would be too many, or the radius is too extreme to divide by.
    pub fn over(space: &Space, radius: f64) -> Option<Self> {
        let scale = 1.0 / (SIDE * radius);
        let mut tiling =
            Self { dim: space.dim, low: [0.0; MOST_DIM], scale, strides: [0; MOST_DIM], keys: 1 };
        for axis in 0..space.dim {
            let along = space.coords.chunks_exact(space.dim).map(|position| [position[axis]; 2]);
            let ([low, _], [high, _]) = extremes::of_pairs(along);
            let tiles = (high - low) * scale;
            if !(radius.is_normal()
                && scale.is_normal()
                && (0.0..MOST_ALONG_AN_AXIS).contains(&tiles))
            {
                return None;
            }
            tiling.low[axis] = low;
            tiling.strides[axis] = tiling.keys;
            // An empty tile ends each row, so that no row's last tile is next to another's first.
            tiling.keys *= tiles as u64 + 2;
        }
        Some(tiling)
    }

    /// The number of a position's tile along one axis, and the share of that tile which is below it.
    #[inline(always)]
    fn locate(&self, position: &[f64], axis: usize) -> (u32, f64) {
        let tiles = (position[axis] - self.low[axis]) * self.scale;
        let whole = tiles as u32;
        (whole, tiles - f64::from(whole))
    }

    /// The key of each position's tile.
    #[inline(never)]
    pub fn keys_of(&self, coords: &[f64]) -> Result<Vec<u64>> {
        let mut keys = memory::filled(0, coords.len() / self.dim)?;
        for axis in 0..self.dim {
            for (key, position) in keys.iter_mut().zip(coords.chunks_exact(self.dim)) {
                *key += u64::from(self.locate(position, axis).0) * self.strides[axis];
            }
        }
        Ok(keys)
    }

    /// Whether two positions are within about a radius of each other.
    #[inline(always)]
    pub fn are_near(&self, a: &[f64], b: &[f64]) -> bool {
        let radii = a.iter().zip(b).map(|(a, b)| (a - b) * self.scale * SIDE);
        radii.map(|radii| radii * radii).sum::<f64>() <= 1.0
    }

    /// The sides of its tile that a position is within a radius of, as [`side_bit`]s.
    #[inline(always)]
    pub fn borders(&self, position: &[f64]) -> u8 {
        const REACH: f64 = 1.0 / SIDE + SLACK;
        let mut borders = 0;
        for axis in 0..position.len().min(MOST_DIM) {
            let (_, share) = self.locate(position, axis);
            borders |= u8::from(share <= REACH) * side_bit(axis, false);
            borders |= u8::from(share >= 1.0 - REACH) * side_bit(axis, true);
        }
        borders
    }
}
