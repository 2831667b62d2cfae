//! A tree of tight boxes, each split across the middle of its longest side.
//!
//! Such boxes stay fat, so a ball meets a number of cells that depends on eps and the dimension
//! but not on the number of points.

use std::ops::Range;

use super::region::{Region, Regions, stretch};
use super::space::with_dim;
use super::tree::{Node, Tree};
use super::{Space, TreeKind};
use crate::model::{Norm, Result, memory};

/// Splitting stops here. The cut splits a leaf further when eps calls for smaller cells.
const LEAF_POINTS: usize = 32;

pub fn build(mut space: Space) -> Result<Tree> {
    let mut nodes = Vec::new();
    let mut regions = Regions::new(TreeKind::Boxes, space.dim);
    let Space { dim, norm, ref mut coords, ref mut rows, .. } = space;
    Splitter::new(dim, norm).split(coords, rows, |points, region, size| {
        memory::push(&mut nodes, Node::new(points, size))?;
        regions.push(region)?;
        Ok(nodes[nodes.len() - 1].points().len() > LEAF_POINTS)
    })?;
    Ok(Tree::new(space, nodes, regions))
}

/// Splits boxes, reordering their points in place.
pub struct Splitter {
    dim: usize,
    norm: Norm,
    corners: Vec<f64>,
    pending: Vec<Range<usize>>,
}

impl Splitter {
    pub fn new(dim: usize, norm: Norm) -> Self {
        Self { dim, norm, corners: vec![0.0; 2 * dim], pending: Vec::new() }
    }

    /// Shows `visit` each box and its diagonal, depth first, and splits those for which it
    /// returns true. `labels` move with their coordinates.
    pub fn split(
        &mut self,
        coords: &mut [f64],
        labels: &mut [u32],
        mut visit: impl FnMut(Range<usize>, Region<'_>, f64) -> Result<bool>,
    ) -> Result<()> {
        let dim = self.dim;
        self.pending.clear();
        self.pending.extend((!labels.is_empty()).then_some(0..labels.len()));
        while let Some(points) = self.pending.pop() {
            let coords = &mut coords[points.start * dim..points.end * dim];
            let (low, high) = self.corners.split_at_mut(dim);
            match dim {
                2 => enclose_fixed::<2>(coords, low, high),
                3 => enclose_fixed::<3>(coords, low, high),
                _ => enclose(coords, low, high),
            }
            let side = |axis: usize| high[axis] - low[axis];
            let diagonal = self.norm.length((0..dim).map(side));
            if !visit(points.clone(), Region::Box { low, high }, diagonal)? || diagonal == 0.0 {
                continue;
            }
            let axis =
                (1..dim).fold(0, |best, axis| if side(axis) > side(best) { axis } else { best });
            // Between neighbouring floats the middle may round up to the high side.
            let middle = (low[axis] + side(axis) / 2.0).min(high[axis].next_down());
            let labels = &mut labels[points.clone()];
            let lower = with_dim(
                dim,
                #[inline(always)]
                |dim| partition(coords, labels, dim, axis, middle),
            );
            self.pending.push(points.start + lower..points.end);
            self.pending.push(points.start..points.start + lower);
        }
        Ok(())
    }
}

#[inline(always)]
fn enclose(coords: &[f64], low: &mut [f64], high: &mut [f64]) {
    low.fill(f64::INFINITY);
    high.fill(f64::NEG_INFINITY);
    coords.chunks_exact(low.len()).for_each(|position| stretch(low, high, position));
}

/// [`enclose`] with the corners in registers.
fn enclose_fixed<const DIM: usize>(coords: &[f64], low: &mut [f64], high: &mut [f64]) {
    let mut corners = ([0.0; DIM], [0.0; DIM]);
    enclose(coords, &mut corners.0, &mut corners.1);
    low.copy_from_slice(&corners.0);
    high.copy_from_slice(&corners.1);
}

/// Moves the points at or below `middle` to the front and returns their number. It swaps every
/// time, because a branch here would be mispredicted for half of the points.
#[inline(always)]
fn partition(
    coords: &mut [f64],
    labels: &mut [u32],
    dim: usize,
    axis: usize,
    middle: f64,
) -> usize {
    let mut lower = 0;
    for point in 0..labels.len() {
        let is_lower = coords[point * dim + axis] <= middle;
        for each in 0..dim {
            coords.swap(point * dim + each, lower * dim + each);
        }
        labels.swap(point, lower);
        lower += usize::from(is_lower);
    }
    lower
}
