//! The herds, as sinks and views see them. Each herd is an anchor, with itself as its one result.

use std::ops::Range;
use std::sync::Arc;

use super::archive::Set;
use super::catalogue::Outline;
use super::latest::Herds;
use crate::collections::bits;
use crate::engine::{Band, Depth, Finder, Guard, Scope, Thresholds, bin_of};
use crate::model::tolerance::Rounding;
use crate::model::{Batch, Life, Meeting, Pattern, Result, add, memory, order};

/// Herds share no work, so any run of them serves as a block.
const BLOCK: usize = 64;
/// The work of opening a herd, and of writing out one member.
const HERD_STEPS: u64 = 8;
const MEMBER_STEPS: u64 = 4;
/// Members are put in order through a bit set if that has at most this many words for each.
const WORDS_FOR_A_MEMBER: usize = 16;

pub struct HerdScope {
    pub herds: Arc<Herds>,
    pub pattern: Pattern,
    /// The rounding of the times and the window.
    pub rounding: Rounding,
    pub entities: usize,
}

impl Guard for HerdScope {}

impl Scope for HerdScope {
    fn pattern(&self) -> Pattern {
        self.pattern
    }

    fn anchors(&self) -> &[Life] {
        &self.herds.catalogue.lives
    }

    fn block_of(&self, slot: usize) -> Range<usize> {
        let first = slot / BLOCK * BLOCK;
        first..self.anchors().len().min(first + BLOCK)
    }

    fn rows(&self) -> usize {
        self.entities
    }

    fn floor(&self, tau: f64) -> f64 {
        self.rounding.floor(tau)
    }

    fn finder(&self) -> Box<dyn Finder> {
        Box::new(HerdFinder {
            herds: self.herds.clone(),
            words: bits::words(self.entities),
            cohort: Vec::new(),
            depth: Depth::exactly(0.0),
            herd: Life::default(),
            is_selected: false,
            members: Vec::new(),
            marks: Vec::new(),
            work: 0,
        })
    }

    fn has_exact_thresholds(&self) -> bool {
        true
    }
}

struct HerdFinder {
    herds: Arc<Herds>,
    /// The length of a bit set of entities.
    words: usize,
    cohort: Vec<Life>,
    depth: Depth,
    herd: Life,
    is_selected: bool,
    members: Vec<u32>,
    /// Scratch space for putting the members in order.
    marks: Vec<u64>,
    work: u64,
}

impl HerdFinder {
    fn sort_members(&mut self) -> Result<()> {
        if self.words > WORDS_FOR_A_MEMBER * self.members.len() {
            order::sort(&mut self.members, &|a, b| a.cmp(&b));
            return Ok(());
        }
        memory::refill(&mut self.marks, 0, self.words)?;
        self.members.drain(..).for_each(|member| bits::insert(&mut self.marks, member as usize));
        for (first, &word) in (0..).step_by(u64::BITS as usize).zip(&self.marks) {
            let mut word = word;
            while word != 0 {
                self.members.push(first + word.trailing_zeros());
                word &= word - 1;
            }
        }
        Ok(())
    }
}

impl Finder for HerdFinder {
    fn gather(&mut self, anchors: &[Life], depth: Depth) -> Result<()> {
        self.depth = depth;
        self.cohort.clear();
        self.cohort.extend_from_slice(anchors);
        Ok(())
    }

    fn open(&mut self, anchor: usize) -> Result<()> {
        self.herd = self.cohort[anchor];
        self.work += HERD_STEPS;
        Ok(())
    }

    fn select(&mut self, band: Band) {
        self.is_selected = band.holds(self.herd.length());
    }

    fn fill(&mut self, out: &mut Batch, _until: usize) -> Result<bool> {
        if std::mem::take(&mut self.is_selected) {
            let Life { start, end, number, row } = self.herd;
            self.herds.catalogue.archive.unpack(Set(number), &mut self.members)?;
            self.sort_members()?;
            self.work += MEMBER_STEPS * self.members.len() as u64;
            let outline = Outline { start, end, lowest: row, size: self.members.len() as u32 };
            let exact = self.herds.catalogue.exact.as_ref().is_none_or(|all| all.holds(&outline));
            let durability = self.herd.length();
            out.add(Meeting { members: &self.members, start, end, durability, exact })?;
        }
        Ok(true)
    }

    fn tally(&mut self, floors: &[f64], bins: &mut [u128]) -> Result<bool> {
        if std::mem::take(&mut self.is_selected) {
            add(&mut bins[bin_of(floors, self.herd.length())], 1)?;
        }
        Ok(true)
    }

    fn close(&mut self, floor: f64) -> Result<Thresholds> {
        let mut thresholds = Thresholds::NO_RESULTS;
        if self.herd.length() >= self.depth.some {
            thresholds.include(self.herd.length(), floor);
        }
        Ok(thresholds)
    }

    fn ball_len(&self) -> usize {
        0
    }

    fn work(&self) -> u64 {
        self.work
    }
}
