//! What a caller may say about a file. Whatever is left unsaid is detected.

use std::str::FromStr;

use crate::model::{Error, InputKind, Metric, Result, fail};

/// Choices for [`read_table`](crate::read_table). Column names match in any case.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What a row is.
    pub kind: Option<InputKind>,
    /// The coordinate columns: names, or patterns with `*`. One may hold a list of numbers.
    pub coords: Vec<String>,
    /// The latitude column, or one of pairs that have the latitude first.
    pub lat: Option<String>,
    /// The longitude column, or one of pairs that have the longitude first.
    pub lon: Option<String>,
    /// The start column, or its pieces separated by commas.
    pub start: Option<String>,
    /// The end column, or its pieces separated by commas; empty for none.
    pub end: Option<String>,
    /// A column of durations, in place of an end.
    pub duration: Option<String>,
    /// The unit of durations that are bare numbers, when the starts are dates.
    pub duration_unit: Option<String>,
    /// The column that times a fix or a contact, or its pieces separated by commas.
    pub time: Option<String>,
    /// The column with one id of each contact, or several separated by commas.
    pub source: Option<String>,
    /// The column with the other.
    pub target: Option<String>,
    /// The column that names the place of each visit. It implies that kind.
    pub place: Option<String>,
    /// How long a contact or a visit at an instant lasts, written as a tau is. By default, the sampling step.
    pub hold: Option<String>,
    /// The longest time between fixes that an entity stays present for, written as a tau is.
    pub max_gap: Option<String>,
    /// The id column, or several separated by commas; empty for none.
    pub id: Option<String>,
    /// The column of names to show; empty for none.
    pub name: Option<String>,
    /// Columns to keep as text, for [`Table::kept`](crate::Table::kept) and as attributes.
    pub keep: Vec<String>,
    /// Makes those the only attributes, which is quicker. Otherwise every column with no role is one.
    pub only_kept: bool,
    /// For a contact list: attributes of entities that are in two columns, such as `class=4,5`.
    pub attribute: Vec<String>,
    /// Columns that are given no role, unless they are named for one.
    pub ignore: Vec<String>,
    /// The encoding of a text file, such as `gbk` or `shift_jis`.
    pub encoding: Option<String>,
    /// The sheet of a workbook. By default, the first whose columns are recognised.
    pub sheet: Option<String>,
    /// The metric, in place of the one that the columns imply.
    pub metric: Option<Metric>,
    /// When a blank end closes. By default, at the latest time in the usable rows.
    pub as_of: Option<String>,
    /// How the times are written.
    pub dates: Option<Dates>,
    /// The first of the hundred years that years of two digits lie in.
    pub century: Option<u16>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// Makes an unusable row an error, where it would be skipped.
    pub strict: bool,
    /// Skips rows at latitude 0, longitude 0.
    pub skip_origin: bool,
    /// Keeps the rows that the file marks as bad, and joins a track across its segments.
    pub keep_marked: bool,
    /// What times that are plain numbers count, such as `s`.
    pub time_unit: Option<String>,
    /// What coordinates in a plane count, such as `m`.
    pub length_unit: Option<String>,
    /// Whether a bare `hold` or `max_gap` is in milliseconds for dates, as JavaScript's are.
    pub(crate) takes_milliseconds: bool,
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
    /// `24/02/01` is 1 February 2024.
    YearFirst,
    /// Numbers are years before 1950, and become years of the common era.
    BeforePresent,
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
            "year-first" => Self::YearFirst,
            "before-present" => Self::BeforePresent,
            "spreadsheet" => Self::Spreadsheet,
            "unix" => Self::Unix,
            "unix-ms" => Self::UnixMs,
            "numbers" => Self::Numbers,
            _ => fail!(
                BadArgument,
                "unknown form of dates {text:?}; use day-first, month-first, year-first, \
                 spreadsheet, unix, unix-ms, before-present or numbers"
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
