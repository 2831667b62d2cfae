//! Sets of small numbers, as words of bits.

/// The number of words that hold `len` bits.
#[inline]
pub fn words(len: usize) -> usize {
    len.div_ceil(64)
}

/// The part of the set `0..len` that lies in word `word`.
#[inline]
pub fn below(len: usize, word: usize) -> u64 {
    match len.saturating_sub(64 * word) {
        64.. => u64::MAX,
        rest => (1 << rest) - 1,
    }
}

/// The members in one word, numbered as in the whole set, lowest first.
#[inline]
pub fn in_word(mut bits: u64, word: usize) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let member = (bits != 0).then(|| 64 * word + bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        member
    })
}

/// The members, lowest first.
#[inline]
pub fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(word, &bits)| in_word(bits, word))
}

#[inline]
pub fn count(set: &[u64]) -> usize {
    set.iter().map(|bits| bits.count_ones() as usize).sum()
}

#[inline]
pub fn contains(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 != 0
}

#[inline]
pub fn insert(set: &mut [u64], member: usize) {
    set[member / 64] |= 1 << (member % 64);
}

#[inline]
pub fn remove(set: &mut [u64], member: usize) {
    set[member / 64] &= !(1 << (member % 64));
}
