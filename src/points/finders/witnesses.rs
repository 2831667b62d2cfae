//! The witnesses of one pair, in a ball of the anchor's contemporaries.

use crate::collections::bits;
use crate::model::{Batch, Life, Meeting, Pattern, Result, Score, memory};
use crate::patterns::Neighbourhood;
use crate::points::ball::Ball;
use crate::points::proximity::Proximity;
use crate::scores::{Coverage, Pair};

/// The work of listing and scoring one witness.
const WITNESS_STEPS: u64 = 2;

pub struct Witnesses {
    score: Score,
    has_cells: bool,
    time_noise: f64,
    coverage: Coverage,
    /// The witnesses, cut to the pair's common time, in order of start. `number` is a place in the
    /// ball.
    all: Vec<Life>,
    /// The members that are adjacent to both of the pair at eps 0, or none if the pair itself needs
    /// eps.
    exact_members: Vec<u64>,
    exact: Vec<Life>,
    pub work: u64,
}

impl Witnesses {
    pub fn new(proximity: &Proximity, score: Score) -> Self {
        Self {
            score,
            has_cells: proximity.adjacency.has_cells(),
            time_noise: proximity.time_noise(),
            coverage: Coverage::default(),
            all: Vec::new(),
            exact_members: Vec::new(),
            exact: Vec::new(),
            work: 0,
        }
    }

    /// Lists the witnesses of the anchor and `member`. With `prunes`, it leaves out any witness
    /// that lies within an earlier one that needs no eps.
    fn find(&mut self, ball: &Ball, member: usize, prunes: bool) -> Result<()> {
        let [from, to] = ball.lifespan(member);
        let started = 1 + ball.members[1..].partition_point(|life| life.start < to);
        let is_exact = bits::contains(&ball.exact, member);
        self.all.clear();
        self.exact_members.clear();
        memory::reserve(&mut self.all, started)?;
        let mut covered = from;
        for word in 0..bits::words(started) {
            if covered == to {
                break;
            }
            let links =
                ball.links(member, word, bits::below(started, word) & !u64::from(word == 0));
            let exact = if is_exact { links.exact & ball.exact[word] } else { 0 };
            self.exact_members.push(exact);
            let covering = if !prunes {
                0
            } else if is_exact {
                exact
            } else {
                u64::MAX
            };
            for at in bits::in_word(links.adjacent, word) {
                let life = ball.members[at];
                let start = if life.start > from { life.start } else { from };
                let end = if life.end < to { life.end } else { to };
                if end > covered && end > start && at != member {
                    covered = if covering >> (at % 64) & 1 != 0 { end } else { covered };
                    self.all.push(Life { start, end, number: at as u32, row: life.row });
                }
            }
        }
        self.work += WITNESS_STEPS * self.all.len() as u64;
        Ok(())
    }

    fn is_exact(&self, witness: &Life) -> bool {
        !self.has_cells || bits::contains(&self.exact_members, witness.number as usize)
    }

    pub fn score(&mut self, ball: &Ball, member: usize) -> Result<Pair> {
        let prunes = match self.score {
            Score::Union | Score::Best(_) => true,
            // Greedy ties go by row, so even a witness within another can change the picks.
            Score::Sum | Score::Greedy(_) => false,
        };
        self.find(ball, member, prunes)?;
        let mut pair = Pair {
            rows: [ball.row(0), ball.row(member)],
            lifespan: ball.lifespan(member),
            score: self.coverage.score(self.score, &self.all, self.time_noise)?,
            exact: !self.has_cells || self.all.iter().all(|witness| self.is_exact(witness)),
        };
        if !pair.exact && self.score != Score::Sum {
            // Other witnesses may cover just as much, and round differently.
            let mut exact = std::mem::take(&mut self.exact);
            exact.clear();
            memory::reserve(&mut exact, self.all.len())?;
            exact.extend(self.all.iter().filter(|witness| self.is_exact(witness)));
            let exact_score = self.coverage.score(self.score, &exact, self.time_noise)?;
            if !exact.is_empty() && (pair.score - exact_score).abs() <= self.time_noise {
                pair = Pair { score: exact_score, exact: true, ..pair };
            }
            self.exact = exact;
        }
        Ok(pair)
    }

    /// The triangles that make up the score, in order of start.
    pub fn triangles(&mut self, ball: &Ball, member: usize) -> Result<Batch> {
        self.find(ball, member, false)?;
        self.coverage.pick(self.score, &self.all, self.time_noise)?;
        let mut triangles = Batch::new(Pattern::Triangle.size());
        for witness in self.coverage.picked.iter().map(|&at| &self.all[at]) {
            let Life { start, end, row, .. } = *witness;
            let members = &[ball.row(0), ball.row(member), row];
            triangles.add(Meeting {
                members,
                start,
                end,
                durability: end - start,
                exact: self.is_exact(witness),
            })?;
        }
        Ok(triangles)
    }
}
