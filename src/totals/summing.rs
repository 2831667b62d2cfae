//! The job that adds up the meetings of a query, in memory that follows the sets.

use std::sync::Arc;

use super::ledger::{Key, Ledger};
use super::members::Members;
use super::periods::Periods;
use super::presence::Presence;
use crate::engine::{Job, Task};
use crate::graph::Graph;
use crate::model::{Batch, Family, Query, Result, memory, order};
use crate::sinks::Listing;

/// Adding up this many meetings takes about a step.
const BATCH: usize = 4096;

/// The meetings of one key so far.
#[derive(Clone, Copy)]
pub struct Sum {
    pub meetings: u32,
    pub longest: f64,
    pub first: f64,
    pub last: f64,
    pub total: f64,
    /// The part of the total in which a member was absent, across a gap that was bridged.
    unobserved: f64,
}

impl Sum {
    const NONE: Self = Self {
        meetings: 0,
        longest: 0.0,
        first: f64::INFINITY,
        last: f64::NEG_INFINITY,
        total: 0.0,
        unobserved: 0.0,
    };
}

/// A sum for each key of a ledger.
pub struct Sums {
    pub ledger: Arc<Ledger>,
    pub sums: Vec<Sum>,
    /// Whether the ledger takes new keys. If not, the meetings of other keys are passed over.
    is_open: bool,
    query: Query,
    periods: Periods,
    members: Members,
    presence: Option<Presence>,
    /// The meetings of ids that have several points. They must be sorted before they are added.
    waiting: Vec<Piece>,
    /// The answer has at least so many totals.
    periods_filled: f64,
}

/// The part of a meeting that lies in one period.
#[derive(Clone, Copy)]
struct Piece {
    number: usize,
    span: [f64; 2],
}

impl Sums {
    /// Whether the meetings of one set may overlap. Those that may come in order of start, as the
    /// anchors of contacts do. A clique's are apart, since the contacts of each of its pairs are.
    fn may_overlap(&self) -> bool {
        self.query.pattern.family() == Family::Sparse
    }

    fn add_batch(&mut self, batch: &Batch) -> Result<()> {
        self.check_periods(batch)?;
        let mut set = Vec::new();
        let least_size = self.query.pattern.size().least();
        for meeting in batch.iter() {
            self.members.fill(meeting.members, &mut set);
            if set.len() >= least_size {
                self.add_meeting(&set, [meeting.start, meeting.end])?;
            }
        }
        Ok(())
    }

    /// Refuses periods that are far too short, before memory is spent on them.
    fn check_periods(&mut self, batch: &Batch) -> Result<()> {
        let Some(length) = self.periods.length.filter(|_| self.is_open) else { return Ok(()) };
        if !self.may_overlap() {
            let is_apart = |rows| !self.members.has_repeated_id(rows);
            let apart = batch.iter().filter(|meeting| is_apart(meeting.members));
            self.periods_filled += apart.map(|meeting| meeting.durability / length).sum::<f64>();
        }
        self.periods.check_count(self.periods_filled)
    }

    fn add_meeting(&mut self, set: &[u32], [start, end]: [f64; 2]) -> Result<()> {
        let periods = self.periods.during([start, end])?;
        for period in periods.clone() {
            let Some(number) = self.number_of(Key { members: set, period })? else { continue };
            let [opening, closing] = self.periods.span_of(period);
            let from = if period == *periods.start() { start } else { opening };
            let to = if period == *periods.end() { end } else { closing };
            let piece = Piece { number, span: [from, to] };
            if self.members.has_repeated_id(set) {
                memory::push(&mut self.waiting, piece)?;
            } else {
                self.add_piece(piece, self.may_overlap());
            }
        }
        Ok(())
    }

    fn number_of(&mut self, key: Key<'_>) -> Result<Option<usize>> {
        let known = self.ledger.find(key);
        if known.is_some() || !self.is_open {
            return Ok(known);
        }
        self.periods.check_count(self.sums.len() as f64 + 1.0)?;
        memory::push(&mut self.sums, Sum::NONE)?;
        let ledger = Arc::get_mut(&mut self.ledger).expect("an open ledger is not shared");
        ledger.add(key).map(Some)
    }

    fn add_piece(&mut self, Piece { number, span: [start, end] }: Piece, may_overlap: bool) {
        let sum = &mut self.sums[number];
        let uncovered_from = if may_overlap { start.max(sum.last).min(end) } else { start };
        let gain = end - uncovered_from;
        sum.meetings = sum.meetings.saturating_add(1);
        sum.longest = sum.longest.max(end - start);
        sum.first = sum.first.min(start);
        sum.last = sum.last.max(end);
        sum.total += gain;
        if self.query.bridge > 0.0
            && let Some(presence) = &self.presence
        {
            let set = self.ledger.key(number).members;
            sum.unobserved += gain - presence.together(set, [uncovered_from, end]);
        }
    }

    fn add_waiting(&mut self) -> Result<()> {
        let waiting = std::mem::take(&mut self.waiting);
        // The order of the listing must not decide how a sum rounds.
        let by = |side: usize, a: usize, b: usize| {
            waiting[a].span[side].total_cmp(&waiting[b].span[side])
        };
        for at in order::ranking(waiting.len(), &|a, b| by(0, a, b).then(by(1, a, b)))? {
            self.add_piece(waiting[at as usize], true);
        }
        Ok(())
    }

    /// The length of the time in which all of a key's members were present, or met.
    pub fn observed(&self, number: usize) -> f64 {
        let Some(presence) = &self.presence else { return f64::NAN };
        let Key { members, period } = self.ledger.key(number);
        let [opening, closing] = self.periods.span_of(period);
        let [from, to] = self.query.window;
        let present = presence.together(members, [opening.max(from), closing.min(to)]);
        let sum = &self.sums[number];
        // The two are added up from different parts, and so may round differently.
        (present + sum.unobserved).max(sum.total)
    }
}

struct Summing {
    listing: Listing,
    sums: Option<Sums>,
}

impl Job for Summing {
    fn step(&mut self) -> Result<bool> {
        let Some(sums) = &mut self.sums else { return Ok(true) };
        if !self.listing.step()? {
            return Ok(false);
        }
        let is_over =
            self.listing.deliver(|batch| sums.add_batch(batch).map(|()| batch.is_empty()))?;
        if is_over {
            sums.add_waiting()?;
        }
        Ok(is_over)
    }

    fn progress(&self) -> f64 {
        self.listing.progress()
    }
}

/// Adds up the meetings of every key, or only of those that are `wanted`.
pub fn begin(
    graph: &Graph,
    query: Query,
    periods: Periods,
    wanted: Option<Arc<Ledger>>,
) -> Result<Task<'static, Sums>> {
    let graph = graph.clone();
    Task::after(graph.backend().preparation(&query, query.tau)?, move || {
        let mut listing = graph.list(&query)?;
        listing.batch_size = BATCH;
        let input = graph.dataset().input();
        let members = Members::new(input)?;
        let is_open = wanted.is_none();
        let ledger = wanted.unwrap_or_default();
        let sums = Sums {
            sums: memory::filled(Sum::NONE, ledger.len())?,
            ledger,
            is_open,
            query,
            periods,
            presence: Presence::of(input, &members)?,
            members,
            waiting: Vec::new(),
            periods_filled: 0.0,
        };
        Ok(Task::of(Summing { listing, sums: Some(sums) }, |summing| {
            Ok(summing.sums.take().expect("sums are taken once"))
        }))
    })
}
