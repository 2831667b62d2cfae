//! The pairs of boxes that overlap.
//!
//! Space is halved until a cell holds few boxes, and a box across a cut goes to both sides. A pair
//! belongs to the cell that has the lowest corner of its overlap.

use std::ops::Range;

use wide::f64x2;

use crate::collections::extremes::{greater, lesser};
use crate::model::{MAX_CONTACTS, Result, fail, memory};

/// Boxes have only the first axes of a place. Leaving the other axes out may add pairs, but loses
/// none.
pub const AXES: usize = 3;
/// Up to this many boxes are tested pair by pair.
const LEAF: usize = 24;
/// A cut is of no use if it puts more than this share of the boxes on both sides.
const MOST_SHARED: f64 = 0.6;
const MOST_DEPTH: usize = 64;
/// About how many pairs of a crowded cell are tested in one call.
const TESTS_AT_A_TIME: usize = 16_384;
/// The work of putting one box on its side of a cut.
const HALVING_STEPS: u64 = 4;

#[derive(Clone, Copy)]
pub struct BoundingBox {
    pub low: [f64; AXES],
    pub high: [f64; AXES],
    pub number: u32,
    /// A bit for each axis on which the box begins below its cell.
    overhang: u8,
}

impl BoundingBox {
    pub fn new(low: [f64; AXES], high: [f64; AXES], number: u32) -> Self {
        Self { low, high, number, overhang: 0 }
    }

    #[inline(always)]
    fn pairs_with(&self, other: &Self) -> bool {
        let first_two = |corner: &[f64; AXES]| f64x2::new([corner[0], corner[1]]);
        let overlaps = first_two(&self.low).simd_le(first_two(&other.high))
            & first_two(&other.low).simd_le(first_two(&self.high))
            & f64x2::new([self.low[2], other.low[2]])
                .simd_le(f64x2::new([other.high[2], self.high[2]]));
        overlaps.all() & (self.overhang & other.overhang == 0)
    }
}

/// A join in progress.
#[derive(Default)]
pub struct BoxJoin {
    boxes: Vec<BoundingBox>,
    /// The cells that are still to do, whose boxes come in the same order.
    cells: Vec<Cell>,
}

#[derive(Clone, Copy)]
struct Cell {
    first: usize,
    end: usize,
    depth: usize,
    /// How many of its boxes are paired with those before them.
    paired: usize,
}

impl BoxJoin {
    /// Starts on the boxes that `fill` appends.
    pub fn begin(&mut self, fill: impl FnOnce(&mut Vec<BoundingBox>) -> Result<()>) -> Result<()> {
        self.boxes.clear();
        fill(&mut self.boxes)?;
        self.cells.push(Cell { first: 0, end: self.boxes.len(), depth: 0, paired: 0 });
        Ok(())
    }

    pub fn is_over(&self) -> bool {
        self.cells.is_empty()
    }

    pub fn give_up(&mut self) {
        self.cells.clear();
    }

    /// Halves one cell, or appends the numbers of some pairs that overlap. Returns the work that it
    /// took.
    pub fn advance(&mut self, pairs: &mut Vec<[u32; 2]>) -> Result<u64> {
        let Some(cell @ Cell { first, end, depth, paired }) = self.cells.pop() else {
            return Ok(0);
        };
        self.boxes.truncate(end);
        let own = &self.boxes[first..];
        let may_halve = paired == 0 && own.len() > LEAF && depth < MOST_DEPTH;
        if let Some((axis, cut)) = may_halve.then(|| choose_cut(own)).flatten() {
            let upper_end = halve(&mut self.boxes, first, axis, cut)?;
            let upper = Cell { end: upper_end, depth: depth + 1, ..cell };
            self.cells.extend([upper, Cell { first: end, end: self.boxes.len(), ..upper }]);
            return Ok(HALVING_STEPS * (end - first) as u64);
        }
        let rows = paired..own.len().min(paired + 1 + TESTS_AT_A_TIME / own.len().max(1));
        if rows.end < own.len() {
            self.cells.push(Cell { paired: rows.end, ..cell });
        }
        let work = 1 + (rows.len() * rows.end) as u64 / 2;
        pair_up(own, rows, pairs).map(|()| work)
    }
}

/// A whole join at once. It uses up the boxes.
pub fn join(boxes: &mut Vec<BoundingBox>, pairs: &mut Vec<[u32; 2]>) -> Result<()> {
    let whole = Cell { first: 0, end: boxes.len(), depth: 0, paired: 0 };
    let mut join = BoxJoin { boxes: std::mem::take(boxes), cells: vec![whole] };
    while !join.is_over() {
        join.advance(pairs)?;
    }
    *boxes = join.boxes;
    boxes.clear();
    Ok(())
}

/// Cuts the cell that has the boxes from `first` on. Returns where those above the cut end.
fn halve(boxes: &mut Vec<BoundingBox>, first: usize, axis: usize, cut: f64) -> Result<usize> {
    // The boxes below the cut are appended, and those above it are packed where the cell was.
    let end = boxes.len();
    let mut upper_end = first;
    memory::reserve(boxes, end - first)?;
    boxes.extend_from_within(first..);
    let mut lower_end = end;
    for at in first..end {
        let bounds = boxes[at];
        let is_below = bounds.low[axis] < cut;
        boxes[lower_end] = bounds;
        boxes[lower_end].high[axis] = lesser(bounds.high[axis], cut);
        lower_end += usize::from(is_below);
        boxes[upper_end] =
            BoundingBox { overhang: bounds.overhang | u8::from(is_below) << axis, ..bounds };
        boxes[upper_end].low[axis] = greater(bounds.low[axis], cut);
        upper_end += usize::from(bounds.high[axis] >= cut);
    }
    boxes.truncate(lower_end);
    Ok(upper_end)
}

/// The axis on which a sample of the centres spreads most, and their mean there.
fn choose_cut(cell: &[BoundingBox]) -> Option<(usize, f64)> {
    const SAMPLE: usize = 16;
    let sample = cell.iter().step_by(cell.len().div_ceil(SAMPLE));
    let centre = |bounds: &BoundingBox, axis: usize| (bounds.low[axis] + bounds.high[axis]) / 2.0;
    let mut best = None;
    let mut widest = 0.0;
    for axis in 0..AXES {
        let centres = sample.clone().map(|bounds| centre(bounds, axis));
        let mean = centres.clone().sum::<f64>() / sample.len() as f64;
        let spread = centres.map(|centre| (centre - mean).abs()).sum::<f64>();
        if spread > widest {
            widest = spread;
            best = Some((axis, mean));
        }
    }
    let (axis, cut) = best?;
    let lower = cell.iter().filter(|bounds| bounds.low[axis] < cut).count();
    let upper = cell.iter().filter(|bounds| bounds.high[axis] >= cut).count();
    let shared = lower + upper - cell.len();
    (lower.max(upper) < cell.len() && shared as f64 <= MOST_SHARED * cell.len() as f64)
        .then_some((axis, cut))
}

fn pair_up(cell: &[BoundingBox], rows: Range<usize>, pairs: &mut Vec<[u32; 2]>) -> Result<()> {
    let mut len = pairs.len();
    let most = rows.clone().sum();
    memory::reserve(pairs, most)?;
    pairs.resize(len + most, [0; 2]);
    let room = &mut pairs[..];
    for (at, &bounds) in rows.clone().zip(&cell[rows]) {
        for other in &cell[..at] {
            room[len] = [other.number, bounds.number];
            len += usize::from(bounds.pairs_with(other));
        }
    }
    pairs.truncate(len);
    check_contacts(len)
}

pub fn check_contacts(len: usize) -> Result<()> {
    if len > MAX_CONTACTS {
        fail!(
            Limit,
            "the tracks meet more than the limit of {MAX_CONTACTS} times; lower the radius, or use \
             fewer tracks"
        );
    }
    Ok(())
}
