//! The typed values of Parquet and Arrow, and the cells that they become.

use arrow_buffer::i256;
use arrow_schema::TimeUnit;

use crate::dataset::{DAY, SECOND, YEAR};
use crate::model::{Number, Result};
use crate::read::cells::dates;
use crate::read::formats::grid::{BLANK, Column, DATE, NUMBER};

/// Past this, whole numbers are kept as text, since as ids they must stay distinct.
const MOST_WHOLE: u128 = 1 << 53;
/// The decimal places that are tried for a single-precision number: as many as f64 holds exactly.
const MOST_PLACES: usize = 15;
/// Not a blank, since a blank end means still alive.
const UNREAD: &str = "(a type that is not read)";

/// What a whole number stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Itself,
    /// Itself divided by ten so many times.
    Decimal {
        scale: i32,
    },
    /// Since 1970.
    Days,
    /// Since 1970.
    Instant(TimeUnit),
    TimeOfDay(TimeUnit),
    Duration(TimeUnit),
}

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Null,
    Whole(i128, Meaning),
    /// Divided by ten so many times.
    Decimal(i256, i32),
    /// In milliseconds.
    Duration(f64),
    Single(f32),
    Double(f64),
    Truth(bool),
    Text(&'a str),
    /// Bytes that may be text which the writer did not mark as such.
    Bytes(&'a [u8]),
    /// Bytes of a fixed length, such as a UUID.
    Code(&'a [u8]),
    Unread,
}

impl Value<'_> {
    /// A half-precision number, from its bits.
    pub fn half(bits: u16) -> Self {
        Self::Double(half::f16::from_bits(bits).into())
    }

    /// A month counts as a twelfth of a year.
    pub fn interval(months: f64, days: f64, milliseconds: f64) -> Self {
        Self::Duration(months * (YEAR / 12.0) + days * DAY + milliseconds)
    }

    #[inline]
    pub fn push_to(self, out: &mut Column) -> Result<()> {
        match self {
            Self::Null => out.push(BLANK, 0.0),
            Self::Whole(value, meaning) => push_whole(out, value, meaning),
            Self::Decimal(value, scale) => push_decimal(out, &value.to_string(), scale),
            Self::Duration(length) => out.push_text(&format!("{} ms", Number(length))),
            Self::Single(value) => out.push(NUMBER, as_typed(value)),
            Self::Double(value) => out.push(NUMBER, value),
            Self::Truth(truth) => out.push_text(if truth { "true" } else { "false" }),
            Self::Text(text) => out.push_text(text),
            Self::Bytes(bytes) => match std::str::from_utf8(bytes) {
                Ok(text) if !text.contains(char::is_control) => out.push_text(text),
                _ => out.push_text(&hexadecimal(bytes)),
            },
            Self::Code(bytes) => out.push_text(&hexadecimal(bytes)),
            Self::Unread => out.push_text(UNREAD),
        }
    }

    /// As an item of a list, where anything but a number is NaN.
    #[inline]
    pub fn as_item(self) -> f64 {
        match self {
            // An embedding is long, and nobody typed it.
            Self::Single(value) => value.into(),
            Self::Double(value) => value,
            Self::Whole(value, Meaning::Itself) => value as f64,
            Self::Whole(value, Meaning::Decimal { scale }) => decimal(&value.to_string(), scale),
            Self::Decimal(value, scale) => decimal(&value.to_string(), scale),
            _ => f64::NAN,
        }
    }
}

fn hexadecimal(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xf]);
    digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect()
}

/// The shortest decimal that rounds to a single-precision number: 0.1, not 0.100000001.
fn as_typed(single: f32) -> f64 {
    let scales = std::iter::successors(Some(1.0), |scale| Some(10.0 * scale)).take(MOST_PLACES + 1);
    let mut decimals = scales.map(|scale| (f64::from(single) * scale + 0.5).floor() / scale);
    decimals.find(|&decimal| decimal as f32 == single).unwrap_or(single.into())
}

fn decimal(digits: &str, scale: i32) -> f64 {
    format!("{digits}e{}", -i64::from(scale)).parse().unwrap_or(f64::NAN)
}

/// One with more digits than a number holds is kept as text, since as an id it must stay distinct.
fn push_decimal(out: &mut Column, digits: &str, scale: i32) -> Result<()> {
    match scale {
        _ if digits.trim_matches(['-', '0']).len() <= MOST_PLACES => {
            out.push(NUMBER, decimal(digits, scale))
        }
        0 => out.push_text(digits),
        _ => out.push_text(&format!("{digits}e{}", -i64::from(scale))),
    }
}

fn push_whole(out: &mut Column, value: i128, meaning: Meaning) -> Result<()> {
    // Whole milliseconds apart from their fraction, so that neither is rounded before its time.
    let split = |size: i128| (value / size) as f64 + (value % size) as f64 / size as f64;
    let milliseconds = |unit: TimeUnit| match unit {
        TimeUnit::Second => SECOND * value as f64,
        TimeUnit::Millisecond => value as f64,
        TimeUnit::Microsecond => split(1000),
        TimeUnit::Nanosecond => split(1_000_000),
    };
    match meaning {
        // By way of i64, from which the processor converts in one step.
        Meaning::Itself if value.unsigned_abs() <= MOST_WHOLE => {
            out.push(NUMBER, value as i64 as f64)
        }
        Meaning::Itself => out.push_text(&value.to_string()),
        Meaning::Decimal { scale } => push_decimal(out, &value.to_string(), scale),
        Meaning::Days => out.push(DATE, value as f64 * DAY),
        Meaning::Instant(unit) => out.push(DATE, milliseconds(unit)),
        Meaning::TimeOfDay(unit) if (0.0..DAY).contains(&milliseconds(unit)) => {
            out.push_text(&dates::time_of_day(milliseconds(unit)))
        }
        // fastparquet writes durations as times of day.
        Meaning::TimeOfDay(unit) | Meaning::Duration(unit) => {
            Value::Duration(milliseconds(unit)).push_to(out)
        }
    }
}
