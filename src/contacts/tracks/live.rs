//! One slice of a feed's tracks, which is filled, searched and used again.
//!
//! A stretch between fixes is always solved whole, and cut to the slice afterwards. So the times of
//! a contact do not depend on where the slices were cut.

use std::sync::Arc;

use super::approach::{MARGIN, StoredRadius, Vector, least_square, minus, square};
use super::box_join::{AXES, BoundingBox, join};
use super::legs::Legs;
use super::runs::stray;
use super::set::{BOUNDLESS, flat_chord_square, ticks_for};
use crate::model::tolerance::Rounding;
use crate::model::{Contact, Metric, Result, memory, order};

/// A feed has no span of its own to size the ticks by, so they suit this many of the longest legs.
const LEGS_IN_A_SPAN: f64 = 100.0;

/// How contacts are told, as far as the coordinates so far have shown.
pub struct Gauge {
    radius: StoredRadius,
    /// The radius that eps forgives, with its tolerance.
    leeway: f64,
    /// How far rounding may move a place.
    noise: f64,
}

impl Gauge {
    /// `radii` are the query's radius, and that widened by eps.
    pub fn new(
        metric: &Metric,
        dim: usize,
        radii: [f64; 2],
        coords: Rounding,
        max_gap: f64,
    ) -> Self {
        let coords = coords.interpolated();
        let stored = |radius, rounding| metric.stored_radius(radius, dim, rounding).min(BOUNDLESS);
        let plain = stored(radii[0], Rounding::default());
        let places =
            if metric.is_angular() { Rounding::default().including(&[1.0]) } else { coords };
        Self {
            radius: StoredRadius {
                plain,
                wide: stored(radii[0], coords),
                flat: flat_chord_square(plain),
                ticks: ticks_for(&[0.0, LEGS_IN_A_SPAN * max_gap]),
            },
            leeway: stored(radii[1], coords),
            noise: places.interpolated().allowance() * metric.stored_dim(dim) as f64,
        }
    }
}

/// A run of one entity's legs, from its last fix at or before the slice to its first at or after.
struct Segment<const DIM: usize> {
    entity: u32,
    first_fix: usize,
    last_fix: usize,
    /// The times of those fixes.
    span: [f64; 2],
    /// Where it is at each bound of the slice, or else its nearest fix.
    knots: [Vector<DIM>; 2],
    stray: f64,
    /// Whether its entity has another segment in the slice.
    has_sibling: bool,
}

pub struct LiveSlice<const DIM: usize> {
    bounds: [f64; 2],
    legs: Legs<DIM>,
    /// Those of one entity follow each other in order of time.
    segments: Vec<Segment<DIM>>,
    /// By entity. It is stale for those that have no segment.
    first_segments: Vec<usize>,
    boxes: Vec<BoundingBox>,
    pairs: Vec<[u32; 2]>,
}

impl<const DIM: usize> LiveSlice<DIM> {
    pub fn new(is_on_earth: bool) -> Self {
        Self {
            bounds: [0.0; 2],
            legs: Legs { times: Arc::default(), coords: Arc::default(), is_on_earth },
            segments: Vec::new(),
            first_segments: Vec::new(),
            boxes: Vec::new(),
            pairs: Vec::new(),
        }
    }

    /// Empties it, for a span of time and entities numbered below `entities`.
    pub fn begin(&mut self, bounds: [f64; 2], entities: usize) -> Result<()> {
        self.bounds = bounds;
        Arc::make_mut(&mut self.legs.times).clear();
        Arc::make_mut(&mut self.legs.coords).clear();
        self.segments.clear();
        let extra = entities.saturating_sub(self.first_segments.len());
        memory::reserve(&mut self.first_segments, extra)?;
        self.first_segments.extend(std::iter::repeat_n(0, extra));
        Ok(())
    }

    /// Adds a segment, after the earlier ones of its entity. It must reach into the slice.
    pub fn add(
        &mut self,
        entity: u32,
        fixes: impl ExactSizeIterator<Item = (f64, Vector<DIM>)>,
        gauge: &Gauge,
    ) -> Result<()> {
        let times = Arc::make_mut(&mut self.legs.times);
        let coords = Arc::make_mut(&mut self.legs.coords);
        let first_fix = times.len();
        memory::reserve(times, fixes.len())?;
        memory::reserve(coords, DIM * fixes.len())?;
        for (time, place) in fixes {
            times.push(time);
            coords.extend(place);
        }
        let last_fix = times.len() - 1;
        let span = [times[first_fix], times[last_fix]];
        let [from, to] = self.bounds;
        let fix_at_end = if span[1] > to { last_fix - 1 } else { last_fix };
        let knots = [
            self.legs.place(first_fix, from.max(span[0])),
            self.legs.place(fix_at_end, to.min(span[1])),
        ];
        let passed = first_fix + usize::from(span[0] <= from)..fix_at_end + 1;
        let stray = gauge.noise + stray(&self.legs, passed, knots, self.bounds);

        let sibling = self.segments.last_mut().filter(|earlier| earlier.entity == entity);
        let has_sibling = sibling.map(|earlier| earlier.has_sibling = true).is_some();
        if !has_sibling {
            self.first_segments[entity as usize] = self.segments.len();
        }
        let segment = Segment { entity, first_fix, last_fix, span, knots, stray, has_sibling };
        memory::push(&mut self.segments, segment)
    }

    /// Replaces `pieces` by the parts of contacts that lie within the slice and start before its
    /// end. Those of one pair are in order of time.
    pub fn find(&mut self, gauge: &Gauge, pieces: &mut Vec<Contact>) -> Result<()> {
        self.boxes.clear();
        memory::reserve(&mut self.boxes, self.segments.len())?;
        for (number, segment) in (0..).zip(&self.segments) {
            let margin = (gauge.radius.wide / 2.0 + segment.stray) * (1.0 + MARGIN);
            let [mut low, mut high] = [[0.0; AXES]; 2];
            for axis in 0..AXES.min(DIM) {
                let [a, b] = [segment.knots[0][axis], segment.knots[1][axis]];
                low[axis] = (if a < b { a } else { b }) - margin;
                high[axis] = (if a < b { b } else { a }) + margin;
            }
            self.boxes.push(BoundingBox::new(low, high, number));
        }
        self.pairs.clear();
        join(&mut self.boxes, &mut self.pairs)?;

        pieces.clear();
        // Two entities that have several pairs of segments meet them in no order.
        let mut scattered = Vec::new();
        for &[a, b] in &self.pairs {
            let couple = [&self.segments[a as usize], &self.segments[b as usize]];
            let is_scattered = couple[0].has_sibling || couple[1].has_sibling;
            self.trace(couple, &gauge.radius, if is_scattered { &mut scattered } else { pieces })?;
        }
        let by_start = |a: usize, b: usize| scattered[a].start.total_cmp(&scattered[b].start);
        let ranking = order::ranking(scattered.len(), &by_start)?;
        memory::reserve(pieces, scattered.len())?;
        pieces.extend(ranking.iter().map(|&at| scattered[at as usize]));
        Ok(())
    }

    #[inline]
    fn trace(
        &self,
        [a, b]: [&Segment<DIM>; 2],
        radius: &StoredRadius,
        pieces: &mut Vec<Contact>,
    ) -> Result<()> {
        let later = |a: f64, b: f64| if a > b { a } else { b };
        let earlier = |a: f64, b: f64| if a < b { a } else { b };
        let offsets = [minus(a.knots[0], b.knots[0]), minus(a.knots[1], b.knots[1])];
        let stray = a.stray + b.stray;
        let outer = (radius.wide + stray) * (1.0 + MARGIN);
        let shared = [later(a.span[0], b.span[0]), earlier(a.span[1], b.span[1])];
        if shared[0] > shared[1] || least_square(offsets[0], offsets[1]) > outer * outer {
            return Ok(());
        }

        let pair = [a.entity.min(b.entity), a.entity.max(b.entity)];
        let [from, to] = self.bounds;
        let first_piece = pieces.len();
        let mut room = Ok(());
        let mut near = |[start, end]: [f64; 2]| {
            if end < from || start >= to || room.is_err() {
                return;
            }
            let end = earlier(end, to) + 0.0;
            match pieces[first_piece..].last_mut() {
                Some(open) if start <= open.end => open.end = end,
                _ => {
                    let start = later(start, from) + 0.0;
                    room = memory::push(pieces, Contact { pair, start, end });
                }
            }
        };
        let inner = radius.plain - stray;
        if inner > 0.0 && later(square(offsets[0]), square(offsets[1])) <= inner * inner {
            near(shared);
        } else {
            let fixes = [self.fix_at(a, shared[0]), self.fix_at(b, shared[0])];
            self.legs.near_spans(fixes, shared, radius, &mut near);
        }
        room
    }

    /// A segment's last fix at or before a time that it holds.
    #[inline]
    fn fix_at(&self, segment: &Segment<DIM>, time: f64) -> usize {
        let later = &self.legs.times[segment.first_fix + 1..=segment.last_fix];
        segment.first_fix + later.iter().take_while(|&&own| own <= time).count()
    }

    /// Whether two entities are present and within the leeway throughout the part of a gap that
    /// lies within the slice.
    pub fn forgives(&self, pair: [u32; 2], [start, end]: [f64; 2], gauge: &Gauge) -> bool {
        let start = start.max(self.bounds[0]);
        let [Some(a), Some(b)] = pair.map(|entity| {
            let first = self.first_segments[entity as usize].min(self.segments.len());
            let mut own = self.segments[first..].iter().take_while(|own| own.entity == entity);
            let segment = own.find(|own| own.span[0] <= start && end <= own.span[1])?;
            Some(self.fix_at(segment, start))
        }) else {
            return false;
        };
        self.legs.farthest([a, b], [start, end], &gauge.radius, gauge.leeway, &mut 0).is_finite()
    }
}
