//! Aggregate pairs (the paper's Section 5): adjacent pairs, scored by the triangles on them.
//!
//! A witness may start after the anchor or be short-lived, and a pair may score tau in less than
//! tau of its own. So the ball here holds every neighbour that overlaps the anchor at all.

use std::ops::Range;

use crate::collections::bits;
use crate::engine::{Band, Depth, Finder, Thresholds, bin_of};
use crate::model::{Batch, Group, Life, Result, Score, add, fail, memory, order};
use crate::patterns::Neighbourhood;
use crate::points::ball::{Ball, BallQuery};
use crate::points::cells::CellPrefixSums;
use crate::points::proximity::Proximity;
use crate::scores::Coverage;

/// Below this many neighbours, scoring each pair is too cheap for prefix sums to be worth planning.
const CROWDED: usize = 128;

#[derive(Clone, Copy)]
struct Pair {
    elder: Life,
    score: f64,
    exact: bool,
}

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
    coverage: Coverage,
    /// Those of one pair.
    witnesses: Vec<Life>,
    /// Those of them that need no eps.
    exact_witnesses: Vec<Life>,
    anchor: Life,
    /// All the anchor's pairs that reach [`Depth::all`], and at least the next best.
    pairs: Vec<Pair>,
    /// Their places, best first.
    ranking: Vec<u32>,
    selected: Range<usize>,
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
            proximity,
            anchors: Vec::new(),
            depth: Depth::exactly(0.0),
            coverage: Coverage::default(),
            witnesses: Vec::new(),
            exact_witnesses: Vec::new(),
            anchor: Life::default(),
            pairs: Vec::new(),
            ranking: Vec::new(),
            selected: 0..0,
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
        let mut triangles = Batch::new(3);
        if anchor.length() <= 0.0 {
            return Ok(triangles);
        }
        self.balls.gather_contemporaries(&[anchor])?;
        self.balls.fetch_contemporaries(0, &mut self.ball)?;
        let Some(member) = self.ball.members.iter().position(|life| life.row == elder.row) else {
            return Ok(triangles);
        };
        self.find_witnesses(member)?;
        let all = &self.witnesses;
        let exact = &self.exact_witnesses;
        self.coverage.score(self.score, all, self.proximity.time_noise())?;
        if matches!(self.score, Score::Sum | Score::Union) {
            self.coverage.picked.extend(0..all.len());
        }
        triangles.reserve(self.coverage.picked.len())?;
        // Both lists are in one order, so the exact ones are found in a single pass.
        let mut exact_ones = exact.iter().peekable();
        let is_exact = all.iter().map(|witness| exact_ones.next_if_eq(&witness).is_some());
        let is_exact = memory::collect(is_exact)?;
        for &at in &self.coverage.picked {
            let Life { start, end, row, .. } = all[at];
            let exact = is_exact[at] || !self.proximity.adjacency.has_cells();
            triangles.push(Group {
                members: &[anchor.row, elder.row, row],
                start,
                end,
                durability: end - start,
                exact,
            });
        }
        Ok(triangles)
    }

    /// Lists the witnesses of the anchor and one member of its ball, cut to their common time.
    fn find_witnesses(&mut self, member: usize) -> Result<()> {
        let Self { ball, witnesses: all, exact_witnesses: exact, .. } = self;
        let [from, to] = ball.lifespan(member);
        let started = 1 + ball.members[1..].partition_point(|life| life.start < to);
        let lists_exact =
            self.proximity.adjacency.has_cells() && bits::contains(&ball.exact, member);
        for list in [&mut *all, &mut *exact] {
            list.clear();
            memory::reserve(list, started)?;
        }
        for word in 0..bits::words(started) {
            let links =
                ball.links(member, word, bits::below(started, word) & !u64::from(word == 0));
            for at in bits::in_word(links.adjacent, word) {
                let life = ball.members[at];
                let start = if life.start > from { life.start } else { from };
                let witness =
                    Life { start, end: if life.end < to { life.end } else { to }, ..life };
                if at != member && witness.length() > 0.0 {
                    all.push(witness);
                    if lists_exact && (links.exact & ball.exact[word]) >> (at % 64) & 1 != 0 {
                        exact.push(witness);
                    }
                }
            }
        }
        self.work += 2 * all.len() as u64;
        Ok(())
    }

    fn score(&mut self, member: usize) -> Result<Pair> {
        self.find_witnesses(member)?;
        let elder = self.ball.members[member];
        let all = &self.witnesses;
        let exact = &self.exact_witnesses;
        let noise = self.proximity.time_noise();
        let score = self.coverage.score(self.score, all, noise)?;
        if !self.proximity.adjacency.has_cells() || exact.len() == all.len() {
            return Ok(Pair { elder, score, exact: true });
        }
        if self.score != Score::Sum && !exact.is_empty() {
            // Other witnesses may cover just as much, and round differently.
            let exact_score = self.coverage.score(self.score, exact, noise)?;
            if (score - exact_score).abs() <= noise {
                return Ok(Pair { elder, score: exact_score, exact: true });
            }
        }
        Ok(Pair { elder, score, exact: false })
    }

    fn score_ball(&mut self) -> Result<()> {
        let len = self.ball.members.len();
        let most_per_instant = if self.score == Score::Sum { len.saturating_sub(2) } else { 1 };
        let mut best_below = 0.0;
        for member in 1..len {
            if !self.ball.members[member].is_elder_of(&self.anchor) {
                break;
            }
            let bound = self.ball.durability(member) * most_per_instant as f64;
            let widened = bound * (1.0 + ROUNDING) + self.proximity.time_noise();
            if widened < self.depth.some || (widened < self.depth.all && widened < best_below) {
                continue;
            }
            let pair = self.score(member)?;
            if pair.score < self.depth.all {
                best_below = pair.score.max(best_below);
            }
            memory::push(&mut self.pairs, pair)?;
        }
        Ok(())
    }

    /// Plans prefix sums once scoring pair by pair has cost about as much as building them would.
    fn consider_prefix_sums(&mut self, work: u64) -> Result<()> {
        let point = self.anchor.point as usize;
        let ball = self.ball.members.len();
        if !self.account.block.contains(&point) {
            let block = self.proximity.stabbing.block_of(point);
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

    fn ranked(&self, rank: usize) -> &Pair {
        &self.pairs[self.ranking[rank] as usize]
    }

    /// How many of the pairs reach `floor`.
    fn cutoff(&self, floor: f64) -> usize {
        self.ranking.partition_point(|&at| self.pairs[at as usize].score >= floor)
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

    fn open(&mut self, anchor: usize) -> Result<()> {
        self.anchor = self.anchors[anchor];
        self.pairs.clear();
        let before = self.work();
        match &mut self.prefix_sums {
            Some(prefix_sums) if prefix_sums.covers(&self.anchor) => {
                self.work +=
                    prefix_sums.pairs(&self.anchor, self.depth.all, |elder, score, exact| {
                        memory::push(&mut self.pairs, Pair { elder, score, exact })
                    })?;
            }
            _ => {
                self.balls.fetch_contemporaries(anchor, &mut self.ball)?;
                self.score_ball()?;
                if self.score == Score::Sum && self.ball.members.len() >= CROWDED {
                    self.consider_prefix_sums(self.work() - before)?;
                }
            }
        }
        let pairs = &mut self.pairs;
        let least = self.depth.some.max(f64::from_bits(1));
        pairs.retain(|pair| pair.score >= least);

        self.ranking = order::ranking(pairs.len(), &|a, b| {
            let by_score = pairs[b].score.total_cmp(&pairs[a].score);
            by_score.then(pairs[a].elder.row.cmp(&pairs[b].elder.row))
        })?;
        Ok(())
    }

    fn select(&mut self, band: Band) {
        self.selected = self.cutoff(band.ceiling)..self.cutoff(band.floor);
    }

    fn fill(&mut self, out: &mut Batch, until: usize) -> Result<bool> {
        while out.len() < until {
            let Some(rank) = self.selected.next() else { return Ok(true) };
            let &Pair { elder, score, exact } = self.ranked(rank);
            let start = self.anchor.start;
            let end = self.anchor.end.min(elder.end);
            out.reserve(1)?;
            out.push(Group {
                members: &[self.anchor.row, elder.row],
                start,
                end,
                durability: score,
                exact,
            });
        }
        Ok(false)
    }

    fn tally(&mut self, floors: &[f64], bins: &mut [u128]) -> Result<bool> {
        for rank in self.selected.clone() {
            add(&mut bins[bin_of(floors, self.ranked(rank).score)], 1)?;
        }
        Ok(true)
    }

    fn close(&mut self, floor: f64) -> Result<Thresholds> {
        let reaching = self.cutoff(floor);
        let score = |rank: usize| self.ranked(rank).score;
        Ok(Thresholds {
            activation: if reaching < self.ranking.len() {
                score(reaching)
            } else {
                f64::NEG_INFINITY
            },
            deactivation: reaching.checked_sub(1).map_or(f64::INFINITY, score),
        })
    }

    fn ball_len(&self) -> usize {
        self.ball.members.len()
    }

    fn gathered(&self) -> Option<&[Life]> {
        None
    }

    fn work(&self) -> u64 {
        self.work + self.balls.work() + self.ball.work()
    }
}
