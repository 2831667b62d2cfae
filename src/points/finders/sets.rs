//! What all patterns that are sets of points share.
//!
//! A set's durability depends only on its last member in the ball. So a band of durabilities is
//! a run of last members, and a threshold is the nearest last member that closes a set. The
//! ball caps every durability by the anchor's own length, which the paper's Section 4 omits.

use std::ops::Range;

use crate::engine::{Band, Counted, Credit, Depth, Finder, STEP, Thresholds, bin_of};
use crate::model::{Batch, Life, Pattern, Result, Size, add};
use crate::patterns::{Search, Share};
use crate::points::adjacency::Adjacency;
use crate::points::ball::{Ball, Balls, BatchOutput};
use crate::points::kernel::Destination;
use crate::trace::trace;

/// How much work one call to `tally` aims at.
const CALL_STEPS: u64 = STEP / 2;
/// How many last members are counted at once, which keeps a call short.
const RUN: usize = 64;
/// Each search for an activation threshold goes this many times deeper than the one before.
const DEEPENING: usize = 4;

pub struct SetFinder {
    search: Search,
    balls: Box<dyn Balls>,
    /// For the rare anchor whose threshold lies beyond what its cohort gathered.
    deeper: Box<dyn Balls>,
    depth: Depth,
    ball: Ball,
    lasts: Range<usize>,
    /// Whether there is a quick way through many anchors, and the first gathered anchor to try it
    /// on.
    takes_runs: bool,
    resumes_at: usize,
}

impl SetFinder {
    pub fn new(
        pattern: Pattern,
        adjacency: &Adjacency,
        balls: &dyn Fn() -> Box<dyn Balls>,
    ) -> Self {
        Self {
            takes_runs: pattern.is_clique() && pattern.size() == Size::Fixed(3),
            resumes_at: 0,
            search: Search::of(pattern).expect("pairs have a finder of their own"),
            ball: Ball::new(adjacency.clone()),
            balls: balls(),
            deeper: balls(),
            depth: Depth::exactly(0.0),
            lasts: 0..0,
        }
    }

    /// The durability of the first of these last members that closes a set.
    fn first_closing(&mut self, mut lasts: impl Iterator<Item = usize>) -> Option<f64> {
        let closes = |&last: &usize| {
            self.search.begin(last);
            self.search.any(&self.ball)
        };
        lasts.find(closes).map(|last| self.ball.durability(last))
    }

    /// The open anchor's activation threshold below `floor`. Finding it may refill the ball.
    fn activation(&mut self, floor: f64) -> Result<f64> {
        let anchor = self.ball.members[0];
        let mut is_complete = self.balls.is_complete();
        let mut few = few_for(0);
        loop {
            let beyond = self.ball.cutoff(floor)..self.ball.cutoff(self.depth.some);
            match self.first_closing(beyond) {
                Some(threshold) => return Ok(threshold),
                None if is_complete => return Ok(f64::NEG_INFINITY),
                None => few *= DEEPENING,
            }
            self.deeper.gather(&[anchor], self.depth, few)?;
            self.deeper.fetch(0, self.depth.some, &mut self.ball)?;
            self.search.reset(0);
            is_complete = self.deeper.is_complete();
        }
    }

    /// An anchor that stopped one run would stop the next, and its neighbours most likely too.
    fn note_run(&mut self, first: usize, anchors: usize) {
        self.resumes_at = if anchors > 0 { first + anchors + 1 } else { usize::MAX };
    }

    fn next_last(&mut self) {
        self.lasts.start += 1;
        self.search.begin(self.lasts.start);
    }
}

/// How many elders to keep beyond the floor, for a cohort of anchors to find their thresholds in.
/// In few dimensions, a handful of any anchor's elders already holds a triangle.
fn few_for(anchors: usize) -> usize {
    const FOR_THE_COHORT: usize = 16;
    const FOR_EACH: usize = 6;
    FOR_THE_COHORT + FOR_EACH * anchors
}

impl Finder for SetFinder {
    fn gather(&mut self, anchors: &[Life], depth: Depth) -> Result<()> {
        self.depth = depth;
        self.resumes_at = 0;
        self.balls.gather(anchors, depth, few_for(anchors.len()))
    }

    fn count_run(&mut self, first: usize) -> Counted {
        if !self.takes_runs || first < self.resumes_at {
            return Counted::default();
        }
        let counted = self.balls.count_triangles(first, self.depth.all);
        self.note_run(first, counted.anchors);
        counted
    }

    fn fill_run(&mut self, first: usize, out: &mut Batch, until: usize) -> Result<usize> {
        #[cfg(feature = "trace")]
        if crate::trace::recorder::is_on() {
            return Ok(0);
        }
        if !self.takes_runs || first < self.resumes_at {
            return Ok(0);
        }
        let anchors =
            self.balls.list_triangles(Destination { first, out, until }, self.depth.all)?;
        self.note_run(first, anchors);
        Ok(anchors)
    }

    fn open(&mut self, anchor: usize) -> Result<()> {
        self.search.reset(0);
        self.balls.fetch(anchor, self.depth.some, &mut self.ball)
    }

    fn select(&mut self, band: Band) {
        self.lasts = self.ball.cutoff(band.ceiling)..self.ball.cutoff(band.floor);
        trace!(Elders, self.ball.members[..self.lasts.end].iter().map(|life| life.row));
        self.search.reset(self.lasts.end);
        self.search.begin(self.lasts.start);
    }

    fn skip_while(&mut self, hopeless: &dyn Fn(f64, &[u32]) -> bool) {
        let rows = |ball: &Ball, last: usize| [ball.members[0].row, ball.members[last].row];
        while self
            .lasts
            .clone()
            .next()
            .is_some_and(|last| hopeless(self.ball.durability(last), &rows(&self.ball, last)))
        {
            self.next_last();
        }
    }

    fn fill(&mut self, out: &mut Batch, until: usize) -> Result<bool> {
        while !self.lasts.is_empty() {
            let lifespan = self.ball.lifespan(self.lasts.start);
            if !self.search.fill(&self.ball, &mut BatchOutput { batch: out, until, lifespan })? {
                break;
            }
            self.next_last();
        }
        trace!(Done, [self.ball.members[0].row]);
        Ok(self.lasts.is_empty())
    }

    fn tally(&mut self, floors: &[f64], bins: &mut [u128]) -> Result<bool> {
        let pause = self.ball.work() + self.search.work() + CALL_STEPS;
        while !self.lasts.is_empty() && self.ball.work() + self.search.work() < pause {
            let first = self.lasts.start;
            let bin = bin_of(floors, self.ball.durability(first));
            let end = if bin + 1 == floors.len() {
                self.lasts.end
            } else {
                self.ball.cutoff(floors[bin])
            };
            let run = first..end.min(first + RUN);
            if let Some(count) = self.search.count_run(&self.ball, run.clone()) {
                add(&mut bins[bin], count.into())?;
                self.lasts.start = run.end;
                continue;
            }
            let (count, is_last) = self.search.count(&self.ball)?;
            add(&mut bins[bin], count)?;
            if is_last {
                self.next_last();
            }
        }
        Ok(self.lasts.is_empty())
    }

    fn credit(&mut self, totals: &mut dyn Credit) -> Option<bool> {
        let ball = &self.ball;
        for _ in 0..self.lasts.len().min(RUN) {
            let member = self.lasts.start;
            let Share { ending, holding } =
                self.search.count_around(ball, member, self.lasts.end)?;
            totals.point(ball.members[member].row, holding.into());
            if ending > 0 {
                totals.point(ball.members[0].row, ending.into());
                totals.lifespan(ball.lifespan(member), ending.into());
            }
            self.lasts.start += 1;
        }
        Some(self.lasts.is_empty())
    }

    fn close(&mut self, floor: f64) -> Result<Thresholds> {
        let weakest = self.first_closing((1..self.ball.cutoff(floor)).rev());
        Ok(Thresholds {
            deactivation: weakest.unwrap_or(f64::INFINITY),
            activation: self.activation(floor)?,
        })
    }

    fn ball_len(&self) -> usize {
        self.ball.members.len()
    }

    fn gathered(&self) -> Option<&[Life]> {
        self.balls.needed()
    }

    fn work(&self) -> u64 {
        self.balls.work() + self.deeper.work() + self.ball.work() + self.search.work()
    }
}
