//! The bounds on the speed of a leg, and the rule for spikes.

use super::{InputKind, Number, Result, fail};

/// A speed that equals a bound as typed may differ from it by this share in binary.
const ROUNDING: f64 = 1e-9;

/// In the data's own units.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Speeds {
    pub min: Option<f64>,
    pub max: Option<f64>,
}

impl Speeds {
    /// Checks that the bounds make sense, and suit a kind of input.
    pub fn checked(self, kind: InputKind) -> Result<Self> {
        if self.is_bounded() && kind != InputKind::Tracks {
            fail!(BadArgument, "{} do not move, and so have no speed; leave it out", kind.as_str());
        }
        if let Some(speed) = self.min.into_iter().chain(self.max).find(|x| x.is_nan() || *x < 0.0) {
            fail!(BadArgument, "a speed is {}; use a number from 0 up", Number(speed));
        }
        if self.min.zip(self.max).is_some_and(|(min, max)| min > max) {
            fail!(BadArgument, "the least speed is above the greatest; swap them");
        }
        Ok(self)
    }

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

    /// Whether a fix is reached from the last kept one too fast, and left for the next too fast,
    /// while the leg that passes it by is not too fast.
    #[inline]
    pub fn is_spike<Fix: Copy>(
        &self,
        [kept, fix, next]: [Fix; 3],
        speed: impl Fn(Fix, Fix) -> f64,
    ) -> bool {
        let is_too_fast = |from, to| self.is_too_fast(speed(from, to));
        is_too_fast(kept, fix) && is_too_fast(fix, next) && !is_too_fast(kept, next)
    }
}
