//! The pair test, eight pairs at a time, on WebAssembly SIMD, SSE, AVX2 or NEON.
//!
//! Positions are copied to `f32`, relative to a nearby origin and in units of the radius. That
//! settles the pairs that are clearly within the radius, and those that are clearly beyond what
//! their cells could add. The rest, on the rim, are decided again by [`Adjacency::link`] in
//! `f64`, so the answer is identical to testing every pair that way.

mod sieve;
mod vector;

use std::ops::Range;

use crate::collections::{bits, extremes};
use crate::geometry::with_dim;
use crate::model::{Life, Norm, Result, memory};
use crate::points::adjacency::{Adjacency, Link};
use sieve::Sieve;
pub use vector::widest;
use wide::f32x8;

pub const LANES: usize = 8;
/// Beyond this many radii from the origin, squares could overflow `f32`.
const FARTHEST: f32 = 1e15;

/// Which of 64 points are adjacent to one other.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Links {
    pub adjacent: u64,
    /// Those that are adjacent at eps 0 too.
    pub exact: u64,
}

/// Distances in radii: up to `near` is surely within the radius, past `far` surely beyond it.
#[derive(Clone, Copy, Default)]
struct Rim {
    near: f32x8,
    far: f32x8,
}

/// Some points, laid out for the vector test.
pub struct Lanes {
    pub adjacency: Adjacency,
    /// Vectors for each group of eight points: one an axis, and one of slack if there are cells.
    stride: usize,
    vectors: Vec<f32x8>,
    points: Vec<u32>,
    /// Of the first points, if they were given.
    pub starts: RoughTimes,
    rim: Rim,
    /// The best for this space, and the one for the points that are held.
    best: Sieve,
    sieve: Sieve,
    /// Groups of eight tested so far.
    pub work: std::cell::Cell<u64>,
}

impl Lanes {
    pub fn new(adjacency: Adjacency) -> Self {
        let best = Sieve::choose(adjacency.space.norm, adjacency.space.dim, adjacency.has_cells());
        Self {
            stride: adjacency.space.dim + usize::from(adjacency.cut.is_some()),
            adjacency,
            vectors: Vec::new(),
            points: Vec::new(),
            starts: RoughTimes::default(),
            rim: Rim::default(),
            best,
            sieve: best,
            work: Default::default(),
        }
    }

    fn make_room(&mut self, len: usize) -> Result<()> {
        self.points.clear();
        memory::reserve(&mut self.points, len)?;
        let missing = (len.div_ceil(LANES) * self.stride).saturating_sub(self.vectors.len());
        if missing > 0 {
            memory::reserve(&mut self.vectors, missing)?;
            self.vectors.extend(std::iter::repeat_n(f32x8::ZERO, missing));
        }
        Ok(())
    }

    /// Holds `len` points, which should lie near `origin`.
    pub fn load(
        &mut self,
        origin: u32,
        len: usize,
        points: impl Iterator<Item = u32>,
    ) -> Result<()> {
        self.make_room(len)?;
        self.points.extend(points);
        let Adjacency { space, inner, cut, .. } = &self.adjacency;
        let (origin, scale) = (space.position(origin), 1.0 / inner);
        let (vectors, stride) = (&mut self.vectors[..], self.stride);
        let farthest = with_dim(
            space.dim,
            #[inline(always)]
            |dim| {
                let (origin, mut farthest) = (&origin[..dim], extremes::Greatest::from(0.0));
                for (index, &point) in self.points.iter().enumerate() {
                    let group = &mut vectors[index / LANES * stride..][..dim];
                    let position = &space.coords[point as usize * dim..][..dim];
                    for axis in 0..dim {
                        let offset = (position[axis] - origin[axis]) * scale;
                        group[axis].as_mut_array()[index % LANES] = offset as f32;
                        farthest = farthest.with(offset.abs());
                    }
                }
                farthest.get() as f32
            },
        );
        if let Some(cut) = cut {
            for (index, &point) in self.points.iter().enumerate() {
                let slack = &mut vectors[index / LANES * stride + space.dim];
                slack.as_mut_array()[index % LANES] = (cut.slack(point) * scale) as f32;
            }
        }
        // Each axis of a difference is off by up to two roundings of `farthest`, and the sums
        // add a few roundings of their own, relative to a distance of at most two radii. The rest
        // leaves room for the tolerance of a stream.
        let dim = space.dim as f32;
        let axes = if space.norm == Norm::Squares { dim.sqrt() } else { dim };
        let error = f32::EPSILON * (2.0 * farthest * axes + 2.0 * dim + 24.0);
        self.rim = Rim { near: f32x8::splat(1.0 - error), far: f32x8::splat(1.0 + error) };
        let usable = space.dim > 0 && scale.is_normal() && farthest < FARTHEST;
        self.sieve = if usable { self.best } else { Sieve::UNDECIDED };
        Ok(())
    }

    /// Holds the points of `source` at `indices`, and shows each of those to `also`.
    #[inline(always)]
    pub fn select(
        &mut self,
        source: &Self,
        indices: &[u32],
        mut also: impl FnMut(usize),
    ) -> Result<()> {
        self.make_room(indices.len())?;
        (self.rim, self.sieve) = (source.rim, source.sieve);
        let (vectors, sources, points) =
            (&mut self.vectors[..], &source.vectors[..], &mut self.points);
        with_dim(
            self.stride,
            #[inline(always)]
            |stride| {
                for (to, from) in indices.iter().map(|&index| index as usize).enumerate() {
                    also(from);
                    points.push(source.points[from]);
                    let group = &mut vectors[to / LANES * stride..][..stride];
                    let source = &sources[from / LANES * stride..][..stride];
                    for axis in 0..stride {
                        group[axis].as_mut_array()[to % LANES] =
                            source[axis].as_array()[from % LANES];
                    }
                }
            },
        );
        Ok(())
    }

    /// Which of the `wanted` points of one word are adjacent to the point at `probe`.
    #[inline(always)]
    pub fn links(&self, probe: usize, word: usize, wanted: u64) -> Links {
        let len = 64 - wanted.leading_zeros() as usize;
        self.work.set(self.work.get() + 1 + (len / LANES) as u64);
        let (sure, possible) = self.sieve.sort(self, probe, word, len);
        let links = Links { adjacent: sure & wanted, exact: sure & wanted };
        match possible & !sure & wanted {
            0 => links,
            rim => self.settle(links, probe, word, rim),
        }
    }

    /// Among the first `len` points, those of one word that are adjacent to the point at `probe`
    /// and may have started by `time`.
    #[inline(always)]
    pub fn started_near(&self, probe: usize, time: f64, word: usize, len: usize) -> u64 {
        let (time, here) = (self.starts.rough(time), (len - 64 * word).min(64));
        match self.sieve.started_near(self, ((probe, word, here), time)) {
            Some(near) => {
                self.work.set(self.work.get() + 1 + (here / LANES) as u64);
                near & bits::below(len, word)
            }
            None => self.started_near_exactly(probe, time, word, len),
        }
    }

    #[inline(never)]
    fn started_near_exactly(&self, probe: usize, time: f32, word: usize, len: usize) -> u64 {
        self.links(probe, word, self.starts.started_by(time, word, len)).adjacent
    }

    /// The number of adjacent pairs whose later point is among `probes`.
    #[inline]
    pub fn count_earlier(&self, probes: Range<usize>) -> u64 {
        match self.sieve.count {
            Some(count) => {
                self.work.set(self.work.get() + (probes.len() * probes.end.div_ceil(LANES)) as u64);
                count(self, probes)
            }
            None => (0..bits::words(probes.end))
                .map(|word| self.count_links(probes.clone(), word, u64::MAX))
                .sum(),
        }
    }

    /// The same, for the earlier points that are `among` those of one word.
    #[inline(never)]
    fn count_links(&self, probes: Range<usize>, word: usize, among: u64) -> u64 {
        let earlier = |probe| self.links(probe, word, among & bits::below(probe, word)).adjacent;
        (probes.start.max(64 * word + 1)..probes.end)
            .map(|probe| u64::from(earlier(probe).count_ones()))
            .sum()
    }

    #[inline(never)]
    fn settle(&self, mut links: Links, probe: usize, word: usize, rim: u64) -> Links {
        self.work.set(self.work.get() + 4 * u64::from(rim.count_ones()));
        for index in bits::in_word(rim, word) {
            let link = self.adjacency.link(self.points[probe], self.points[index]);
            links.adjacent |= u64::from(link != Link::None) << (index % 64);
            links.exact |= u64::from(link == Link::Exact) << (index % 64);
        }
        links
    }
}

/// Times rounded to `f32`, which keeps their order but may make unequal ones equal. That is
/// enough to rule most points out, and never enough to rule one in.
#[derive(Default)]
pub struct RoughTimes {
    origin: f64,
    vectors: Vec<f32x8>,
}

impl RoughTimes {
    pub fn load(&mut self, origin: f64, lives: &[Life]) -> Result<()> {
        self.origin = origin;
        self.vectors.clear();
        memory::reserve(&mut self.vectors, lives.len().div_ceil(LANES))?;
        self.vectors.extend(lives.chunks(LANES).map(|group| {
            let mut starts = [0.0; LANES];
            starts
                .iter_mut()
                .zip(group)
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
        let groups = self.vectors[word * (64 / LANES)..len.div_ceil(LANES)].iter().take(64 / LANES);
        let started = groups.rev().fold(0, |so_far, starts| {
            so_far << LANES | u64::from(starts.simd_le(time).to_bitmask())
        });
        started & bits::below(len, word)
    }
}
