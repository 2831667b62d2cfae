//! The columns of the lifespan.

use super::chooser::Chooser;
use crate::model::{Result, fail};
use crate::table::names::{self, Role};
use crate::table::times::{self, Kind};
use crate::table::{ReadOptions, dates};

/// The columns that say when a row is alive.
pub struct Lifespan {
    pub start: usize,
    /// The ends, or the durations.
    pub end: usize,
    pub is_duration: bool,
}

impl Chooser<'_> {
    pub fn lifespan(&mut self, options: &ReadOptions) -> Result<Lifespan> {
        if options.end.is_some() && options.duration.is_some() {
            fail!(BadArgument, "both an end and a duration column were named; name only one");
        }
        let mut start = self.given(&options.start)?;
        let mut end = self.given(&options.end)?;
        let mut duration = self.given(&options.duration)?;
        self.taken = [start, end, duration].into_iter().flatten().collect();
        if start.is_none() {
            start = self.choose(Role::Start, Some(Role::End), end)?;
        }
        self.taken.extend(start);
        if end.or(duration).is_none() {
            end = self.choose(Role::End, Some(Role::Start), start)?;
        }
        if end.or(duration).is_none() {
            duration = self.choose(Role::Duration, None, None)?;
        }
        self.taken.extend(end.or(duration));
        let (start, end) = match (start, end.or(duration)) {
            (Some(start), Some(end)) => (start, end),
            (start, end) => self.times_by_content(start, end)?,
        };
        Ok(Lifespan { start, end, is_duration: duration.is_some() })
    }

    /// Fills the missing roles if exactly as many columns hold dates, the earlier as the start.
    fn times_by_content(
        &mut self,
        start: Option<usize>,
        end: Option<usize>,
    ) -> Result<(usize, usize)> {
        let is_dated = |&at: &usize| {
            self.mostly(at, |text| times::kind(text) == Kind::Date) == Some(true)
                || (names::is_bare_time(&self.words[at]) && self.fits(at, Role::Start))
        };
        let mut dated: Vec<usize> = self.free().filter(is_dated).collect();
        // Beside times of day, a column of dates says which day.
        if dated.iter().any(|&at| self.holds_times_of_day(at)) {
            dated.retain(|&at| self.holds_times_of_day(at));
        }
        let instant =
            |text: &str| dates::parse(text).and_then(|date| date.day_first.or(date.month_first));
        let later = |a: usize, b: usize| {
            self.sample
                .rows
                .iter()
                .filter(|row| instant(&row[a]).zip(instant(&row[b])).is_some_and(|(a, b)| a > b))
                .count()
        };
        let (start, end) = match (start, end, &dated[..]) {
            (None, None, &[a, b]) if later(a, b) > later(b, a) => (b, a),
            (None, None, &[start, end])
            | (Some(start), None, &[end])
            | (None, Some(end), &[start]) => (start, end),
            (None, ..) => return self.missing("the start (--start)", Some(Role::Start)),
            _ => {
                return self.missing("the end (--end) or a duration (--duration)", Some(Role::End));
            }
        };
        let from = self.list(&[start]);
        let to = self.list(&[end]);
        self.notes.push(format!(
            "Going by their values, took lifespans to run from {from} to {to}; if not, name the \
             columns (--start, --end)."
        ));
        Ok((start, end))
    }

    /// For a start and an end that are only times of day, the columns that hold their dates.
    pub fn days(&mut self, start: usize, end: Option<usize>) -> Result<[Option<usize>; 2]> {
        let is_day = |&at: &usize| self.holds_dates(at) && !self.holds_times_of_day(at);
        let dated: Vec<usize> = self.free().filter(is_day).collect();
        let own = |role| {
            let named = self.candidates(role).filter(|(at, _)| dated.contains(at));
            named.min_by_key(|(_, others)| others.len()).map(|(at, _)| at)
        };
        let plain = dated.iter().copied().find(|&at| names::is_bare_time(&self.words[at]));
        let only = dated.first().copied().filter(|_| dated.len() == 1);
        let first = Some(start).filter(is_day).or(own(Role::Start)).or(plain).or(only);
        let sides = [(Some(start), first), (end, own(Role::End).or(first))];
        let mut days = [None; 2];
        for (side, (times, day)) in sides.into_iter().enumerate() {
            let Some(times) = times.filter(|&at| self.holds_times_of_day(at)) else { continue };
            let times = self.list(&[times]);
            self.notes.push(match day {
                Some(day) => format!("Took the dates for {times} from {}.", self.list(&[day])),
                None if dated.is_empty() => {
                    format!("{times} has no dates, so took it all as one day.")
                }
                None => fail!(
                    BadColumns,
                    "{times} holds times of day, and {} could each hold their dates; rename the \
                     right one \"date\"",
                    self.list(&dated)
                ),
            });
            days[side] = day;
        }
        Ok(days)
    }

    fn holds_dates(&self, at: usize) -> bool {
        let is_date = |text: &str| times::kind(text) == Kind::Date || times::is_compact_date(text);
        self.mostly(at, is_date) == Some(true)
    }
}
