//! Lengths and durations with units.

use super::numbers::without_noise;
use crate::model::{Number, Result, fail};

/// Times are in milliseconds.
pub const SECOND: f64 = 1000.0;
pub const MINUTE: f64 = 60.0 * SECOND;
pub const HOUR: f64 = 60.0 * MINUTE;
pub const DAY: f64 = 24.0 * HOUR;
pub const YEAR: f64 = 365.25 * DAY;

#[derive(Clone, Copy)]
pub struct Unit {
    pub symbol: &'static str,
    /// In metres or milliseconds.
    pub size: f64,
    /// Its other spellings.
    names: &'static [&'static str],
}

/// For numbers that are in a unit of the file's own.
pub const NO_UNIT: Unit = Unit { symbol: "", size: 1.0, names: &[] };
pub const METRE: Unit = Unit { symbol: "m", size: 1.0, names: &["metre", "meter"] };
pub const KILOMETRE: Unit = Unit { symbol: "km", size: 1000.0, names: &["kilometre", "kilometer"] };
pub const MILLISECOND: Unit = Unit { symbol: "ms", size: 1.0, names: &["millisecond", "millis"] };

const LENGTHS: [Unit; 4] = [
    METRE,
    KILOMETRE,
    Unit { symbol: "mi", size: 1609.344, names: &["mile"] },
    Unit { symbol: "nmi", size: 1852.0, names: &[] },
];
const DURATIONS: [Unit; 7] = [
    MILLISECOND,
    Unit { symbol: "s", size: SECOND, names: &["sec", "second"] },
    Unit { symbol: "min", size: MINUTE, names: &["minute"] },
    Unit { symbol: "h", size: HOUR, names: &["hr", "hour"] },
    Unit { symbol: "d", size: DAY, names: &["day"] },
    Unit { symbol: "w", size: 7.0 * DAY, names: &["wk", "week"] },
    Unit { symbol: "y", size: YEAR, names: &["yr", "year"] },
];

/// A number as typed, and the size of its unit.
#[derive(Clone, Copy)]
pub struct Quantity {
    number: f64,
    pub unit: f64,
}

impl Quantity {
    /// In metres or milliseconds. `1.1h` is 3,960,000 exactly, as typed.
    pub fn amount(self) -> f64 {
        if self.unit == 1.0 { self.number } else { without_noise(self.number * self.unit, 0.0) }
    }
}

pub fn radius(text: &str, is_geographic: bool) -> Result<Quantity> {
    let units = is_geographic.then_some((&LENGTHS[..], "km"));
    let why_bare = "the positions were taken to lie in a plane; if they are degrees, name the latitude \
                    and the longitude (--lat, --lon), and otherwise use the coordinates' own unit";
    quantity("radius", text, units, why_bare)
}

/// Reads tau, or another length of time that goes by `name`.
pub fn time_span(name: &str, text: &str, has_dates: bool) -> Result<Quantity> {
    let why_bare = "the times were read as plain numbers; if they stand for dates, say how (--dates \
                    unix, unix-ms or spreadsheet) or name all their pieces (--start date,time), and \
                    otherwise use the times' own unit";
    quantity(name, text, has_dates.then_some((&DURATIONS[..], "d")), why_bare)
}

/// A length of time as an option takes it, in the largest unit that keeps it whole: `90s`, `2h`.
pub fn written_span(length: f64, has_dates: bool) -> String {
    let is_whole = |unit: &Unit| length >= unit.size && (length / unit.size).fract() == 0.0;
    let unit = match has_dates {
        true => everyday_durations().rfind(is_whole).unwrap_or(MILLISECOND),
        false => NO_UNIT,
    };
    format!("{}{}", Number(without_noise(length / unit.size, 0.0)), unit.symbol)
}

fn quantity(
    name: &str,
    text: &str,
    units: Option<(&[Unit], &str)>,
    why_bare: &str,
) -> Result<Quantity> {
    let digits = text.trim().trim_end_matches(char::is_alphabetic);
    let symbol = &text.trim()[digits.len()..];
    let digits = digits.trim_end();
    let Some(number) = digits.parse().ok().filter(|number: &f64| *number >= 0.0) else {
        fail!(BadArgument, "{name} is {text:?}; use a number from 0 up");
    };
    let Some((units, likely)) = units else {
        if !symbol.is_empty() {
            fail!(BadArgument, "{name} {text:?} has a unit, but {why_bare}");
        }
        return Ok(Quantity { number, unit: 1.0 });
    };
    // Zero is the same in every unit.
    match size(units, if symbol.is_empty() && number == 0.0 { likely } else { symbol }) {
        Some(unit) => Ok(Quantity { number, unit }),
        None => {
            let symbols: Vec<_> = units.iter().map(|unit| unit.symbol).collect();
            let begun =
                symbols.iter().rfind(|known| !symbol.is_empty() && known.starts_with(symbol));
            let likely = begun.unwrap_or(&likely);
            let problem = if symbol.is_empty() { "needs a unit" } else { "has an unknown unit" };
            fail!(
                BadArgument,
                "{name} {text:?} {problem}; write {digits}{likely}, or use another of {}",
                symbols.join(" ")
            )
        }
    }
}

fn size(units: &[Unit], word: &str) -> Option<f64> {
    let word = word.to_ascii_lowercase();
    let singular = word.strip_suffix('s').filter(|rest| rest.len() > 1).unwrap_or(&word);
    let matches = |unit: &&Unit| {
        unit.symbol == singular || unit.names.contains(&singular) || unit.names.contains(&&*word)
    };
    units.iter().find(matches).map(|unit| unit.size)
}

/// The milliseconds in a unit of time, however it is spelled.
pub fn duration_size(word: &str) -> Option<f64> {
    size(&DURATIONS, word)
}

/// The units to suggest a time in, shortest first.
pub fn everyday_durations() -> impl DoubleEndedIterator<Item = Unit> {
    DURATIONS.into_iter().filter(|unit| unit.symbol != "w")
}

/// The milliseconds in `90 min`, `1h 30min`, `1:30:00`, `2 days 01:30:00` or `PT1H30M`.
pub fn duration(text: &str) -> Option<f64> {
    let iso = text.strip_prefix('P');
    let mut rest = iso.unwrap_or(text);
    let mut total = None;
    let mut in_time = false;
    while !rest.is_empty() {
        if let Some(time) = rest.strip_prefix('T').filter(|_| iso.is_some()) {
            rest = time;
            in_time = true;
        }
        let (number, after) = split_while(rest, |c| c.is_ascii_digit() || c == '.' || c == ':');
        let (word, after) = match iso {
            Some(_) => after.split_at_checked(1)?,
            None => split_while(after.trim_start(), char::is_alphabetic),
        };
        let part = if number.contains(':') && word.is_empty() {
            let mut fields = number.split(':');
            let sizes = [HOUR, MINUTE, SECOND].into_iter();
            let clock =
                sizes.zip(&mut fields).map(|(size, field)| Some(size * field.parse::<f64>().ok()?));
            clock.sum::<Option<f64>>().filter(|_| fields.next().is_none())?
        } else {
            let is_minutes = (word == "M" && in_time) || (word == "m" && iso.is_none());
            number.parse::<f64>().ok()? * duration_size(if is_minutes { "min" } else { word })?
        };
        total = Some(total.unwrap_or(0.0) + part);
        rest = after.trim_start_matches([' ', ',']);
    }
    total.map(|total| without_noise(total, 0.0))
}

fn split_while(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !belongs(c)).unwrap_or(text.len()))
}
