//! The column that names the place of a visit.

use super::chooser::{Chooser, sorted};
use super::ids::MARKS;
use super::names::{self, is_among};
use super::reading::Roles;
use crate::model::option::PLACE;
use crate::model::{InputKind, Result};

/// Places that are shared. Where a table has several, the earlier word is likelier to be where
/// people or animals meet: a room before its building, and a station before its receiver.
const PLACE_WORDS: &str = "place room ward careunit feeder nest box nestbox roost burrow den pen \
                           paddock table station receiver antenna reader logger beacon ap \
                           checkpoint gate venue location loc site berth port zone area \
                           department dept unit clinic facility hospital building farm bed \
                           ort raum zimmer lieu salle lugar sala";

impl Chooser<'_> {
    /// Keeps the columns that the caller named from being taken for times.
    pub fn reserve_visit_labels(&mut self) -> Result<()> {
        self.taken.extend(self.given(&self.options.place)?);
        self.taken.extend(self.find_all(self.options.id.as_deref().unwrap_or_default())?);
        Ok(())
    }

    pub fn place(&mut self, roles: &mut Roles) -> Result<()> {
        roles.place = self.given(&self.options.place)?;
        if roles.place.is_some() {
            return Ok(());
        }
        let ranks = self.free().filter_map(|at| Some((self.place_rank(at)?, at)));
        let columns = Vec::from_iter(sorted(ranks.collect()).iter().map(|&(_, at)| at));
        let Some(&place) = columns.first() else {
            return self.missing(&format!("the place ({PLACE})"), None);
        };
        if columns.len() > 1 {
            self.state_choice("place", PLACE, &columns);
        }
        roles.place = Some(place);
        self.taken.push(place);
        Ok(())
    }

    /// Where in [`PLACE_WORDS`] the name ends, if the column could hold the places. A `room_type`
    /// is no room, and a `from_station` is one end of a trip.
    fn place_rank(&self, at: usize) -> Option<usize> {
        let words = &self.words[at];
        let last = words.iter().rfind(|word| !is_among(word, MARKS))?;
        let stem = last.strip_suffix("id").unwrap_or(last);
        let rank = PLACE_WORDS.split(' ').position(|known| known == stem)?;
        let is_terminus = names::has_any(
            words,
            "start end from to origin destination departure arrival home birth",
        );
        let filled = self.sample.column(at).filter(|text| !text.is_empty()).count();
        let is_shared = self.distinct(at).len() < filled;
        let is_known = self.options.kind == Some(InputKind::Visits) || self.sample.rows.is_empty();
        (!is_terminus && (is_shared || is_known && filled == self.sample.rows.len()))
            .then_some(rank)
    }
}
