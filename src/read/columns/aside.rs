//! Columns with no role of their own that could still change the answer: a height, a zone, a period.

use super::chooser::Chooser;
use super::ids::names_a_period;
use super::names;
use super::reading::Roles;
use crate::model::option::COORDS;
use crate::model::{InputKind, Number, note};
use crate::read::cells::numbers;

const HEIGHTS: &str = "altitude alt baroaltitude geoaltitude elevation elev ele depth floor hohe";
/// In a plane, these are likelier the height of a player, or an axis that was not chosen.
const HEIGHTS_ON_EARTH: &str = "height z";
/// With one of these, a column tells of a height and holds none.
const ABOUT_HEIGHTS: &str = "accuracy error err sd rate speed change gain source mode unit units";
/// Heights that differ by so much, in metres or in feet, are more than the noise of a receiver.
const GREAT_HEIGHT: f64 = 1000.0;

impl Chooser<'_> {
    /// The free columns that may number the periods.
    pub fn periods(&self) -> Vec<usize> {
        self.free().filter(|&at| names_a_period(&self.words[at])).collect()
    }

    /// The other roles must be settled.
    pub fn look_aside(&mut self, roles: &mut Roles) {
        if roles.kind != InputKind::Points {
            roles.periods = self.periods();
            roles.periods.retain(|at| !roles.id.contains(at));
        }
        if roles.kind.has_positions() && !roles.position.is_geographic {
            let is_on_a_grid = roles
                .position
                .coords
                .iter()
                .any(|&at| names::has_any(&self.words[at], "utm easting"));
            let is_zone = |&at: &usize| {
                let key = &self.keys[at];
                key.contains("zone") && (key.contains("utm") || is_on_a_grid && key == "zone")
            };
            let zone = self.free().find(is_zone);
            roles.zone = zone;
        }
        let is_flat = roles.position.is_geographic || roles.position.coords.len() == 2;
        if roles.kind == InputKind::Tracks && is_flat {
            self.note_height(roles.position.is_geographic);
        }
    }

    fn note_height(&mut self, is_on_earth: bool) {
        let is_height = |&at: &usize| {
            let words = &self.words[at];
            (names::has_any(words, HEIGHTS)
                || is_on_earth && names::has_any(words, HEIGHTS_ON_EARTH))
                && !names::has_any(words, ABOUT_HEIGHTS)
        };
        let range = |at: usize| {
            let values = self.sample.column(at).filter_map(numbers::degrees);
            let least = values.clone().reduce(f64::min)?;
            let most = values.reduce(f64::max)?;
            // One level among the first rows says little of the rest.
            (least < most || self.sample.is_partial).then_some((at, least, most))
        };
        let Some((at, least, most)) = self.free().filter(is_height).find_map(range) else { return };
        let name = self.list(&[at]);
        let remedy = match is_on_earth {
            true => String::new(),
            false => format!("; it can be one of the coordinates ({COORDS})"),
        };
        let what = format!("The height or depth in {name} was left out");
        let effect = format!("so those above one another count as near{remedy}.");
        self.notes.push(match most - least >= GREAT_HEIGHT {
            true => note!(
                DoubtfulDistances,
                "{what}, though it runs from {} to {}, {effect}",
                Number(least),
                Number(most)
            ),
            false => note!(HeightLeftOut, "{what}, {effect}"),
        });
    }
}
