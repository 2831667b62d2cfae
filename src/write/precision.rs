//! How finely the data can tell times and places, and so how numbers are rounded.

use super::columns::Form;
use crate::dataset::{DAY, Dataset, Input, MINUTE, Measure, SECOND};
use crate::model::decimal::{parse, without_noise};
use crate::model::{Number, Result, Tracks, memory};

/// Between fixes, times are told to one part in so many of the usual step.
const PARTS_OF_A_STEP: f64 = 100.0;
/// From a step this long, dates are written to the second.
const STEP_FOR_SECONDS: f64 = 10.0 * SECOND;
/// Lifespans are given and not estimated, so their durations keep at least so many decimals.
const LEAST_DECIMALS: i32 = 3;
/// The significant digits of a share, and of a duration among times that have no common grain.
const RATIO_DIGITS: usize = 4;
const DURATION_DIGITS: usize = 9;
/// The start of a period has what is left of 15 digits, once a sum and a product have rounded it.
const PERIOD_DIGITS: usize = 13;
/// On Earth, a tenth of a metre, and the decimals of a degree that are about as fine.
const METRE_DECIMALS: i32 = 1;
const DEGREE_DECIMALS: i32 = 6;
/// In a plane, places are told to one part in so many of the data's extent.
const PARTS_OF_THE_EXTENT: f64 = 1e6;

/// How a number is rounded.
#[derive(Clone, Copy, Default)]
enum Grain {
    /// Only the noise of binary arithmetic is dropped.
    #[default]
    Exact,
    Decimals(i32),
    Digits(usize),
    MultipleOf(f64),
}

impl Grain {
    /// To the largest power of ten that is at most `size`.
    fn within(size: f64) -> Self {
        Self::Decimals(decimals_for(size))
    }

    fn round(self, value: f64) -> f64 {
        let rounded = match self {
            Self::Exact => Some(without_noise(value, 0.0)),
            Self::Decimals(decimals @ 0..) => parse(&format!("{value:.0$}", decimals as usize)),
            Self::Decimals(decimals) => {
                let tens = -decimals;
                parse(&format!("{:.0}e{tens}", value / libm::pow(10.0, tens.into())))
            }
            Self::Digits(digits) => parse(&format!("{value:.0$e}", digits - 1)),
            Self::MultipleOf(size) => Some((value / size).round() * size),
        };
        // Adding zero turns -0 into 0.
        rounded.unwrap_or(value) + 0.0
    }
}

fn decimals_for(size: f64) -> i32 {
    /// Keeps a power of ten from falling to the one below.
    const SLACK: f64 = 1e-9;
    -(libm::log10(size.clamp(f64::MIN_POSITIVE, f64::MAX)) + SLACK).floor() as i32
}

#[derive(Default)]
pub struct Precision {
    /// The size of the unit in which durations are written, and its symbol if it has one.
    unit: f64,
    pub unit_symbol: String,
    durations: Grain,
    times: Grain,
    lengths: Grain,
    coordinates: Grain,
}

impl Precision {
    /// Without a `unit`, dates take one that suits their spacing, and numbers keep their own.
    pub fn of(dataset: &Dataset, unit: Option<f64>) -> Result<Self> {
        let has_dates = dataset.units.has_dates();
        let units = dataset.units.everyday_units(Measure::Duration);
        let suiting = |spacing: f64| {
            let suits = units.iter().rfind(|unit| has_dates && unit.size <= spacing.max(SECOND));
            unit.unwrap_or(suits.map_or(1.0, |unit| unit.size))
        };
        let mut precision = Self::default();
        // Conditions do not change what the data can tell.
        let input = dataset.whole_input();
        let step = match input {
            Input::Tracks(tracks) => {
                precision.place(tracks, input.is_on_earth());
                tracks.median_step()?
            }
            _ => None,
        };
        if let Some(step) = step {
            let grain = step / PARTS_OF_A_STEP;
            precision.unit = suiting(step);
            precision.durations = Grain::within(grain / precision.unit);
            precision.times = match has_dates {
                true if grain >= MINUTE => Grain::MultipleOf(MINUTE),
                true if step >= STEP_FOR_SECONDS => Grain::MultipleOf(SECOND),
                _ => Grain::within(grain),
            };
        } else {
            let grain = common_grain(input, has_dates)?;
            let unit = suiting(grain.unwrap_or(0.0));
            let decimals = |grain: f64| decimals_for(grain / unit).max(LEAST_DECIMALS);
            precision.unit = unit;
            precision.durations = grain
                .map_or(Grain::Digits(DURATION_DIGITS), |grain| Grain::Decimals(decimals(grain)));
        }
        precision.unit_symbol = symbol_of(dataset, precision.unit);
        Ok(precision)
    }

    fn place(&mut self, tracks: &Tracks, is_on_earth: bool) {
        let first = || tracks.coords[..tracks.dim.min(tracks.coords.len())].iter().cycle();
        let offsets = tracks.coords.iter().zip(first()).map(|(own, first)| (own - first).abs());
        if is_on_earth {
            self.lengths = Grain::Decimals(METRE_DECIMALS);
            self.coordinates = Grain::Decimals(DEGREE_DECIMALS);
        } else if let Some(extent) = offsets.reduce(f64::max).filter(|&extent| extent > 0.0) {
            self.lengths = Grain::within(extent / PARTS_OF_THE_EXTENT);
            self.coordinates = self.lengths;
        }
    }

    /// A duration also goes into the unit in which it is written.
    pub fn round(&self, form: Form, value: f64) -> f64 {
        match form {
            Form::Count | Form::Place => value,
            Form::Ratio => Grain::Digits(RATIO_DIGITS).round(value),
            Form::Duration => self.durations.round(value / self.unit),
            Form::Time => self.times.round(value),
            Form::Period if value.fract() == 0.0 => value,
            Form::Period => Grain::Digits(PERIOD_DIGITS).round(value),
            Form::Length => self.lengths.round(value),
            Form::Coordinate => self.coordinates.round(value),
        }
    }
}

/// The coarsest of a day, a second and the times' own unit, of which every time is a whole number.
fn common_grain(input: &Input, has_dates: bool) -> Result<Option<f64>> {
    let lifespans = match input {
        Input::Contacts(list) => memory::collect(list.rows.iter().map(|row| [row.start, row.end]))?,
        Input::Visits(list) => memory::collect(list.rows.iter().map(|row| [row.start, row.end]))?,
        Input::Points(_) | Input::Tracks(_) => input.lifespans()?,
    };
    let times = || lifespans.as_flattened().iter().filter(|time| time.is_finite());
    let grains: &[f64] = if has_dates { &[DAY, SECOND, 1.0] } else { &[1.0] };
    Ok(grains.iter().copied().find(|grain| times().all(|time| (time / grain).fract() == 0.0)))
}

/// A size that is no unit's is named as a multiple of the times' own: `900s`.
fn symbol_of(dataset: &Dataset, size: f64) -> String {
    let Some(own) = dataset.units.time_symbol() else { return String::new() };
    let is_named = |symbol: &&str| {
        let one = dataset.units.duration("unit", &format!("1{symbol}"));
        one.is_ok_and(|one| (one.unit() / size - 1.0).abs() <= 4.0 * f64::EPSILON)
    };
    let named = Measure::Duration.units().map(|unit| unit.symbol).find(is_named);
    named.map_or_else(|| format!("{}{own}", Number(size)), String::from)
}
