//! Starts in `f32`, for the vector test.

use wide::f32x8;

use super::vector::LANES;
use crate::collections::bits;
use crate::model::{Life, Result, memory};

/// Times rounded to `f32`, which keeps their order but may make unequal ones equal. That is
/// enough to rule most points out, and never enough to rule one in.
#[derive(Default)]
pub struct RoughTimes {
    origin: f64,
    pub vectors: Vec<f32x8>,
}

impl RoughTimes {
    pub fn load(&mut self, origin: f64, lives: &[Life]) -> Result<()> {
        self.origin = origin;
        self.vectors.clear();
        memory::reserve(&mut self.vectors, lives.len().div_ceil(LANES))?;
        self.vectors.extend(lives.chunks(LANES).map(|octet| {
            let mut starts = [0.0; LANES];
            starts
                .iter_mut()
                .zip(octet)
                .for_each(|(start, life)| *start = (life.start - origin) as f32);
            f32x8::from(starts)
        }));
        Ok(())
    }

    #[inline(always)]
    pub fn rough(&self, time: f64) -> f32 {
        (time - self.origin) as f32
    }

    /// Those of the first `len` points, in one word, that may have started by `time`.
    #[inline]
    pub fn started_by(&self, time: f32, word: usize, len: usize) -> u64 {
        let time = f32x8::splat(time);
        let octets = self.vectors[word * (64 / LANES)..len.div_ceil(LANES)].iter().take(64 / LANES);
        let started = octets.rev().fold(0, |so_far, starts| {
            so_far << LANES | u64::from(starts.simd_le(time).to_bitmask())
        });
        started & bits::below(len, word)
    }
}
