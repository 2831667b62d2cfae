//! How a test sees the text of a cell: as a number, as a date, or as text in any letter case.

use std::cmp::Ordering;

use crate::dataset::attributes::lower_case;
use crate::dataset::quantity::{DAY, MINUTE, SECOND, Written};

/// A float holds every whole number of so many digits. Longer ones are ids, and compare as text.
const MOST_DIGITS: usize = 15;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    /// Milliseconds since 1970.
    Date(f64),
    /// In lower case.
    Text(String),
}

impl Value {
    pub fn of(text: &str) -> Self {
        let known = || number(text).map(Self::Number).or_else(|| date(text).map(Self::Date));
        known().unwrap_or_else(|| Self::Text(lower_case(text)))
    }

    /// Values of different sorts have no order.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) | (Self::Date(a), Self::Date(b)) => a.partial_cmp(b),
            (Self::Text(a), Self::Text(b)) => Some(a.cmp(b)),
            _ => None,
        }
    }

    pub fn noun(&self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Date(_) => "a date such as 2024-12-31",
            Self::Text(_) => "text",
        }
    }
}

fn number(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix('-');
    let digits = unsigned.unwrap_or(text);
    if !digits.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == '+') {
        return None;
    }
    let is_whole = digits.bytes().all(|byte| byte.is_ascii_digit());
    if is_whole && digits.len() > MOST_DIGITS {
        return None;
    }
    let written = || Written::of(digits).filter(|found| found.word.is_empty());
    let size = short_decimal(digits).or_else(|| written().map(|found| found.number))?;
    Some(if unsigned.is_some() { -size } else { size })
}

/// Most numbers, read quickly. Both sides of the division are exact, so it rounds as a parser does.
fn short_decimal(text: &str) -> Option<f64> {
    let mut digits = 0_u64;
    let mut scale = None;
    for byte in text.bytes().take(MOST_DIGITS) {
        match (byte, &mut scale) {
            (b'.', None) => scale = Some(1.0),
            (b'0'..=b'9', scale) => {
                digits = 10 * digits + u64::from(byte - b'0');
                *scale = scale.map(|scale| 10.0 * scale);
            }
            _ => return None,
        }
    }
    (text.len() <= MOST_DIGITS && text != ".").then(|| digits as f64 / scale.unwrap_or(1.0))
}

/// A date with its year first, and perhaps a time and an offset. The reader knows more forms, but
/// settles them for a whole column, and is not part of the engine.
fn date(text: &str) -> Option<f64> {
    let mut rest = text.as_bytes();
    let year = field(&mut rest, b"", 4, 4)?;
    let month = field(&mut rest, b"-/", 1, 2)?;
    let day = field(&mut rest, b"-/", 1, 2)?;
    let mut time = days_since_1970(year, month, day)? as f64 * DAY;
    if rest.is_empty() {
        return Some(time);
    }
    let hours = field(&mut rest, b" T", 1, 2)?;
    let minutes = field(&mut rest, b":", 2, 2)?;
    time += (60 * hours + minutes) as f64 * MINUTE;
    time += field(&mut rest, b":", 2, 2).unwrap_or(0) as f64 * SECOND;
    let before = rest.len();
    if let Some(fraction) = field(&mut rest, b".", 1, 9) {
        time += fraction as f64 * SECOND / 10_u64.pow((before - rest.len() - 1) as u32) as f64;
    }
    rest = rest.trim_ascii_start();
    if matches!(rest, b"" | b"Z" | b"UTC") {
        return Some(time);
    }
    let sign = if rest[0] == b'-' { -1 } else { 1 };
    let hours = field(&mut rest, b"+-", 2, 2)?;
    let minutes = field(&mut rest, b":", 2, 2).or_else(|| field(&mut rest, b"", 2, 2)).unwrap_or(0);
    rest.is_empty().then(|| time - (sign * (60 * hours + minutes)) as f64 * MINUTE)
}

/// Takes one of the `marks`, unless there are none, and then from `least` to `most` digits.
fn field(rest: &mut &[u8], marks: &[u8], least: usize, most: usize) -> Option<i64> {
    let after = match marks {
        [] => *rest,
        _ => rest.split_first().filter(|(mark, _)| marks.contains(mark))?.1,
    };
    let len = after.iter().take(most).take_while(|byte| byte.is_ascii_digit()).count();
    if len < least {
        return None;
    }
    *rest = &after[len..];
    Some(after[..len].iter().fold(0, |number, digit| 10 * number + i64::from(digit - b'0')))
}

fn days_since_1970(year: i64, month: i64, day: i64) -> Option<i64> {
    /// From 1 March of the year 0 to 1 January 1970.
    const EPOCH: i64 = 719_468;
    // Counted from March, a year ends with its leap day, and five months make 153 days.
    let (year, months) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    let days = 365 * year + leap_days + (153 * months + 2) / 5 + day - 1 - EPOCH;
    ((1..=12).contains(&month) && (1..=31).contains(&day)).then_some(days)
}
