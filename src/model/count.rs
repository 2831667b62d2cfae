//! Counts, which fail rather than wrap.

use super::{Error, ErrorCode, Result};

pub fn binomial(n: u64, k: usize) -> Result<u128> {
    let n = u128::from(n);
    let k = k as u128;
    if n < k {
        return Ok(0);
    }
    (1..=k).try_fold(1, |so_far: u128, i| {
        // Dividing first keeps the product from overflowing when the result would not.
        let factor = n - k + i;
        let mut next = multiply(so_far / i, factor)?;
        add(&mut next, so_far % i * factor / i)?;
        Ok(next)
    })
}

pub fn multiply(a: u128, b: u128) -> Result<u128> {
    a.checked_mul(b).ok_or_else(overflow)
}

#[inline]
pub fn add(total: &mut u128, more: u128) -> Result<()> {
    *total = total.checked_add(more).ok_or_else(overflow)?;
    Ok(())
}

#[cold]
fn overflow() -> Error {
    let message = "the count is 2^128 or more; use a smaller pattern or radius, or a larger tau";
    Error::new(ErrorCode::Overflow, message.to_owned())
}
