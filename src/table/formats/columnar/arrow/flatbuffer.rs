//! The tables of FlatBuffers, in which an Arrow file describes itself.
//!
//! A table starts with the distance back to its directory, which says where in the table each
//! field is. Fields are asked for by slot: their place in the table's declaration, from 0.

use super::bytes::{self, nth_array, nth_signed, nth_size, out_of_bounds, slice};
use crate::model::Result;

/// The bytes in a pointer, and in the length that opens a vector.
const WORD: usize = 4;
/// A directory's entries follow its own size and that of its table.
const FIRST_ENTRY: usize = 2;

#[derive(Clone, Copy)]
pub struct Table<'a> {
    /// From the start of the table to the end of the buffer. Pointers only point forward.
    rest: &'a [u8],
    directory: &'a [u8],
    buffer: &'a [u8],
}

/// Follows the pointer that opens these bytes.
fn follow(pointer: &[u8]) -> Result<&[u8]> {
    pointer.get(nth_size(pointer, WORD, 0)?..).ok_or_else(out_of_bounds)
}

impl<'a> Table<'a> {
    pub fn root(buffer: &'a [u8]) -> Result<Self> {
        Self::pointed_to(buffer, buffer)
    }

    fn pointed_to(pointer: &'a [u8], buffer: &'a [u8]) -> Result<Self> {
        let rest = follow(pointer)?;
        let start = (buffer.len() - rest.len()) as i128;
        let at = bytes::size(start - nth_signed(rest, WORD, 0)?)?;
        let directory = buffer.get(at..).ok_or_else(out_of_bounds)?;
        let len = u16::from_le_bytes(nth_array(directory, 0)?);
        Ok(Self { rest, directory: slice(directory, 0, len.into())?, buffer })
    }

    /// The bytes from a field on. A field that has its default value is left out.
    fn field(self, slot: usize) -> Result<Option<&'a [u8]>> {
        let entries: &[[u8; 2]] = self.directory.as_chunks().0;
        match entries.get(FIRST_ENTRY + slot).map_or(0, |&entry| u16::from_le_bytes(entry)) {
            0 => Ok(None),
            at => self.rest.get(at.into()..).map(Some).ok_or_else(out_of_bounds),
        }
    }

    /// A field of the signed type `T`, which gives only its width.
    pub fn number_or<T>(self, slot: usize, default: i128) -> Result<i128> {
        self.field(slot)?.map_or(Ok(default), |field| nth_signed(field, size_of::<T>(), 0))
    }

    pub fn number<T>(self, slot: usize) -> Result<i128> {
        self.number_or::<T>(slot, 0)
    }

    pub fn flag(self, slot: usize) -> Result<bool> {
        Ok(self.number::<i8>(slot)? != 0)
    }

    pub fn table(self, slot: usize) -> Result<Option<Self>> {
        self.field(slot)?.map(|pointer| Self::pointed_to(pointer, self.buffer)).transpose()
    }

    pub fn required(self, slot: usize) -> Result<Self> {
        self.table(slot)?.ok_or_else(out_of_bounds)
    }

    /// The bytes of a vector whose items have `width` bytes each.
    pub fn vector(self, slot: usize, width: usize) -> Result<&'a [u8]> {
        let Some(pointer) = self.field(slot)? else { return Ok(&[]) };
        let vector = follow(pointer)?;
        slice(vector, WORD, nth_size(vector, WORD, 0)?.saturating_mul(width))
    }

    pub fn text(self, slot: usize) -> Result<&'a str> {
        bytes::text(self.vector(slot, 1)?)
    }

    pub fn tables(self, slot: usize) -> Result<Vec<Self>> {
        let Some(pointer) = self.field(slot)? else { return Ok(Vec::new()) };
        let pointers = self.vector(slot, WORD)?.len();
        let items = &follow(pointer)?[WORD..];
        (0..pointers).step_by(WORD).map(|at| Self::pointed_to(&items[at..], self.buffer)).collect()
    }
}
