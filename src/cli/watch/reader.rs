//! Reads a feed's lines a part at a time, with the reader of whole files.
//!
//! Each part is read below the *opening*: the first lines of the input, with its header. So all
//! parts are recognised alike, however short they are.

use perdure::{
    Error, FeedOptions, InputKind, NoteCode, ReadOptions, Sampling, Skipped, Table, read_table,
};

use super::lines::Line;
use crate::outcome::{Failure, Outcome, tell_notes};

/// Enough to tell what the columns hold, and little to read again with each part.
const LINES_IN_AN_OPENING: usize = 256;
/// The usual step between fixes is not judged from fewer than this.
const LEAST_STEPS: usize = 20;

pub struct Reader {
    options: ReadOptions,
    /// The table of entities.
    entities: Option<Vec<u8>>,
    opening: Vec<u8>,
    opening_lines: u64,
    /// What the opening alone gives.
    pub first: Table,
}

/// Some lines, as the end of a table.
pub struct Part {
    pub table: Table,
    pub first_row: usize,
}

/// What became of some lines.
pub struct Fates<'a> {
    /// The number of the line of each row.
    pub rows: Vec<u64>,
    pub skipped: Vec<(u64, &'a Skipped)>,
}

fn append(text: &mut Vec<u8>, lines: &[Line]) {
    for line in lines {
        text.extend(&line.text);
        text.push(b'\n');
    }
}

fn read(text: &[u8], options: &ReadOptions, entities: Option<&[u8]>) -> Result<Table, Error> {
    let table = read_table(text, options)?;
    match entities {
        Some(entities) => table.with_entities(entities),
        None => Ok(table),
    }
}

impl Reader {
    /// Settles how to read the input from its first lines, and takes the opening from among them.
    /// Unless they are `all` that it will be shown, it gives nothing while it needs more.
    pub fn open(
        lines: &mut Vec<Line>,
        options: &ReadOptions,
        entities: Option<&[u8]>,
        is_all: bool,
    ) -> Outcome<Option<(Self, Vec<Line>)>> {
        let mut text = Vec::new();
        append(&mut text, lines);
        let table = match read(&text, options, entities) {
            Ok(table) if is_all || is_telling(&table, options) => table,
            Err(error) if is_all => return Err(error.into()),
            _ => return Ok(None),
        };
        // It refuses points.
        FeedOptions::of_table(&table)?;
        let lacks_step = table.sampling().is_some_and(|sampling| sampling.step.is_none());
        if table.kind() == InputKind::Tracks && options.max_gap.is_none() && lacks_step {
            let message = "no id has two fixes among the first lines; give --max-gap";
            return Err(Failure::Usage(message.to_owned()));
        }
        if table.len() > lines.len() {
            let message = "a line has several fixes, but a feed needs a line for each";
            return Err(Failure::BadData(message.to_owned()));
        }
        // The account tells of skipped rows, and the others would be true of these lines only.
        let passing = [
            NoteCode::SkippedRows,
            NoteCode::UnlistedIds,
            NoteCode::OpenEnds,
            NoteCode::MostlyAbsent,
        ];
        let mut notes = table.dataset().notes().to_vec();
        notes.retain(|note| !passing.contains(&note.code()));
        tell_notes(&notes);

        let options = pinned(options, &table);
        let taken = Vec::from_iter(lines.drain(..lines.len().min(LINES_IN_AN_OPENING)));
        let mut opening = Vec::new();
        append(&mut opening, &taken);
        let first = read(&opening, &options, entities)?;
        let entities = entities.map(<[u8]>::to_vec);
        let reader = Self { options, entities, opening, opening_lines: taken.len() as u64, first };
        reader.check(&reader.first)?;
        Ok(Some((reader, taken)))
    }

    pub fn read(&self, lines: &[Line]) -> Outcome<Part> {
        let mut text = self.opening.clone();
        append(&mut text, lines);
        let table = read(&text, &self.options, self.entities.as_deref())?;
        self.check(&table)?;
        Ok(Part { table, first_row: self.first.len() })
    }

    /// Refuses a table that would be misread.
    fn check(&self, table: &Table) -> Outcome {
        let has = |code| table.dataset().notes().iter().any(|note| note.code() == code);
        if has(NoteCode::ClockRestarts) {
            let message =
                "the clock starts again in each period, but a feed needs one that runs on";
            return Err(Failure::BadData(message.to_owned()));
        }
        if has(NoteCode::Segments) {
            let message =
                "a feed cannot break a track between its segments; join them (--keep-marked)";
            return Err(Failure::Usage(message.to_owned()));
        }
        if has(NoteCode::OpenEnds) && self.options.as_of.is_none() {
            let message =
                "a row has no end; give each row its end, or say when they close (--as-of)";
            return Err(Failure::BadData(message.to_owned()));
        }
        if table.columns() != self.first.columns()
            || table.dataset().units() != self.first.dataset().units()
            || table.len() < self.first.len()
        {
            let message = "later lines are read otherwise than the first; name the columns, and say \
                           how times are written (--dates)";
            return Err(Failure::Usage(message.to_owned()));
        }
        Ok(())
    }

    /// Of the lines that a part was read from.
    pub fn fates<'a>(&self, part: &'a Part, lines: &[Line]) -> Fates<'a> {
        Fates::of(&part.table, part.first_row, lines, self.opening_lines)
    }
}

impl<'a> Fates<'a> {
    /// The table's text had `above` lines before these.
    pub fn of(table: &'a Table, first_row: usize, lines: &[Line], above: u64) -> Self {
        let mut is_row = vec![true; lines.len()];
        let mut skipped = Vec::new();
        for row in table.skipped().iter().filter(|row| row.line > above) {
            let at = ((row.line - above - 1) as usize).min(lines.len() - 1);
            is_row[at] = false;
            skipped.push((lines[at].number, row));
        }
        let rows = lines.iter().zip(is_row).filter(|&(_, is_row)| is_row);
        let mut rows = Vec::from_iter(rows.map(|(line, _)| line.number));
        // A header comes before the rows.
        rows.drain(..rows.len().saturating_sub(table.len() - first_row));
        Self { rows, skipped }
    }
}

/// Whether a table says enough of the rows that will follow.
fn is_telling(table: &Table, options: &ReadOptions) -> bool {
    let steps = table.len() - table.entities().count().min(table.len());
    match table.kind() {
        _ if table.is_empty() => false,
        InputKind::Points => false,
        InputKind::Tracks => options.max_gap.is_some() || steps >= LEAST_STEPS,
        _ => true,
    }
}

/// The options, with what was detected in a table as if it had been given.
fn pinned(options: &ReadOptions, table: &Table) -> ReadOptions {
    let mut options = options.clone();
    let columns = table.columns();
    options.kind = Some(table.kind());
    // The account must see every row that is skipped.
    options.strict = false;
    if !columns.id_parts.is_empty() {
        options.id = options.id.or(Some(columns.id_parts.join(",")));
    }
    if columns.time.is_some() && options.start.is_none() {
        options.time = options.time.or(Some(columns.start_parts.join(",")));
    }
    options.name = options.name.or(Some(columns.name.clone().unwrap_or_default()));
    options.source = options.source.or(columns.source.clone());
    options.target = options.target.or(columns.target.clone());
    options.place = options.place.or(columns.place.clone());
    if let Some(Sampling { max_gap, hold, .. }) = table.sampling() {
        let unit = if table.dataset().units().has_dates() { "ms" } else { "" };
        options.max_gap = options.max_gap.or(max_gap.map(|length| format!("{length}{unit}")));
        options.hold = options.hold.or(hold.map(|length| format!("{length}{unit}")));
    }
    options
}
