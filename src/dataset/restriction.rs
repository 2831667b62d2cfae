//! The conditions that a data set is under, as what passes them.

use super::input::Input;
use crate::model::{Note, Sides};

#[derive(Clone, Debug)]
pub struct Restriction {
    /// The input before any condition.
    pub whole: Input,
    /// By row, unless all pass.
    pub rows: Option<Vec<bool>>,
    pub speeds: Speeds,
    /// By member. A contact must meet each of the first, and a result each of the second.
    pub between: Vec<Sides>,
    pub with: Vec<Vec<bool>>,
    /// The notes of the whole data set, and those of the tests.
    pub notes: Vec<Note>,
}

/// A speed that equals a bound as typed may differ from it by this share in binary.
const ROUNDING: f64 = 1e-9;

/// The bounds on the speed of a leg, in the data's own units.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Speeds {
    pub min: Option<f64>,
    pub max: Option<f64>,
}

impl Speeds {
    pub fn is_bounded(&self) -> bool {
        self.min.is_some() || self.max.is_some()
    }

    /// The bounds that both set.
    pub fn and(self, other: Self) -> Self {
        Self {
            min: self.min.into_iter().chain(other.min).reduce(f64::max),
            max: self.max.into_iter().chain(other.max).reduce(f64::min),
        }
    }

    pub fn is_too_fast(&self, speed: f64) -> bool {
        self.max.is_some_and(|max| speed > max * (1.0 + ROUNDING))
    }

    pub fn admits(&self, speed: f64) -> bool {
        !self.is_too_fast(speed) && self.min.is_none_or(|min| speed >= min * (1.0 - ROUNDING))
    }
}
