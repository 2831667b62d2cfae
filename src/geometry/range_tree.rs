//! A range tree with a stabbing index at every node (the paper's Appendix B). Under ℓ∞ a ball is
//! a box, so this finds an anchor's elders exactly, never touching the points just out of reach.
//!
//! A node is split along the first axis on which it straddles the box, and only once a query
//! finds many points alive in it. Most of the tree is therefore never built.

use std::sync::OnceLock;

use super::space::Space;
use crate::collections::MaxTree;
use crate::model::{Life, Result, memory, order};

pub const MOST_DIM: usize = 3;
const PARTS: usize = 4;
/// With this few runs of points alive in a node, testing them beats splitting it.
const FEW_RUNS: usize = 4;

pub struct RangeNode {
    /// Ascending, and so eldest first.
    slots: Vec<u32>,
    ends: MaxTree,
    sides: [[f64; 2]; MOST_DIM],
    children: [OnceLock<Vec<RangeNode>>; MOST_DIM],
}

/// Receives a run of slots and a floor on their ends, which it may raise.
pub type Visitor<'a> = dyn FnMut(&[u32], &mut f64) + 'a;

/// One anchor's question.
pub struct RangeQuery<'a> {
    pub space: &'a Space,
    pub lives: &'a [Life],
    pub anchor: &'a Life,
    /// The slots of the block that come before this are the anchor's elders.
    pub juniors: u32,
    pub radius: f64,
}

impl RangeNode {
    pub fn new(slots: Vec<u32>, space: &Space, lives: &[Life]) -> Result<Self> {
        let mut sides = [[f64::INFINITY, f64::NEG_INFINITY]; MOST_DIM];
        for &slot in &slots {
            for ([low, high], &x) in
                sides.iter_mut().zip(space.position(lives[slot as usize].point()))
            {
                *low = x.min(*low);
                *high = x.max(*high);
            }
        }
        let ends = MaxTree::new(slots.len(), |at| lives[slots[at] as usize].end)?;
        Ok(Self { slots, ends, sides, children: Default::default() })
    }

    /// Shows `visit` every elder in the box that ends at `floor` or later, and few other points.
    /// Returns the number of nodes examined.
    pub fn search(
        &self,
        query: &RangeQuery<'_>,
        floor: &mut f64,
        visit: &mut Visitor<'_>,
    ) -> Result<u64> {
        let axes = self.sides.iter().zip(query.space.position(query.anchor.point()));
        if axes.clone().any(|([low, high], x)| low - x > query.radius || x - high > query.radius) {
            return Ok(1);
        }
        let elders = 0..self.slots.partition_point(|&slot| slot < query.juniors);
        let straddled = axes
            .clone()
            .position(|([low, high], x)| x - low > query.radius || high - x > query.radius);
        let Some(axis) = straddled else {
            self.ends.scan(elders, floor, |run, floor| visit(&self.slots[run], floor));
            return Ok(1);
        };
        let mut runs = [const { 0..0 }; FEW_RUNS + 1];
        let mut len = 0;
        self.ends.scan(elders, &mut { *floor }, |run, floor| {
            runs[len] = run;
            len += 1;
            *floor = if len > FEW_RUNS { f64::INFINITY } else { *floor };
        });
        if len <= FEW_RUNS {
            runs.into_iter().take(len).for_each(|run| visit(&self.slots[run], floor));
            return Ok(1);
        }
        let children = match self.children[axis].get() {
            Some(children) => children,
            None => {
                self.split(axis, query).map(|built| self.children[axis].get_or_init(|| built))?
            }
        };
        children.iter().try_fold(1, |nodes, child| Ok(nodes + child.search(query, floor, visit)?))
    }

    fn split(
        &self,
        axis: usize,
        &RangeQuery { space, lives, .. }: &RangeQuery<'_>,
    ) -> Result<Vec<Self>> {
        let along = |&slot: &u32| space.position(lives[slot as usize].point())[axis];
        let along = memory::collect(self.slots.iter().map(along))?;
        let len = self.slots.len();
        let ranking = order::ranking(len, &|a, b| along[a].total_cmp(&along[b]))?;
        // Equal parts bound the depth. One more cut, at the widest gap, often ends it at once.
        let gap = |rank: usize| along[ranking[rank] as usize] - along[ranking[rank - 1] as usize];
        let widest = (1..len).fold(1, |best, rank| if gap(rank) > gap(best) { rank } else { best });
        let mut child_of = memory::filled(0, len)?;
        let mut sizes = [0; PARTS + 1];
        for (rank, &at) in ranking.iter().enumerate() {
            let child = rank / len.div_ceil(PARTS) + usize::from(rank >= widest);
            child_of[at as usize] = child as u8;
            sizes[child] += 1;
        }
        let child = |child: u8| {
            let mut slots = Vec::new();
            memory::reserve(&mut slots, sizes[usize::from(child)])?;
            slots.extend(
                self.slots
                    .iter()
                    .zip(&child_of)
                    .filter(|(_, of)| **of == child)
                    .map(|(slot, _)| slot),
            );
            Self::new(slots, space, lives)
        };
        (0..=PARTS as u8).filter(|&child| sizes[usize::from(child)] > 0).map(child).collect()
    }
}
