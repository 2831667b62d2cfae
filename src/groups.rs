//! The finder of maximal groups, for any back end.

use crate::engine::{Band, Depth, Finder, STEP, Thresholds, bin_of};
use crate::model::{Batch, Life, Meeting, Result, add, memory, order};
use crate::patterns::{Bond, Bonds, Found, GroupSearch};

/// How much work one call to `fill` or `tally` aims at.
const CALL_STEPS: u64 = STEP / 4;

/// What a back end shows of the graph around one anchor: all who are linked to the anchor from its
/// start on, for at least [`Depth::all`].
pub trait Surroundings: Bonds + Send {
    /// As [`Finder::gather`].
    fn gather(&mut self, anchors: &[Life], depth: Depth) -> Result<()>;

    fn anchor(&self, place: usize) -> Life;

    /// Turns to a gathered anchor that reaches [`Depth::all`]. Appends the anchor's rows to
    /// `roots`, and gives the bond between those, unless it is plain that no group belongs to them.
    fn open(&mut self, place: usize, roots: &mut Vec<u32>) -> Result<Option<Bond>>;

    /// Goes on with what `open` began, for a short time. Returns true when nothing is left to do, and
    /// only then are bonds and thresholds asked for.
    fn complete(&mut self) -> Result<bool> {
        Ok(true)
    }

    /// The durabilities of the open anchor's links that are nearest to `floor`. Every group lasts
    /// as long as one of its links.
    fn thresholds(&self, floor: f64) -> Thresholds;

    fn work(&self) -> u64;
}

pub struct GroupFinder {
    around: Box<dyn Surroundings>,
    search: GroupSearch,
    depth: Depth,
    anchor: Life,
    roots: Vec<u32>,
    /// Absent if the open anchor has no groups down to [`Depth::all`].
    bond: Option<Bond>,
    band: Band,
    sorted: Vec<u32>,
}

impl GroupFinder {
    pub fn new(around: Box<dyn Surroundings>, least: usize) -> Self {
        Self {
            around,
            search: GroupSearch::new(least),
            depth: Depth::exactly(0.0),
            anchor: Life::default(),
            roots: Vec::new(),
            bond: None,
            band: Band::from(0.0),
            sorted: Vec::new(),
        }
    }

    fn is_ready(&mut self) -> Result<bool> {
        Ok(self.bond.is_none() || self.around.complete()?)
    }

    /// Takes one step of the search. A group outside the band is passed over.
    fn advance(&mut self) -> Result<Found> {
        Ok(match self.search.advance(&*self.around)? {
            Found::Group(bond) if !self.band.holds(bond.until - self.anchor.start) => {
                Found::Nothing
            }
            found => found,
        })
    }

    fn report(&mut self, bond: Bond, out: &mut Batch) -> Result<()> {
        self.sorted.clear();
        memory::reserve(&mut self.sorted, self.search.rows.len())?;
        self.sorted.extend_from_slice(&self.search.rows);
        order::sort(&mut self.sorted, &|a, b| a.cmp(&b));
        self.search.work += self.sorted.len() as u64;
        out.add(Meeting {
            members: &self.sorted,
            start: self.anchor.start,
            end: bond.until,
            durability: bond.until - self.anchor.start,
            exact: bond.exact_until >= bond.until,
        })
    }
}

impl Finder for GroupFinder {
    fn gather(&mut self, anchors: &[Life], depth: Depth) -> Result<()> {
        self.depth = depth;
        self.around.gather(anchors, depth)
    }

    fn open(&mut self, place: usize) -> Result<()> {
        self.anchor = self.around.anchor(place);
        self.roots.clear();
        self.bond = None;
        self.search.work += 1;
        if self.anchor.length() >= self.depth.all {
            self.bond = self.around.open(place, &mut self.roots)?;
        }
        Ok(())
    }

    fn select(&mut self, band: Band) {
        self.band = band;
        self.search.begin(&self.roots, self.bond.filter(|_| band.floor < band.ceiling));
    }

    fn fill(&mut self, out: &mut Batch, until: usize) -> Result<bool> {
        if !self.is_ready()? {
            return Ok(false);
        }
        let pause = self.search.work + CALL_STEPS;
        while out.len() < until && self.search.work < pause {
            match self.advance()? {
                Found::Nothing => {}
                Found::Group(bond) => self.report(bond, out)?,
                Found::End => return Ok(true),
            }
        }
        Ok(false)
    }

    fn tally(&mut self, floors: &[f64], bins: &mut [u128]) -> Result<bool> {
        if !self.is_ready()? {
            return Ok(false);
        }
        let pause = self.search.work + CALL_STEPS;
        while self.search.work < pause {
            match self.advance()? {
                Found::Nothing => {}
                Found::Group(bond) => {
                    add(&mut bins[bin_of(floors, bond.until - self.anchor.start)], 1)?
                }
                Found::End => return Ok(true),
            }
        }
        Ok(false)
    }

    fn close(&mut self, floor: f64) -> Result<Thresholds> {
        while !self.is_ready()? {}
        Ok(match self.bond {
            Some(_) => self.around.thresholds(floor),
            None => Thresholds::unopened(&self.anchor, self.depth),
        })
    }

    fn ball_len(&self) -> usize {
        self.around.len()
    }

    fn work(&self) -> u64 {
        self.search.work + self.around.work()
    }
}
