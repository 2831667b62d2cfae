//! The durable pairs whose link changes somewhere in a range of the sliders, by where it does.
//!
//! As the limit on cells rises, the gap between two points' cells falls in steps. Their link can
//! change only where the radius passes their distance or one of those gaps, or where the limit
//! passes the bound of a cell that makes such a step.

use crate::engine::Slider;
use crate::model::{Point, Result, memory, order};
use crate::points::adjacency::LinkBounds;

/// A step of a drag crosses a few of this many equal parts of a range.
const BUCKETS: usize = 4096;

/// The radii and limits from `low` to `high`.
#[derive(Clone, Copy)]
pub struct SliderRange {
    pub low: LinkBounds,
    pub high: LinkBounds,
}

impl SliderRange {
    pub fn holds(&self, other: &Self) -> bool {
        self.low.lies_within(other.low) && other.high.lies_within(self.high)
    }

    pub fn runs_along(&self, slider: Slider) -> bool {
        match slider {
            Slider::Radius => self.low.inner < self.high.inner,
            Slider::Eps => self.low.inner == self.high.inner,
            Slider::Bridge => false,
        }
    }

    pub fn crosses_radius(&self, at: f64) -> bool {
        self.low.inner < at && at <= self.high.inner
    }

    pub fn crosses_limit(&self, at: f64) -> bool {
        self.low.limit < at && at <= self.high.limit
    }
}

/// Two points, and a radius or a limit at which their link may change.
#[derive(Clone, Copy, Default)]
pub struct Flip {
    pub at: f64,
    pub points: [Point; 2],
}

/// The flips of one axis, in buckets by where they are.
struct Axis {
    low: f64,
    /// Buckets for each unit of length.
    scale: f64,
    buckets: usize,
    /// For each bucket, the place after its last flip.
    ends: Vec<u32>,
    flips: Vec<Flip>,
}

impl Axis {
    fn new(unsorted: &[Flip], low: f64, high: f64) -> Result<Self> {
        let buckets = BUCKETS.min(unsorted.len() + 1);
        let scale = buckets as f64 / (high - low);
        let flips = memory::filled(Flip::default(), unsorted.len())?;
        let mut axis = Self { low, scale, buckets, ends: Vec::new(), flips };
        // Each end starts at the beginning of its bucket, and moves on as that is filled.
        axis.ends = order::firsts(buckets, unsorted.iter().map(|flip| axis.bucket(flip.at)))?;
        for flip in unsorted {
            let bucket = axis.bucket(flip.at);
            axis.flips[axis.ends[bucket] as usize] = *flip;
            axis.ends[bucket] += 1;
        }
        Ok(axis)
    }

    fn bucket(&self, at: f64) -> usize {
        (((at - self.low) * self.scale) as usize).min(self.buckets - 1)
    }

    /// The flips above `low`, up to `high`.
    fn between(&self, low: f64, high: f64) -> impl Iterator<Item = &Flip> {
        let from = self.bucket(low).checked_sub(1).map_or(0, |before| self.ends[before]);
        let to = if low < high { self.ends[self.bucket(high)] } else { from };
        self.flips[from as usize..to as usize]
            .iter()
            .filter(move |flip| low < flip.at && flip.at <= high)
    }
}

pub struct NearMisses {
    pub range: SliderRange,
    /// Only pairs that overlap by this much are held.
    pub floor: f64,
    by_radius: Axis,
    by_limit: Axis,
}

impl NearMisses {
    pub fn new(
        range: SliderRange,
        floor: f64,
        by_radius: &[Flip],
        by_limit: &[Flip],
    ) -> Result<Self> {
        let SliderRange { low, high } = range;
        Ok(Self {
            range,
            floor,
            by_radius: Axis::new(by_radius, low.inner, high.inner)?,
            by_limit: Axis::new(by_limit, low.limit, high.limit)?,
        })
    }

    /// Every pair whose link differs between the two ends of `step`, and a few others. Each comes
    /// once, and in tree order, so that neighbours are dealt with together.
    pub fn within(&self, SliderRange { low, high }: SliderRange) -> Result<Vec<[Point; 2]>> {
        let by_radius = self.by_radius.between(low.inner, high.inner);
        let flips = by_radius.chain(self.by_limit.between(low.limit, high.limit));
        let pairs = memory::collect(flips.map(|flip| flip.points))?;
        let ranks = order::ranking(pairs.len(), &|a, b| pairs[a].cmp(&pairs[b]))?;
        let mut sorted = memory::collect(ranks.iter().map(|&rank| pairs[rank as usize]))?;
        sorted.dedup();
        Ok(sorted)
    }
}
