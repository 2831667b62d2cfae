//! A column of strings in one allocation.

use super::{Result, fail, memory};

/// The limit on a file, on what it unpacks to, and on a column of texts. WebAssembly has 4 GB for
/// everything.
pub const MOST_BYTES: u64 =
    if cfg!(target_arch = "wasm32") { 1_000_000_000 } else { 4_000_000_000 };

/// Checks a size in bytes. `what` completes "the file …".
pub fn check_bytes(bytes: u64, what: &str) -> Result<()> {
    if bytes > MOST_BYTES {
        let limit = MOST_BYTES / 1_000_000_000;
        fail!(
            Limit,
            "the file {what} more than the limit of {limit} GB; drop the columns or rows that you do not need"
        );
    }
    Ok(())
}

#[derive(Debug, Default)]
pub struct Texts {
    text: String,
    ends: Vec<u32>,
}

impl Texts {
    #[inline(always)]
    pub fn push(&mut self, text: &str) -> Result<()> {
        self.reserve(text.len())?;
        self.text.push_str(text);
        memory::push(&mut self.ends, self.text.len() as u32)
    }

    #[inline(always)]
    fn reserve(&mut self, more: usize) -> Result<()> {
        let len = self.text.len() + more;
        if len > self.text.capacity() && self.text.try_reserve(more).is_err() {
            return memory::refuse(len, 1);
        }
        // The limit is below what 32 bits hold.
        if len as u64 > MOST_BYTES { check_bytes(len as u64, "unpacks to") } else { Ok(()) }
    }

    #[inline]
    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[index] as usize]
    }

    /// Nothing for a blank, or past the end.
    pub fn filled(&self, index: usize) -> Option<&str> {
        (index < self.len()).then(|| self.get(index)).filter(|text| !text.is_empty())
    }

    pub fn collect<'a>(texts: impl IntoIterator<Item = &'a str>) -> Result<Self> {
        let mut collected = Self::default();
        texts.into_iter().try_for_each(|text| collected.push(text))?;
        Ok(collected)
    }

    /// As [`retain_rows`].
    pub fn retain_rows(&mut self, is_kept: &[bool]) -> Result<()> {
        let kept = self.iter().zip(is_kept).filter(|(_, is_kept)| **is_kept);
        *self = Self::collect(kept.map(|(text, _)| text))?;
        Ok(())
    }

    #[cfg(feature = "parallel")]
    pub fn append(&mut self, other: &Self) -> Result<()> {
        self.reserve(other.text.len())?;
        memory::reserve(&mut self.ends, other.ends.len())?;
        self.ends.extend(other.ends.iter().map(|end| self.text.len() as u32 + end));
        self.text.push_str(&other.text);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.ends.len()).map(|index| self.get(index))
    }
}

/// Keeps the items whose rows are marked. There may be fewer items than rows.
pub fn retain_rows<T>(items: &mut Vec<T>, is_kept: &[bool]) {
    let mut marks = is_kept.iter();
    items.retain(|_| marks.next() == Some(&true));
}
