//! One update of a view. Nothing in the view changes until it is committed.
//!
//! When only tau moves, each woken anchor reports the band of durabilities between the old and
//! the new value. When adjacency changes, each anchor that could be affected compares its old
//! results with its new ones: for eps, those near a pair whose link changed; for the radius, all.

use super::state::{Delta, State, Tracked};
use super::thresholds::ThresholdIndex;
use crate::engine::{Band, Change, Cursor, Depth, Job, STEP, Scope, Thresholds, Walk};
use crate::model::{Batch, Query, Result, Update, fail, memory, order};
use crate::trace::trace;

use std::sync::Arc;

pub struct Transition {
    query: Query,
    scope: Arc<dyn Scope>,
    old_floor: f64,
    new_floor: f64,
    walk: Walk,
    cursor: Cursor,
    /// Present if adjacency changes.
    old_cursor: Option<Cursor>,
    renewed: Renewed,
    delta: Delta,
    /// One anchor's results.
    before: Batch,
    after: Batch,
    old_len: usize,
    limit: usize,
}

/// The thresholds of the anchors visited so far.
enum Renewed {
    /// By slot.
    All(Vec<Thresholds>),
    Some(Vec<Visit>),
    /// The view is still at its infinite tau, and needs none yet.
    None,
}

struct Visit {
    slot: usize,
    thresholds: Thresholds,
}

impl Transition {
    pub fn new(view: &State, update: Update) -> Result<Self> {
        let old = view.query;
        let query = update.applied_to(old);
        query.validate()?;
        let same_adjacency = old.radius == query.radius && old.eps == query.eps;
        let Change { scope, affected } = match &view.tracked {
            None => Change { scope: view.backend.scope(&query)?, affected: None },
            Some(Tracked { scope, .. }) if same_adjacency => {
                Change { scope: scope.clone(), affected: Some(Vec::new()) }
            }
            Some(Tracked { scope, .. }) => scope.change_to(&query)?,
        };
        let old_floor = scope.floor(old.tau);
        let new_floor = scope.floor(query.tau);

        let (walk, renewed) = match (&view.tracked, affected) {
            (Some(tracked), Some(affected)) => {
                let mut slots = tracked.thresholds.woken_by(new_floor)?;
                if !affected.is_empty() {
                    memory::reserve(&mut slots, affected.len())?;
                    slots.extend(affected);
                    order::sort(&mut slots, &|a, b| a.cmp(&b));
                    slots.dedup();
                }
                (Walk::only(&scope, slots), Renewed::Some(Vec::new()))
            }
            (None, _) if new_floor.is_infinite() => (Walk::only(&scope, Vec::new()), Renewed::None),
            _ => {
                let all = memory::filled(Thresholds::NO_RESULTS, scope.anchors().len())?;
                (Walk::all(&scope, 0.0), Renewed::All(all))
            }
        };
        let old_cursor = (view.tracked.as_ref().filter(|_| !same_adjacency))
            .map(|tracked| Cursor::new(&*tracked.scope, Depth::exactly(old_floor)));
        let deepest = if old_cursor.is_some() { new_floor } else { new_floor.min(old_floor) };
        let batch = || Batch::new(query.pattern.arity());
        Ok(Self {
            query,
            old_floor,
            new_floor,
            walk,
            cursor: Cursor::new(&*scope, Depth { all: deepest, some: 0.0 }),
            old_cursor,
            scope,
            renewed,
            delta: Delta { added: batch(), removed: batch() },
            before: batch(),
            after: batch(),
            old_len: view.len,
            limit: view.limit,
        })
    }

    /// Applies the finished job to the view that it was made from.
    pub fn commit(self, view: &mut State) -> Result<Delta> {
        let len = view.len + self.delta.added.len() - self.delta.removed.len();
        check_limit(len, self.limit)?;
        match (self.renewed, &mut view.tracked) {
            (Renewed::All(all), tracked) => {
                *tracked =
                    Some(Tracked { scope: self.scope, thresholds: ThresholdIndex::new(all)? });
            }
            (Renewed::Some(visits), Some(tracked)) => {
                visits
                    .iter()
                    .for_each(|visit| tracked.thresholds.set(visit.slot, visit.thresholds));
                tracked.scope = self.scope;
            }
            (Renewed::Some(_), None) | (Renewed::None, _) => {}
        }
        view.query = self.query;
        view.len = len;
        Ok(self.delta)
    }

    pub fn work(&self) -> u64 {
        let listed = self.delta.added.len() + self.delta.removed.len();
        listed as u64 + self.cursor.work() + self.old_cursor.as_ref().map_or(0, Cursor::work)
    }

    /// Brings one more anchor up to date. Returns false when there is none.
    fn advance(&mut self) -> Result<bool> {
        let Some(slot) = (match self.old_cursor {
            None => self.report_band()?,
            Some(_) => self.report_difference()?,
        }) else {
            return Ok(false);
        };
        let thresholds = self.cursor.close(self.new_floor)?;
        trace!(
            Woken,
            [self.scope.anchors()[slot].row.into(), thresholds.activation, thresholds.deactivation]
        );
        match &mut self.renewed {
            Renewed::All(all) => all[slot] = thresholds,
            Renewed::Some(visits) => memory::push(visits, Visit { slot, thresholds })?,
            Renewed::None => {}
        }
        Ok(true)
    }

    fn report_band(&mut self) -> Result<Option<usize>> {
        let Some(slot) = self.walk.next(&mut [&mut self.cursor])? else { return Ok(None) };
        if self.new_floor < self.old_floor {
            self.cursor.select(Band { floor: self.new_floor, ceiling: self.old_floor });
            let room = self.limit - self.old_len;
            self.cursor.fill(&mut self.delta.added, room.saturating_add(1))?;
            check_limit(self.old_len + self.delta.added.len(), self.limit)?;
        } else {
            self.cursor.select(Band { floor: self.old_floor, ceiling: self.new_floor });
            self.cursor.fill(&mut self.delta.removed, usize::MAX)?;
        }
        Ok(Some(slot))
    }

    fn report_difference(&mut self) -> Result<Option<usize>> {
        let Some(old_cursor) = &mut self.old_cursor else { return Ok(None) };
        let Some(slot) = self.walk.next(&mut [&mut self.cursor, old_cursor])? else {
            return Ok(None);
        };
        for (cursor, results) in
            [(&mut self.cursor, &mut self.after), (old_cursor, &mut self.before)]
        {
            results.clear();
            cursor.select(Band::from(cursor.depth.all));
            cursor.fill(results, self.limit.saturating_add(1))?;
            check_limit(results.len(), self.limit)?;
        }
        append_difference(&self.before, &self.after, &mut self.delta)?;
        check_limit(self.delta.added.len(), self.limit)?;
        Ok(Some(slot))
    }
}

impl Job for Transition {
    fn step(&mut self) -> Result<bool> {
        let pause = self.work() + STEP;
        self.scope.clone().guard(&mut || {
            while self.advance()? {
                if self.work() >= pause {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }

    fn progress(&self) -> f64 {
        self.walk.progress()
    }
}

fn check_limit(len: usize, limit: usize) -> Result<()> {
    if len > limit {
        fail!(
            Limit,
            "the view would hold more than its limit of {limit} results, and is unchanged; \
             raise tau, lower the radius or eps, or give the view a higher limit"
        );
    }
    Ok(())
}

/// Appends to `delta` the results that are in only one of two batches.
fn append_difference(before: &Batch, after: &Batch, delta: &mut Delta) -> Result<()> {
    // Both are found in one order, so most often only a short stretch differs.
    let is_same = |old: usize, new: usize| before.group(old) == after.group(new);
    let shorter = before.len().min(after.len());
    let head = (0..shorter).take_while(|&at| is_same(at, at)).count();
    let from_end =
        (1..=shorter - head).take_while(|at| is_same(before.len() - at, after.len() - at));
    let tail = from_end.count();
    let sorted = |batch: &Batch| {
        let order = |a, b| batch.members_of(head + a).cmp(batch.members_of(head + b));
        order::ranking(batch.len() - head - tail, &order)
    };
    let old_order = sorted(before)?;
    let new_order = sorted(after)?;
    delta.removed.reserve(old_order.len())?;
    delta.added.reserve(new_order.len())?;
    let mut gone = old_order.iter().map(|&index| before.group(head + index as usize)).peekable();
    for new in new_order.iter().map(|&index| after.group(head + index as usize)) {
        while let Some(old) = gone.next_if(|old| old.members <= new.members && *old != new) {
            delta.removed.push(old);
        }
        if gone.next_if_eq(&new).is_none() {
            delta.added.push(new);
        }
    }
    gone.for_each(|old| delta.removed.push(old));
    Ok(())
}
