//! The search for the contacts of tracks at one radius.

use std::sync::Arc;

use super::box_join::{BoundingBox, check_contacts, join};
use super::paths::Probe;
use super::set::TrackSet;
use crate::engine::{Job, STEP};
use crate::model::{Contact, Result, memory, merge_contacts};
use crate::parallel;

/// The work of placing one box in the join.
const BOX_STEPS: u64 = 64;

pub struct Finding {
    tracks: Arc<TrackSet>,
    probes: Vec<u32>,
    /// The threads take the probes in turn.
    threads: Vec<ThreadSearch>,
}

struct ThreadSearch {
    /// The place of this thread's next probe.
    next: usize,
    probe: Probe,
    boxes: Vec<BoundingBox>,
    /// The segments that may meet in the probed slice, and are still to be traced.
    pairs: Vec<[u32; 2]>,
    contacts: Vec<Contact>,
}

impl Finding {
    pub fn new(tracks: Arc<TrackSet>, radius: f64, shortest: f64) -> Result<Self> {
        /// Far more than the rounding of a bound's own arithmetic.
        const SLACK: f64 = 1e-6;
        let least_bound = shortest * (1.0 - SLACK) - tracks.time_rounding.allowance();
        let radius = tracks.stored_radius(radius);
        let thread = |next| ThreadSearch {
            next,
            probe: Probe { slice: 0, previous: None, radius, shortest, least_bound },
            boxes: Vec::new(),
            pairs: Vec::new(),
            contacts: Vec::new(),
        };
        let slices = tracks.paths.slices();
        let threads = Vec::from_iter((0..parallel::threads(slices.knots)).map(thread));
        Ok(Self { probes: slices.probes(least_bound)?, tracks, threads })
    }

    /// The contacts of the finished job, by pair and then by start.
    pub fn take(&mut self) -> Result<Vec<Contact>> {
        let mut all = std::mem::take(&mut self.threads[0].contacts);
        for thread in self.threads.drain(1..) {
            memory::reserve(&mut all, thread.contacts.len())?;
            all.extend(thread.contacts);
        }
        merge_contacts(&mut all, self.tracks.entities)?;
        all.shrink_to_fit();
        Ok(all)
    }
}

impl ThreadSearch {
    /// Returns true when this thread has nothing left to do.
    fn step(&mut self, tracks: &TrackSet, probes: &[u32], threads: usize) -> Result<bool> {
        let mut work = 0;
        while work < STEP {
            if let Some(pair) = self.pairs.pop() {
                work += 1 + tracks.paths.trace(pair, &self.probe, &mut self.contacts)?;
                continue;
            }
            let Some(&slice) = probes.get(self.next) else { return Ok(true) };
            self.probe.slice = slice as usize;
            self.probe.previous = self.next.checked_sub(1).map(|before| probes[before] as usize);
            self.next += threads;
            tracks.paths.boxes(self.probe.slice, self.probe.radius.wide / 2.0, &mut self.boxes)?;
            work += 1 + BOX_STEPS * self.boxes.len() as u64;
            join(&mut self.boxes, &mut self.pairs)?;
        }
        Ok(false)
    }
}

impl Job for Finding {
    fn step(&mut self) -> Result<bool> {
        let len = self.threads.len();
        let threads = Vec::from_iter(&mut self.threads);
        let finished =
            parallel::map(threads, |thread| thread.step(&self.tracks, &self.probes, len))?;
        check_contacts(self.threads.iter().map(|thread| thread.contacts.len()).sum())?;
        Ok(finished.into_iter().all(|is_finished| is_finished))
    }

    fn progress(&self) -> f64 {
        let begun = self.threads[0].next.saturating_sub(self.threads.len());
        begun.min(self.probes.len()) as f64 / self.probes.len().max(1) as f64
    }
}
