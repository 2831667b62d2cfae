//! The job that readies the exact contacts that a query needs.

use std::sync::Arc;

use super::exact::ExactContacts;
use super::source::{PlacedSource, Source};
use super::tracks::TrackSet;
use crate::engine::{Job, Paced, STEP};
use crate::model::{Result, memory};

/// What a query needs of the exact contacts of tracks or points.
#[derive(Clone, Copy)]
pub struct Need {
    pub radius: f64,
    /// The query can do without contacts shorter than this.
    pub shortest: f64,
    pub measures_gaps: bool,
    /// Whether to leave those out even in a second search at one radius. After one lower tau more
    /// are likely, so otherwise a second search leaves nothing out.
    pub is_thrifty: bool,
}

pub struct Preparation {
    /// Absent for a contact list, which is ready.
    source: Option<Arc<PlacedSource>>,
    need: Need,
    search: Option<Paced<Arc<ExactContacts>>>,
    exact: Option<Arc<ExactContacts>>,
    /// How far apart each pair got, for the gaps that are measured so far.
    farthest: Vec<f64>,
    pub work: u64,
}

impl Preparation {
    /// As `spare`, a view offers the contacts that it has at this radius, since other queries may
    /// have displaced them.
    pub fn new(source: &Source, need: Need, spare: Option<Arc<ExactContacts>>) -> Self {
        let idle =
            Self { source: None, need, search: None, exact: spare, farthest: Vec::new(), work: 0 };
        match source {
            Source::List(exact) => Self { exact: Some(exact.clone()), ..idle },
            Source::Placed(source) => {
                // Only tracks have gaps that eps may join.
                let measures_gaps = need.measures_gaps && source.tracks().is_some();
                Self { source: Some(source.clone()), need: Need { measures_gaps, ..need }, ..idle }
            }
        }
    }

    /// Does whatever is left to do.
    pub fn finish(mut self) -> Result<Arc<ExactContacts>> {
        self.run()?;
        Ok(self.exact().clone())
    }

    /// The contacts of the finished job.
    pub fn exact(&self) -> &Arc<ExactContacts> {
        self.exact.as_ref().expect("a finished preparation has its contacts")
    }

    fn find(&mut self, source: &Arc<PlacedSource>) -> Result<()> {
        let Need { radius, shortest, is_thrifty, .. } = self.need;
        // Another job may have found the contacts meanwhile.
        let latest = source.latest_at(radius);
        if let Some(exact) = latest.as_ref().filter(|exact| exact.shortest <= shortest) {
            self.exact = Some(exact.clone());
            return Ok(());
        }
        let search = match &mut self.search {
            Some(search) => search,
            None => {
                let shortest = if latest.is_some() && !is_thrifty { 0.0 } else { shortest };
                drop(latest);
                self.search.insert(Paced::new(|pace| source.clone().search(radius, shortest, pace)))
            }
        };
        if search.step()? {
            self.exact = Some(search.take());
        }
        Ok(())
    }

    fn measure(&mut self, tracks: &TrackSet, exact: &ExactContacts) -> Result<()> {
        let missing = exact.contacts.len() - self.farthest.len();
        memory::reserve(&mut self.farthest, missing)?;
        let widest = tracks.stored_radius(2.0 * self.need.radius);
        let own = tracks.stored_radius(self.need.radius);
        let mut work = 0;
        while work < STEP {
            let at = self.farthest.len();
            let Some(contact) = exact.contacts.get(at) else {
                // If another job was quicker, it has set the same distances.
                _ = exact.farthest.set(std::mem::take(&mut self.farthest));
                break;
            };
            let farthest =
                |gap| tracks.paths.farthest(contact.pair, gap, &own, widest.wide, &mut work);
            self.farthest.push(exact.span_before(at).map_or(f64::INFINITY, farthest));
            work += 1;
        }
        Ok(())
    }
}

impl Job for Preparation {
    fn step(&mut self) -> Result<bool> {
        let Some(source) = self.source.clone() else { return Ok(true) };
        match (self.exact.clone(), source.tracks()) {
            (None, _) => self.find(&source)?,
            (Some(exact), Some(tracks))
                if self.need.measures_gaps && exact.farthest.get().is_none() =>
            {
                self.measure(tracks, &exact)?
            }
            (Some(_), _) => return Ok(true),
        }
        self.work += STEP;
        let is_measured = |exact: &Arc<ExactContacts>| exact.farthest.get().is_some();
        Ok(self.exact.as_ref().is_some_and(|exact| !self.need.measures_gaps || is_measured(exact)))
    }

    fn progress(&self) -> f64 {
        let stages = if self.need.measures_gaps { 2.0 } else { 1.0 };
        let done = match &self.exact {
            None => self.search.as_ref().map_or(0.0, Job::progress),
            Some(exact) if exact.farthest.get().is_some() => stages,
            Some(exact) => 1.0 + self.farthest.len() as f64 / exact.contacts.len().max(1) as f64,
        };
        done / stages
    }
}
