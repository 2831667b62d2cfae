//! One sheet of an xlsx workbook, read a cell at a time so that a stray cell far from the rest
//! costs nothing.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Dimensions, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::foreign;
use super::guard::{damaged, guarded};
use crate::dataset::DAY;
use crate::model::option::SHEET;
use crate::model::wording::{MOST_LISTED, quoted};
use crate::model::{Note, Number, Result, fail, note};
use crate::read::cells::dates;
use crate::read::limits;
use crate::read::source::{Cell, Place, Row, Source, Visitor};

const FORMAT: &str = "xlsx";
/// A little past the year 9999, where the dates of a spreadsheet end.
const MOST_DAYS: f64 = 3e6;

/// Not a blank, since a blank end means still alive.
const UNSAVED: &str = "(a formula with no saved value; open the file and save it)";

pub struct Workbook<'a> {
    book: RefCell<Xlsx<Cursor<Cow<'a, [u8]>>>>,
    sheets: Vec<String>,
    chosen: usize,
    is_guessed: bool,
    /// Finding merged cells takes another pass over a sheet, which most files are spared.
    has_merged_cells: bool,
}

impl<'a> Workbook<'a> {
    pub fn new(bytes: Cow<'a, [u8]>, wanted: Option<&str>) -> Result<Self> {
        let has_merged_cells = check_archive(&bytes)?;
        let book = Xlsx::new(Cursor::new(bytes)).map_err(damaged(FORMAT))?;
        let mut sheets = book.sheets_metadata().to_vec();
        sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
        sheets.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
        let sheets: Vec<_> = sheets.into_iter().map(|sheet| sheet.name).collect();
        if sheets.is_empty() {
            fail!(BadFile, "the workbook has no sheet of cells");
        }
        let is_guessed = wanted.is_none() && sheets.len() > 1;
        let mut workbook =
            Self { book: book.into(), sheets, chosen: 0, is_guessed, has_merged_cells };
        if let Some(name) = wanted {
            workbook.chosen = workbook.find(name)?;
        }
        Ok(workbook)
    }

    fn find(&self, name: &str) -> Result<usize> {
        match self.sheets.iter().position(|sheet| sheet.to_lowercase() == name.to_lowercase()) {
            Some(at) => Ok(at),
            None => fail!(BadArgument, "there is no sheet {name:?}; the file has {}", self.all()),
        }
    }

    fn all(&self) -> String {
        Vec::from_iter(self.sheets.iter().take(MOST_LISTED).map(|name| quoted(name))).join(", ")
    }
}

/// The sizes that an archive states settle most cases at once, but they need not be true. Returns
/// whether any cells are merged.
fn check_archive(bytes: &[u8]) -> Result<bool> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged(FORMAT))?;
    let stated = archive.decompressed_size().unwrap_or(0);
    limits::check_bytes(stated.try_into().unwrap_or(u64::MAX), "unpacks to")?;
    let mut total = 0;
    let mut names = Vec::new();
    let mut has_merged_cells = false;
    for at in 0..archive.len() {
        let part = archive.by_index(at).map_err(damaged(FORMAT))?;
        names.push(part.name_raw().to_ascii_lowercase());
        let mut watched = Watched { part, matched: 0 };
        limits::check_unpacked(&mut watched, &mut total)?;
        has_merged_cells |= watched.matched == MERGED.len();
    }
    foreign::refuse_archive(&names).map(|()| has_merged_cells)
}

/// The element that lists merged cells. Its first letter is not repeated in it.
const MERGED: &[u8] = b"mergeCells";

/// Looks for [`MERGED`] in what is read.
struct Watched<R> {
    part: R,
    /// How many of its letters the latest bytes are, until all have been seen.
    matched: usize,
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.part.read(buffer)?;
        for &byte in &buffer[..len] {
            let Some(&next) = MERGED.get(self.matched) else { break };
            self.matched =
                if byte == next { self.matched + 1 } else { usize::from(byte == MERGED[0]) };
        }
        Ok(len)
    }
}

impl Source for Workbook<'_> {
    fn format(&self) -> String {
        format!("{FORMAT}, sheet {}", quoted(&self.sheets[self.chosen]))
    }

    fn scan(&self, visit: &mut Visitor<'_>) -> Result<()> {
        let mut book = self.book.borrow_mut();
        let name = &self.sheets[self.chosen];
        guarded(FORMAT, || {
            let mut merged = match self.has_merged_cells {
                true => book.merge_cells_by_sheet_name(name).map_err(damaged(FORMAT))?,
                false => Vec::new(),
            };
            merged.retain(|range| range.end.0 > range.start.0);
            merged.sort_by_key(|range| std::cmp::Reverse(range.start));
            let mut merged = Merged { ahead: merged, current: Vec::new() };
            let mut cells = book.worksheet_cells_reader(name).map_err(damaged(FORMAT))?;
            let last = f64::from(cells.dimensions().end.0).max(1.0);
            let place = |row: u32| Place {
                line: u64::from(row) + 1,
                share: (f64::from(row) / last).min(1.0),
            };
            let mut row = Cells { filled: Vec::new() };
            let mut number = 0;
            while let Some(cell) = cells.next_cell_with_formula().map_err(damaged(FORMAT))? {
                let (at, column) = cell.pos;
                if at != number {
                    merged.fill(number, &mut row);
                    if !visit(place(number), &row)? {
                        return Ok(());
                    }
                    row.filled.clear();
                    number = at;
                }
                let value = match (cell.value, cell.formula) {
                    (DataRef::Empty, None) => continue,
                    (DataRef::Empty, Some(_)) => DataRef::SharedString(UNSAVED),
                    (value, _) => spelled(value),
                };
                limits::check_columns((column as usize).saturating_add(1))?;
                row.put(Filled { column: column as usize, value });
            }
            merged.fill(number, &mut row);
            visit(place(number), &row).map(drop)
        })
    }

    fn sheets(&self) -> &[String] {
        &self.sheets
    }

    fn turn_to(&mut self, sheet: usize) {
        self.chosen = sheet;
    }

    fn notes(&self) -> Vec<Note> {
        let chosen = quoted(&self.sheets[self.chosen]);
        let all = self.all();
        let note = note!(
            PartChosen,
            "Read the sheet {chosen}, of {all}; another can be chosen ({SHEET})."
        );
        Vec::from_iter(self.is_guessed.then_some(note))
    }
}

/// Turns the values that no [`Cell`] holds into text.
fn spelled(value: DataRef<'_>) -> DataRef<'_> {
    match value {
        DataRef::Bool(truth) => DataRef::String(truth.to_string()),
        DataRef::Error(error) => DataRef::String(error.to_string()),
        DataRef::DateTime(time) if time.is_duration() => {
            DataRef::String(format!("{} ms", Number((time.as_f64() * DAY).round())))
        }
        DataRef::DateTime(time) if (0.0..1.0).contains(&time.as_f64()) => {
            DataRef::String(dates::time_of_day((time.as_f64() * DAY).round()))
        }
        other => other,
    }
}

#[derive(Clone)]
struct Filled<'a> {
    column: usize,
    value: DataRef<'a>,
}

struct Cells<'a> {
    /// In order of column.
    filled: Vec<Filled<'a>>,
}

impl<'a> Cells<'a> {
    /// A column that is filled already keeps its value.
    fn put(&mut self, cell: Filled<'a>) {
        if let Err(at) = self.filled.binary_search_by_key(&cell.column, |cell| cell.column) {
            self.filled.insert(at, cell);
        }
    }
}

/// Cells that are merged down several rows. Only the top one holds the value that all of them show.
struct Merged<'a> {
    /// The next comes last.
    ahead: Vec<Dimensions>,
    current: Vec<Spread<'a>>,
}

struct Spread<'a> {
    cell: Filled<'a>,
    last_row: u32,
}

impl<'a> Merged<'a> {
    fn fill(&mut self, number: u32, row: &mut Cells<'a>) {
        self.current.retain(|spread| spread.last_row >= number);
        // The lower half of a tall row has nothing of its own, and stays empty.
        if !row.is_empty() {
            self.current.iter().for_each(|spread| row.put(spread.cell.clone()));
        }
        while let Some(range) = self.ahead.pop_if(|range| range.start.0 <= number) {
            let top = row.filled.iter().find(|cell| (number, cell.column as u32) == range.start);
            self.current
                .extend(top.map(|cell| Spread { cell: cell.clone(), last_row: range.end.0 }));
        }
    }
}

impl Row for Cells<'_> {
    fn len(&self) -> usize {
        self.filled.last().map_or(0, |cell| cell.column + 1)
    }

    fn get(&self, column: usize) -> Cell<'_> {
        let found = self.filled.binary_search_by_key(&column, |cell| cell.column);
        match found.map_or(&DataRef::Empty, |at| &self.filled[at].value) {
            DataRef::Int(value) => Cell::Number(*value as f64),
            DataRef::Float(value) => Cell::Number(*value),
            DataRef::SharedString(text) => Cell::Text(text.trim()),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                Cell::Text(text.trim())
            }
            DataRef::DateTime(time) => {
                instant(time).map_or(Cell::Number(time.as_f64()), Cell::Date)
            }
            _ => Cell::Text(""),
        }
    }

    fn is_empty(&self) -> bool {
        self.filled.iter().all(|cell| matches!(self.get(cell.column), Cell::Text("")))
    }
}

fn instant(time: &ExcelDateTime) -> Option<f64> {
    let days = time.as_f64();
    let is_1904 = *time == ExcelDateTime::new(days, calamine::ExcelDateTimeType::DateTime, true);
    // The count from 1900 has a 29 February that never was, as its day 60.
    let origin = match is_1904 {
        true => dates::midnight(1904, 1, 1)?,
        false => dates::midnight(1899, 12, if (1.0..60.0).contains(&days) { 31 } else { 30 })?,
    };
    (days.abs() < MOST_DAYS).then(|| origin + (days * DAY).round())
}
