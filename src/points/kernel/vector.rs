//! Eight floats at once. Every machine has the portable kind; AVX2 is chosen at run time.

use wide::bytemuck::cast;
use wide::{f32x8, i16x8, i32x8};

pub const LANES: usize = 8;

/// A *mask* has all the bits of a lane set, or none.
pub trait Vector: Copy {
    fn load(lanes: &f32x8) -> Self;
    fn splat(value: f32) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn mul(self, other: Self) -> Self;
    fn abs(self) -> Self;
    fn max(self, other: Self) -> Self;
    /// The mask of the lanes that are at most those of `other`.
    fn at_most(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    /// A bit for each lane of a mask.
    fn bits(self) -> u64;
    /// Takes the lanes as whole numbers, and adds 1 where the mask is set.
    fn tally(self, mask: Self) -> Self;
    fn tallies(self) -> i32x8;
}

/// Work on some data that can be done with any kind of vector.
pub trait Work {
    type Data;
    type Input<'a>;
    type Output;

    fn run<V: Vector>(data: &Self::Data, input: Self::Input<'_>) -> Self::Output;
}

pub type Compiled<W> = fn(&<W as Work>::Data, <W as Work>::Input<'_>) -> <W as Work>::Output;

/// The work with the widest vectors that this processor has.
pub fn compiled<W: Work>() -> Compiled<W> {
    #[cfg(target_arch = "x86_64")]
    if let Some(wider) = avx2::compiled::<W>() {
        return wider;
    }
    W::run::<f32x8>
}

/// Implements the methods, each as one expression that is always inlined.
macro_rules! methods {
    ($(fn $name:ident($($argument:ident$(: $kind:ty)?),*) -> $output:ty $body:block)*) => {
        $(#[inline(always)] fn $name($($argument$(: $kind)?),*) -> $output $body)*
    };
}

impl Vector for f32x8 {
    methods! {
        fn load(lanes: &f32x8) -> Self { *lanes }
        fn splat(value: f32) -> Self { f32x8::splat(value) }
        fn add(self, other: Self) -> Self { self + other }
        fn sub(self, other: Self) -> Self { self - other }
        fn mul(self, other: Self) -> Self { self * other }
        fn abs(self) -> Self { f32x8::abs(self) }
        fn max(self, other: Self) -> Self { self.fast_max(other) }
        fn at_most(self, other: Self) -> Self { self.simd_le(other) }
        fn and(self, other: Self) -> Self { self & other }
        fn or(self, other: Self) -> Self { self | other }
        fn xor(self, other: Self) -> Self { self ^ other }
        fn bits(self) -> u64 { i16x8::from_i32x8_saturate(cast(self)).to_bitmask().into() }
        fn tally(self, mask: Self) -> Self { cast(self.tallies() - mask.tallies()) }
        fn tallies(self) -> i32x8 { cast(self) }
    }
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod avx2 {
    use std::arch::x86_64::*;

    use super::{Compiled, Vector, Work, cast, f32x8, i32x8};

    /// Private, so that it is only ever used through [`compiled`].
    #[derive(Clone, Copy)]
    struct Avx2(__m256);

    /// The work as AVX2 code, if this processor can run that.
    pub fn compiled<W: Work>() -> Option<Compiled<W>> {
        #[target_feature(enable = "avx2")]
        fn run<W: Work>(data: &W::Data, input: W::Input<'_>) -> W::Output {
            W::run::<Avx2>(data, input)
        }
        // SAFETY: the function is handed out only where the feature is there.
        let checked: Compiled<W> = |data, input| unsafe { run::<W>(data, input) };
        is_x86_feature_detected!("avx2").then_some(checked)
    }

    // SAFETY: these need only AVX2, which `compiled` has checked for.
    impl Vector for Avx2 {
        methods! {
            fn load(lanes: &f32x8) -> Self { Self(cast(*lanes)) }
            fn splat(value: f32) -> Self { Self(unsafe { _mm256_set1_ps(value) }) }
            fn add(self, other: Self) -> Self { Self(unsafe { _mm256_add_ps(self.0, other.0) }) }
            fn sub(self, other: Self) -> Self { Self(unsafe { _mm256_sub_ps(self.0, other.0) }) }
            fn mul(self, other: Self) -> Self { Self(unsafe { _mm256_mul_ps(self.0, other.0) }) }
            fn abs(self) -> Self { Self(unsafe { _mm256_andnot_ps(Self::splat(-0.0).0, self.0) }) }
            fn max(self, other: Self) -> Self { Self(unsafe { _mm256_max_ps(self.0, other.0) }) }
            fn at_most(self, other: Self) -> Self {
                Self(unsafe { _mm256_cmp_ps::<_CMP_LE_OQ>(self.0, other.0) })
            }
            fn and(self, other: Self) -> Self { Self(unsafe { _mm256_and_ps(self.0, other.0) }) }
            fn or(self, other: Self) -> Self { Self(unsafe { _mm256_or_ps(self.0, other.0) }) }
            fn xor(self, other: Self) -> Self { Self(unsafe { _mm256_xor_ps(self.0, other.0) }) }
            fn bits(self) -> u64 { unsafe { _mm256_movemask_ps(self.0) as u64 } }
            fn tally(self, mask: Self) -> Self {
                Self(cast(unsafe { _mm256_sub_epi32(cast(self.0), cast(mask.0)) }))
            }
            fn tallies(self) -> i32x8 { cast(self.0) }
        }
    }
}
