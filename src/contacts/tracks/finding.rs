//! The search for the contacts of tracks at one radius.

use std::sync::Arc;

use super::box_join::{Block, check_contacts, join};
use super::paths::Probe;
use super::set::TrackSet;
use crate::engine::{Job, STEP};
use crate::model::{Contact, Result, memory, merge_contacts};
use crate::parallel;

/// The work of placing one box in the join.
const BOX_STEPS: u64 = 64;

pub struct Finding {
    tracks: Arc<TrackSet>,
    /// Shorter contacts are left out, and so the slices between some are too.
    pub shortest: f64,
    probes: Vec<u32>,
    /// One for each thread. They take the probes in turn.
    lanes: Vec<Lane>,
}

struct Lane {
    /// Its next probe.
    next: usize,
    probe: Probe,
    boxes: Vec<Block>,
    /// The segments that may meet in the probed slice, and are still to be traced.
    pairs: Vec<[u32; 2]>,
    contacts: Vec<Contact>,
}

impl Finding {
    pub fn new(tracks: Arc<TrackSet>, radius: f64, shortest: f64) -> Result<Self> {
        /// Far more than the rounding of a bound's own arithmetic.
        const SLACK: f64 = 1e-6;
        let least_bound = shortest * (1.0 - SLACK) - tracks.time_rounding.allowance();
        let reach = tracks.reach(radius);
        let lane = |next| Lane {
            next,
            probe: Probe { slice: 0, previous: None, reach, shortest, least_bound },
            boxes: Vec::new(),
            pairs: Vec::new(),
            contacts: Vec::new(),
        };
        let slices = tracks.paths.slices();
        let lanes = Vec::from_iter((0..parallel::threads(slices.knots)).map(lane));
        Ok(Self { probes: slices.probes(least_bound)?, tracks, shortest, lanes })
    }

    /// The contacts of the finished job, by pair and then by start.
    pub fn take(&mut self) -> Result<Vec<Contact>> {
        let mut all = std::mem::take(&mut self.lanes[0].contacts);
        for lane in self.lanes.drain(1..) {
            memory::reserve(&mut all, lane.contacts.len())?;
            all.extend(lane.contacts);
        }
        merge_contacts(&mut all, self.tracks.entities)?;
        all.shrink_to_fit();
        Ok(all)
    }
}

impl Lane {
    /// Returns true when it has nothing left to do.
    fn step(&mut self, tracks: &TrackSet, probes: &[u32], lanes: usize) -> Result<bool> {
        let mut work = 0;
        while work < STEP {
            if let Some(pair) = self.pairs.pop() {
                work += 1 + tracks.paths.trace(pair, &self.probe, &mut self.contacts)?;
                continue;
            }
            let Some(&slice) = probes.get(self.next) else { return Ok(true) };
            self.probe.slice = slice as usize;
            self.probe.previous = self.next.checked_sub(1).map(|before| probes[before] as usize);
            self.next += lanes;
            tracks.paths.boxes(self.probe.slice, self.probe.reach.wide / 2.0, &mut self.boxes)?;
            work += 1 + BOX_STEPS * self.boxes.len() as u64;
            join(&mut self.boxes, &mut self.pairs)?;
        }
        Ok(false)
    }
}

impl Job for Finding {
    fn step(&mut self) -> Result<bool> {
        let len = self.lanes.len();
        let lanes = Vec::from_iter(&mut self.lanes);
        let finished = parallel::map(lanes, |lane| lane.step(&self.tracks, &self.probes, len))?;
        check_contacts(self.lanes.iter().map(|lane| lane.contacts.len()).sum())?;
        Ok(finished.into_iter().all(|is_finished| is_finished))
    }

    fn progress(&self) -> f64 {
        let begun = self.lanes[0].next.saturating_sub(self.lanes.len());
        begun.min(self.probes.len()) as f64 / self.probes.len().max(1) as f64
    }
}
