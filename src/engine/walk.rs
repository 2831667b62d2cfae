//! Takes cursors through anchors in slot order, gathering for one *cohort* at a time: a run of
//! anchors within one block.

use std::ops::Range;
use std::sync::Arc;

use super::cursor::Cursor;
use super::finder::Band;
use super::scope::Scope;
use crate::model::{Batch, Life, Result};

/// A cohort spans this many slots, or more where candidates are many and gathering is dear.
const LEAST_SPAN: usize = 64;
/// Such a cohort spans one slot for this many of the last cohort's candidates.
const CANDIDATES_FOR_A_SLOT: usize = 8;

pub struct Walk {
    scope: Arc<dyn Scope>,
    /// The slots to visit; all of them if there is no list.
    chosen: Option<Vec<u32>>,
    /// Anchors shorter than this are passed over.
    shortest: f64,
    /// Without a list, the slots to visit.
    part: Range<usize>,
    /// How many of the slots to visit have been put in cohorts.
    taken: usize,
    cohort: Vec<Life>,
    slots: Vec<usize>,
    opened: usize,
}

/// The anchor whose turn it is.
#[derive(Clone, Copy)]
pub struct Turn {
    pub slot: usize,
    /// Among the anchors that were gathered together.
    pub place: usize,
}

impl Walk {
    /// Visits every anchor that lasts long enough to have a result that reaches `floor`.
    pub fn all(scope: &Arc<dyn Scope>, floor: f64) -> Self {
        Self {
            scope: scope.clone(),
            chosen: None,
            shortest: scope.pattern().shortest_anchor(floor),
            part: 0..scope.anchors().len(),
            taken: 0,
            cohort: Vec::new(),
            slots: Vec::new(),
            opened: 0,
        }
    }

    /// Visits these slots in this order. Only ascending ones can share a cohort.
    pub fn only(scope: &Arc<dyn Scope>, slots: Vec<u32>) -> Self {
        Self { chosen: Some(slots), ..Self::all(scope, 0.0) }
    }

    /// Runs of about `size` slots, whose anchors' results can be found apart. Pairs share their
    /// work by the block, so their runs never end within a block.
    pub fn parts(scope: &dyn Scope, size: usize) -> Vec<Range<usize>> {
        let len = scope.anchors().len();
        let mut parts = Vec::new();
        let mut start = 0;
        while start < len {
            let mut end = len.min(start + size.max(1));
            let block = scope.block_of(end - 1);
            if scope.pattern().is_scored() || block.len() <= size {
                end = block.end;
            }
            parts.push(start..end);
            start = end;
        }
        parts
    }

    /// Keeps a walk over all the anchors to those of one of [`Self::parts`].
    pub fn keep_to(&mut self, part: Range<usize>) {
        self.taken = part.start;
        self.part = part;
    }

    /// The slot after the last that a walk over all the anchors will visit.
    pub fn end(&self) -> usize {
        self.part.end
    }

    /// At most how many anchors are still to come.
    pub fn remaining(&self) -> usize {
        let end = self.chosen.as_ref().map_or(self.part.end, Vec::len);
        end - self.taken + (self.cohort.len() - self.opened)
    }

    pub fn progress(&self) -> f64 {
        let total = self.chosen.as_ref().map_or(self.part.len(), Vec::len);
        1.0 - self.remaining() as f64 / total.max(1) as f64
    }

    /// Moves to the next anchor, given how many candidates the last cohort had. At place 0, the
    /// caller must gather for a new [`cohort`](Self::cohort).
    #[inline]
    pub fn pass(&mut self, candidates: usize) -> Option<Turn> {
        if self.opened == self.cohort.len() {
            self.next_cohort(LEAST_SPAN.max(candidates / CANDIDATES_FOR_A_SLOT));
        }
        let turn = Turn { slot: *self.slots.get(self.opened)?, place: self.opened };
        self.opened += 1;
        Some(turn)
    }

    /// Passes over this many more anchors of the cohort.
    pub fn skip(&mut self, anchors: usize) {
        self.opened += anchors;
    }

    pub fn cohort(&self) -> &[Life] {
        &self.cohort
    }

    /// Moves to the next anchor, and gathers if need be, but does not open it.
    #[inline]
    pub fn turn(&mut self, cursors: &mut [&mut Cursor]) -> Result<Option<Turn>> {
        let is_gathered = self.opened < self.cohort.len();
        let candidates = if is_gathered { None } else { cursors[0].gathered() };
        let turn = self.pass(candidates.map_or(0, <[Life]>::len));
        if turn.is_some() && !is_gathered {
            cursors.iter_mut().try_for_each(|cursor| cursor.gather(&self.cohort))?;
        }
        Ok(turn)
    }

    /// Opens the next anchor in each cursor, and returns its slot.
    #[inline]
    pub fn next(&mut self, cursors: &mut [&mut Cursor]) -> Result<Option<usize>> {
        let Some(turn) = self.turn(cursors)? else { return Ok(None) };
        cursors.iter_mut().try_for_each(|cursor| cursor.open(turn.place))?;
        Ok(Some(turn.slot))
    }

    /// Makes sure that the cursor has results selected, from the next anchor if need be, down to
    /// its depth. Returns false when no anchor is left.
    #[inline]
    pub fn select_more(&mut self, cursor: &mut Cursor) -> Result<bool> {
        if !cursor.has_selection() {
            if self.next(&mut [cursor])?.is_none() {
                return Ok(false);
            }
            cursor.select(Band::from(cursor.depth.all));
        }
        Ok(true)
    }

    /// Appends some more results down to the cursor's depth, and stops once `out` holds about `until`,
    /// if not before. Returns false when no anchor is left.
    pub fn list_more(
        &mut self,
        cursor: &mut Cursor,
        out: &mut Batch,
        until: usize,
    ) -> Result<bool> {
        if !cursor.has_selection() {
            let Some(Turn { place, .. }) = self.turn(&mut [cursor])? else { return Ok(false) };
            match cursor.fill_run(place, out, until)? {
                0 => {
                    cursor.open(place)?;
                    cursor.select(Band::from(cursor.depth.all));
                }
                anchors => self.skip(anchors - 1),
            }
        }
        if cursor.has_selection() {
            cursor.fill(out, until)?;
        }
        Ok(true)
    }

    /// In a walk over all the anchors, carries on from `slot`.
    pub fn skip_to(&mut self, slot: usize) {
        self.taken = slot;
        self.opened = self.cohort.len();
    }

    fn next_cohort(&mut self, span: usize) {
        self.cohort.clear();
        self.slots.clear();
        self.opened = 0;
        let anchors = self.scope.anchors();
        let mut end = self.part.end;
        loop {
            let slot = match &self.chosen {
                None => self.taken,
                Some(slots) => slots.get(self.taken).map_or(end, |&slot| slot as usize),
            };
            if slot >= end || self.slots.last().is_some_and(|&last| slot < last) {
                return;
            }
            self.taken += 1;
            if anchors[slot].length() >= self.shortest {
                if self.cohort.is_empty() {
                    let block = self.scope.block_of(slot);
                    // Equal parts, so that a block does not end in a cohort of a few.
                    let rest = block.end.min(end) - slot;
                    end = slot + rest.div_ceil((rest + span / 2).max(span) / span);
                }
                self.cohort.push(anchors[slot]);
                self.slots.push(slot);
            }
        }
    }
}
