//! The pairs of segments that may meet in one slice, and their contacts.
//!
//! The boxes of fast things with few fixes overlap far more often than the things meet. Where
//! tracing such pairs would waste more than another join costs, the time is halved. That leaves
//! n√n pairs of n things that roam all over.

use std::collections::HashSet;

use foldhash::fast::FixedState;

use super::box_join::BoxJoin;
use super::paths::{Capsule, Paths, Probe};
use crate::model::{Contact, Result, memory};

/// The work of making one box for a slice, and one capsule for a part of it.
const BOX_STEPS: u64 = 4;
const CAPSULE_STEPS: u64 = 64;
/// The work of passing over a pair.
const PAIR_STEPS: u64 = 6;
/// Halving is first weighed at this many pairs for a box, and again whenever they have doubled.
const PAIRS_FOR_A_BOX: usize = 8;
/// It pays if more work than this is wasted for each box.
const WASTE_FOR_A_BOX: u64 = 512;
/// The waste is judged from this many pairs.
const SAMPLE: usize = 16;

pub struct Pairing {
    pub probe: Probe,
    pub contacts: Vec<Contact>,
    join: BoxJoin,
    /// The pairs that the join has found, which are traced once it is over. They are segments, or in
    /// a part of the slice, places among its capsules.
    pairs: Vec<[u32; 2]>,
    /// At this many pairs, halving is weighed.
    next_weighing: usize,
    /// The time that is being joined, and the parts of the slice that are still to come.
    span: [f64; 2],
    parts: Vec<[f64; 2]>,
    /// Empty while the slice is whole.
    capsules: Vec<Capsule>,
    /// The pairs that earlier parts of the slice have had.
    traced: HashSet<[u32; 2], FixedState>,
}

impl Pairing {
    pub fn new(probe: Probe) -> Self {
        Self {
            probe,
            contacts: Vec::new(),
            join: BoxJoin::default(),
            pairs: Vec::new(),
            next_weighing: 0,
            span: [0.0; 2],
            parts: Vec::new(),
            capsules: Vec::new(),
            traced: HashSet::default(),
        }
    }

    /// Starts on the slice that the probe names. Returns the work that it took.
    pub fn begin(&mut self, paths: &dyn Paths) -> Result<u64> {
        let Probe { slice, is_instant, .. } = self.probe;
        let bounds = &paths.slices().bounds;
        let len = paths.slices().members(slice).len();
        self.span = [bounds[slice], bounds[slice + 1]];
        self.capsules.clear();
        self.traced.clear();
        self.next_weighing = if is_instant { usize::MAX } else { PAIRS_FOR_A_BOX * len };
        self.join.begin(|boxes| paths.boxes(&self.probe, boxes))?;
        Ok(1 + BOX_STEPS * len as u64)
    }

    fn begin_part(&mut self, paths: &dyn Paths, span: [f64; 2]) -> Result<u64> {
        let Probe { slice, radius, .. } = self.probe;
        let members = paths.slices().members(slice);
        self.span = span;
        self.capsules =
            memory::collect(members.iter().map(|&own| paths.capsule(own, slice, span)))?;
        self.next_weighing = PAIRS_FOR_A_BOX * members.len();
        self.join.begin(|boxes| {
            memory::reserve(boxes, members.len())?;
            let numbered = (0..).zip(&self.capsules);
            boxes.extend(numbered.map(|(place, own)| own.bounding_box(radius.wide / 2.0, place)));
            Ok(())
        })?;
        Ok(CAPSULE_STEPS * members.len() as u64)
    }

    /// Does a little more, and gives its work, unless the slice is done.
    #[inline]
    pub fn advance(&mut self, paths: &dyn Paths) -> Result<Option<u64>> {
        if !self.join.is_over() {
            let work = self.join.advance(&mut self.pairs)?;
            if self.pairs.len() > self.next_weighing {
                self.weigh_halving(paths)?;
            }
            return Ok(Some(work));
        }
        let Some(pair) = self.pairs.pop() else {
            return self.parts.pop().map(|span| self.begin_part(paths, span)).transpose();
        };
        let mut work = PAIR_STEPS;
        if let Some(segments) = self.segments_of(paths, pair, &mut work)
            && self.is_untraced(segments)?
        {
            work += paths.trace(segments, &self.probe, &mut self.contacts)?;
        }
        Ok(Some(work))
    }

    #[inline]
    fn is_untraced(&mut self, segments: [u32; 2]) -> Result<bool> {
        if self.capsules.is_empty() {
            return Ok(true);
        }
        if self.traced.try_reserve(1).is_err() {
            memory::refuse(self.traced.len(), size_of_val(&segments))?;
        }
        Ok(self.traced.insert(segments))
    }

    /// The segments of one of the join's pairs, unless they do not meet in this part of the slice.
    #[inline]
    fn segments_of(&self, paths: &dyn Paths, pair: [u32; 2], work: &mut u64) -> Option<[u32; 2]> {
        if self.capsules.is_empty() {
            return Some(pair);
        }
        let [a, b] = [pair[0].min(pair[1]) as usize, pair[0].max(pair[1]) as usize];
        if !self.capsules[a].may_meet(&self.capsules[b], &self.probe.radius) {
            return None;
        }
        let members = paths.slices().members(self.probe.slice);
        let segments = [members[a], members[b]];
        paths.may_meet(segments, &self.probe, self.span, work).then_some(segments)
    }

    /// Gives up the join for two of half the time, if most of its pairs are far apart at any one
    /// moment and are dear to trace.
    fn weigh_halving(&mut self, paths: &dyn Paths) -> Result<()> {
        self.next_weighing = 2 * self.pairs.len();
        let Probe { slice, radius, .. } = self.probe;
        let slices = paths.slices();
        let len = slices.members(slice).len();
        let [from, to] = self.span;
        let middle = from + (to - from) / 2.0;
        // More parts than boxes would cost more than tracing every pair.
        let shortest = (slices.bounds[slice + 1] - slices.bounds[slice]) / len as f64;
        let moment = [middle, middle + shortest];
        if !(from < middle && middle < moment[1] && moment[1] < to) {
            return Ok(());
        }
        let mut apart = 0;
        let mut waste = 0;
        for &pair in self.pairs.iter().step_by(self.pairs.len().div_ceil(SAMPLE)) {
            let mut work = PAIR_STEPS;
            if let Some(segments) = self.segments_of(paths, pair, &mut work) {
                let [a, b] = segments.map(|segment| paths.capsule(segment, slice, moment));
                if a.may_meet(&b, &radius) {
                    continue;
                }
                work += paths.trace(segments, &self.probe, &mut Vec::new())?;
            }
            apart += 1;
            waste += work;
        }
        let all_waste = waste * (self.pairs.len() / SAMPLE) as u64;
        if 4 * apart > 3 * SAMPLE && all_waste > WASTE_FOR_A_BOX * len as u64 {
            self.join.give_up();
            self.pairs.clear();
            self.parts.extend([[middle, to], [from, middle]]);
        }
        Ok(())
    }
}
