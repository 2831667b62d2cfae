//! The job that finds the herds of a query: its contacts, and then a sweep over them.

use std::sync::Arc;

use super::catalogue::{Catalogue, ExactHerds, Outline, check_herds};
use super::latest::{Bounds, Herds};
use super::scope::HerdScope;
use super::sweep::{Stop, Sweep};
use crate::collections::lock;
use crate::contacts::data::ContactData;
use crate::contacts::exact::ExactContacts;
use crate::contacts::graph::ContactGraph;
use crate::contacts::preparation::Preparation;
use crate::engine::{Job, Paced, STEP};
use crate::model::{Contact, Life, Query, Result, memory};

/// The work of fetching one contact.
const CONTACT_STEPS: u64 = 8;

pub struct HerdFinding {
    data: Arc<ContactData>,
    query: Query,
    bounds: Bounds,
    preparation: Preparation,
    /// A view offers the herds that it has, since other queries may have displaced them.
    spare: Option<Arc<Herds>>,
    stage: Stage,
    catalogue: Catalogue,
    /// The work of the passes so far.
    swept: u64,
}

enum Stage {
    Preparing,
    /// The graph of a pass is being built.
    Building(Paced<Box<Pass>>),
    Sweeping(Box<Pass>),
    Found(Arc<Herds>),
}

/// One sweep over the contacts. With an eps there are two, of which the first is at eps 0.
struct Pass {
    graph: Arc<ContactGraph>,
    sweep: Sweep,
    /// How many contacts the sweep has taken.
    taken: usize,
    /// Where the herds go in the first of two passes.
    exact: Option<ExactHerds>,
}

/// What a finished [`HerdFinding`] has found.
pub struct FoundHerds {
    pub exact: Arc<ExactContacts>,
    pub scope: Arc<HerdScope>,
}

impl HerdFinding {
    /// Finds the herds that last `least_tau`.
    pub fn new(data: &Arc<ContactData>, query: &Query, least_tau: f64) -> Result<Self> {
        // A herd can swap its links, so even the briefest contact matters.
        Ok(Self::after(data.preparation(query, 0.0)?, data, query, least_tau))
    }

    /// As [`Self::new`], with a preparation of all the contacts.
    pub fn after(
        preparation: Preparation,
        data: &Arc<ContactData>,
        query: &Query,
        least_tau: f64,
    ) -> Self {
        let size = query.pattern.size().least();
        Self {
            data: data.clone(),
            query: *query,
            bounds: Bounds { size, length: data.rounding(query).floor(least_tau) },
            preparation,
            spare: None,
            stage: Stage::Preparing,
            catalogue: Catalogue::default(),
            swept: 0,
        }
    }

    pub fn with_spare(self, herds: Arc<Herds>) -> Self {
        Self { spare: Some(herds), ..self }
    }

    /// Does whatever is left to do.
    pub fn finish(mut self) -> Result<FoundHerds> {
        self.run()?;
        let exact = self.preparation.finish()?;
        let Stage::Found(herds) = self.stage else { unreachable!("the job has run") };
        let rounding = self.data.rounding(&self.query);
        let pattern = self.query.pattern;
        let scope = Arc::new(HerdScope { herds, pattern, rounding, entities: exact.entities });
        Ok(FoundHerds { exact, scope })
    }

    pub fn work(&self) -> u64 {
        self.preparation.work + self.swept
    }

    fn has_eps(&self) -> bool {
        self.data.joining(&self.query).leeway >= 0.0
    }

    /// The herds that are known already, or else the first pass.
    fn begin(&self) -> Stage {
        let key = self.data.graph_key(self.preparation.exact(), &self.query);
        let latest = lock(&self.data.herds.0).clone();
        let serves = |herds: &Arc<Herds>| {
            herds.key == key
                && herds.bounds.size == self.bounds.size
                && herds.bounds.length <= self.bounds.length
        };
        if let Some(herds) = self.spare.clone().filter(serves).or(latest.filter(serves)) {
            return Stage::Found(herds);
        }
        // The stale herds are dropped first, so that their memory can serve the new ones.
        *lock(&self.data.herds.0) = None;
        self.pass(&self.query.eps(0.0), self.has_eps().then(ExactHerds::default))
    }

    fn pass(&self, query: &Query, exact: Option<ExactHerds>) -> Stage {
        let data = self.data.clone();
        let contacts = self.preparation.exact().clone();
        let query = *query;
        Stage::Building(Paced::new(|pace| async move {
            let graph = data.graph_of(&contacts, &query, &pace).await?;
            let mut sweep = Sweep::default();
            sweep.grow(graph.entities())?;
            Ok(Box::new(Pass { graph, sweep, taken: 0, exact }))
        }))
    }

    fn keep(&mut self) -> Stage {
        let herds = Arc::new(Herds {
            key: self.data.graph_key(self.preparation.exact(), &self.query),
            bounds: self.bounds,
            catalogue: std::mem::take(&mut self.catalogue),
        });
        *lock(&self.data.herds.0) = Some(herds.clone());
        Stage::Found(herds)
    }
}

impl Pass {
    /// Returns true when every herd has ended.
    fn step(&mut self, bounds: Bounds, catalogue: &mut Catalogue) -> Result<bool> {
        let mut pause = self.sweep.work() + STEP;
        loop {
            let next = self.graph.lives.get(self.taken);
            match self.sweep.advance(next.map_or(f64::INFINITY, |life| life.start), pause)? {
                Stop::Paused => return Ok(false),
                Stop::Arrived => {
                    let Some(life) = next else { return Ok(true) };
                    let pair = self.graph.pair(life);
                    self.sweep.connect(&Contact { pair, start: life.start, end: life.end });
                    self.taken += 1;
                    pause = pause.saturating_sub(CONTACT_STEPS);
                }
                Stop::Ended { herd, end } => {
                    let start = herd.start;
                    if (herd.size as usize) < bounds.size || end - start < bounds.length {
                        continue;
                    }
                    if let Some(exact) = &mut self.exact {
                        exact.add(Outline { start, end, lowest: herd.lowest, size: herd.size })?;
                        continue;
                    }
                    let set = self.sweep.save(&herd, &mut catalogue.archive)?;
                    check_herds(catalogue.lives.len() + 1)?;
                    let life = Life { start, end, number: set.0, row: herd.lowest };
                    memory::push(&mut catalogue.lives, life)?;
                }
            }
        }
    }
}

impl Job for HerdFinding {
    fn step(&mut self) -> Result<bool> {
        match &mut self.stage {
            Stage::Preparing => {
                if self.preparation.step()? {
                    self.stage = self.begin();
                }
            }
            Stage::Building(building) => {
                self.swept += STEP;
                if building.step()? {
                    self.stage = Stage::Sweeping(building.take());
                }
            }
            Stage::Sweeping(pass) => {
                self.swept += STEP;
                if !pass.step(self.bounds, &mut self.catalogue)? {
                    return Ok(false);
                }
                self.stage = match pass.exact.take() {
                    Some(mut exact) => {
                        exact.sort();
                        self.catalogue.exact = Some(exact);
                        self.pass(&self.query, None)
                    }
                    None => self.keep(),
                };
            }
            Stage::Found(_) => {}
        }
        Ok(matches!(self.stage, Stage::Found(_)))
    }

    fn progress(&self) -> f64 {
        let stages = if self.has_eps() { 3.0 } else { 2.0 };
        let done = match &self.stage {
            Stage::Preparing => self.preparation.progress(),
            Stage::Building(_) if self.catalogue.exact.is_some() => 2.0,
            Stage::Building(_) => 1.0,
            Stage::Sweeping(pass) => {
                let earlier = if pass.exact.is_some() { 1.0 } else { stages - 1.0 };
                earlier + pass.taken as f64 / pass.graph.lives.len().max(1) as f64
            }
            Stage::Found(_) => stages,
        };
        done / stages
    }
}
