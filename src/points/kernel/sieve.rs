//! The inner loops, which settle in `f32` all the pairs that are not on the rim.

use std::ops::Range;

use wide::f32x8;

use super::layout::{Layout, Sorted};
use super::vector::{LANES, Vector, Work, compiled};
use crate::collections::bits;
use crate::model::Norm;
use crate::patterns::Links;

const SUM: u8 = 0;
const SQUARES: u8 = 1;
const MAX: u8 = 2;
/// Any p-norm lies between the largest difference and the sum.
const BETWEEN: u8 = 3;
const ANY_DIM: usize = 0;
/// Looking whether all eight are already out of reach costs about as much as a few axes.
const AXES_BETWEEN_LOOKS: usize = 16;

#[derive(Clone, Copy)]
pub struct Question {
    pub probe: usize,
    pub word: usize,
    /// How many of that word's points to test.
    pub len: usize,
}

/// The loops for one norm and dimension.
#[derive(Clone, Copy)]
pub struct Sieve {
    sort: fn(&Layout, Question) -> Sorted,
    /// `Lanes::started_near`, for the commonest spaces.
    started_near: fn(&Layout, (Question, f32)) -> Option<u64>,
    /// `Lanes::count_earlier`, for the commonest spaces.
    pub count: Option<fn(&Layout, Range<usize>) -> u64>,
    is_plane: bool,
}

impl Sieve {
    pub const UNDECIDED: Self = Self {
        sort: |_, _| Sorted { sure: 0, possible: u64::MAX },
        started_near: |_, _| None,
        count: None,
        is_plane: false,
    };

    pub fn choose(norm: Norm, dim: usize, cells: bool) -> Self {
        fn with<const NORM: u8, const DIM: usize>(cells: bool) -> Sieve {
            let sort = match cells {
                true => compiled::<Sort<NORM, DIM, true>>(),
                false => compiled::<Sort<NORM, DIM, false>>(),
            };
            Sieve { sort, ..Sieve::UNDECIDED }
        }
        fn common<const DIM: usize>(cells: bool) -> Sieve {
            let plain = with::<SQUARES, DIM>(cells);
            let started_near = compiled::<StartedNear<DIM>>();
            let count = Some(compiled::<Count<DIM>>());
            if cells { plain } else { Sieve { started_near, count, is_plane: DIM == 2, ..plain } }
        }
        match (norm, dim) {
            (Norm::Squares, 2) => common::<2>(cells),
            (Norm::Squares, 3) => common::<3>(cells),
            (Norm::Squares, _) => with::<SQUARES, ANY_DIM>(cells),
            (Norm::Sum, _) => with::<SUM, ANY_DIM>(cells),
            (Norm::Max, _) => with::<MAX, ANY_DIM>(cells),
            (Norm::Power(_), _) => with::<BETWEEN, ANY_DIM>(cells),
        }
    }

    #[inline(always)]
    pub fn sort(&self, layout: &Layout, question: Question) -> Sorted {
        // In WebAssembly a call through a pointer costs as much as a short test.
        if cfg!(target_arch = "wasm32") && self.is_plane {
            return Sort::<SQUARES, 2, false>::run::<f32x8>(layout, question);
        }
        (self.sort)(layout, question)
    }

    /// Nothing if a point is on the rim, or if this space has no such loop.
    #[inline(always)]
    pub fn started_near(&self, layout: &Layout, question: Question, time: f32) -> Option<u64> {
        if cfg!(target_arch = "wasm32") && self.is_plane {
            return StartedNear::<2>::run::<f32x8>(layout, (question, time));
        }
        (self.started_near)(layout, (question, time))
    }
}

struct Sort<const NORM: u8, const DIM: usize, const CELLS: bool>;

impl<const NORM: u8, const DIM: usize, const CELLS: bool> Work for Sort<NORM, DIM, CELLS> {
    type Data = Layout;
    type Input = Question;
    type Output = Sorted;

    #[inline(always)]
    fn run<V: Vector>(layout: &Layout, Question { probe, word, len }: Question) -> Sorted {
        let stride = if DIM == ANY_DIM { layout.stride } else { DIM + usize::from(CELLS) };
        let dim = stride - usize::from(CELLS);
        let own = &layout.vectors[probe / LANES * stride..][..stride];
        let near = comparable::<V, NORM>(V::load(&layout.rim.near));
        let groups =
            &layout.vectors[word * (64 / LANES) * stride..][..len.div_ceil(LANES) * stride];
        let mut sure = 0;
        let mut possible = 0;
        for group in groups.chunks_exact(stride).rev() {
            let mut far = V::load(&layout.rim.far);
            if CELLS {
                far = far.add(lane::<V>(&own[dim], probe).add(V::load(&group[dim])));
            }
            let far = comparable::<V, NORM>(far);
            let mut total = V::splat(-0.0);
            let mut largest = V::splat(0.0);
            for axis in 0..dim {
                let difference = V::load(&group[axis]).sub(lane(&own[axis], probe));
                total = total.add(if NORM == SQUARES {
                    difference.mul(difference)
                } else {
                    difference.abs()
                });
                largest = largest.max(difference.abs());
                // In many dimensions most pairs are out of reach long before the last axis.
                if NORM <= SQUARES
                    && (axis + 1) % AXES_BETWEEN_LOOKS == 0
                    && total.at_most(far).bits() == 0
                {
                    break;
                }
            }
            let (upper, lower) = match NORM {
                MAX => (largest, largest),
                BETWEEN => (total, largest),
                _ => (total, total),
            };
            sure = sure << LANES | upper.at_most(near).bits();
            possible = possible << LANES | lower.at_most(far).bits();
        }
        Sorted { sure, possible }
    }
}

#[inline(always)]
fn lane<V: Vector>(group: &f32x8, point: usize) -> V {
    V::splat(group.as_array()[point % LANES])
}

#[inline(always)]
fn comparable<V: Vector, const NORM: u8>(distance: V) -> V {
    if NORM == SQUARES { distance.mul(distance.abs()) } else { distance }
}

/// Tests time and distance together and forms bits once, since forming them is the dear part.
struct StartedNear<const DIM: usize>;

impl<const DIM: usize> Work for StartedNear<DIM> {
    type Data = Layout;
    type Input = (Question, f32);
    type Output = Option<u64>;

    #[inline(always)]
    fn run<V: Vector>(
        layout: &Layout,
        (Question { probe, word, len }, time): Self::Input,
    ) -> Option<u64> {
        let groups = layout.vectors.as_chunks::<DIM>().0;
        let own = groups[probe / LANES];
        let first = word * (64 / LANES);
        let run = first..first + len.div_ceil(LANES);
        let near = comparable::<V, SQUARES>(V::load(&layout.rim.near));
        let far = comparable::<V, SQUARES>(V::load(&layout.rim.far));
        let time = V::splat(time);
        let mut found = 0;
        let mut rim = V::splat(0.0);
        for (group, starts) in groups[run.clone()].iter().zip(&layout.starts.vectors[run]).rev() {
            let total = squares::<V, DIM>(group, &own, probe);
            let possible = total.at_most(far);
            rim = rim.or(possible.xor(total.at_most(near)));
            found = found << LANES | possible.and(V::load(starts).at_most(time)).bits();
        }
        (rim.bits() == 0).then_some(found)
    }
}

/// Holds one group of points in registers while the later probes go by, and never forms bits.
struct Count<const DIM: usize>;

/// Entry `n`, added to distances, puts all but the first `n` points out of reach.
const ALL_BUT: [f32x8; LANES + 1] = {
    let mut entries = [f32x8::ZERO; LANES + 1];
    let mut lanes = [f32::INFINITY; LANES];
    let mut n = 0;
    while n < LANES {
        entries[n] = f32x8::new(lanes);
        lanes[n] = 0.0;
        n += 1;
    }
    entries
};

impl<const DIM: usize> Work for Count<DIM> {
    type Data = Layout;
    type Input = Range<usize>;
    type Output = u64;

    #[inline(always)]
    fn run<V: Vector>(layout: &Layout, probes: Range<usize>) -> u64 {
        let groups = &layout.vectors.as_chunks::<DIM>().0[..probes.end.div_ceil(LANES)];
        let near = comparable::<V, SQUARES>(V::load(&layout.rim.near));
        let far = comparable::<V, SQUARES>(V::load(&layout.rim.far));
        let mut count = 0;
        for (at, group) in groups.iter().enumerate() {
            let group = *group;
            let first = at * LANES;
            let mut sure = V::splat(0.0);
            let mut possible = V::splat(0.0);
            let mut probe = probes.start.max(first + 1);
            while probe < probes.end {
                let own = &groups[probe / LANES];
                if probe.is_multiple_of(LANES) && probe + LANES <= probes.end {
                    for point in 0..LANES {
                        let total = squares::<V, DIM>(&group, own, point);
                        sure = sure.tally(total.at_most(near));
                        possible = possible.tally(total.at_most(far));
                    }
                    probe += LANES;
                } else {
                    let later = V::load(&ALL_BUT[LANES.min(probe - first)]);
                    let total = squares::<V, DIM>(&group, own, probe).add(later);
                    sure = sure.tally(total.at_most(near));
                    possible = possible.tally(total.at_most(far));
                    probe += 1;
                }
            }
            count += match sure.tallies() == possible.tallies() {
                true => sure.tallies().reduce_add() as u64,
                false => count_rim::<DIM>(layout, probes.clone(), first),
            };
        }
        count
    }
}

#[inline(always)]
fn squares<V: Vector, const DIM: usize>(
    group: &[f32x8; DIM],
    own: &[f32x8; DIM],
    probe: usize,
) -> V {
    let mut total = V::splat(-0.0);
    for axis in 0..DIM {
        let difference = V::load(&group[axis]).sub(lane(&own[axis], probe));
        total = total.add(difference.mul(difference));
    }
    total
}

/// What [`Count`] gives for the group that starts at `first`, where some pair is on the rim.
#[inline(never)]
fn count_rim<const DIM: usize>(layout: &Layout, probes: Range<usize>, first: usize) -> u64 {
    let word = first / 64;
    let len = first % 64 + LANES;
    count_links(probes, word, 0xff << (first % 64), |probe, wanted| {
        let sorted =
            Sort::<SQUARES, DIM, false>::run::<f32x8>(layout, Question { probe, word, len });
        layout.settle(sorted, probe, word, wanted)
    })
}

/// The number of adjacent pairs of a probe and an earlier point that is `among` those of a word.
pub fn count_links(
    probes: Range<usize>,
    word: usize,
    among: u64,
    links: impl Fn(usize, u64) -> Links,
) -> u64 {
    let earlier = |probe| links(probe, among & bits::below(probe, word)).adjacent;
    (probes.start.max(64 * word + 1)..probes.end)
        .map(|probe| u64::from(earlier(probe).count_ones()))
        .sum()
}
