//! A tree of tight boxes, each split across the middle of its longest side.
//!
//! Such boxes stay fat, so a ball meets a number of cells that depends on eps and the dimension
//! but not on the number of points.

use std::ops::Range;

use super::region::{Region, Regions, TreeKind};
use super::space::{Space, with_dim};
use super::tree::{Node, Tree};
use crate::collections::extremes;
use crate::model::{Norm, Result, memory, order};
use crate::parallel;

/// Splitting stops here. The cut splits a leaf further when eps calls for smaller cells.
const LEAF_POINTS: usize = 64;
/// Halving a box may peel off only a few points, as when they are spaced exponentially. From this
/// depth on it is the points that are halved, which bounds the depth.
const DEEP: usize = 48;

/// Nodes in depth-first order.
struct Growth {
    nodes: Vec<Node>,
    regions: Regions,
    /// The depth of each node, kept only for the top of a tree whose leaves are grown further.
    depths: Vec<usize>,
}

/// Some points to grow a tree over.
struct Part<'a> {
    coords: &'a mut [f64],
    rows: &'a mut [u32],
    /// The place of the first of these points in the whole tree.
    first: usize,
    depth: usize,
}

/// A box that is still to be visited.
struct Pending {
    points: Range<usize>,
    depth: usize,
}

pub fn build(mut space: Space) -> Result<Tree> {
    let Space { dim, norm, ref mut coords, ref mut rows, .. } = space;
    let grow = |Part { coords, rows, first, depth }: Part<'_>, leaf: usize| {
        let mut grown = Growth {
            nodes: Vec::new(),
            regions: Regions::new(TreeKind::Boxes, dim),
            depths: Vec::new(),
        };
        Splitter::new(dim, norm).split(
            coords,
            rows,
            depth,
            &mut |points, region, size, depth| {
                memory::push(
                    &mut grown.nodes,
                    Node::new(first + points.start..first + points.end, size),
                )?;
                grown.regions.push(region)?;
                grown.depths.extend((leaf > LEAF_POINTS).then_some(depth));
                Ok(points.len() > leaf)
            },
        )?;
        Ok(grown)
    };
    let threads = parallel::threads(rows.len());
    // Splits are uneven, so each thread gets a little more than one part.
    let share =
        if threads > 1 { (LEAF_POINTS + 1).max(rows.len() / threads * 2 / 3) } else { LEAF_POINTS };
    let Growth { nodes: top, regions, depths } =
        grow(Part { coords, rows, first: 0, depth: 0 }, share)?;
    if threads == 1 {
        return Ok(Tree::new(space, top, regions));
    }

    // The top's leaves are grown apart, and put in their places.
    let is_leaf = |at: usize| top.get(at + 1).is_none_or(|next| next.start >= top[at].end);
    let mut coords = &mut coords[..];
    let mut rows = &mut rows[..];
    let mut parts = Vec::new();
    for at in (0..top.len()).filter(|&at| is_leaf(at)) {
        let len = top[at].points().len();
        parts.push(Part {
            coords: coords.split_off_mut(..len * dim).unwrap_or_default(),
            rows: rows.split_off_mut(..len).unwrap_or_default(),
            first: top[at].start as usize,
            depth: depths[at],
        });
    }
    let parts = parallel::map(parts, |part| grow(part, LEAF_POINTS))?;
    let mut parts = parts.iter();
    let mut nodes = Vec::new();
    let mut all = Regions::new(TreeKind::Boxes, dim);
    for at in 0..top.len() {
        let (from, of, run) = match is_leaf(at).then(|| parts.next()).flatten() {
            Some(Growth { nodes, regions, .. }) => (nodes, regions, 0..nodes.len()),
            None => (&top, &regions, at..at + 1),
        };
        for at in run {
            memory::push(&mut nodes, from[at])?;
            all.push(of.get(at))?;
        }
    }
    Ok(Tree::new(space, nodes, all))
}

/// Takes a box's points, its region, its diagonal and its depth, and says whether to split it.
pub type Visitor<'a> = dyn FnMut(Range<usize>, Region<'_>, f64, usize) -> Result<bool> + 'a;

/// Splits boxes, reordering their points in place.
pub struct Splitter {
    dim: usize,
    norm: Norm,
    corners: Vec<f64>,
    pending: Vec<Pending>,
}

impl Splitter {
    pub fn new(dim: usize, norm: Norm) -> Self {
        Self { dim, norm, corners: vec![0.0; 2 * dim], pending: Vec::new() }
    }

    /// Shows `visit` each box, depth first. `labels` move with their coordinates.
    pub fn split(
        &mut self,
        coords: &mut [f64],
        labels: &mut [u32],
        depth: usize,
        visit: &mut Visitor<'_>,
    ) -> Result<()> {
        let dim = self.dim;
        self.pending.clear();
        self.pending
            .extend((!labels.is_empty()).then_some(Pending { points: 0..labels.len(), depth }));
        while let Some(Pending { points, depth }) = self.pending.pop() {
            let coords = &mut coords[points.start * dim..points.end * dim];
            let (low, high) = self.corners.split_at_mut(dim);
            enclose(coords, low, high);
            let side = |axis: usize| high[axis] - low[axis];
            let diagonal = self.norm.length((0..dim).map(side));
            if !visit(points.clone(), Region::Box { low, high }, diagonal, depth)?
                || diagonal == 0.0
            {
                continue;
            }
            let axis =
                (1..dim).fold(0, |best, axis| if side(axis) > side(best) { axis } else { best });
            let middle = if depth < DEEP {
                low[axis] + side(axis) / 2.0
            } else {
                median(coords, dim, axis)?
            };
            // Between neighbouring floats the middle may round up to the high side.
            let middle = middle.min(high[axis].next_down());
            let labels = &mut labels[points.clone()];
            let lower = match dim {
                2 => partition_fixed::<2>(coords.as_chunks_mut().0, labels, axis, middle),
                3 => partition_fixed::<3>(coords.as_chunks_mut().0, labels, axis, middle),
                _ => partition(coords, labels, dim, axis, middle),
            };
            self.pending
                .push(Pending { points: points.start + lower..points.end, depth: depth + 1 });
            self.pending
                .push(Pending { points: points.start..points.start + lower, depth: depth + 1 });
        }
        Ok(())
    }
}

/// Finds the corners of the box around some points, two axes at a time. The long loops are
/// functions of their own because a WebAssembly engine swaps in optimised code only between calls.
#[inline(never)]
fn enclose(coords: &[f64], low: &mut [f64], high: &mut [f64]) {
    with_dim(
        low.len(),
        #[inline(always)]
        |dim| {
            for pair in 0..dim.div_ceil(2) {
                let a = 2 * pair;
                let b = (2 * pair + 1).min(dim - 1);
                let pairs = coords.chunks_exact(dim).map(|position| [position[a], position[b]]);
                ([low[a], low[b]], [high[a], high[b]]) = extremes::of_pairs(pairs);
            }
        },
    )
}

/// The median along an axis of a few points, which are spread through `coords`.
fn median(coords: &[f64], dim: usize, axis: usize) -> Result<f64> {
    const FEW: usize = 15;
    let len = (coords.len() / dim) as u64;
    let sample = (0..FEW as u64).map(|at| coords[(len * at / FEW as u64) as usize * dim + axis]);
    Ok(order::descending(&memory::collect(sample)?)?[FEW / 2])
}

/// Moves the points at or below `middle` to the front and returns their number. It swaps every
/// time, because a branch here would be mispredicted for half of the points.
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
        (0..dim).for_each(|each| coords.swap(point * dim + each, lower * dim + each));
        labels.swap(point, lower);
        lower += usize::from(is_lower);
    }
    lower
}

/// [`partition`] with whole positions as its items, and one swap fewer for each.
#[inline(never)]
fn partition_fixed<const DIM: usize>(
    positions: &mut [[f64; DIM]],
    labels: &mut [u32],
    axis: usize,
    middle: f64,
) -> usize {
    let labels = &mut labels[..positions.len()];
    let axis = axis.min(DIM - 1);
    // The first point is set aside, which leaves a gap just behind the point in hand.
    let held_position = positions[0];
    let held_label = labels[0];
    let mut lower = 0;
    for point in 1..positions.len() {
        let is_lower = positions[point][axis] <= middle;
        positions[point - 1] = positions[lower];
        labels[point - 1] = labels[lower];
        positions[lower] = positions[point];
        labels[lower] = labels[point];
        lower += usize::from(is_lower);
    }
    let last = positions.len() - 1;
    positions[last] = positions[lower];
    labels[last] = labels[lower];
    positions[lower] = held_position;
    labels[lower] = held_label;
    lower + usize::from(held_position[axis] <= middle)
}
