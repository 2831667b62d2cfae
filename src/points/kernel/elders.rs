//! The few elders of one anchor, and the triangles that it makes with them.

use std::ops::Range;

use wide::f32x8;

use super::common::{ALL_BUT, squares};
use super::layout::Rim;
use super::sort::{SQUARES, comparable};
use super::vector::{LANES, Vector};
use crate::collections::bits;
use crate::collections::extremes::lesser;
use crate::model::{Batch, Life, Result};

/// A ball with this many elders is left to the usual way, which may count it by cells.
pub const MOST_ELDERS: usize = 96;
/// Room for the elders. A word of candidates is taken whole, and may run past `MOST_ELDERS`.
const ROOM: usize = MOST_ELDERS + 64;
/// The links of an elder are listed from one word.
const MOST_LISTED: usize = 64;
/// The pairs among those, and room for [`Trios::flatten`] to run over.
const MOST_PAIRS: usize = MOST_LISTED * (MOST_LISTED - 1) / 2 + AT_ONCE;
const AT_ONCE: usize = 4;

pub struct Elders<const STRIDE: usize> {
    octets: [[f32x8; STRIDE]; ROOM / LANES],
    /// Where their lives are, in some list.
    places: [u32; ROOM],
    pub len: usize,
}

impl<const STRIDE: usize> Elders<STRIDE> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { octets: [[f32x8::ZERO; STRIDE]; ROOM / LANES], places: [0; ROOM], len: 0 }
    }

    /// Makes the point `from`, whose octet is given, the elder `to`. Only some vectors are copied.
    #[inline(always)]
    pub fn put(
        &mut self,
        to: usize,
        vectors: Range<usize>,
        octet: &[f32x8],
        from: usize,
        place: u32,
    ) {
        let own = &mut self.octets[to / LANES];
        for vector in vectors {
            own[vector].as_mut_array()[to % LANES] = octet[vector].as_array()[from % LANES];
        }
        self.places[to] = place;
    }

    /// Takes some elders, in the order of a ball: latest end first. Returns false if they are too
    /// many to list. It ranks them by counting, because a sort would often branch wrongly.
    #[inline(always)]
    pub fn sort_by_end<V: Vector>(
        &mut self,
        unsorted: &Self,
        anchor: &Life,
        lives: &[Life],
    ) -> bool {
        let Some(places) = unsorted.places[..MOST_LISTED].get(..unsorted.len) else { return false };
        let mut ends = [f32x8::ZERO; MOST_LISTED / LANES];
        for (at, &place) in places.iter().enumerate() {
            let end = lives[place as usize].end - anchor.start;
            ends[at / LANES].as_mut_array()[at % LANES] = end as f32;
        }
        let mut taken = 0;
        for (octet, places_here) in places.chunks(LANES).enumerate() {
            let own = V::load(&ends[octet]);
            let mut as_late = V::splat(0.0);
            for other in 0..places.len() {
                let end = V::splat(ends[other / LANES].as_array()[other % LANES]);
                as_late = as_late.tally(own.at_most(end));
            }
            let as_late = as_late.tallies().to_array();
            for (lane, &place) in places_here.iter().enumerate() {
                let rank = (as_late[lane] - 1) as usize % MOST_LISTED;
                taken |= 1 << rank;
                self.put(rank, 0..STRIDE, &unsorted.octets[octet], lane, place);
            }
        }
        // Some ends are equal, or became so in `f32`.
        if taken != bits::below(places.len(), 0) {
            for (at, &place) in places.iter().enumerate() {
                let rank = rank_by_end(&lives[place as usize], places, lives);
                self.put(rank, 0..STRIDE, &unsorted.octets[at / LANES], at, place);
            }
        }
        self.len = unsorted.len;
        true
    }

    /// The work of testing their pairs.
    #[inline(always)]
    pub fn work(&self) -> u64 {
        (self.len * (1 + self.len / LANES)) as u64
    }

    /// The number of adjacent pairs among them, unless one is on the rim.
    #[inline(always)]
    pub fn pairs<V: Vector, const DIM: usize>(&self, rim: &Rim) -> Option<u64> {
        let Self { octets, len, .. } = self;
        let near = comparable::<V, SQUARES>(V::load(&rim.near));
        let far = comparable::<V, SQUARES>(V::load(&rim.far));
        let mut sure = V::splat(0.0);
        let mut possible = V::splat(0.0);
        for probe in 1..*len {
            let own = &octets[probe / LANES];
            let total =
                squares::<V, DIM, STRIDE>(own, own, probe).add(V::load(&ALL_BUT[probe % LANES]));
            sure = sure.tally(total.at_most(near));
            possible = possible.tally(total.at_most(far));
        }
        for (at, octet) in octets[..len / LANES].iter().enumerate() {
            let octet = *octet;
            for probe in (at + 1) * LANES..*len {
                let total = squares::<V, DIM, STRIDE>(&octet, &octets[probe / LANES], probe);
                sure = sure.tally(total.at_most(near));
                possible = possible.tally(total.at_most(far));
            }
        }
        (sure.tallies() == possible.tallies()).then(|| sure.tallies().reduce_add() as u64)
    }
}

#[inline(never)]
fn rank_by_end(own: &Life, places: &[u32], lives: &[Life]) -> usize {
    places.iter().map(|&place| usize::from(lives[place as usize].outlasts(own))).sum()
}

/// Scratch space for listing triangles at eps 0.
pub struct Trios {
    /// For each elder, the earlier ones that it is adjacent to.
    links: [u64; MOST_LISTED],
    /// The lives of the elders, cut off at the anchor's end.
    lives: [Life; MOST_LISTED],
    pairs: [[u8; 2]; MOST_PAIRS],
}

impl Trios {
    #[inline(always)]
    pub fn new() -> Self {
        let lives = [Life::default(); MOST_LISTED];
        Self { links: [0; MOST_LISTED], lives, pairs: [[0; 2]; MOST_PAIRS] }
    }

    /// Appends an anchor's triangles in the order of the usual search, given its elders, latest end
    /// first. Returns false, and appends nothing, if those are too many or a pair is on the rim.
    #[inline(always)]
    pub fn list<V: Vector, const DIM: usize>(
        &mut self,
        rim: &Rim,
        anchor: &Life,
        elders: &Elders<DIM>,
        lives: &[Life],
        out: &mut Batch,
    ) -> Result<bool> {
        if elders.len > MOST_LISTED || !self.link::<V, DIM>(rim, elders) {
            return Ok(false);
        }
        self.append(anchor, &elders.places[..elders.len], lives, out).map(|()| true)
    }

    #[inline(never)]
    fn append(
        &mut self,
        anchor: &Life,
        places: &[u32],
        lives: &[Life],
        out: &mut Batch,
    ) -> Result<()> {
        for (elder, &place) in self.lives.iter_mut().zip(places) {
            let life = &lives[place as usize];
            *elder = Life { end: lesser(life.end, anchor.end), ..*life };
        }
        let len = self.flatten(places.len());
        out.add_exact_trios(
            anchor.start,
            self.pairs[..len].iter().map(|pair| {
                let [second, last] = pair.map(|at| &self.lives[usize::from(at) % MOST_LISTED]);
                ([anchor.row, second.row, last.row], last.end)
            }),
        )
    }

    /// Finds the links. Returns false if a pair is on the rim.
    #[inline(always)]
    fn link<V: Vector, const DIM: usize>(&mut self, rim: &Rim, elders: &Elders<DIM>) -> bool {
        let near = comparable::<V, SQUARES>(V::load(&rim.near));
        let far = comparable::<V, SQUARES>(V::load(&rim.far));
        let mut on_rim = V::splat(0.0);
        for (probe, links) in self.links[..elders.len].iter_mut().enumerate() {
            let own = &elders.octets[probe / LANES];
            let total =
                squares::<V, DIM, DIM>(own, own, probe).add(V::load(&ALL_BUT[probe % LANES]));
            let mut found = total.at_most(far).bits();
            on_rim = on_rim.or(total.at_most(far).xor(total.at_most(near)));
            for octet in elders.octets[..probe / LANES].iter().rev() {
                let total = squares::<V, DIM, DIM>(octet, own, probe);
                found = found << LANES | total.at_most(far).bits();
                on_rim = on_rim.or(total.at_most(far).xor(total.at_most(near)));
            }
            *links = found;
        }
        on_rim.bits() == 0
    }

    /// Lists each link of some elders as its earlier point and its later, and gives their number. It
    /// writes a few at a time whether they are there or not, because a branch for each would be
    /// mispredicted.
    #[inline(always)]
    fn flatten(&mut self, elders: usize) -> usize {
        let mut len = 0;
        for (later, &earlier) in self.links[..elders].iter().enumerate() {
            let mut left = earlier;
            let mut at = len;
            len += earlier.count_ones() as usize;
            loop {
                for pair in &mut self.pairs[at..][..AT_ONCE] {
                    *pair = [left.trailing_zeros() as u8, later as u8];
                    left &= left.wrapping_sub(1);
                }
                at += AT_ONCE;
                if left == 0 {
                    break;
                }
            }
        }
        len
    }
}
