//! Two segments, followed leg by leg.

use std::sync::Arc;

use super::approach::{
    Offset, StoredRadius, Vector, along, least_square, minus, near_span, square,
};

/// An arc of the unit sphere leaves its chord by at most this many times the chord's square. That
/// is π²/32, rounded up, and covers their difference in pace too.
pub const BEND: f64 = 0.31;
/// Up to a chord with this square (6 km), two terms of a series place a point of an arc to a
/// thousandth of a millimetre.
const SHORT_ARC: f64 = 1e-6;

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

    /// On Earth, the moment halfway to a later one, unless the way there is as good as straight.
    fn halfway(&self, later: &Self, radius: &StoredRadius) -> Option<Self> {
        let time = self.time + (later.time - self.time) / 2.0;
        let is_bent = self.chords(later).iter().any(|&chord| chord > radius.flat);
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
                time = if next_a < time { next_a } else { time };
                time = if next_b < time { next_b } else { time };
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

    /// Tells `near` of the times within a span at which the two are near, in order.
    #[inline(always)]
    pub fn near_spans(
        &self,
        fixes: [usize; 2],
        span: [f64; 2],
        radius: &StoredRadius,
        near: &mut impl FnMut([f64; 2]),
    ) -> u64 {
        self.follow(fixes, span, |before, after| {
            if self.has_arcs() {
                near_spans_on_arcs(before, after, radius, near);
            } else if let Some(span) = near_span(before.offset(), after.offset(), radius) {
                near(span);
            }
            true
        })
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
        *work += self.follow(fixes, span, |before, after| {
            // In straight motion, the distance is greatest at an end.
            let square = square(after.offset().vector);
            most = if square > most { square } else { most };
            if self.has_arcs() && most <= limit * limit {
                farthest_on_arcs(before, after, radius, &mut most);
            }
            most <= limit * limit
        });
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
    let angle = 2.0 * libm::atan2(chord_square.sqrt(), square(sum).sqrt());
    let weight = |share: f64| libm::sincos(share * angle).0 / libm::sincos(angle).0;
    along(along([0.0; DIM], from, weight(rest)), to, weight(share))
}

/// Halves the stretch only where its bend leaves the answer in doubt. Each halving halves the
/// chords, so the recursion is some twenty deep at most.
fn near_spans_on_arcs<const DIM: usize>(
    before: &Moment<DIM>,
    after: &Moment<DIM>,
    radius: &StoredRadius,
    near: &mut dyn FnMut([f64; 2]),
) {
    let [a, b] = [before, after].map(Moment::offset);
    let bend = BEND * before.chords(after).iter().sum::<f64>();
    if least_square(a.vector, b.vector) > (radius.wide + bend) * (radius.wide + bend) {
        return;
    }
    let is_within = square(a.vector).max(square(b.vector)).sqrt() + bend <= radius.plain;
    if !is_within && let Some(middle) = before.halfway(after, radius) {
        near_spans_on_arcs(before, &middle, radius, near);
        near_spans_on_arcs(&middle, after, radius, near);
    } else if let Some(span) = near_span(a, b, radius) {
        near(span);
    }
}

/// Raises `most` to the square of the greatest distance between two moments.
fn farthest_on_arcs<const DIM: usize>(
    before: &Moment<DIM>,
    after: &Moment<DIM>,
    radius: &StoredRadius,
    most: &mut f64,
) {
    let [a, b] = [before, after].map(|moment| square(moment.offset().vector));
    let bound = a.max(b).sqrt() + BEND * before.chords(after).iter().sum::<f64>();
    if bound * bound > *most
        && let Some(middle) = before.halfway(after, radius)
    {
        *most = most.max(square(middle.offset().vector));
        farthest_on_arcs(before, &middle, radius, most);
        farthest_on_arcs(&middle, after, radius, most);
    }
}
