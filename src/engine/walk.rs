//! Takes finders through anchors in slot order, gathering for a group of them at a time.

use std::ops::Range;
use std::sync::Arc;

use super::finder::{Depth, Finder};
use crate::model::{Life, Pattern, Result};
use crate::points::{Scope, StabbingIndex};

/// A group spans this many slots, or more where candidates are many and gathering is dear.
const LEAST_SPAN: usize = 64;

pub struct Walk {
    stabbing: Arc<StabbingIndex>,
    /// The slots to visit; all of them if there is no list.
    chosen: Option<Vec<u32>>,
    /// Anchors shorter than this are passed over.
    shortest: f64,
    /// Without a list, the slots to visit.
    part: Range<usize>,
    /// How many of the slots to visit have been grouped.
    grouped: usize,
    group: Vec<Life>,
    slots: Vec<usize>,
    opened: usize,
}

impl Walk {
    /// Visits every anchor that lasts long enough to have a result that reaches `floor`.
    pub fn all(scope: &Scope, floor: f64) -> Self {
        // A sum can exceed the life of its anchor, and a union can round up past it.
        let shortest = match scope.pattern {
            Pattern::Sum if floor.is_finite() => 0.0,
            pattern if pattern.is_scored() => floor * (1.0 - 1e-9),
            _ => floor,
        };
        let (stabbing, group, slots) = (scope.stabbing.clone(), Vec::new(), Vec::new());
        Self {
            part: 0..stabbing.lives.len(),
            stabbing,
            chosen: None,
            shortest,
            grouped: 0,
            group,
            slots,
            opened: 0,
        }
    }

    /// Visits these slots in this order. Only ascending ones can share a group.
    pub fn only(scope: &Scope, slots: Vec<u32>) -> Self {
        Self { chosen: Some(slots), ..Self::all(scope, 0.0) }
    }

    /// Keeps a walk over all the anchors to those of one of [`Scope::parts`].
    pub fn keep_to(&mut self, part: Range<usize>) {
        (self.grouped, self.part) = (part.start, part);
    }

    /// The slot after the last that a walk over all the anchors will visit.
    pub fn end(&self) -> usize {
        self.part.end
    }

    /// At most how many anchors are still to come.
    pub fn remaining(&self) -> usize {
        let end = self.chosen.as_ref().map_or(self.part.end, Vec::len);
        end - self.grouped + (self.group.len() - self.opened)
    }

    pub fn progress(&self) -> f64 {
        let total = self.chosen.as_ref().map_or(self.part.len(), Vec::len);
        1.0 - self.remaining() as f64 / total.max(1) as f64
    }

    /// Moves to the next anchor without opening it. Returns its slot and its place in its group.
    #[inline]
    pub fn turn(
        &mut self,
        finders: &mut [(&mut dyn Finder, Depth)],
    ) -> Result<Option<(usize, usize)>> {
        if self.opened == self.group.len() {
            self.regroup(LEAST_SPAN.max(finders[0].0.gathered().map_or(0, <[Life]>::len) / 8));
            if self.group.is_empty() {
                return Ok(None);
            }
            for (finder, depth) in finders {
                finder.gather(&self.group, *depth)?;
            }
        }
        self.opened += 1;
        Ok(Some((self.slots[self.opened - 1], self.opened - 1)))
    }

    /// Opens the next anchor in each finder, and returns its slot.
    #[inline]
    pub fn next(&mut self, finders: &mut [(&mut dyn Finder, Depth)]) -> Result<Option<usize>> {
        let Some((slot, place)) = self.turn(finders)? else { return Ok(None) };
        finders.iter_mut().try_for_each(|(finder, _)| finder.open(place))?;
        Ok(Some(slot))
    }

    /// The next anchor's slot and its highest activation threshold, which is the durability of
    /// its best result. One below `floor` may be given as minus infinity.
    pub fn next_peak(
        &mut self,
        finder: &mut dyn Finder,
        floor: f64,
    ) -> Result<Option<(usize, f64)>> {
        let slot = self.next(&mut [(&mut *finder, Depth { all: f64::INFINITY, some: floor })])?;
        slot.map(|slot| Ok((slot, finder.activation(f64::INFINITY)?))).transpose()
    }

    /// In a walk over all the anchors, carries on from `slot`.
    pub fn skip_to(&mut self, slot: usize) {
        (self.grouped, self.opened) = (slot, self.group.len());
    }

    fn regroup(&mut self, span: usize) {
        self.group.clear();
        self.slots.clear();
        self.opened = 0;
        let lives = &self.stabbing.lives;
        let mut end = self.part.end;
        loop {
            let slot = match &self.chosen {
                None => self.grouped,
                Some(slots) => slots.get(self.grouped).map_or(end, |&slot| slot as usize),
            };
            if slot >= end || self.slots.last().is_some_and(|&last| slot < last) {
                return;
            }
            self.grouped += 1;
            if lives[slot].length() >= self.shortest {
                if self.group.is_empty() {
                    let block = self.stabbing.block_of(slot);
                    // Equal parts, so that a block does not end in a group of a few.
                    let rest = block.end.min(end) - slot;
                    end = slot + rest.div_ceil((rest + span / 2).max(span) / span);
                }
                self.group.push(lives[slot]);
                self.slots.push(slot);
            }
        }
    }
}
