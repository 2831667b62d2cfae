//! A count that several threads share. Each step is a round in which all of them work.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::tally::Tally;
use crate::engine::{Job, Scope, Walk};
use crate::model::{Result, add};
use crate::parallel;

/// Anchors differ in cost, so threads that share them take this many parts each.
const PARTS_FOR_A_THREAD: usize = 16;
/// A round ends when one thread has taken this many steps. The others then finish the step that
/// they are in, so more steps waste less of their time, and fewer give a quicker answer to a cancel.
const STEPS_IN_A_ROUND: usize = 32;

pub struct SharedTally {
    counters: Vec<Counter>,
    parts: Vec<Range<usize>>,
    /// The first part that no thread has taken.
    next: AtomicUsize,
    anchors: usize,
}

/// One thread's share.
struct Counter {
    tally: Tally,
    /// How many anchors are in the part that it is counting, if it has one.
    part: Option<usize>,
    /// How many anchors were in the parts that it has finished.
    counted: usize,
}

impl SharedTally {
    pub fn new(scope: &Arc<dyn Scope>, taus: &[f64], threads: usize) -> Result<Self> {
        let anchors = scope.anchors().len();
        let counter =
            |_| Ok(Counter { tally: Tally::over(scope.clone(), taus)?, part: None, counted: 0 });
        Ok(Self {
            counters: (0..threads).map(counter).collect::<Result<_>>()?,
            parts: Walk::parts(&**scope, anchors.div_ceil(PARTS_FOR_A_THREAD * threads)),
            next: AtomicUsize::new(0),
            anchors,
        })
    }

    /// The count at each tau so far.
    pub fn counts(&self) -> Result<Vec<u128>> {
        let mut totals = self.counters[0].tally.counts()?;
        for counter in &self.counters[1..] {
            let counts = counter.tally.counts()?;
            totals.iter_mut().zip(counts).try_for_each(|(total, count)| add(total, count))?;
        }
        Ok(totals)
    }
}

impl Job for SharedTally {
    fn step(&mut self) -> Result<bool> {
        let Self { counters, parts, next, .. } = self;
        let is_over = AtomicBool::new(false);
        let are_done = parallel::map(counters.iter_mut().collect(), |counter| {
            for _ in 0..STEPS_IN_A_ROUND {
                if counter.part.is_none() {
                    let Some(part) = parts.get(next.fetch_add(1, Ordering::Relaxed)) else {
                        return Ok(true);
                    };
                    counter.tally.keep_to(part.clone());
                    counter.part = Some(part.len());
                }
                if counter.tally.step()? {
                    counter.counted += counter.part.take().unwrap_or(0);
                }
                if is_over.load(Ordering::Relaxed) {
                    break;
                }
            }
            is_over.store(true, Ordering::Relaxed);
            Ok(false)
        })?;
        Ok(!are_done.contains(&false))
    }

    fn progress(&self) -> f64 {
        let counted = |counter: &Counter| {
            counter.counted as f64 + counter.part.unwrap_or(0) as f64 * counter.tally.progress()
        };
        self.counters.iter().map(counted).sum::<f64>() / self.anchors as f64
    }
}
