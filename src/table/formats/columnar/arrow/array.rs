//! The values of one field in one batch, in the layouts of Arrow's columnar format.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use super::bytes::{self, nth, nth_array, nth_bit, nth_signed, nth_size, out_of_bounds, slice};
use super::schema::{Integer, Kind};
use crate::model::{Result, memory};
use crate::table::formats::columnar::value::Value;
use crate::table::formats::grid::{BLANK, Column};
use crate::table::limits;

/// A view is four words: a string's length, and then either the string, or its first word, the
/// number of its buffer and its place there.
const WORD: usize = 4;
const VIEW: usize = 4 * WORD;

/// The entries of each dictionary, by its id.
pub type Dictionaries = BTreeMap<i128, Column>;

pub struct Array<'a> {
    pub kind: Kind,
    pub len: usize,
    /// A bit for each value that is not null, unless none is null.
    pub validity: Option<Cow<'a, [u8]>>,
    pub buffers: Vec<Cow<'a, [u8]>>,
    pub children: Vec<Array<'a>>,
}

impl Array<'_> {
    /// Appends some rows as a column, or as one for each field of a struct.
    pub fn add_columns(
        &self,
        rows: Range<usize>,
        dictionaries: &Dictionaries,
        out: &mut Vec<Column>,
    ) -> Result<()> {
        if rows.end > self.len {
            return Err(out_of_bounds());
        }
        if !matches!(self.kind, Kind::Struct) {
            return memory::push(out, self.column(rows, dictionaries)?);
        }
        let first = out.len();
        for child in &self.children {
            child.add_columns(rows.clone(), dictionaries, out)?;
        }
        for (place, row) in rows.enumerate() {
            if self.is_null(row)? {
                out[first..].iter_mut().for_each(|column| column.kinds[place] = BLANK);
            }
        }
        Ok(())
    }

    fn column(&self, rows: Range<usize>, dictionaries: &Dictionaries) -> Result<Column> {
        let mut out = Column::default();
        let mut numbers = Vec::new();
        for row in rows {
            match self.kind {
                _ if self.is_null(row)? => Value::Null.push_to(&mut out)?,
                Kind::List { offset_width } => {
                    self.push_list(self.span(offset_width, row)?, &mut numbers, &mut out)?;
                }
                Kind::FixedList { len } => {
                    let items = row.saturating_mul(len)..(row + 1).saturating_mul(len);
                    self.push_list(items, &mut numbers, &mut out)?;
                }
                Kind::Dictionary { id, keys } => {
                    let key = bytes::size(self.whole(keys, row)?)?;
                    let entries = dictionaries.get(&id).filter(|all| key < all.kinds.len());
                    out.push_cell(entries.ok_or_else(out_of_bounds)?.get(key))?;
                }
                _ => self.value(row)?.push_to(&mut out)?,
            }
        }
        Ok(out)
    }

    /// `numbers` is only room to work in.
    fn push_list(
        &self,
        span: Range<usize>,
        numbers: &mut Vec<f64>,
        out: &mut Column,
    ) -> Result<()> {
        let items = self.children.first().filter(|items| span.end <= items.len);
        let items = items.ok_or_else(out_of_bounds)?;
        // Nulls take no room in the file, so there may be any number of them.
        let bytes = span.len().saturating_mul(size_of::<f64>()) as u64;
        limits::check_bytes(bytes.saturating_add(out.bytes()), "unpacks to")?;
        // Embeddings are the only long lists, and are copied without a look at each item's type.
        if let (Kind::Single, None) = (items.kind, &items.validity) {
            let singles = items.buffers[0].as_chunks().0.get(span).ok_or_else(out_of_bounds)?;
            return out.push_list(singles.iter().map(|&single| f32::from_le_bytes(single).into()));
        }
        numbers.clear();
        memory::reserve(numbers, span.len())?;
        for at in span {
            numbers.push(if items.is_null(at)? { f64::NAN } else { items.value(at)?.as_item() });
        }
        out.push_list(numbers.iter().copied())
    }

    #[inline]
    fn is_null(&self, row: usize) -> Result<bool> {
        self.validity.as_ref().map_or(Ok(false), |bits| Ok(!nth_bit(bits, row)?))
    }

    /// The value in a row that is not null.
    #[inline(always)]
    fn value(&self, row: usize) -> Result<Value<'_>> {
        let values = || &*self.buffers[0];
        Ok(match self.kind {
            Kind::Null => Value::Null,
            Kind::Whole(integer, meaning) => Value::Whole(self.whole(integer, row)?, meaning),
            Kind::Half => Value::half(u16::from_le_bytes(nth_array(values(), row)?)),
            Kind::Single => Value::Single(f32::from_le_bytes(nth_array(values(), row)?)),
            Kind::Double => Value::Double(f64::from_le_bytes(nth_array(values(), row)?)),
            Kind::Truth => Value::Truth(nth_bit(values(), row)?),
            Kind::Code { width } => Value::Code(nth(values(), width, row)?),
            Kind::Strings { offset_width, is_text } => {
                let bytes = self.buffers[1].get(self.span(offset_width, row)?);
                string(bytes.ok_or_else(out_of_bounds)?, is_text)?
            }
            Kind::StringViews { is_text } => string(self.viewed(row)?, is_text)?,
            // These are read as columns, but not as the items of a list.
            Kind::List { .. } | Kind::FixedList { .. } | Kind::Struct | Kind::Dictionary { .. } => {
                Value::Unread
            }
            Kind::Union { .. } | Kind::RunEnds | Kind::Other { .. } => Value::Unread,
        })
    }

    #[inline]
    fn whole(&self, Integer { width, is_signed }: Integer, row: usize) -> Result<i128> {
        let value = nth_signed(&self.buffers[0], width, row)?;
        let own_bits = u128::MAX >> (u128::BITS as usize - 8 * width);
        Ok(if is_signed { value } else { value & own_bits as i128 })
    }

    /// From a row's offset to the next.
    #[inline]
    fn span(&self, offset_width: usize, row: usize) -> Result<Range<usize>> {
        let start = nth_size(&self.buffers[0], offset_width, row)?;
        let end = nth_size(&self.buffers[0], offset_width, row + 1)?;
        if start <= end { Ok(start..end) } else { Err(out_of_bounds()) }
    }

    fn viewed(&self, row: usize) -> Result<&[u8]> {
        let view = nth(&self.buffers[0], VIEW, row)?;
        let len = nth_size(view, WORD, 0)?;
        if len <= VIEW - WORD {
            return slice(view, WORD, len);
        }
        let buffer = self.buffers[1..].get(nth_size(view, WORD, 2)?).ok_or_else(out_of_bounds)?;
        slice(buffer, nth_size(view, WORD, 3)?, len)
    }
}

#[inline]
fn string(bytes: &[u8], is_text: bool) -> Result<Value<'_>> {
    Ok(if is_text { Value::Text(bytes::text(bytes)?) } else { Value::Bytes(bytes) })
}
