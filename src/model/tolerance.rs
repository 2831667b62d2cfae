//! Bounds hold as typed: `[0.1, 0.3]` is 0.2-durable although `0.3 - 0.1 < 0.2` in binary.
//!
//! The allowance is four units in the last place of the largest value, at most a millionth of
//! the bound, and nothing when all the values are integers.

/// The share of a bound that the tolerance never exceeds.
pub const LARGEST_SHARE: f64 = 1e-6;

/// How much rounding a set of times or coordinates may carry.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rounding {
    largest: f64,
    fractional: bool,
}

impl Rounding {
    /// Takes more values into account. Infinite ones are passed over.
    pub fn including(mut self, values: &[f64]) -> Self {
        // Magnitudes are in the order of their bits, and whole numbers compare without a branch.
        let magnitude = |value: &f64| value.abs().to_bits();
        let finite = |bits: u64| if bits < f64::INFINITY.to_bits() { bits } else { 0 };
        let largest =
            values.iter().map(magnitude).map(finite).fold(self.largest.to_bits(), u64::max);
        self.largest = f64::from_bits(largest);
        self.fractional = self.fractional || values.iter().any(|&value| has_fraction(value));
        self
    }

    /// Four units in the last place of the largest value, or 0 for integers.
    pub fn allowance(self) -> f64 {
        if self.fractional { 4.0 * (self.largest.next_up() - self.largest) } else { 0.0 }
    }

    /// The least computed durability that counts as reaching `tau`.
    pub fn floor(self, tau: f64) -> f64 {
        tau - self.allowance().min(tau * LARGEST_SHARE)
    }
}

/// `bound` widened by `allowance`, within the cap.
pub fn widen(bound: f64, allowance: f64) -> f64 {
    bound + allowance.min(bound * LARGEST_SHARE)
}

/// Adding 2^52 rounds to a whole number, where `trunc` may be a call. Larger values have no fraction.
fn has_fraction(value: f64) -> bool {
    const WHOLE: f64 = (1_u64 << 52) as f64;
    value.abs() < WHOLE && (value.abs() + WHOLE) - WHOLE != value.abs()
}
