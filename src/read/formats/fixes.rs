//! Tracks that a format gives whole, as a grid with a row for each fix. What it says of a track is
//! repeated on each of them.

use std::collections::HashSet;

use super::grid::{Column, Grid, TEXT, TRACK};
use super::records::Records;
use super::track_ids::{self, About, NAME, Track, names_an_entity};
use crate::model::wording::{counted, quoted};
use crate::model::{InputKind, Result, memory, note};
use crate::read::cells::times;

pub const TIME: &str = "time";
/// The number of a segment within its track. The first has none, so most files lack the column.
const SEGMENT: &str = "trkseg";

#[derive(Default)]
pub struct Fixes {
    /// A row for each fix, which a format may give any cells.
    pub rows: Records,
    /// The columns of those that are to have no role.
    pub attributes: Vec<String>,
    tracks: Vec<Track>,
    /// How many segments of the track have ended.
    segments: usize,
}

impl Fixes {
    /// Ends a row with its time and its position. `axes` names as many coordinates as are wanted.
    pub fn add(&mut self, time: &str, axes: &[&str], position: &[impl AsRef<str>]) -> Result<()> {
        self.rows.set(TIME, time)?;
        self.set_position(axes, position)?;
        if self.segments > 0 {
            self.rows.set_number(SEGMENT, &(self.segments + 1).to_string())?;
        }
        self.rows.end_row()
    }

    /// Says that the entity is not known to have gone straight from its last fix to its next.
    pub fn end_segment(&mut self) {
        self.segments += 1;
    }

    /// Two coordinates are set even if they are missing, so that the row is accounted for.
    pub fn set_position(&mut self, axes: &[&str], position: &[impl AsRef<str>]) -> Result<()> {
        for (at, axis) in axes.iter().enumerate().take(position.len().max(2)) {
            self.rows.set_number(axis, position.get(at).map_or("", AsRef::as_ref))?;
        }
        Ok(())
    }

    /// Makes a track of the fixes since the last one, if there are any. `time` names their times.
    pub fn end_track(&mut self, about: About, time: &str) -> Result<()> {
        let rows = self.tracks.last().map_or(0, |track| track.rows.end)..self.len();
        self.segments = 0;
        if rows.is_empty() {
            return Ok(());
        }
        let time_at = |row: usize| times::roughly(&self.rows.column(time)?.get(row).text());
        let ends = time_at(rows.start).zip(time_at(rows.end - 1));
        let period = ends.map(|(first, last)| [first.min(last), first.max(last)]);
        memory::push(&mut self.tracks, Track { rows, about, period })
    }

    pub fn len(&self) -> usize {
        self.rows.rows
    }

    /// Whether the fixes say whose they are, so that what holds them is a day or a team.
    pub fn have_own_ids(&self) -> bool {
        let tells_apart = |column: &Column| {
            let distinct = |track: &Track| {
                HashSet::<_>::from_iter(track.rows.clone().map(|row| column.get(row).text())).len()
            };
            let distinct: usize = self.tracks.iter().map(distinct).sum();
            let are_bare = self.tracks.iter().all(|track| track.about.0.is_empty());
            // The id of a fix is new on every row.
            (distinct > self.tracks.len() || are_bare) && 3 * distinct <= 2 * self.len()
        };
        let mut columns = self.rows.header.iter().zip(&self.rows.columns);
        columns.any(|(name, column)| names_an_entity(name) && tells_apart(column))
    }

    /// Gives each fix the attributes of its track, but for one. Returns their columns.
    fn repeat_attributes(&mut self, but: Option<&str>) -> Result<Vec<String>> {
        let own: HashSet<String> = self.rows.header.iter().cloned().collect();
        for Track { rows, about, .. } in &self.tracks {
            for (name, value) in about.0.iter().rev().filter(|(name, _)| Some(&**name) != but) {
                match own.contains(name) || name == TRACK {
                    true => self.rows.fill(&format!("{TRACK}.{name}"), rows.clone(), value)?,
                    false => self.rows.fill(name, rows.clone(), value)?,
                }
            }
        }
        Ok(self.rows.header[own.len()..].to_vec())
    }

    /// A table like any other, whose kind and ids are still to be found.
    pub fn into_plain_grid(mut self, format: &str) -> Result<Grid> {
        self.repeat_attributes(None)?;
        Ok(self.rows.into_grid(format))
    }

    pub fn into_grid(mut self, format: &str) -> Result<Grid> {
        let found = track_ids::of(&self.tracks);
        let mut ids = Column::default();
        for (track, id) in self.tracks.iter().zip(&found.ids) {
            track.rows.clone().try_for_each(|_| ids.push(TEXT, ids.texts.len() as f64))?;
            ids.texts.push(id)?;
        }
        let entities = HashSet::<_>::from_iter(&found.ids).len();
        let joined = found.taken_from.as_ref().filter(|_| entities < self.tracks.len()).map(|id| {
            let [parts, tracks] = [counted(self.tracks.len(), "part"), counted(entities, "track")];
            note!(RowsMerged, "Joined {parts} into {tracks}, by their {}.", quoted(id))
        });
        // An id stays a column of its own, so that a condition can name it as the file does.
        let name = found.taken_from.as_deref().filter(|&name| name == NAME);
        let mut attributes = self.repeat_attributes(name)?;
        attributes.retain(|name| name != NAME);
        attributes.append(&mut self.attributes);

        let mut grid = self.rows.into_grid(format);
        // A fix may have a "track" of its own, which is its course.
        for name in grid.header.iter_mut().chain(&mut attributes).filter(|name| *name == TRACK) {
            *name = format!("{TRACK} (2)");
        }
        grid.header.insert(0, TRACK.to_owned());
        grid.columns.insert(0, ids);
        Ok(Grid {
            kind: Some(InputKind::Tracks),
            has_local_ids: found.are_local,
            attributes,
            notes: Vec::from_iter(joined),
            ..grid
        })
    }
}
