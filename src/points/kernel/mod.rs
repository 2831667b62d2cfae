//! The pair test, eight pairs at a time, on WebAssembly SIMD, SSE, AVX2 or NEON.
//!
//! Positions are copied to `f32`, relative to a nearby origin and in units of the radius. So are
//! the boxes of their cells. That settles the pairs that are clearly within the radius or clearly
//! beyond it. The rest, on the rim, are decided again by [`Adjacency::link`] in `f64`, so the
//! answer is identical to testing every pair that way.

mod common;
mod elders;
mod layout;
mod living;
mod rough_times;
mod sieve;
mod sort;
mod triangles;
mod vector;

pub use elders::{Elders, Trios};
pub use living::Living;
pub use triangles::{Destination, Gathered};
pub use vector::{Compiled, Vector, Work, compiled};

use std::ops::Range;

use crate::collections::bits;
use crate::engine::Counted;
use crate::model::{Point, Result};
use crate::patterns::Links;
use crate::points::adjacency::Adjacency;
use common::count_links;
use layout::Layout;
use sieve::Sieve;
use sort::Question;
use vector::LANES;

/// Some points, and the loops that suit them.
pub struct Lanes {
    pub layout: Layout,
    /// The best sieve for this space, and the sieve that suits the points now held.
    best: Sieve,
    sieve: Sieve,
}

impl Lanes {
    pub fn new(adjacency: Adjacency) -> Self {
        let layout = Layout::new(adjacency);
        let best = Sieve::choose(&layout);
        Self { layout, best, sieve: best }
    }

    /// Holds `len` points, which should lie near `origin`.
    pub fn load(
        &mut self,
        origin: Point,
        len: usize,
        points: impl Iterator<Item = Point>,
    ) -> Result<()> {
        let is_usable = self.layout.load(origin, len, points)?;
        self.sieve = if is_usable { self.best } else { Sieve::UNDECIDED };
        Ok(())
    }

    /// Holds the points of `source` at `indices`, and shows each of those to `also`.
    #[inline(always)]
    pub fn select(
        &mut self,
        source: &Self,
        indices: &[u32],
        also: impl FnMut(usize),
    ) -> Result<()> {
        self.sieve = source.sieve;
        self.layout.select(&source.layout, indices, also)
    }

    /// Octets tested so far.
    pub fn work(&self) -> u64 {
        self.layout.work.get()
    }

    /// Which of the `wanted` points of one word are adjacent to the point at `probe`.
    #[inline(always)]
    pub fn links(&self, probe: usize, word: usize, wanted: u64) -> Links {
        let len = 64 - wanted.leading_zeros() as usize;
        self.layout.charge(1 + (len / LANES) as u64);
        let sorted = self.sieve.sort(&self.layout, Question { probe, word, len });
        self.layout.settle(sorted, probe, word, wanted)
    }

    /// Among the first `len` points, those of one word that are adjacent to the point at `probe`
    /// and may have started by `time`.
    #[inline(always)]
    pub fn started_near(&self, probe: usize, time: f64, word: usize, len: usize) -> u64 {
        let time = self.layout.starts.rough(time);
        let here = (len - 64 * word).min(64);
        match self.sieve.started_near(&self.layout, Question { probe, word, len: here }, time) {
            Some(near) => {
                self.layout.charge(1 + (here / LANES) as u64);
                near & bits::below(len, word)
            }
            None => self.started_near_exactly(probe, time, word, len),
        }
    }

    #[inline(never)]
    fn started_near_exactly(&self, probe: usize, time: f32, word: usize, len: usize) -> u64 {
        self.links(probe, word, self.layout.starts.started_by(time, word, len)).adjacent
    }

    /// Counts the triangles of as many of the anchors from `first` on as there is a quick way to.
    pub fn count_triangles(&self, gathered: Gathered<'_>, first: usize) -> Counted {
        self.sieve
            .triangles
            .map_or_else(Counted::default, |count| count(&self.layout, (gathered, first)))
    }

    /// Lists the triangles of as many anchors as there is a quick way to, and gives the number of
    /// those anchors.
    pub fn list_triangles<'a>(&self, gathered: Gathered<'a>, to: Destination<'a>) -> Result<usize> {
        self.sieve.list_triangles.map_or(Ok(0), |list| list(&self.layout, (gathered, to)))
    }

    /// The number of adjacent pairs whose later point is among `probes`.
    #[inline]
    pub fn count_earlier(&self, probes: Range<usize>) -> u64 {
        match self.sieve.count {
            Some(count) => {
                self.layout.charge((probes.len() * probes.end.div_ceil(LANES)) as u64);
                count(&self.layout, probes)
            }
            None => (0..bits::words(probes.end))
                .map(|word| {
                    count_links(probes.clone(), word, u64::MAX, |probe, wanted| {
                        self.links(probe, word, wanted)
                    })
                })
                .sum(),
        }
    }
}
