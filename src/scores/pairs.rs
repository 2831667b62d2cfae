//! One anchor's scored pairs, handed out by bands as a [`Finder`](crate::engine::Finder) does.

use crate::engine::{Band, Depth, Thresholds, bin_of};
use crate::model::{Batch, Meeting, Result, add, memory};

#[derive(Clone, Copy)]
pub struct Pair {
    /// The pair's members, anchor first.
    pub rows: [u32; 2],
    pub lifespan: [f64; 2],
    pub score: f64,
    pub exact: bool,
}

/// All the pairs that reach [`Depth::all`], and the next best if that reaches [`Depth::some`].
pub struct ScoredPairs {
    pairs: Vec<Pair>,
    depth: Depth,
    /// The best score that falls short of [`Depth::all`].
    next_best: f64,
    band: Band,
    /// How many of the pairs have been looked at for that band.
    passed: usize,
}

impl Default for ScoredPairs {
    fn default() -> Self {
        Self {
            pairs: Vec::new(),
            depth: Depth::exactly(0.0),
            next_best: f64::NEG_INFINITY,
            band: Band::from(0.0),
            passed: 0,
        }
    }
}

impl ScoredPairs {
    /// Starts on another anchor.
    pub fn clear(&mut self, depth: Depth) {
        self.pairs.clear();
        self.depth = depth;
        self.next_best = f64::NEG_INFINITY;
    }

    /// Whether a pair that scores at most `bound` could be kept.
    pub fn wants(&self, bound: f64) -> bool {
        bound >= self.depth.some && (bound >= self.depth.all || bound >= self.next_best)
    }

    #[inline]
    pub fn offer(&mut self, pair: Pair) -> Result<()> {
        if pair.score > 0.0 && pair.score >= self.depth.all {
            return memory::push(&mut self.pairs, pair);
        }
        if pair.score > 0.0 && pair.score >= self.depth.some {
            self.next_best = self.next_best.max(pair.score);
        }
        Ok(())
    }

    pub fn select(&mut self, band: Band) {
        self.band = band;
        self.passed = 0;
    }

    fn next_selected(&mut self) -> Option<Pair> {
        while let Some(&pair) = self.pairs.get(self.passed) {
            self.passed += 1;
            if self.band.holds(pair.score) {
                return Some(pair);
            }
        }
        None
    }

    pub fn fill(&mut self, out: &mut Batch, until: usize) -> Result<bool> {
        while out.len() < until {
            let Some(Pair { rows, lifespan: [start, end], score, exact }) = self.next_selected()
            else {
                return Ok(true);
            };
            out.add(Meeting { members: &rows, start, end, durability: score, exact })?;
        }
        Ok(false)
    }

    pub fn tally(&mut self, floors: &[f64], bins: &mut [u128]) -> Result<bool> {
        while let Some(pair) = self.next_selected() {
            add(&mut bins[bin_of(floors, pair.score)], 1)?;
        }
        Ok(true)
    }

    pub fn close(&self, floor: f64) -> Thresholds {
        let mut thresholds = Thresholds { activation: self.next_best, ..Thresholds::NO_RESULTS };
        self.pairs.iter().for_each(|pair| thresholds.include(pair.score, floor));
        thresholds
    }
}
