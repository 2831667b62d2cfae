//! The points, as sinks and views see them.

use std::ops::Range;
use std::sync::Arc;

use super::ball::BallQuery;
use super::cells::CellCounter;
use super::finders::{PairFinder, PointSurroundings, SetFinder};
use super::index::Index;
use super::relink::{Relinking, ViewPosition};
use super::stabbing_index::StabbingIndex;
use crate::engine::{
    BulkCount, Change, Finder, Guard, Job, Move, MoveRequest, STEP, Scope, Viewpoint,
};
use crate::groups::GroupFinder;
use crate::model::{Family, IS_WHOLE, Life, Pattern, Query, Result, fail};

pub struct PointScope(ViewPosition);

impl PointScope {
    pub fn of(index: Arc<Index>, query: &Query) -> Result<Arc<Self>> {
        // A graph sends herds through the contacts, wherever it has that back end.
        if query.pattern.is_herd() {
            fail!(BadArgument, "this module has no engine for herds");
        }
        Ok(Arc::new(Self(position(index, query, None)?)))
    }
}

fn position(
    index: Arc<Index>,
    query: &Query,
    spare: Option<&Arc<StabbingIndex>>,
) -> Result<ViewPosition> {
    let proximity = index.proximity(query, spare)?;
    Ok(ViewPosition { proximity, bounds: index.link_bounds(query)?, index, near_misses: None })
}

impl Scope for PointScope {
    fn pattern(&self) -> Pattern {
        self.0.proximity.pattern
    }

    fn anchors(&self) -> &[Life] {
        &self.0.proximity.stabbing.lives
    }

    fn block_of(&self, slot: usize) -> Range<usize> {
        self.0.proximity.stabbing.block_of(slot)
    }

    fn rows(&self) -> usize {
        self.0.index.rows()
    }

    fn floor(&self, tau: f64) -> f64 {
        self.0.proximity.floor(tau)
    }

    fn finder(&self) -> Box<dyn Finder> {
        let proximity = self.0.proximity.clone();
        match self.pattern().family() {
            Family::Pair(score) if IS_WHOLE => Box::new(PairFinder::new(proximity, score)),
            Family::Pair(_) => unreachable!("a lean module scores no pairs"),
            Family::Clique | Family::Sparse => {
                let balls = || Box::new(BallQuery::new(proximity.clone())) as _;
                Box::new(SetFinder::new(proximity.pattern, &proximity.adjacency, &balls))
            }
            Family::Herd => unreachable!(),
            Family::Group => {
                let around = PointSurroundings::new(proximity);
                Box::new(GroupFinder::new(Box::new(around), self.pattern().size().least()))
            }
        }
    }

    fn bulk_counter(&self, floors: &[f64]) -> Option<Box<dyn BulkCount>> {
        match self.pattern().family() {
            Family::Clique => Some(Box::new(CellCounter::new(self.0.proximity.clone(), floors))),
            Family::Sparse | Family::Pair(_) | Family::Group | Family::Herd => None,
        }
    }

    fn has_exact_thresholds(&self) -> bool {
        self.pattern().family() != Family::Group
    }
}

impl Viewpoint for PointScope {
    fn scope(self: Arc<Self>) -> Result<Arc<dyn Scope>> {
        Ok(self)
    }

    fn begin_move(self: Arc<Self>, request: &MoveRequest) -> Result<Box<dyn Move>> {
        let to = position(self.0.index.clone(), &request.query, Some(&self.0.proximity.stabbing))?;
        let scope: Arc<dyn Scope> = Arc::new(Self(to.clone()));
        let relinking = Relinking::new(&self.0, &to, [&(self.clone() as _), &scope], request)?;
        Ok(Box::new(PointMove { relinking, to }))
    }
}

impl Guard for PointScope {
    fn guard(&self, step: &mut dyn FnMut() -> Result<bool>) -> Result<bool> {
        self.0.index.space().checked(step)
    }
}

struct PointMove {
    relinking: Relinking,
    to: ViewPosition,
}

impl Job for PointMove {
    fn step(&mut self) -> Result<bool> {
        let pause = self.work() + STEP;
        while self.work() < pause {
            if !self.relinking.advance()? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn progress(&self) -> f64 {
        self.relinking.progress()
    }
}

impl Move for PointMove {
    fn work(&self) -> u64 {
        self.relinking.work()
    }

    fn finish(self: Box<Self>) -> Result<Change> {
        let position = ViewPosition { near_misses: self.relinking.near_misses.clone(), ..self.to };
        Ok(Change { viewpoint: Arc::new(PointScope(position)), affected: self.relinking.finish() })
    }
}
