//! A column of strings in one allocation.

use std::collections::HashMap;

use super::limits;
use crate::model::{Result, memory};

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
        if len as u64 > limits::MOST_BYTES {
            limits::check_bytes(len as u64, "unpacks to")
        } else {
            Ok(())
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[index] as usize]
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

/// Numbers texts in order of first appearance.
#[derive(Default)]
pub struct Numbering<'a> {
    numbers: HashMap<&'a str, u32>,
    /// Rows of one id often follow each other.
    latest: Option<(&'a str, u32)>,
}

impl<'a> Numbering<'a> {
    pub fn number(&mut self, text: &'a str) -> Result<u32> {
        if let Some((_, number)) = self.latest.filter(|(latest, _)| *latest == text) {
            return Ok(number);
        }
        if self.numbers.try_reserve(1).is_err() {
            memory::refuse(self.len(), size_of::<(&str, u32)>())?;
        }
        let next = self.len() as u32;
        let number = *self.numbers.entry(text).or_insert(next);
        self.latest = Some((text, number));
        Ok(number)
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }
}
