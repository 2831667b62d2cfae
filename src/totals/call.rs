//! The call for totals, from a query to the answer in order.

use std::sync::Arc;

use super::answer::Totals;
use super::chance::{Chance, Trial};
use super::ledger::Ledger;
use super::options::TotalsOptions;
use super::periods::Periods;
use super::shuffle::Shuffler;
use super::summing::{self, Sum, Sums};
use crate::engine::{Job, Task};
use crate::graph::Graph;
use crate::model::tolerance::{LARGEST_SHARE, Rounding};
use crate::model::{Query, Result, fail, memory, order};

impl Graph {
    /// Adds up the meetings of each set of members. The query's tau says which meetings count. It
    /// takes any pattern but the scored pairs, and gives at most 10,000,000 totals.
    ///
    /// ```
    /// # use perdure::*;
    /// let contacts = Contacts::new(["a", "a"], ["b", "b"], vec![0.0, 8.0], vec![3.0, 12.0])?;
    /// let graph = Graph::from_contacts(contacts);
    /// let query = Query::for_contacts(0.0).pattern(Pattern::Edge);
    /// assert_eq!(graph.totals(&query, &TotalsOptions::new())?.total, [7.0]);
    /// assert_eq!(graph.totals(&query, &TotalsOptions::new().per(10.0))?.total, [5.0, 2.0]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn totals(&self, query: &Query, options: &TotalsOptions) -> Result<Totals> {
        self.begin_totals(query, options)?.finish()
    }

    /// [`totals`](Self::totals), as a task.
    pub fn begin_totals(
        &self,
        query: &Query,
        options: &TotalsOptions,
    ) -> Result<Task<'static, Totals>> {
        if query.pattern.is_scored() {
            fail!(
                BadArgument,
                "{} gives scores, which are no meetings to add up; use edge or another pattern",
                query.pattern
            );
        }
        options.validate()?;
        let unit = self.dataset().units().time_symbol().unwrap_or_default();
        let periods = Periods { length: options.per, origin: options.origin, unit };
        let has_shuffles = options.shuffles > 0;
        let totalling = Totalling {
            shuffler: has_shuffles.then(|| Shuffler::new(self.dataset(), options)).transpose()?,
            stage: Stage::Summing(summing::begin(self, *query, periods, None)?),
            graph: self.clone(),
            query: *query,
            options: *options,
            periods,
            totals: Totals::default(),
        };
        Ok(Task::of(totalling, |totalling| Ok(std::mem::take(&mut totalling.totals))))
    }
}

struct Totalling {
    graph: Graph,
    query: Query,
    options: TotalsOptions,
    periods: Periods,
    shuffler: Option<Shuffler>,
    stage: Stage,
    totals: Totals,
}

enum Stage {
    Summing(Task<'static, Sums>),
    Shuffling(Box<Chance>),
    Over(Result<()>),
}

impl Totalling {
    fn advance(&mut self) -> Result<bool> {
        match &mut self.stage {
            Stage::Summing(task) => {
                if task.step()? {
                    let sums = task.take()?;
                    self.stage = self.conclude(&sums)?;
                }
            }
            Stage::Shuffling(chance) => {
                if chance.step()? {
                    chance.add_to(&mut self.totals)?;
                    self.stage = Stage::Over(Ok(()));
                }
            }
            Stage::Over(outcome) => return outcome.clone().map(|()| true),
        }
        Ok(false)
    }

    /// Writes the totals that are kept, and says what is left to do.
    fn conclude(&mut self, sums: &Sums) -> Result<Stage> {
        let kept = ranking(sums, &self.options)?;
        self.totals = tabulate(sums, &kept, self.query.pattern.arity(), self.periods)?;
        let Some(shuffler) = self.shuffler.take() else { return Ok(Stage::Over(Ok(()))) };
        let mut wanted = Ledger::default();
        for &number in &kept {
            wanted.add(sums.ledger.key(number as usize))?;
        }
        let chance = Chance::new(
            Trial {
                graph: self.graph.clone(),
                query: shuffler.query_for(self.query),
                periods: self.periods,
                wanted: Arc::new(wanted),
                shuffler,
            },
            self.options.shuffles,
            &self.totals.share,
        )?;
        Ok(Stage::Shuffling(Box::new(chance)))
    }
}

impl Job for Totalling {
    fn step(&mut self) -> Result<bool> {
        // Half of a batch may have been added, so a job that has failed must not go on.
        self.advance().inspect_err(|error| self.stage = Stage::Over(Err(error.clone())))
    }

    fn progress(&self) -> f64 {
        let passes = f64::from(self.options.shuffles) + 1.0;
        match &self.stage {
            Stage::Summing(task) => task.progress() / passes,
            Stage::Shuffling(chance) => (1.0 + chance.progress() * (passes - 1.0)) / passes,
            Stage::Over(_) => 1.0,
        }
    }
}

/// Bounds hold as typed, and each meeting may bring its own rounding.
fn reaches(sum: &Sum, &TotalsOptions { at_least, origin, .. }: &TotalsOptions) -> bool {
    let shortfall = at_least - sum.total;
    let operands = [sum.first, sum.last, sum.total, origin];
    let allowance = || Rounding::default().including(&operands).allowance();
    shortfall <= 0.0
        || (shortfall <= at_least * LARGEST_SHARE
            && shortfall <= allowance() * f64::from(sum.meetings))
}

/// The numbers of the keys that are kept, in the order of the answer.
fn ranking(Sums { sums, ledger, .. }: &Sums, options: &TotalsOptions) -> Result<Vec<u32>> {
    let is_kept = |&number: &u32| reaches(&sums[number as usize], options);
    let mut kept = memory::collect((0..sums.len() as u32).filter(is_kept))?;
    // On their own, more of the totals stay in the processor's cache.
    let totals = memory::collect(sums.iter().map(|sum| sum.total))?;
    order::sort(&mut kept, &|a, b| {
        totals[b].total_cmp(&totals[a]).then_with(|| ledger.key(a).cmp(&ledger.key(b)))
    });
    Ok(kept)
}

fn tabulate(sums: &Sums, kept: &[u32], arity: usize, periods: Periods) -> Result<Totals> {
    let numbers = || kept.iter().map(|&number| number as usize);
    let column = |value: &dyn Fn(usize) -> f64| memory::collect(numbers().map(value));
    let mut members = Vec::new();
    let mut offsets = (arity == 0).then(|| vec![0]);
    for number in numbers() {
        let set = sums.ledger.key(number).members;
        memory::reserve(&mut members, set.len())?;
        members.extend_from_slice(set);
        if let Some(offsets) = &mut offsets {
            memory::push(offsets, members.len() as u32)?;
        }
    }
    let start_of_period = |number| periods.span_of(sums.ledger.key(number).period)[0];
    let total = column(&|number| sums.sums[number].total)?;
    let observed = column(&|number| sums.observed(number))?;
    Ok(Totals {
        arity,
        members,
        offsets,
        period: periods.length.map(|_| column(&start_of_period)).transpose()?,
        meetings: memory::collect(numbers().map(|number| sums.sums[number].meetings))?,
        longest: column(&|number| sums.sums[number].longest)?,
        first: column(&|number| sums.sums[number].first)?,
        last: column(&|number| sums.sums[number].last)?,
        share: memory::collect(total.iter().zip(&observed).map(|(total, all)| total / all))?,
        total,
        observed,
        expected: None,
        p: None,
    })
}
