//! How the members of one meeting of tracks moved.

use super::way::{Encounter, Way};
use crate::model::{Meeting, Result, Tracks, memory};

/// The work of gathering one waypoint, or of following a pair past it.
const WAYPOINT_STEPS: u64 = 16;

/// One entry of [`Descriptions`](crate::Descriptions).
pub struct Closeness {
    pub closest: f64,
    pub closest_at: f64,
    pub position: Vec<f64>,
    pub travelled: f64,
}

impl Closeness {
    /// Adds the steps that it took to `work`.
    pub fn of(tracks: &Tracks, meeting: &Meeting<'_>, work: &mut u64) -> Result<Self> {
        let mut ways = Vec::new();
        for &member in meeting.members {
            let way = Way::of(tracks, member as usize, [meeting.start, meeting.end])?;
            *work += WAYPOINT_STEPS * (1 + way.len() as u64);
            memory::push(&mut ways, way)?;
        }
        let mut nearest = Encounter::NONE;
        let mut nearest_pair = None;
        for (later, way) in ways.iter().enumerate() {
            for (earlier, other) in ways[..later].iter().enumerate() {
                *work += 1;
                if nearest.distance == 0.0 || way.keeps_beyond(other, nearest.distance) {
                    continue;
                }
                *work += WAYPOINT_STEPS * (way.len() + other.len()) as u64;
                let encounter = way.closest_to(other);
                if encounter.distance < nearest.distance {
                    nearest = encounter;
                    nearest_pair = Some([meeting.members[earlier], meeting.members[later]]);
                }
            }
        }
        let halfway = nearest_pair.and_then(|pair| {
            let [a, b] = pair.map(|member| tracks.position_at(member as usize, nearest.time));
            Some(tracks.metric.along(&a?, &b?, 0.5))
        });
        Ok(Self {
            closest: nearest_pair
                .map_or(f64::NAN, |_| tracks.metric.given_radius(nearest.distance)),
            closest_at: nearest.time,
            position: halfway.unwrap_or_else(|| vec![f64::NAN; tracks.dim]),
            travelled: ways.iter().map(|way| way.travelled).fold(f64::NAN, f64::min),
        })
    }
}
