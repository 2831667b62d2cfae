//! The pass that finds [`NearMisses`]. It visits each durable edge of the widest adjacency once.

use std::sync::Arc;

use super::near_misses::{Flip, NearMisses, SliderRange};
use crate::engine::{Depth, Scope, Slider, Turn, Walk};
use crate::model::{Life, Pattern, Point, Result, memory};
use crate::points::adjacency::{Adjacency, Cut, LinkBounds};
use crate::points::ball::{Ball, BallQuery, Balls};
use crate::points::index::Index;
use crate::points::proximity::Proximity;

/// A range of the radius runs this share of it beyond a step, on either side. A pass then costs
/// little more than one at the radius itself, and serves several steps of the page's slider.
const RADIUS_MARGIN: f64 = 0.12;
/// A range of eps runs about this far beyond a step, for the same reasons.
const EPS_MARGIN: f64 = 0.16;
/// A margin that holds too many flips is halved, down to this share of itself.
const LEAST_SHARE: f64 = 1e-6;
/// The work of looking at one edge, and at one merger of its cells.
const EDGE_STEPS: u64 = 3;
const MERGER_STEPS: u64 = 8;

pub struct Pass {
    step: SliderRange,
    slider: Slider,
    /// How much of the margin is in the range.
    share: f64,
    range: SliderRange,
    floor: f64,
    /// The most flips to keep, which bounds the memory in a crowd.
    budget: usize,
    widest: Adjacency,
    balls: BallQuery,
    ball: Ball,
    walk: Walk,
    by_radius: Vec<Flip>,
    by_limit: Vec<Flip>,
    /// How many of the flips so far are within the step itself.
    in_step: usize,
    work: u64,
}

/// The step, with this share of a margin along its slider.
fn widened(step: SliderRange, slider: Slider, share: f64) -> SliderRange {
    let moved = |LinkBounds { inner, limit }: LinkBounds, side: f64| match slider {
        Slider::Radius => {
            let factor = 1.0 + side * share * RADIUS_MARGIN;
            LinkBounds { inner: inner * factor, limit: limit * factor }
        }
        Slider::Bridge => unreachable!("points have no bridge"),
        // A limit is half of eps times the radius.
        Slider::Eps => {
            LinkBounds { inner, limit: (limit + side * share * EPS_MARGIN / 2.0 * inner).max(0.0) }
        }
    };
    SliderRange { low: moved(step.low, -1.0), high: moved(step.high, 1.0) }
}

/// What a pass is for.
pub struct Request {
    pub step: SliderRange,
    pub slider: Slider,
    pub floor: f64,
    pub budget: usize,
}

impl Pass {
    /// `scope` has the anchors of `proximity`.
    pub fn new(
        index: &Index,
        scope: &Arc<dyn Scope>,
        proximity: &Proximity,
        request: Request,
    ) -> Result<Self> {
        let Request { step, slider, floor, budget } = request;
        let range = widened(step, slider, 1.0);
        let widest = index.adjacency(range.high)?;
        let edges =
            Proximity { adjacency: widest.clone(), pattern: Pattern::Edge, ..proximity.clone() };
        Ok(Self {
            step,
            slider,
            share: 1.0,
            range,
            floor,
            budget,
            balls: BallQuery::new(edges),
            ball: Ball::new(widest.clone()),
            widest,
            walk: Walk::all(scope, floor),
            by_radius: Vec::new(),
            by_limit: Vec::new(),
            in_step: 0,
            work: 0,
        })
    }

    /// Visits one more anchor. Returns false when there is none, or when even the step alone has
    /// more flips than the budget.
    pub fn advance(&mut self) -> Result<bool> {
        let candidates = self.balls.needed().map_or(0, <[Life]>::len);
        let Some(Turn { place, .. }) = self.walk.pass(candidates) else { return Ok(false) };
        if place == 0 {
            self.balls.gather(self.walk.cohort(), Depth::exactly(self.floor), 0)?;
        }
        self.balls.fetch(place, self.floor, &mut self.ball)?;
        let known = [self.by_radius.len(), self.by_limit.len()];
        let anchor = self.ball.members[0].point();
        for member in 1..self.ball.members.len() {
            self.note([anchor, self.ball.members[member].point()])?;
        }
        let step = self.step;
        self.in_step +=
            self.by_radius[known[0]..].iter().filter(|flip| step.crosses_radius(flip.at)).count();
        self.in_step +=
            self.by_limit[known[1]..].iter().filter(|flip| step.crosses_limit(flip.at)).count();
        while self.is_over_budget() && self.share > 0.0 {
            self.share = if self.share > LEAST_SHARE { self.share / 2.0 } else { 0.0 };
            self.range = widened(self.step, self.slider, self.share);
            self.by_radius.retain(|flip| self.range.crosses_radius(flip.at));
            self.by_limit.retain(|flip| self.range.crosses_limit(flip.at));
        }
        Ok(!self.is_over_budget())
    }

    /// About how many flips the step will turn out to hold, once enough of the pass is done to tell.
    pub fn foreseen_flips(&self) -> Option<usize> {
        const TRIAL: f64 = 0.05;
        let done = self.progress();
        (done >= TRIAL).then(|| (self.in_step as f64 / done) as usize)
    }

    fn is_over_budget(&self) -> bool {
        self.by_radius.len() + self.by_limit.len() > self.budget
    }

    /// Follows the cells of two points as they merge, and keeps the flips within the range.
    fn note(&mut self, points: [Point; 2]) -> Result<()> {
        let range = self.range;
        let space = &*self.widest.space;
        let mut gap = space.distance(points[0], points[1]);
        self.work += EDGE_STEPS;
        if gap <= range.low.inner {
            return Ok(());
        }
        if range.crosses_radius(gap) {
            memory::push(&mut self.by_radius, Flip { at: gap, points })?;
        }
        let Some(Cut { hierarchy, .. }) = &self.widest.cut else { return Ok(()) };
        let mut chains =
            points.map(|point| hierarchy.cells_around(point, range.high.limit).peekable());
        let mut cells = [None; 2];
        loop {
            let bounds = chains
                .each_mut()
                .map(|chain| chain.peek().map_or(f64::INFINITY, |&cell| hierarchy.bound(cell)));
            let side = usize::from(bounds[1] < bounds[0]);
            // The gap matters if these are still the two cells when the range begins.
            if cells != [None; 2] && bounds[side] > range.low.limit && range.crosses_radius(gap) {
                memory::push(&mut self.by_radius, Flip { at: gap, points })?;
            }
            let Some(cell) = chains[side].next() else { return Ok(()) };
            cells[side] = Some(cell);
            let [a, b] = [0, 1].map(|side| hierarchy.region(space, points[side], cells[side]));
            let before = std::mem::replace(&mut gap, space.gap(a, b));
            self.work += MERGER_STEPS;
            let spans_radius =
                gap.min(before) <= range.high.inner && gap.max(before) > range.low.inner;
            if spans_radius && range.crosses_limit(bounds[side]) {
                memory::push(&mut self.by_limit, Flip { at: bounds[side], points })?;
            }
        }
    }

    /// What the finished pass has found, unless that was too much.
    pub fn finish(&self) -> Result<Option<NearMisses>> {
        let found = || NearMisses::new(self.range, self.floor, &self.by_radius, &self.by_limit);
        (!self.is_over_budget()).then(found).transpose()
    }

    pub fn work(&self) -> u64 {
        self.work + self.balls.work() + self.ball.work()
    }

    pub fn progress(&self) -> f64 {
        self.walk.progress()
    }
}
