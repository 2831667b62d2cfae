//! The search for the contacts of tracks at one radius.

use std::sync::Arc;

use super::box_join::check_contacts;
use super::pairing::Pairing;
use super::paths::Probe;
use super::set::TrackSet;
use super::slices::Probed;
use crate::engine::{Job, STEP};
use crate::model::pace::Pace;
use crate::model::{Contact, Result, memory, merge_contacts_paced};
use crate::parallel;

pub struct Finding {
    tracks: Arc<TrackSet>,
    probes: Vec<Probed>,
    /// The threads take the probes in turn.
    threads: Vec<ThreadSearch>,
}

struct ThreadSearch {
    /// The place of this thread's next probe.
    next: usize,
    pairing: Pairing,
}

impl Finding {
    pub fn new(tracks: Arc<TrackSet>, radius: f64, shortest: f64) -> Result<Self> {
        /// Far more than the rounding of a bound's own arithmetic.
        const SLACK: f64 = 1e-6;
        let least_bound = shortest * (1.0 - SLACK) - tracks.time_rounding.allowance();
        let radius = tracks.stored_radius(radius);
        let thread = |next| ThreadSearch {
            next,
            pairing: Pairing::new(Probe {
                slice: 0,
                is_instant: false,
                previous: None,
                radius,
                shortest,
                least_bound,
            }),
        };
        let slices = tracks.paths.slices();
        let threads = Vec::from_iter((0..parallel::threads(slices.knots)).map(thread));
        Ok(Self { probes: slices.probes(least_bound)?, tracks, threads })
    }

    /// The contacts of the finished job, by pair and then by start.
    pub async fn into_contacts(self, pace: &Pace) -> Result<Vec<Contact>> {
        let mut shares = self.threads.into_iter().map(|thread| thread.pairing.contacts);
        let mut all = shares.next().unwrap_or_default();
        for share in shares {
            memory::reserve(&mut all, share.len())?;
            pace.spend(share.len() as u64).await;
            all.extend(share);
        }
        merge_contacts_paced(&mut all, self.tracks.entities, pace).await?;
        all.shrink_to_fit();
        Ok(all)
    }
}

impl ThreadSearch {
    /// Returns true when this thread has nothing left to do.
    fn step(&mut self, tracks: &TrackSet, probes: &[Probed], threads: usize) -> Result<bool> {
        let mut work = 0;
        while work < STEP {
            if let Some(more) = self.pairing.advance(&*tracks.paths)? {
                work += more;
                continue;
            }
            let Some(&Probed { slice, is_instant }) = probes.get(self.next) else {
                return Ok(true);
            };
            let probe = &mut self.pairing.probe;
            probe.slice = slice;
            probe.is_instant = is_instant;
            probe.previous = self.next.checked_sub(1).map(|before| probes[before]);
            self.next += threads;
            work += self.pairing.begin(&*tracks.paths)?;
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
        check_contacts(self.threads.iter().map(|thread| thread.pairing.contacts.len()).sum())?;
        Ok(finished.into_iter().all(|is_finished| is_finished))
    }

    fn progress(&self) -> f64 {
        let begun = self.threads[0].next.saturating_sub(self.threads.len());
        begun.min(self.probes.len()) as f64 / self.probes.len().max(1) as f64
    }
}
