//! The call for totals, from a query to the answer in order.

use std::sync::Arc;

use super::answer::Totals;
use super::chance::{Chance, Trial};
use super::ledger::{Key, Ledger};
use super::options::TotalsOptions;
use super::periods::Periods;
use super::shuffle::Shuffler;
use super::summing::{self, Sum, Sums};
use crate::engine::{Job, Paced, STEP, Task, follow};
use crate::graph::Graph;
use crate::model::pace::Pace;
use crate::model::tolerance::{LARGEST_SHARE, Rounding};
use crate::model::{Query, Result, fail, memory, order};

/// The work of fetching and copying the total of a pair.
const TOTAL_STEPS: u64 = 32;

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
            summing: summing::begin(self, *query, periods, None)?,
            graph: self.clone(),
            query: *query,
            options: *options,
            periods,
        };
        Ok(Task::of(Paced::new(|pace| totalling.run(pace)), |job| Ok(job.take())))
    }
}

struct Totalling {
    graph: Graph,
    query: Query,
    options: TotalsOptions,
    periods: Periods,
    shuffler: Option<Shuffler>,
    summing: Task<'static, Sums>,
}

impl Totalling {
    async fn run(self, pace: Pace) -> Result<Totals> {
        let Self { graph, query, options, periods, shuffler, mut summing } = self;
        let pass_share = 1.0 / (f64::from(options.shuffles) + 1.0);
        follow(&mut summing, pass_share, &pace).await?;
        let sums = summing.take()?;
        drop(summing);
        let kept = ranking(&sums, &options, &pace).await?;
        let mut totals = tabulate(&sums, &kept, query.pattern.arity(), periods, &pace).await?;
        let Some(shuffler) = shuffler else { return Ok(totals) };

        let mut wanted = Ledger::default();
        pace.runs(kept.len(), TOTAL_STEPS, |run| {
            kept[run]
                .iter()
                .try_for_each(|&number| wanted.add(sums.ledger.key(number as usize)).map(drop))
        })
        .await?;
        drop((sums, kept));
        let query = shuffler.query_for(query);
        let trial = Trial { graph, query, periods, wanted: Arc::new(wanted), shuffler };
        let mut chance = Chance::new(trial, options.shuffles, &totals.share)?;
        while !chance.step()? {
            pace.set_progress(pass_share + (1.0 - pass_share) * chance.progress());
            pace.spend(STEP).await;
        }
        chance.add_to(&mut totals)?;
        Ok(totals)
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
async fn ranking(sums: &Sums, options: &TotalsOptions, pace: &Pace) -> Result<Vec<u32>> {
    let Sums { sums, ledger, .. } = sums;
    let mut kept = Vec::new();
    // On their own, more of the totals stay in the processor's cache.
    let mut totals = Vec::new();
    memory::reserve(&mut kept, sums.len())?;
    memory::reserve(&mut totals, sums.len())?;
    pace.runs(sums.len(), 2, |run| {
        totals.extend(sums[run.clone()].iter().map(|sum| sum.total));
        kept.extend(run.filter(|&at| reaches(&sums[at], options)).map(|at| at as u32));
        Ok(())
    })
    .await?;
    let order = |a: usize, b: usize| {
        totals[b].total_cmp(&totals[a]).then_with(|| ledger.key(a).cmp(&ledger.key(b)))
    };
    order::sort_paced(&mut kept, &order, pace).await?;
    Ok(kept)
}

async fn tabulate(
    sums: &Sums,
    kept: &[u32],
    arity: usize,
    periods: Periods,
    pace: &Pace,
) -> Result<Totals> {
    let mut totals = Totals {
        arity,
        offsets: (arity == 0).then(|| vec![0]),
        period: periods.length.map(|_| Vec::new()),
        ..Totals::default()
    };
    let Totals { period, longest, first, last, total, observed, share, .. } = &mut totals;
    for column in [longest, first, last, total, observed, share].into_iter().chain(period) {
        memory::reserve(column, kept.len())?;
    }
    memory::reserve(&mut totals.meetings, kept.len())?;
    for number in kept.iter().map(|&number| number as usize) {
        let Key { members, period } = sums.ledger.key(number);
        memory::reserve(&mut totals.members, members.len())?;
        totals.members.extend_from_slice(members);
        if let Some(offsets) = &mut totals.offsets {
            memory::push(offsets, totals.members.len() as u32)?;
        }
        if let Some(starts) = &mut totals.period {
            starts.push(periods.span_of(period)[0]);
        }
        let sum = &sums.sums[number];
        let observed = sums.observed(number);
        totals.meetings.push(sum.meetings);
        totals.longest.push(sum.longest);
        totals.first.push(sum.first);
        totals.last.push(sum.last);
        totals.total.push(sum.total);
        totals.observed.push(observed);
        totals.share.push(sum.total / observed);
        pace.spend(TOTAL_STEPS / 2 * members.len() as u64).await;
    }
    Ok(totals)
}
