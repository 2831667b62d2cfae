//! What the numbers of a data set stand for, and so how lengths, durations and speeds are read.

use super::quantity::{Measure, Quantity, Unit, Written};
use crate::model::decimal::{round, without_noise};
use crate::model::option::{DATES, LAT, LENGTH_UNIT, LON, START, TIME_UNIT};
use crate::model::{Result, fail};

/// An amount is rounded in the largest unit of which it has so many.
const LEAST_UNITS: f64 = 3.0;

/// What is known of the unit of the times, or of the coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Scale {
    /// Nothing, so an amount is a bare number.
    #[default]
    Unknown,
    /// The caller has named it. A bare number is in that unit.
    Named(Unit),
    /// They look like Unix times in this unit. A bare number is in it too.
    Unix(Unit),
    /// They are dates, or places on Earth. The unit is ours and not the file's, so an amount must
    /// name its own.
    Real(Unit),
    /// There are no rows to tell by, so any amount will do.
    Any,
}

impl Scale {
    fn unit(self) -> Option<Unit> {
        match self {
            Self::Named(unit) | Self::Unix(unit) | Self::Real(unit) => Some(unit),
            Self::Unknown => None,
            Self::Any => Some(Unit::NONE),
        }
    }
}

/// The units of a data set's times and coordinates. By default they are plain numbers.
///
/// ```
/// use perdure::Units;
///
/// let units = Units::default().time_unit("s")?.length_unit("m")?;
/// assert_eq!(units.duration("tau", "20 mins")?.amount(), 1200.0);
/// assert_eq!(units.speed("min-speed", "36 km/h")?.amount(), 10.0);
/// # Ok::<(), perdure::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Units {
    time: Scale,
    length: Scale,
}

impl Units {
    /// The times are dates, as milliseconds since 1970 in UTC.
    pub fn dates(self) -> Self {
        Self { time: Scale::Real(Unit::MILLISECOND), ..self }
    }

    /// The positions are on Earth, and lengths are in metres.
    pub fn on_earth(self) -> Self {
        Self { length: Scale::Real(Unit::METRE), ..self }
    }

    /// Says what times that are plain numbers stand for, such as `s`.
    pub fn time_unit(self, word: &str) -> Result<Self> {
        let unit = named_unit(Measure::Duration, "time", word)?;
        if self.has_dates() {
            fail!(BadArgument, "the times are dates, and take no unit; leave it out ({TIME_UNIT})");
        }
        Ok(Self { time: Scale::Named(unit), ..self })
    }

    /// Says what coordinates in a plane stand for, such as `m`.
    pub fn length_unit(self, word: &str) -> Result<Self> {
        let unit = named_unit(Measure::Length, "length", word)?;
        if let Scale::Real(_) = self.length {
            fail!(
                BadArgument,
                "the positions are degrees, and take no unit; leave it out ({LENGTH_UNIT})"
            );
        }
        Ok(Self { length: Scale::Named(unit), ..self })
    }

    /// The times are plain numbers, which count this unit since 1970.
    pub(crate) fn unix(self, unit: Unit) -> Self {
        Self { time: Scale::Unix(unit), ..self }
    }

    /// The symbol of that unit.
    pub(crate) fn unix_symbol(&self) -> Option<&'static str> {
        self.time_symbol().filter(|_| matches!(self.time, Scale::Unix(_)))
    }

    /// A date as such a number.
    pub(crate) fn unix_time(&self, date: f64) -> Option<f64> {
        if let Scale::Unix(unit) = self.time { Some(date / unit.size) } else { None }
    }

    /// For a table with no rows, whose times could be dates or numbers.
    pub(crate) fn any_times(self) -> Self {
        if self.time == Scale::Unknown { Self { time: Scale::Any, ..self } } else { self }
    }

    /// Whether the times are dates.
    pub fn has_dates(&self) -> bool {
        matches!(self.time, Scale::Real(_))
    }

    /// The symbol of the unit that the times are in, if that is known.
    pub fn time_symbol(&self) -> Option<&'static str> {
        self.time.unit().map(|unit| unit.symbol).filter(|symbol| !symbol.is_empty())
    }

    /// The symbol of the unit that distances are in, if that is known.
    pub fn length_symbol(&self) -> Option<&'static str> {
        self.length.unit().map(|unit| unit.symbol)
    }

    /// Reads a length such as `250km` or `50 metres`. An error calls it `name`.
    pub fn length(&self, name: &str, text: &str) -> Result<Quantity> {
        self.quantity(Measure::Length, name, text)
    }

    /// Reads a duration such as `14y` or `20 mins`. An error calls it `name`.
    pub fn duration(&self, name: &str, text: &str) -> Result<Quantity> {
        self.quantity(Measure::Duration, name, text)
    }

    /// Reads a speed such as `2kn` or `5 km/h`. An error calls it `name`.
    pub fn speed(&self, name: &str, text: &str) -> Result<Quantity> {
        self.quantity(Measure::Speed, name, text)
    }

    /// A duration in the largest unit that keeps it whole: `90s`, `2h`.
    pub fn whole_duration(&self, amount: f64) -> Quantity {
        let is_whole = |unit: &Unit| amount >= unit.size && (amount / unit.size).fract() == 0.0;
        let unit = self.largest_unit(Measure::Duration, is_whole);
        Quantity { number: without_noise(amount / unit.size, 0.0), unit }
    }

    /// An amount to two digits, in the largest everyday unit of which it has a few.
    pub(crate) fn rounded(&self, measure: Measure, amount: f64) -> Quantity {
        let unit = self.largest_unit(measure, |unit| LEAST_UNITS * unit.size <= amount);
        Quantity { number: round(amount / unit.size), unit }
    }

    /// With their sizes in the data's own units, which must be known for there to be any.
    pub(crate) fn everyday_units(&self, measure: Measure) -> Vec<Unit> {
        let Some(own) = self.own_size(measure) else { return Vec::new() };
        measure.everyday_units().map(|unit| Unit { size: unit.size / own, ..unit }).collect()
    }

    /// The largest everyday unit that suits, or else the smallest.
    fn largest_unit(&self, measure: Measure, suits: impl Fn(&Unit) -> bool) -> Unit {
        let units = self.everyday_units(measure);
        *units.iter().rfind(|unit| suits(unit)).or(units.first()).unwrap_or(&Unit::NONE)
    }

    /// The size of the unit that the data's own numbers are in.
    fn own_size(&self, measure: Measure) -> Option<f64> {
        match measure {
            Measure::Length => Some(self.length.unit()?.size),
            Measure::Duration => Some(self.time.unit()?.size),
            Measure::Speed => Some(self.length.unit()?.size / self.time.unit()?.size),
        }
    }

    fn needs_unit(&self, measure: Measure) -> bool {
        let is_on_earth = matches!(self.length, Scale::Real(_));
        match measure {
            Measure::Length => is_on_earth,
            Measure::Duration => self.has_dates(),
            Measure::Speed => self.own_size(measure).is_some() && (is_on_earth || self.has_dates()),
        }
    }

    fn quantity(&self, measure: Measure, name: &str, text: &str) -> Result<Quantity> {
        let Some(Written { digits, number, word }) = Written::of(text) else {
            fail!(BadArgument, "{name} is {text:?}; use a number from 0 up");
        };
        if word.is_empty() && !self.needs_unit(measure) {
            return Ok(Quantity { number, unit: Unit::NONE });
        }
        let Some(own) = self.own_size(measure) else {
            fail!(BadArgument, "{name} {text:?} has a unit, but {}", self.why_bare(measure));
        };
        let likely = match measure {
            Measure::Length => "km",
            Measure::Duration => "d",
            Measure::Speed => "km/h",
        };
        // Zero is the same in every unit.
        if let Some(unit) =
            measure.unit(if word.is_empty() && number == 0.0 { likely } else { word })
        {
            return Ok(Quantity { number, unit: Unit { size: unit.size / own, ..unit } });
        }
        let symbols = symbols(measure);
        let begun = symbols.iter().rfind(|known| !word.is_empty() && known.starts_with(word));
        let problem = if word.is_empty() { "needs a unit" } else { "has an unknown unit" };
        fail!(
            BadArgument,
            "{name} {text:?} {problem}; write {digits}{}, or use another of {}",
            begun.unwrap_or(&likely),
            symbols.join(" ")
        )
    }

    /// Why an amount can have no unit.
    fn why_bare(&self, measure: Measure) -> String {
        if measure != Measure::Duration && self.length == Scale::Unknown {
            return format!(
                "the positions were taken to lie in a plane; say what their numbers stand for \
                 ({LENGTH_UNIT} m), or if they are degrees, name the latitude and the longitude \
                 ({LAT}, {LON}), and otherwise use the coordinates' own unit"
            );
        }
        format!(
            "the times were read as plain numbers; say what they count ({TIME_UNIT} s), or if they \
             stand for dates, say how ({DATES} unix, unix-ms or spreadsheet) or name all their \
             pieces ({START} date,time), and otherwise use the times' own unit"
        )
    }
}

fn symbols(measure: Measure) -> Vec<&'static str> {
    measure.units().map(|unit| unit.symbol).collect()
}

fn named_unit(measure: Measure, noun: &str, word: &str) -> Result<Unit> {
    match measure.unit(word.trim()) {
        Some(unit) => Ok(unit),
        None => {
            let symbols = symbols(measure).join(" ");
            fail!(BadArgument, "unknown unit of {noun} {word:?}; use one of {symbols}")
        }
    }
}
