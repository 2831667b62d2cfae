//! What a caller may say about totals.

use crate::model::{MAX_MAGNITUDE, Number, Result, fail};

/// Choices for [`Graph::totals`](crate::Graph::totals). Durations are in the data's own units.
///
/// ```
/// use perdure::TotalsOptions;
///
/// // A quarter of an hour in a day, where times are seconds.
/// let options = TotalsOptions::new().per(86_400.0).at_least(900.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct TotalsOptions {
    pub(crate) per: Option<f64>,
    pub(crate) origin: f64,
    pub(crate) at_least: f64,
    pub(crate) shuffles: u32,
    pub(crate) shift: Option<f64>,
    pub(crate) seed: u64,
}

impl TotalsOptions {
    /// One total for each set that met, with no test against chance.
    pub fn new() -> Self {
        Self::default()
    }

    /// Gives a total for each period of this length. Meetings are cut at the periods' borders.
    pub fn per(self, per: f64) -> Self {
        Self { per: Some(per), ..self }
    }

    /// A time at which a period starts. The default is 0, which for dates is midnight UTC.
    pub fn origin(self, origin: f64) -> Self {
        Self { origin, ..self }
    }

    /// Keeps only the totals that are at least this long.
    pub fn at_least(self, at_least: f64) -> Self {
        Self { at_least, ..self }
    }

    /// Tests each share against so many shuffles, in each of which every entity's data is moved
    /// round its own span of time. Points and contact lists take none.
    pub fn shuffles(self, shuffles: u32) -> Self {
        Self { shuffles, ..self }
    }

    /// Shuffles move an entity by a whole number of these. The default is a day for dates that span
    /// a week or more, and otherwise a thousandth of the span.
    pub fn shift(self, shift: f64) -> Self {
        Self { shift: Some(shift), ..self }
    }

    /// One seed gives one answer on every platform. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        for (name, length) in [("per", self.per), ("shift", self.shift)] {
            if let Some(length) = length.filter(|&length| !(length.is_finite() && length > 0.0)) {
                fail!(BadArgument, "{name} is {}; use a finite duration above 0", Number(length));
            }
        }
        if self.origin.is_nan() || self.origin.abs() > MAX_MAGNITUDE {
            fail!(BadArgument, "origin is {}; use a finite time", Number(self.origin));
        }
        if self.at_least.is_nan() || self.at_least < 0.0 {
            fail!(BadArgument, "atLeast is {}; use a number from 0 up", Number(self.at_least));
        }
        if self.per.is_none() && self.origin != 0.0 {
            fail!(BadArgument, "origin says where periods start; give per too, or leave it out");
        }
        if self.shuffles == 0 && (self.shift.is_some() || self.seed != 0) {
            fail!(BadArgument, "shift and seed serve shuffles; give shuffles too, such as 199");
        }
        Ok(())
    }
}
