//! A crowded neighbourhood as cells, for work whose cost should not depend on the answer.
//!
//! A cell here is any set of points with the same neighbours: a cell of the cut, coincident
//! points, or a node that everything else is wholly within or wholly beyond the radius of.

use std::ops::Range;

use crate::geometry::{Regions, Tree};
use crate::model::{Life, Point, Result, memory};
use crate::patterns::CellGraph;
use crate::points::kernel::Lanes;
use crate::points::proximity::Proximity;

/// The adjacency of this many cells takes 32 MB.
const MOST_CELLS: usize = 16_384;

pub struct Partition {
    /// The cells, linked but with no points in them yet.
    pub graph: CellGraph,
    pub lives: Vec<Placed>,
    /// The cells of the anchors' own block.
    pub home: Range<u32>,
}

pub struct Placed {
    pub life: Life,
    pub cell: u32,
}

impl Partition {
    /// Sorts into cells the points that last `floor` and may be near `anchors`, which are slots
    /// of one block. Returns nothing unless `pays(cells, points)` for their numbers.
    pub fn around(
        proximity: &Proximity,
        anchors: Range<usize>,
        floor: f64,
        pays: impl Fn(usize, usize) -> bool,
    ) -> Result<Option<Self>> {
        let stabbing = &*proximity.stabbing;
        let tree = &*proximity.stabbing.tree;
        let lives = &stabbing.lives[anchors.clone()];
        let mut around = Regions::new(tree.regions.kind(), tree.space.dim);
        around.enclose(&tree.space, lives.iter().map(|life| life.point()));
        let mut blocks = Vec::new();
        let mut room = Ok(());
        stabbing.blocks_near(around.get(0), proximity.reach(), |index, _| {
            if room.is_ok() {
                room = memory::push(&mut blocks, index);
            }
        });
        room?;

        let mut delegates = Vec::new();
        let mut found = Vec::new();
        let mut home = 0..0;
        for block in blocks {
            let slots = tree.nodes[block].points();
            let first_cell = delegates.len() as u32;
            // A point's cell is found through its delegate, which gets a cell when it is first met.
            let delegate_of = delegates_in(proximity, block)?;
            let mut cell_of = memory::filled(u32::MAX, slots.len())?;
            for life in stabbing.lives[slots.clone()].iter().filter(|life| life.length() >= floor) {
                let delegate = delegate_of[life.point().index() - slots.start];
                let cell = &mut cell_of[delegate.index() - slots.start];
                if *cell == u32::MAX {
                    *cell = delegates.len() as u32;
                    delegates.push(delegate);
                }
                memory::push(&mut found, Placed { life: *life, cell: *cell })?;
                if delegates.len() > MOST_CELLS {
                    return Ok(None);
                }
            }
            if slots.contains(&anchors.start) {
                home = first_cell..delegates.len() as u32;
            }
        }
        if !pays(delegates.len(), found.len()) {
            return Ok(None);
        }

        let mut lanes = Lanes::new(proximity.adjacency.clone());
        lanes.load(lives[0].point(), delegates.len(), delegates.iter().copied())?;
        let mut graph = CellGraph::default();
        graph
            .link(delegates.len(), |cell, word, wanted| lanes.links(cell, word, wanted).adjacent)?;
        Ok(Some(Self { graph, lives: found, home }))
    }
}

/// For each point of a block, a point of its cell that stands for the whole cell.
fn delegates_in(proximity: &Proximity, block: usize) -> Result<Vec<Point>> {
    let tree = &*proximity.stabbing.tree;
    let cut = proximity.adjacency.cut.as_ref();
    let limit = cut.map_or(0.0, |cut| cut.limit);
    let mut delegates = Vec::new();
    memory::reserve(&mut delegates, tree.nodes[block].points().len())?;
    tree.walk(block, |index, node| {
        if node.bound <= limit || is_uniform(proximity, tree, index) {
            delegates.extend(node.points().map(|_| Point(node.start)));
            return false;
        }
        if tree.is_leaf(index) {
            let cell = |point| cut.and_then(|cut| cut.cell_of(point));
            let points = (node.start..node.end).map(Point);
            delegates.extend(points.clone().map(|point| match cell(point) {
                None => point,
                own => points.clone().find(|&other| cell(other) == own).unwrap_or(point),
            }));
        }
        true
    });
    Ok(delegates)
}

/// Whether every point is adjacent to all the points of a node or to none.
fn is_uniform(proximity: &Proximity, tree: &Tree, node: usize) -> bool {
    let region = tree.regions.get(node);
    let inner = proximity.adjacency.inner;
    let mut uniform = tree.nodes[node].size <= inner;
    tree.walk(0, |index, _| {
        let other = tree.regions.get(index);
        let on_rim = uniform
            && tree.space.may_reach(region, other, proximity.adjacency.reach())
            && !tree.space.must_reach(region, other, inner);
        uniform &= !(on_rim && tree.is_leaf(index));
        on_rim
    });
    uniform
}
