//! How a back end hands over results: anchor by anchor, and by bands of durability.

use crate::model::{Batch, Life, Result};

/// Which elders to fetch, by how long they outlast the start of an anchor.
#[derive(Clone, Copy)]
pub struct Depth {
    /// Every elder that lasts this long is fetched.
    pub all: f64,
    /// Of the elders that last only this long, the latest-ending few are fetched, to find
    /// activation thresholds.
    pub some: f64,
}

impl Depth {
    pub fn exactly(floor: f64) -> Self {
        Self { all: floor, some: floor }
    }
}

/// The durabilities from `floor` up to, and not including, `ceiling`.
#[derive(Clone, Copy)]
pub struct Band {
    pub floor: f64,
    pub ceiling: f64,
}

impl Band {
    pub fn from(floor: f64) -> Self {
        Self { floor, ceiling: f64::INFINITY }
    }

    #[inline]
    pub fn holds(self, durability: f64) -> bool {
        self.floor <= durability && durability < self.ceiling
    }
}

/// The nearest durabilities on either side of a floor at which one anchor's results change.
/// Either may be nearer than that, at the cost of waking the anchor in vain.
#[derive(Clone, Copy)]
pub struct Thresholds {
    /// The durability of the anchor's best result that falls short of the floor, but reaches
    /// [`Depth::some`].
    pub activation: f64,
    /// The durability of the anchor's weakest result that reaches the floor.
    pub deactivation: f64,
}

impl Thresholds {
    pub const NO_RESULTS: Self =
        Self { activation: f64::NEG_INFINITY, deactivation: f64::INFINITY };

    /// The thresholds of an anchor that was passed over, because it falls short of [`Depth::all`],
    /// or else has no results at any depth.
    pub fn unopened(anchor: &Life, depth: Depth) -> Self {
        let length = anchor.length();
        let is_short = depth.some <= length && length < depth.all;
        if is_short { Self { activation: length, ..Self::NO_RESULTS } } else { Self::NO_RESULTS }
    }

    /// Takes one more result into account.
    pub fn include(&mut self, durability: f64, floor: f64) {
        if durability >= floor {
            self.deactivation = self.deactivation.min(durability);
        } else {
            self.activation = self.activation.max(durability);
        }
    }
}

/// How many results some anchors have between them.
#[derive(Clone, Copy, Default)]
pub struct Counted {
    pub anchors: usize,
    pub results: u64,
}

/// Takes counts of results by row and by lifespan, so that the results need not be listed.
pub trait Credit {
    /// This many more results hold a row.
    fn point(&mut self, row: u32, count: u64);

    /// This many more results have a lifespan.
    fn lifespan(&mut self, lifespan: [f64; 2], count: u64);
}

/// Finds the results of one pattern, anchor by anchor. Calls come in the order below, which a
/// [`Cursor`](super::Cursor) enforces.
pub trait Finder: Send {
    /// Prepares for a *cohort*: some anchors that are close in space and time, and eldest first.
    fn gather(&mut self, anchors: &[Life], depth: Depth) -> Result<()>;

    /// Counts down to [`Depth::all`] for a run of the gathered anchors from `first` on, if there is
    /// a quicker way than to open each.
    fn count_run(&mut self, _first: usize) -> Counted {
        Counted::default()
    }

    /// Lists the results of such a run of anchors, until `out` holds about `until`. Returns the
    /// number of anchors listed.
    fn fill_run(&mut self, _first: usize, _out: &mut Batch, _until: usize) -> Result<usize> {
        Ok(0)
    }

    /// Turns to one of the gathered anchors.
    fn open(&mut self, anchor: usize) -> Result<()>;

    /// Chooses the results for [`fill`](Self::fill) or [`tally`](Self::tally). The band lies
    /// within [`Depth::all`].
    fn select(&mut self, band: Band);

    /// May drop selected results that are `hopeless`, given their durability and some members.
    fn skip_while(&mut self, _hopeless: &dyn Fn(f64, &[u32]) -> bool) {}

    /// Appends some selected results, and stops once `out` holds about `until`, if not before.
    /// Returns true when none is left.
    fn fill(&mut self, out: &mut Batch, until: usize) -> Result<bool>;

    /// Adds some of the selected results, each to the bin of the first of the descending
    /// `floors` that it reaches. Returns true when none is left.
    fn tally(&mut self, floors: &[f64], bins: &mut [u128]) -> Result<bool>;

    /// Credits some of the results of a band with no ceiling, if there is a quicker way than to
    /// list them. Returns true when none is left.
    fn credit(&mut self, _totals: &mut dyn Credit) -> Option<bool> {
        None
    }

    /// Finds the anchor's thresholds on either side of `floor`, and is then done with it.
    fn close(&mut self, floor: f64) -> Result<Thresholds>;

    /// The size of the open anchor's ball.
    fn ball_len(&self) -> usize;

    /// The points that the last gathering had to fetch, if all the other members of the
    /// cohort's results are among them.
    fn gathered(&self) -> Option<&[Life]> {
        None
    }

    /// Steps taken so far, each of a few nanoseconds.
    fn work(&self) -> u64;
}

/// The bin of a durability, among descending floors of which it reaches the last.
#[inline]
pub fn bin_of(floors: &[f64], durability: f64) -> usize {
    floors[..floors.len() - 1].partition_point(|&floor| durability < floor)
}
