//! Quicker loops for Euclidean spaces of two and three dimensions. A stride of more than the
//! dimension means that there are boxes.

use std::ops::Range;

use wide::f32x8;

use super::layout::Layout;
use super::sort::{Question, SQUARES, SortCommon, box_gap, comparable, difference};
use super::vector::{LANES, Vector, Work};
use crate::collections::bits;
use crate::patterns::Links;

/// Tests time and distance together and forms bits once, since forming them is the dear part.
pub struct StartedNear<const DIM: usize, const STRIDE: usize>;

impl<const DIM: usize, const STRIDE: usize> Work for StartedNear<DIM, STRIDE> {
    type Data = Layout;
    type Input<'a> = (Question, f32);
    type Output = Option<u64>;

    #[inline(always)]
    fn run<V: Vector>(
        layout: &Layout,
        (Question { probe, word, len }, time): Self::Input<'_>,
    ) -> Option<u64> {
        let octets = layout.vectors.as_chunks::<STRIDE>().0;
        let own = octets[probe / LANES];
        let first = word * (64 / LANES);
        let run = first..first + len.div_ceil(LANES);
        let near = comparable::<V, SQUARES>(V::load(&layout.rim.near));
        let far = comparable::<V, SQUARES>(V::load(&layout.rim.far));
        let time = V::splat(time);
        let mut found = 0;
        let mut rim = V::splat(0.0);
        for (octet, starts) in octets[run.clone()].iter().zip(&layout.starts.vectors[run]).rev() {
            let total = squares::<V, DIM, STRIDE>(octet, &own, probe);
            let possible = total.at_most(far);
            rim = rim.or(possible.xor(total.at_most(near)));
            found = found << LANES | possible.and(V::load(starts).at_most(time)).bits();
        }
        (rim.bits() == 0).then_some(found)
    }
}

/// Holds one octet in registers while the later probes go by, and never forms bits.
pub struct Count<const DIM: usize, const STRIDE: usize>;

/// Entry `n`, added to distances, puts all but the first `n` points out of reach.
pub const ALL_BUT: [f32x8; LANES + 1] = {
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

impl<const DIM: usize, const STRIDE: usize> Work for Count<DIM, STRIDE> {
    type Data = Layout;
    type Input<'a> = Range<usize>;
    type Output = u64;

    #[inline(always)]
    fn run<V: Vector>(layout: &Layout, probes: Range<usize>) -> u64 {
        let octets = &layout.vectors.as_chunks::<STRIDE>().0[..probes.end.div_ceil(LANES)];
        let near = comparable::<V, SQUARES>(V::load(&layout.rim.near));
        let far = comparable::<V, SQUARES>(V::load(&layout.rim.far));
        let mut count = 0;
        for (at, octet) in octets.iter().enumerate() {
            let octet = *octet;
            let first = at * LANES;
            let mut sure = V::splat(0.0);
            let mut possible = V::splat(0.0);
            let mut probe = probes.start.max(first + 1);
            while probe < probes.end {
                let own = &octets[probe / LANES];
                if probe.is_multiple_of(LANES) && probe + LANES <= probes.end {
                    for point in 0..LANES {
                        let total = squares::<V, DIM, STRIDE>(&octet, own, point);
                        sure = sure.tally(total.at_most(near));
                        possible = possible.tally(total.at_most(far));
                    }
                    probe += LANES;
                } else {
                    let later = V::load(&ALL_BUT[LANES.min(probe - first)]);
                    let total = squares::<V, DIM, STRIDE>(&octet, own, probe).add(later);
                    sure = sure.tally(total.at_most(near));
                    possible = possible.tally(total.at_most(far));
                    probe += 1;
                }
            }
            count += match sure.tallies() == possible.tallies() {
                true => sure.tallies().reduce_add() as u64,
                false => count_rim::<DIM, STRIDE>(layout, probes.clone(), first),
            };
        }
        count
    }
}

/// The squares of the distances that decide adjacency: between cells, if there are any.
#[inline(always)]
pub fn squares<V: Vector, const DIM: usize, const STRIDE: usize>(
    octet: &[f32x8; STRIDE],
    own: &[f32x8; STRIDE],
    probe: usize,
) -> V {
    let mut total = V::splat(-0.0);
    for axis in 0..DIM {
        let part: V = match STRIDE == DIM {
            true => difference(octet, own, probe, axis),
            false => box_gap(octet, own, probe, DIM, axis),
        };
        total = total.add(part.mul(part));
    }
    total
}

/// What [`Count`] gives for the octet that starts at `first`, where some pair is on the rim.
#[inline(never)]
fn count_rim<const DIM: usize, const STRIDE: usize>(
    layout: &Layout,
    probes: Range<usize>,
    first: usize,
) -> u64 {
    let word = first / 64;
    let len = first % 64 + LANES;
    count_links(probes, word, 0xff << (first % 64), |probe, wanted| {
        let sorted = SortCommon::<DIM, STRIDE>::run::<f32x8>(layout, Question { probe, word, len });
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
