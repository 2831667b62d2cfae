//! One move of eps or the radius: a pass if one is needed, and then the pairs that it relinks.

use std::sync::Arc;

use super::near_misses::{NearMisses, SliderRange};
use super::pass::{Pass, Request};
use super::retest::Retest;
use super::through::Through;
use crate::engine::{Affected, MoveRequest, Scope, Slider};
use crate::model::{Delta, Family, Life, Point, Result, check_limit, memory, order};
use crate::points::adjacency::{Link, LinkBounds};
use crate::points::index::Index;
use crate::points::proximity::Proximity;

/// Past this change in how far links reach, so many change that comparing every anchor's results
/// is quicker than taking them one by one.
const LONGEST_STEP: f64 = 0.06;
/// Cliques can be tested again in one listing, which is quicker past this change of the radius.
const LONGEST_FOR_CLIQUES: f64 = 0.04;
/// A range may hold as many flips as there are points or results, and at least this many.
const LEAST_BUDGET: usize = 1 << 16;
/// With more than one relinked pair for this many points, and more than a few, marking the anchors
/// of groups takes a good part of the time of listing them all.
const POINTS_FOR_A_PAIR: usize = 64;
const FEW_PAIRS: usize = 64;
/// A step that has to make its own pass has time for only one in this many of those pairs.
const AFTER_A_PASS: usize = 3;

pub struct Relinking {
    index: Arc<Index>,
    old: Proximity,
    new: Proximity,
    step: SliderRange,
    is_widening: bool,
    /// How long a pair must overlap for its link to matter.
    floor: f64,
    limit: usize,
    /// With more relinked pairs than this, every anchor may as well be compared.
    most_pairs: usize,
    pub near_misses: Option<Arc<NearMisses>>,
    stage: Stage,
    /// The pairs that may be relinked, and how many of them are done.
    pairs: Vec<[Point; 2]>,
    done: usize,
    work: u64,
}

enum Stage {
    Passing(Box<Pass>),
    Listing(Box<Listing>),
    /// A score depends on all of a pair's witnesses, and a group on all that could join it. So the
    /// anchors near a link are compared.
    Marking(Vec<u32>),
    Retesting(Box<Retest>),
    /// Any anchor may be affected.
    GivenUp,
}

struct Listing {
    through: Through,
    is_within_pair: bool,
    delta: Delta,
}

/// Where a view of points stands.
#[derive(Clone)]
pub struct ViewPosition {
    pub index: Arc<Index>,
    pub proximity: Proximity,
    pub bounds: LinkBounds,
    /// The near misses of the last pass, for the steps that follow it.
    pub near_misses: Option<Arc<NearMisses>>,
}

impl Relinking {
    /// `scopes` are those of `from` and `to`.
    pub fn new(
        from: &ViewPosition,
        to: &ViewPosition,
        scopes: [&Arc<dyn Scope>; 2],
        request: &MoveRequest,
    ) -> Result<Self> {
        let is_widening = from.bounds.lies_within(to.bounds);
        let (low, high) =
            if is_widening { (from.bounds, to.bounds) } else { (to.bounds, from.bounds) };
        let step = SliderRange { low, high };
        let proximity = &to.proximity;
        let floor =
            if proximity.pattern.is_scored() { 0.0 } else { proximity.floor(request.query.tau) };
        let mut relinking = Self {
            index: to.index.clone(),
            old: from.proximity.clone(),
            new: proximity.clone(),
            step,
            is_widening,
            floor,
            limit: request.limit,
            most_pairs: match proximity.pattern.family() {
                Family::Group => FEW_PAIRS.max(proximity.stabbing.lives.len() / POINTS_FOR_A_PAIR),
                _ => usize::MAX,
            },
            near_misses: None,
            stage: Stage::GivenUp,
            pairs: Vec::new(),
            done: 0,
            work: 0,
        };
        let is_clique = proximity.pattern.is_clique();
        let is_short = high.inner + high.limit - (low.inner + low.limit)
            <= LONGEST_STEP * low.inner
            && (!is_clique || high.inner - low.inner <= LONGEST_FOR_CLIQUES * low.inner);
        if is_clique && !is_short && request.slider.is_some() && low.lies_within(high) {
            let (wide, narrow) = if is_widening { (scopes[1], from) } else { (scopes[0], to) };
            let narrow = &narrow.proximity.adjacency;
            let retest = Retest::new(wide, narrow, floor, is_widening, low.inner == high.inner)?;
            return Ok(Self { stage: Stage::Retesting(Box::new(retest)), ..relinking });
        }
        let slider = request.slider.filter(|&slider| slider != Slider::Bridge);
        let Some(slider) = slider.filter(|_| is_short && low.lies_within(high)) else {
            return Ok(relinking);
        };
        let serves = |known: &Arc<NearMisses>| {
            // A range of one slider also holds the view's place on the other, but no step of it.
            known.floor <= floor && known.range.holds(&step) && known.range.runs_along(slider)
        };
        relinking.near_misses = from.near_misses.clone().filter(serves);
        if relinking.near_misses.is_some() {
            relinking.begin_pairs()?;
        } else {
            let budget = LEAST_BUDGET.max(request.held).max(proximity.stabbing.lives.len());
            let pass = Pass::new(
                &to.index,
                scopes[1],
                proximity,
                Request { step, slider, floor, budget },
            )?;
            relinking.stage = Stage::Passing(Box::new(pass));
        }
        Ok(relinking)
    }

    fn begin_pairs(&mut self) -> Result<()> {
        let Some(near_misses) = &self.near_misses else {
            self.stage = Stage::GivenUp;
            return Ok(());
        };
        self.pairs = near_misses.within(self.step)?;
        let family = self.new.pattern.family();
        self.stage = if self.pairs.len() > self.most_pairs {
            Stage::GivenUp
        } else if matches!(family, Family::Pair(_) | Family::Group) {
            Stage::Marking(Vec::new())
        } else {
            let (wide, narrow) =
                if self.is_widening { (&self.new, &self.old) } else { (&self.old, &self.new) };
            Stage::Listing(Box::new(Listing {
                through: Through::new(wide, narrow, self.is_widening, self.floor),
                is_within_pair: false,
                delta: Delta::new(self.new.pattern.size()),
            }))
        };
        Ok(())
    }

    /// Takes the next of the pairs, and gives it if its link does differ and matters.
    fn next_pair(&mut self) -> Option<[Life; 2]> {
        let [a, b] = self.pairs[self.done];
        self.done += 1;
        self.work += 1;
        let window = self.new.stabbing.blocking.window;
        let lives = [a, b].map(|point| self.index.life(point).clipped(window));
        let differs = self.old.adjacency.link(a, b) != self.new.adjacency.link(a, b);
        (differs && lives[0].overlap(&lives[1]) >= self.floor).then_some(lives)
    }

    /// Returns false when there is nothing left to do.
    pub fn advance(&mut self) -> Result<bool> {
        match &mut self.stage {
            Stage::GivenUp => return Ok(false),
            Stage::Retesting(retest) => {
                let has_more = retest.advance()?;
                return check_limit(retest.delta.added.len(), self.limit).map(|()| has_more);
            }
            Stage::Passing(pass) => {
                if !pass.advance()? {
                    self.work += pass.work();
                    self.near_misses = pass.finish()?.map(Arc::new);
                    self.begin_pairs()?;
                } else if pass
                    .foreseen_flips()
                    .is_some_and(|flips| flips > self.most_pairs / AFTER_A_PASS)
                {
                    self.work += pass.work();
                    self.stage = Stage::GivenUp;
                }
            }
            Stage::Listing(listing) if listing.is_within_pair => {
                listing.is_within_pair = !listing.through.report(&mut listing.delta)?;
                check_limit(listing.delta.added.len(), self.limit)?;
            }
            Stage::Listing(_) | Stage::Marking(_) if self.done == self.pairs.len() => {
                return Ok(false);
            }
            Stage::Listing(_) | Stage::Marking(_) => {
                if let Some(pair) = self.next_pair() {
                    self.take_up(pair)?;
                }
            }
        }
        Ok(true)
    }

    fn take_up(&mut self, [a, b]: [Life; 2]) -> Result<()> {
        match &mut self.stage {
            Stage::Listing(listing) => {
                listing.is_within_pair = true;
                listing.through.begin([a, b])
            }
            Stage::Marking(slots) => {
                let wide = if self.is_widening { &self.new.adjacency } else { &self.old.adjacency };
                let stabbing = &self.new.stabbing;
                let shared = Life { start: a.start.max(b.start), end: a.end.min(b.end), ..a };
                let mut around = Vec::new();
                self.work += stabbing.contemporaries(&shared, wide.reach(), &mut around)?;
                // A pair's anchor is one of the two, or a neighbour of both. So is the anchor of a
                // group that holds one of them, and that the other could join.
                let is_near = |&slot: &u32| {
                    let point = stabbing.lives[slot as usize].point();
                    [a, b].iter().all(|of| wide.link(of.point(), point) != Link::None)
                };
                memory::reserve(slots, around.len())?;
                slots.extend(around.into_iter().filter(is_near));
                // With so many slots marked, every anchor may as well be compared.
                if slots.len() > stabbing.lives.len() {
                    self.stage = Stage::GivenUp;
                }
                Ok(())
            }
            Stage::Passing(_) | Stage::Retesting(_) | Stage::GivenUp => Ok(()),
        }
    }

    pub fn finish(self) -> Affected {
        match self.stage {
            Stage::Listing(listing) => Affected::Results(Box::new(listing.delta)),
            Stage::Retesting(retest) => Affected::Results(Box::new(retest.delta)),
            Stage::Marking(mut slots) => {
                order::sort(&mut slots, &|a, b| a.cmp(&b));
                slots.dedup();
                Affected::Anchors(slots)
            }
            Stage::Passing(_) | Stage::GivenUp => Affected::All,
        }
    }

    pub fn work(&self) -> u64 {
        self.work
            + match &self.stage {
                Stage::Passing(pass) => pass.work(),
                Stage::Listing(listing) => listing.through.work(),
                Stage::Retesting(retest) => retest.work(),
                Stage::Marking(_) | Stage::GivenUp => 0,
            }
    }

    pub fn progress(&self) -> f64 {
        match &self.stage {
            Stage::Passing(pass) => pass.progress(),
            Stage::Retesting(retest) => retest.progress(),
            Stage::Listing(_) | Stage::Marking(_) | Stage::GivenUp => {
                self.done as f64 / self.pairs.len().max(1) as f64
            }
        }
    }
}
