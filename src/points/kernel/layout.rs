//! Positions in `f32`, eight to a vector, and the `f64` test for the pairs on the rim.

use std::cell::Cell;

use wide::f32x8;

use super::rough_times::RoughTimes;
use super::vector::LANES;
use crate::collections::{bits, extremes};
use crate::geometry::{Region, Space, TreeKind, with_dim};
use crate::model::{Norm, Point, Result, memory};
use crate::patterns::Links;
use crate::points::adjacency::{Adjacency, Link};

/// Beyond this many radii from the origin, squares could overflow `f32`.
const FARTHEST: f32 = 1e15;
/// The work of deciding one pair in `f64`.
const RIM_STEPS: u64 = 4;

/// Distances in radii: up to `near` is surely within the radius, past `far` surely beyond it.
#[derive(Clone, Copy, Default)]
pub struct Rim {
    pub near: f32x8,
    pub far: f32x8,
}

impl Rim {
    /// For points that are within `farthest` radii of the origin along each axis.
    pub fn within(space: &Space, farthest: f32) -> Self {
        // Each axis of a difference is off by up to two roundings of `farthest`, and the sums
        // add a few roundings of their own, relative to a distance of at most two radii. The rest
        // leaves room for the tolerance of a stream.
        let dim = space.dim as f32;
        let axes = if space.norm == Norm::Squares { dim.sqrt() } else { dim };
        let error = f32::EPSILON * (2.0 * farthest * axes + 2.0 * dim + 24.0);
        Self { near: f32x8::splat(1.0 - error), far: f32x8::splat(1.0 + error) }
    }
}

/// What the vector test makes of the points of one word.
#[derive(Clone, Copy)]
pub struct Sorted {
    /// The links that the test is sure of.
    pub links: Links,
    /// The points whose link may be stronger than `links` says, and must be tested in `f64`.
    pub rim: u64,
}

/// What is kept of each point's cell, after its position.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    None,
    /// The low corner and the high one, which settle the gap between two cells.
    Box,
    /// How far a ball extends from the point, which only rules pairs out.
    Slack,
}

/// Some points, laid out for the vector test.
pub struct Layout {
    pub adjacency: Adjacency,
    pub extent: Extent,
    /// Vectors for each octet, which is eight points.
    pub stride: usize,
    pub vectors: Vec<f32x8>,
    points: Vec<Point>,
    /// The starts of the first points, if they were loaded.
    pub starts: RoughTimes,
    pub rim: Rim,
    /// Octets tested so far.
    pub work: Cell<u64>,
}

impl Layout {
    pub fn new(adjacency: Adjacency) -> Self {
        let dim = adjacency.space.dim;
        let (extent, stride) = match adjacency.cut.as_ref().map(|cut| cut.hierarchy.kind()) {
            None => (Extent::None, dim),
            Some(TreeKind::Boxes) => (Extent::Box, 3 * dim),
            // Under a caller's distance there are no vectors to use it with.
            Some(TreeKind::Cover) if dim == 0 => (Extent::None, 0),
            Some(TreeKind::Cover) => (Extent::Slack, dim + 1),
        };
        Self {
            extent,
            stride,
            adjacency,
            vectors: Vec::new(),
            points: Vec::new(),
            starts: RoughTimes::default(),
            rim: Rim::default(),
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

    /// Holds `len` points, which should lie near `origin`. Returns false if `f32` can tell
    /// nothing of them.
    pub fn load(
        &mut self,
        origin: Point,
        len: usize,
        points: impl Iterator<Item = Point>,
    ) -> Result<bool> {
        self.make_room(len)?;
        self.points.extend(points);
        let Adjacency { space, inner, cut, .. } = &self.adjacency;
        let origin = space.position(origin);
        let scale = 1.0 / inner;
        let vectors = &mut self.vectors[..];
        let stride = self.stride;
        let mut farthest = with_dim(
            space.dim,
            #[inline(always)]
            |dim| {
                let origin = &origin[..dim];
                let mut farthest = extremes::Greatest::from(0.0);
                for (index, &point) in self.points.iter().enumerate() {
                    let octet = &mut vectors[index / LANES * stride..][..dim];
                    let position = &space.coords[point.index() * dim..][..dim];
                    for axis in 0..dim {
                        let offset = (position[axis] - origin[axis]) * scale;
                        octet[axis].as_mut_array()[index % LANES] = offset as f32;
                        farthest = farthest.with(offset.abs());
                    }
                }
                farthest.get() as f32
            },
        );
        if let Some(cut) = cut.as_ref().filter(|_| self.extent != Extent::None) {
            for (index, &point) in self.points.iter().enumerate() {
                let extent = &mut vectors[index / LANES * stride..][space.dim..stride];
                let mut set = |at: usize, length: f64| {
                    extent[at].as_mut_array()[index % LANES] = (length * scale) as f32;
                };
                match cut.region(space, point) {
                    Region::Ball { .. } => set(0, cut.slack(space, point)),
                    Region::Box { low, high } => {
                        for axis in 0..space.dim {
                            set(axis, low[axis] - origin[axis]);
                            set(space.dim + axis, high[axis] - origin[axis]);
                        }
                    }
                }
            }
            farthest += (cut.limit * scale) as f32;
        }
        self.rim = Rim::within(space, farthest);
        Ok(space.dim > 0 && scale.is_normal() && farthest < FARTHEST)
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
        self.rim = source.rim;
        let vectors = &mut self.vectors[..];
        let sources = &source.vectors[..];
        let points = &mut self.points;
        with_stride(
            self.stride,
            #[inline(always)]
            |stride| {
                for (to, from) in indices.iter().map(|&index| index as usize).enumerate() {
                    also(from);
                    points.push(source.points[from]);
                    let octet = &mut vectors[to / LANES * stride..][..stride];
                    let source = &sources[from / LANES * stride..][..stride];
                    for axis in 0..stride {
                        octet[axis].as_mut_array()[to % LANES] =
                            source[axis].as_array()[from % LANES];
                    }
                }
            },
        );
        Ok(())
    }

    #[inline(always)]
    pub fn charge(&self, steps: u64) {
        self.work.set(self.work.get() + steps);
    }

    /// The links from `probe` to the `wanted` points of one word, given how they were sorted.
    #[inline(always)]
    pub fn settle(&self, sorted: Sorted, probe: usize, word: usize, wanted: u64) -> Links {
        let Links { adjacent, exact } = sorted.links;
        let links = Links { adjacent: adjacent & wanted, exact: exact & wanted };
        match sorted.rim & wanted {
            0 => links,
            rim => self.settle_rim(links, probe, word, rim),
        }
    }

    #[inline(never)]
    fn settle_rim(&self, mut links: Links, probe: usize, word: usize, rim: u64) -> Links {
        self.charge(RIM_STEPS * u64::from(rim.count_ones()));
        for index in bits::in_word(rim, word) {
            let link = self.adjacency.link(self.points[probe], self.points[index]);
            links.adjacent |= u64::from(link != Link::None) << (index % 64);
            links.exact |= u64::from(link == Link::Exact) << (index % 64);
        }
        links
    }
}

/// As [`with_dim`], and for the plane with boxes too.
#[inline(always)]
fn with_stride<T>(stride: usize, work: impl FnOnce(usize) -> T) -> T {
    if stride == 6 { work(6) } else { with_dim(stride, work) }
}
