//! Counts the triangles of many anchors in one loop, without making a ball for each.

use wide::f32x8;

use super::common::{ALL_BUT, StartedNear, squares};
use super::layout::Layout;
use super::sort::{Question, SQUARES, comparable};
use super::vector::{LANES, Vector, Work};
use crate::collections::bits;
use crate::engine::Counted;
use crate::model::Life;

/// A larger ball is left to the usual way, which may count it by cells.
const MOST_GROUPS: usize = 12;

/// What the layout holds: candidates, latest end first, and then anchors.
#[derive(Clone, Copy)]
pub struct Gathered<'a> {
    pub lives: &'a [Life],
    pub candidates: usize,
    pub floor: f64,
}

pub struct CountTriangles<const DIM: usize, const STRIDE: usize>;

impl<const DIM: usize, const STRIDE: usize> Work for CountTriangles<DIM, STRIDE> {
    type Data = Layout;
    type Input<'a> = (Gathered<'a>, usize);
    type Output = Counted;

    /// It starts at the given anchor, and stops at one with a large ball or a pair on the rim.
    #[inline(always)]
    fn run<V: Vector>(layout: &Layout, (gathered, first): Self::Input<'_>) -> Counted {
        let Gathered { lives, candidates, floor } = gathered;
        let groups = layout.vectors.as_chunks::<STRIDE>().0;
        let mut elders = [[f32x8::ZERO; STRIDE]; MOST_GROUPS + 64 / LANES];
        let mut counted = Counted::default();
        let mut lasting = candidates;
        let mut work = 0;
        'anchors: for (probe, anchor) in lives.iter().enumerate().skip(candidates + first) {
            while lasting > 0 && lives[lasting - 1].end - anchor.start < floor {
                lasting -= 1;
            }
            let time = layout.starts.rough(anchor.start);
            let mut len = 0;
            for word in 0..bits::words(lasting) {
                let question = Question { probe, word, len: (lasting - 64 * word).min(64) };
                let Some(near) = StartedNear::<DIM, STRIDE>::run::<V>(layout, (question, time))
                else {
                    break 'anchors;
                };
                for index in bits::in_word(near & bits::below(lasting, word), word) {
                    let from = &groups[index / LANES];
                    let to = &mut elders[len / LANES];
                    // Only boxes are compared, where there are any.
                    for axis in if STRIDE == DIM { 0..DIM } else { DIM..STRIDE } {
                        to[axis].as_mut_array()[len % LANES] = from[axis].as_array()[index % LANES];
                    }
                    len += usize::from(lives[index].is_elder_of(anchor));
                }
                if len >= MOST_GROUPS * LANES {
                    break 'anchors;
                }
            }
            let Some(pairs) = pairs_among::<V, DIM, STRIDE>(layout, &elders, len) else { break };
            counted.anchors += 1;
            counted.results += pairs;
            work += lasting / LANES + len * (1 + len / LANES);
        }
        layout.charge(work as u64);
        counted
    }
}

/// The number of adjacent pairs among the first `len` points, unless one is on the rim.
#[inline(always)]
fn pairs_among<V: Vector, const DIM: usize, const STRIDE: usize>(
    layout: &Layout,
    groups: &[[f32x8; STRIDE]],
    len: usize,
) -> Option<u64> {
    let near = comparable::<V, SQUARES>(V::load(&layout.rim.near));
    let far = comparable::<V, SQUARES>(V::load(&layout.rim.far));
    let mut sure = V::splat(0.0);
    let mut possible = V::splat(0.0);
    for probe in 1..len {
        let own = &groups[probe / LANES];
        let total =
            squares::<V, DIM, STRIDE>(own, own, probe).add(V::load(&ALL_BUT[probe % LANES]));
        sure = sure.tally(total.at_most(near));
        possible = possible.tally(total.at_most(far));
    }
    for (at, group) in groups[..len / LANES].iter().enumerate() {
        let group = *group;
        for probe in (at + 1) * LANES..len {
            let total = squares::<V, DIM, STRIDE>(&group, &groups[probe / LANES], probe);
            sure = sure.tally(total.at_most(near));
            possible = possible.tally(total.at_most(far));
        }
    }
    (sure.tallies() == possible.tallies()).then(|| sure.tallies().reduce_add() as u64)
}
