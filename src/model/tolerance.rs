//! Bounds hold as typed: `[0.1, 0.3]` is 0.2-durable although `0.3 - 0.1 < 0.2` in binary.
//!
//! The allowance is four units in the last place of the largest value, at most a millionth of
//! the bound, and nothing when all the values are integers.

use wide::f64x4;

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
        // Adding 2^52 rounds to a whole number, where `trunc` may be a call.
        let whole = f64x4::splat((1_u64 << 52) as f64);
        let infinity = f64x4::splat(f64::INFINITY);
        let mut largest = f64x4::splat(self.largest);
        let mut fractional = f64x4::ZERO;
        in_fours(values).map(f64x4::abs).for_each(|sizes| {
            largest = largest.fast_max(sizes & sizes.simd_lt(infinity));
            fractional |= sizes.simd_lt(whole) & (sizes + whole - whole).simd_ne(sizes);
        });
        self.largest = largest.to_array().into_iter().fold(0.0, f64::max);
        self.fractional |= fractional.any();
        self
    }

    /// For values that are worked out from these, and so are rounded however round these are.
    pub fn interpolated(self) -> Self {
        Self { fractional: true, ..self }
    }

    pub fn largest(self) -> f64 {
        self.largest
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

/// The values as vectors, the last of which is filled up with zeros.
#[inline(always)]
pub(super) fn in_fours(values: &[f64]) -> impl Iterator<Item = f64x4> {
    let (fours, rest) = values.as_chunks();
    let last = std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0.0));
    fours.iter().copied().chain([last]).map(f64x4::new)
}
