//! Two segments in a slice that is too brief to hold a contact that lasts long enough.
//!
//! Only the times of nearness that reach an end of such a slice matter. So the two are followed from
//! each end only until they first part, however often the contact flickers in between.

use std::hint::select_unpredictable;

use super::approach::{Offset, StoredRadius, along, minus, near_span, square};
use super::legs::Legs;

/// Two segments with straight legs, which are both present throughout the slice.
pub struct BriefSlice<'a, const DIM: usize> {
    pub legs: &'a Legs<DIM>,
    pub radius: &'a StoredRadius,
    /// At the slice's start and at its end: each segment's last fix by then, and where one of the two
    /// is from the other.
    pub fixes: [[usize; 2]; 2],
    pub ends: [Offset<DIM>; 2],
}

impl<const DIM: usize> BriefSlice<'_, DIM> {
    /// Tells `near` of those of [`Legs::near_spans`] that reach an end.
    #[inline(always)]
    pub fn near_spans(&self, near: &mut impl FnMut([f64; 2])) {
        let [from, to] = [self.ends[0].time, self.ends[1].time];
        if self.is_near_at(0) {
            let Some([_, parting]) = self.last_near_span::<true>() else { return near([from, to]) };
            near([from, parting]);
        }
        if self.is_near_at(1)
            && let Some([meeting, _]) = self.last_near_span::<false>()
        {
            near([meeting, to]);
        }
    }

    #[inline(always)]
    fn is_near_at(&self, end: usize) -> bool {
        self.radius.holds(square(self.ends[end].vector))
    }

    /// Goes from an end at which the two are near to the first stretch that leaves the radius, if
    /// there is one, and solves that. Most of a search's time goes here, so only the end of the loop
    /// takes a branch.
    #[inline(never)]
    fn last_near_span<const IS_FORWARD: bool>(&self) -> Option<[f64; 2]> {
        let times = &self.legs.times[..];
        let places = &self.legs.coords.as_chunks::<DIM>().0[..times.len()];
        let radius = *self.radius;
        let (first, last) = if IS_FORWARD { (0, 1) } else { (1, 0) };
        let comes_first = |time: f64, other: f64| match IS_FORWARD {
            true => time <= other,
            false => time >= other,
        };
        let step = |fix: usize, is_passed: bool| match IS_FORWARD {
            true => fix + usize::from(is_passed),
            false => fix - usize::from(is_passed),
        };
        let last_time = self.ends[last].time;
        let mut passed = self.ends[first].time;
        // The next fix of each on the way.
        let next = |fix: usize| step(fix, IS_FORWARD || times[fix] == passed);
        let [mut a, mut b] = [next(self.fixes[first][0]), next(self.fixes[first][1])];
        let parted = loop {
            let is_at_a = comes_first(times[a], times[b]);
            let is_at_b = comes_first(times[b], times[a]);
            let own = select_unpredictable(is_at_a, a, b);
            let time = times[own];
            if comes_first(last_time, time) {
                break (!self.is_near_at(last)).then_some(last_time)?;
            }
            // The other's last fix by that time.
            let other = a + b - own - usize::from(IS_FORWARD & !(is_at_a & is_at_b));
            let share = (time - times[other]) / (times[other + 1] - times[other]);
            let there = along(places[other], minus(places[other + 1], places[other]), share);
            if !radius.holds(square(minus(places[own], there))) {
                break time;
            }
            passed = time;
            a = step(a, is_at_a);
            b = step(b, is_at_b);
        };
        match IS_FORWARD {
            true => self.solve([a - 1, b - 1], [passed, parted]),
            false => self.solve([a, b], [parted, passed]),
        }
    }

    /// When the two are near on a stretch of the legs from two fixes.
    #[inline(never)]
    fn solve(&self, [a, b]: [usize; 2], [from, to]: [f64; 2]) -> Option<[f64; 2]> {
        let legs = self.legs;
        let before = minus(legs.place(a, from), legs.place(b, from));
        let [a, b] =
            [a + usize::from(legs.times[a + 1] == to), b + usize::from(legs.times[b + 1] == to)];
        let after = minus(legs.place(a, to), legs.place(b, to));
        near_span(
            Offset { time: from, vector: before },
            Offset { time: to, vector: after },
            self.radius,
        )
    }
}
