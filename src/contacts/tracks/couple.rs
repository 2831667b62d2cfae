//! What the knots alone tell of two segments: where they are surely near, and where they may be.

use std::ops::Range;

use super::approach::{Approach, MARGIN, StoredRadius, Vector, minus, square};
use crate::collections::extremes::greater;

/// Where a segment is at one bound. Before its start and after its end, that is its nearest fix.
#[derive(Clone, Copy)]
pub struct Knot<const DIM: usize> {
    pub place: Vector<DIM>,
    /// How far the segment strays from a steady motion to the next knot, at most.
    pub stray: f64,
    /// The segment's last fix at or before the bound, or else its first.
    pub fix: u32,
}

/// Whether two segments are surely near throughout a slice, given the squares of their distances at
/// its ends, and how far they stray between them.
#[inline(always)]
pub fn stay_within([from, to]: [f64; 2], stray: f64, radius: &StoredRadius) -> bool {
    let inner = radius.plain - stray;
    (inner > 0.0) & (greater(from, to) <= inner * inner)
}

/// Two segments, over the slices that they share.
pub struct Couple<'a, const DIM: usize> {
    pub first_slice: usize,
    pub knots: [&'a [Knot<DIM>]; 2],
}

impl<const DIM: usize> Couple<'_, DIM> {
    #[inline(always)]
    fn at(&self, bound: usize) -> [&Knot<DIM>; 2] {
        [&self.knots[0][bound - self.first_slice], &self.knots[1][bound - self.first_slice]]
    }

    #[inline(always)]
    pub fn offset(&self, bound: usize) -> Vector<DIM> {
        let [a, b] = self.at(bound);
        minus(a.place, b.place)
    }

    #[inline(always)]
    pub fn fixes(&self, bound: usize) -> [usize; 2] {
        let [a, b] = self.at(bound);
        [a.fix as usize, b.fix as usize]
    }

    #[inline(always)]
    pub fn stray(&self, slice: usize) -> f64 {
        let [a, b] = self.at(slice);
        a.stray + b.stray
    }

    #[inline(always)]
    fn knots_at(&self, bounds: Range<usize>) -> impl Iterator<Item = (&Knot<DIM>, &Knot<DIM>)> {
        let own = bounds.start - self.first_slice..bounds.end - self.first_slice;
        self.knots[0][own.clone()].iter().zip(&self.knots[1][own])
    }

    /// At how many of some bounds, from the first on, the two are near.
    #[inline(always)]
    pub fn near_bounds(&self, bounds: Range<usize>, radius: &StoredRadius) -> usize {
        let mut count = 0;
        for (a, b) in self.knots_at(bounds) {
            if !radius.holds(square(minus(a.place, b.place))) {
                break;
            }
            count += 1;
        }
        count
    }

    /// Throughout how many of some slices, from the first on, the two surely are.
    #[inline(always)]
    pub fn slices_within(&self, slices: Range<usize>, radius: &StoredRadius) -> usize {
        let mut before = square(self.offset(slices.start));
        let mut stray = self.stray(slices.start);
        let mut count = 0;
        for (a, b) in self.knots_at(slices.start + 1..slices.end + 1) {
            let after = square(minus(a.place, b.place));
            if !stay_within([before, after], stray, radius) {
                break;
            }
            before = after;
            stray = a.stray + b.stray;
            count += 1;
        }
        count
    }

    /// The distance that their steady motions must come within, for them to meet in a slice.
    #[inline(always)]
    pub fn outer(&self, slice: usize, radius: &StoredRadius) -> f64 {
        (radius.wide + self.stray(slice)) * (1.0 + MARGIN)
    }

    /// The earliest and the latest time in a slice at which they could be near.
    #[inline(always)]
    pub fn possible(&self, slice: usize, bounds: &[f64], radius: &StoredRadius) -> [f64; 2] {
        let outer = self.outer(slice, radius);
        let Approach { share, square, length_square } =
            Approach::of(self.offset(slice), self.offset(slice + 1));
        let half = (greater(outer * outer - square, 0.0) / length_square).sqrt();
        let duration = bounds[slice + 1] - bounds[slice];
        let time = |share: f64| bounds[slice] + share * duration;
        // Two segments at rest may give a NaN, which fails both tests.
        let [first, last] = [share - half, share + half];
        [time(if first > 0.0 { first } else { 0.0 }), time(if last < 1.0 { last } else { 1.0 })]
    }
}
