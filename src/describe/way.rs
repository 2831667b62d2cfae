//! Where one entity went within a span, in stored coordinates, and how near it came to another.

use crate::model::{MAX_TRACK_DIM, Metric, Result, Tracks, memory};

/// On Earth, legs are split to chords of about a kilometre, which leave their arcs by 2 cm.
const LONGEST_CHORD: f64 = 1.6e-4;
/// That is this much of the Earth's radius, rounded up.
const SINKING: f64 = 4e-9;

/// Only as many coordinates are used as are stored.
type Place = [f64; MAX_TRACK_DIM];

pub struct Way {
    dim: usize,
    is_on_earth: bool,
    times: Vec<f64>,
    places: Vec<f64>,
    /// By waypoint, whether a leg leads from it to the next.
    goes_on: Vec<bool>,
    /// The corners of a box around the waypoints.
    low: Place,
    high: Place,
    /// In the metric's own terms.
    pub travelled: f64,
}

/// How far apart two entities are at a time, in stored coordinates.
#[derive(Clone, Copy)]
pub struct Encounter {
    pub distance: f64,
    pub time: f64,
}

impl Encounter {
    pub const NONE: Self = Self { distance: f64::INFINITY, time: f64::NAN };
}

impl Way {
    pub fn of(tracks: &Tracks, entity: usize, span: [f64; 2]) -> Result<Self> {
        let metric = &tracks.metric;
        let mut way = Self {
            dim: metric.stored_dim(tracks.dim),
            is_on_earth: matches!(metric, Metric::Haversine),
            times: Vec::new(),
            places: Vec::new(),
            goes_on: Vec::new(),
            low: [f64::INFINITY; MAX_TRACK_DIM],
            high: [f64::NEG_INFINITY; MAX_TRACK_DIM],
            travelled: 0.0,
        };
        let mut room = Ok(());
        let mut place = Vec::new();
        let mut between = Vec::new();
        for stretch in tracks.stretches_during(entity, span) {
            let first = way.len();
            let mut reach = |time: f64, position: &[f64]| {
                place.clear();
                metric.store(position, &mut place);
                if way.len() > first {
                    let from = way.times[way.len() - 1];
                    let chord = distance(way.place(way.len() - 1), &place);
                    let length = metric.given_radius(chord);
                    way.travelled += length;
                    let parts = if way.is_on_earth { (chord / LONGEST_CHORD).ceil() } else { 1.0 };
                    for part in 1..parts as u32 {
                        let time = time.min(from + (time - from) * f64::from(part) / parts);
                        between.clear();
                        metric.store(&tracks.position_in(stretch, time), &mut between);
                        room = room.clone().and_then(|()| way.add(time, &between));
                    }
                }
                room = room.clone().and_then(|()| way.add(time, &place));
            };
            tracks.follow(stretch, span, &mut |times, positions| {
                let fixes = times.iter().zip(positions.chunks_exact(tracks.dim));
                fixes.for_each(|(&time, position)| reach(time, position));
            });
            if let Some(goes_on) = way.goes_on.last_mut() {
                *goes_on = false;
            }
        }
        room.map(|()| way)
    }

    fn add(&mut self, time: f64, place: &[f64]) -> Result<()> {
        memory::reserve(&mut self.places, place.len())?;
        self.places.extend_from_slice(place);
        for (axis, &value) in place.iter().enumerate() {
            self.low[axis] = self.low[axis].min(value);
            self.high[axis] = self.high[axis].max(value);
        }
        memory::push(&mut self.goes_on, true)?;
        memory::push(&mut self.times, time)
    }

    pub fn len(&self) -> usize {
        self.times.len()
    }

    fn place(&self, waypoint: usize) -> &[f64] {
        &self.places[waypoint * self.dim..][..self.dim]
    }

    /// Whether their boxes show that the two never come nearer than a distance.
    pub fn keeps_beyond(&self, other: &Self, distance: f64) -> bool {
        let distance = distance + if self.is_on_earth { 2.0 * SINKING } else { 0.0 };
        let gap = |a: &Self, b: &Self, axis: usize| a.low[axis] - b.high[axis];
        (0..self.dim).any(|axis| gap(self, other, axis).max(gap(other, self, axis)) >= distance)
    }

    /// Where the leg from a waypoint ends, which is at that waypoint if it is a stretch's last.
    fn end_of(&self, leg: usize) -> usize {
        leg + usize::from(self.goes_on[leg])
    }

    /// The place at a time within a leg.
    fn place_at(&self, leg: usize, time: f64) -> Place {
        let end = self.end_of(leg);
        let duration = self.times[end] - self.times[leg];
        let share = if duration > 0.0 { (time - self.times[leg]) / duration } else { 0.0 };
        let mut place = [0.0; MAX_TRACK_DIM];
        for (axis, (from, to)) in self.place(leg).iter().zip(self.place(end)).enumerate() {
            place[axis] = from + share * (to - from);
        }
        if self.is_on_earth {
            let length = distance(&place[..self.dim], &[0.0; 3]);
            place[..self.dim].iter_mut().for_each(|value| *value /= length);
        }
        place
    }

    /// When the two are nearest, of the times at which both are present.
    pub fn closest_to(&self, other: &Self) -> Encounter {
        let mut nearest = Encounter::NONE;
        let mut own_leg = 0;
        let mut other_leg = 0;
        while own_leg < self.len() && other_leg < other.len() {
            let own_end = self.times[self.end_of(own_leg)];
            let other_end = other.times[other.end_of(other_leg)];
            let from = self.times[own_leg].max(other.times[other_leg]);
            let to = own_end.min(other_end);
            if from <= to {
                let offset_at = |time: f64| {
                    let [own, others] =
                        [self.place_at(own_leg, time), other.place_at(other_leg, time)];
                    std::array::from_fn(|axis| own[axis] - others[axis])
                };
                let offsets: [Place; 2] = [offset_at(from), offset_at(to)];
                let share = nearest_share(&offsets[0][..self.dim], &offsets[1][..self.dim]);
                let time = to.min(from + share * (to - from));
                let distance = distance(&offset_at(time)[..self.dim], &[0.0; MAX_TRACK_DIM]);
                if distance < nearest.distance {
                    nearest = Encounter { distance, time };
                }
            }
            if own_end <= other_end {
                own_leg += 1;
            } else {
                other_leg += 1;
            }
        }
        nearest
    }
}

/// The largest difference on any axis. In units of it, squares neither overflow nor vanish.
fn extent(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |most, (a, b)| (a - b).abs().max(most))
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    let unit = extent(a, b);
    let square = |(a, b): (&f64, &f64)| ((a - b) / unit) * ((a - b) / unit);
    if unit > 0.0 { unit * a.iter().zip(b).map(square).sum::<f64>().sqrt() } else { 0.0 }
}

/// How far along a straight stretch it is nearest to the origin, from 0 to 1.
fn nearest_share(from: &[f64], to: &[f64]) -> f64 {
    let unit = extent(from, to);
    let mut toward = 0.0;
    let mut length_square = 0.0;
    for (from, to) in from.iter().zip(to) {
        let step = (to - from) / unit;
        toward -= from / unit * step;
        length_square += step * step;
    }
    // Two that keep their offset give NaN, and are then as near at the start as ever.
    if toward > 0.0 { (toward / length_square).min(1.0) } else { 0.0 }
}
