//! Sorts the points of one word by their link to a probe, under any norm.

use wide::f32x8;

use super::layout::{Layout, Sorted};
use super::vector::{LANES, Vector, Work};
use crate::patterns::Links;

pub const SUM: u8 = 0;
pub const SQUARES: u8 = 1;
pub const MAX: u8 = 2;
/// Any p-norm lies between the largest difference and the sum.
pub const BETWEEN: u8 = 3;
pub const ANY_DIM: usize = 0;
/// Looking whether all eight are already out of reach costs about as much as a few axes.
const AXES_BETWEEN_LOOKS: usize = 16;

#[derive(Clone, Copy)]
pub struct Question {
    pub probe: usize,
    pub word: usize,
    /// How many of that word's points to test.
    pub len: usize,
}

/// Bounds on the lengths of eight vectors, as [`comparable`] makes them.
struct Lengths<V> {
    upper: V,
    lower: V,
}

/// Adds up the `part` of each axis. It may stop early, once all eight are beyond `far`.
#[inline(always)]
fn lengths<V: Vector, const NORM: u8>(dim: usize, far: V, part: impl Fn(usize) -> V) -> Lengths<V> {
    let mut total = V::splat(-0.0);
    let mut largest = V::splat(0.0);
    for axis in 0..dim {
        let part = part(axis);
        total = total.add(if NORM == SQUARES { part.mul(part) } else { part.abs() });
        largest = largest.max(part.abs());
        // In many dimensions most pairs are out of reach long before the last axis.
        if NORM <= SQUARES && (axis + 1) % AXES_BETWEEN_LOOKS == 0 && total.at_most(far).bits() == 0
        {
            break;
        }
    }
    match NORM {
        MAX => Lengths { upper: largest, lower: largest },
        BETWEEN => Lengths { upper: total, lower: largest },
        _ => Lengths { upper: total, lower: total },
    }
}

#[inline(always)]
pub fn comparable<V: Vector, const NORM: u8>(distance: V) -> V {
    if NORM == SQUARES { distance.mul(distance.abs()) } else { distance }
}

#[inline(always)]
fn lane<V: Vector>(octet: &f32x8, point: usize) -> V {
    V::splat(octet.as_array()[point % LANES])
}

/// The difference from the probe, whose octet is `own`, to each point of `octet`, along one axis.
#[inline(always)]
pub fn difference<V: Vector>(octet: &[f32x8], own: &[f32x8], probe: usize, axis: usize) -> V {
    V::load(&octet[axis]).sub(lane(&own[axis], probe))
}

/// The gap along one axis from the probe's box to the box of each point of `octet`, which is 0
/// where those overlap.
#[inline(always)]
pub fn box_gap<V: Vector>(
    octet: &[f32x8],
    own: &[f32x8],
    probe: usize,
    dim: usize,
    axis: usize,
) -> V {
    let (low, high) = (dim + axis, 2 * dim + axis);
    let above = V::load(&octet[low]).sub(lane(&own[high], probe));
    let below = lane::<V>(&own[low], probe).sub(V::load(&octet[high]));
    above.max(below).max(V::splat(0.0))
}

/// The test for points alone, or with a slack.
pub struct Sort<const NORM: u8, const DIM: usize, const SLACK: bool>;

impl<const NORM: u8, const DIM: usize, const SLACK: bool> Work for Sort<NORM, DIM, SLACK> {
    type Data = Layout;
    type Input<'a> = Question;
    type Output = Sorted;

    #[inline(always)]
    fn run<V: Vector>(layout: &Layout, Question { probe, word, len }: Question) -> Sorted {
        let stride = if DIM == ANY_DIM { layout.stride } else { DIM + usize::from(SLACK) };
        let dim = stride - usize::from(SLACK);
        let own = &layout.vectors[probe / LANES * stride..][..stride];
        let near = comparable::<V, NORM>(V::load(&layout.rim.near));
        let octets =
            &layout.vectors[word * (64 / LANES) * stride..][..len.div_ceil(LANES) * stride];
        let mut sure = 0;
        let mut possible = 0;
        for octet in octets.chunks_exact(stride).rev() {
            let mut far = V::load(&layout.rim.far);
            if SLACK {
                far = far.add(lane::<V>(&own[dim], probe).add(V::load(&octet[dim])));
            }
            let far = comparable::<V, NORM>(far);
            let apart = lengths::<V, NORM>(
                dim,
                far,
                #[inline(always)]
                |axis| difference(octet, own, probe, axis),
            );
            sure = sure << LANES | apart.upper.at_most(near).bits();
            possible = possible << LANES | apart.lower.at_most(far).bits();
        }
        Sorted { links: Links { adjacent: sure, exact: sure }, rim: possible & !sure }
    }
}

/// The test for points with the boxes of their cells.
pub struct SortBoxes<const NORM: u8, const DIM: usize>;

impl<const NORM: u8, const DIM: usize> Work for SortBoxes<NORM, DIM> {
    type Data = Layout;
    type Input<'a> = Question;
    type Output = Sorted;

    #[inline(always)]
    fn run<V: Vector>(layout: &Layout, Question { probe, word, len }: Question) -> Sorted {
        let dim = if DIM == ANY_DIM { layout.stride / 3 } else { DIM };
        let stride = 3 * dim;
        let own = &layout.vectors[probe / LANES * stride..][..stride];
        let near = comparable::<V, NORM>(V::load(&layout.rim.near));
        let far = comparable::<V, NORM>(V::load(&layout.rim.far));
        let octets =
            &layout.vectors[word * (64 / LANES) * stride..][..len.div_ceil(LANES) * stride];
        let mut links = Links::default();
        let mut rim = 0;
        for octet in octets.chunks_exact(stride).rev() {
            let points = lengths::<V, NORM>(
                dim,
                far,
                #[inline(always)]
                |axis| difference(octet, own, probe, axis),
            );
            let cells = lengths::<V, NORM>(
                dim,
                far,
                #[inline(always)]
                |axis| box_gap(octet, own, probe, dim, axis),
            );
            let exact = points.upper.at_most(near);
            let adjacent = cells.upper.at_most(near);
            let unsure =
                exact.xor(points.lower.at_most(far)).or(adjacent.xor(cells.lower.at_most(far)));
            links.exact = links.exact << LANES | exact.bits();
            links.adjacent = links.adjacent << LANES | adjacent.bits();
            rim = rim << LANES | unsure.bits();
        }
        Sorted { links, rim }
    }
}

/// The test for a Euclidean space, with boxes if its stride is more than its dimension.
pub struct SortCommon<const DIM: usize, const STRIDE: usize>;

impl<const DIM: usize, const STRIDE: usize> Work for SortCommon<DIM, STRIDE> {
    type Data = Layout;
    type Input<'a> = Question;
    type Output = Sorted;

    #[inline(always)]
    fn run<V: Vector>(layout: &Layout, question: Question) -> Sorted {
        match STRIDE == DIM {
            true => Sort::<SQUARES, DIM, false>::run::<V>(layout, question),
            false => SortBoxes::<SQUARES, DIM>::run::<V>(layout, question),
        }
    }
}
