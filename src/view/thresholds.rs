//! For each anchor, the nearest durabilities on either side of tau at which its results change
//! (the paper's Section 4). Moving tau wakes only the anchors whose threshold it crosses.

use crate::collections::MaxTree;
use crate::engine::Thresholds;
use crate::model::{Result, memory};

pub struct ThresholdIndex {
    /// By slot.
    thresholds: Vec<Thresholds>,
    activations: MaxTree,
    /// The deactivation thresholds are negated, since the lowest are wanted.
    deactivations: MaxTree,
}

impl ThresholdIndex {
    pub fn new(thresholds: Vec<Thresholds>) -> Result<Self> {
        Ok(Self {
            activations: MaxTree::new(thresholds.len(), |slot| thresholds[slot].activation)?,
            deactivations: MaxTree::new(thresholds.len(), |slot| -thresholds[slot].deactivation)?,
            thresholds,
        })
    }

    pub fn set(&mut self, slot: usize, thresholds: Thresholds) {
        self.thresholds[slot] = thresholds;
        self.activations.update(slot, |slot| self.thresholds[slot].activation);
        self.deactivations.update(slot, |slot| -self.thresholds[slot].deactivation);
    }

    /// The slots, ascending, of the anchors whose results differ at `floor`.
    pub fn woken_by(&self, floor: f64) -> Result<Vec<u32>> {
        let mut woken = Vec::new();
        let mut room = Ok(());
        let wakes = |&slot: &usize| {
            self.thresholds[slot].activation >= floor || self.thresholds[slot].deactivation < floor
        };
        for (maxima, mut bar) in
            [(&self.activations, floor), (&self.deactivations, (-floor).next_up())]
        {
            maxima.scan(0..self.thresholds.len(), &mut bar, |run, _| {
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
