//! The condition `with`: a back end whose results are those of another that hold certain members.
//! It stands in front of the sinks and the views, which need know nothing of it.

use std::ops::Range;
use std::sync::Arc;

use super::finder::{Band, Depth, Finder, Thresholds, bin_of};
use super::job::Job;
use super::paced::{Paced, follow};
use super::scope::{Affected, Backend, Change, Guard, Move, MoveRequest, Scope, Viewpoint};
use crate::model::{
    Batch, Delta, ErrorCode, InputKind, Life, Pattern, Query, Result, Score, add, memory,
};

/// Results looked at in one call, which keeps it short.
const CHUNK: usize = 1024;
/// The work of looking at one.
const RESULT_STEPS: u64 = 4;

struct Filter {
    backend: Arc<dyn Backend>,
    /// A result must have a member in each of these sets.
    sets: Vec<Vec<bool>>,
}

impl Filter {
    fn admits(&self, members: &[u32]) -> bool {
        self.sets.iter().all(|set| members.iter().any(|&member| set[member as usize]))
    }

    fn append(&self, results: &Batch, out: &mut Batch) -> Result<()> {
        results
            .iter()
            .filter(|found| self.admits(found.members))
            .try_for_each(|found| out.add(found))
    }
}

/// A back end, or one of the things that it gives, behind a filter.
pub struct With<Inner: ?Sized> {
    filter: Arc<Filter>,
    inner: Arc<Inner>,
}

impl<Inner: ?Sized> With<Inner> {
    fn around<Other: ?Sized>(&self, inner: Arc<Other>) -> Arc<With<Other>> {
        Arc::new(With { filter: self.filter.clone(), inner })
    }
}

impl With<dyn Backend> {
    pub fn new(backend: Arc<dyn Backend>, sets: Vec<Vec<bool>>) -> Self {
        Self { inner: backend.clone(), filter: Arc::new(Filter { backend, sets }) }
    }
}

impl Backend for With<dyn Backend> {
    fn kind(&self) -> InputKind {
        self.inner.kind()
    }

    fn usual_radius(&self) -> Result<Option<f64>> {
        self.inner.usual_radius()
    }

    fn witnesses(&self, query: &Query, score: Score, pair: [u32; 2]) -> Result<Batch> {
        self.inner.witnesses(query, score, pair)
    }

    fn scope(&self, query: &Query) -> Result<Arc<dyn Scope>> {
        Ok(self.around(self.inner.scope(query)?))
    }

    fn counting_scope(&self, query: &Query, least_tau: f64) -> Result<Arc<dyn Scope>> {
        // A scope for counts alone need not be able to name members.
        self.listing_scope(&query.tau(least_tau))
    }

    fn listing_scope(&self, query: &Query) -> Result<Arc<dyn Scope>> {
        Ok(self.around(self.inner.listing_scope(query)?))
    }

    fn viewpoint(&self, query: &Query) -> Result<Arc<dyn Viewpoint>> {
        Ok(self.around(self.inner.viewpoint(query)?))
    }

    fn preparation(&self, query: &Query, least_tau: f64) -> Result<Option<Box<dyn Job>>> {
        self.inner.preparation(query, least_tau)
    }
}

impl<Inner: Guard + ?Sized> Guard for With<Inner> {
    fn guard(&self, step: &mut dyn FnMut() -> Result<bool>) -> Result<bool> {
        self.inner.guard(step)
    }
}

impl Scope for With<dyn Scope> {
    fn pattern(&self) -> Pattern {
        self.inner.pattern()
    }

    fn anchors(&self) -> &[Life] {
        self.inner.anchors()
    }

    fn block_of(&self, slot: usize) -> Range<usize> {
        self.inner.block_of(slot)
    }

    fn rows(&self) -> usize {
        self.inner.rows()
    }

    fn floor(&self, tau: f64) -> f64 {
        self.inner.floor(tau)
    }

    fn finder(&self) -> Box<dyn Finder> {
        Box::new(WithFinder {
            filter: self.filter.clone(),
            inner: self.inner.finder(),
            are_admitted: Vec::new(),
            admits_all: false,
            listed: Batch::new(self.pattern().size()),
            work: 0,
        })
    }

    fn has_exact_thresholds(&self) -> bool {
        false
    }
}

struct WithFinder {
    filter: Arc<Filter>,
    inner: Box<dyn Finder>,
    /// For each gathered anchor, and for the open one, whether its own row admits all its results.
    are_admitted: Vec<bool>,
    admits_all: bool,
    listed: Batch,
    work: u64,
}

impl WithFinder {
    /// Lists some more of the inner results. Returns true when none is left.
    fn list(&mut self) -> Result<bool> {
        self.listed.clear();
        let is_drained = self.inner.fill(&mut self.listed, CHUNK)?;
        self.work += RESULT_STEPS * self.listed.len() as u64;
        Ok(is_drained)
    }
}

impl Finder for WithFinder {
    fn gather(&mut self, anchors: &[Life], depth: Depth) -> Result<()> {
        self.are_admitted =
            memory::collect(anchors.iter().map(|own| self.filter.admits(&[own.row])))?;
        self.inner.gather(anchors, depth)
    }

    fn open(&mut self, anchor: usize) -> Result<()> {
        self.admits_all = self.are_admitted[anchor];
        self.inner.open(anchor)
    }

    fn select(&mut self, band: Band) {
        self.inner.select(band);
    }

    fn skip_while(&mut self, hopeless: &dyn Fn(f64, &[u32]) -> bool) {
        self.inner.skip_while(hopeless);
    }

    fn fill(&mut self, out: &mut Batch, until: usize) -> Result<bool> {
        if self.admits_all {
            return self.inner.fill(out, until);
        }
        let is_drained = self.list()?;
        self.filter.append(&self.listed, out).map(|()| is_drained)
    }

    fn tally(&mut self, floors: &[f64], bins: &mut [u128]) -> Result<bool> {
        if self.admits_all {
            return self.inner.tally(floors, bins);
        }
        let is_drained = self.list()?;
        for found in self.listed.iter().filter(|found| self.filter.admits(found.members)) {
            add(&mut bins[bin_of(floors, found.durability)], 1)?;
        }
        Ok(is_drained)
    }

    fn close(&mut self, floor: f64) -> Result<Thresholds> {
        self.inner.close(floor)
    }

    fn ball_len(&self) -> usize {
        self.inner.ball_len()
    }

    fn gathered(&self) -> Option<&[Life]> {
        self.inner.gathered()
    }

    fn work(&self) -> u64 {
        self.work + self.inner.work()
    }
}

impl Viewpoint for With<dyn Viewpoint> {
    fn scope(self: Arc<Self>) -> Result<Arc<dyn Scope>> {
        Ok(self.around(self.inner.clone().scope()?))
    }

    fn ready_for(self: Arc<Self>, tau: f64) -> Result<Option<Box<dyn Move>>> {
        let Some(mut inner) = self.inner.clone().ready_for(tau)? else { return Ok(None) };
        Ok(Some(Box::new(Paced::new(|pace| async move {
            follow(&mut *inner, 1.0, &pace).await?;
            let Change { viewpoint, affected } = inner.finish()?;
            Ok(Change { viewpoint: self.around(viewpoint), affected })
        }))))
    }

    fn begin_move(self: Arc<Self>, request: &MoveRequest) -> Result<Box<dyn Move>> {
        let inner = Some(self.inner.clone().begin_move(request)?);
        Ok(Box::new(WithMove { from: self, inner, query: request.query }))
    }
}

struct WithMove {
    from: Arc<With<dyn Viewpoint>>,
    /// Absent once its delta has passed the view's limit, which the filtered one may well not.
    inner: Option<Box<dyn Move>>,
    query: Query,
}

impl Job for WithMove {
    fn step(&mut self) -> Result<bool> {
        match self.inner.as_mut().map_or(Ok(true), |inner| inner.step()) {
            Err(error) if error.code() == ErrorCode::Limit => {
                self.inner = None;
                Ok(true)
            }
            outcome => outcome,
        }
    }

    fn progress(&self) -> f64 {
        self.inner.as_ref().map_or(1.0, |inner| inner.progress())
    }
}

impl Move for WithMove {
    fn work(&self) -> u64 {
        self.inner.as_ref().map_or(0, |inner| inner.work())
    }

    fn finish(self: Box<Self>) -> Result<Change> {
        let filter = &self.from.filter;
        let Change { viewpoint, mut affected } = match self.inner {
            Some(inner) => inner.finish()?,
            None => Change {
                viewpoint: filter.backend.viewpoint(&self.query)?,
                affected: Affected::Replaced,
            },
        };
        if let Affected::Results(all) = &mut affected {
            let mut delta = Delta::new(self.query.pattern.size());
            filter.append(&all.added, &mut delta.added)?;
            filter.append(&all.removed, &mut delta.removed)?;
            **all = delta;
        }
        Ok(Change { viewpoint: self.from.around(viewpoint), affected })
    }
}
