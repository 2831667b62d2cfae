//! The inner loops, which settle in `f32` all the pairs that are not on the rim.

use std::ops::Range;

use wide::f32x8;

use super::vector::{Vector, Work, compiled};
use super::{LANES, Lanes};
use crate::model::Norm;

const SUM: u8 = 0;
const SQUARES: u8 = 1;
const MAX: u8 = 2;
/// Any p-norm lies between the largest difference and the sum.
const BETWEEN: u8 = 3;
const ANY_DIM: usize = 0;

/// A probe, a word, and how many of that word's points to test.
type Question = (usize, usize, usize);

/// The loops for one norm and dimension.
#[derive(Clone, Copy)]
pub struct Sieve {
    sort: fn(&Lanes, Question) -> (u64, u64),
    /// [`Lanes::started_near`], for the commonest spaces.
    started_near: fn(&Lanes, (Question, f32)) -> Option<u64>,
    /// [`Lanes::count_earlier`], for the commonest spaces.
    pub count: Option<fn(&Lanes, Range<usize>) -> u64>,
    is_plane: bool,
}

impl Sieve {
    pub const UNDECIDED: Self = Self {
        sort: |_, _| (0, u64::MAX),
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
            let (started_near, count) =
                (compiled::<StartedNear<DIM>>(), Some(compiled::<Count<DIM>>()));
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

    /// Sorts the first `len` points of one word into (surely near, possibly near) the `probe`.
    #[inline(always)]
    pub fn sort(&self, lanes: &Lanes, probe: usize, word: usize, len: usize) -> (u64, u64) {
        // In WebAssembly a call through a pointer costs as much as a short test.
        if cfg!(target_arch = "wasm32") && self.is_plane {
            return Sort::<SQUARES, 2, false>::run::<f32x8>(lanes, (probe, word, len));
        }
        (self.sort)(lanes, (probe, word, len))
    }

    /// Nothing if a point is on the rim, or if this space has no such loop.
    #[inline(always)]
    pub fn started_near(&self, lanes: &Lanes, input: (Question, f32)) -> Option<u64> {
        if cfg!(target_arch = "wasm32") && self.is_plane {
            return StartedNear::<2>::run::<f32x8>(lanes, input);
        }
        (self.started_near)(lanes, input)
    }
}

struct Sort<const NORM: u8, const DIM: usize, const CELLS: bool>;

impl<const NORM: u8, const DIM: usize, const CELLS: bool> Work for Sort<NORM, DIM, CELLS> {
    type Input = Question;
    type Output = (u64, u64);

    #[inline(always)]
    fn run<V: Vector>(lanes: &Lanes, (probe, word, len): Question) -> (u64, u64) {
        let stride = if DIM == ANY_DIM { lanes.stride } else { DIM + usize::from(CELLS) };
        let dim = stride - usize::from(CELLS);
        let own = &lanes.vectors[probe / LANES * stride..][..stride];
        let near = comparable::<V, NORM>(V::load(&lanes.rim.near));
        let groups = &lanes.vectors[word * (64 / LANES) * stride..][..len.div_ceil(LANES) * stride];
        let (mut sure, mut possible) = (0, 0);
        for group in groups.chunks_exact(stride).rev() {
            let mut far = V::load(&lanes.rim.far);
            if CELLS {
                far = far.add(lane::<V>(&own[dim], probe).add(V::load(&group[dim])));
            }
            let far = comparable::<V, NORM>(far);
            let (mut total, mut largest) = (V::splat(-0.0), V::splat(0.0));
            for axis in 0..dim {
                let difference = V::load(&group[axis]).sub(lane(&own[axis], probe));
                total = total.add(if NORM == SQUARES {
                    difference.mul(difference)
                } else {
                    difference.abs()
                });
                largest = largest.max(difference.abs());
                // In many dimensions most pairs are out of reach long before the last axis.
                if NORM <= SQUARES && axis % 16 == 15 && total.at_most(far).bits() == 0 {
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
        (sure, possible)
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
    type Input = (Question, f32);
    type Output = Option<u64>;

    #[inline(always)]
    fn run<V: Vector>(lanes: &Lanes, ((probe, word, len), time): Self::Input) -> Option<u64> {
        let groups = lanes.vectors.as_chunks::<DIM>().0;
        let (own, first) = (groups[probe / LANES], word * (64 / LANES));
        let run = first..first + len.div_ceil(LANES);
        let near = comparable::<V, SQUARES>(V::load(&lanes.rim.near));
        let far = comparable::<V, SQUARES>(V::load(&lanes.rim.far));
        let (time, mut found, mut rim) = (V::splat(time), 0, V::splat(0.0));
        for (group, starts) in groups[run.clone()].iter().zip(&lanes.starts.vectors[run]).rev() {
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
    let (mut entries, mut lanes, mut n) = ([f32x8::ZERO; LANES + 1], [f32::INFINITY; LANES], 0);
    while n < LANES {
        entries[n] = f32x8::new(lanes);
        lanes[n] = 0.0;
        n += 1;
    }
    entries
};

impl<const DIM: usize> Work for Count<DIM> {
    type Input = Range<usize>;
    type Output = u64;

    #[inline(always)]
    fn run<V: Vector>(lanes: &Lanes, probes: Range<usize>) -> u64 {
        let groups = &lanes.vectors.as_chunks::<DIM>().0[..probes.end.div_ceil(LANES)];
        let near = comparable::<V, SQUARES>(V::load(&lanes.rim.near));
        let far = comparable::<V, SQUARES>(V::load(&lanes.rim.far));
        let mut count = 0;
        for (at, group) in groups.iter().enumerate() {
            let (group, first) = (*group, at * LANES);
            let (mut sure, mut possible) = (V::splat(0.0), V::splat(0.0));
            let mut probe = probes.start.max(first + 1);
            while probe < probes.end {
                let own = &groups[probe / LANES];
                if probe.is_multiple_of(LANES) && probe + LANES <= probes.end {
                    for point in 0..LANES {
                        let total = squares::<V, DIM>(&group, own, point);
                        (sure, possible) =
                            (sure.tally(total.at_most(near)), possible.tally(total.at_most(far)));
                    }
                    probe += LANES;
                } else {
                    let later = V::load(&ALL_BUT[LANES.min(probe - first)]);
                    let total = squares::<V, DIM>(&group, own, probe).add(later);
                    (sure, possible) =
                        (sure.tally(total.at_most(near)), possible.tally(total.at_most(far)));
                    probe += 1;
                }
            }
            count += match sure.tallies() == possible.tallies() {
                true => sure.tallies().reduce_add() as u64,
                false => lanes.count_links(probes.clone(), first / 64, 0xff << (first % 64)),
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
