//! The starts and ends, read once their whole columns can be seen.

use super::draft::Draft;
use super::reader::{Problem, Reader};
use crate::dataset::DAY;
use crate::model::decimal::without_noise;
use crate::model::option::{AS_OF, DATES, DURATION_UNIT, END};
use crate::model::wording::{counted, quoted};
use crate::model::{MAX_MAGNITUDE, Result, fail, memory, note};
use crate::read::Reason;
use crate::read::cells::numbers::{self, is_blank};
use crate::read::cells::times::{self, BLANK, Clock, UNREADABLE, placeholders};
use crate::read::cells::{dates, durations};
use crate::read::columns::{Ending, names};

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
            let times = self.draft.starts.iter_mut().chain(&mut self.draft.ends);
            times.filter(|time| time.is_finite()).for_each(|time| *time = times::PRESENT - *time);
            self.draft.notes.push(note!(
                TimeForm,
                "Read the times as years before present, and counted them back from 1950."
            ));
        }
        if let Ending::At(_) = self.roles.lifespan.ending {
            self.pass_midnight()?;
            self.raise_rough_ends()?;
            let Draft { starts, ends, end_cells, notes, .. } = &mut self.draft;
            notes.extend(placeholders::open_ends(starts, ends, end_cells, clock.has_dates)?);
        }
        if is_backwards && self.mostly_runs_backwards() {
            self.draft.notes.push(note!(
                TimesBackwards,
                "Most rows end before they start; if the times count backwards, as years before \
                 present do, say so ({DATES} before-present)."
            ));
        }

        if self.options.as_of.is_some() || !self.is_closed() {
            let as_of = self.as_of(clock)?;
            self.drop_rows(|reader, row| {
                let start = reader.draft.starts[row];
                let end = reader.draft.ends[row];
                let is_usable =
                    start.is_finite() && start <= if end == BLANK { as_of } else { end };
                (!is_usable).then(|| reader.time_problem(row, start, end))
            })?;
            self.close_ends(as_of);
        }
        if let Ending::After(_) = self.roles.lifespan.ending {
            self.draft.end_cells = Default::default();
        }
        self.draft.notes.extend(placeholders::doubt_starts(&self.draft.starts, clock.has_dates));
        Ok(())
    }

    fn read_columns(&mut self) -> Result<Clock> {
        let Draft { start_cells, end_cells, notes, .. } = &mut self.draft;
        let ending = &self.roles.lifespan.ending;
        let columns = [&*start_cells, &*end_cells];
        let sides = if ending.moment().is_some() { 2 } else { 1 };
        let clock = Clock::settle(&columns[..sides], self.options, self.decimal, notes)?;
        self.settle_units(clock.has_dates)?;
        let starts = clock.read_column(&mut self.draft.start_cells)?;
        self.draft.ends = match *ending {
            Ending::At(_) => clock.read_column(&mut self.draft.end_cells)?,
            Ending::After(at) => self.ends_from_durations(&starts, &self.header[at])?,
            Ending::Open => memory::filled(BLANK, starts.len())?,
            Ending::Instant => memory::collect(starts.iter().copied())?,
        };
        self.draft.starts = starts;
        Ok(clock)
    }

    fn settle_units(&mut self, has_dates: bool) -> Result<()> {
        let mut units = self.draft.units;
        if has_dates {
            units = units.dates();
        }
        if let Some(word) = &self.options.time_unit {
            units = units.time_unit(word)?;
        }
        if let Some(word) = &self.options.length_unit {
            units = units.length_unit(word)?;
        }
        self.draft.units = if self.draft.len() == 0 { units.any_times() } else { units };
        Ok(())
    }

    /// Whether every row has a start and an end, in order. It looks at all, which is quickest.
    fn is_closed(&self) -> bool {
        let rows = self.draft.starts.iter().zip(&self.draft.ends);
        rows.fold(true, |all, (&start, &end)| {
            all & (UNREADABLE < start) & (start <= end) & (end < BLANK)
        })
    }

    /// When the open ends close.
    fn as_of(&self, clock: Clock) -> Result<f64> {
        if let Some(text) = &self.options.as_of {
            return clock
                .read(text.trim())?
                .map_or_else(|| self.draft.units.time("as-of", text), Ok);
        }
        let rows = self.draft.starts.iter().zip(&self.draft.ends);
        let usable = rows.filter(|(start, end)| start.is_finite() && end >= start);
        let times = usable.map(|(&start, &end)| if end == BLANK { start } else { end });
        Ok(times
            .filter(|&time| !placeholders::is_never(time, clock.has_dates))
            .fold(f64::MIN, f64::max))
    }

    fn mostly_runs_backwards(&self) -> bool {
        let rows = self.draft.starts.iter().zip(&self.draft.ends);
        2 * rows.filter(|(start, end)| end < start && end.is_finite() && start.is_finite()).count()
            > self.draft.len()
    }

    /// A shift from 22:00 to 06:00, with one date, ends on the next day.
    fn pass_midnight(&mut self) -> Result<()> {
        if !self.roles.lifespan.has_one_date() {
            return Ok(());
        }
        let Draft { starts, ends, end_cells, notes, .. } = &mut self.draft;
        let mut count = 0;
        for (at, (&start, end)) in starts.iter().zip(ends).enumerate() {
            if (start - DAY..start).contains(end) && start.is_finite() {
                *end += DAY;
                end_cells.set_instant(at, *end)?;
                count += 1;
            }
        }
        notes.extend((count > 0).then(|| {
            note!(
                TimeForm,
                "Took {} whose end is earlier in the day to end on the next day.",
                counted(count, "row")
            )
        }));
        Ok(())
    }

    /// An end that names only the day, the month or the year in which its row began is not before
    /// that start.
    fn raise_rough_ends(&mut self) -> Result<()> {
        if !self.draft.has_dates() || self.is_closed() {
            return Ok(());
        }
        let Draft { starts, ends, end_cells, notes, .. } = &mut self.draft;
        let is_in_pieces =
            self.roles.lifespan.ending.moment().is_some_and(|end| end.as_whole().is_none());
        let mut count = 0;
        for (at, (&start, end)) in
            starts.iter().zip(ends).enumerate().filter(|(_, (start, end))| **end < **start)
        {
            let text = end_cells.text(at);
            let (Some(first), Some(mut last)) = (dates::iso(start), dates::iso(*end)) else {
                continue;
            };
            // A piece that is not known was taken to be the first.
            for longest in ["2024-12", "2024"] {
                if (is_in_pieces || text.len() <= longest.len()) && last.ends_with("-01") {
                    last.truncate(last.len() - "-01".len());
                }
            }
            if start.is_finite()
                && !text.is_empty()
                && !text.contains(':')
                && first.starts_with(&last)
            {
                *end = start;
                end_cells.set_instant(at, start)?;
                count += 1;
            }
        }
        notes.extend((count > 0).then(|| {
            note!(
                TimeForm,
                "Took {} whose end names only the day, month or year of its start to end as it starts.",
                counted(count, "row")
            )
        }));
        Ok(())
    }

    fn close_ends(&mut self, as_of: f64) {
        let mut open = 0;
        for end in self.draft.ends.iter_mut().filter(|end| **end == BLANK) {
            *end = as_of;
            open += 1;
        }
        if open == 0 {
            return;
        }
        let when = times::show(as_of, self.draft.has_dates());
        let why = if self.options.as_of.is_none() {
            format!(", the latest time in the file ({AS_OF})")
        } else {
            String::new()
        };
        self.draft.notes.push(match self.roles.lifespan.ending {
            Ending::Open => note!(OpenEnds, "Found no column of ends ({END}), so took every row to be still alive on {when}{why}."),
            _ => note!(OpenEnds, "Took {} with no end to be still alive on {when}{why}.", counted(open, "row")),
        });
    }

    fn time_problem(&self, row: usize, start: f64, end: f64) -> Problem {
        let lifespan = &self.roles.lifespan;
        let first = quoted(&self.header[lifespan.start.lead()]);
        let start_is =
            || format!("{first} is {}", quoted(&self.draft.start_cells.shown(row, start)));
        let end_is = || {
            let at = lifespan.ending.moment().map(|end| end.lead()).or(lifespan.ending.duration());
            let name = at.map_or("", |at| &self.header[at]);
            format!("{} is {}", quoted(name), quoted(&self.draft.end_cells.shown(row, end)))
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
        let has_dates = self.draft.has_dates();
        let unit = match &self.options.duration_unit {
            _ if !has_dates => Some(1.0),
            Some(unit) => match durations::unit_size(unit) {
                None => fail!(
                    BadArgument,
                    "unknown duration unit {unit:?}; use ms, s, min, h, d, w or y"
                ),
                size => size,
            },
            None => names::words(name).iter().find_map(|word| durations::unit_size(word)),
        };
        let mut ends = Vec::new();
        for (text, &start) in self.draft.end_cells.texts().zip(starts) {
            let length = match (numbers::number(text, self.decimal)?, unit) {
                _ if is_blank(text) => Some(BLANK),
                (Some(count), Some(unit)) => Some(count * unit),
                (Some(_), None) => fail!(
                    BadColumns,
                    "the starts are dates, but the durations in {}, such as {text}, have no unit; \
                     give one ({DURATION_UNIT} min, h, d, …)",
                    quoted(name)
                ),
                (None, _) => durations::parse(text).filter(|_| has_dates),
            };
            let end = length.map(|length| match length {
                BLANK => BLANK,
                0.0 => start,
                _ => without_noise(start + length, start.abs()),
            });
            let is_usable = |end: &f64| length == Some(BLANK) || end.abs() <= MAX_MAGNITUDE;
            memory::push(&mut ends, end.filter(is_usable).unwrap_or(UNREADABLE))?;
        }
        Ok(ends)
    }
}
