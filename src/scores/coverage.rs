//! How much of a pair's time its witnesses cover: summed, united, or by the best few.

use crate::model::{Life, Result, Score, memory};

/// Scores witnesses, which are cut to the pair's lifespan, have some length, and come in order
/// of start.
#[derive(Default)]
pub struct Coverage {
    /// After scoring a pattern that limits the witnesses, the places of the witnesses that counted.
    pub picked: Vec<usize>,
    kept: Vec<usize>,
    gaps: Vec<[f64; 2]>,
    /// For each number of witnesses, the best cover that ends in each one.
    table: Vec<Cover>,
}

/// A length that some witnesses cover, and a place in the table that leads back to them.
#[derive(Clone, Copy)]
struct Cover {
    length: f64,
    previous: Option<usize>,
}

impl Cover {
    const NOTHING: Self = Self { length: 0.0, previous: None };

    fn or_longer(self, length: f64, place: usize) -> Self {
        if length > self.length { Self { length, previous: Some(place) } } else { self }
    }
}

/// What one witness would add to the cover, within one gap.
#[derive(Clone, Copy)]
struct Gain {
    length: f64,
    witness: usize,
    gap: usize,
}

impl Coverage {
    /// Lengths within `noise` of each other are a tie.
    pub fn score(&mut self, score: Score, witnesses: &[Life], noise: f64) -> Result<f64> {
        self.picked.clear();
        match score {
            Score::Union => return Ok(union(witnesses.iter())),
            Score::Best(k) => self.pick_best(witnesses, k)?,
            Score::Greedy(k) => self.pick_greedily(witnesses, k, noise)?,
            Score::Sum => return Ok(sum(witnesses)),
        }
        Ok(union(self.picked.iter().map(|&at| &witnesses[at])))
    }

    /// Fills `picked` under any score.
    pub fn pick(&mut self, score: Score, witnesses: &[Life], noise: f64) -> Result<()> {
        self.score(score, witnesses, noise)?;
        match score {
            Score::Sum | Score::Union => self.picked = memory::collect(0..witnesses.len())?,
            Score::Best(_) | Score::Greedy(_) => {}
        }
        Ok(())
    }

    /// The paper's greedy: each time, the witness with the longest stretch of an uncovered gap.
    fn pick_greedily(&mut self, witnesses: &[Life], k: usize, noise: f64) -> Result<()> {
        self.gaps.clear();
        memory::reserve(&mut self.gaps, k.min(witnesses.len()) + 1)?;
        memory::reserve(&mut self.picked, k.min(witnesses.len()))?;
        self.gaps.push([f64::NEG_INFINITY, f64::INFINITY]);
        while self.picked.len() < k {
            let mut best: Option<Gain> = None;
            for (at, witness) in witnesses.iter().enumerate() {
                // A witness that met two gaps would have beaten what lies between them.
                let gap = self.gaps.partition_point(|gap| gap[1] <= witness.start);
                let [from, to] = self.gaps[gap];
                let gain = witness.end.min(to) - witness.start.max(from);
                let beats = |rival: Gain| {
                    let is_earlier = witness.row < witnesses[rival.witness].row;
                    gain > rival.length + noise || (gain >= rival.length - noise && is_earlier)
                };
                if gain > 0.0 && best.is_none_or(beats) {
                    best = Some(Gain { length: gain, witness: at, gap });
                }
            }
            let Some(Gain { witness: at, gap, .. }) = best else { break };
            let [from, to] = self.gaps[gap];
            let witness = &witnesses[at];
            let parts = [[from, witness.start], [witness.end, to]];
            self.gaps.splice(gap..=gap, parts.into_iter().filter(|[from, to]| from < to));
            self.picked.insert(self.picked.partition_point(|&other| other < at), at);
        }
        Ok(())
    }

    /// Maximum coverage is hard for sets in general, but for intervals a dynamic programme does
    /// it. Once those inside others are dropped, both starts and ends ascend, and the witness
    /// before a chosen one is either clear of it, or the first that overlaps it.
    fn pick_best(&mut self, witnesses: &[Life], k: usize) -> Result<()> {
        self.kept.clear();
        memory::reserve(&mut self.kept, witnesses.len())?;
        memory::reserve(&mut self.picked, k.min(witnesses.len()))?;
        for (at, witness) in witnesses.iter().enumerate() {
            match self.kept.last().map(|&last| &witnesses[last]) {
                Some(last) if witness.end <= last.end => continue,
                Some(last) if witness.start == last.start => _ = self.kept.pop(),
                _ => {}
            }
            self.kept.push(at);
        }
        let kept = &self.kept;
        let len = self.kept.len();
        let witness = |at: usize| &witnesses[kept[at]];
        self.table.clear();
        let mut best = Cover::NOTHING;
        for round in 0..k.min(len) {
            memory::reserve(&mut self.table, len)?;
            let best_before = best.length;
            let mut clear = 0;
            let mut best_clear = Cover::NOTHING;
            for at in 0..len {
                let mut cover = Cover { length: witness(at).length(), previous: None };
                if let Some(above) = round.checked_sub(1).map(|round| round * len) {
                    while witness(clear).end <= witness(at).start {
                        best_clear =
                            best_clear.or_longer(self.table[above + clear].length, above + clear);
                        clear += 1;
                    }
                    cover = Cover { length: best_clear.length + cover.length, ..best_clear };
                    if clear < at {
                        let more = witness(at).end - witness(clear).end;
                        cover =
                            cover.or_longer(self.table[above + clear].length + more, above + clear);
                    }
                }
                best = best.or_longer(cover.length, self.table.len());
                self.table.push(cover);
            }
            if best.length == best_before {
                break;
            }
        }
        let chain = std::iter::successors(best.previous, |&place| self.table[place].previous);
        self.picked.extend(chain.map(|place| kept[place % len]));
        self.picked.reverse();
        Ok(())
    }
}

fn union<'a>(witnesses: impl Iterator<Item = &'a Life>) -> f64 {
    let mut total = 0.0;
    let mut run = None;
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
    /// The error is folded back in this often, which keeps it small enough to be summed exactly.
    const RUN: usize = 32;
    let mut total = 0.0;
    let mut error = 0.0;
    for some in witnesses.chunks(RUN) {
        for witness in some {
            let (length, lost) = add_exactly(witness.end, -witness.start);
            let (more, also_lost) = add_exactly(total, length);
            total = more;
            error += lost + also_lost;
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
