//! How much of a pair's time its witnesses cover: summed, united, or by the best few.

use crate::model::{Life, Pattern, Result, memory};

/// Scores witnesses, which are cut to the pair's lifespan, have some length, and come in order
/// of start.
#[derive(Default)]
pub struct Coverage {
    /// After scoring a pattern that limits the witnesses, the places of those that counted.
    pub picked: Vec<usize>,
    kept: Vec<usize>,
    gaps: Vec<[f64; 2]>,
    /// For each number of witnesses and each last one: the cover, and the cell that it extends.
    table: Vec<(f64, usize)>,
}

const NOWHERE: usize = usize::MAX;

impl Coverage {
    /// Lengths within `noise` of each other are a tie.
    pub fn score(&mut self, pattern: Pattern, witnesses: &[Life], noise: f64) -> Result<f64> {
        self.picked.clear();
        match pattern {
            Pattern::Union => return Ok(union(witnesses.iter())),
            Pattern::UnionBest(k) => self.pick_best(witnesses, k)?,
            Pattern::UnionGreedy(k) => self.pick_greedily(witnesses, k, noise),
            _ => return Ok(sum(witnesses)),
        }
        Ok(union(self.picked.iter().map(|&at| &witnesses[at])))
    }

    /// The paper's greedy: each time, the witness with the longest stretch of an uncovered gap.
    fn pick_greedily(&mut self, witnesses: &[Life], k: usize, noise: f64) {
        self.gaps.clear();
        self.gaps.push([f64::NEG_INFINITY, f64::INFINITY]);
        while self.picked.len() < k {
            let mut best: Option<(f64, usize, usize)> = None;
            for (at, witness) in witnesses.iter().enumerate() {
                // A witness that met two gaps would have beaten what lies between them.
                let gap = self.gaps.partition_point(|gap| gap[1] <= witness.start);
                let [from, to] = self.gaps[gap];
                let gain = witness.end.min(to) - witness.start.max(from);
                let beats = |(most, rival, _): (f64, usize, usize)| {
                    gain > most + noise
                        || (gain >= most - noise && witness.row < witnesses[rival].row)
                };
                if gain > 0.0 && best.is_none_or(beats) {
                    best = Some((gain, at, gap));
                }
            }
            let Some((_, at, gap)) = best else { break };
            let ([from, to], witness) = (self.gaps[gap], &witnesses[at]);
            let parts = [[from, witness.start], [witness.end, to]];
            self.gaps.splice(gap..=gap, parts.into_iter().filter(|[from, to]| from < to));
            self.picked.insert(self.picked.partition_point(|&other| other < at), at);
        }
    }

    /// Maximum coverage is hard for sets in general, but for intervals a dynamic programme does
    /// it. Once those inside others are dropped, both starts and ends ascend, and the witness
    /// before a chosen one is either clear of it, or the first that overlaps it.
    fn pick_best(&mut self, witnesses: &[Life], k: usize) -> Result<()> {
        self.kept.clear();
        for (at, witness) in witnesses.iter().enumerate() {
            match self.kept.last().map(|&last| &witnesses[last]) {
                Some(last) if witness.end <= last.end => continue,
                Some(last) if witness.start == last.start => _ = self.kept.pop(),
                _ => {}
            }
            self.kept.push(at);
        }
        let (kept, len) = (&self.kept, self.kept.len());
        let witness = |at: usize| &witnesses[kept[at]];
        self.table.clear();
        let mut best = (0.0, NOWHERE);
        for round in 0..k.min(len) {
            memory::reserve(&mut self.table, len)?;
            let (mut clear, mut best_clear, best_before) = (0, (0.0, NOWHERE), best.0);
            for at in 0..len {
                let mut cell = (witness(at).length(), NOWHERE);
                if let Some(above) = round.checked_sub(1).map(|round| round * len) {
                    while witness(clear).end <= witness(at).start {
                        best_clear =
                            larger(best_clear, (self.table[above + clear].0, above + clear));
                        clear += 1;
                    }
                    cell = (best_clear.0 + cell.0, best_clear.1);
                    if clear < at {
                        let more = witness(at).end - witness(clear).end;
                        cell = larger(cell, (self.table[above + clear].0 + more, above + clear));
                    }
                }
                best = larger(best, (cell.0, self.table.len()));
                self.table.push(cell);
            }
            if best.0 == best_before {
                break;
            }
        }
        let trail =
            std::iter::successors(Some(best.1), |&cell| self.table.get(cell).map(|cell| cell.1));
        self.picked.extend(trail.take_while(|&cell| cell != NOWHERE).map(|cell| kept[cell % len]));
        self.picked.reverse();
        Ok(())
    }
}

fn larger(a: (f64, usize), b: (f64, usize)) -> (f64, usize) {
    if b.0 > a.0 { b } else { a }
}

fn union<'a>(witnesses: impl Iterator<Item = &'a Life>) -> f64 {
    let (mut total, mut run) = (0.0, None);
    for &Life { start, end, .. } in witnesses {
        run = match run {
            Some((from, to)) if start <= to => Some((from, if end > to { end } else { to })),
            _ => {
                total += run.map_or(0.0, |(from, to)| to - from);
                Some((start, end))
            }
        };
    }
    total + run.map_or(0.0, |(from, to)| to - from)
}

/// The summed lengths, rounded once. Every rounding error on the way is carried along, so the
/// result does not depend on the order, and equals what the integers of the prefix sums give.
fn sum(witnesses: &[Life]) -> f64 {
    let (mut total, mut error) = (0.0, 0.0);
    for some in witnesses.chunks(32) {
        for witness in some {
            let (length, lost) = add_exactly(witness.end, -witness.start);
            let (more, also_lost) = add_exactly(total, length);
            (total, error) = (more, error + (lost + also_lost));
        }
        (total, error) = add_exactly(total, error);
    }
    total
}

/// The rounded sum, and exactly what the rounding lost.
#[inline]
fn add_exactly(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}
