//! Who could be in a cycle with an anchor, found without going through a hub's contacts.
//!
//! A cycle passes a hub once, so its other members can all be reached from the anchor's two ends
//! by going the other way round. That takes more hops, and pays where the hub has more contacts
//! than all that those hops reach.

use super::graph::{ContactGraph, Incidence};
use crate::model::{Life, Pattern, Result, memory};

/// An entity with no more contacts at once than this is no hub.
const LEAST_HUB: usize = 16;
/// The factor by which that bar rises, until at most one entity is above it.
const RISE: usize = 4;

pub struct RingFinder {
    size: usize,
    /// How far the members are from the anchor, if every contact is followed.
    hops: usize,
    /// The anchor's two entities, and then the others in order of hops.
    reached: Vec<Reached>,
    /// For each entity, whether it is among those.
    is_reached: Vec<bool>,
    found: Vec<Incidence>,
    pub work: u64,
}

#[derive(Clone, Copy)]
struct Reached {
    entity: u32,
    hops: usize,
}

enum Outcome {
    NoHub,
    WentRound,
    /// Going round took more than the hub is known to have.
    TooLong,
}

impl RingFinder {
    /// A finder, if the pattern and the graph have any use for one.
    pub fn new(graph: &ContactGraph, pattern: Pattern) -> Option<Self> {
        let Pattern::Cycle(size @ 4..) = pattern else { return None };
        (graph.greatest_breadth > LEAST_HUB).then(|| Self {
            size,
            hops: pattern.hops_from_an_edge(),
            reached: Vec::new(),
            is_reached: Vec::new(),
            found: Vec::new(),
            work: 0,
        })
    }

    /// Finds the [`others`](Self::others) for cycles that last `floor`. Returns false if there is
    /// no hub near the anchor.
    pub fn find(&mut self, graph: &ContactGraph, anchor: &Life, floor: f64) -> Result<bool> {
        if self.is_reached.is_empty() {
            self.is_reached = memory::filled(false, graph.entities())?;
        }
        let mut bar = LEAST_HUB;
        loop {
            match self.spread(graph, anchor, floor, bar)? {
                Outcome::NoHub if bar == LEAST_HUB => return Ok(false),
                Outcome::NoHub | Outcome::WentRound => break,
                Outcome::TooLong => bar *= RISE,
            }
        }
        // Where a second hub had to be followed, most of its partners lead nowhere.
        let mut kept = 2;
        for at in 2..self.reached.len() {
            let reached = self.reached[at];
            self.work += graph.some_lasting(reached.entity, anchor, floor, 1, &mut self.found)?;
            let is_kept = self.found.len() >= 2;
            self.is_reached[reached.entity as usize] = is_kept;
            self.reached[kept] = reached;
            kept += usize::from(is_kept);
        }
        self.reached.truncate(kept);
        Ok(true)
    }

    pub fn others(&self) -> impl Iterator<Item = u32> {
        self.reached[2..].iter().map(|reached| reached.entity)
    }

    /// Spreads from the anchor, but not through the first entity with more than `bar` contacts.
    fn spread(
        &mut self,
        graph: &ContactGraph,
        anchor: &Life,
        floor: f64,
        bar: usize,
    ) -> Result<Outcome> {
        self.reached.drain(..).for_each(|old| self.is_reached[old.entity as usize] = false);
        for entity in graph.pair(anchor) {
            self.reach(entity, 0)?;
        }
        let mut most_hops = self.hops;
        let mut has_hub = false;
        let mut followed = 0;
        let mut next = 0;
        while let Some(&Reached { entity, hops }) = self.reached.get(next)
            && hops < most_hops
        {
            next += 1;
            self.work += graph.some_lasting(entity, anchor, floor, bar, &mut self.found)?;
            if self.found.len() > bar && !has_hub {
                has_hub = true;
                // The members that the hub's side of the ring does not take lie on the other.
                most_hops = most_hops.max(self.size - 2 - hops);
                continue;
            }
            followed += self.found.len();
            if has_hub && followed > bar {
                return Ok(Outcome::TooLong);
            }
            for at in 0..self.found.len() {
                self.reach(self.found[at].other, hops + 1)?;
            }
        }
        Ok(if has_hub { Outcome::WentRound } else { Outcome::NoHub })
    }

    fn reach(&mut self, entity: u32, hops: usize) -> Result<()> {
        if !self.is_reached[entity as usize] {
            memory::push(&mut self.reached, Reached { entity, hops })?;
            self.is_reached[entity as usize] = true;
        }
        Ok(())
    }
}
