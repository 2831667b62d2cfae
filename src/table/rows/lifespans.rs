//! The starts and ends, read once their whole columns can be seen.

use super::reader::{BACKWARDS, Problem, Reader};
use crate::model::{MAX_MAGNITUDE, Result, fail, memory};
use crate::table::columns::Ending;
use crate::table::numbers::{self, is_blank};
use crate::table::times::{self, BLANK, Clock, UNREADABLE, placeholders};
use crate::table::units::DAY;
use crate::table::wording::{counted, quoted};
use crate::table::{Reason, Table, names, units};

/// Words in the name of a column of years before present.
const BEFORE_PRESENT: &str = "bp ybp calbp";

impl Reader<'_> {
    /// Reads the starts and ends, closes the open ones, and drops the rows that they spoil.
    pub fn read_times(&mut self) -> Result<()> {
        let mut clock = self.read_columns()?;
        let is_backwards = !self.is_closed()
            && self.mostly_runs_backwards()
            && !clock.has_dates
            && self.options.dates.is_none();
        let is_named = |at: usize| names::has_any(&names::words(&self.header[at]), BEFORE_PRESENT);
        if is_backwards && self.roles.lifespan.columns().any(is_named) {
            clock = clock.counting_back();
            let times = self.table.starts.iter_mut().chain(&mut self.table.ends);
            times.filter(|time| time.is_finite()).for_each(|time| *time = times::PRESENT - *time);
            let note = "Read the times as years before present, and counted them back from 1950.";
            self.table.notes.push(note.to_owned());
        }
        if let Ending::At(_) = self.roles.lifespan.ending {
            self.pass_midnight()?;
            let Table { starts, ends, end_cells, notes, .. } = &mut self.table;
            notes.extend(placeholders::open_ends(starts, ends, end_cells, clock.has_dates)?);
        }
        if is_backwards && self.mostly_runs_backwards() {
            self.table.notes.push(BACKWARDS.to_owned());
        }

        self.table.places = memory::collect(0..self.table.len() as u32)?;
        if self.options.as_of.is_some() || !self.is_closed() {
            let as_of = self.as_of(clock)?;
            self.drop_rows(|reader, row| {
                let start = reader.table.starts[row];
                let end = reader.table.ends[row];
                let is_usable =
                    start.is_finite() && start <= if end == BLANK { as_of } else { end };
                (!is_usable).then(|| reader.time_problem(row, start, end))
            })?;
            self.close_ends(as_of);
        }
        if let Ending::After(_) = self.roles.lifespan.ending {
            self.table.end_cells = Default::default();
        }
        self.table.notes.extend(placeholders::doubt_starts(&self.table.starts, clock.has_dates));
        Ok(())
    }

    fn read_columns(&mut self) -> Result<Clock> {
        let Table { start_cells, end_cells, notes, .. } = &mut self.table;
        let ending = &self.roles.lifespan.ending;
        let columns = [&*start_cells, &*end_cells];
        let sides = if ending.moment().is_some() { 2 } else { 1 };
        let clock = Clock::settle(&columns[..sides], self.options, self.decimal, notes)?;
        self.table.has_dates = clock.has_dates;
        let starts = clock.read_column(&mut self.table.start_cells)?;
        self.table.ends = match *ending {
            Ending::At(_) => clock.read_column(&mut self.table.end_cells)?,
            Ending::After(at) => self.ends_from_durations(&starts, &self.header[at])?,
            Ending::Open => memory::filled(BLANK, starts.len())?,
            Ending::Instant => memory::collect(starts.iter().copied())?,
        };
        self.table.starts = starts;
        Ok(clock)
    }

    /// Whether every row has a start and an end, in order. It looks at all, which is quickest.
    fn is_closed(&self) -> bool {
        let rows = self.table.starts.iter().zip(&self.table.ends);
        rows.fold(true, |all, (&start, &end)| {
            all & (UNREADABLE < start) & (start <= end) & (end < BLANK)
        })
    }

    /// When the open ends close.
    fn as_of(&self, clock: Clock) -> Result<f64> {
        if let Some(text) = &self.options.as_of {
            return clock.read(text.trim())?.map_or_else(|| self.table.time(text, "as-of"), Ok);
        }
        let rows = self.table.starts.iter().zip(&self.table.ends);
        let usable = rows.filter(|(start, end)| start.is_finite() && end >= start);
        let times = usable.map(|(&start, &end)| if end == BLANK { start } else { end });
        Ok(times
            .filter(|&time| !placeholders::is_never(time, clock.has_dates))
            .fold(f64::MIN, f64::max))
    }

    fn mostly_runs_backwards(&self) -> bool {
        let rows = self.table.starts.iter().zip(&self.table.ends);
        2 * rows.filter(|(start, end)| end < start && end.is_finite() && start.is_finite()).count()
            > self.table.len()
    }

    /// A shift from 22:00 to 06:00, with one date, ends on the next day.
    fn pass_midnight(&mut self) -> Result<()> {
        if !self.roles.lifespan.has_one_date() {
            return Ok(());
        }
        let Table { starts, ends, end_cells, notes, .. } = &mut self.table;
        let mut count = 0;
        for (at, (&start, end)) in starts.iter().zip(ends).enumerate() {
            if (start - DAY..start).contains(end) && start.is_finite() {
                *end += DAY;
                end_cells.set_instant(at, *end)?;
                count += 1;
            }
        }
        notes.extend((count > 0).then(|| {
            format!(
                "Took {} whose end is earlier in the day to end on the next day.",
                counted(count, "row")
            )
        }));
        Ok(())
    }

    fn close_ends(&mut self, as_of: f64) {
        let mut open = 0;
        for end in self.table.ends.iter_mut().filter(|end| **end == BLANK) {
            *end = as_of;
            open += 1;
        }
        if open == 0 {
            return;
        }
        let when = times::show(as_of, self.table.has_dates);
        let why = if self.options.as_of.is_none() {
            ", the latest time in the file (--as-of)"
        } else {
            ""
        };
        self.table.notes.push(match self.roles.lifespan.ending {
            Ending::Open => format!("Found no column of ends (--end), so took every row to be still alive on {when}{why}."),
            _ => format!("Took {} with no end to be still alive on {when}{why}.", counted(open, "row")),
        });
    }

    fn time_problem(&self, place: usize, start: f64, end: f64) -> Problem {
        let lifespan = &self.roles.lifespan;
        let first = quoted(&self.header[lifespan.start.lead()]);
        let start_is =
            || format!("{first} is {}", quoted(&self.table.start_cells.shown(place, start)));
        let end_is = || {
            let at = lifespan.ending.moment().map(|end| end.lead()).or(lifespan.ending.duration());
            let name = at.map_or("", |at| &self.header[at]);
            format!("{} is {}", quoted(name), quoted(&self.table.end_cells.shown(place, end)))
        };
        let is_instant = matches!(lifespan.ending, Ending::Instant);
        let (reason, detail) = match (start, end) {
            (BLANK, _) if is_instant => (Reason::NoTime, format!("{first} is blank")),
            (BLANK, _) => (Reason::NoStart, format!("{first} is blank")),
            (UNREADABLE, _) => (Reason::UnreadableTime, start_is()),
            (_, UNREADABLE) => (Reason::UnreadableTime, end_is()),
            (_, BLANK) => (Reason::EndBeforeStart, format!("{}, after the as-of time", start_is())),
            _ => (Reason::EndBeforeStart, format!("{} but {}", start_is(), end_is())),
        };
        Problem { reason, detail }
    }

    fn ends_from_durations(&self, starts: &[f64], name: &str) -> Result<Vec<f64>> {
        let has_dates = self.table.has_dates;
        let unit = match &self.options.duration_unit {
            _ if !has_dates => Some(1.0),
            Some(unit) => match units::duration_size(unit) {
                None => fail!(
                    BadArgument,
                    "unknown duration unit {unit:?}; use ms, s, min, h, d, w or y"
                ),
                size => size,
            },
            None => names::words(name).iter().find_map(|word| units::duration_size(word)),
        };
        let mut ends = Vec::new();
        for (text, &start) in self.table.end_cells.texts().zip(starts) {
            let length = match (numbers::number(text, self.decimal)?, unit) {
                _ if is_blank(text) => Some(BLANK),
                (Some(count), Some(unit)) => Some(count * unit),
                (Some(_), None) => fail!(
                    BadColumns,
                    "the starts are dates, but the durations in {}, such as {text}, have no unit; \
                     give one (--duration-unit min, h, d, …)",
                    quoted(name)
                ),
                (None, _) => units::duration(text).filter(|_| has_dates),
            };
            let end = length.map(|length| match length {
                BLANK => BLANK,
                0.0 => start,
                _ => numbers::without_noise(start + length, start.abs()),
            });
            let is_usable = |end: &f64| length == Some(BLANK) || end.abs() <= MAX_MAGNITUDE;
            memory::push(&mut ends, end.filter(is_usable).unwrap_or(UNREADABLE))?;
        }
        Ok(ends)
    }
}
