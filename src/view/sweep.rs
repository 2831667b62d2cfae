//! A move of tau alone. Each anchor whose threshold it crosses reports the band of durabilities
//! between the old value and the new, and finds its thresholds again.

use std::sync::Arc;

use super::state::{State, Tracked};
use super::thresholds::ThresholdIndex;
use crate::engine::{Band, Cursor, Depth, Scope, Thresholds, Viewpoint, Walk};
use crate::model::{Delta, Result, check_limit, memory};
use crate::trace::trace;

/// Results listed at a time.
const CHUNK: usize = 4096;

pub struct TauSweep {
    #[cfg(feature = "trace")]
    scope: Arc<dyn Scope>,
    old_floor: f64,
    new_floor: f64,
    walk: Walk,
    cursor: Cursor,
    /// That of the open anchor.
    slot: usize,
    renewed: Renewed,
    held: usize,
    limit: usize,
}

/// The thresholds of the anchors visited so far.
enum Renewed {
    /// By slot.
    All(Vec<Thresholds>),
    Some(Vec<Visit>),
}

struct Visit {
    slot: usize,
    thresholds: Thresholds,
}

impl TauSweep {
    /// Starts a move from one tau to another. Without `known` thresholds, every anchor is visited.
    pub fn new(
        scope: Arc<dyn Scope>,
        known: Option<&ThresholdIndex>,
        taus: [f64; 2],
        held: usize,
        limit: usize,
    ) -> Result<Self> {
        let [old_floor, new_floor] = taus.map(|tau| scope.floor(tau));
        let (walk, renewed) = match known {
            Some(known) => {
                (Walk::only(&scope, known.woken_by(new_floor)?), Renewed::Some(Vec::new()))
            }
            None => {
                let all = memory::filled(Thresholds::NO_RESULTS, scope.anchors().len())?;
                (Walk::all(&scope, 0.0), Renewed::All(all))
            }
        };
        let cursor = Cursor::new(&*scope, Depth { all: new_floor.min(old_floor), some: 0.0 });
        Ok(Self {
            #[cfg(feature = "trace")]
            scope,
            old_floor,
            new_floor,
            walk,
            cursor,
            slot: 0,
            renewed,
            held,
            limit,
        })
    }

    /// Goes on bringing one anchor up to date. Returns false when there is none.
    pub fn advance(&mut self, delta: &mut Delta) -> Result<bool> {
        let is_falling = self.new_floor < self.old_floor;
        if !self.cursor.has_selection() {
            let Some(slot) = self.walk.next(&mut [&mut self.cursor])? else { return Ok(false) };
            self.slot = slot;
            let floor = self.new_floor.min(self.old_floor);
            self.cursor.select(Band { floor, ceiling: self.new_floor.max(self.old_floor) });
        }
        let changed = if is_falling { &mut delta.added } else { &mut delta.removed };
        self.cursor.fill(changed, changed.len() + CHUNK)?;
        if is_falling {
            check_limit(self.held + delta.added.len(), self.limit)?;
        }
        if self.cursor.has_selection() {
            return Ok(true);
        }
        let slot = self.slot;
        let thresholds = self.cursor.close(self.new_floor)?;
        trace!(
            Woken,
            [self.scope.anchors()[slot].row.into(), thresholds.activation, thresholds.deactivation]
        );
        match &mut self.renewed {
            Renewed::All(all) => all[slot] = thresholds,
            Renewed::Some(visits) => memory::push(visits, Visit { slot, thresholds })?,
        }
        Ok(true)
    }

    /// Gives the view its new thresholds. If that fails, nothing has changed.
    pub fn commit(self, view: &mut State, viewpoint: Arc<dyn Viewpoint>) -> Result<()> {
        match self.renewed {
            Renewed::All(all) => {
                let thresholds = Some(ThresholdIndex::new(all)?);
                view.tracked = Some(Tracked { viewpoint, thresholds });
            }
            Renewed::Some(visits) => {
                if let Some(Tracked { thresholds: Some(known), .. }) = &mut view.tracked {
                    visits.iter().for_each(|visit| known.set(visit.slot, visit.thresholds));
                }
            }
        }
        Ok(())
    }

    pub fn work(&self) -> u64 {
        self.cursor.work()
    }

    pub fn progress(&self) -> f64 {
        self.walk.progress()
    }
}
