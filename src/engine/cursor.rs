//! A finder, and where it stands. A call out of order would give a wrong answer, so it panics.

use super::finder::{Band, Counted, Credit, Depth, Finder, Thresholds};
use super::scope::Scope;
use crate::model::{Batch, Life, Result};

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Stage {
    /// No anchor is open.
    Closed,
    Open,
    /// An anchor is open, and some of its selected results are yet to be taken.
    Selected,
}

/// A [`Finder`] with the same methods, which checks the order of the calls.
pub struct Cursor {
    finder: Box<dyn Finder>,
    /// The depth of the next gathering.
    pub depth: Depth,
    /// The lowest floor that the last gathering serves.
    gathered_floor: f64,
    gathered_anchors: usize,
    stage: Stage,
}

impl Cursor {
    pub fn new(scope: &dyn Scope, depth: Depth) -> Self {
        Self {
            finder: scope.finder(),
            depth,
            gathered_floor: f64::INFINITY,
            gathered_anchors: 0,
            stage: Stage::Closed,
        }
    }

    pub fn gather(&mut self, anchors: &[Life]) -> Result<()> {
        self.stage = Stage::Closed;
        self.gathered_anchors = 0;
        self.finder.gather(anchors, self.depth)?;
        self.gathered_floor = self.depth.all;
        self.gathered_anchors = anchors.len();
        Ok(())
    }

    pub fn count_run(&mut self, first: usize) -> Counted {
        assert!(first < self.gathered_anchors, "the anchor was not gathered");
        self.stage = Stage::Closed;
        self.finder.count_run(first)
    }

    pub fn fill_run(&mut self, first: usize, out: &mut Batch, until: usize) -> Result<usize> {
        assert!(first < self.gathered_anchors, "the anchor was not gathered");
        self.stage = Stage::Closed;
        self.finder.fill_run(first, out, until)
    }

    #[inline]
    pub fn open(&mut self, anchor: usize) -> Result<()> {
        assert!(anchor < self.gathered_anchors, "the anchor was not gathered");
        self.stage = Stage::Closed;
        self.finder.open(anchor)?;
        self.stage = Stage::Open;
        Ok(())
    }

    #[inline]
    pub fn select(&mut self, band: Band) {
        self.expect(Stage::Open);
        assert!(band.floor >= self.gathered_floor, "the band is deeper than what was gathered");
        self.finder.select(band);
        self.stage = Stage::Selected;
    }

    /// Whether some selected results may be yet to be taken.
    pub fn has_selection(&self) -> bool {
        self.stage == Stage::Selected
    }

    pub fn skip_while(&mut self, hopeless: &dyn Fn(f64, &[u32]) -> bool) {
        self.expect(Stage::Selected);
        self.finder.skip_while(hopeless);
    }

    #[inline]
    pub fn fill(&mut self, out: &mut Batch, until: usize) -> Result<()> {
        self.expect(Stage::Selected);
        let is_drained = self.finder.fill(out, until)?;
        self.note(is_drained);
        Ok(())
    }

    /// Appends all the selected results, unless `out` comes to hold about `until` first.
    #[inline]
    pub fn drain(&mut self, out: &mut Batch, until: usize) -> Result<()> {
        while self.has_selection() && out.len() < until {
            self.fill(out, until)?;
        }
        Ok(())
    }

    #[inline]
    pub fn tally(&mut self, floors: &[f64], bins: &mut [u128]) -> Result<()> {
        self.expect(Stage::Selected);
        let is_drained = self.finder.tally(floors, bins)?;
        self.note(is_drained);
        Ok(())
    }

    /// Returns false if the results must be listed instead.
    pub fn credit(&mut self, totals: &mut dyn Credit) -> bool {
        self.expect(Stage::Selected);
        self.finder.credit(totals).map(|is_drained| self.note(is_drained)).is_some()
    }

    pub fn close(&mut self, floor: f64) -> Result<Thresholds> {
        self.expect(Stage::Open);
        assert!(floor >= self.gathered_floor, "the floor is deeper than what was gathered");
        self.stage = Stage::Closed;
        self.finder.close(floor)
    }

    pub fn ball_len(&self) -> usize {
        self.expect(Stage::Open);
        self.finder.ball_len()
    }

    pub fn gathered(&self) -> Option<&[Life]> {
        self.finder.gathered()
    }

    pub fn work(&self) -> u64 {
        self.finder.work()
    }

    #[inline]
    fn expect(&self, least: Stage) {
        assert!(self.stage >= least, "a finder was called out of order");
    }

    fn note(&mut self, is_drained: bool) {
        if is_drained {
            self.stage = Stage::Open;
        }
    }
}
