//! Warnings about positions that cannot mean what they seem to.

use super::reader::Reader;
use crate::model::option::{ID, LAT, LON, TIME};
use crate::model::wording::{counted, quoted};
use crate::model::{Metric, Number, Tracks, note};
use crate::read::Reason;
use crate::read::skipped::spell_line;
use crate::read::source::{Row, Source};

/// In metres a second: well past the speed of sound, which no airliner reaches with any wind.
const TOP_SPEED: f64 = 400.0;
/// A shorter leg, in metres, may be too fast through the rounding of its times alone.
const LEAST_JUMP: f64 = 2000.0;
/// No degree of latitude or longitude is longer, in metres.
const LONGEST_DEGREE: f64 = 111_700.0;
/// The radius of the sphere of Web Mercator, in metres.
const MERCATOR_RADIUS: f64 = 6_378_137.0;

impl Reader<'_> {
    /// Keeps the first two zones that differ. The bands of one zone share its grid.
    #[inline]
    pub fn see_zone(&mut self, row: &dyn Row) {
        let Some(at) = self.roles.zone.filter(|_| self.zones.len() < 2) else { return };
        self.add_zone(&row.get(at).text());
    }

    pub fn add_zone(&mut self, zone: &str) {
        let number = |zone: &str| zone.trim_matches(char::is_alphabetic).trim().parse::<f64>().ok();
        if number(zone).is_some() && self.zones.iter().all(|known| number(known) != number(zone)) {
            self.zones.push(zone.to_owned());
        }
    }

    /// `coords` are those of all the usable rows.
    pub fn doubt_plane(&mut self, coords: &[f64]) {
        if let (Some(at), [one, other, ..]) = (self.roles.zone, &self.zones[..]) {
            self.draft.notes.push(note!(
                DoubtfulDistances,
                "{} has the zones {} and {}, whose coordinates cannot be compared but were; use \
                 latitudes and longitudes ({LAT}, {LON}), or one zone at a time.",
                quoted(&self.header[at]),
                quoted(one),
                quoted(other)
            ));
        }
        if let (true, Some(&northing)) = (self.roles.position.is_mercator, coords.get(1)) {
            let true_length = 1.0 / libm::cosh(northing / MERCATOR_RADIUS);
            self.draft.notes.push(note!(
                DoubtfulDistances,
                "The positions are in Web Mercator, whose metres are not true ones: at the first row, \
                 100 of them are {} m. Scale the radius, or convert them to degrees.",
                Number((100.0 * true_length).round())
            ));
        }
    }

    /// Most fixes have the id and time of another where the wrong column has one of those roles.
    pub fn doubt_repeats(&mut self, usable: usize) {
        let repeated = self.draft.skipped.iter().filter(|row| row.reason == Reason::RepeatedTime);
        if repeated.count() >= usable.max(1) {
            self.draft.notes.push(note!(
                DoubtfulReading,
                "Half of the fixes or more have the id and time of another, so the id may be that of a \
                 group, or the time too coarse; others can be chosen ({ID}, {TIME})."
            ));
        }
    }

    /// Warns of legs that are impossibly fast, if the units are known.
    pub fn doubt_jumps(&mut self, tracks: &Tracks, source: &dyn Source) {
        let units = self.draft.units;
        let (Ok(metre), Ok(second)) = (units.length("", "1m"), units.duration("", "1s")) else {
            return;
        };
        let top_speed =
            self.roles.top_speed.unwrap_or(TOP_SPEED) * metre.amount() / second.amount();
        let least_jump = LEAST_JUMP * metre.amount();
        let mut jumps = 0;
        let mut first = None;
        for stretch in tracks.stretches.iter() {
            for fix in stretch.first_fix as usize..stretch.last_fix as usize {
                let time = tracks.times[fix + 1] - tracks.times[fix];
                let Some(length) = length_beyond(tracks, fix, least_jump.max(top_speed * time))
                else {
                    continue;
                };
                jumps += 1;
                first.get_or_insert((stretch.entity as usize, fix + 1, length, time));
            }
        }
        let Some((entity, fix, length, time)) = first else { return };
        self.draft.notes.push(note!(
            Jumps,
            "Found {} at an impossible speed: {} jumps {}km in {} at {} {}. Two things may share an id, \
             or a fix be wrong; a condition on the greatest speed leaves such legs out.",
            counted(jumps, "leg"),
            quoted(tracks.ids.get(entity)),
            Number((length / metre.amount() / 1000.0).round()),
            units.whole_duration(time),
            self.noun,
            spell_line(source, self.lines.get(tracks.order.row_of(fix)))
        ));
    }
}

/// The length of the leg from a fix, if it is more than `least`.
fn length_beyond(tracks: &Tracks, fix: usize, least: f64) -> Option<f64> {
    let [from, to] = [fix, fix + 1].map(|fix| tracks.position(fix));
    let is_on_earth = matches!(tracks.metric, Metric::Haversine);
    // Nearly every leg is short even along the axes, and is spared the trigonometry.
    let along_axes: f64 = from.iter().zip(to).map(|(a, b)| (a - b).abs()).sum();
    if along_axes * if is_on_earth { LONGEST_DEGREE } else { 1.0 } <= least {
        return None;
    }
    let [from, to] = [from, to].map(|position| {
        let mut stored = Vec::new();
        tracks.metric.store(position, &mut stored);
        stored
    });
    let square: f64 = from.iter().zip(&to).map(|(a, b)| (a - b) * (a - b)).sum();
    Some(tracks.metric.given_radius(square.sqrt())).filter(|&length| length > least)
}
