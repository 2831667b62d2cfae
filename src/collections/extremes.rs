//! Running maxima without a branch. WebAssembly engines turn a choice between two floats into a
//! branch, which is mispredicted whenever a new record is set.

use wide::f64x2;

/// The greatest of some values, none of which is NaN.
#[derive(Clone, Copy)]
pub struct Greatest(f64x2);

impl Greatest {
    #[inline(always)]
    pub fn from(value: f64) -> Self {
        Self(f64x2::splat(value))
    }

    #[inline(always)]
    pub fn with(self, value: f64) -> Self {
        Self(self.0.fast_max(f64x2::splat(value)))
    }

    #[inline(always)]
    pub fn get(self) -> f64 {
        self.0.to_array()[0]
    }
}

/// The least and the greatest on each side of some pairs.
#[inline(always)]
pub fn of_pairs(pairs: impl Iterator<Item = [f64; 2]>) -> ([f64; 2], [f64; 2]) {
    let mut low = f64x2::splat(f64::INFINITY);
    let mut high = f64x2::splat(f64::NEG_INFINITY);
    for pair in pairs.map(f64x2::new) {
        low = low.fast_min(pair);
        high = high.fast_max(pair);
    }
    (low.to_array(), high.to_array())
}

/// The lesser of two values, neither of which is NaN.
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    f64x2::splat(a).fast_min(f64x2::splat(b)).to_array()[0]
}

/// The greater of two values, neither of which is NaN.
#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    Greatest::from(a).with(b).get()
}
