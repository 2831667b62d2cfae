//! A copy of a view's results, so that a move which replaces them need not find them again.

use std::sync::Arc;

use crate::engine::{Backend, Difference};
use crate::model::pace::Pace;
use crate::model::{Batch, Delta, InputKind, Query, Result, Size, memory};

/// A ledger is given up past this [weight](Batch::weight), which takes up to about 100 MB.
const MOST_WEIGHT: usize = 2_000_000;
/// A delta counts as at least this many results, for what it takes to keep it apart.
const LEAST_DELTA: usize = 64;
/// The work of copying one result, and of putting it in a hash table or finding it there.
pub const COPY_STEPS: u64 = 4;
pub const HASH_STEPS: u64 = 8;

/// The results as they were, and the deltas since. Cloning it is cheap.
#[derive(Clone)]
pub struct Ledger {
    settled: Arc<Batch>,
    deltas: Vec<Arc<Delta>>,
    /// The weight of the deltas.
    unsettled: usize,
}

/// The delta of an update, and the ledger after it.
pub struct Entered {
    pub delta: Delta,
    pub ledger: Option<Ledger>,
}

/// All that a ledger has ever held, with what has gone struck out.
pub struct Holdings {
    pub results: Arc<Batch>,
    pub difference: Difference,
}

impl Ledger {
    /// Whether finding a query's results costs much more than copying them.
    pub fn suits(backend: &dyn Backend, query: &Query) -> bool {
        backend.kind() != InputKind::Points || query.pattern.arity() == 0
    }

    pub fn empty(size: Size) -> Self {
        Self::of(Batch::new(size))
    }

    pub fn of(results: Batch) -> Self {
        Self { settled: Arc::new(results), deltas: Vec::new(), unsettled: 0 }
    }

    pub fn if_small(self) -> Option<Self> {
        (self.settled.weight() <= MOST_WEIGHT).then_some(self)
    }

    /// Takes note of a delta. The deltas are settled once they outweigh the rest, so each result of
    /// one costs a constant time on average.
    pub async fn enter(mut self, delta: Delta, pace: Pace) -> Result<Entered> {
        let weight = delta.added.weight() + delta.removed.weight();
        if weight == 0 || delta.added.weight() > MOST_WEIGHT {
            return Ok(Entered { delta, ledger: (weight == 0).then_some(self) });
        }
        let empty = || delta.added.empty_like();
        let mut copy = Delta { added: empty(), removed: empty() };
        append(&delta.added, &mut copy.added, &pace).await?;
        append(&delta.removed, &mut copy.removed, &pace).await?;
        if self.settled.is_empty() && self.deltas.is_empty() {
            return Ok(Entered { delta, ledger: Some(Self::of(copy.added)) });
        }
        memory::push(&mut self.deltas, Arc::new(copy))?;
        self.unsettled += weight.max(LEAST_DELTA);
        if self.unsettled > 2 * self.settled.weight() {
            let mut settled = empty();
            self.holdings(&pace).await?.append_unstruck(&mut settled, &pace).await?;
            self = Self::of(settled);
        }
        Ok(Entered { delta, ledger: self.if_small() })
    }

    pub async fn holdings(&self, pace: &Pace) -> Result<Holdings> {
        let mut results = self.settled.clone();
        if self.deltas.iter().any(|delta| !delta.added.is_empty()) {
            let mut all = results.empty_like();
            append(&results, &mut all, pace).await?;
            for delta in &self.deltas {
                append(&delta.added, &mut all, pace).await?;
            }
            results = Arc::new(all);
        }
        let mut difference = Difference::default();
        difference.clear(results.len())?;
        pace.runs(results.len(), steps(HASH_STEPS, &results), |run| {
            difference.insert(&results, run);
            Ok(())
        })
        .await?;
        for Delta { removed, .. } in self.deltas.iter().map(|delta| &**delta) {
            pace.runs(removed.len(), steps(HASH_STEPS, removed), |run| {
                for gone in run.map(|at| removed.meeting(at)) {
                    let was_held = difference.strike(&results, gone);
                    debug_assert!(was_held, "a delta removes only what the view holds");
                }
                Ok(())
            })
            .await?;
        }
        Ok(Holdings { results, difference })
    }
}

impl Holdings {
    pub async fn append_unstruck(&self, out: &mut Batch, pace: &Pace) -> Result<()> {
        let Self { results, difference } = self;
        let copy = |run| difference.append_unstruck(results, run, out);
        pace.runs(results.len(), steps(COPY_STEPS, results), copy).await
    }
}

/// The work for each result of a batch, which is more for large groups.
pub fn steps(usual: u64, results: &Batch) -> u64 {
    usual * results.weight().div_ceil(results.len().max(1)) as u64
}

async fn append(results: &Batch, out: &mut Batch, pace: &Pace) -> Result<()> {
    let copy =
        |mut run: std::ops::Range<usize>| run.try_for_each(|at| out.add(results.meeting(at)));
    pace.runs(results.len(), steps(COPY_STEPS, results), copy).await
}
