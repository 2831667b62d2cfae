//! What a caller may say about a file. Whatever is left unsaid is detected.

use std::str::FromStr;

use crate::model::{Error, Metric, Result, fail};

/// Choices for [`read_table`](crate::read_table). Column names match in any case.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The coordinate columns: names, or patterns with `*`. One may hold a list of numbers.
    pub coords: Vec<String>,
    /// The latitude column.
    pub lat: Option<String>,
    /// The longitude column.
    pub lon: Option<String>,
    /// The start column.
    pub start: Option<String>,
    /// The end column.
    pub end: Option<String>,
    /// A column of durations, in place of an end.
    pub duration: Option<String>,
    /// The unit of durations that are bare numbers, when the starts are dates.
    pub duration_unit: Option<String>,
    /// The id column; empty for none.
    pub id: Option<String>,
    /// The column of names to show; empty for none.
    pub name: Option<String>,
    /// Other columns to keep, as text.
    pub keep: Vec<String>,
    /// The sheet of a workbook. By default, the first whose columns are recognised.
    pub sheet: Option<String>,
    /// The metric, in place of the one that the columns imply.
    pub metric: Option<Metric>,
    /// When a blank end closes. By default, at the latest time in the usable rows.
    pub as_of: Option<String>,
    /// How the times are written.
    pub dates: Option<Dates>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// Makes an unusable row an error, where it would be skipped.
    pub strict: bool,
}

/// How to read times that could be read in several ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dates {
    /// `01/02/2024` is 1 February.
    DayFirst,
    /// `01/02/2024` is 2 January.
    MonthFirst,
    /// Numbers are days as a spreadsheet counts them.
    Spreadsheet,
    /// Numbers are seconds since 1970.
    Unix,
    /// Numbers are milliseconds since 1970.
    UnixMs,
    /// Numbers are just numbers, even if they look like `20240201`.
    Numbers,
}

/// The mark before the fraction of a number. The other one may group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl FromStr for Dates {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(match text {
            "day-first" => Self::DayFirst,
            "month-first" => Self::MonthFirst,
            "spreadsheet" => Self::Spreadsheet,
            "unix" => Self::Unix,
            "unix-ms" => Self::UnixMs,
            "numbers" => Self::Numbers,
            _ => fail!(
                BadArgument,
                "unknown form of dates {text:?}; use day-first, month-first, spreadsheet, unix, \
                 unix-ms or numbers"
            ),
        })
    }
}

impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "point" => Ok(Self::Point),
            "comma" => Ok(Self::Comma),
            _ => fail!(BadArgument, "unknown decimal mark {text:?}; use point or comma"),
        }
    }
}
