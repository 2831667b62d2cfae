//! The points of each block in order of start, with maximum ends: a stabbing index for every
//! neighbourhood, in linear memory.
//!
//! A *block* is a highest tree node that is a few radii wide, or has few points. Its slots are
//! the same run of numbers as its points.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::sorter::{Sorter, halve};
use crate::collections::MaxTree;
use crate::geometry::{Node, RangeNode, Region, Tree};
use crate::model::{Life, Point, Result, memory};
use crate::parallel;

/// A node with this few points is a block however wide it is.
const FEW_POINTS: usize = 64;
/// Blocks differ in size, so each thread sorts this many runs of them.
const RUNS_FOR_A_THREAD: usize = 8;

/// What a stabbing index is made for.
#[derive(Clone, Copy, PartialEq)]
pub struct Blocking {
    pub block_size: f64,
    pub window: [f64; 2],
}

pub struct StabbingIndex {
    pub tree: Arc<Tree>,
    /// The points, by slot.
    pub lives: Vec<Life>,
    pub ends: MaxTree,
    pub blocking: Blocking,
    /// The slot after the last of each block.
    block_ends: Vec<u32>,
    /// A range tree for each block, built when it is first asked for.
    range_trees: Vec<OnceLock<Box<RangeNode>>>,
}

impl StabbingIndex {
    pub fn new(
        tree: Arc<Tree>,
        life: impl Fn(Point) -> Life + Send + Sync,
        blocking: Blocking,
    ) -> Result<Self> {
        let Blocking { block_size, window } = blocking;
        let mut lives =
            parallel::tabulate(tree.space.len(), |at| life(Point(at as u32)).clipped(window))?;

        let mut block_ends = Vec::new();
        let mut room = Ok(());
        tree.walk(0, |_, node| {
            if is_block(node, block_size) && room.is_ok() {
                room = memory::push(&mut block_ends, node.end);
            }
            !is_block(node, block_size)
        });
        room?;
        sort_blocks(&mut lives, &block_ends)?;
        let ends = MaxTree::new(lives.len(), |slot| lives[slot].end)?;
        let range_trees = memory::collect(block_ends.iter().map(|_| OnceLock::new()))?;
        Ok(Self { tree, lives, ends, blocking, block_ends, range_trees })
    }

    /// The slots of the block that holds `slot`.
    pub fn block_of(&self, slot: usize) -> Range<usize> {
        let block = self.block_ends.partition_point(|&end| end as usize <= slot);
        let start = block.checked_sub(1).map_or(0, |before| self.block_ends[before]);
        start as usize..self.block_ends[block] as usize
    }

    pub fn range_tree(&self, block: &Node) -> Result<&RangeNode> {
        let cell = &self.range_trees[self.block_ends.partition_point(|&end| end <= block.start)];
        if let Some(built) = cell.get() {
            return Ok(built);
        }
        let slots = memory::collect(block.start..block.end)?;
        let built = RangeNode::new(slots, &self.tree.space, &self.lives)?;
        Ok(cell.get_or_init(|| Box::new(built)))
    }

    /// Shows `visit` the node of each block that may have a point within `reach` of `region`.
    /// Returns the number of nodes examined.
    #[inline]
    pub fn blocks_near(
        &self,
        region: Region<'_>,
        reach: f64,
        mut visit: impl FnMut(usize, &Node),
    ) -> u64 {
        let tree = &*self.tree;
        let mut examined = 0;
        tree.walk(0, |index, node| {
            examined += 1;
            if !tree.space.may_reach(region, tree.regions.get(index), reach) {
                return false;
            }
            if is_block(node, self.blocking.block_size) {
                visit(index, node);
                return false;
            }
            true
        });
        examined
    }

    /// Fills `found` with the slot of each point that may be within `reach` of `of`, and whose
    /// lifespan meets that of `of`. Returns the work done.
    pub fn contemporaries(&self, of: &Life, reach: f64, found: &mut Vec<u32>) -> Result<u64> {
        let Tree { space, regions, .. } = &*self.tree;
        let centre = regions.of_point(space, of.point());
        let mut examined = 0;
        let mut room = Ok(());
        found.clear();
        let nodes = self.blocks_near(centre, reach, |_, block| {
            let started = self.lives[block.points()].partition_point(|life| life.start <= of.end);
            let first = block.start as usize;
            self.ends.scan(first..first + started, &mut { of.start }, |run, _| {
                examined += run.len() as u64;
                for slot in run.filter(|&slot| self.lives[slot].end >= of.start) {
                    let there = regions.of_point(space, self.lives[slot].point());
                    if space.may_reach(centre, there, reach) && room.is_ok() {
                        room = memory::push(found, slot as u32);
                    }
                }
            });
        });
        room.map(|()| nodes + examined)
    }
}

/// Puts each block in order of start.
fn sort_blocks(lives: &mut [Life], block_ends: &[u32]) -> Result<()> {
    let threads = parallel::threads(lives.len());
    let share = lives.len().div_ceil(2 * threads - 1);
    let mut rest = lives;
    let mut first = 0;
    let mut blocks = Vec::new();
    for &end in block_ends {
        let len = end - std::mem::replace(&mut first, end);
        memory::push(&mut blocks, rest.split_off_mut(..len as usize).unwrap_or_default())?;
    }
    // A block that is too much for one thread is first cut into its earlier and later parts.
    let mut at = 0;
    while threads > 1 && at < blocks.len() {
        let earlier = if blocks[at].len() > share { halve(blocks[at]) } else { 0 };
        match blocks[at].split_off_mut(..earlier).filter(|_| earlier > 0) {
            Some(earlier) => blocks.push(earlier),
            None => at += 1,
        }
    }
    let run = blocks.len().div_ceil(RUNS_FOR_A_THREAD * threads).max(1);
    let sort = |blocks: &mut [&mut [Life]]| {
        let mut sorter = Sorter::default();
        blocks.iter_mut().try_for_each(|block| sorter.by_start(block))
    };
    parallel::map(blocks.chunks_mut(run).collect(), sort).map(drop)
}

fn is_block(node: &Node, block_size: f64) -> bool {
    node.size <= block_size || node.points().len() <= FEW_POINTS
}
