//! The tracks in stored coordinates, whatever the radius.

use super::approach::{StoredRadius, along, square};
use super::legs::{ARC_ERROR, Legs};
use super::paths::{KnottedPaths, Paths};
use super::slices::Slices;
use crate::model::tolerance::Rounding;
use crate::model::{IS_WHOLE, MAX_TRACK_DIM, Metric, Number, Result, Tracks, fail, memory, order};

/// Coordinates are scaled if the largest is above this or below its inverse, so that the squares
/// of their differences neither overflow nor vanish.
const EXTREME: f64 = 1e100;

/// Beyond any two places, and its square is finite.
pub const BOUNDLESS: f64 = 1e150;

pub struct TrackSet {
    pub paths: Box<dyn Paths>,
    pub entities: usize,
    /// Of the times at which contacts begin and end.
    pub time_rounding: Rounding,
    metric: Metric,
    dim: usize,
    coord_rounding: Rounding,
    /// A power of two, by which stored coordinates are multiplied.
    scale: f64,
    ticks: f64,
}

impl TrackSet {
    pub fn new(tracks: &Tracks) -> Result<Self> {
        let coord_rounding = Rounding::default().including(&tracks.coords).interpolated();
        let slices = Slices::new(tracks)?;
        let period = shared_period(tracks)?;
        let ticks = ticks_for(period.as_ref().map_or(&slices.bounds, |period| period));
        let metric = tracks.metric.clone();
        let dim = tracks.dim;

        let is_on_earth = matches!(metric, Metric::Haversine);
        let largest = coord_rounding.largest();
        let scale = match largest {
            _ if is_on_earth || largest == 0.0 || (1.0 / EXTREME..EXTREME).contains(&largest) => {
                1.0
            }
            _ => libm::ldexp(1.0, -libm::frexp(largest.max(f64::MIN_POSITIVE)).1),
        };
        let noise = match is_on_earth {
            true => Rounding::default().including(&[1.0]).interpolated().allowance(),
            false => coord_rounding.allowance() * scale,
        };
        let noise = noise * metric.stored_dim(dim) as f64;
        let paths: Box<dyn Paths> = match metric.stored_dim(dim) {
            ..=2 => Box::new(KnottedPaths::new(store::<2>(tracks, scale)?, slices, noise)?),
            3 => {
                let legs = store::<3>(tracks, scale)?;
                check_arcs(&legs, &slices)?;
                Box::new(KnottedPaths::new(legs, slices, noise)?)
            }
            _ if !IS_WHOLE => unreachable!("a lean module has tracks of at most 3 dimensions"),
            _ => {
                Box::new(KnottedPaths::new(store::<MAX_TRACK_DIM>(tracks, scale)?, slices, noise)?)
            }
        };
        let entities = tracks.entities();
        let shared = period.map(|period| Rounding::default().including(&period));
        let time_rounding = shared.unwrap_or(tracks.time_rounding).interpolated();
        Ok(Self { paths, entities, time_rounding, metric, dim, coord_rounding, scale, ticks })
    }

    pub fn stored_radius(&self, radius: f64) -> StoredRadius {
        let stored = |rounding| {
            (self.metric.stored_radius(radius, self.dim, rounding) * self.scale).min(BOUNDLESS)
        };
        let plain = stored(Rounding::default());
        StoredRadius {
            plain,
            wide: stored(self.coord_rounding),
            flat: flat_chord_square(plain),
            ticks: self.ticks,
        }
    }

    /// How near an entity is to its `rank`th nearest other, from 1, for a quarter of the time, if
    /// any are apart. The median would measure the stretches in which a flock has scattered.
    pub fn usual_distance(&self, rank: usize) -> Option<f64> {
        /// The sizes of three samples: of slices, of the segments in each that are asked about, and
        /// of those among which their neighbours are sought.
        const SLICES: usize = 24;
        const PROBES: usize = 8;
        const CANDIDATES: usize = 5000;
        let slices = self.paths.slices();
        let mut usual = Vec::new();
        for slice in (0..slices.len()).step_by(slices.len() / SLICES + 1) {
            let members = slices.members(slice);
            for &probe in members.iter().step_by(members.len() / PROBES + 1) {
                let entity = |segment: u32| slices.segments[segment as usize].entity;
                let others = members.iter().step_by(members.len() / CANDIDATES + 1);
                let mut nearest = Vec::new();
                for &other in others.filter(|&&other| entity(other) != entity(probe)) {
                    let distance = self.paths.distance([probe, other], slice);
                    nearest.insert(nearest.partition_point(|&less| less < distance), distance);
                    nearest.truncate(rank);
                }
                usual.extend(nearest.pop().filter(|&distance| distance > 0.0));
            }
        }
        let median = order::median(&mut usual)?;
        usual.retain(|&distance| distance <= median);
        order::median(&mut usual).map(|stored| self.metric.given_radius(stored / self.scale))
    }
}

/// From the first start to the last end of the stretches that share some time with another. Only
/// they set the rounding, so that a wild time changes no answer for the other entities.
fn shared_period(tracks: &Tracks) -> Result<Option<[f64; 2]>> {
    let spans = tracks.stretches.iter().map(|stretch| tracks.span_of(stretch));
    let spans = memory::collect(spans.filter(|[start, end]| start < end))?;
    let mut period: Option<[f64; 2]> = None;
    // Of the stretches so far, the one that ends last.
    let mut lasting = [f64::NEG_INFINITY; 2];
    for at in order::ranking(spans.len(), &|a, b| spans[a][0].total_cmp(&spans[b][0]))? {
        let [start, end] = spans[at as usize];
        if start < lasting[1] {
            period = Some([period.map_or(lasting[0], |[first, _]| first), end.max(lasting[1])]);
        }
        if end > lasting[1] {
            lasting = [start, end];
        }
    }
    Ok(period)
}

/// The power of ten that leaves at least 13 digits for the time from the first bound to the last.
/// It is infinite where no power that is exact as a float does.
pub fn ticks_for(bounds: &[f64]) -> f64 {
    const LEAST_TICKS: f64 = 1e13;
    const EXACT_POWERS: usize = 23;
    let [first, .., last] = *bounds else { return f64::INFINITY };
    let powers = std::iter::successors(Some(1.0), |power| Some(power * 10.0));
    powers
        .take(EXACT_POWERS)
        .find(|power| power * (last - first) >= LEAST_TICKS)
        .unwrap_or(f64::INFINITY)
}

/// The fixes with `DIM` coordinates each, of which any extra are 0.
fn store<const DIM: usize>(tracks: &Tracks, scale: f64) -> Result<Legs<DIM>> {
    let mut coords = tracks.stored_coords()?;
    let dim = tracks.metric.stored_dim(tracks.dim);
    if dim != DIM || scale != 1.0 {
        let mut stored = Vec::new();
        memory::reserve(&mut stored, tracks.times.len().saturating_mul(DIM))?;
        for position in coords.chunks_exact(dim) {
            let end = stored.len() + DIM;
            stored.extend_from_slice(position);
            stored.resize(end, 0.0);
        }
        if scale != 1.0 {
            stored.iter_mut().for_each(|coord| *coord *= scale);
        }
        coords = stored.into();
    }
    let is_on_earth = matches!(tracks.metric, Metric::Haversine);
    Ok(Legs { times: tracks.times.clone(), coords, is_on_earth })
}

/// No one great circle joins two places that are opposite, to within some metres.
fn check_arcs(legs: &Legs<3>, slices: &Slices) -> Result<()> {
    const OPPOSITE: f64 = 1e-12;
    let fixes = slices.segments.iter().flat_map(|segment| segment.first_fix..segment.last_fix);
    let is_opposite =
        |&fix: &usize| square(along(legs.fix(fix), legs.fix(fix + 1), 1.0)) < OPPOSITE;
    if legs.has_arcs()
        && let Some(fix) = fixes.map(|fix| fix as usize).find(is_opposite)
    {
        fail!(
            BadCoordinate,
            "a track's fixes at {} and {} are on opposite sides of the Earth, so the way between \
             them is unknown; add a fix, or lower maxGap",
            Number(legs.times[fix]),
            Number(legs.times[fix + 1])
        );
    }
    Ok(())
}

/// The square of the longest chord for which straight motion gives distances near `radius` to a
/// millionth of it, on the unit sphere.
pub fn flat_chord_square(radius: f64) -> f64 {
    /// A millimetre. Smaller radii are served as well as that.
    const LEAST_RADIUS: f64 = 1.6e-10;
    let radius = radius.max(LEAST_RADIUS);
    // A chord sinks below its arc by an eighth of its square. That shrinks distances in proportion,
    // and unequal sinking adds to them at right angles.
    let by_sinking = 8.0 * ARC_ERROR.min(radius * (2.0 * ARC_ERROR).sqrt());
    // It is ahead of its arc or behind it by a sixtieth of its cube, and there are two.
    let by_pace = libm::pow(30.0 * ARC_ERROR * radius, 2.0 / 3.0);
    by_sinking.min(by_pace)
}
