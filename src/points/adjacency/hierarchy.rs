//! Every cell that any eps could make: the tree, carried on below its leaves to single points.
//!
//! A node with no extent is left out, since its points may as well stand alone.

use std::ops::Range;

use crate::geometry::{Region, Regions, Space, Splitter, Tree, TreeKind};
use crate::model::{Point, Result, memory};

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Cell {
    /// The cell's diameter, which is at most its parent's.
    bound: f64,
    parent: u32,
}

pub struct Hierarchy {
    cells: Vec<Cell>,
    regions: Regions,
    /// For each point, the smallest cell that holds it.
    smallest: Vec<u32>,
    /// No cell has a smaller bound.
    pub finest: f64,
}

/// A cell whose descendants may be still to come, in a depth-first order.
struct Ancestor {
    cell: u32,
    /// The place after its last point.
    end: usize,
}

impl Hierarchy {
    pub fn new(tree: &Tree) -> Result<Self> {
        let space = &*tree.space;
        let mut hierarchy = Self {
            cells: Vec::new(),
            regions: Regions::new(tree.regions.kind(), space.dim),
            smallest: memory::filled(NONE, space.len())?,
            finest: f64::INFINITY,
        };
        let mut ancestors = Vec::new();
        let mut splitter = Splitter::new(space.dim, space.norm);
        let mut coords = Vec::new();
        let mut points = Vec::new();
        let mut parents = Vec::new();
        for (index, node) in tree.nodes.iter().enumerate() {
            if !tree.is_leaf(index) || node.size == 0.0 {
                let cell =
                    hierarchy.add(&mut ancestors, node.points(), tree.cell(index), node.bound)?;
                if tree.is_leaf(index) {
                    hierarchy.smallest[node.points()].fill(cell);
                }
                continue;
            }
            // The box tree goes on below its leaves, in a copy that is not kept.
            let Range { start, end } = node.points();
            coords.clear();
            coords.extend_from_slice(&space.coords[start * space.dim..end * space.dim]);
            points.clear();
            points.extend(node.start..node.end);
            parents.resize(points.len(), NONE);
            splitter.split(&mut coords, &mut points, 0, &mut |run, region, bound, _| {
                let cell = hierarchy.add(
                    &mut ancestors,
                    start + run.start..start + run.end,
                    region,
                    bound,
                )?;
                if bound == 0.0 {
                    parents[run].fill(cell);
                }
                Ok(true)
            })?;
            for (&point, &cell) in points.iter().zip(&parents) {
                hierarchy.smallest[point as usize] = cell;
            }
        }
        Ok(hierarchy)
    }

    /// Adds the next node, and returns the smallest cell that holds its points.
    fn add(
        &mut self,
        ancestors: &mut Vec<Ancestor>,
        places: Range<usize>,
        region: Region<'_>,
        bound: f64,
    ) -> Result<u32> {
        while ancestors.pop_if(|ancestor| ancestor.end <= places.start).is_some() {}
        let parent = ancestors.last().map_or(NONE, |ancestor| ancestor.cell);
        if bound == 0.0 {
            return Ok(parent);
        }
        // Rounding must not make a cell outlast its parent.
        let bound = self.cells.get(parent as usize).map_or(bound, |parent| bound.min(parent.bound));
        let cell = self.cells.len() as u32;
        self.regions.push(region)?;
        memory::push(&mut self.cells, Cell { bound, parent })?;
        memory::push(ancestors, Ancestor { cell, end: places.end })?;
        self.finest = self.finest.min(bound);
        Ok(cell)
    }

    /// The cells that hold a point and whose bounds are within `limit`, smallest first.
    #[inline]
    pub fn cells_around(&self, point: Point, limit: f64) -> impl Iterator<Item = usize> {
        let mut next = self.smallest[point.index()] as usize;
        std::iter::from_fn(move || {
            let cell = self.cells.get(next).filter(|cell| cell.bound <= limit)?;
            Some(std::mem::replace(&mut next, cell.parent as usize))
        })
    }

    pub fn bound(&self, cell: usize) -> f64 {
        self.cells[cell].bound
    }

    /// The region of a point's cell, or of the point if it stands alone.
    #[inline]
    pub fn region<'a>(&'a self, space: &'a Space, point: Point, cell: Option<usize>) -> Region<'a> {
        match cell {
            Some(cell) => self.regions.get(cell),
            None => self.regions.of_point(space, point),
        }
    }

    pub fn kind(&self) -> TreeKind {
        self.regions.kind()
    }
}
