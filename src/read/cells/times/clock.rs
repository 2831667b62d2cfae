//! Whether the times of a file are numbers or dates, and the reading of each.

use super::cell::{
    self, Content, PRESENT, era_year, is_compact_date, is_open, loosely_compact, whole,
};
use super::column::{BLANK, TimeColumn};
use super::order;
use crate::dataset::{DAY, SECOND, Units};
use crate::model::decimal::without_noise;
use crate::model::option::DATES;
use crate::model::{Note, Result, fail, note};
use crate::parallel;
use crate::read::cells::{dates, numbers};
use crate::read::{Dates, Decimal, ReadOptions};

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
    /// The first of the hundred years that those of two digits lie in.
    century: u16,
    decimal: Option<Decimal>,
}

impl Clock {
    /// Settles how to read the starts, and the ends if there are any, and notes what was assumed.
    pub fn settle(
        columns: &[&TimeColumn],
        options: &ReadOptions,
        decimal: Option<Decimal>,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let century = options.century.unwrap_or(dates::USUAL_CENTURY);
        let mut clock = Self { has_dates: true, form: options.dates, century, decimal };
        match options.dates {
            Some(Dates::Numbers | Dates::BeforePresent) => {
                return Ok(Self { has_dates: false, ..clock });
            }
            Some(Dates::Spreadsheet | Dates::Unix | Dates::UnixMs) => return Ok(clock),
            _ => {}
        }
        // Up to a few thousand cells of each column, spread over all of it.
        let mut plain = Vec::new();
        let mut compact = Vec::new();
        let mut has_dates = false;
        for column in columns {
            let stride = column.len() / CELLS_JUDGED + 1;
            let first_filled = |from: usize| {
                (from..column.len().min(from + stride))
                    .find(|&at| column.instant(at).is_some() || !is_open(&column.spelled(at)))
            };
            let before = plain.len();
            let mut dates = 0;
            for at in (0..column.len()).step_by(stride).filter_map(first_filled) {
                let text = column.spelled(at);
                match cell::content(&text) {
                    Content::Number if is_compact_date(&text) => compact.push(text),
                    // A zero among packed dates stands for none.
                    Content::Number if text == "0" && !compact.is_empty() => {}
                    Content::Number => plain.push(text),
                    Content::Date | Content::Blank => dates += 1,
                    Content::Other => dates += usize::from(cell::elapsed(&text).is_some()),
                }
            }
            has_dates |= CLEAR_MAJORITY * dates > plain.len() - before;
        }
        let is_short_year_first =
            |text: &str| options.dates == Some(Dates::YearFirst) && text.len() == 6;
        if plain.iter().all(|text| loosely_compact(text).is_some() || is_short_year_first(text)) {
            compact.append(&mut plain);
        }
        if !has_dates && compact.len() > CLEAR_MAJORITY * plain.len() {
            notes.push(note!(
                TimeForm,
                "Read times such as {} as dates, year first; if they are plain numbers, say so \
                 ({DATES} numbers).",
                compact[0]
            ));
            return Ok(clock);
        }
        clock.has_dates = has_dates;
        if has_dates {
            (clock.form, clock.century) = order::settle(columns, options, notes)?;
        }
        Ok(clock)
    }

    /// The same, for numbers that count back from the present.
    pub fn counting_back(self) -> Self {
        Self { form: Some(Dates::BeforePresent), ..self }
    }

    pub fn read_column(&self, column: &mut TimeColumn) -> Result<Vec<f64>> {
        let is_plain = !self.has_dates && self.form != Some(Dates::BeforePresent);
        if let Some(numbers) = is_plain.then(|| column.take_numbers()).flatten() {
            return Ok(numbers);
        }
        column.spell_out()?;
        let column = &*column;
        let read = |at: usize| {
            if let Some(time) = column.instant(at) {
                return Ok(if self.has_dates { time } else { UNREADABLE });
            }
            let text = column.text(at);
            let quick = self.has_dates.then(|| dates::plain(text)).flatten();
            match quick {
                Some(time) => Ok(time),
                None if is_open(text) => Ok(BLANK),
                None => self.read(text).map(|time| time.unwrap_or(UNREADABLE)),
            }
        };
        let times = parallel::tabulate(column.len(), |at| read(at).unwrap_or(f64::NAN))?;
        // The first failure, if there was one, is found again for its message.
        times.iter().position(|time| time.is_nan()).map(read).transpose()?;
        Ok(times)
    }

    #[inline]
    pub fn read(&self, text: &str) -> Result<Option<f64>> {
        if self.has_dates {
            return self.read_date(text);
        }
        let number = numbers::number(text, self.decimal)?;
        let counts_back = self.form == Some(Dates::BeforePresent);
        Ok(number.map(|n| if counts_back { PRESENT - n } else { n }).or_else(|| era_year(text)))
    }

    fn read_date(&self, text: &str) -> Result<Option<f64>> {
        let counted = |scale: f64, origin: f64| -> Result<_> {
            // Counts of days cannot hold most clock times exactly.
            let milliseconds = |count: f64| without_noise((count - origin) * scale, count * scale);
            let count = numbers::number(text, self.decimal)?;
            Ok(count.map(milliseconds).filter(|time| time.abs() < FARTHEST))
        };
        let time = match self.form {
            Some(Dates::Spreadsheet) => counted(DAY, SPREADSHEET_EPOCH)?.map(f64::round),
            Some(Dates::Unix) => counted(SECOND, 0.0)?,
            Some(Dates::UnixMs) => counted(1.0, 0.0)?,
            _ => None,
        };
        Ok(time.or_else(|| self.read_spelled(whole(text))))
    }

    fn read_spelled(&self, text: &str) -> Option<f64> {
        let is_digits = text.bytes().all(|byte| byte.is_ascii_digit());
        match text.len() {
            6 if is_digits && self.form == Some(Dates::YearFirst) => {
                return self.read_spelled(&[&text[..2], &text[2..4], &text[4..]].join("-"));
            }
            6 | 10 if is_digits => return loosely_compact(text),
            _ => {}
        }
        match dates::parse_in(text, self.century) {
            // Such as 2024.5, which is no month.
            Some(_) if text.contains('.') && text.parse::<f64>().is_ok() => None,
            Some(parsed) => order::instant(parsed, self.form),
            None if cell::elapsed(text).is_some() => cell::elapsed(text),
            // A year alone, among dates.
            None => {
                let year = text.parse().ok().filter(|_| text.trim_start_matches('-').len() >= 3);
                dates::midnight(year.or(era_year(text).map(|year| year as i64))?, 1, 1)
            }
        }
    }
}

impl Units {
    /// Reads a time that comes with an option: a date such as `2024-05-04 9:30` if the times are
    /// dates, and otherwise a number. An error calls it `name`.
    pub fn time(&self, name: &str, text: &str) -> Result<f64> {
        let has_dates = self.has_dates();
        if self.unix_symbol().is_some() && cell::content(text.trim()) == Content::Date {
            let date = self.dates().time(name, text)?;
            return Ok(self.unix_time(date).unwrap_or(date));
        }
        let orders = dates::parse(text).map(|date| (date.day_first, date.month_first));
        let is_unclear = matches!(orders, Some((Some(one), Some(other))) if one != other);
        let clock = Clock {
            has_dates,
            form: matches!(orders, Some((None, _))).then_some(Dates::MonthFirst),
            century: dates::USUAL_CENTURY,
            decimal: Some(Decimal::Point),
        };
        match clock.read(text.trim())? {
            Some(time) if !(has_dates && is_unclear) => Ok(time),
            _ if has_dates => {
                fail!(BadArgument, "{name} is {text:?}; write a date such as 2024-12-31")
            }
            _ => fail!(BadArgument, "{name} is {text:?}; write a number, as the file's times are"),
        }
    }

    /// A time in ISO 8601 if the times are dates, and otherwise as a number.
    pub fn show_time(&self, time: f64) -> String {
        cell::show(time, self.has_dates())
    }
}
