//! Counts or lists the triangles of many anchors in one loop, without making a ball for each.

use super::common::StartedNear;
use super::elders::{Elders, MOST_ELDERS, Trios};
use super::layout::Layout;
use super::sort::Question;
use super::vector::{LANES, Vector, Work};
use crate::collections::bits;
use crate::engine::Counted;
use crate::model::{Batch, Life, Result};

/// What the layout holds: candidates, latest end first, and then anchors.
#[derive(Clone, Copy)]
pub struct Gathered<'a> {
    pub lives: &'a [Life],
    pub candidates: usize,
    pub floor: f64,
}

/// The durable elders that are near one anchor after another, latest end first.
struct Fetcher<const STRIDE: usize> {
    /// Their places are among the candidates.
    elders: Elders<STRIDE>,
    /// How many candidates outlast the anchor's start by the floor.
    lasting: usize,
}

impl<const STRIDE: usize> Fetcher<STRIDE> {
    #[inline(always)]
    fn new(gathered: &Gathered<'_>) -> Self {
        Self { elders: Elders::new(), lasting: gathered.candidates }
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
                // Only boxes are compared, where there are any.
                let vectors = if STRIDE == DIM { 0..DIM } else { DIM..STRIDE };
                self.elders.put(len, vectors, &octets[index / LANES], index, index as u32);
                len += usize::from(lives[index].is_elder_of(anchor));
            }
            if len >= MOST_ELDERS {
                return false;
            }
        }
        self.elders.len = len;
        self.lasting = lasting;
        true
    }

    #[inline(always)]
    fn work(&self) -> u64 {
        (self.lasting / LANES) as u64 + self.elders.work()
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
        let mut fetcher = Fetcher::<STRIDE>::new(&gathered);
        let mut counted = Counted::default();
        let mut work = 0;
        for probe in gathered.candidates + first..gathered.lives.len() {
            if !fetcher.fetch::<V, DIM>(layout, &gathered, probe) {
                break;
            }
            let Some(pairs) = fetcher.elders.pairs::<V, DIM>(&layout.rim) else { break };
            counted.anchors += 1;
            counted.results += pairs;
            work += fetcher.work();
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
        let mut fetcher = Fetcher::<DIM>::new(&gathered);
        let mut trios = Trios::new();
        let mut anchors = 0;
        for (probe, anchor) in lives.iter().enumerate().skip(gathered.candidates + first) {
            if out.len() >= until
                || !fetcher.fetch::<V, DIM>(layout, &gathered, probe)
                || !trios.list::<V, DIM>(&layout.rim, anchor, &fetcher.elders, lives, out)?
            {
                break;
            }
            layout.charge(fetcher.work());
            anchors += 1;
        }
        Ok(anchors)
    }
}
