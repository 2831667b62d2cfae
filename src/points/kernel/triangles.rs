//! Counts or lists the triangles of many anchors in one loop, without making a ball for each.

use wide::f32x8;

use super::common::{ALL_BUT, StartedNear, squares};
use super::layout::Layout;
use super::sort::{Question, SQUARES, comparable};
use super::vector::{LANES, Vector, Work};
use crate::collections::bits;
use crate::engine::Counted;
use crate::model::{Batch, Life, Result};

/// A ball with this many elders is left to the usual way, which may count it by cells.
const MOST_ELDERS: usize = 96;
/// Room for the elders. A word of candidates is taken whole, and may run past `MOST_ELDERS`.
const ROOM: usize = MOST_ELDERS + 64;

/// What the layout holds: candidates, latest end first, and then anchors.
#[derive(Clone, Copy)]
pub struct Gathered<'a> {
    pub lives: &'a [Life],
    pub candidates: usize,
    pub floor: f64,
}

/// The durable elders that are near one anchor after another, latest end first.
struct Elders<const STRIDE: usize> {
    octets: [[f32x8; STRIDE]; ROOM / LANES],
    /// Their places among the candidates.
    places: [u32; ROOM],
    len: usize,
    /// How many candidates outlast the anchor's start by the floor.
    lasting: usize,
}

impl<const STRIDE: usize> Elders<STRIDE> {
    #[inline(always)]
    fn new(gathered: &Gathered<'_>) -> Self {
        let octets = [[f32x8::ZERO; STRIDE]; ROOM / LANES];
        Self { octets, places: [0; ROOM], len: 0, lasting: gathered.candidates }
    }

    /// Turns to a younger anchor. Returns false if it has too many elders, or a candidate on its
    /// rim.
    #[inline(always)]
    fn fetch<V: Vector, const DIM: usize>(
        &mut self,
        layout: &Layout,
        gathered: &Gathered<'_>,
        probe: usize,
    ) -> bool {
        let Gathered { lives, floor, .. } = *gathered;
        let octets = layout.vectors.as_chunks::<STRIDE>().0;
        let anchor = &lives[probe];
        let mut lasting = self.lasting;
        while lasting > 0 && lives[lasting - 1].end - anchor.start < floor {
            lasting -= 1;
        }
        let time = layout.starts.rough(anchor.start);
        let mut len = 0;
        for word in 0..bits::words(lasting) {
            let question = Question { probe, word, len: (lasting - 64 * word).min(64) };
            let Some(near) = StartedNear::<DIM, STRIDE>::run::<V>(layout, (question, time)) else {
                return false;
            };
            for index in bits::in_word(near & bits::below(lasting, word), word) {
                let from = &octets[index / LANES];
                let to = &mut self.octets[len / LANES];
                // Only boxes are compared, where there are any.
                for axis in if STRIDE == DIM { 0..DIM } else { DIM..STRIDE } {
                    to[axis].as_mut_array()[len % LANES] = from[axis].as_array()[index % LANES];
                }
                self.places[len] = index as u32;
                len += usize::from(lives[index].is_elder_of(anchor));
            }
            if len >= MOST_ELDERS {
                return false;
            }
        }
        self.len = len;
        self.lasting = lasting;
        true
    }

    #[inline(always)]
    fn work(&self) -> u64 {
        (self.lasting / LANES + self.len * (1 + self.len / LANES)) as u64
    }
}

pub struct CountTriangles<const DIM: usize, const STRIDE: usize>;

impl<const DIM: usize, const STRIDE: usize> Work for CountTriangles<DIM, STRIDE> {
    type Data = Layout;
    type Input<'a> = (Gathered<'a>, usize);
    type Output = Counted;

    /// It starts at the given anchor, and stops at one with a large ball or a pair on the rim.
    #[inline(always)]
    fn run<V: Vector>(layout: &Layout, (gathered, first): Self::Input<'_>) -> Counted {
        let mut elders = Elders::<STRIDE>::new(&gathered);
        let mut counted = Counted::default();
        let mut work = 0;
        for probe in gathered.candidates + first..gathered.lives.len() {
            if !elders.fetch::<V, DIM>(layout, &gathered, probe) {
                break;
            }
            let pairs = pairs_among::<V, DIM, STRIDE>(layout, &elders.octets, elders.len);
            let Some(pairs) = pairs else { break };
            counted.anchors += 1;
            counted.results += pairs;
            work += elders.work();
        }
        layout.charge(work);
        counted
    }
}

/// Where the triangles of the anchors from `first` on go, until `out` holds about `until`.
pub struct Destination<'a> {
    pub first: usize,
    pub out: &'a mut Batch,
    pub until: usize,
}

/// Lists triangles at eps 0. They come in the order of the usual search.
pub struct ListTriangles<const DIM: usize>;

impl<const DIM: usize> Work for ListTriangles<DIM> {
    type Data = Layout;
    type Input<'a> = (Gathered<'a>, Destination<'a>);
    /// How many anchors it listed.
    type Output = Result<usize>;

    #[inline(always)]
    fn run<V: Vector>(layout: &Layout, (gathered, destination): Self::Input<'_>) -> Result<usize> {
        let Destination { first, out, until } = destination;
        let lives = gathered.lives;
        let mut elders = Elders::<DIM>::new(&gathered);
        let mut links = [0; 64];
        let mut by_place = [Life::default(); 64];
        let mut pairs = [[0; 2]; MOST_PAIRS];
        let mut anchors = 0;
        for (probe, anchor) in lives.iter().enumerate().skip(gathered.candidates + first) {
            if out.len() >= until
                || !elders.fetch::<V, DIM>(layout, &gathered, probe)
                || elders.len > links.len()
                || !link::<V, DIM>(layout, &elders.octets, &mut links[..elders.len])
            {
                break;
            }
            for (elder, &place) in by_place.iter_mut().zip(&elders.places[..elders.len]) {
                let life = &lives[place as usize];
                *elder = Life {
                    end: if life.end < anchor.end { life.end } else { anchor.end },
                    ..*life
                };
            }
            let len = flatten(&links[..elders.len], &mut pairs);
            out.add_exact_trios(
                anchor.start,
                pairs[..len].iter().map(|pair| {
                    let [second, last] = pair.map(|at| &by_place[usize::from(at) % 64]);
                    ([anchor.row, second.row, last.row], last.end)
                }),
            )?;
            layout.charge(elders.work());
            anchors += 1;
        }
        Ok(anchors)
    }
}

/// The pairs among 64 points, and room for [`flatten`] to run over.
const MOST_PAIRS: usize = 64 * 63 / 2 + AT_ONCE;
const AT_ONCE: usize = 4;

/// Lists each link as its earlier point and its later, and gives their number. It writes a few at
/// a time whether they are there or not, because a branch for each would be mispredicted.
#[inline(always)]
fn flatten(links: &[u64], pairs: &mut [[u8; 2]; MOST_PAIRS]) -> usize {
    let mut len = 0;
    for (later, &earlier) in links.iter().enumerate() {
        let mut left = earlier;
        let mut at = len;
        len += earlier.count_ones() as usize;
        loop {
            for pair in &mut pairs[at..][..AT_ONCE] {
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

/// Gives each point the earlier ones that it is adjacent to. Returns false if a pair is on the rim.
#[inline(always)]
fn link<V: Vector, const DIM: usize>(
    layout: &Layout,
    octets: &[[f32x8; DIM]],
    links: &mut [u64],
) -> bool {
    let near = comparable::<V, SQUARES>(V::load(&layout.rim.near));
    let far = comparable::<V, SQUARES>(V::load(&layout.rim.far));
    let mut rim = V::splat(0.0);

    for (probe, links) in links.iter_mut().enumerate() {
        let own = &octets[probe / LANES];
        let total = squares::<V, DIM, DIM>(own, own, probe).add(V::load(&ALL_BUT[probe % LANES]));
        let mut found = total.at_most(far).bits();
        rim = rim.or(total.at_most(far).xor(total.at_most(near)));
        for octet in octets[..probe / LANES].iter().rev() {
            let total = squares::<V, DIM, DIM>(octet, own, probe);
            found = found << LANES | total.at_most(far).bits();
            rim = rim.or(total.at_most(far).xor(total.at_most(near)));
        }
        *links = found;
    }
    rim.bits() == 0
}

/// The number of adjacent pairs among the first `len` points, unless one is on the rim.
#[inline(always)]
fn pairs_among<V: Vector, const DIM: usize, const STRIDE: usize>(
    layout: &Layout,
    octets: &[[f32x8; STRIDE]],
    len: usize,
) -> Option<u64> {
    let near = comparable::<V, SQUARES>(V::load(&layout.rim.near));
    let far = comparable::<V, SQUARES>(V::load(&layout.rim.far));
    let mut sure = V::splat(0.0);
    let mut possible = V::splat(0.0);
    for probe in 1..len {
        let own = &octets[probe / LANES];
        let total =
            squares::<V, DIM, STRIDE>(own, own, probe).add(V::load(&ALL_BUT[probe % LANES]));
        sure = sure.tally(total.at_most(near));
        possible = possible.tally(total.at_most(far));
    }
    for (at, octet) in octets[..len / LANES].iter().enumerate() {
        let octet = *octet;
        for probe in (at + 1) * LANES..len {
            let total = squares::<V, DIM, STRIDE>(&octet, &octets[probe / LANES], probe);
            sure = sure.tally(total.at_most(near));
            possible = possible.tally(total.at_most(far));
        }
    }
    (sure.tallies() == possible.tallies()).then(|| sure.tallies().reduce_add() as u64)
}
