//! Two segments, followed leg by leg.

use std::ops::Range;
use std::sync::Arc;

use super::approach::{
    Offset, StoredRadius, Vector, along, least_square, minus, near_span, square,
};
use crate::collections::extremes::{greater, lesser};

/// An arc of the unit sphere leaves its chord by at most this many times the chord's square. That
/// is π²/32, rounded up, and covers their difference in pace too.
pub const BEND: f64 = 0.31;
/// Up to a chord with this square (6 km), two terms of a series place a point of an arc to a
/// thousandth of a millimetre.
const SHORT_ARC: f64 = 1e-6;
/// Distances near the radius are found to this share of it.
pub const ARC_ERROR: f64 = 1e-6;
/// The work of solving one stretch.
pub const STRETCH_STEPS: u64 = 3;
/// Placing two things on long arcs, or halving those, takes as long as this many stretches.
const ARC_STRETCHES: u64 = 8;

/// The fixes, in stored coordinates.
pub struct Legs<const DIM: usize> {
    pub times: Arc<Vec<f64>>,
    pub coords: Arc<Vec<f64>>,
    /// Whether the places are unit vectors, and the legs arcs.
    pub is_on_earth: bool,
}

/// Where two things are at a time.
#[derive(Clone, Copy)]
struct Moment<const DIM: usize> {
    time: f64,
    places: [Vector<DIM>; 2],
}

impl<const DIM: usize> Moment<DIM> {
    #[inline(always)]
    fn offset(&self) -> Offset<DIM> {
        Offset { time: self.time, vector: minus(self.places[0], self.places[1]) }
    }

    /// The squares of the chords that the two travel to a later moment.
    fn chords(&self, later: &Self) -> [f64; 2] {
        [0, 1].map(|side| square(minus(later.places[side], self.places[side])))
    }

    /// On Earth, how far the offset leaves a steady motion on its way to a later moment, at most.
    ///
    /// Each of the two leaves its own chord, but two that travel together do so alike. With arcs
    /// of angles α and β, the offset d has |d″| ≤ α²|d| + |α² − β²|, and leaves its line by an
    /// eighth of that. The two factors put this in terms of chords, up to a right angle.
    fn bend(&self, later: &Self) -> f64 {
        const RIGHT_ANGLE: f64 = 2.0;
        const BY_OFFSET: f64 = 0.23;
        const BY_PACE: f64 = 0.29;
        let [a, b] = self.chords(later);
        let each_alone = BEND * (a + b);
        if a.max(b) > RIGHT_ANGLE {
            return each_alone;
        }
        let farthest = square(self.offset().vector).max(square(later.offset().vector)).sqrt();
        each_alone.min(BY_OFFSET * a.max(b) * farthest + BY_PACE * (a - b).abs())
    }

    /// On Earth, the moment halfway to a later one, unless the way there is as good as straight.
    fn halfway(&self, later: &Self, bend: f64, radius: &StoredRadius) -> Option<Self> {
        let time = self.time + (later.time - self.time) / 2.0;
        let is_bent = bend > ARC_ERROR * radius.plain
            && self.chords(later).iter().any(|&chord| chord > radius.flat);
        (is_bent && self.time < time && time < later.time).then(|| {
            let share = (time - self.time) / (later.time - self.time);
            Self {
                time,
                places: [0, 1].map(|side| on_arc(self.places[side], later.places[side], share)),
            }
        })
    }
}

impl<const DIM: usize> Legs<DIM> {
    #[inline(always)]
    pub fn has_arcs(&self) -> bool {
        DIM == 3 && self.is_on_earth
    }

    #[inline(always)]
    pub fn fix(&self, fix: usize) -> Vector<DIM> {
        self.coords.as_chunks().0[fix]
    }

    /// The last of some fixes that is at or before a time, or else the first of them.
    #[inline]
    pub fn fix_at(&self, fixes: Range<usize>, time: f64) -> usize {
        match &self.times[fixes.start + 1..fixes.end] {
            [next, ..] if *next > time => fixes.start,
            later => fixes.start + later.partition_point(|&later| later <= time),
        }
    }

    /// The place at a time from that of a fix up to the next. For a segment's last fix, the time
    /// must be that of the fix.
    #[inline(always)]
    pub fn place(&self, fix: usize, time: f64) -> Vector<DIM> {
        let next = (fix + 1).min(self.times.len() - 1);
        let duration = self.times[next] - self.times[fix];
        let share = (time - self.times[fix]) / if duration > 0.0 { duration } else { 1.0 };
        if self.has_arcs() {
            return on_arc(self.fix(fix), self.fix(next), share);
        }
        along(self.fix(fix), minus(self.fix(next), self.fix(fix)), share)
    }

    /// Shows `visit` each stretch of a span in which both keep to one leg, until it returns false.
    /// The `fixes` are each segment's last at or before the span's start. Returns the number of
    /// stretches shown.
    #[inline(always)]
    fn follow(
        &self,
        [mut a, mut b]: [usize; 2],
        [from, to]: [f64; 2],
        mut visit: impl FnMut(&Moment<DIM>, &Moment<DIM>) -> bool,
    ) -> u64 {
        let mut before = Moment { time: from, places: [self.place(a, from), self.place(b, from)] };
        let mut stretches = 0;
        loop {
            let mut time = to;
            if from < to {
                let [next_a, next_b] = [self.times[a + 1], self.times[b + 1]];
                time = lesser(lesser(next_a, next_b), to);
                a += usize::from(next_a == time);
                b += usize::from(next_b == time);
            }
            let after = Moment { time, places: [self.place(a, time), self.place(b, time)] };
            stretches += 1;
            if !visit(&before, &after) || time == to {
                return stretches;
            }
            before = after;
        }
    }

    /// Tells `near` of the times within a span at which the two are near, in order. Returns the work
    /// that it took, in stretches.
    #[inline(always)]
    pub fn near_spans(
        &self,
        fixes: [usize; 2],
        span: [f64; 2],
        radius: &StoredRadius,
        near: &mut impl FnMut([f64; 2]),
    ) -> u64 {
        let mut long_arcs = 0;
        let stretches = self.follow(fixes, span, |before, after| {
            if self.has_arcs() {
                long_arcs += near_spans_on_arcs(before, after, radius, near);
            } else if let Some(span) = near_span(before.offset(), after.offset(), radius) {
                near(span);
            }
            true
        });
        stretches + ARC_STRETCHES * long_arcs
    }

    /// How far apart the two get within a span, or infinity if that is more than `limit`.
    pub fn farthest(
        &self,
        fixes: [usize; 2],
        span: [f64; 2],
        radius: &StoredRadius,
        limit: f64,
        work: &mut u64,
    ) -> f64 {
        let mut most = 0.0;
        let mut halvings = 0;
        let stretches = self.follow(fixes, span, |before, after| {
            // In straight motion, the distance is greatest at an end.
            let square = square(after.offset().vector);
            most = greater(most, square);
            if self.has_arcs() && most <= limit * limit {
                halvings += farthest_on_arcs(before, after, radius, &mut most);
            }
            most <= limit * limit
        });
        *work += STRETCH_STEPS * (stretches + ARC_STRETCHES * halvings);
        if most <= limit * limit { most.sqrt() } else { f64::INFINITY }
    }
}

/// The point this share of the way along the great circle between two unit vectors.
fn on_arc<const DIM: usize>(from: Vector<DIM>, to: Vector<DIM>, share: f64) -> Vector<DIM> {
    let step = minus(to, from);
    let chord_square = square(step);
    let rest = 1.0 - share;
    if chord_square <= SHORT_ARC || share == 0.0 {
        let bulge = |share: f64| chord_square / 6.0 * share * (1.0 - share * share);
        return along(along(along(from, step, share), from, bulge(rest)), to, bulge(share));
    }
    let sum = along(from, to, 1.0);
    if share == 0.5 {
        return along([0.0; DIM], sum, 1.0 / square(sum).sqrt());
    }
    let angle = 2.0 * libm::atan2(chord_square.sqrt(), square(sum).sqrt());
    let weight = |share: f64| libm::sincos(share * angle).0 / libm::sincos(angle).0;
    along(along([0.0; DIM], from, weight(rest)), to, weight(share))
}

/// Halves the stretch only where its bend leaves the answer in doubt. Each halving halves the
/// chords, so the recursion is some twenty deep at most. Returns the number of long arcs seen.
fn near_spans_on_arcs<const DIM: usize>(
    before: &Moment<DIM>,
    after: &Moment<DIM>,
    radius: &StoredRadius,
    near: &mut dyn FnMut([f64; 2]),
) -> u64 {
    let [a, b] = [before, after].map(Moment::offset);
    let chords = before.chords(after).iter().sum::<f64>();
    let mut long_arcs = u64::from(chords > SHORT_ARC);
    let bend = if chords > radius.flat { before.bend(after) } else { BEND * chords };
    if least_square(a.vector, b.vector) > (radius.wide + bend) * (radius.wide + bend) {
        return long_arcs;
    }
    let is_within = square(a.vector).max(square(b.vector)).sqrt() + bend <= radius.plain;
    if !is_within && let Some(middle) = before.halfway(after, bend, radius) {
        long_arcs = 1 + near_spans_on_arcs(before, &middle, radius, near);
        long_arcs += near_spans_on_arcs(&middle, after, radius, near);
    } else if let Some(span) = near_span(a, b, radius) {
        near(span);
    }
    long_arcs
}

/// Raises `most` to the square of the greatest distance between two moments. Returns the number of
/// halvings.
fn farthest_on_arcs<const DIM: usize>(
    before: &Moment<DIM>,
    after: &Moment<DIM>,
    radius: &StoredRadius,
    most: &mut f64,
) -> u64 {
    let [a, b] = [before, after].map(|moment| square(moment.offset().vector));
    let bend = before.bend(after);
    let bound = a.max(b).sqrt() + bend;
    if bound * bound > *most
        && let Some(middle) = before.halfway(after, bend, radius)
    {
        *most = most.max(square(middle.offset().vector));
        let earlier = farthest_on_arcs(before, &middle, radius, most);
        return 1 + earlier + farthest_on_arcs(&middle, after, radius, most);
    }
    0
}
