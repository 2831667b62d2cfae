//! The k most durable results, without listing the rest.
//!
//! A first pass finds each anchor's best durability. The second takes anchors best first, and
//! stops once none can beat the weakest result held. Among equal durabilities, which may be
//! billions, it passes over the anchors and runs whose rows cannot sort early enough.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::sync::Arc;

use crate::engine::{Backend, Band, Cursor, Depth, Job, STEP, Scope, Turn, Walk};
use crate::model::{Batch, Life, MAX_ARITY, Meeting, Query, Result, Size, memory, order};

/// Results listed between looks at whether the rest can still matter.
const CHUNK: usize = 64;

/// The work of offering one result to the heap.
const OFFER_STEPS: u64 = 8;
/// Anchors are taken from their heap this many at a time, since sorting them all could not pause.
const ANCHORS_AT_A_TIME: usize = 1024;
const TAKING_STEPS: u64 = 32;

type Rows = [u32; MAX_ARITY];

/// Better results sort first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank<SortedRows> {
    /// Durabilities are not negative, so their bits sort as they do.
    durability_bits: Reverse<u64>,
    sorted_rows: SortedRows,
}

fn rank<SortedRows>(durability: f64, sorted_rows: SortedRows) -> Rank<SortedRows> {
    Rank { durability_bits: Reverse(durability.to_bits()), sorted_rows }
}

/// The lowest rows, ascending, padded with the highest there could be.
fn lowest(rows: impl IntoIterator<Item = u32>) -> Rows {
    let mut lowest = [u32::MAX; MAX_ARITY];
    for mut row in rows {
        if row < lowest[MAX_ARITY - 1] {
            for held in &mut lowest {
                if row < *held {
                    std::mem::swap(held, &mut row);
                }
            }
        }
    }
    lowest
}

/// A result that is held.
struct Entry {
    /// The members twice: in the pattern's order, and then sorted.
    rows: Vec<u32>,
    start: f64,
    end: f64,
    durability: f64,
    exact: bool,
}

impl Entry {
    fn members(&self) -> &[u32] {
        &self.rows[..self.rows.len() / 2]
    }

    fn rank(&self) -> Rank<&[u32]> {
        rank(self.durability, &self.rows[self.rows.len() / 2..])
    }
}

impl Ord for Entry {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank().cmp(&other.rank()).then(self.start.total_cmp(&other.start))
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Entry {}

/// The best `k` of the items offered, worst on top.
struct Best<T> {
    heap: BinaryHeap<T>,
    k: usize,
}

impl<T: Ord> Best<T> {
    /// What an item must beat, once there are `k`.
    fn bar(&self) -> Option<&T> {
        self.heap.peek().filter(|_| self.heap.len() == self.k)
    }

    fn offer(&mut self, item: T) -> Result<()> {
        match self.bar().map(|bar| item.cmp(bar)) {
            Some(Ordering::Less) => _ = self.heap.pop(),
            Some(_) => return Ok(()),
            None => {}
        }
        push(&mut self.heap, item)
    }
}

fn push<T: Ord>(heap: &mut BinaryHeap<T>, item: T) -> Result<()> {
    if heap.try_reserve(1).is_err() {
        memory::refuse(heap.len(), size_of::<T>())?;
    }
    heap.push(item);
    Ok(())
}

pub struct Top {
    scope: Arc<dyn Scope>,
    /// No result below this can be among the best.
    floor: f64,
    cursor: Cursor,
    walk: Walk,
    /// By slot, each anchor's best durability.
    peaks: Vec<f64>,
    /// During the first pass, the `k` best of those peaks.
    best_peaks: Option<Best<Reverse<u64>>>,
    /// The bits of the peak and the slot of each anchor that the second pass has yet to take, and how
    /// many those were at first.
    waiting: BinaryHeap<(u64, Reverse<u32>)>,
    scouted: usize,
    best: Best<Entry>,
    /// The lowest rows that the anchors of the present cohort could be joined by.
    lowest_rows: Rows,
    chunk: Batch,
    work: u64,
}

impl Top {
    pub fn new(backend: &dyn Backend, query: &Query, k: usize) -> Result<Self> {
        let scope = backend.scope(query)?;
        let floor = if k == 0 { f64::INFINITY } else { scope.floor(query.tau) };
        Ok(Self {
            floor,
            cursor: Cursor::new(&*scope, Depth::exactly(floor)),
            walk: Walk::all(&scope, floor),
            peaks: memory::filled(f64::NEG_INFINITY, scope.anchors().len())?,
            scope,
            best_peaks: Some(Best { heap: BinaryHeap::new(), k }),
            waiting: BinaryHeap::new(),
            scouted: 0,
            best: Best { heap: BinaryHeap::new(), k },
            lowest_rows: lowest([]),
            chunk: Batch::new(query.pattern.size()),
            work: 0,
        })
    }

    /// The results of the finished job, best first.
    pub fn results(&mut self) -> Result<Batch> {
        let mut batch = self.chunk.empty_like();
        for entry in std::mem::take(&mut self.best.heap).into_sorted_vec() {
            let Entry { start, end, durability, exact, .. } = entry;
            batch.add(Meeting { members: entry.members(), start, end, durability, exact })?;
        }
        Ok(batch)
    }

    pub fn work(&self) -> u64 {
        self.work + self.cursor.work()
    }

    fn scout(&mut self) -> Result<()> {
        let Some(best_peaks) = &mut self.best_peaks else { return Ok(()) };
        self.cursor.depth = Depth { all: f64::INFINITY, some: self.floor };
        if let Some(slot) = self.walk.next(&mut [&mut self.cursor])? {
            // The anchor's best result is the first that a falling tau would activate.
            let peak = self.cursor.close(f64::INFINITY)?.activation;
            if peak >= self.floor {
                self.peaks[slot] = peak;
                self.work += OFFER_STEPS;
                push(&mut self.waiting, (peak.to_bits(), Reverse(slot as u32)))?;
                // A mere bound does not vouch for a result.
                if self.scope.has_exact_thresholds() {
                    best_peaks.offer(Reverse(peak.to_bits()))?;
                }
                self.floor = best_peaks.bar().map_or(self.floor, |bar| f64::from_bits(bar.0));
            }
            return Ok(());
        }
        self.best_peaks = None;
        self.scouted = self.waiting.len();
        Ok(())
    }

    /// Starts a walk over the best few of the anchors that are waiting. Returns false if none of
    /// those can matter.
    fn take_more(&mut self) -> Result<bool> {
        let mut slots = Vec::new();
        while slots.len() < ANCHORS_AT_A_TIME
            && let Some((peak_bits, Reverse(slot))) = self.waiting.pop()
            && f64::from_bits(peak_bits) >= self.floor
        {
            memory::push(&mut slots, slot)?;
        }
        self.work += TAKING_STEPS * slots.len() as u64;
        self.walk = Walk::only(&self.scope, slots);
        Ok(self.walk.remaining() > 0)
    }

    /// Whether no result can be among the best if it has this durability and holds these rows.
    fn is_hopeless(
        best: &Best<Entry>,
        size: Size,
        lowest_rows: &Rows,
        durability: f64,
        rows: &[u32],
    ) -> bool {
        // A result of no fixed size is judged by its durability alone.
        let Size::Fixed(members) = size else {
            return best.bar().is_some_and(|bar| rank(durability, &[][..]) > bar.rank());
        };
        let missing = members.saturating_sub(rows.len());
        let others = lowest_rows.iter().filter(|row| !rows.contains(row)).take(missing);
        let sorted_rows = lowest(rows.iter().chain(others).copied());
        best.bar().is_some_and(|bar| rank(durability, &sorted_rows[..members]) > bar.rank())
    }

    /// Returns false when no anchor is left that could matter.
    fn collect(&mut self) -> Result<bool> {
        let cursor = &mut self.cursor;
        let size = self.scope.pattern().size();
        self.work += 1;
        if !cursor.has_selection() {
            cursor.depth = Depth::exactly(self.floor);
            let Some(Turn { slot, place }) = self.walk.turn(&mut [cursor])? else {
                return self.take_more();
            };
            if self.peaks[slot] < self.floor {
                return Ok(false);
            }
            if place == 0 {
                let rows = |lives: &[Life]| lowest(lives.iter().map(|life| life.row));
                self.lowest_rows =
                    cursor.gathered().map_or_else(|| lowest(0..MAX_ARITY as u32), rows);
            }
            let anchor = [self.scope.anchors()[slot].row];
            if Self::is_hopeless(&self.best, size, &self.lowest_rows, self.peaks[slot], &anchor) {
                return Ok(true);
            }
            cursor.open(place)?;
            cursor.select(Band::from(self.floor));
        }
        cursor.skip_while(&|durability, rows| {
            Self::is_hopeless(&self.best, size, &self.lowest_rows, durability, rows)
        });
        self.chunk.clear();
        cursor.fill(&mut self.chunk, CHUNK)?;
        self.work += OFFER_STEPS * self.chunk.len() as u64;
        for Meeting { members, start, end, durability, exact } in self.chunk.iter() {
            if self.best.bar().is_some_and(|bar| durability < bar.durability) {
                continue;
            }
            let mut rows = memory::collect(members.iter().chain(members).copied())?;
            order::sort(&mut rows[members.len()..], &|a, b| a.cmp(&b));
            self.best.offer(Entry { rows, start, end, durability, exact })?;
        }
        self.floor = self.best.bar().map_or(self.floor, |bar| self.floor.max(bar.durability));
        Ok(true)
    }
}

impl Job for Top {
    fn step(&mut self) -> Result<bool> {
        let pause = self.work() + STEP;
        self.scope.clone().guard(&mut || {
            while self.work() < pause {
                if self.best_peaks.is_some() {
                    self.scout()?;
                } else if !self.collect()? {
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }

    fn progress(&self) -> f64 {
        if self.best_peaks.is_some() {
            return self.walk.progress() / 2.0;
        }
        let left = self.waiting.len() + self.walk.remaining();
        1.0 - left as f64 / self.scouted.max(1) as f64 / 2.0
    }
}
