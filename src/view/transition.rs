//! One update of a view. Nothing in the view changes until it is committed.
//!
//! When only tau moves, each woken anchor reports the band of durabilities between the old and
//! the new value. When adjacency changes, each anchor that could be affected compares its old
//! results with its new ones: for eps, those near a pair whose link changed; for the radius, all.

use super::state::{Delta, View};
use super::thresholds::{Mark, Thresholds};
use crate::engine::{Band, Depth, Finder, Job, STEP, Walk};
use crate::model::{Batch, Query, Result, Update, fail, memory, order};
use crate::points::{Scope, finder, relinked};
use crate::trace::trace;

pub struct Transition {
    query: Query,
    scope: Scope,
    old_floor: f64,
    new_floor: f64,
    walk: Walk,
    finder: Box<dyn Finder>,
    /// Present if adjacency changes.
    old_finder: Option<Box<dyn Finder>>,
    marks: Marks,
    delta: Delta,
    /// One anchor's results before and after.
    scratch: [Batch; 2],
    old_len: usize,
    limit: usize,
}

enum Marks {
    /// By slot.
    All(Vec<Mark>),
    Some(Vec<(usize, Mark)>),
    /// The view is still at its infinite tau, and needs none yet.
    None,
}

impl Transition {
    pub fn new(view: &View, update: Update) -> Result<Self> {
        let (old, query) = (view.query, update.applied_to(view.query));
        query.validate()?;
        let same_adjacency = (old.radius, old.eps) == (query.radius, query.eps);
        let scope = match &view.state {
            Some((scope, _)) if same_adjacency => scope.clone(),
            _ => view.index.scope(&query)?,
        };
        let (stabbing, new_floor) = (&scope.stabbing, scope.floor(query.tau));

        let chosen = match &view.state {
            Some((_, thresholds)) if same_adjacency => Some(thresholds.woken_by(new_floor)?),
            Some((old_scope, thresholds)) if old.radius == query.radius => {
                let woken = thresholds.woken_by(new_floor)?;
                view.index.space().checked(|| relinked::anchors(old_scope, &scope, &woken))?
            }
            _ => None,
        };
        let (walk, marks) = match chosen {
            Some(slots) => (Walk::only(&scope, slots), Marks::Some(Vec::new())),
            None if view.state.is_none() && new_floor.is_infinite() => {
                (Walk::only(&scope, Vec::new()), Marks::None)
            }
            None => {
                let marks = memory::filled(Mark::NO_RESULTS, stabbing.lives.len())?;
                (Walk::all(&scope, 0.0), Marks::All(marks))
            }
        };
        let old_scope = view.state.as_ref().map(|(scope, _)| scope).filter(|_| !same_adjacency);
        let batch = || Batch::new(query.pattern.arity());
        Ok(Self {
            query,
            old_floor: scope.floor(old.tau),
            new_floor,
            walk,
            finder: finder(&scope),
            old_finder: old_scope.map(finder),
            scope,
            marks,
            delta: Delta { added: batch(), removed: batch() },
            scratch: [batch(), batch()],
            old_len: view.len,
            limit: view.limit,
        })
    }

    /// Applies the finished job to the view that it was made from.
    pub fn commit(self, view: &mut View) -> Result<Delta> {
        let len = view.len + self.delta.added.len() - self.delta.removed.len();
        check_limit(len, self.limit)?;
        match (self.marks, &mut view.state) {
            (Marks::All(marks), state) => *state = Some((self.scope, Thresholds::new(marks)?)),
            (Marks::Some(marks), Some((scope, thresholds))) => {
                marks.into_iter().for_each(|(slot, mark)| thresholds.set(slot, mark));
                *scope = self.scope;
            }
            _ => {}
        }
        (view.query, view.len) = (self.query, len);
        Ok(self.delta)
    }

    pub fn work(&self) -> u64 {
        let listed = self.delta.added.len() + self.delta.removed.len();
        listed as u64 + self.finder.work() + self.old_finder.as_ref().map_or(0, |old| old.work())
    }

    /// Brings one more anchor up to date. Returns false when there is none.
    fn advance(&mut self) -> Result<bool> {
        let Some(slot) = (match self.old_finder {
            None => self.report_band()?,
            Some(_) => self.report_difference()?,
        }) else {
            return Ok(false);
        };
        let deactivation = self.finder.deactivation(self.new_floor);
        let mark = Mark { deactivation, activation: self.finder.activation(self.new_floor)? };
        trace!(Woken, [self.scope.stabbing.lives[slot].row.into(), mark.activation, deactivation]);
        match &mut self.marks {
            Marks::All(marks) => marks[slot] = mark,
            Marks::Some(marks) => memory::push(marks, (slot, mark))?,
            Marks::None => {}
        }
        Ok(true)
    }

    fn report_band(&mut self) -> Result<Option<usize>> {
        let (old, new) = (self.old_floor, self.new_floor);
        let band = Band { floor: old.min(new), ceiling: old.max(new) };
        let finder = &mut *self.finder as &mut dyn Finder;
        let slot = self.walk.next(&mut [(&mut *finder, Depth { all: band.floor, some: 0.0 })])?;
        if slot.is_some() {
            finder.select(band);
            if new < old {
                finder
                    .fill(&mut self.delta.added, (self.limit - self.old_len).saturating_add(1))?;
                check_limit(self.old_len + self.delta.added.len(), self.limit)?;
            } else {
                finder.fill(&mut self.delta.removed, usize::MAX)?;
            }
        }
        Ok(slot)
    }

    fn report_difference(&mut self) -> Result<Option<usize>> {
        let Some(old_finder) = &mut self.old_finder else { return Ok(None) };
        let finders = &mut [
            (&mut *self.finder as &mut dyn Finder, Depth { all: self.new_floor, some: 0.0 }),
            (&mut **old_finder, Depth::exactly(self.old_floor)),
        ];
        let slot = self.walk.next(finders)?;
        if slot.is_some() {
            for ((finder, depth), results) in finders.iter_mut().zip(&mut self.scratch) {
                results.clear();
                finder.select(Band::from(depth.all));
                finder.fill(results, self.limit.saturating_add(1))?;
                check_limit(results.len(), self.limit)?;
            }
            let [after, before] = &self.scratch;
            append_difference(before, after, &mut self.delta)?;
            check_limit(self.delta.added.len(), self.limit)?;
        }
        Ok(slot)
    }
}

impl Job for Transition {
    fn step(&mut self) -> Result<bool> {
        let pause = self.work() + STEP;
        self.scope.adjacency.space.clone().checked(|| {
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
    let (old_order, new_order) = (sorted(before)?, sorted(after)?);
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
