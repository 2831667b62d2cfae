//! The cells of one eps: the highest nodes whose bound is within a limit.
//!
//! A larger limit only merges cells, and a merged cell contains its parts, so results are nested
//! in eps. A point whose cell has no extent stands for itself and is not stored.

use std::ops::Range;

use crate::geometry::{Region, Regions, Space, Splitter, Tree};
use crate::model::{Result, memory};
use crate::trace::trace;

const ALONE: u32 = u32::MAX;

pub struct Cut {
    pub limit: f64,
    /// The largest bound of any cell.
    pub widest: f64,
    cell_of: Vec<u32>,
    /// For each point, how far its cell extends from it, as a share of the limit.
    slack: Vec<f32>,
    bounds: Vec<f64>,
    regions: Regions,
}

impl Cut {
    pub fn new(tree: &Tree, limit: f64) -> Result<Self> {
        let space = &*tree.space;
        let mut cut = Self {
            limit,
            widest: 0.0,
            cell_of: memory::filled(ALONE, space.len())?,
            slack: memory::filled(0.0, space.len())?,
            bounds: Vec::new(),
            regions: Regions::new(tree.regions.kind(), space.dim),
        };
        let mut splitter = Splitter::new(space.dim, space.norm);
        let mut coords = Vec::new();
        let mut points = Vec::new();
        let mut cells = Vec::new();
        let mut index = 0;
        while let Some(node) = tree.nodes.get(index) {
            if node.bound <= limit {
                let cell = cut.add_cell(tree.cell(index), node.bound)?;
                cut.assign(space, cell, node.start..node.end);
                index = node.skip as usize;
                continue;
            }
            if tree.is_leaf(index) {
                // The box tree goes on below its leaves, in a copy that is not kept.
                let Range { start, end } = node.points();
                coords.clear();
                coords.extend_from_slice(&space.coords[start * space.dim..end * space.dim]);
                points.clear();
                points.extend(node.start..node.end);
                splitter.split(&mut coords, &mut points, 0, &mut |run, region, bound, _| {
                    if bound <= limit {
                        cells.push((cut.add_cell(region, bound)?, run));
                    }
                    Ok(bound > limit)
                })?;
                for (cell, run) in cells.drain(..) {
                    cut.assign(space, cell, points[run].iter().copied());
                }
            }
            index += 1;
        }
        Ok(cut)
    }

    fn add_cell(&mut self, region: Region<'_>, bound: f64) -> Result<Option<u32>> {
        trace!(Cell, region.corners());
        if bound == 0.0 {
            return Ok(None);
        }
        self.regions.push(region)?;
        memory::push(&mut self.bounds, bound)?;
        self.widest = self.widest.max(bound);
        Ok(Some(self.bounds.len() as u32 - 1))
    }

    fn assign(&mut self, space: &Space, cell: Option<u32>, points: impl Iterator<Item = u32>) {
        let Some(cell) = cell else { return };
        let region = self.regions.get(cell as usize);
        for point in points {
            let extent = space.span(self.regions.of_point(space, point), region);
            self.cell_of[point as usize] = cell;
            self.slack[point as usize] = ((extent / self.limit) as f32).next_up();
        }
    }

    /// The cell of a point, unless it stands alone.
    pub fn cell_of(&self, point: u32) -> Option<usize> {
        Some(self.cell_of[point as usize]).filter(|&cell| cell != ALONE).map(|cell| cell as usize)
    }

    /// The bound of a point's cell. Two cuts give a point one cell exactly if these are equal.
    pub fn bound(&self, point: u32) -> f64 {
        self.cell_of(point).map_or(0.0, |cell| self.bounds[cell])
    }

    #[inline]
    pub fn slack(&self, point: u32) -> f64 {
        f64::from(self.slack[point as usize]) * self.limit
    }

    /// The lower bound on the distance between the cells of two points, unless both stand alone.
    pub fn gap(&self, space: &Space, a: u32, b: u32) -> Option<f64> {
        let region = |point| match self.cell_of(point) {
            Some(cell) => self.regions.get(cell),
            None => self.regions.of_point(space, point),
        };
        self.cell_of(a).or(self.cell_of(b)).map(|_| space.gap(region(a), region(b)))
    }
}
