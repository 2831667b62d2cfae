//! The fixes of a feed: which are final, how far that lets the horizon go, and their contacts.

use std::collections::VecDeque;

use super::links::{Links, Profile};
use super::source::{Arrival, Source};
use crate::contacts::tracks::{Gauge, LiveSlice};
use crate::model::tolerance::{Rounding, widen};
use crate::model::{Contact, MAX_TRACK_DIM, Metric, Result, Speeds, memory, order};

/// A slice holds at most about this many fixes of the usual track.
const FIXES_IN_A_SLICE: usize = 6;
/// The usual track is the median of this many.
const SAMPLE: usize = 15;
/// An advance looks at every track, so it is worth making after a few fixes of each.
const FIXES_FOR_AN_ADVANCE: usize = 4;
const LEAST_APPETITE: usize = 256;
/// The square of the sum of two unit vectors that are opposite, to within some metres.
const OPPOSITE: f64 = 1e-12;

/// How the entities of a feed move, and how near they must come.
#[derive(Clone)]
pub struct Motion {
    pub dim: usize,
    pub metric: Metric,
    pub max_gap: f64,
    pub speeds: Speeds,
    pub radius: f64,
    pub eps: f64,
}

impl Motion {
    pub(super) fn tracker(self) -> Box<dyn Source> {
        match self.metric.stored_dim(self.dim) {
            ..=2 => Box::new(Tracker::<2>::new(self)),
            3 => Box::new(Tracker::<3>::new(self)),
            _ => Box::new(Tracker::<MAX_TRACK_DIM>::new(self)),
        }
    }

    fn speed<const DIM: usize>(&self, from: &Fix<DIM>, to: &Fix<DIM>) -> f64 {
        let square: f64 = from.place.iter().zip(&to.place).map(|(a, b)| (a - b) * (a - b)).sum();
        self.metric.given_radius(square.sqrt()) / (to.time - from.time)
    }

    /// Whether a leg that is short enough counts. No one great circle joins opposite places.
    fn counts<const DIM: usize>(&self, from: &Fix<DIM>, to: &Fix<DIM>) -> bool {
        let sums = from.place.iter().zip(&to.place).map(|(a, b)| (a + b) * (a + b));
        from.passes
            && to.passes
            && (!self.speeds.is_bounded() || self.speeds.admits(self.speed(from, to)))
            && !(self.metric.is_angular() && sums.sum::<f64>() < OPPOSITE)
    }
}

#[derive(Clone, Copy)]
struct Fix<const DIM: usize> {
    time: f64,
    /// In stored coordinates.
    place: [f64; DIM],
    passes: bool,
    /// Once it is final, whether a leg that counts leads to it.
    is_joined: bool,
}

#[derive(Default)]
struct Track<const DIM: usize> {
    /// In order of time, from the last at or before the horizon.
    fixes: VecDeque<Fix<DIM>>,
    /// So many of those are final: no fix can come before them, and they are no spikes.
    finals: usize,
}

impl<const DIM: usize> Track<DIM> {
    /// Returns false if it has a fix at that time already.
    #[inline]
    fn insert(&mut self, fix: Fix<DIM>) -> Result<bool> {
        if self.fixes.try_reserve(1).is_err() {
            memory::refuse(self.fixes.len(), size_of::<Fix<DIM>>())?;
        }
        if self.fixes.back().is_none_or(|last| last.time < fix.time) {
            self.fixes.push_back(fix);
            return Ok(true);
        }
        let place = self.fixes.partition_point(|own| own.time < fix.time);
        let is_new = self.fixes[place].time != fix.time;
        if is_new {
            self.fixes.insert(place, fix);
        }
        Ok(is_new)
    }

    /// Makes final what it can. Returns the time from which the track may still change, which is
    /// at most `sealed`.
    fn settle(&mut self, sealed: f64, longest_leg: f64, motion: &Motion) -> f64 {
        let reaches = |fix: &Fix<DIM>, time: f64| time - fix.time <= longest_leg;
        let speed = |from: &Fix<DIM>, to: &Fix<DIM>| motion.speed(from, to);
        let mut open_from = sealed;
        while let Some(fix) = self.fixes.get(self.finals).filter(|fix| fix.time <= sealed) {
            let kept = self.last_final().filter(|kept| reaches(kept, fix.time));
            if let Some(kept) = kept.filter(|_| motion.speeds.max.is_some())
                && motion.speeds.is_too_fast(speed(kept, fix))
            {
                let next = self.fixes.get(self.finals + 1).filter(|next| next.time <= sealed);
                if next.is_none() && reaches(fix, sealed) {
                    // The next fix will show whether it is a spike.
                    open_from = if fix.passes { fix.time } else { sealed };
                    break;
                }
                let next = next.filter(|next| reaches(fix, next.time));
                if next.is_some_and(|next| motion.speeds.is_spike([kept, fix, next], speed)) {
                    self.fixes.remove(self.finals);
                    continue;
                }
            }
            self.fixes[self.finals].is_joined = kept.is_some_and(|kept| motion.counts(kept, fix));
            self.finals += 1;
        }
        let may_go_on = |last: &&Fix<DIM>| last.passes && reaches(last, sealed);
        self.last_final().filter(may_go_on).map_or(open_from, |last| last.time)
    }

    #[inline]
    fn last_final(&self) -> Option<&Fix<DIM>> {
        self.fixes.get(self.finals.checked_sub(1)?)
    }

    #[inline]
    fn drop_before(&mut self, time: f64) {
        while self.finals > 1 && self.fixes[1].time <= time {
            self.fixes.pop_front();
            self.finals -= 1;
        }
    }
}

struct Tracker<const DIM: usize> {
    motion: Motion,
    /// By entity.
    tracks: Vec<Track<DIM>>,
    /// The entities that have fixes.
    current: Vec<u32>,
    horizon: f64,
    /// The time of the latest fix.
    latest: f64,
    time_rounding: Rounding,
    coord_rounding: Rounding,
    slice: LiveSlice<DIM>,
    pieces: Vec<Contact>,
}

impl<const DIM: usize> Tracker<DIM> {
    fn new(motion: Motion) -> Self {
        Self {
            slice: LiveSlice::new(motion.metric.is_angular()),
            motion,
            tracks: Vec::new(),
            current: Vec::new(),
            horizon: f64::NEG_INFINITY,
            latest: f64::NEG_INFINITY,
            time_rounding: Rounding::default(),
            coord_rounding: Rounding::default(),
            pieces: Vec::new(),
        }
    }

    /// Where a slice that begins at `from` should end, to be no later than `limit`.
    fn slice_end(&self, from: f64, limit: f64) -> f64 {
        let sample = self.current.iter().step_by(self.current.len() / SAMPLE + 1);
        let mut ends = Vec::from_iter(sample.filter_map(|&entity| {
            let fixes = &self.tracks[entity as usize].fixes;
            let coming = fixes.partition_point(|fix| fix.time <= from);
            let end = fixes.get(coming + FIXES_IN_A_SLICE).map_or(limit, |fix| fix.time);
            (coming < fixes.len()).then_some(end.min(limit))
        }));
        order::median(&mut ends).unwrap_or(limit)
    }

    fn fill_slice(&mut self, [from, to]: [f64; 2], gauge: &Gauge) -> Result<()> {
        self.slice.begin([from, to], self.tracks.len())?;
        for &entity in &self.current {
            let track = &mut self.tracks[entity as usize];
            track.drop_before(from);
            let Track { fixes, finals } = &*track;
            let mut first = 0;
            while first < *finals && fixes[first].time < to {
                let mut last = first;
                while fixes[last].time < to && last + 1 < *finals && fixes[last + 1].is_joined {
                    last += 1;
                }
                // Under a least speed, an entity is present only while it moves.
                let Fix { time, passes, is_joined, .. } = fixes[last];
                if time >= from && (is_joined || (passes && self.motion.speeds.min.is_none())) {
                    let run = fixes.range(first..=last).map(|fix| (fix.time, fix.place));
                    self.slice.add(entity, run, gauge)?;
                }
                first = last + 1;
            }
        }
        Ok(())
    }

    /// Finds the contacts from the horizon up to a later time.
    fn search(&mut self, until: f64, links: &mut Links, profiles: &[Profile]) -> Result<()> {
        let Motion { dim, ref metric, max_gap, radius, eps, .. } = self.motion;
        let radii = [radius, radius * (1.0 + eps)];
        let gauge = Gauge::new(metric, dim, radii, self.coord_rounding, max_gap);
        let mut from = self.horizon;
        if from == f64::NEG_INFINITY {
            let firsts = self.current.iter().map(|&entity| &self.tracks[entity as usize].fixes[0]);
            from = firsts.map(|fix| fix.time).fold(f64::INFINITY, f64::min);
        }
        let limit = until.min(self.latest.next_up());
        while from < limit {
            let to = self.slice_end(from, limit);
            self.fill_slice([from, to], &gauge)?;
            self.slice.find(&gauge, &mut self.pieces)?;
            let forgives = |pair, gap| self.slice.forgives(pair, gap, &gauge);
            self.pieces.iter().try_for_each(|piece| links.take(piece, profiles, &forgives))?;
            links.follow_gaps(to, &forgives)?;
            from = to;
        }
        Ok(())
    }
}

impl<const DIM: usize> Source for Tracker<DIM> {
    fn take(&mut self, rows: &[Arrival], coords: &[f64], repeated: &mut Vec<u32>) -> Result<()> {
        let dim = self.motion.dim;
        let mut given = Vec::new();
        memory::reserve(&mut given, dim * rows.len())?;
        let mut stored = Vec::new();
        for &Arrival { row, entity, passes, start: time, .. } in rows {
            let position = &coords[row as usize * dim..][..dim];
            given.extend_from_slice(position);
            stored.clear();
            self.motion.metric.store(position, &mut stored);
            let place = std::array::from_fn(|axis| stored.get(axis).copied().unwrap_or(0.0));
            while self.tracks.len() <= entity as usize {
                memory::push(&mut self.tracks, Track::default())?;
            }
            let track = &mut self.tracks[entity as usize];
            if track.fixes.is_empty() {
                memory::push(&mut self.current, entity)?;
            }
            if !track.insert(Fix { time, place, passes, is_joined: false })? {
                memory::push(repeated, row)?;
            }
        }
        let times = memory::collect(rows.iter().map(|row| row.start))?;
        self.latest = times.last().map_or(self.latest, |time| time.max(self.latest));
        self.time_rounding = self.time_rounding.including(&times);
        self.coord_rounding = self.coord_rounding.including(&given);
        Ok(())
    }

    fn advance(&mut self, sealed: f64, links: &mut Links, profiles: &[Profile]) -> Result<f64> {
        let longest_leg = widen(self.motion.max_gap, self.time_rounding.allowance());
        let mut horizon = sealed;
        for &entity in &self.current {
            let open_from = self.tracks[entity as usize].settle(sealed, longest_leg, &self.motion);
            horizon = if open_from < horizon { open_from } else { horizon };
        }
        if horizon <= self.horizon {
            return Ok(self.horizon);
        }
        self.search(horizon, links, profiles)?;
        self.horizon = horizon;
        self.current.retain(|&entity| {
            let track = &mut self.tracks[entity as usize];
            let is_over = |last: &Fix<DIM>| last.time < horizon && sealed - last.time > longest_leg;
            let has_left = track.fixes.back().is_some_and(is_over);
            if has_left {
                *track = Track::default();
            }
            !has_left
        });
        Ok(horizon)
    }

    fn appetite(&self) -> usize {
        LEAST_APPETITE.max(FIXES_FOR_AN_ADVANCE * self.current.len())
    }

    fn mark(&mut self, entities: &mut [bool], _: &mut [bool]) {
        self.current.iter().for_each(|&entity| entities[entity as usize] = true);
    }

    #[cfg(test)]
    fn footprint(&self) -> usize {
        self.tracks.iter().map(|track| 1 + track.fixes.len()).sum()
    }
}
