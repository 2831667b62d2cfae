//! Gives the columns their roles, by name and by content.
//!
//! The plainest name whose values fit wins. If others were plausible, a note says so; if two are
//! equally plain, the caller is asked.

mod chooser;
mod lifespan;
mod position;

use std::borrow::Cow;

use chooser::Chooser;
use lifespan::Lifespan;
use position::Position;

use super::names::{self, Role};
use super::numbers::is_blank;
use super::sample::Sample;
use super::source::Row;
use super::{ReadOptions, dates, times};
use crate::model::Result;

/// The columns that a table was read from, by name.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "wasm-table", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Columns {
    /// The coordinates, in order. For a place on Earth: the longitude, then the latitude.
    pub coords: Vec<String>,
    /// The starts.
    pub start: String,
    /// The ends, unless durations stand in for them.
    pub end: Option<String>,
    /// The durations.
    pub duration: Option<String>,
    /// The ids.
    pub id: Option<String>,
    /// The names to show.
    pub name: Option<String>,
}

/// The same, by position.
pub struct Roles {
    pub coords: Vec<usize>,
    pub is_geographic: bool,
    pub start: usize,
    /// The ends, or the durations.
    pub end: usize,
    pub is_duration: bool,
    /// Where the start and the end are times of day, their dates.
    pub days: [Option<usize>; 2],
    pub id: Option<usize>,
    pub name: Option<usize>,
    pub kept: Vec<usize>,
}

impl Roles {
    pub fn settle(sample: &Sample, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Self> {
        let words = sample.header.iter().map(|name| names::words(name)).collect();
        let mut chooser = Chooser { sample, words, taken: Vec::new(), notes };
        let Lifespan { start, end, is_duration } = chooser.lifespan(options)?;
        chooser.taken.extend([start, end]);
        let days = chooser.days(start, (!is_duration).then_some(end))?;
        chooser.taken.extend(days.into_iter().flatten());
        let Position { coords, is_geographic } = chooser.position(options)?;
        chooser.taken.extend(&coords);
        let name = chooser.label(Role::Name, &options.name)?;
        let id = chooser.label(Role::Id, &options.id)?.or(name.filter(|_| options.id.is_none()));
        let kept = options.keep.iter().map(|name| chooser.find(name)).collect::<Result<_>>()?;
        Ok(Self { coords, is_geographic, start, end, is_duration, days, id, name, kept })
    }

    pub fn named(&self, header: &[String]) -> Columns {
        let name = |at: usize| header[at].clone();
        Columns {
            coords: self.coords.iter().copied().map(name).collect(),
            start: name(self.start),
            end: (!self.is_duration).then(|| name(self.end)),
            duration: self.is_duration.then(|| name(self.end)),
            id: self.id.map(name),
            name: self.name.map(name),
        }
    }

    /// A row's start and end, each joined to its date if that is in another column.
    #[inline]
    pub fn time_texts<'a>(&self, row: &'a dyn Row) -> [Cow<'a, str>; 2] {
        let texts = [row.get(self.start).text(), row.get(self.end).text()];
        if self.days == [None; 2] {
            return texts;
        }
        let has_two_dates = matches!(self.days, [Some(first), Some(last)] if first != last);
        std::array::from_fn(|side| {
            let time = texts[side].clone();
            match self.days[side].map(|at| row.get(at).text()) {
                Some(day) if times::is_open(&day) || (has_two_dates && is_blank(&time)) => day,
                Some(day) if dates::is_time_of_day(&time) => times::on_day(&day, &time).into(),
                _ => time,
            }
        })
    }
}
