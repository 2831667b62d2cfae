//! What can be told of one time, seen alone.

use crate::model::Number;
use crate::read::cells::numbers::{self, is_blank};
use crate::read::cells::{dates, durations};

/// The year that "before present" counts back from.
pub const PRESENT: f64 = 1950.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Blank,
    Number,
    Date,
    Other,
}

pub fn content(text: &str) -> Content {
    if is_open(text) {
        Content::Blank
    } else if text.parse::<f64>().is_ok()
        || numbers::reading(text).is_some()
        || era_year(text).is_some()
    {
        Content::Number
    } else if dates::parse(text).is_some() {
        Content::Date
    } else {
        Content::Other
    }
}

/// A time under the likeliest reading of its cell, which is enough to compare it with others.
pub fn roughly(text: &str) -> Option<f64> {
    let date = || dates::parse(text).and_then(|date| date.day_first.or(date.month_first));
    text.parse().ok().or_else(date).or_else(|| elapsed(text))
}

/// The milliseconds in `0 days 00:12:00.04` or `PT12M`, as pandas and ISO 8601 write the time since
/// a recording began. Like a time of day alone, it counts from the first day of 1970.
pub fn elapsed(text: &str) -> Option<f64> {
    let is_spelled = text.contains(" day") || text.starts_with('P') && text.contains('T');
    is_spelled.then(|| durations::parse(text)).flatten()
}

/// Whether an end says that there is none yet.
#[inline]
pub fn is_open(text: &str) -> bool {
    const STILL_ALIVE: [&str; 8] =
        ["present", "ongoing", "current", "now", "inf", "infinity", "+inf", "+infinity"];
    match text.as_bytes() {
        [b'1'..=b'9', ..] => false,
        [b'0', ..] => is_zero_date(text),
        _ => is_blank(text) || STILL_ALIVE.iter().any(|word| word.eq_ignore_ascii_case(text)),
    }
}

/// `0000-00-00`, `00/00/0000 00:00` or `00000000`, as databases write a missing date.
pub fn is_zero_date(text: &str) -> bool {
    let date = text.get(..text.len().min("0000-00-00".len())).unwrap_or_default();
    let marks = date.bytes().filter(|byte| b"-/.".contains(byte)).count();
    let is_shaped = marks == 2 || text == "00000000";
    is_shaped && text.bytes().all(|byte| b"0-/.: TZ".contains(&byte))
}

/// `44 BC` is -44, `AD 14` is 14, and `2000 BP` is -50.
pub fn era_year(text: &str) -> Option<f64> {
    let digits = text.trim_matches(|c: char| c.is_ascii_alphabetic() || c == '.' || c == ' ');
    let year = f64::from(digits.parse::<u32>().ok()?);
    match &*text.replace(digits, "").replace(['.', ' '], "").to_ascii_lowercase() {
        "bc" | "bce" => Some(-year),
        "ad" | "ce" => Some(year),
        "bp" | "calbp" | "ybp" | "yrbp" => Some(PRESENT - year),
        _ => None,
    }
}

/// Whether a number has the digits of a date: YYYYMMDD, perhaps with HHMM or HHMMSS.
pub fn is_compact_date(text: &str) -> bool {
    let text = whole(text);
    matches!(text.len(), 8 | 12 | 14)
        && (text.starts_with(['1', '2']) || text.starts_with("9999"))
        && text.bytes().all(|byte| byte.is_ascii_digit())
        && dates::parse(text).is_some()
}

/// The time in YYYYMM or YYYYMMDDHH. Many other numbers look like these, so the year must be recent.
pub fn loosely_compact(text: &str) -> Option<f64> {
    let text = whole(text);
    let number: i64 = text.parse().ok()?;
    match text.len() {
        _ if !["17", "18", "19", "20", "9999"].iter().any(|year| text.starts_with(year)) => None,
        6 => dates::midnight(number / 100, number % 100, 1),
        10 => dates::parse(text)?.day_first,
        _ => None,
    }
}

/// A program that has a blank among whole numbers may write them all as `20240201.0`.
pub fn whole(text: &str) -> &str {
    let is_whole = |digits: &&str| digits.bytes().all(|byte| byte.is_ascii_digit());
    text.strip_suffix(".0").filter(is_whole).unwrap_or(text)
}

/// A time of day on the date of another cell, whose own time, if it has one, is dropped.
pub fn on_day(day: &str, time: &str) -> String {
    let before_time = day.find(':').and_then(|colon| day[..colon].rfind([' ', 'T']));
    format!("{} {time}", whole(&day[..before_time.unwrap_or(day.len())]))
}

pub fn show(time: f64, has_dates: bool) -> String {
    has_dates.then(|| dates::iso(time)).flatten().unwrap_or_else(|| Number(time).to_string())
}
