//! Reads rows one at a time into a draft, and accounts for those that cannot be used.

use std::borrow::Cow;

use super::draft::Draft;
use super::lines::Lines;
use crate::dataset::is_blank;
use crate::model::option::SKIP_ORIGIN;
use crate::model::wording::{counted, quoted};
use crate::model::{InputKind, NoteCode, Result, fail, memory, note};
use crate::read::cells::times::TimeColumn;
use crate::read::columns::{Ending, Moment, Roles};
use crate::read::source::{Cell, Row, Source};
use crate::read::table::Rows;
use crate::read::{Decimal, ReadOptions, Reason, Skipped, limits, skipped};

/// Is told how much of a file has been read, and fails to cancel the reading.
pub type Progress<'a> = dyn FnMut(f64) -> Result<()> + 'a;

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
    pub draft: Draft,
    pub header: &'a [String],
    pub roles: &'a Roles,
    pub options: &'a ReadOptions,
    pub decimal: Option<Decimal>,
    /// For each row of the draft.
    pub lines: Lines,
    /// What the format calls a line.
    pub noun: &'static str,
    pub expects_every_cell: bool,
    /// Those with fewer cells than expected, as the last line of a broken download has.
    pub short_lines: Vec<u64>,
    /// How many rows have been read.
    pub rows: usize,
    /// In a part that does not know how many rows precede it, the rows to be named later.
    pub unnamed: Option<Unnamed>,
    /// The first two zones of a grid that the rows are in.
    pub zones: Vec<String>,
}

impl Reader<'_> {
    pub fn read_rows(
        mut self,
        source: &dyn Source,
        mut preamble: usize,
        progress: &mut Progress<'_>,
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
                progress(place.share)?;
            }
            Ok(true)
        })?;
        Ok(self)
    }

    /// The id of a row that has none. Among other ids, it is marked so as to match none of them.
    pub fn stand_in(&self, number: usize) -> String {
        if self.roles.id.is_empty() && self.roles.pair.is_none() {
            number.to_string()
        } else {
            format!("#{number}")
        }
    }

    fn read_id<'a>(&self, row: &'a dyn Row) -> Cow<'a, str> {
        match (&self.roles.id[..], &self.roles.pair) {
            (_, Some(pair)) => self.read_end(row, &pair.source, "left"),
            ([], None) => if self.roles.kind == InputKind::Tracks { "1" } else { "" }.into(),
            (columns, None) => joined(row, columns),
        }
    }

    /// One id of a contact.
    fn read_end<'a>(&self, row: &'a dyn Row, columns: &[usize], side: &str) -> Cow<'a, str> {
        let id = joined(row, columns);
        if self.roles.has_two_sides && !is_blank(&id) { format!("{side} {id}").into() } else { id }
    }

    #[inline]
    fn check_cells(&self, row: &dyn Row, id: &str) -> Option<Problem> {
        let extra = (self.header.len()..row.len()).rfind(|&at| !row.get(at).text().is_empty());
        if let Some(extra) = extra {
            let detail = format!("it has {} cells and the header {}", extra + 1, self.header.len());
            return Some(Problem { reason: Reason::TooManyCells, detail });
        }
        let no_id = |at: usize| Problem {
            reason: Reason::NoId,
            detail: format!("{} is blank", quoted(&self.header[at])),
        };
        if let Some(at) = self.roles.place.filter(|&at| is_blank(&row.get(at).text())) {
            return Some(Problem { reason: Reason::NoPlace, ..no_id(at) });
        }
        let Some(pair) = &self.roles.pair else {
            return (self.roles.kind != InputKind::Points && is_blank(id))
                .then(|| no_id(self.roles.id[0]));
        };
        match &*self.read_end(row, &pair.target, "right") {
            _ if is_blank(id) => Some(no_id(pair.source[0])),
            target if is_blank(target) => Some(no_id(pair.target[0])),
            target if target == id => Some(Problem {
                reason: Reason::SameIds,
                detail: format!("both are {}", quoted(id)),
            }),
            _ => None,
        }
    }

    fn read_row(&mut self, row: &dyn Row, line: u64) -> Result<()> {
        // Most ids are one cell of text, which is spared a copy.
        let owned;
        let mut id = match self.roles.id.first().map(|&at| row.get(at)) {
            Some(Cell::Text(text)) if self.roles.id.len() == 1 => text,
            _ => {
                owned = self.read_id(row);
                &owned
            }
        };
        let stand_in;
        let filled = self.draft.coords.len();
        let problem = match self.check_cells(row, id) {
            None => self.read_position(row)?.or_else(|| self.check_marks(row)),
            problem => problem,
        };
        match &mut self.unnamed {
            _ if !id.is_empty() => {}
            Some(unnamed) if problem.is_some() => memory::push(&mut unnamed.unplaced, self.rows)?,
            Some(unnamed) => memory::push(&mut unnamed.placed, self.rows)?,
            None => {
                stand_in = self.stand_in(self.rows);
                id = &stand_in;
            }
        }
        if let Some(Problem { reason, detail }) = problem {
            self.draft.coords.truncate(filled);
            return memory::push(
                &mut self.draft.skipped,
                Skipped { line, id: id.into(), reason, detail },
            );
        }
        self.draft.ids.push(id)?;
        if let Some(at) = self.roles.name {
            self.draft.names.push(&row.get(at).text())?;
        }
        if let Some(pair) = &self.roles.pair {
            self.draft.targets.push(&self.read_end(row, &pair.target, "right"))?;
        }
        if !self.roles.periods.is_empty() {
            self.draft.periods.push(&joined(row, &self.roles.periods))?;
        }
        if let Some(at) = self.roles.segment {
            self.draft.segments.push(&row.get(at).text())?;
        }
        self.see_zone(row);
        if let Some(at) = self.roles.place {
            self.draft.places.push(&row.get(at).text())?;
        }
        push_time(&mut self.draft.start_cells, &self.roles.lifespan.start, row)?;
        match &self.roles.lifespan.ending {
            Ending::At(end) => push_time(&mut self.draft.end_cells, end, row)?,
            Ending::After(at) => {
                // Durations are read from their texts, and a date among them is none.
                self.draft.end_cells.push_text(&row.get(*at).text())?;
            }
            Ending::Open | Ending::Instant => {}
        }
        if self.expects_every_cell && row.len() < self.header.len() {
            memory::push(&mut self.short_lines, line)?;
        }
        for (texts, kept) in self.draft.kept.iter_mut().zip(&self.roles.kept) {
            texts.push(&row.get(kept.at).text())?;
        }
        self.lines.push(line)
    }

    /// Skips the rows of the draft that have a problem.
    pub fn drop_rows(&mut self, problem: impl Fn(&Self, usize) -> Option<Problem>) -> Result<()> {
        let mut is_kept = memory::filled(true, self.draft.len())?;
        for (row, is_kept) in is_kept.iter_mut().enumerate() {
            let Some(Problem { reason, detail }) = problem(self, row) else { continue };
            let line = self.lines.get(row);
            let id = self.draft.ids.get(row).to_owned();
            memory::push(&mut self.draft.skipped, Skipped { line, id, reason, detail })?;
            *is_kept = false;
        }
        if is_kept.contains(&false) {
            self.lines = self.lines.of_rows(&is_kept)?;
            self.draft.retain_rows(&is_kept)?;
        }
        Ok(())
    }

    /// Reads an option that is a length of time.
    pub fn time_span(&self, name: &str, text: &str) -> Result<f64> {
        match text.parse::<f64>() {
            Ok(length) if self.options.takes_milliseconds && length >= 0.0 => Ok(length),
            _ => Ok(self.draft.units.duration(name, text)?.amount()),
        }
    }

    /// Notes the rows that were skipped or are doubtful, and fails if that leaves too few.
    pub fn account_for_rows(&mut self, rows: &Rows, source: &dyn Source) -> Result<()> {
        let noun = self.noun;
        let draft = &mut self.draft;
        draft.skipped.sort_by_key(|row| row.line);
        let summary = skipped::summarise(&draft.skipped, source);
        if let Some(first) = draft.skipped.first() {
            if self.options.strict {
                let count = counted(draft.skipped.len(), "unusable row");
                let problem = first.reason.phrase();
                fail!(
                    BadFile,
                    "the file has {count}; the first has {problem}, at {}",
                    first.describe(source)
                );
            }
            if rows.starts.is_empty() {
                let advice =
                    draft.notes.iter().filter(|note| note.code() == NoteCode::TimesBackwards);
                let sentences: Vec<_> =
                    summary.iter().chain(advice).map(|note| &*note.sentence.0).collect();
                fail!(BadFile, "no row is usable. {}", sentences.join(" "));
            }
        }
        draft.notes.extend(summary);
        draft.skipped.iter_mut().for_each(|row| row.locate(source));
        if let Some(&first) = self.short_lines.first() {
            let first = skipped::spell_line(source, first);
            draft.notes.push(note!(
                ShortRows,
                "Found {} with fewer cells than the header, the first at {noun} {first}; the \
                 missing cells were taken as blank.",
                counted(self.short_lines.len(), "row")
            ));
        }
        let is_origin = |position: &&[f64]| *position == [0.0, 0.0];
        let at_origin = match self.roles.position.is_geographic {
            true => rows.coords.chunks_exact(2).filter(is_origin).count(),
            false => 0,
        };
        if at_origin >= SUSPECT_AT_ORIGIN || (at_origin > 0 && self.roles.kind == InputKind::Tracks)
        {
            draft.notes.push(note!(
                AtOrigin,
                "{} {} at latitude 0, longitude 0, which often stands for an unknown place. Such \
                 rows were kept, and are adjacent to each other, but can be skipped ({SKIP_ORIGIN}).",
                counted(at_origin, "row"),
                if at_origin == 1 { "lies" } else { "lie" }
            ));
        }
        Ok(())
    }
}

/// The cells of some columns as one text, which is blank if they all are.
#[inline]
fn joined<'a>(row: &'a dyn Row, columns: &[usize]) -> Cow<'a, str> {
    if let &[at] = columns {
        return row.get(at).text();
    }
    // The mark between the parts is escaped within them, so that ids stay distinct.
    let escaped = |&at: &usize| row.get(at).text().replace('\\', "\\\\").replace('/', "\\/");
    let parts: Vec<_> = columns.iter().map(escaped).collect();
    if parts.iter().all(String::is_empty) { "".into() } else { parts.join("/").into() }
}

#[inline(always)]
fn push_time(column: &mut TimeColumn, moment: &Moment, row: &dyn Row) -> Result<()> {
    match moment.as_whole() {
        Some(at) => column.push(row.get(at)),
        None => column.push(Cell::Text(&moment.text(&|at| row.get(at).text()))),
    }
}
