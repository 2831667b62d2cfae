//! The segments, and the slices of time that each of them is in.

use std::ops::{Range, RangeInclusive};

use crate::model::{Result, Tracks, memory, order};

/// A slice holds about this many fixes of each segment that passes through it. Fewer would make
/// more slices to search, and more would leave more pairs to be solved leg by leg.
const FIXES_IN_A_SLICE: usize = 8;
/// The slices are cut from one fix in this many.
const STRIDE: usize = 64;

/// A stretch of a track, with the slices that it is in.
#[derive(Clone, Copy)]
pub struct Segment {
    pub entity: u32,
    pub first_fix: u32,
    pub last_fix: u32,
    pub first_slice: u32,
    pub last_slice: u32,
    /// The segment has a knot at the start of each of its slices, and one at the end of the last.
    pub first_knot: u32,
}

impl Segment {
    pub fn slices(&self) -> RangeInclusive<usize> {
        self.first_slice as usize..=self.last_slice as usize
    }

    /// The number of its knot at one of the bounds.
    #[inline(always)]
    pub fn knot(&self, bound: usize) -> usize {
        self.first_knot as usize + bound - self.first_slice as usize
    }
}

pub struct Slices {
    /// A slice runs from one of these up to, and not including, the next.
    pub bounds: Vec<f64>,
    /// By entity, and then by time.
    pub segments: Vec<Segment>,
    pub knots: usize,
    /// The segments of each slice, and where each slice's begin.
    members: Vec<u32>,
    firsts: Vec<u32>,
}

/// A time that is searched for contacts: a slice, or only the instant at which it starts.
#[derive(Clone, Copy, Default)]
pub struct Probed {
    pub slice: usize,
    pub is_instant: bool,
}

/// Something that happens at a time, as far as the size of slices goes.
#[derive(Clone, Copy)]
enum Event {
    Fixes,
    Start,
    End,
}

impl Slices {
    pub fn new(tracks: &Tracks) -> Result<Self> {
        let times = tracks.times.as_slice();
        let mut segments = memory::collect(tracks.stretches.iter().map(|stretch| Segment {
            entity: stretch.entity,
            first_fix: stretch.first_fix,
            last_fix: stretch.last_fix,
            first_slice: 0,
            last_slice: 0,
            first_knot: 0,
        }))?;
        let bounds = cut(times, &segments)?;
        let slice_of =
            |fix: u32| bounds.partition_point(|&bound| bound <= times[fix as usize]) as u32 - 1;
        let mut knots = 0;
        for segment in &mut segments {
            segment.first_slice = slice_of(segment.first_fix);
            segment.last_slice = slice_of(segment.last_fix);
            segment.first_knot = knots as u32;
            knots += segment.slices().count() + 1;
        }
        let slices = segments.iter().flat_map(Segment::slices);
        let firsts = order::firsts(bounds.len().saturating_sub(1), slices)?;
        let mut members = memory::filled(0, knots - segments.len())?;
        let mut next = memory::collect(firsts.iter().copied())?;
        for (number, segment) in (0..).zip(&segments) {
            for slice in segment.slices() {
                members[next[slice] as usize] = number;
                next[slice] += 1;
            }
        }
        Ok(Self { bounds, segments, knots, members, firsts })
    }

    pub fn len(&self) -> usize {
        self.firsts.len() - 1
    }

    /// The segments that are present at some time in a slice.
    pub fn members(&self, slice: usize) -> &[u32] {
        &self.members[self.firsts[slice] as usize..self.firsts[slice + 1] as usize]
    }

    pub fn segments_of(&self, entity: u32) -> Range<usize> {
        let first_of = |entity| self.segments.partition_point(|segment| segment.entity < entity);
        first_of(entity)..first_of(entity + 1)
    }

    /// Some times, ascending, of which every contact that lasts `shortest` meets at least one. Far
    /// fewer pairs are near at an instant than at some time in a slice.
    pub fn probes(&self, shortest: f64) -> Result<Vec<Probed>> {
        let mut probes: Vec<Probed> = Vec::new();
        // The contacts that start before this bound are provided for.
        let mut covered = 0;
        while covered < self.len() {
            let is_within = |&&bound: &&f64| bound - self.bounds[covered] < shortest;
            let passed = self.bounds[covered + 1..].iter().take_while(is_within).count();
            if passed == 0 {
                probes.pop_if(|instant| instant.slice == covered);
                memory::push(&mut probes, Probed { slice: covered, is_instant: false })?;
            } else if covered + passed < self.len() {
                memory::push(&mut probes, Probed { slice: covered + passed, is_instant: true })?;
            }
            covered += passed.max(1);
        }
        Ok(probes)
    }
}

/// Bounds that follow the fixes, so that a quiet night is one slice and a busy hour is many. The
/// segments are then in about an eighth as many slices, all told, as there are fixes.
fn cut(times: &[f64], segments: &[Segment]) -> Result<Vec<f64>> {
    /// 2^32 over the golden ratio. Its multiples keep the sample out of step with a common clock.
    const SPREAD: u32 = 0x9e37_79b9;
    let mut when = Vec::new();
    let mut events = Vec::new();
    let mut note = |fix: usize, event| {
        memory::push(&mut when, times[fix] + 0.0)?;
        memory::push(&mut events, event)
    };
    let mut later = segments.iter().peekable();
    for run in 0..times.len() / STRIDE {
        let place = (run as u32).wrapping_mul(SPREAD) >> (u32::BITS - STRIDE.ilog2());
        let fix = (run * STRIDE) as u32 + place;
        // Under conditions, a fix may be in no segment.
        while later.next_if(|segment| segment.last_fix < fix).is_some() {}
        if later.peek().is_some_and(|segment| segment.first_fix <= fix) {
            note(fix as usize, Event::Fixes)?;
        }
    }
    let mut earliest = f64::INFINITY;
    let mut latest = f64::NEG_INFINITY;
    for segment in segments {
        let [first, last] = [segment.first_fix as usize, segment.last_fix as usize];
        earliest = earliest.min(times[first] + 0.0);
        latest = latest.max(times[last]);
        if first < last {
            note(first, Event::Start)?;
            note(last, Event::End)?;
        }
    }
    let mut bounds = Vec::new();
    if segments.is_empty() {
        return Ok(bounds);
    }
    bounds.push(earliest);
    let mut fixes = 0;
    let mut present = 0;
    let ranking = order::ranking(when.len(), &|a, b| when[a].total_cmp(&when[b]))?;
    for together in ranking.chunk_by(|&a, &b| when[a as usize] == when[b as usize]) {
        for &event in together {
            match events[event as usize] {
                Event::Fixes => fixes += STRIDE,
                Event::Start => present += 1,
                Event::End => present -= 1,
            }
        }
        let time = when[together[0] as usize];
        if fixes >= STRIDE.max(FIXES_IN_A_SLICE * present) && time > bounds[bounds.len() - 1] {
            memory::push(&mut bounds, time)?;
            fixes = 0;
        }
    }
    memory::push(&mut bounds, latest.next_up())?;
    Ok(bounds)
}
