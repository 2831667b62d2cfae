//! Which entities are connected, and until when, as far as the contacts so far can tell.
//!
//! Two entities stay connected until the earliest end on the path between them in this forest. So a
//! link that ends always parts a component, and no replacement is sought. Links need not be
//! contacts, which leaves room to keep the trees shallow: each entity has a fixed, scattered rank,
//! and links only to a higher one. The root of a tree is the *leader* of its component.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::model::{Contact, Result, memory};

const NONE: u32 = u32::MAX;

#[derive(Default)]
pub struct Forest {
    /// By entity.
    links: Vec<Link>,
    kin: Vec<Kin>,
    /// One for each link. A link may have been lengthened since.
    expiries: BinaryHeap<Expiry>,
    pub work: u64,
}

#[derive(Clone, Copy)]
struct Link {
    parent: u32,
    until: f64,
}

impl Link {
    const OF_A_LEADER: Self = Self { parent: NONE, until: f64::NEG_INFINITY };
}

/// An entity's children, and its place among those of its parent.
#[derive(Clone, Copy)]
struct Kin {
    first_child: u32,
    previous: u32,
    next: u32,
}

/// The earliest is the greatest.
#[derive(Clone, Copy)]
struct Expiry {
    time: f64,
    entity: u32,
}

impl Ord for Expiry {
    fn cmp(&self, other: &Self) -> Ordering {
        other.time.total_cmp(&self.time)
    }
}

impl PartialOrd for Expiry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Expiry {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Expiry {}

/// The leaders of two components that have become one.
pub struct Merger {
    pub leader: u32,
    pub former_leader: u32,
}

/// A permutation of the numbers that looks random.
fn rank(entity: u32) -> u32 {
    /// 2^32 over the golden ratio, which is odd.
    const SPREAD: u32 = 0x9e37_79b9;
    let mix = |bits: u32| (bits ^ (bits >> 15)).wrapping_mul(SPREAD);
    mix(mix(mix(!entity)))
}

impl Forest {
    /// Makes room for the entities numbered below `entities`.
    pub fn grow(&mut self, entities: usize) -> Result<()> {
        let extra = entities - self.links.len();
        memory::reserve(&mut self.links, extra)?;
        memory::reserve(&mut self.kin, extra)?;
        if self.expiries.try_reserve(entities - self.expiries.len()).is_err() {
            memory::refuse(entities, size_of::<Expiry>())?;
        }
        self.links.resize(entities, Link::OF_A_LEADER);
        self.kin.resize(entities, Kin { first_child: NONE, previous: NONE, next: NONE });
        Ok(())
    }

    /// Takes a contact that starts now.
    pub fn connect(&mut self, contact: &Contact) -> Option<Merger> {
        let mut pair = contact.pair;
        let mut until = contact.end;
        loop {
            let [a, b] = pair.map(|entity| self.top(entity, until));
            if a == b {
                return None;
            }
            let [low, high] = if rank(a) < rank(b) { [a, b] } else { [b, a] };
            let displaced = self.links[low as usize];
            self.relink(low, Link { parent: high, until });
            if displaced.parent == NONE {
                self.expiries.push(Expiry { time: until, entity: low });
                return Some(Merger { leader: self.top(high, f64::MIN), former_leader: low });
            }
            // The displaced link ends earlier, and finds a place further up.
            pair = [high, displaced.parent];
            until = displaced.until;
        }
    }

    /// The highest entity that this one stays connected to until `time`.
    fn top(&mut self, mut entity: u32, time: f64) -> u32 {
        loop {
            self.work += 1;
            let link = self.links[entity as usize];
            if link.until < time {
                return entity;
            }
            let above = self.links[link.parent as usize];
            if above.until >= link.until {
                // Passing over a link that lasts as long changes no path's earliest end.
                self.relink(entity, Link { parent: above.parent, ..link });
            } else {
                entity = link.parent;
            }
        }
    }

    fn relink(&mut self, entity: u32, link: Link) {
        let old = std::mem::replace(&mut self.links[entity as usize], link);
        if old.parent != NONE {
            let Kin { previous, next, .. } = self.kin[entity as usize];
            match previous {
                NONE => self.kin[old.parent as usize].first_child = next,
                _ => self.kin[previous as usize].next = next,
            }
            if next != NONE {
                self.kin[next as usize].previous = previous;
            }
        }
        if link.parent != NONE {
            let next = std::mem::replace(&mut self.kin[link.parent as usize].first_child, entity);
            self.kin[entity as usize].previous = NONE;
            self.kin[entity as usize].next = next;
            if next != NONE {
                self.kin[next as usize].previous = entity;
            }
        }
    }

    /// No link ends before this. It is infinite if there are none.
    #[inline]
    pub fn next_expiry(&self) -> f64 {
        self.expiries.peek().map_or(f64::INFINITY, |expiry| expiry.time)
    }

    /// Takes the next expiry. If its link does end then, this gives the leader of the new component.
    pub fn expire(&mut self) -> Option<u32> {
        /// The work of one turn of the heap.
        const HEAP_STEPS: u64 = 16;
        self.work += HEAP_STEPS;
        let Expiry { time, entity } = self.expiries.pop()?;
        let until = self.links[entity as usize].until;
        if until > time {
            self.expiries.push(Expiry { time: until, entity });
            return None;
        }
        self.relink(entity, Link::OF_A_LEADER);
        Some(entity)
    }

    pub fn children(&self, entity: u32) -> impl Iterator<Item = u32> {
        let some = |entity: u32| (entity != NONE).then_some(entity);
        let first = some(self.kin[entity as usize].first_child);
        std::iter::successors(first, move |&child| some(self.kin[child as usize].next))
    }
}
