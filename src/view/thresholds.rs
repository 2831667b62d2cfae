//! For each anchor, the nearest durabilities on either side of tau at which its results change
//! (the paper's Section 4). Moving tau wakes only the anchors whose threshold it crosses.

use crate::collections::MaxTree;
use crate::model::{Result, memory};

/// One anchor's thresholds.
#[derive(Clone, Copy)]
pub struct Mark {
    /// The durability of its best result that is not in the view.
    pub activation: f64,
    /// The durability of its weakest result that is in the view.
    pub deactivation: f64,
}

impl Mark {
    pub const NO_RESULTS: Self =
        Self { activation: f64::NEG_INFINITY, deactivation: f64::INFINITY };
}

pub struct Thresholds {
    /// By slot.
    marks: Vec<Mark>,
    activations: MaxTree,
    /// Negated, since the lowest are wanted.
    deactivations: MaxTree,
}

impl Thresholds {
    pub fn new(marks: Vec<Mark>) -> Result<Self> {
        Ok(Self {
            activations: MaxTree::new(marks.len(), |slot| marks[slot].activation)?,
            deactivations: MaxTree::new(marks.len(), |slot| -marks[slot].deactivation)?,
            marks,
        })
    }

    pub fn set(&mut self, slot: usize, mark: Mark) {
        self.marks[slot] = mark;
        self.activations.update(slot, |slot| self.marks[slot].activation);
        self.deactivations.update(slot, |slot| -self.marks[slot].deactivation);
    }

    /// The slots, ascending, of the anchors whose results differ at `floor`.
    pub fn woken_by(&self, floor: f64) -> Result<Vec<u32>> {
        let (mut woken, mut room) = (Vec::new(), Ok(()));
        let wakes = |&slot: &usize| {
            self.marks[slot].activation >= floor || self.marks[slot].deactivation < floor
        };
        for (maxima, mut bar) in
            [(&self.activations, floor), (&self.deactivations, (-floor).next_up())]
        {
            maxima.scan(0..self.marks.len(), &mut bar, |run, _| {
                match memory::reserve(&mut woken, run.len()) {
                    Ok(()) => woken.extend(run.rev().filter(wakes).map(|slot| slot as u32)),
                    Err(error) => room = Err(error),
                }
            });
        }
        // Tau moves one way, so only one of the two scans found anything.
        woken.reverse();
        room.map(|()| woken)
    }
}
