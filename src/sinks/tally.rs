//! Counts results at any number of taus in one pass. A plain count is a spectrum of one.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::engine::{Band, Depth, Finder, Job, STEP, Walk};
use crate::model::{Query, Result, order};
use crate::parallel;
use crate::patterns::{CliqueCount, add};
use crate::points::{CellSweep, LazyIndex, Scope, finder};
use crate::trace::trace;

/// Below this many elders, testing pairs is too cheap for a cells to be worth planning.
const CROWDED: usize = 96;

pub struct Tally {
    scope: Scope,
    taus: Vec<f64>,
    /// Distinct and descending.
    floors: Vec<f64>,
    /// Results found one anchor at a time, by the first floor that they reach.
    bins: Vec<u128>,
    /// Results found by cells, for each floor.
    totals: Vec<u128>,
    walk: Walk,
    finder: Box<dyn Finder>,
    is_open: bool,
    sweep: Option<Sweep>,
    /// The last cells, which serves any later part of its block too.
    spare: Option<CellSweep>,
    /// The end of a block whose cells did not pay, and the ball that was then in hand.
    declined: (usize, usize),
    pub work: u64,
}

/// A cells in progress.
struct Sweep {
    cells: CellSweep,
    slots: usize,
    floor: usize,
    counter: CliqueCount,
    is_counting: bool,
}

impl Tally {
    pub fn new(points: &LazyIndex, query: &Query, taus: &[f64]) -> Result<Self> {
        for &tau in taus {
            Query { tau, ..*query }.validate()?;
        }
        let query = Query { tau: f64::INFINITY, ..*query };
        query.validate()?;
        Self::over(points.for_counting(&query, taus)?.scope(&query)?, taus)
    }

    /// The taus must be valid.
    pub fn over(scope: Scope, taus: &[f64]) -> Result<Self> {
        let mut floors = order::descending(taus)?;
        floors.iter_mut().for_each(|tau| *tau = scope.floor(*tau));
        floors.dedup();
        Ok(Self {
            taus: taus.to_vec(),
            bins: vec![0; floors.len()],
            totals: vec![0; floors.len()],
            walk: Walk::all(&scope, floors.last().copied().unwrap_or(f64::INFINITY)),
            finder: finder(&scope),
            floors,
            scope,
            is_open: false,
            sweep: None,
            spare: None,
            declined: (0, 0),
            work: 0,
        })
    }

    /// The count at each tau, found on as many threads as there are. `progress` is told of each
    /// step, with the share of all the work that it did.
    pub fn count(
        points: &LazyIndex,
        query: &Query,
        taus: &[f64],
        progress: &(dyn Fn(f64) + Sync),
    ) -> Result<Vec<u128>> {
        let scope = Self::new(points, query, taus)?.scope;
        let (len, threads) =
            (scope.stabbing.lives.len(), parallel::threads(scope.stabbing.lives.len()));
        let (parts, next) = (scope.parts(len.div_ceil(32 * threads - 31)), AtomicUsize::new(0));
        let counted = parallel::map(vec![(); threads], |()| {
            let mut tally = Self::over(scope.clone(), taus)?;
            while let Some(part) = parts.get(next.fetch_add(1, Ordering::Relaxed)) {
                let (share, mut done) = (part.len() as f64 / len as f64, 0.0);
                tally.walk.keep_to(part.clone());
                while !tally.step().inspect_err(|_| next.store(parts.len(), Ordering::Relaxed))? {
                    let before = std::mem::replace(&mut done, tally.progress());
                    progress(share * (done - before));
                }
                progress(share * (1.0 - done));
            }
            tally.counts()
        })?;
        let mut totals = vec![0; taus.len()];
        for counts in counted {
            totals.iter_mut().zip(counts).try_for_each(|(total, count)| add(total, count))?;
        }
        Ok(totals)
    }

    /// The count at each tau so far.
    pub fn counts(&self) -> Result<Vec<u128>> {
        let (mut counts, mut above) = (self.totals.clone(), 0);
        for (count, &bin) in counts.iter_mut().zip(&self.bins) {
            add(&mut above, bin)?;
            add(count, above)?;
        }
        let place = |tau| self.floors.partition_point(|&floor| floor > self.scope.floor(tau));
        Ok(self.taus.iter().map(|&tau| counts[place(tau)]).collect())
    }

    /// Returns false when there is nothing left to do.
    fn advance(&mut self) -> Result<bool> {
        let Some(&lowest) = self.floors.last() else { return Ok(false) };
        if self.sweep.is_some() {
            return self.advance_sweep().map(|()| true);
        }
        let before = self.finder.work();
        if !self.is_open {
            let finders = &mut [(&mut *self.finder as &mut dyn Finder, Depth::exactly(lowest))];
            let Some(slot) = self.walk.next(finders)? else { return Ok(false) };
            self.finder.select(Band::from(lowest));
            if self.scope.pattern.is_clique() && self.finder.ball_len() >= CROWDED {
                self.consider_cells(slot, lowest)?;
            }
        }
        self.is_open = self.sweep.is_none() && !self.finder.tally(&self.floors, &mut self.bins)?;
        self.work += 1 + self.finder.work() - before;
        Ok(true)
    }

    /// Hands the rest of the block, from `slot` on, to a cells if that looks cheaper.
    fn consider_cells(&mut self, slot: usize, lowest: f64) -> Result<()> {
        let (end, ball) = (self.scope.stabbing.block_of(slot).end, self.finder.ball_len());
        if end == self.declined.0 && 4 * ball < 5 * self.declined.1 {
            return Ok(());
        }
        let (anchors, elders) = ((end - slot) as f64, ball as f64);
        let group_test = 1.0 + self.scope.adjacency.space.dim as f64 / 2.0;
        let pays = |cells: usize, points: usize| {
            let (cells, points) = (cells as f64, points as f64);
            let occupied = cells.min(elders);
            // Cells of one point each are weighed by a single popcount.
            let planes = if cells == points { 0.5 } else { 2.0 + libm::log2(elders / occupied) };
            let weighing = 2.0 + cells / 128.0 * planes + libm::log2(elders / occupied);
            let (by_pairs, by_cells) = match self.scope.pattern.arity() {
                2 => (4.0 * elders, 2.0 * weighing),
                3 => (elders * elders / 16.0 * group_test, occupied * weighing),
                _ => (elders.powi(3) / 64.0, occupied * occupied * weighing),
            };
            let sweeps = self.floors.len() as f64 * (8.0 * points + anchors * by_cells);
            cells * cells / 8.0 * group_test + sweeps < anchors * by_pairs
        };
        let cells = match self.spare.take().filter(|cells| cells.anchors.contains(&slot)) {
            None => CellSweep::plan(&self.scope, slot..end, lowest, pays)?,
            spare => spare,
        };
        match cells {
            None => self.declined = (end, ball),
            Some(mut cells) => {
                let end = end.min(self.walk.end());
                cells.keep_to(&self.scope, slot..end);
                cells.rewind(self.floors[0]);
                self.walk.skip_to(end);
                let (slots, counter) = (end - slot, CliqueCount::default());
                self.sweep = Some(Sweep { cells, slots, floor: 0, counter, is_counting: false });
            }
        }
        Ok(())
    }

    fn advance_sweep(&mut self) -> Result<()> {
        let Some(sweep) = &mut self.sweep else { return Ok(()) };
        if sweep.is_counting {
            let (count, is_last) = sweep.counter.step(&sweep.cells.graph)?;
            sweep.is_counting = !is_last;
            self.work += std::mem::take(&mut sweep.counter.work);
            return add(&mut self.totals[sweep.floor], count);
        }
        if let Some(cell) = sweep.cells.next_anchor() {
            let near = sweep.cells.graph.row(cell).iter().copied();
            sweep.counter.begin(near, self.scope.pattern.arity() - 1);
            sweep.is_counting = true;
            return Ok(());
        }
        sweep.floor += 1;
        match self.floors.get(sweep.floor) {
            Some(&floor) => sweep.cells.rewind(floor),
            None => self.spare = self.sweep.take().map(|sweep| sweep.cells),
        }
        Ok(())
    }
}

impl Job for Tally {
    fn step(&mut self) -> Result<bool> {
        let pause = self.work + STEP;
        self.scope.adjacency.space.clone().checked(|| {
            while self.work < pause {
                if !self.advance()? {
                    trace!(Work, [self.work as f64]);
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }

    fn progress(&self) -> f64 {
        let ahead = self.sweep.as_ref().map_or(0.0, |sweep| {
            let behind = (sweep.floor as f64 + sweep.cells.progress()) / self.floors.len() as f64;
            (1.0 - behind) * sweep.slots as f64 / self.scope.stabbing.lives.len() as f64
        });
        self.walk.progress() - ahead
    }
}
