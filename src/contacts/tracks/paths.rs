//! The segments as a nearly straight motion in each slice, and the contacts of two of them.

use super::approach::{MARGIN, Offset, StoredRadius, Vector, least_square, minus, square};
use super::box_join::{AXES, BoundingBox};
use super::brief::BriefSlice;
use super::couple::{Couple, Knot, stay_within};
use super::legs::{Legs, STRETCH_STEPS};
use super::runs::{Descent, Run, Strays, stray};
use super::slices::{Probed, Segment, Slices};
use crate::collections::extremes::{greater, lesser};
use crate::model::{Contact, Result, memory};

/// The work of judging one slice of a pair.
const SLICE_STEPS: u64 = 3;

/// Where a segment is for some time: near a steady motion between two places. It has only the axes
/// of a box.
pub struct Capsule {
    ends: [Vector<AXES>; 2],
    stray: f64,
}

impl Capsule {
    #[inline(always)]
    fn new<const DIM: usize>(from: Vector<DIM>, to: Vector<DIM>, stray: f64) -> Self {
        let first_axes = |place: Vector<DIM>| {
            std::array::from_fn(|axis| place.get(axis).copied().unwrap_or(0.0))
        };
        Self { ends: [first_axes(from), first_axes(to)], stray }
    }

    /// A box that reaches `margin` beyond it.
    #[inline(always)]
    pub fn bounding_box(&self, margin: f64, number: u32) -> BoundingBox {
        let margin = (margin + self.stray) * (1.0 + MARGIN);
        let mut low = [0.0; AXES];
        let mut high = [0.0; AXES];
        for axis in 0..AXES {
            let [a, b] = [self.ends[0][axis], self.ends[1][axis]];
            low[axis] = lesser(a, b) - margin;
            high[axis] = greater(a, b) + margin;
        }
        BoundingBox::new(low, high, number)
    }

    /// Whether it may come within a radius of another capsule of the same time.
    #[inline]
    pub fn may_meet(&self, other: &Self, radius: &StoredRadius) -> bool {
        let outer = (radius.wide + self.stray + other.stray) * (1.0 + MARGIN);
        let [from, to] = [0, 1].map(|end| minus(self.ends[end], other.ends[end]));
        least_square(from, to) <= outer * outer
    }
}

/// What a search for contacts asks of a slice.
#[derive(Clone, Copy)]
pub struct Probe {
    pub slice: usize,
    /// Whether only the pairs that are near at the slice's start are wanted.
    pub is_instant: bool,
    /// What was probed before. Contacts that reach that were found there.
    pub previous: Option<Probed>,
    pub radius: StoredRadius,
    /// Contacts shorter than this are left out.
    pub shortest: f64,
    /// `shortest`, less what rounding could add to a bound on a contact's length.
    pub least_bound: f64,
}

/// The tracks, in any number of dimensions.
pub trait Paths: Send + Sync {
    fn slices(&self) -> &Slices;

    /// Appends a box for each segment of the probed slice, which reaches half the radius beyond it.
    fn boxes(&self, probe: &Probe, boxes: &mut Vec<BoundingBox>) -> Result<()>;

    /// Where a segment is in a part of a slice, which is more than an instant.
    fn capsule(&self, segment: u32, slice: usize, span: [f64; 2]) -> Capsule;

    /// Whether two segments may be near in a part of the probed slice. It errs only on the rim.
    fn may_meet(&self, segments: [u32; 2], probe: &Probe, span: [f64; 2], work: &mut u64) -> bool;

    /// Appends the contacts of two segments in the probed slice, and in the run of slices that they
    /// stay near into. Returns the work that it took.
    fn trace(&self, segments: [u32; 2], probe: &Probe, contacts: &mut Vec<Contact>) -> Result<u64>;

    /// How far apart two entities get within a span, at whose ends both are present. It is infinite
    /// if that is more than `limit`, or if one is absent meanwhile.
    fn farthest(
        &self,
        pair: [u32; 2],
        span: [f64; 2],
        radius: &StoredRadius,
        limit: f64,
        work: &mut u64,
    ) -> f64;

    /// How far apart two segments of a slice are at its start.
    fn distance(&self, segments: [u32; 2], slice: usize) -> f64;
}

pub struct KnottedPaths<const DIM: usize> {
    legs: Legs<DIM>,
    slices: Slices,
    knots: Vec<Knot<DIM>>,
    strays: Strays,
}

impl<const DIM: usize> KnottedPaths<DIM> {
    /// `noise` is how far rounding may move a place.
    pub fn new(legs: Legs<DIM>, slices: Slices, noise: f64) -> Result<Self> {
        let mut knots: Vec<Knot<DIM>> = Vec::new();
        let mut strays = Strays::new(noise);
        memory::reserve(&mut knots, slices.knots)?;
        for segment in &slices.segments {
            let [first, last] = [segment.first_fix as usize, segment.last_fix as usize];
            let bounds =
                &slices.bounds[segment.first_slice as usize..segment.last_slice as usize + 2];
            let mut fix = first;
            let mut unpassed = first;
            for (at, &bound) in bounds.iter().enumerate() {
                while fix < last && legs.times[fix + 1] <= bound {
                    fix += 1;
                }
                let place =
                    legs.place(fix, lesser(greater(bound, legs.times[first]), legs.times[last]));
                if at > 0
                    && let Some(knot) = knots.last_mut()
                {
                    let passed = std::mem::replace(&mut unpassed, fix + 1)..fix + 1;
                    knot.stray =
                        noise + stray(&legs, passed, [knot.place, place], [bounds[at - 1], bound]);
                    let run = run_between([knot.fix, fix as u32], segment);
                    if run.is_dense() {
                        strays.keep(&legs, run)?;
                    }
                }
                knots.push(Knot { place, stray: 0.0, fix: fix as u32 });
            }
        }
        Ok(Self { legs, slices, knots, strays })
    }

    /// The part of a span in which two segments are both present. It may end before it starts.
    fn shared_part(&self, [a, b]: [&Segment; 2], [from, to]: [f64; 2]) -> [f64; 2] {
        let [a, b] = [self.span_of(a), self.span_of(b)];
        [from.max(a[0]).max(b[0]), to.min(a[1]).min(b[1])]
    }

    /// The legs of a segment that are in a slice.
    #[inline(always)]
    fn run_in(&self, segment: &Segment, slice: usize) -> Run {
        let knot = segment.knot(slice);
        run_between([self.knots[knot].fix, self.knots[knot + 1].fix], segment)
    }

    /// Tells `near` of the times at which two segments are near, within a span of a slice in which
    /// both are present. Returns the work that it took.
    #[inline(always)]
    fn solve(
        &self,
        runs: [Run; 2],
        span: [f64; 2],
        radius: &StoredRadius,
        near: &mut impl FnMut([f64; 2]),
    ) -> u64 {
        let Self { legs, strays, .. } = self;
        if (runs[0].is_dense() || runs[1].is_dense()) && span[0] < span[1] {
            return Descent { legs, strays, radius, near }.search(runs, span);
        }
        let fixes = [legs.fix_at(runs[0].fixes(), span[0]), legs.fix_at(runs[1].fixes(), span[0])];
        STRETCH_STEPS * legs.near_spans(fixes, span, radius, near)
    }

    #[inline(always)]
    fn span_of(&self, segment: &Segment) -> [f64; 2] {
        let time = |fix: u32| self.legs.times[fix as usize] + 0.0;
        [time(segment.first_fix), time(segment.last_fix)]
    }
}

/// The legs of a segment that are in a slice, given the fixes of its two knots.
#[inline(always)]
fn run_between([first, next]: [u32; 2], segment: &Segment) -> Run {
    Run { first: first as usize, last: segment.last_fix.min(next + 1) as usize }
}

impl<const DIM: usize> Paths for KnottedPaths<DIM> {
    fn slices(&self) -> &Slices {
        &self.slices
    }

    fn boxes(&self, probe: &Probe, boxes: &mut Vec<BoundingBox>) -> Result<()> {
        let Probe { slice, is_instant, radius, .. } = *probe;
        let members = self.slices.members(slice);
        memory::reserve(boxes, members.len())?;
        boxes.extend(members.iter().map(|&segment| {
            let knot = self.slices.segments[segment as usize].knot(slice);
            let [from, to] = [&self.knots[knot], &self.knots[knot + 1]];
            let capsule = match is_instant {
                true => Capsule::new(from.place, from.place, self.strays.noise),
                false => Capsule::new(from.place, to.place, from.stray),
            };
            capsule.bounding_box(radius.wide / 2.0, segment)
        }));
        Ok(())
    }

    fn capsule(&self, segment: u32, slice: usize, span: [f64; 2]) -> Capsule {
        let segment = &self.slices.segments[segment as usize];
        let run = self.run_in(segment, slice);
        let [start, end] = self.span_of(segment);
        let fixes = span.map(|time| self.legs.fix_at(run.fixes(), time));
        let places = [0, 1].map(|at| self.legs.place(fixes[at], span[at].max(start).min(end)));
        // A segment that starts within the span waits at its first fix until then.
        let passed = fixes[0] + usize::from(start <= span[0])..fixes[1] + 1;
        let passed = if start <= span[1] { passed } else { 0..0 };
        let stray = self.strays.noise + stray(&self.legs, passed, places, span);
        Capsule::new(places[0], places[1], stray)
    }

    fn may_meet(&self, segments: [u32; 2], probe: &Probe, span: [f64; 2], work: &mut u64) -> bool {
        let segments = segments.map(|segment| &self.slices.segments[segment as usize]);
        let span = self.shared_part(segments, span);
        let wide = probe.radius.wide * (1.0 + MARGIN) + 2.0 * self.strays.noise;
        let radius = StoredRadius { plain: wide, wide, ..probe.radius };
        let mut has_met = false;
        if span[0] <= span[1] {
            let runs = segments.map(|segment| self.run_in(segment, probe.slice));
            *work += SLICE_STEPS + self.solve(runs, span, &radius, &mut |_| has_met = true);
        }
        has_met
    }

    fn trace(&self, segments: [u32; 2], probe: &Probe, contacts: &mut Vec<Contact>) -> Result<u64> {
        let a = &self.slices.segments[segments[0] as usize];
        let b = &self.slices.segments[segments[1] as usize];
        let first_slice = a.first_slice.max(b.first_slice) as usize;
        let last_slice = a.last_slice.min(b.last_slice) as usize;
        let knots = |of: &Segment| &self.knots[of.knot(first_slice)..=of.knot(last_slice + 1)];
        let couple = Couple { first_slice, knots: [knots(a), knots(b)] };
        let bounds = &self.slices.bounds;
        let radius = &probe.radius;

        // A contact goes from one slice into the next just if the two are near at the bound.
        let is_near = |bound| radius.holds(square(couple.offset(bound)));
        if probe.is_instant && !is_near(probe.slice) {
            return Ok(SLICE_STEPS);
        }
        let mut first = probe.slice;
        while first > first_slice && is_near(first) {
            first -= 1;
            let is_reached =
                |earlier: Probed| earlier.slice == first && (!earlier.is_instant || is_near(first));
            if probe.previous.is_some_and(is_reached) {
                return Ok((probe.slice - first) as u64);
            }
        }
        let last = probe.slice + couple.near_bounds(probe.slice + 1..last_slice + 1, radius);
        let mut work = SLICE_STEPS * (1 + last - first) as u64;
        if probe.least_bound > 0.0 {
            let [start, _] = couple.possible(first, bounds, radius);
            let [_, end] = couple.possible(last, bounds, radius);
            if end - start < probe.least_bound {
                return Ok(work);
            }
        }

        let outer = couple.outer(first, radius);
        if first == last
            && least_square(couple.offset(first), couple.offset(first + 1)) > outer * outer
        {
            return Ok(work);
        }

        let pair = [a.entity.min(b.entity), a.entity.max(b.entity)];
        let mut room = Ok(());
        let mut open = Contact { pair, start: f64::INFINITY, end: f64::NEG_INFINITY };
        let mut near = |[start, end]: [f64; 2]| {
            if start > open.end {
                if open.end - open.start >= probe.shortest && room.is_ok() {
                    room = memory::push(
                        contacts,
                        Contact { start: open.start + 0.0, end: open.end + 0.0, pair },
                    );
                }
                open.start = start;
            }
            open.end = end;
        };
        let mut slices = first..last + 1;
        while let Some(slice) = slices.next() {
            let ends = [couple.offset(slice), couple.offset(slice + 1)];
            let mut span = [bounds[slice], bounds[slice + 1]];
            let is_shared_throughout = first_slice < slice && slice < last_slice;
            if !is_shared_throughout {
                span = self.shared_part([a, b], span);
                // Two segments of one entity part here, if not before.
                if span[0] > span[1] {
                    break;
                }
            }
            if stay_within([square(ends[0]), square(ends[1])], couple.stray(slice), radius) {
                // The slices that follow are most often like this one.
                let later = slices.start..slices.end.min(last_slice).max(slices.start);
                let within = couple.slices_within(later, radius);
                slices.start += within;
                near([span[0], if within > 0 { bounds[slices.start] } else { span[1] }]);
                continue;
            }
            let runs = [self.run_in(a, slice), self.run_in(b, slice)];
            let is_brief = span[1] - span[0] < probe.shortest && is_shared_throughout;
            if is_brief && !(self.legs.has_arcs() || runs[0].is_dense() || runs[1].is_dense()) {
                let end = |at: usize| Offset { time: span[at], vector: ends[at] };
                let fixes = [couple.fixes(slice), couple.fixes(slice + 1)];
                let ends = [end(0), end(1)];
                BriefSlice { legs: &self.legs, radius, fixes, ends }.near_spans(&mut near);
                work += (runs[0].legs() + runs[1].legs()) as u64;
            } else {
                work += self.solve(runs, span, radius, &mut near);
            }
        }
        // A span that starts after all others closes the last contact.
        near([f64::INFINITY; 2]);
        room.map(|()| work)
    }

    fn farthest(
        &self,
        pair: [u32; 2],
        [from, to]: [f64; 2],
        radius: &StoredRadius,
        limit: f64,
        work: &mut u64,
    ) -> f64 {
        /// The work of the binary searches.
        const SEARCH_STEPS: u64 = 32;
        *work += SEARCH_STEPS;
        let mut fixes = [0; 2];
        for (fix, entity) in fixes.iter_mut().zip(pair) {
            let own = &self.slices.segments[self.slices.segments_of(entity)];
            let segment = &own[own.partition_point(|segment| self.span_of(segment)[1] < from)];
            if self.span_of(segment)[1] < to {
                return f64::INFINITY;
            }
            let times = &self.legs.times[segment.first_fix as usize..=segment.last_fix as usize];
            *fix = segment.first_fix as usize + times.partition_point(|&time| time <= from) - 1;
        }
        self.legs.farthest(fixes, [from, to], radius, limit, work)
    }

    fn distance(&self, segments: [u32; 2], slice: usize) -> f64 {
        let knot = |segment: u32| self.slices.segments[segment as usize].knot(slice);
        let [a, b] = segments.map(|segment| self.knots[knot(segment)].place);
        square(minus(a, b)).sqrt()
    }
}
