//! Aggregate pairs (the paper's Section 5): adjacent pairs, scored by the triangles on them.
//!
//! A witness may start after the anchor or be short-lived, and a pair may score tau in less than
//! tau of its own. So the ball here holds every neighbour that overlaps the anchor at all.

use std::ops::Range;

use super::witnesses::Witnesses;
use crate::collections::bits;
use crate::engine::{Band, Depth, Finder, Thresholds};
use crate::model::{Batch, Life, Pattern, Result, Score, fail};
use crate::patterns::Neighbourhood;
use crate::points::ball::{Ball, BallQuery, Balls};
use crate::points::cells::CellPrefixSums;
use crate::points::proximity::Proximity;
use crate::scores::{Pair, ScoredPairs};

/// Below this many neighbours, scoring each pair is too cheap for prefix sums to be worth planning.
const CROWDED: usize = 128;

/// The work done in one block pair by pair, and how much would justify planning prefix sums.
#[derive(Default)]
struct Account {
    block: Range<usize>,
    spent: u64,
    due: u64,
}

/// For each point of a block, about the work of building prefix sums, and of only planning them.
const BUILD_STEPS: u64 = 100;
const PLAN_STEPS: u64 = 20;
/// After a plan that was declined, the next waits for this many times the work.
const PATIENCE: u64 = 4;
/// A score is a sum of parts, which can round up past a bound on the whole by this share.
const ROUNDING: f64 = 1e-9;

pub struct PairFinder {
    score: Score,
    proximity: Proximity,
    balls: BallQuery,
    anchors: Vec<Life>,
    depth: Depth,
    ball: Ball,
    witnesses: Witnesses,
    anchor: Life,
    pairs: ScoredPairs,
    /// The elders whose unions are still to be scored.
    unscored: Vec<u64>,
    prefix_sums: Option<CellPrefixSums>,
    account: Account,
    work: u64,
}

impl PairFinder {
    pub fn new(proximity: Proximity, score: Score) -> Self {
        Self {
            score,
            balls: BallQuery::new(proximity.clone()),
            ball: Ball::new(proximity.adjacency.clone()),
            witnesses: Witnesses::new(&proximity, score),
            proximity,
            anchors: Vec::new(),
            depth: Depth::exactly(0.0),
            anchor: Life::default(),
            pairs: ScoredPairs::default(),
            unscored: Vec::new(),
            prefix_sums: None,
            account: Account::default(),
            work: 0,
        }
    }

    /// The triangles that make up the score of the pair of these rows, in order of start.
    pub fn witnesses(&mut self, rows: [u32; 2]) -> Result<Batch> {
        let find = |row| self.proximity.stabbing.lives.iter().find(|life| life.row == row).copied();
        let (Some(a), Some(b), true) = (find(rows[0]), find(rows[1]), rows[0] != rows[1]) else {
            fail!(
                BadArgument,
                "rows {} and {} are not two points of this graph; give the members of a pair",
                rows[0],
                rows[1]
            );
        };
        let (anchor, elder) = if a.is_elder_of(&b) { (b, a) } else { (a, b) };
        if anchor.length() <= 0.0 {
            return Ok(Batch::new(Pattern::Triangle.size()));
        }
        self.balls.gather_contemporaries(&[anchor])?;
        self.balls.fetch_contemporaries(0, &mut self.ball)?;
        let Some(member) = self.ball.members.iter().position(|life| life.row == elder.row) else {
            return Ok(Batch::new(Pattern::Triangle.size()));
        };
        self.witnesses.triangles(&self.ball, member)
    }

    /// How many of the ball's members are the anchor and its elders, who come first.
    fn elders_end(&self) -> usize {
        1 + self.ball.members[1..].partition_point(|life| life.is_elder_of(&self.anchor))
    }

    /// Whether the pair with `member` could matter, with this many witnesses at each instant.
    fn is_promising(&self, member: usize, witnesses: usize) -> bool {
        let bound = self.ball.durability(member) * witnesses as f64;
        self.pairs.wants(bound * (1.0 + ROUNDING) + self.proximity.time_noise())
    }

    fn score_sums(&mut self) -> Result<()> {
        for member in 1..self.elders_end() {
            if self.is_promising(member, self.ball.len() - 2) {
                self.pairs.offer(self.witnesses.score(&self.ball, member)?)?;
            }
        }
        Ok(())
    }

    /// An elder is a witness for the whole life of any neighbour's pair that ends no later. So
    /// only the latest-ending elder needs its witnesses listed, then the latest that is no
    /// neighbour of it, and so on. Those are far apart, and therefore few.
    fn score_unions(&mut self) -> Result<()> {
        let elders_end = self.elders_end();
        self.unscored.clear();
        self.unscored
            .extend((0..bits::words(elders_end)).map(|word| bits::below(elders_end, word)));
        bits::remove(&mut self.unscored, 0);
        loop {
            let ball = &self.ball;
            let later =
                |a: usize, b: usize| if ball.members[b].end > ball.members[a].end { b } else { a };
            let leader = bits::members(&self.unscored).reduce(later);
            let Some(leader) = leader.filter(|&leader| self.is_promising(leader, 1)) else {
                return Ok(());
            };
            self.work += bits::count(&self.unscored) as u64;
            bits::remove(&mut self.unscored, leader);
            self.pairs.offer(self.witnesses.score(ball, leader)?)?;
            let is_leader_exact = bits::contains(&ball.exact, leader);
            for (word, unscored) in self.unscored.iter_mut().enumerate() {
                let links = ball.links(leader, word, *unscored);
                // A pair that is exact in itself waits for a witness that is too.
                let exact = if is_leader_exact { links.exact & ball.exact[word] } else { 0 };
                let covered = exact | (links.adjacent & !ball.exact[word]);
                *unscored &= !covered;
                for member in bits::in_word(covered, word) {
                    self.pairs.offer(Pair {
                        rows: [ball.row(0), ball.row(member)],
                        lifespan: ball.lifespan(member),
                        score: ball.durability(member),
                        exact: exact >> (member % 64) & 1 != 0,
                    })?;
                }
            }
        }
    }

    /// Plans prefix sums once scoring pair by pair has cost about as much as building them would.
    fn consider_prefix_sums(&mut self, work: u64) -> Result<()> {
        // A block's slots are the same run of numbers as its points, so this slot is in it.
        let slot = self.anchor.point().index();
        let ball = self.ball.members.len();
        if !self.account.block.contains(&slot) {
            let block = self.proximity.stabbing.block_of(slot);
            self.account = Account { due: BUILD_STEPS * block.len() as u64, spent: 0, block };
        }
        let Account { block, spent, due } = &mut self.account;
        *spent += work;
        if *spent >= *due {
            *due = PATIENCE * *spent;
            self.work += PLAN_STEPS * block.len() as u64;
            if let Some(prefix_sums) =
                CellPrefixSums::plan(&self.proximity, block.clone(), ball / 2)?
            {
                self.prefix_sums = Some(prefix_sums);
            }
        }
        Ok(())
    }

    fn has_prefix_sums_for(&self, anchor: &Life) -> bool {
        self.prefix_sums.as_ref().is_some_and(|prefix_sums| prefix_sums.covers(anchor))
    }
}

impl Finder for PairFinder {
    fn gather(&mut self, anchors: &[Life], depth: Depth) -> Result<()> {
        self.depth = depth;
        self.anchors.clear();
        self.anchors.extend_from_slice(anchors);
        if anchors.iter().all(|anchor| self.has_prefix_sums_for(anchor)) {
            return Ok(());
        }
        self.balls.gather_contemporaries(anchors)
    }

    fn open(&mut self, place: usize) -> Result<()> {
        let anchor = self.anchors[place];
        self.anchor = anchor;
        self.pairs.clear(self.depth);
        if let Some(sums) = self.prefix_sums.as_mut().filter(|sums| sums.covers(&anchor)) {
            self.work += sums.pairs(&anchor, self.depth.all, |elder, score, exact| {
                let lifespan = [anchor.start, anchor.end.min(elder.end)];
                self.pairs.offer(Pair { rows: [anchor.row, elder.row], lifespan, score, exact })
            })?;
            return Ok(());
        }
        let before = self.work();
        self.balls.fetch_contemporaries(place, &mut self.ball)?;
        match self.score {
            Score::Union | Score::Best(_) | Score::Greedy(_) => self.score_unions(),
            Score::Sum if self.ball.len() < CROWDED => self.score_sums(),
            Score::Sum => {
                self.score_sums()?;
                self.consider_prefix_sums(self.work() - before)
            }
        }
    }

    fn select(&mut self, band: Band) {
        self.pairs.select(band);
    }

    fn fill(&mut self, out: &mut Batch, until: usize) -> Result<bool> {
        self.pairs.fill(out, until)
    }

    fn tally(&mut self, floors: &[f64], bins: &mut [u128]) -> Result<bool> {
        self.pairs.tally(floors, bins)
    }

    fn close(&mut self, floor: f64) -> Result<Thresholds> {
        Ok(self.pairs.close(floor))
    }

    fn ball_len(&self) -> usize {
        self.ball.members.len()
    }

    fn work(&self) -> u64 {
        self.work + self.witnesses.work + self.balls.work() + self.ball.work()
    }
}
