//! What the queries rely on in a tree, for tests to check.

use super::cover_tree;
use super::region::{Region, TreeKind};
use super::space::Space;
use super::tree::{Node, Tree};
use crate::model::Point;

impl Tree {
    /// Panics unless the tree has every property that the queries rely on.
    pub fn assert_invariants(&self) {
        let space = &*self.space;
        assert_eq!(self.nodes.first().map_or(0..0, Node::points), 0..space.len());
        for (index, node) in self.nodes.iter().enumerate() {
            let region = self.regions.get(index);
            assert!(node.size <= node.bound, "node {index} is larger than its cell");
            assert_eq!(node.size, space.span(region, region), "node {index} misstates its size");
            for point in (node.start..node.end).map(Point) {
                let gap = space.gap(self.regions.of_point(space, point), region);
                assert!(gap <= 0.0, "{point:?} is outside node {index}");
            }
            let mut covered = node.start;
            for child in self.children(index) {
                let below = &self.nodes[child];
                assert_eq!(below.start, covered, "the children of node {index} leave a hole");
                assert!((1..node.points().len()).contains(&below.points().len()));
                assert!(contains(space, self.cell(index), self.cell(child)), "{child} sticks out");
                covered = below.end;
            }
            assert_eq!(covered, if self.is_leaf(index) { node.start } else { node.end });
            assert!(node.size > 0.0 || self.is_leaf(index), "node {index} splits one position");
        }
        if self.regions.kind() == TreeKind::Cover {
            cover_tree::assert_nets(self);
        }
    }
}

fn contains(space: &Space, outer: Region<'_>, inner: Region<'_>) -> bool {
    match (outer, inner) {
        (Region::Box { low, high }, Region::Box { low: inner_low, high: inner_high }) => (0..space
            .dim)
            .all(|axis| low[axis] <= inner_low[axis] && inner_high[axis] <= high[axis]),
        (Region::Ball { centre, radius }, Region::Ball { centre: other, radius: less }) => {
            space.distance(centre, other) + less <= radius
        }
        _ => false,
    }
}
