//! The shape that the box tree and the cover tree share.
//!
//! Nodes are in depth-first order and each covers a run of points, so a walk needs no stack and
//! no recursion follows the depth of the input.

use std::ops::Range;
use std::sync::Arc;

use super::region::{Region, Regions, TreeKind};
use super::space::Space;

#[derive(Clone, Copy)]
pub struct Node {
    pub start: u32,
    pub end: u32,
    /// The next node that is not below this one.
    pub skip: u32,
    /// The diameter of the node's tight region.
    pub size: f64,
    /// The diameter of its region as a cell, which contains the cells of its children.
    pub bound: f64,
}

impl Node {
    pub fn new(points: Range<usize>, size: f64) -> Self {
        Self { start: points.start as u32, end: points.end as u32, skip: 0, size, bound: size }
    }

    pub fn points(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

pub struct Tree {
    pub space: Arc<Space>,
    pub nodes: Vec<Node>,
    /// The tight region of each node.
    pub regions: Regions,
}

impl Tree {
    /// Links nodes that are already in depth-first order.
    pub fn new(space: Space, mut nodes: Vec<Node>, regions: Regions) -> Self {
        for index in (0..nodes.len()).rev() {
            let mut skip = index + 1;
            while skip < nodes.len() && nodes[skip].start < nodes[index].end {
                skip = nodes[skip].skip as usize;
            }
            nodes[index].skip = skip as u32;
        }
        Self { space: Arc::new(space), nodes, regions }
    }

    pub fn is_leaf(&self, index: usize) -> bool {
        self.nodes[index].skip as usize == index + 1
    }

    pub fn children(&self, index: usize) -> impl Iterator<Item = usize> {
        let end = self.nodes[index].skip as usize;
        let next = move |&child: &usize| self.nodes.get(child).map(|node| node.skip as usize);
        std::iter::successors(Some(index + 1), next).take_while(move |&child| child < end)
    }

    /// Visits `top` and, wherever `descend` returns true, the nodes below.
    #[inline]
    pub fn walk(&self, top: usize, mut descend: impl FnMut(usize, &Node) -> bool) {
        let end = self.nodes.get(top).map_or(0, |node| node.skip as usize);
        let mut index = top;
        while index < end {
            let node = &self.nodes[index];
            index = if descend(index, node) { index + 1 } else { node.skip as usize };
        }
    }

    /// The region that a node has as a cell.
    pub fn cell(&self, index: usize) -> Region<'_> {
        match self.regions.get(index) {
            Region::Ball { centre, .. } => {
                Region::Ball { centre, radius: self.nodes[index].bound / 2.0 }
            }
            tight => tight,
        }
    }

    /// The size up to which a node is one block of the stabbing index, for members within `reach`
    /// of their anchor. It moves in steps, so that nearby radii share one stabbing index.
    pub fn block_size(&self, reach: f64) -> f64 {
        // Larger blocks share more work among their anchors, and test more points in vain.
        let factor = match self.regions.kind() {
            TreeKind::Boxes if self.space.dim <= 3 => 5.0,
            _ => 3.0,
        };
        // Keeps the exponent and one bit of the fraction.
        f64::from_bits((factor * reach).to_bits() >> 51 << 51)
    }
}
