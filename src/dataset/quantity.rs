//! The grammar of a number with a unit, such as `20 mins` or `1,500km`.
//!
//! JavaScript reads the same table of words, in `www/api/units.ts`, and both are tested on the
//! samples in `tests/files/units.txt`.

use std::fmt;

use crate::model::Number;
use crate::model::decimal::{parse, without_noise};

/// Dates are in milliseconds.
pub const SECOND: f64 = 1000.0;
pub const MINUTE: f64 = 60.0 * SECOND;
pub const HOUR: f64 = 60.0 * MINUTE;
pub const DAY: f64 = 24.0 * HOUR;
pub const YEAR: f64 = 365.25 * DAY;

/// Each unit's measure, symbol, size and other words, smallest first. A size is in metres or in
/// milliseconds, and that of a speed is a length over a duration.
const UNITS: &[[&str; 4]] = &include!("units.json");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Measure {
    Length,
    Duration,
    Speed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub symbol: &'static str,
    pub size: f64,
}

impl Unit {
    /// Stands for the unit of a bare number, whatever that is.
    pub const NONE: Self = Self { symbol: "", size: 1.0 };
    pub const METRE: Self = Self { symbol: "m", size: 1.0 };
    pub const MILLISECOND: Self = Self { symbol: "ms", size: 1.0 };
}

impl Measure {
    fn rows(self) -> impl DoubleEndedIterator<Item = &'static [&'static str; 4]> {
        let name = match self {
            Self::Length => "length",
            Self::Duration => "duration",
            Self::Speed => "speed",
        };
        UNITS.iter().filter(move |[measure, ..]| *measure == name)
    }

    pub fn units(self) -> impl DoubleEndedIterator<Item = Unit> {
        self.rows().filter_map(unit_in)
    }

    /// The units in which to suggest an amount.
    pub fn everyday_units(self) -> impl DoubleEndedIterator<Item = Unit> {
        self.units().filter(|unit| !matches!(unit.symbol, "mi" | "nmi" | "w"))
    }

    /// The unit that a symbol or a word stands for, in any case, and in the plural too.
    pub fn unit(self, word: &str) -> Option<Unit> {
        let word = word.to_ascii_lowercase();
        let singular = word.strip_suffix('s').filter(|rest| rest.len() > 1).unwrap_or(&word);
        let is_named = |[_, symbol, _, words]: &&[&str; 4]| {
            words.split(", ").chain([*symbol]).any(|known| known == word || known == singular)
        };
        let ratio = || Some(Unit { symbol: "", size: speed_size(&word)? });
        let named = self.rows().find(is_named).and_then(unit_in);
        if self == Self::Speed { named.or_else(ratio) } else { named }
    }
}

fn unit_in(&[_, symbol, size, _]: &[&'static str; 4]) -> Option<Unit> {
    Some(Unit { symbol, size: parse(size).or_else(|| speed_size(size))? })
}

/// Any length over any duration is a speed: `km/day`.
fn speed_size(ratio: &str) -> Option<f64> {
    let (length, duration) = ratio.split_once('/')?;
    Some(Measure::Length.unit(length.trim())?.size / Measure::Duration.unit(duration.trim())?.size)
}

/// The digits at the start of a text, their value, and the word after them.
pub struct Written<'a> {
    pub digits: &'a str,
    pub number: f64,
    pub word: &'a str,
}

impl<'a> Written<'a> {
    /// Nothing, unless the text starts with a number from 0 up. Commas that part thousands are
    /// passed over, and any other comma is a decimal mark.
    pub fn of(text: &'a str) -> Option<Self> {
        let text = text.trim();
        let mut word = text.trim_start_matches(|c: char| c.is_ascii_digit() || "+.,".contains(c));
        if let Some(exponent) = word.strip_prefix(['e', 'E']) {
            let exponent = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            let rest = exponent.trim_start_matches(|c: char| c.is_ascii_digit());
            word = if rest.len() < exponent.len() { rest } else { word };
        }
        let digits = &text[..text.len() - word.len()];
        let mut groups = digits.trim_start_matches('+').split('.').next()?.split(',');
        let is_lead = |lead: &str| (1..=3).contains(&lead.len()) && !lead.starts_with('0');
        let is_grouped = groups.next().is_some_and(is_lead)
            && groups.all(|group| group.len() == 3 && group.bytes().all(|b| b.is_ascii_digit()));
        let number = parse(&digits.replace(',', if is_grouped { "" } else { "." }))?;
        Some(Self { digits, number, word: word.trim_start() })
    }
}

/// A number and its unit. It is displayed as an option takes it, such as `250km`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantity {
    pub(super) number: f64,
    /// Its size is in the data's own units.
    pub(super) unit: Unit,
}

impl Quantity {
    /// In the data's own units: metres on Earth, and milliseconds for dates. `1.1h` is 3,960,000
    /// exactly, as typed.
    pub fn amount(self) -> f64 {
        let size = self.unit.size;
        if size == 1.0 { self.number } else { without_noise(self.number * size, 0.0) }
    }

    /// The size of its unit, in the data's own units.
    pub fn unit(self) -> f64 {
        self.unit.size
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", Number(self.number), self.unit.symbol)
    }
}
