//! Maxima over runs of 16, 256, … values, to find the values above a floor without looking at
//! the rest. Over ends it is a stabbing index; over activation thresholds, a priority queue.

use std::ops::Range;

use super::extremes::Greatest;
use crate::model::{Result, memory};

const SHIFT: usize = 4;

/// The maxima alone. The values stay with their owner, who passes a function that reads them.
pub struct MaxTree {
    len: usize,
    levels: Vec<Vec<f64>>,
}

impl MaxTree {
    pub fn new(len: usize, value: impl Fn(usize) -> f64) -> Result<Self> {
        let runs = |len: usize| 0..len.div_ceil(1 << SHIFT);
        let mut levels = vec![memory::collect(runs(len).map(|run| peak(run, len, &value)))?];
        while let Some(below) = levels.last().filter(|below| below.len() > 1 << SHIFT) {
            let maxima = runs(below.len()).map(|run| peak(run, below.len(), |at| below[at]));
            levels.push(memory::collect(maxima)?);
        }
        Ok(Self { len, levels })
    }

    /// Takes note that the value at `index` has changed.
    pub fn update(&mut self, index: usize, value: impl Fn(usize) -> f64) {
        let mut run = index >> SHIFT;
        let mut top = peak(run, self.len, value);
        for level in &mut self.levels {
            if std::mem::replace(&mut level[run], top) == top {
                break;
            }
            run >>= SHIFT;
            top = peak(run, level.len(), |at| level[at]);
        }
    }

    /// Shows `visit`, last first, the short runs of `range` that may hold a value of at least
    /// `floor`. It may raise the floor as it goes.
    #[inline]
    pub fn scan(
        &self,
        range: Range<usize>,
        floor: &mut f64,
        mut visit: impl FnMut(Range<usize>, &mut f64),
    ) {
        let mut end = range.end;
        while end > range.start {
            let last = end - 1;
            let is_low = |level: usize| self.levels[level][last >> (SHIFT * (level + 1))] < *floor;
            let low_levels = (0..self.levels.len()).take_while(|&level| is_low(level)).count();
            let shift = SHIFT * low_levels.max(1);
            let mut run = last >> shift;
            match low_levels.checked_sub(1).map(|level| &self.levels[level]) {
                None => visit((run << shift).max(range.start)..end, floor),
                // The run's siblings that are also below the floor are passed over at once.
                Some(maxima) => {
                    let siblings = &maxima[run >> SHIFT << SHIFT..run];
                    run -= siblings.iter().rev().take_while(|&peak| peak < floor).count();
                }
            }
            end = run << shift;
        }
    }
}

#[inline(always)]
fn peak(run: usize, len: usize, value: impl Fn(usize) -> f64) -> f64 {
    let mut greatest = Greatest::from(f64::NEG_INFINITY);
    for at in run << SHIFT..len.min((run + 1) << SHIFT) {
        greatest = greatest.with(value(at));
    }
    greatest.get()
}
