//! The segments as a nearly straight motion in each slice, and the contacts of two of them.

use std::ops::Range;

use super::approach::{Approach, StoredRadius, Vector, along, least_square, minus, square};
use super::box_join::{AXES, BoundingBox};
use super::legs::{BEND, Legs};
use super::slices::{Segment, Slices};
use crate::model::{Contact, Result, memory};

/// Bounds on distances are widened by this share, which is more than arcs are solved to.
pub const MARGIN: f64 = 1e-5;
/// The work of judging one slice of a pair, and of solving one stretch.
const SLICE_STEPS: u64 = 2;
const STRETCH_STEPS: u64 = 2;

/// Where a segment is at one bound. Before its start and after its end, that is its nearest fix.
#[derive(Clone, Copy)]
struct Knot<const DIM: usize> {
    place: Vector<DIM>,
    /// How far the segment strays from a steady motion to the next knot, at most.
    stray: f64,
    /// The segment's last fix at or before the bound, or else its first.
    fix: u32,
}

/// What a search for contacts asks of a slice.
pub struct Probe {
    pub slice: usize,
    /// The slice that was probed before this one. Contacts that reach into that one were found
    /// there.
    pub previous: Option<usize>,
    pub radius: StoredRadius,
    /// Contacts shorter than this are left out.
    pub shortest: f64,
    /// `shortest`, less what rounding could add to a bound on a contact's length.
    pub least_bound: f64,
}

/// The tracks, in any number of dimensions.
pub trait Paths: Send + Sync {
    fn slices(&self) -> &Slices;

    /// Appends a box for each segment of a slice, which reaches `margin` beyond it.
    fn boxes(&self, slice: usize, margin: f64, boxes: &mut Vec<BoundingBox>) -> Result<()>;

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
}

impl<const DIM: usize> KnottedPaths<DIM> {
    /// `noise` is how far rounding may move a place.
    pub fn new(legs: Legs<DIM>, slices: Slices, noise: f64) -> Result<Self> {
        let mut knots: Vec<Knot<DIM>> = Vec::new();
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
                let place = legs.place(fix, bound.max(legs.times[first]).min(legs.times[last]));
                if at > 0
                    && let Some(knot) = knots.last_mut()
                {
                    let passed = std::mem::replace(&mut unpassed, fix + 1)..fix + 1;
                    knot.stray =
                        noise + stray(&legs, passed, [knot.place, place], [bounds[at - 1], bound]);
                }
                knots.push(Knot { place, stray: 0.0, fix: fix as u32 });
            }
        }
        Ok(Self { legs, slices, knots })
    }

    fn span_of(&self, segment: &Segment) -> [f64; 2] {
        [segment.first_fix, segment.last_fix].map(|fix| self.legs.times[fix as usize] + 0.0)
    }
}

/// How far some fixes, and the legs through them, are from a steady motion between two places.
pub fn stray<const DIM: usize>(
    legs: &Legs<DIM>,
    fixes: Range<usize>,
    [from, to]: [Vector<DIM>; 2],
    [start, end]: [f64; 2],
) -> f64 {
    let larger = |a: f64, b: f64| if a > b { a } else { b };
    let step = minus(to, from);
    let mut most = 0.0;
    let mut longest_chord = 0.0;
    let mut before = from;
    for fix in fixes {
        let place = legs.fix(fix);
        let steady = along(from, step, (legs.times[fix] - start) / (end - start));
        most = larger(most, square(minus(place, steady)));
        if legs.has_arcs() {
            longest_chord = larger(longest_chord, square(minus(place, before)));
            before = place;
        }
    }
    let bend =
        if legs.has_arcs() { BEND * larger(longest_chord, square(minus(to, before))) } else { 0.0 };
    most.sqrt() + bend
}

/// Two segments, over the slices that they share.
struct Couple<'a, const DIM: usize> {
    first_slice: usize,
    knots: [&'a [Knot<DIM>]; 2],
}

impl<const DIM: usize> Couple<'_, DIM> {
    #[inline(always)]
    fn at(&self, bound: usize) -> [&Knot<DIM>; 2] {
        [&self.knots[0][bound - self.first_slice], &self.knots[1][bound - self.first_slice]]
    }

    #[inline(always)]
    fn offset(&self, bound: usize) -> Vector<DIM> {
        let [a, b] = self.at(bound);
        minus(a.place, b.place)
    }

    #[inline(always)]
    fn stray(&self, slice: usize) -> f64 {
        let [a, b] = self.at(slice);
        a.stray + b.stray
    }

    /// The distance that their steady motions must come within, for them to meet in a slice.
    #[inline(always)]
    fn outer(&self, slice: usize, radius: &StoredRadius) -> f64 {
        (radius.wide + self.stray(slice)) * (1.0 + MARGIN)
    }

    /// The earliest and the latest time in a slice at which they could be near.
    #[inline(always)]
    fn possible(&self, slice: usize, bounds: &[f64], radius: &StoredRadius) -> [f64; 2] {
        let outer = self.outer(slice, radius);
        let Approach { share, square, length_square } =
            Approach::of(self.offset(slice), self.offset(slice + 1));
        let half = ((outer * outer - square).max(0.0) / length_square).sqrt();
        let duration = bounds[slice + 1] - bounds[slice];
        // `max` and `min` pass over a NaN, which two segments at rest may give.
        [(share - half).max(0.0), (share + half).min(1.0)]
            .map(|share| bounds[slice] + share * duration)
    }
}

impl<const DIM: usize> Paths for KnottedPaths<DIM> {
    fn slices(&self) -> &Slices {
        &self.slices
    }

    fn boxes(&self, slice: usize, margin: f64, boxes: &mut Vec<BoundingBox>) -> Result<()> {
        let members = self.slices.members(slice);
        memory::reserve(boxes, members.len())?;
        boxes.extend(members.iter().map(|&segment| {
            let knot = self.slices.segments[segment as usize].knot(slice);
            let [from, to] = [&self.knots[knot], &self.knots[knot + 1]];
            let margin = (margin + from.stray) * (1.0 + MARGIN);
            let mut low = [0.0; AXES];
            let mut high = [0.0; AXES];
            for axis in 0..AXES.min(DIM) {
                let [a, b] = [from.place[axis], to.place[axis]];
                low[axis] = (if a < b { a } else { b }) - margin;
                high[axis] = (if a < b { b } else { a }) + margin;
            }
            BoundingBox::new(low, high, segment)
        }));
        Ok(())
    }

    fn trace(&self, segments: [u32; 2], probe: &Probe, contacts: &mut Vec<Contact>) -> Result<u64> {
        let [a, b] = segments.map(|segment| &self.slices.segments[segment as usize]);
        let first_slice = a.first_slice.max(b.first_slice) as usize;
        let last_slice = a.last_slice.min(b.last_slice) as usize;
        let knots = [a, b].map(|of| &self.knots[of.knot(first_slice)..=of.knot(last_slice + 1)]);
        let couple = Couple { first_slice, knots };
        let bounds = &self.slices.bounds;
        let radius = &probe.radius;

        // A contact goes from one slice into the next just if the two are near at the bound.
        let is_near = |bound| radius.holds(square(couple.offset(bound)));
        let mut first = probe.slice;
        while first > first_slice && is_near(first) {
            first -= 1;
            if Some(first) == probe.previous {
                return Ok((probe.slice - first) as u64);
            }
        }
        let mut last = probe.slice;
        while last < last_slice && is_near(last + 1) {
            last += 1;
        }
        let mut work = SLICE_STEPS * (1 + last - first) as u64;
        if probe.least_bound > 0.0 {
            let [start, _] = couple.possible(first, bounds, radius);
            let [_, end] = couple.possible(last, bounds, radius);
            if end - start < probe.least_bound {
                return Ok(work);
            }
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
        for slice in first..=last {
            let ends = [couple.offset(slice), couple.offset(slice + 1)];
            let outer = couple.outer(slice, radius);
            if first == last && least_square(ends[0], ends[1]) > outer * outer {
                break;
            }
            let mut span = [bounds[slice], bounds[slice + 1]];
            let mut fixes = couple.at(slice).map(|knot| knot.fix as usize);
            if slice == first_slice || slice == last_slice {
                for [start, end] in [a, b].map(|segment| self.span_of(segment)) {
                    span = [span[0].max(start), span[1].min(end)];
                }
                // Two segments of one entity part here, if not before.
                if span[0] > span[1] {
                    break;
                }
                for (fix, segment) in fixes.iter_mut().zip([a, b]) {
                    let later = &self.legs.times[*fix + 1..=segment.last_fix as usize];
                    *fix += later.iter().take_while(|&&time| time <= span[0]).count();
                }
            }
            let inner = radius.plain - couple.stray(slice);
            if inner > 0.0 && ends.iter().all(|&end| square(end) <= inner * inner) {
                near(span);
            } else {
                work += STRETCH_STEPS * self.legs.near_spans(fixes, span, radius, &mut near);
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
