//! One sheet of an xlsx workbook, read a cell at a time so that a stray cell far from the rest
//! costs nothing.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io::Cursor;

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::guard::{damaged, guarded};
use crate::model::{Number, Result, fail};
use crate::table::source::{Cell, Place, Row, Source, Visitor};
use crate::table::units::DAY;
use crate::table::wording::{MOST_LISTED, quoted};
use crate::table::{dates, limits};

const FORMAT: &str = "xlsx";
/// A little past the year 9999, where the dates of a spreadsheet end.
const MOST_DAYS: f64 = 3e6;

pub struct Workbook<'a> {
    book: RefCell<Xlsx<Cursor<Cow<'a, [u8]>>>>,
    sheets: Vec<String>,
    chosen: usize,
    is_guessed: bool,
}

impl<'a> Workbook<'a> {
    pub fn new(bytes: Cow<'a, [u8]>, wanted: Option<&str>) -> Result<Self> {
        check_archive(&bytes)?;
        let book = Xlsx::new(Cursor::new(bytes)).map_err(damaged(FORMAT))?;
        let mut sheets = book.sheets_metadata().to_vec();
        sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
        sheets.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
        let sheets: Vec<_> = sheets.into_iter().map(|sheet| sheet.name).collect();
        if sheets.is_empty() {
            fail!(BadFile, "the workbook has no sheet of cells");
        }
        let is_guessed = wanted.is_none() && sheets.len() > 1;
        let mut workbook = Self { book: book.into(), sheets, chosen: 0, is_guessed };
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

/// The sizes that an archive states settle most cases at once, but they need not be true.
fn check_archive(bytes: &[u8]) -> Result<()> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged(FORMAT))?;
    let stated = archive.decompressed_size().unwrap_or(0);
    limits::check_bytes(stated.try_into().unwrap_or(u64::MAX), "unpacks to")?;
    let mut total = 0;
    let mut is_workbook = false;
    for at in 0..archive.len() {
        let mut part = archive.by_index(at).map_err(damaged(FORMAT))?;
        is_workbook |= part.name_raw().to_ascii_lowercase().ends_with(b"workbook.xml");
        limits::check_unpacked(&mut part, &mut total)?;
    }
    if !is_workbook {
        fail!(
            BadFile,
            "the file is a zip archive but not xlsx; unpack it, or save it as xlsx or CSV"
        );
    }
    Ok(())
}

impl Source for Workbook<'_> {
    fn format(&self) -> String {
        format!("{FORMAT}, sheet {}", quoted(&self.sheets[self.chosen]))
    }

    fn scan(&self, visit: &mut Visitor<'_>) -> Result<()> {
        let mut book = self.book.borrow_mut();
        let name = &self.sheets[self.chosen];
        guarded(FORMAT, || {
            let mut cells = book.worksheet_cells_reader(name).map_err(damaged(FORMAT))?;
            let last = f64::from(cells.dimensions().end.0).max(1.0);
            let place = |row: u32| Place {
                line: u64::from(row) + 1,
                share: (f64::from(row) / last).min(1.0),
            };
            let mut row = Cells { filled: Vec::new() };
            let mut number = 0;
            while let Some(cell) = cells.next_cell().map_err(damaged(FORMAT))? {
                let (at, column) = cell.get_position();
                if at != number {
                    if !visit(place(number), &row)? {
                        return Ok(());
                    }
                    row.filled.clear();
                    number = at;
                }
                if *cell.get_value() != DataRef::Empty {
                    limits::check_columns((column as usize).saturating_add(1))?;
                    let at = row.filled.partition_point(|cell| cell.column < column as usize);
                    row.filled.insert(
                        at,
                        Filled { column: column as usize, value: spelled(cell.get_value()) },
                    );
                }
            }
            visit(place(number), &row).map(drop)
        })
    }

    fn sheets(&self) -> &[String] {
        &self.sheets
    }

    fn turn_to(&mut self, sheet: usize) {
        self.chosen = sheet;
    }

    fn notes(&self) -> Vec<String> {
        let chosen = quoted(&self.sheets[self.chosen]);
        let all = self.all();
        let note = format!("Read the sheet {chosen}, of {all}; another can be chosen (--sheet).");
        Vec::from_iter(self.is_guessed.then_some(note))
    }
}

/// Turns the values that no [`Cell`] holds into text.
fn spelled<'a>(value: &DataRef<'a>) -> DataRef<'a> {
    match value {
        DataRef::Bool(truth) => DataRef::String(truth.to_string()),
        DataRef::Error(error) => DataRef::String(error.to_string()),
        DataRef::DateTime(time) if time.is_duration() => {
            DataRef::String(format!("{} ms", Number((time.as_f64() * DAY).round())))
        }
        DataRef::DateTime(time) if (0.0..1.0).contains(&time.as_f64()) => {
            DataRef::String(dates::time_of_day((time.as_f64() * DAY).round()))
        }
        other => other.clone(),
    }
}

struct Filled<'a> {
    column: usize,
    value: DataRef<'a>,
}

struct Cells<'a> {
    /// In order of column.
    filled: Vec<Filled<'a>>,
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
