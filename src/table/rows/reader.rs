//! Reads rows one at a time into a table, and accounts for those that cannot be used.

use std::borrow::Cow;

use crate::model::{MAX_MAGNITUDE, Result, fail, memory};
use crate::table::columns::Roles;
use crate::table::numbers::{self, is_blank};
use crate::table::source::{Cell, Row, Source};
use crate::table::wording::{counted, quoted};
use crate::table::{Decimal, ReadOptions, Reason, Skipped, Table, limits, skipped};

/// Often enough for a progress bar, and too seldom to slow the reading.
const ROWS_PER_REPORT: usize = 16_384;
/// So many rows at latitude 0, longitude 0 make a triangle, which is worth a warning.
const SUSPECT_AT_ORIGIN: usize = 3;

/// Why a row cannot be used.
pub struct Problem {
    pub reason: Reason,
    pub detail: String,
}

/// The numbers, within a part of a file, of the rows that have no id.
#[derive(Default)]
pub struct Unnamed {
    /// Those with a position.
    pub placed: Vec<usize>,
    pub unplaced: Vec<usize>,
}

pub struct Reader<'a> {
    pub table: Table,
    pub header: &'a [String],
    pub roles: &'a Roles,
    pub options: &'a ReadOptions,
    pub decimal: Option<Decimal>,
    /// For each row with a position.
    pub lines: Vec<u64>,
    pub expects_every_cell: bool,
    /// Those with fewer cells than expected, as the last line of a broken download has.
    pub short_lines: Vec<u64>,
    /// How many rows have been read.
    pub rows: usize,
    /// In a part that does not know how many rows precede it, the rows to be named later.
    pub unnamed: Option<Unnamed>,
}

impl Reader<'_> {
    pub fn read_rows(
        mut self,
        source: &dyn Source,
        mut preamble: usize,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self> {
        source.scan(&mut |place, row| {
            if row.is_empty() {
                return Ok(true);
            } else if preamble > 0 {
                preamble -= 1;
                return Ok(true);
            }
            self.rows += 1;
            limits::check_rows(self.rows as u64)?;
            self.read_row(row, place.line)?;
            if self.rows.is_multiple_of(ROWS_PER_REPORT) {
                progress(place.share);
            }
            Ok(true)
        })?;
        Ok(self)
    }

    /// The id of a row that has none. Among other ids, it is marked so as to match none of them.
    pub fn stand_in(&self, number: usize) -> String {
        if self.roles.id.is_some() { format!("#{number}") } else { number.to_string() }
    }

    fn read_row(&mut self, row: &dyn Row, line: u64) -> Result<()> {
        let mut id = self.roles.id.map_or(Cow::from(""), |at| row.get(at).text());
        let filled = self.table.coords.len();
        let problem = self.read_position(row)?;
        match &mut self.unnamed {
            _ if !id.is_empty() => {}
            Some(unnamed) if problem.is_some() => memory::push(&mut unnamed.unplaced, self.rows)?,
            Some(unnamed) => memory::push(&mut unnamed.placed, self.rows)?,
            None => id = self.stand_in(self.rows).into(),
        }
        if let Some(Problem { reason, detail }) = problem {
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
        let [start, end] = self.roles.time_texts(row);
        self.table.start_texts.push(&start)?;
        self.table.end_texts.push(&end)?;
        if self.expects_every_cell && row.len() < self.header.len() {
            memory::push(&mut self.short_lines, line)?;
        }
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
            return Ok(Some(Problem { reason: Reason::TooManyCells, detail }));
        }
        let Table { coords, dim, metric, .. } = &mut self.table;
        memory::reserve(coords, *dim)?;
        let filled = coords.len();
        for &at in &self.roles.coords {
            let cell = row.get(at);
            let before = coords.len();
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
                let detail = format!("{} is blank", name());
                return Ok(Some(Problem { reason: Reason::NoPosition, detail }));
            }
            if !coords[before..].iter().all(|value| value.abs() <= MAX_MAGNITUDE) {
                let detail = format!("{} is {}", name(), quoted(&cell.text()));
                return Ok(Some(Problem { reason: Reason::ImpossibleCoordinate, detail }));
            }
        }
        let position = &coords[filled..];
        let objection = match position.len() == *dim {
            true => metric.objection(position),
            false => Some(format!("it does not have the usual {dim} coordinates")),
        };
        Ok(objection.map(|detail| Problem { reason: Reason::ImpossibleCoordinate, detail }))
    }

    pub fn finish(self, noun: &str) -> Result<Table> {
        let mut table = self.table;
        table.skipped.sort_by_key(|row| row.line);
        let summary = skipped::summarise(&table.skipped, noun);
        if let Some(first) = table.skipped.first() {
            if self.options.strict {
                let count = counted(table.skipped.len(), "unusable row");
                let problem = first.reason.phrase();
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
        if let Some(first) = self.short_lines.first() {
            table.notes.push(format!(
                "Found {} with fewer cells than the header, the first at {noun} {first}; the \
                 missing cells were taken as blank.",
                counted(self.short_lines.len(), "row")
            ));
        }
        let at_origin =
            table.coords.chunks_exact(table.dim).filter(|position| *position == [0.0, 0.0]).count();
        if self.roles.is_geographic && at_origin >= SUSPECT_AT_ORIGIN {
            table.notes.push(format!(
                "{at_origin} rows lie at latitude 0, longitude 0, which often stands for an unknown \
                 place. They were kept, and are all adjacent to each other."
            ));
        }
        Ok(table)
    }
}
