//! Reads every row of a source into a table. Positions are read at once; times are kept as text
//! until their whole columns can be seen.

use super::columns::Roles;
use super::formats::{Cell, Row, Source};
use super::numbers::{self, is_blank};
use super::sample::{Sample, counted};
use super::skipped::{self, quoted};
use super::times::{self, BLANK, Clock, UNREADABLE};
use super::{Decimal, ReadOptions, Reason, Skipped, Table, Texts, limits, names, units};
use crate::model::{MAX_MAGNITUDE, Metric, Result, check_dim, fail, memory};

/// Why a row cannot be used.
type Problem = (Reason, String);

pub fn read(
    source: &dyn Source,
    options: &ReadOptions,
    progress: &mut dyn FnMut(f64),
) -> Result<Table> {
    let mut sample = Sample::of(source)?;
    let mut notes = std::mem::take(&mut sample.notes);
    let mut options = options.clone();
    let is_placed = !options.coords.is_empty() || options.lat.is_some() || options.lon.is_some();
    if let Some([lon, lat]) = source.geometry().filter(|_| !is_placed) {
        (options.lon, options.lat) = (Some(lon.to_owned()), Some(lat.to_owned()));
    }
    let options = &options;
    let roles = Roles::settle(&sample, options, &mut notes)?;
    let implied = if roles.is_geographic { Metric::Haversine } else { Metric::Euclidean };
    let metric = options.metric.clone().unwrap_or(implied);
    let dim = dimension(&sample, &roles)?;
    metric.validate(dim)?;
    let numeric = roles.coords.iter().take(8).chain([&roles.start, &roles.end]);
    let proven = numbers::proven_mark(numeric.flat_map(|&at| sample.column(at)));

    let mut reader = Reader {
        table: Table {
            coords: Vec::new(),
            dim,
            starts: Vec::new(),
            ends: Vec::new(),
            metric,
            columns: roles.named(&sample.header),
            header: sample.header.clone(),
            has_dates: false,
            notes,
            skipped: Vec::new(),
            places: Vec::new(),
            ids: Texts::default(),
            names: Texts::default(),
            start_texts: Texts::default(),
            end_texts: Texts::default(),
            kept: roles.kept.iter().map(|_| Texts::default()).collect(),
        },
        header: &sample.header,
        decimal: options.decimal.or(proven),
        roles,
        options,
        lines: Vec::new(),
    };
    let mut seen = 0_usize;
    source.scan(&mut |place, row| {
        let is_filled = !row.is_empty();
        seen += usize::from(is_filled);
        if is_filled && seen > sample.preamble {
            limits::check_rows((seen - sample.preamble) as u64)?;
            reader.read_row(row, place.line, seen - sample.preamble)?;
            if seen.is_multiple_of(16_384) {
                progress(place.share);
            }
        }
        Ok(true)
    })?;
    reader.read_times()?;
    reader.finish(source.noun())
}

/// The number of coordinates, where a list counts as its usual length.
fn dimension(sample: &Sample, roles: &Roles) -> Result<usize> {
    let width = |&at: &usize| {
        let mut lengths: Vec<_> =
            sample.column(at).filter_map(numbers::list).map(Iterator::count).collect();
        lengths.sort_unstable();
        lengths.get(lengths.len() / 2).map_or(1, |&usual| usual.max(1))
    };
    let dim = roles.coords.iter().map(width).sum();
    check_dim(dim).map(|()| dim)
}

struct Reader<'a> {
    table: Table,
    header: &'a [String],
    roles: Roles,
    options: &'a ReadOptions,
    decimal: Option<Decimal>,
    /// For each row with a position.
    lines: Vec<u64>,
}

impl Reader<'_> {
    fn read_row(&mut self, row: &dyn Row, line: u64, number: usize) -> Result<()> {
        let id = match self.roles.id.map(|at| row.get(at).text()) {
            None => number.to_string().into(),
            Some(id) if id.is_empty() => format!("#{number}").into(),
            Some(id) => id,
        };
        let filled = self.table.coords.len();
        if let Some((reason, detail)) = self.read_position(row)? {
            self.table.coords.truncate(filled);
            return memory::push(
                &mut self.table.skipped,
                Skipped { line, id: id.into(), reason, detail },
            );
        }
        self.table.ids.push(&id)?;
        if let Some(at) = self.roles.name {
            self.table.names.push(&row.get(at).text())?;
        }
        self.table.start_texts.push(&row.get(self.roles.start).text())?;
        self.table.end_texts.push(&row.get(self.roles.end).text())?;
        for (texts, &at) in self.table.kept.iter_mut().zip(&self.roles.kept) {
            texts.push(&row.get(at).text())?;
        }
        memory::push(&mut self.lines, line)
    }

    fn read_position(&mut self, row: &dyn Row) -> Result<Option<Problem>> {
        if let Some(extra) =
            (self.header.len()..row.len()).rfind(|&at| !row.get(at).text().is_empty())
        {
            let detail = format!("it has {} cells and the header {}", extra + 1, self.header.len());
            return Ok(Some((Reason::TooManyCells, detail)));
        }
        let Table { coords, dim, metric, .. } = &mut self.table;
        memory::reserve(coords, *dim)?;
        let filled = coords.len();
        for &at in &self.roles.coords {
            let (cell, before) = (row.get(at), coords.len());
            let mut put = |value: Option<f64>| coords.push(value.unwrap_or(f64::NAN));
            match cell {
                Cell::Number(value) if !value.is_nan() => put(Some(value)),
                Cell::Date(_) => put(None),
                Cell::List(values) => {
                    values.iter().take(*dim + 1).for_each(|&value| put(Some(value)))
                }
                Cell::Text(text) if !is_blank(text) => match numbers::list(text) {
                    Some(values) => values.take(*dim + 1).for_each(put),
                    None if self.roles.is_geographic => put(numbers::degrees(text)),
                    None => put(numbers::number(text, self.decimal)?),
                },
                _ => {}
            }
            let name = || quoted(&self.header[at]);
            if coords.len() == before {
                return Ok(Some((Reason::NoPosition, format!("{} is blank", name()))));
            }
            if !coords[before..].iter().all(|value| value.abs() <= MAX_MAGNITUDE) {
                let detail = format!("{} is {}", name(), quoted(&cell.text()));
                return Ok(Some((Reason::ImpossibleCoordinate, detail)));
            }
        }
        let position = &coords[filled..];
        let objection = match position.len() == *dim {
            true => metric.objection(position),
            false => Some(format!("it does not have the usual {dim} coordinates")),
        };
        Ok(objection.map(|detail| (Reason::ImpossibleCoordinate, detail)))
    }

    /// Reads the starts and ends, closes the open ones, and drops the rows that they spoil.
    fn read_times(&mut self) -> Result<()> {
        let Table { start_texts, end_texts, notes, .. } = &mut self.table;
        let columns = if self.roles.is_duration {
            vec![&*start_texts]
        } else {
            vec![&*start_texts, &*end_texts]
        };
        let clock = Clock::settle(&columns, self.options, self.decimal, notes)?;
        self.table.has_dates = clock.has_dates;
        let starts = clock.read_column(&self.table.start_texts)?;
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
        let (dim, mut open) = (self.table.dim, 0);
        for (place, (&start, end)) in starts.iter().zip(&mut ends).enumerate() {
            if let Some((reason, detail)) = self.time_problem(place, start, *end, as_of) {
                let (line, id) = (self.lines[place], self.table.ids.get(place).to_owned());
                memory::push(&mut self.table.skipped, Skipped { line, id, reason, detail })?;
                continue;
            }
            if *end == BLANK {
                (*end, open) = (as_of, open + 1);
            }
            let row = self.table.places.len();
            if row < place {
                self.table.coords.copy_within(place * dim..(place + 1) * dim, row * dim);
            }
            memory::push(&mut self.table.places, place as u32)?;
        }
        let table = &mut self.table;
        table.coords.truncate(table.places.len() * dim);
        table.starts = memory::collect(table.places.iter().map(|&place| starts[place as usize]))?;
        table.ends = memory::collect(table.places.iter().map(|&place| ends[place as usize]))?;
        if self.roles.is_duration {
            table.end_texts = Texts::default();
            starts.iter().try_for_each(|_| table.end_texts.push(""))?;
        }
        if open > 0 {
            let (rows, when) = (counted(open, "row"), times::show(as_of, clock.has_dates));
            let why = if self.options.as_of.is_none() {
                ", the latest time in the file (--as-of)"
            } else {
                ""
            };
            table.notes.push(format!("Took {rows} with no end to be still alive on {when}{why}."));
        }
        Ok(())
    }

    fn time_problem(&self, place: usize, start: f64, end: f64, as_of: f64) -> Option<Problem> {
        let (from, to) = (self.table.start_texts.get(place), self.table.end_texts.get(place));
        let holds =
            |at: usize, text: &str| format!("{} is {}", quoted(&self.header[at]), quoted(text));
        Some(match (start, end) {
            (BLANK, _) => {
                (Reason::NoStart, format!("{} is blank", quoted(&self.header[self.roles.start])))
            }
            (UNREADABLE, _) => (Reason::UnreadableTime, holds(self.roles.start, from)),
            (_, UNREADABLE) => (Reason::UnreadableTime, holds(self.roles.end, to)),
            (_, BLANK) if as_of < start => (
                Reason::EndBeforeStart,
                format!("{}, after the as-of time", holds(self.roles.start, from)),
            ),
            _ if end < start => (
                Reason::EndBeforeStart,
                format!("{} but {}", holds(self.roles.start, from), holds(self.roles.end, to)),
            ),
            _ => return None,
        })
    }

    fn ends_from_durations(&self, starts: &[f64]) -> Result<Vec<f64>> {
        let (name, has_dates) = (&self.header[self.roles.end], self.table.has_dates);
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
                    "the starts are dates, but the durations in {} have no unit; give one \
                     (--duration-unit min, h, d, …)",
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

    fn finish(self, noun: &str) -> Result<Table> {
        let mut table = self.table;
        table.skipped.sort_by_key(|row| row.line);
        let summary = skipped::summarise(&table.skipped, noun);
        if let Some(first) = table.skipped.first() {
            if self.options.strict {
                let (count, problem) =
                    (counted(table.skipped.len(), "unusable row"), first.reason.spellings().1);
                fail!(
                    BadFile,
                    "the file has {count}; the first has {problem}, at {}",
                    first.describe(noun)
                );
            }
            if table.is_empty() {
                fail!(BadFile, "no row is usable. {}", summary.join(" "));
            }
        }
        table.notes.extend(summary);
        let at_origin =
            table.coords.chunks_exact(table.dim).filter(|position| *position == [0.0, 0.0]).count();
        if self.roles.is_geographic && at_origin >= 3 {
            table.notes.push(format!(
                "{at_origin} rows lie at latitude 0, longitude 0, which often stands for an unknown \
                 place. They were kept, and are all adjacent to each other."
            ));
        }
        Ok(table)
    }
}
