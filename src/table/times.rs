//! Whole columns of times. Whether they are numbers or dates, and whether the day or the month
//! comes first, is settled once for the starts and the ends together.

use super::numbers::{self, is_blank};
use super::units::{DAY, SECOND};
use super::{Dates, Decimal, ReadOptions, Texts, dates};
use crate::model::{Number, Result, fail};
use crate::parallel;

/// Stands for a blank in a column of times. Real times are finite.
pub const BLANK: f64 = f64::INFINITY;
pub const UNREADABLE: f64 = f64::NEG_INFINITY;

/// The day that spreadsheets count from, in days before 1970.
const SPREADSHEET_EPOCH: f64 = 25_569.0;

/// About how many cells of a column decide whether it holds dates or numbers.
const CELLS_JUDGED: usize = 2000;
/// Plain numbers must outnumber dates by this much to be taken for the times, since a year alone
/// may stand among dates. The likes of `20240201` must outnumber other numbers by as much.
const CLEAR_MAJORITY: usize = 4;
/// In milliseconds, some thirty million years. A count beyond it is not a date.
const FARTHEST: f64 = 1e18;

/// How the times of one file are read.
#[derive(Clone, Copy)]
pub struct Clock {
    pub has_dates: bool,
    /// What the caller said, or what the columns proved.
    form: Option<Dates>,
    decimal: Option<Decimal>,
}

/// What one cell holds, seen alone.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Blank,
    Number,
    Date,
    Other,
}

pub fn kind(text: &str) -> Kind {
    if is_open(text) {
        Kind::Blank
    } else if text.parse::<f64>().is_ok()
        || numbers::reading(text).is_some()
        || era_year(text).is_some()
    {
        Kind::Number
    } else if dates::parse(text).is_some() {
        Kind::Date
    } else {
        Kind::Other
    }
}

#[inline]
pub fn is_open(text: &str) -> bool {
    const STILL_ALIVE: [&str; 6] = ["present", "ongoing", "current", "now", "inf", "infinity"];
    is_blank(text)
        || (text.as_bytes()[0] > b'9'
            && STILL_ALIVE.iter().any(|word| word.eq_ignore_ascii_case(text)))
}

/// `44 BC` is -44, and `AD 14` is 14.
fn era_year(text: &str) -> Option<f64> {
    let digits = text.trim_matches(|c: char| c.is_ascii_alphabetic() || c == '.' || c == ' ');
    let year = f64::from(digits.parse::<u32>().ok()?);
    match &*text.replace(digits, "").replace(['.', ' '], "").to_ascii_lowercase() {
        "bc" | "bce" => Some(-year),
        "ad" | "ce" => Some(year),
        _ => None,
    }
}

/// Whether a number has the digits of a date: `20240201`.
pub fn is_compact_date(text: &str) -> bool {
    let text = whole(text);
    // YYYYMMDD, or that and HHMMSS.
    matches!(text.len(), 8 | 14)
        && text.starts_with(['1', '2'])
        && text.bytes().all(|byte| byte.is_ascii_digit())
        && dates::parse(text).is_some()
}

/// A program that has a blank among whole numbers may write them all as `20240201.0`.
fn whole(text: &str) -> &str {
    let is_whole = |digits: &&str| digits.bytes().all(|byte| byte.is_ascii_digit());
    text.strip_suffix(".0").filter(is_whole).unwrap_or(text)
}

/// A time of day on the date of another cell, whose own time, if it has one, is dropped.
pub fn on_day(day: &str, time: &str) -> String {
    let before_time = day.find(':').and_then(|colon| day[..colon].rfind([' ', 'T']));
    format!("{} {time}", whole(&day[..before_time.unwrap_or(day.len())]))
}

impl Clock {
    /// Settles how to read these columns, and notes what had to be assumed.
    pub fn settle(
        columns: &[&Texts],
        options: &ReadOptions,
        decimal: Option<Decimal>,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let mut clock = Self { has_dates: true, form: options.dates, decimal };
        match options.dates {
            Some(Dates::Numbers) => return Ok(Self { has_dates: false, ..clock }),
            Some(Dates::Spreadsheet | Dates::Unix | Dates::UnixMs) => return Ok(clock),
            _ => {}
        }
        // Up to a few thousand cells of each column, spread over all of it.
        let mut plain = 0;
        let mut compact = Vec::new();
        let mut has_dates = false;
        for column in columns {
            let stride = column.len() / CELLS_JUDGED + 1;
            let first_filled = |from: usize| {
                (from..column.len().min(from + stride))
                    .map(|at| column.get(at))
                    .find(|text| !is_open(text))
            };
            let mut numbers = 0;
            let mut dates = 0;
            for text in (0..column.len()).step_by(stride).filter_map(first_filled) {
                match kind(text) {
                    Kind::Number if is_compact_date(text) => compact.push(text),
                    Kind::Number => numbers += 1,
                    Kind::Date => dates += 1,
                    _ => {}
                }
            }
            plain += numbers;
            has_dates |= CLEAR_MAJORITY * dates > numbers;
        }
        if !has_dates && compact.len() > CLEAR_MAJORITY * plain {
            notes.push(format!(
                "Read times such as {} as dates, year first; if they are plain numbers, say so \
                 (--dates numbers).",
                compact[0]
            ));
            return Ok(clock);
        }
        clock.has_dates = has_dates;
        if has_dates {
            clock.form = settle_order(columns, options.dates, notes)?;
        }
        Ok(clock)
    }

    pub fn read_column(&self, texts: &Texts) -> Result<Vec<f64>> {
        let read = |at: usize| {
            let text = texts.get(at);
            match text.parse::<u32>() {
                Ok(whole) if !self.has_dates => Ok(whole.into()),
                _ if is_open(text) => Ok(BLANK),
                _ => self.read(text).map(|time| time.unwrap_or(UNREADABLE)),
            }
        };
        let times = parallel::tabulate(texts.len(), |at| read(at).unwrap_or(f64::NAN))?;
        // The first failure, if there was one, is found again for its message.
        times.iter().position(|time| time.is_nan()).map(read).transpose()?;
        Ok(times)
    }

    #[inline]
    pub fn read(&self, text: &str) -> Result<Option<f64>> {
        let number = || Ok(numbers::number(text, self.decimal)?.or_else(|| era_year(text)));
        if !self.has_dates {
            return number();
        }
        let counted = |scale: f64, origin: f64| {
            // Counts of days cannot hold most clock times exactly.
            let milliseconds =
                |count: f64| numbers::without_noise((count - origin) * scale, count * scale);
            Ok(number()?.map(milliseconds).filter(|time| time.abs() < FARTHEST))
        };
        let time = match self.form {
            Some(Dates::Spreadsheet) => counted(DAY, SPREADSHEET_EPOCH)?.map(f64::round),
            Some(Dates::Unix) => counted(SECOND, 0.0)?,
            Some(Dates::UnixMs) => counted(1.0, 0.0)?,
            _ => None,
        };
        let text = whole(text);
        Ok(time.or_else(|| match dates::parse(text) {
            // Such as 2024.5, which is no month.
            Some(_) if text.contains('.') && text.parse::<f64>().is_ok() => None,
            Some(parsed) if self.form == Some(Dates::MonthFirst) => parsed.month_first,
            Some(parsed) => parsed.day_first,
            // A year alone, among dates.
            None => {
                let year = text.parse().ok().filter(|_| text.trim_start_matches('-').len() >= 3);
                dates::midnight(year.or(era_year(text).map(|year| year as i64))?, 1, 1)
            }
        }))
    }
}

/// Finds whether the day or the month comes first, unless it is `given` or never matters.
fn settle_order(
    columns: &[&Texts],
    given: Option<Dates>,
    notes: &mut Vec<String>,
) -> Result<Option<Dates>> {
    let mut day_first = None;
    let mut month_first = None;
    let mut either = None;
    let mut short_year = None;
    let is_year_first = |text: &&str| {
        matches!(text.as_bytes(), [b'0'..=b'9', _, b'0'..=b'9', b'0'..=b'9', b'-', ..])
    };
    for text in columns.iter().flat_map(|column| column.iter()).filter(|text| !is_year_first(text))
    {
        let Some(parsed) = dates::parse(text) else { continue };
        match (parsed.day_first, parsed.month_first) {
            (Some(_), None) => day_first = day_first.or(Some(text)),
            (None, Some(_)) => month_first = month_first.or(Some(text)),
            (a, b) if a != b => either = either.or(Some(text)),
            _ => {}
        }
        short_year = short_year.or(parsed.is_short_year.then_some(text));
    }
    notes.extend(short_year.map(|text| {
        format!("Years of two digits, as in {text:?}, were taken to lie from 1969 to 2068.")
    }));
    const HOW: &str = "say which comes first (--dates day-first or --dates month-first)";
    let (order, proof) = match (day_first, month_first, either) {
        _ if given.is_some() => return Ok(given),
        (Some(a), Some(b), _) => {
            fail!(
                BadColumns,
                "the date {a:?} has the day first but {b:?} has the month first; {HOW}"
            )
        }
        (Some(proof), None, _) => (Dates::DayFirst, proof),
        (None, Some(proof), _) => (Dates::MonthFirst, proof),
        (None, None, Some(text)) => {
            fail!(
                BadColumns,
                "every date, such as {text:?}, fits both day first and month first; {HOW}"
            )
        }
        (None, None, None) => return Ok(None),
    };
    let name = if order == Dates::DayFirst { "day" } else { "month" };
    notes.push(format!("Read the dates with the {name} first, as {proof:?} shows."));
    Ok(Some(order))
}

/// Reads a time that came with an option rather than in the file.
pub fn given(text: &str, has_dates: bool, option: &str) -> Result<f64> {
    let is_unclear = dates::parse(text).is_some_and(|date| date.day_first != date.month_first);
    let clock = Clock { has_dates, form: None, decimal: Some(Decimal::Point) };
    match clock.read(text.trim())? {
        Some(time) if !(has_dates && is_unclear) => Ok(time),
        _ if has_dates => {
            fail!(BadArgument, "{option} is {text:?}; write a date such as 2024-12-31")
        }
        _ => fail!(BadArgument, "{option} is {text:?}; write a number, as the file's times are"),
    }
}

pub fn show(time: f64, has_dates: bool) -> String {
    has_dates.then(|| dates::iso(time)).flatten().unwrap_or_else(|| Number(time).to_string())
}
