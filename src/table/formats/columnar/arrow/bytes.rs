//! Checked access to the bytes of an Arrow file. Every place and length in one may be wrong.

use crate::model::{Error, Result};
use crate::table::formats::guard::damaged;

pub const FORMAT: &str = "Arrow";

#[cold]
pub fn broken(cause: &str) -> Error {
    damaged(FORMAT)(cause)
}

#[cold]
pub fn out_of_bounds() -> Error {
    broken("it is cut short or damaged")
}

#[inline]
pub fn slice(bytes: &[u8], at: usize, len: usize) -> Result<&[u8]> {
    bytes.get(at..).and_then(|rest| rest.get(..len)).ok_or_else(out_of_bounds)
}

/// One of a row of things that have `width` bytes each.
#[inline]
pub fn nth(bytes: &[u8], width: usize, index: usize) -> Result<&[u8]> {
    slice(bytes, index.saturating_mul(width), width)
}

/// The same, where the width is known from the type that is wanted.
#[inline]
pub fn nth_array<const WIDTH: usize>(bytes: &[u8], index: usize) -> Result<[u8; WIDTH]> {
    bytes.as_chunks().0.get(index).copied().ok_or_else(out_of_bounds)
}

/// One of a row of signed, little-endian numbers that have `width` bytes each.
#[inline]
pub fn nth_signed(bytes: &[u8], width: usize, index: usize) -> Result<i128> {
    Ok(match width {
        1 => i8::from_le_bytes(nth_array(bytes, index)?).into(),
        2 => i16::from_le_bytes(nth_array(bytes, index)?).into(),
        4 => i32::from_le_bytes(nth_array(bytes, index)?).into(),
        8 => i64::from_le_bytes(nth_array(bytes, index)?).into(),
        16 => i128::from_le_bytes(nth_array(bytes, index)?),
        _ => return Err(broken("a number has an impossible width")),
    })
}

/// A stored number as a place or a length.
#[inline]
pub fn size(number: i128) -> Result<usize> {
    number.try_into().map_err(|_| out_of_bounds())
}

#[inline]
pub fn nth_size(bytes: &[u8], width: usize, index: usize) -> Result<usize> {
    size(nth_signed(bytes, width, index)?)
}

#[inline]
pub fn nth_bit(bytes: &[u8], index: usize) -> Result<bool> {
    let [byte] = nth_array(bytes, index / 8)?;
    Ok(byte >> (index % 8) & 1 == 1)
}

#[inline]
pub fn text(bytes: &[u8]) -> Result<&str> {
    std::str::from_utf8(bytes).map_err(|_| broken("a text is not UTF-8"))
}
