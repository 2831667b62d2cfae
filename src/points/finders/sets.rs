//! What all patterns that are sets of points share.
//!
//! A set's durability depends only on its last member in the ball. So a band of durabilities is
//! a run of last members, and a threshold is the nearest last member that closes a set. The
//! ball caps every durability by the anchor's own length, which the paper's Section 4 omits.

use std::ops::Range;

use crate::engine::{Band, Credit, Depth, Finder, bin_of};
use crate::model::{Batch, Life, Result};
use crate::patterns::{Shape, add};
use crate::points::ball::{Ball, BallQuery};
use crate::points::index::Scope;
use crate::trace::trace;

/// How much work one call to `tally` aims at.
const SLICE: u64 = 100_000;

pub struct SetFinder<S> {
    shape: S,
    search: BallQuery,
    /// For the rare anchor whose threshold lies beyond what its group gathered.
    deeper: BallQuery,
    depth: Depth,
    ball: Ball,
    lasts: Range<usize>,
}

impl<S: Shape> SetFinder<S> {
    pub fn new(scope: Scope, shape: S) -> Self {
        Self {
            shape,
            ball: Ball::new(scope.adjacency.clone()),
            search: BallQuery::new(scope.clone()),
            deeper: BallQuery::new(scope),
            depth: Depth::exactly(0.0),
            lasts: 0..0,
        }
    }

    /// The durability of the first of these last members that closes a set.
    fn first_closing(&mut self, mut lasts: impl Iterator<Item = usize>) -> Option<f64> {
        let closes = |&last: &usize| {
            self.shape.begin(last);
            self.shape.any(&self.ball)
        };
        lasts.find(closes).map(|last| self.ball.durability(last))
    }

    fn next_last(&mut self) {
        self.lasts.start += 1;
        self.shape.begin(self.lasts.start);
    }
}

/// In few dimensions, a handful of any anchor's elders already holds a triangle.
fn few_for(anchors: usize) -> usize {
    16 + 6 * anchors
}

impl<S: Shape> Finder for SetFinder<S> {
    fn gather(&mut self, anchors: &[Life], depth: Depth) -> Result<()> {
        self.depth = depth;
        self.search.gather(anchors, depth, few_for(anchors.len()))
    }

    fn open(&mut self, anchor: usize) -> Result<()> {
        self.search.fetch(anchor, self.depth.some, &mut self.ball)
    }

    fn select(&mut self, band: Band) {
        self.lasts = self.ball.cutoff(band.ceiling)..self.ball.cutoff(band.floor);
        trace!(Elders, self.ball.members[..self.lasts.end].iter().map(|life| life.row));
        self.shape.reset(self.lasts.end);
        self.shape.begin(self.lasts.start);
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
        while !self.lasts.is_empty() && self.shape.fill(&self.ball, out, until)? {
            self.next_last();
        }
        trace!(Done, [self.ball.members[0].row]);
        Ok(self.lasts.is_empty())
    }

    fn tally(&mut self, floors: &[f64], bins: &mut [u128]) -> Result<bool> {
        let pause = self.ball.work() + self.shape.work() + SLICE;
        while !self.lasts.is_empty() && self.ball.work() + self.shape.work() < pause {
            let first = self.lasts.start;
            let bin = bin_of(floors, self.ball.durability(first));
            let end = if bin + 1 == floors.len() {
                self.lasts.end
            } else {
                self.ball.cutoff(floors[bin])
            };
            let run = first..end.min(first + 64);
            if let Some(count) = self.shape.count_run(&self.ball, run.clone()) {
                add(&mut bins[bin], count.into())?;
                self.lasts.start = run.end;
                continue;
            }
            let (count, is_last) = self.shape.count(&self.ball)?;
            add(&mut bins[bin], count)?;
            if is_last {
                self.next_last();
            }
        }
        Ok(self.lasts.is_empty())
    }

    fn credit(&mut self, totals: &mut dyn Credit) -> Option<bool> {
        let ball = &self.ball;
        for _ in 0..self.lasts.len().min(64) {
            let member = self.lasts.start;
            let [ending, holding] = self.shape.count_around(ball, member, self.lasts.end)?;
            totals.point(ball.members[member].row, holding.into());
            if ending > 0 {
                totals.point(ball.members[0].row, ending.into());
                totals.lifespan(ball.lifespan(member), ending.into());
            }
            self.lasts.start += 1;
        }
        Some(self.lasts.is_empty())
    }

    fn deactivation(&mut self, floor: f64) -> f64 {
        self.first_closing((1..self.ball.cutoff(floor)).rev()).unwrap_or(f64::INFINITY)
    }

    fn activation(&mut self, floor: f64) -> Result<f64> {
        let anchor = self.ball.members[0];
        let (mut is_complete, mut few) = (self.search.is_complete, few_for(0));
        loop {
            let beyond = self.ball.cutoff(floor)..self.ball.cutoff(self.depth.some);
            match self.first_closing(beyond) {
                Some(threshold) => return Ok(threshold),
                None if is_complete => return Ok(f64::NEG_INFINITY),
                None => few *= 4,
            }
            self.deeper.gather(&[anchor], self.depth, few)?;
            self.deeper.fetch(0, self.depth.some, &mut self.ball)?;
            is_complete = self.deeper.is_complete;
        }
    }

    fn ball_len(&self) -> usize {
        self.ball.members.len()
    }

    fn gathered(&self) -> Option<&[Life]> {
        self.search.needed()
    }

    fn work(&self) -> u64 {
        self.search.work() + self.deeper.work() + self.ball.work() + self.shape.work()
    }
}
