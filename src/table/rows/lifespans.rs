//! The starts and ends, read once their whole columns can be seen.

use super::reader::{Problem, Reader};
use crate::model::{MAX_MAGNITUDE, Result, fail, memory};
use crate::table::numbers::{self, is_blank};
use crate::table::times::{self, BLANK, Clock, UNREADABLE};
use crate::table::wording::{counted, quoted};
use crate::table::{Reason, Skipped, Table, Texts, names, units};

impl Reader<'_> {
    /// Reads the starts and ends, closes the open ones, and drops the rows that they spoil.
    pub fn read_times(&mut self) -> Result<()> {
        let Table { start_texts, end_texts, notes, .. } = &mut self.table;
        let columns = if self.roles.is_duration {
            vec![&*start_texts]
        } else {
            vec![&*start_texts, &*end_texts]
        };
        let clock = Clock::settle(&columns, self.options, self.decimal, notes)?;
        self.table.has_dates = clock.has_dates;
        let mut starts = clock.read_column(&self.table.start_texts)?;
        let mut ends = match self.roles.is_duration {
            true => self.ends_from_durations(&starts)?,
            false => clock.read_column(&self.table.end_texts)?,
        };

        let usable =
            starts.iter().zip(&ends).filter(|(start, end)| start.is_finite() && end >= start);
        let latest = usable
            .map(|(&start, &end)| if end == BLANK { start } else { end })
            .fold(f64::MIN, f64::max);
        let as_of = match &self.options.as_of {
            None => latest,
            Some(text) => {
                clock.read(text.trim())?.map_or_else(|| self.table.time(text, "as-of"), Ok)?
            }
        };
        let dim = self.table.dim;
        let mut open = 0;
        let len = starts.len();
        memory::reserve(&mut self.table.places, len)?;
        for place in 0..len {
            let start = starts[place];
            let end = if ends[place] == BLANK { as_of } else { ends[place] };
            if !(start.is_finite() && start <= end) {
                let Problem { reason, detail } = self.time_problem(place, start, ends[place]);
                let line = self.lines[place];
                let id = self.table.ids.get(place).to_owned();
                memory::push(&mut self.table.skipped, Skipped { line, id, reason, detail })?;
                continue;
            }
            open += usize::from(ends[place] == BLANK);
            let row = self.table.places.len();
            starts[row] = start;
            ends[row] = end;
            if row < place {
                self.table.coords.copy_within(place * dim..(place + 1) * dim, row * dim);
            }
            self.table.places.push(place as u32);
        }
        let table = &mut self.table;
        table.coords.truncate(table.places.len() * dim);
        starts.truncate(table.places.len());
        ends.truncate(table.places.len());
        table.starts = starts;
        table.ends = ends;
        if self.roles.is_duration {
            table.end_texts = Texts::default();
            (0..len).try_for_each(|_| table.end_texts.push(""))?;
        }
        if open > 0 {
            let rows = counted(open, "row");
            let when = times::show(as_of, clock.has_dates);
            let why = if self.options.as_of.is_none() {
                ", the latest time in the file (--as-of)"
            } else {
                ""
            };
            table.notes.push(format!("Took {rows} with no end to be still alive on {when}{why}."));
        }
        Ok(())
    }

    fn time_problem(&self, place: usize, start: f64, end: f64) -> Problem {
        let from = self.table.start_texts.get(place);
        let to = self.table.end_texts.get(place);
        let holds =
            |at: usize, text: &str| format!("{} is {}", quoted(&self.header[at]), quoted(text));
        let start_is = || holds(self.roles.start, from);
        let end_is = || holds(self.roles.end, to);
        match (start, end) {
            (BLANK, _) => Problem {
                reason: Reason::NoStart,
                detail: format!("{} is blank", quoted(&self.header[self.roles.start])),
            },
            (UNREADABLE, _) => Problem { reason: Reason::UnreadableTime, detail: start_is() },
            (_, UNREADABLE) => Problem { reason: Reason::UnreadableTime, detail: end_is() },
            (_, BLANK) => Problem {
                reason: Reason::EndBeforeStart,
                detail: format!("{}, after the as-of time", start_is()),
            },
            _ => Problem {
                reason: Reason::EndBeforeStart,
                detail: format!("{} but {}", start_is(), end_is()),
            },
        }
    }

    fn ends_from_durations(&self, starts: &[f64]) -> Result<Vec<f64>> {
        let name = &self.header[self.roles.end];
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
        for (text, &start) in self.table.end_texts.iter().zip(starts) {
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
