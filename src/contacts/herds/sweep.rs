//! From contacts in order of start to herds in order of end.

use super::archive::{Archive, Set};
use super::forest::Forest;
use super::nesting::{Herd, Nesting, Splitting};
use crate::model::{Contact, Result, memory};

/// Before each contact is given to [`connect`](Self::connect), the sweep must have
/// [advanced](Self::advance) to its start. So at one instant, all starts come before all ends.
#[derive(Default)]
pub struct Sweep {
    forest: Forest,
    nesting: Nesting,
    /// The instant whose ends are being taken, if there is one.
    ending: Option<f64>,
    /// Entities that leave their component at that instant, and all below them in the forest too.
    leavers: Vec<Leaver>,
}

struct Leaver {
    entity: u32,
    leader: u32,
}

/// Why a sweep has stopped.
pub enum Stop {
    Ended {
        herd: Herd,
        end: f64,
    },
    /// It has done as much work as it was allowed.
    Paused,
    /// Every herd that ends before the time has been reported.
    Arrived,
}

impl Sweep {
    /// Makes room for the entities numbered below `entities`, which never falls.
    pub fn grow(&mut self, entities: usize) -> Result<()> {
        self.forest.grow(entities)?;
        self.nesting.grow(entities)
    }

    /// Takes a contact. It may overlap or touch an earlier one of the same pair.
    pub fn connect(&mut self, contact: &Contact) {
        if let Some(merger) = self.forest.connect(contact) {
            self.nesting.merge(merger, contact.start);
        }
    }

    /// Goes on towards `time`, until a herd ends or the work reaches `pause`.
    #[inline]
    pub fn advance(&mut self, time: f64, pause: u64) -> Result<Stop> {
        while self.work() < pause {
            let expiry = self.forest.next_expiry();
            let Some(end) = self.ending else {
                if expiry >= time {
                    return Ok(Stop::Arrived);
                }
                self.ending = Some(expiry);
                continue;
            };
            if expiry == end {
                if let Some(leader) = self.forest.expire() {
                    memory::push(&mut self.leavers, Leaver { entity: leader, leader })?;
                }
            } else if let Some(Leaver { entity, leader }) = self.leavers.pop() {
                // Ranks are as good as random, so it is seldom the larger part that leaves.
                self.nesting.send_off(entity, leader)?;
                for entity in self.forest.children(entity) {
                    memory::push(&mut self.leavers, Leaver { entity, leader })?;
                }
            } else {
                match self.nesting.split()? {
                    Splitting::Ended(herd) => return Ok(Stop::Ended { herd, end }),
                    Splitting::Continues => {}
                    Splitting::Done => self.ending = None,
                }
            }
        }
        Ok(Stop::Paused)
    }

    /// Saves the members of the herd at which the sweep has stopped.
    pub fn save(&mut self, herd: &Herd, archive: &mut Archive) -> Result<Set> {
        self.nesting.save(herd, archive)
    }

    /// Pairs, each with the time since which it has been connected, from which that time follows for
    /// all others. The sweep must have arrived.
    pub fn connections(&self) -> Result<Vec<([u32; 2], f64)>> {
        self.nesting.connections()
    }

    /// Steps taken so far, each of a few nanoseconds.
    #[inline]
    pub fn work(&self) -> u64 {
        self.forest.work + self.nesting.work
    }
}
