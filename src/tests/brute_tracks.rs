//! The contacts of tracks, by definition. Every pair of legs is searched numerically, so that it
//! shares no formula with the engine.

use super::brute_contacts::{ContactList, Span};
use crate::{Graph, Metric, Tracks};

const EARTH_RADIUS: f64 = 6_371_008.8;

#[derive(Clone, Debug)]
pub struct Fix {
    pub entity: u32,
    pub time: f64,
    pub position: Vec<f64>,
}

/// Entities first appear in the order of their numbers.
#[derive(Clone, Debug)]
pub struct Journeys {
    pub fixes: Vec<Fix>,
    pub metric: Metric,
    pub max_gap: f64,
}

pub type Leg<'a> = [&'a Fix; 2];

impl Journeys {
    pub fn graph(&self) -> Graph {
        let ids = self.fixes.iter().map(|fix| fix.entity);
        let times = self.fixes.iter().map(|fix| fix.time).collect();
        let coords = self.fixes.iter().flat_map(|fix| fix.position.clone()).collect();
        let dim = self.fixes[0].position.len();
        let tracks = Tracks::new(ids, times, coords, dim, self.metric.clone()).unwrap();
        Graph::from_tracks(tracks.max_gap(self.max_gap).unwrap()).unwrap()
    }

    /// Each fix is also a leg of no length.
    fn legs(&self, entity: u32) -> Vec<Leg<'_>> {
        let mut own = Vec::from_iter(self.fixes.iter().filter(|fix| fix.entity == entity));
        own.sort_by(|a, b| a.time.total_cmp(&b.time));
        own.dedup_by_key(|fix| fix.time);
        let mut legs = Vec::from_iter(own.iter().map(|&fix| [fix, fix]));
        let successive = own.windows(2).map(|two| [two[0], two[1]]);
        legs.extend(successive.filter(|[from, to]| to.time - from.time <= self.max_gap));
        legs
    }

    fn place(&self, [from, to]: Leg<'_>, time: f64) -> Vec<f64> {
        let share =
            if from.time < to.time { (time - from.time) / (to.time - from.time) } else { 0.0 };
        if !matches!(self.metric, Metric::Haversine) {
            return from
                .position
                .iter()
                .zip(&to.position)
                .map(|(a, b)| a + share * (b - a))
                .collect();
        }
        let [a, b] = [from, to].map(|fix| {
            let [lon, lat] = [0, 1].map(|axis| fix.position[axis].to_radians());
            [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()]
        });
        let angle = 2.0 * (length(&a, &b) / 2.0).asin();
        if angle == 0.0 {
            return a.to_vec();
        }
        let weight = |share: f64| (share * angle).sin() / angle.sin();
        (0..3).map(|axis| weight(1.0 - share) * a[axis] + weight(share) * b[axis]).collect()
    }

    fn distance(&self, [a, b]: [Leg<'_>; 2], time: f64) -> f64 {
        self.between(&self.place(a, time), &self.place(b, time))
    }

    /// The closed intervals in which an entity is present. They may touch.
    pub fn presence(&self, entity: u32) -> Vec<Span> {
        self.legs(entity).iter().map(|[from, to]| [from.time, to.time]).collect()
    }

    /// Where an entity is, if it is present; on Earth, as a unit vector.
    pub fn place_of(&self, entity: u32, time: f64) -> Option<Vec<f64>> {
        let holds = |[from, to]: &Leg<'_>| from.time <= time && time <= to.time;
        self.legs(entity).into_iter().find(holds).map(|leg| self.place(leg, time))
    }

    /// The distance between two such places.
    pub fn between(&self, a: &[f64], b: &[f64]) -> f64 {
        let is_on_earth = matches!(self.metric, Metric::Haversine);
        if is_on_earth { 2.0 * EARTH_RADIUS * (length(a, b) / 2.0).asin() } else { length(a, b) }
    }

    /// The exact contacts.
    pub fn contacts(&self, radius: f64) -> ContactList {
        let entities = self.fixes.iter().map(|fix| fix.entity + 1).max().unwrap_or(0);
        let legs = Vec::from_iter((0..entities).map(|entity| self.legs(entity)));
        self.contacts_along(&legs, radius)
    }

    /// The exact contacts of entities that are present only along some legs.
    pub fn contacts_along(&self, legs: &[Vec<Leg<'_>>], radius: f64) -> ContactList {
        let entities = legs.len() as u32;
        let mut list = ContactList { entities, ..ContactList::default() };
        // On Earth a distance may fall, rise and fall again, but not within a short piece.
        let pieces = if matches!(self.metric, Metric::Haversine) { 8 } else { 1 };
        for (a, b) in (0..entities).flat_map(|b| (0..b).map(move |a| (a, b))) {
            for &first in &legs[a as usize] {
                for &second in &legs[b as usize] {
                    let from = first[0].time.max(second[0].time);
                    let to = first[1].time.min(second[1].time);
                    let at = |piece: u32| from + (to - from) * f64::from(piece) / f64::from(pieces);
                    for piece in
                        (0..pieces).filter(|&piece| from < to || (from == to && piece == 0))
                    {
                        let distance = |time| self.distance([first, second], time);
                        if let Some(span) = near([at(piece), at(piece + 1)], radius, distance) {
                            list.add(a, b, span);
                        }
                    }
                }
            }
        }
        list.joined(|_, _| false)
    }

    /// The contacts with their wobble forgiven.
    pub fn forgiven(&self, radius: f64, eps: f64) -> ContactList {
        let wider = self.contacts(radius * (1.0 + eps));
        self.contacts(radius).joined(|[a, b], gap| eps > 0.0 && wider.covers(a, b, gap))
    }
}

fn length(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

/// When a distance with one minimum is within the radius.
fn near([from, to]: Span, radius: f64, distance: impl Fn(f64) -> f64) -> Option<Span> {
    let is_near = |time| distance(time) <= radius;
    let [mut low, mut high] = [from, to];
    let mut inside = [from, to].into_iter().find(|&time| is_near(time));
    for _ in 0..40 {
        if inside.is_some() || from == to {
            break;
        }
        let [early, late] = [low + (high - low) / 3.0, high - (high - low) / 3.0];
        if distance(early) < distance(late) {
            high = late
        } else {
            low = early
        }
        inside = Some(early).filter(|&time| is_near(time));
    }
    let inside = inside?;
    Some([from, to].map(|end| {
        let [mut within, mut beyond] = [inside, end];
        if is_near(end) {
            return end;
        }
        for _ in 0..50 {
            let middle = (within + beyond) / 2.0;
            if is_near(middle) { within = middle } else { beyond = middle }
        }
        within
    }))
}
