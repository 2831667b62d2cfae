//! The job that sets each share against those of shuffled data.

use std::sync::Arc;

use super::answer::Totals;
use super::ledger::Ledger;
use super::periods::Periods;
use super::shuffle::Shuffler;
use super::summing::{self, Sums};
use crate::engine::{Job, Task};
use crate::graph::Graph;
use crate::model::{Query, Result, memory};
use crate::parallel;

/// A share that falls short of another by less than this part of it is the same but for rounding.
const TIE: f64 = 1e-9;
/// Shuffles that take at most so many steps are run whole, side by side. Longer ones are run a step
/// at a time, so that they can be cancelled, and share the finding of their contacts instead.
const FEW_STEPS: usize = 32;
/// So many quick shuffles make one step for each thread, which evens out their lengths.
const SHUFFLES_FOR_A_THREAD: u32 = 4;

/// What every shuffle does.
pub struct Trial {
    pub graph: Graph,
    pub query: Query,
    pub periods: Periods,
    /// The keys of the answer, in its order.
    pub wanted: Arc<Ledger>,
    pub shuffler: Shuffler,
}

impl Trial {
    /// Gives the share of each wanted key in one shuffle.
    fn begin(&self, shuffle: u32) -> Result<Task<'static, Vec<f64>>> {
        let graph = self.graph.with_input(self.shuffler.shuffled(shuffle)?)?;
        Ok(summing::begin(&graph, self.query, self.periods, Some(self.wanted.clone()))?.map(shares))
    }
}

fn shares(sums: Sums) -> Result<Vec<f64>> {
    let share = |number: usize| match sums.sums[number].total {
        0.0 => 0.0,
        total => total / sums.observed(number),
    };
    memory::collect((0..sums.sums.len()).map(share))
}

/// How one total stands against the shuffles so far.
struct Standing {
    share: f64,
    sum_of_shares: f64,
    times_reached: u32,
}

pub struct Chance {
    trial: Trial,
    standings: Vec<Standing>,
    shuffles: u32,
    finished: u32,
    current: Option<Task<'static, Vec<f64>>>,
    /// The steps of the shuffles that were run a step at a time.
    steps: usize,
}

impl Chance {
    pub fn new(trial: Trial, shuffles: u32, shares: &[f64]) -> Result<Self> {
        let standing = |&share: &f64| Standing { share, sum_of_shares: 0.0, times_reached: 0 };
        let standings = memory::collect(shares.iter().map(standing))?;
        Ok(Self { trial, standings, shuffles, finished: 0, current: None, steps: 0 })
    }

    /// Shuffles are taken in the order of their numbers, so that threads change no sum.
    fn include(&mut self, shares: &[f64]) {
        for (standing, &share) in self.standings.iter_mut().zip(shares) {
            standing.sum_of_shares += share;
            standing.times_reached += u32::from(share >= standing.share * (1.0 - TIE));
        }
        self.finished += 1;
    }

    /// Writes what the finished job has found.
    pub fn add_to(&self, totals: &mut Totals) -> Result<()> {
        let shuffles = f64::from(self.shuffles);
        let expected = |standing: &Standing| standing.sum_of_shares / shuffles;
        let p = |standing: &Standing| match standing.share.is_nan() {
            true => f64::NAN,
            false => (1.0 + f64::from(standing.times_reached)) / (1.0 + shuffles),
        };
        totals.expected = Some(memory::collect(self.standings.iter().map(expected))?);
        totals.p = Some(memory::collect(self.standings.iter().map(p))?);
        Ok(())
    }

    fn run_side_by_side(&mut self, threads: u32) -> Result<()> {
        let count = (self.shuffles - self.finished).min(threads * SHUFFLES_FOR_A_THREAD);
        let numbers = Vec::from_iter(self.finished..self.finished + count);
        let trial = &self.trial;
        for shares in parallel::map(numbers, |shuffle| trial.begin(shuffle)?.finish())? {
            self.include(&shares);
        }
        Ok(())
    }
}

impl Job for Chance {
    fn step(&mut self) -> Result<bool> {
        if self.finished == self.shuffles || self.standings.is_empty() {
            return Ok(true);
        }
        let threads = parallel::threads(usize::MAX) as u32;
        let are_quick = self.finished > 0 && self.steps <= FEW_STEPS;
        match &mut self.current {
            None if are_quick && threads > 1 => self.run_side_by_side(threads)?,
            None => self.current = Some(self.trial.begin(self.finished)?),
            Some(task) => {
                self.steps += 1;
                if task.step()? {
                    let shares = task.take()?;
                    self.current = None;
                    self.include(&shares);
                }
            }
        }
        Ok(false)
    }

    fn progress(&self) -> f64 {
        let within = self.current.as_ref().map_or(0.0, Job::progress);
        (f64::from(self.finished) + within) / f64::from(self.shuffles)
    }
}
