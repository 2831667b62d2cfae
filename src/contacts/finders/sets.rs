//! The patterns of a fixed number of members, found by the same searches as among points.

use std::sync::Arc;

use super::fits::Fits;
use crate::contacts::ball::Ball;
use crate::contacts::graph::ContactGraph;
use crate::engine::{Band, Depth, Finder, Thresholds, bin_of};
use crate::model::{Batch, Life, Pattern, Result, add};
use crate::patterns::{Neighbourhood, Search};

/// How many sets one call looks at, which keeps it short.
const PATIENCE: usize = 1024;
/// The work of looking at one set.
const SET_STEPS: u64 = 16;
/// In a ball of more members than this, counting cliques at each floor beats listing them once.
const CROWDED: usize = 16;

pub struct SetFinder {
    pattern: Pattern,
    search: Search,
    rule: Search,
    ball: Ball,
    anchors: Vec<Life>,
    depth: Depth,
    anchor: Life,
    band: Band,
    /// Whether the search has yet to begin, since it waits for the ball.
    is_waiting: bool,
    counting: Counting,
    /// The results that are being tallied.
    listed: Batch,
    work: u64,
}

/// A count of cliques, floor after floor.
#[derive(Default)]
struct Counting {
    bin: usize,
    has_begun: bool,
    /// The count at the floor before, and the count so far at this floor.
    above: u128,
    count: u128,
}

impl SetFinder {
    pub fn new(graph: Arc<ContactGraph>, pattern: Pattern) -> Self {
        let search = || Search::of(pattern).expect("pairs and groups have finders of their own");
        Self {
            pattern,
            search: search(),
            rule: search(),
            ball: Ball::new(graph, pattern),
            anchors: Vec::new(),
            depth: Depth::exactly(0.0),
            anchor: Life::default(),
            band: Band::from(0.0),
            is_waiting: false,
            counting: Counting::default(),
            listed: Batch::new(pattern.size()),
            work: 0,
        }
    }

    /// Whether the anchor lasts long enough to have a ball.
    fn is_open(&self) -> bool {
        self.anchor.length() >= self.depth.all
    }

    fn may_have_results(&self) -> bool {
        self.is_open()
            && self.band.floor < self.band.ceiling
            && self.ball.len() >= self.pattern.size().least()
    }

    /// Goes on with the ball, and begins the search once that is complete.
    #[inline]
    fn is_ready(&mut self) -> Result<bool> {
        if self.is_waiting && self.is_open() {
            if !self.ball.link_more()? {
                return Ok(false);
            }
            self.is_waiting = false;
            self.search.reset(self.ball.len());
            self.search.begin(self.ball.last());
        }
        Ok(true)
    }

    /// Every clique of elders in a ball is a result, so a ball's cliques at one floor can be
    /// counted without listing them.
    fn count_cliques(&mut self, floors: &[f64], bins: &mut [u128]) -> Result<bool> {
        if !std::mem::replace(&mut self.counting.has_begun, true) && floors.len() > 1 {
            self.counting.bin = self.counting.bin.max(bin_of(floors, self.anchor.length()));
            self.ball.open(self.anchor, Depth::exactly(floors[self.counting.bin]))?;
            self.is_waiting = true;
        }
        if !self.is_ready()? {
            return Ok(false);
        }
        self.work += self.ball.len() as u64;
        let last = self.ball.last();
        let (count, is_complete) = match self.search.count_run(&self.ball, last..last + 1) {
            Some(count) => (count.into(), true),
            None => self.search.count(&self.ball)?,
        };
        add(&mut self.counting.count, count)?;
        if is_complete {
            let Counting { bin, above, count, .. } = self.counting;
            add(&mut bins[bin], count - above)?;
            self.counting = Counting { bin: bin + 1, above: count, ..Counting::default() };
        }
        Ok(self.counting.bin == floors.len())
    }
}

impl Finder for SetFinder {
    fn gather(&mut self, anchors: &[Life], depth: Depth) -> Result<()> {
        self.depth = depth;
        self.anchors.clear();
        self.anchors.extend_from_slice(anchors);
        Ok(())
    }

    fn open(&mut self, place: usize) -> Result<()> {
        self.anchor = self.anchors[place];
        self.work += 1;
        if self.is_open() { self.ball.open(self.anchor, self.depth) } else { Ok(()) }
    }

    fn select(&mut self, band: Band) {
        self.band = band;
        self.counting = Counting::default();
        self.is_waiting = true;
    }

    fn fill(&mut self, out: &mut Batch, until: usize) -> Result<bool> {
        if !self.is_ready()? {
            return Ok(false);
        }
        if !self.may_have_results() {
            return Ok(true);
        }
        let Self { ref ball, pattern, ref rule, band, .. } = *self;
        let mut fits = Fits { ball, pattern, rule, band, out, until, patience: PATIENCE };
        let is_drained = self.search.fill(ball, &mut fits);
        self.work += SET_STEPS * (PATIENCE - fits.patience) as u64;
        is_drained
    }

    fn tally(&mut self, floors: &[f64], bins: &mut [u128]) -> Result<bool> {
        if !self.is_ready()? {
            return Ok(false);
        }
        let is_counting = self.counting.has_begun || self.counting.bin > 0;
        if !(is_counting || self.may_have_results()) {
            return Ok(true);
        }
        let is_whole = self.band.floor == self.depth.all && self.band.ceiling == f64::INFINITY;
        let pays =
            floors.len() == 1 || (self.pattern.size().least() > 3 && self.ball.len() > CROWDED);
        if is_counting || (self.pattern.is_clique() && is_whole && pays) {
            return self.count_cliques(floors, bins);
        }
        let mut listed = std::mem::replace(&mut self.listed, Batch::new(self.pattern.size()));
        listed.clear();
        let is_drained = self.fill(&mut listed, usize::MAX)?;
        for &durability in listed.durabilities() {
            add(&mut bins[bin_of(floors, durability)], 1)?;
        }
        self.listed = listed;
        Ok(is_drained)
    }

    fn close(&mut self, floor: f64) -> Result<Thresholds> {
        if !self.is_open() {
            return Ok(Thresholds::unopened(&self.anchor, self.depth));
        }
        while !self.ball.link_more()? {}
        Ok(self.ball.thresholds(floor))
    }

    fn ball_len(&self) -> usize {
        self.ball.len()
    }

    fn work(&self) -> u64 {
        self.work + self.ball.work + self.search.work()
    }
}
