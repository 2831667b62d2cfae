//! The cells of one eps: the highest in the hierarchy whose bound is within a limit.
//!
//! A larger limit only merges cells, and a merged cell contains its parts, so results are nested
//! in eps. A point's cell is looked up when it is needed, so another eps costs nothing to set up.

use std::sync::Arc;

use super::hierarchy::Hierarchy;
use crate::geometry::{Region, Space};
use crate::model::Point;

#[derive(Clone)]
pub struct Cut {
    pub hierarchy: Arc<Hierarchy>,
    pub limit: f64,
}

impl Cut {
    /// The cell of a point, unless it stands alone.
    #[inline]
    pub fn cell_of(&self, point: Point) -> Option<usize> {
        self.hierarchy.cells_around(point, self.limit).last()
    }

    #[inline]
    pub fn region<'a>(&'a self, space: &'a Space, point: Point) -> Region<'a> {
        self.hierarchy.region(space, point, self.cell_of(point))
    }

    /// How far a point's cell extends from it.
    pub fn slack(&self, space: &Space, point: Point) -> f64 {
        let alone = self.hierarchy.region(space, point, None);
        self.cell_of(point)
            .map_or(0.0, |cell| space.span(alone, self.hierarchy.region(space, point, Some(cell))))
    }

    /// The lower bound on the distance between the cells of two points, unless both stand alone.
    pub fn gap(&self, space: &Space, a: Point, b: Point) -> Option<f64> {
        let [cell_a, cell_b] = [a, b].map(|point| self.cell_of(point));
        let region = |point, cell| self.hierarchy.region(space, point, cell);
        cell_a.or(cell_b).map(|_| space.gap(region(a, cell_a), region(b, cell_b)))
    }

    /// The corners of every cell, and of every place whose points stand alone.
    #[cfg(feature = "trace")]
    pub fn corners(&self, space: &Space) -> Vec<Vec<f64>> {
        let mut found = Vec::new();
        for corners in space.points().map(|point| self.region(space, point).corners()) {
            if !found.contains(&corners) {
                found.push(corners);
            }
        }
        found
    }
}
