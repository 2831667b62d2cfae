//! Runs of legs as nearly steady motions, halved where those leave the answer in doubt.
//!
//! Slices suit the usual rate of fixes, so a fast logger has hundreds of legs in one. This follows
//! it past another segment in time that grows with the logarithm of that number.

use std::ops::Range;

use super::approach::{MARGIN, StoredRadius, Vector, along, least_square, minus, square};
use super::legs::{BEND, Legs, STRETCH_STEPS};
use crate::collections::extremes::greater;
use crate::model::{Result, memory};

/// Two runs are followed leg by leg if neither has more legs than this.
const FEW: usize = 16;
/// A segment is *dense* in a slice if it has more legs there than this.
const DENSE: usize = 32;
/// The strays of a dense run's halves are kept, down to those of this many legs.
const LEAST_KEPT: usize = 8;
/// The work of judging two runs.
const RUN_STEPS: u64 = 10;

/// The legs from one fix of a segment to a later one.
#[derive(Clone, Copy)]
pub struct Run {
    pub first: usize,
    pub last: usize,
}

impl Run {
    #[inline(always)]
    pub fn legs(self) -> usize {
        self.last - self.first
    }

    #[inline(always)]
    pub fn is_dense(self) -> bool {
        self.legs() > DENSE
    }

    #[inline(always)]
    pub fn fixes(self) -> Range<usize> {
        self.first..self.last + 1
    }

    #[inline]
    fn middle(self) -> usize {
        self.first + self.legs() / 2
    }

    #[inline]
    fn halves(self) -> [Self; 2] {
        [Self { last: self.middle(), ..self }, Self { first: self.middle(), ..self }]
    }

    /// Where its stray is kept. The middles of kept runs are at least half of [`LEAST_KEPT`] apart.
    #[inline]
    fn place(self) -> usize {
        self.middle() / (LEAST_KEPT / 2)
    }
}

/// A run, and how far it strays from a steady motion between its ends.
#[derive(Clone, Copy)]
struct Bounded {
    run: Run,
    stray: f64,
    is_of_dense: bool,
}

pub struct Strays {
    kept: Vec<f64>,
    /// How far rounding may move a place.
    pub noise: f64,
}

impl Strays {
    pub fn new(noise: f64) -> Self {
        Self { kept: Vec::new(), noise }
    }

    /// Keeps the strays of a dense run and of its halves.
    pub fn keep<const DIM: usize>(&mut self, legs: &Legs<DIM>, run: Run) -> Result<()> {
        if run.legs() < LEAST_KEPT {
            return Ok(());
        }
        if self.kept.is_empty() {
            self.kept = memory::filled(0.0, legs.times.len() / (LEAST_KEPT / 2) + 1)?;
        }
        self.kept[run.place()] = self.measure(legs, run);
        run.halves().into_iter().try_for_each(|half| self.keep(legs, half))
    }

    #[inline]
    fn measure<const DIM: usize>(&self, legs: &Legs<DIM>, Run { first, last }: Run) -> f64 {
        let ends = [legs.fix(first), legs.fix(last)];
        self.noise + stray(legs, first + 1..last, ends, [legs.times[first], legs.times[last]])
    }

    #[inline]
    fn bound<const DIM: usize>(&self, legs: &Legs<DIM>, run: Run, is_of_dense: bool) -> Bounded {
        let is_kept = is_of_dense && run.legs() >= LEAST_KEPT;
        let stray = if is_kept { self.kept[run.place()] } else { self.measure(legs, run) };
        Bounded { run, stray, is_of_dense }
    }
}

/// A search for the times at which two segments are near.
pub struct Descent<'a, const DIM: usize> {
    pub legs: &'a Legs<DIM>,
    pub strays: &'a Strays,
    pub radius: &'a StoredRadius,
    /// Is told of those times, in order.
    pub near: &'a mut dyn FnMut([f64; 2]),
}

impl<const DIM: usize> Descent<'_, DIM> {
    /// Searches a span that is more than an instant, and lies within each segment's run for one
    /// slice. Returns the work that it took.
    pub fn search(&mut self, runs: [Run; 2], span: [f64; 2]) -> u64 {
        self.descend(runs.map(|run| self.strays.bound(self.legs, run, run.is_dense())), span)
    }

    #[inline(always)]
    fn steady_place(&self, Run { first, last }: Run, time: f64) -> Vector<DIM> {
        let times = &self.legs.times;
        let from = self.legs.fix(first);
        let share = (time - times[first]) / (times[last] - times[first]);
        along(from, minus(self.legs.fix(last), from), share)
    }

    /// Each level halves one of two runs, so the recursion is less than 64 deep.
    fn descend(&mut self, both: [Bounded; 2], span: [f64; 2]) -> u64 {
        let [a, b] = both;
        let from = minus(self.steady_place(a.run, span[0]), self.steady_place(b.run, span[0]));
        let to = minus(self.steady_place(a.run, span[1]), self.steady_place(b.run, span[1]));
        let outer = (self.radius.wide + a.stray + b.stray) * (1.0 + MARGIN);
        let inner = self.radius.plain - a.stray - b.stray;
        if least_square(from, to) > outer * outer {
            return RUN_STEPS;
        }
        if inner > 0.0 && square(from).max(square(to)) <= inner * inner {
            (self.near)(span);
            return RUN_STEPS;
        }
        if a.run.legs().max(b.run.legs()) <= FEW {
            let fixes = [
                self.legs.fix_at(a.run.fixes(), span[0]),
                self.legs.fix_at(b.run.fixes(), span[0]),
            ];
            return STRETCH_STEPS * self.legs.near_spans(fixes, span, self.radius, &mut self.near);
        }
        let side = usize::from(a.run.legs() == 1 || (b.run.legs() > 1 && b.stray > a.stray));
        let Bounded { run, is_of_dense, .. } = both[side];
        let middle = self.legs.times[run.middle()];
        let parts = [[span[0], middle.min(span[1])], [middle.max(span[0]), span[1]]];
        let mut work = RUN_STEPS;
        for (half, part) in run.halves().into_iter().zip(parts) {
            if part[0] < part[1] {
                let mut halved = both;
                halved[side] = self.strays.bound(self.legs, half, is_of_dense);
                work += self.descend(halved, part);
            }
        }
        work
    }
}

/// How far some fixes, and the legs through them, are from a steady motion between two places.
#[inline]
pub fn stray<const DIM: usize>(
    legs: &Legs<DIM>,
    fixes: Range<usize>,
    [from, to]: [Vector<DIM>; 2],
    [start, end]: [f64; 2],
) -> f64 {
    let step = minus(to, from);
    let mut most = 0.0;
    let mut longest_chord = 0.0;
    let mut before = from;
    for fix in fixes {
        let place = legs.fix(fix);
        let steady = along(from, step, (legs.times[fix] - start) / (end - start));
        most = greater(most, square(minus(place, steady)));
        if legs.has_arcs() {
            longest_chord = greater(longest_chord, square(minus(place, before)));
            before = place;
        }
    }
    let bend = if legs.has_arcs() {
        BEND * greater(longest_chord, square(minus(to, before)))
    } else {
        0.0
    };
    most.sqrt() + bend
}
