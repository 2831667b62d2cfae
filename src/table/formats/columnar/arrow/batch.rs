//! Shares out the buffers in a message's body among its arrays, and unpacks them.

use std::borrow::Cow;
use std::io::Read;
use std::slice::Chunks;

use super::array::Array;
use super::bytes::{FORMAT, broken, nth_signed, nth_size, out_of_bounds, size, slice};
use super::message::Message;
use super::schema::{Field, Kind};
use crate::model::{Result, memory};
use crate::table::formats::guard::damaged;

/// The slots of the tables.
const BATCH_ROWS: usize = 0;
const BATCH_NODES: usize = 1;
const BATCH_BUFFERS: usize = 2;
const BATCH_COMPRESSION: usize = 3;
const BATCH_VIEW_BUFFERS: usize = 4;
const COMPRESSION_CODEC: usize = 0;

/// The bytes in each count and place.
const LONG: usize = 8;
/// A packed buffer opens with its unpacked length, or with this if packing did not pay.
const NOT_PACKED: i128 = -1;

#[derive(Clone, Copy)]
enum Codec {
    Lz4,
    Zstd,
}

/// The parts of a batch that no array has taken yet. Arrays take them depth first.
pub struct Batch<'a> {
    pub rows: usize,
    /// For each array, its length and how many of its values are null.
    nodes: Chunks<'a, u8>,
    /// For each buffer, its place in the body and its length.
    buffers: Chunks<'a, u8>,
    /// For each array of views, how many buffers its long strings are in.
    view_buffers: Chunks<'a, u8>,
    codec: Option<Codec>,
    body: &'a [u8],
    unions_have_nulls: bool,
}

impl<'a> Batch<'a> {
    pub fn new(message: &Message<'a>) -> Result<Self> {
        let Message { description, body, unions_have_nulls, .. } = *message;
        let items = |slot, width| description.vector(slot, width).map(|all| all.chunks(width));
        let codec = match description.table(BATCH_COMPRESSION)? {
            None => None,
            Some(compression) => {
                let number = size(compression.number::<i8>(COMPRESSION_CODEC)?)?;
                let codec = [Codec::Lz4, Codec::Zstd].get(number).copied();
                Some(codec.ok_or_else(|| broken("its compression is unknown"))?)
            }
        };
        Ok(Self {
            rows: size(description.number::<i64>(BATCH_ROWS)?)?,
            nodes: items(BATCH_NODES, 2 * LONG)?,
            buffers: items(BATCH_BUFFERS, 2 * LONG)?,
            view_buffers: items(BATCH_VIEW_BUFFERS, LONG)?,
            codec,
            body,
            unions_have_nulls,
        })
    }

    /// The bytes that the batch says it has, once unpacked.
    pub fn unpacked_len(mut self) -> Result<u64> {
        let mut total = self.body.len() as u64;
        while self.codec.is_some() && self.buffers.len() > 0 {
            let packed = self.take_stored()?;
            if !packed.is_empty() {
                let growth = nth_signed(packed, LONG, 0)? - packed.len() as i128;
                total = total.saturating_add(growth.max(0) as u64);
            }
        }
        Ok(total)
    }

    pub fn take_array(&mut self, field: &Field) -> Result<Array<'a>> {
        let node = self.nodes.next().ok_or_else(out_of_bounds)?;
        let len = nth_size(node, LONG, 0)?;
        let has_nulls = nth_signed(node, LONG, 1)? > 0;
        let has_bitmap = match field.kind {
            Kind::Null | Kind::RunEnds => false,
            Kind::Union { .. } => self.unions_have_nulls,
            _ => true,
        };
        let validity = has_bitmap.then(|| self.take_buffer()).transpose()?.filter(|_| has_nulls);
        let count = self.count_buffers(field.kind)?;
        let buffers = (0..count).map(|_| self.take_buffer()).collect::<Result<_>>()?;
        let children = match field.kind {
            // Its entries come in messages of their own.
            Kind::Dictionary { .. } => Vec::new(),
            _ => {
                field.children.iter().map(|child| self.take_array(child)).collect::<Result<_>>()?
            }
        };
        Ok(Array { kind: field.kind, len, validity, buffers, children })
    }

    /// How many buffers follow the bitmap of the next array.
    fn count_buffers(&mut self, kind: Kind) -> Result<usize> {
        Ok(match kind {
            Kind::Null | Kind::Struct | Kind::FixedList { .. } | Kind::RunEnds => 0,
            Kind::Whole(..) | Kind::Half | Kind::Single | Kind::Double | Kind::Truth => 1,
            Kind::Code { .. } | Kind::List { .. } | Kind::Dictionary { .. } => 1,
            Kind::Strings { .. } => 2,
            Kind::Union { is_dense } => 1 + usize::from(is_dense),
            Kind::Other { buffers } => buffers,
            Kind::StringViews { .. } => {
                let count = self.view_buffers.next().ok_or_else(out_of_bounds)?;
                nth_size(count, LONG, 0)?.saturating_add(1)
            }
        })
    }

    fn take_stored(&mut self) -> Result<&'a [u8]> {
        let buffer = self.buffers.next().ok_or_else(out_of_bounds)?;
        slice(self.body, nth_size(buffer, LONG, 0)?, nth_size(buffer, LONG, 1)?)
    }

    fn take_buffer(&mut self) -> Result<Cow<'a, [u8]>> {
        let stored = self.take_stored()?;
        let Some(codec) = self.codec.filter(|_| !stored.is_empty()) else {
            return Ok(stored.into());
        };
        match nth_signed(stored, LONG, 0)? {
            NOT_PACKED => Ok(stored[LONG..].into()),
            0 => Ok(Cow::default()),
            len => unpack(&stored[LONG..], codec, size(len)?).map(Cow::Owned),
        }
    }
}

fn unpack(packed: &[u8], codec: Codec, len: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    memory::reserve(&mut bytes, len)?;
    let found = match codec {
        Codec::Lz4 => {
            lz4_flex::frame::FrameDecoder::new(packed).take(len as u64).read_to_end(&mut bytes)
        }
        Codec::Zstd => zstd::bulk::Decompressor::new()
            .and_then(|mut decoder| decoder.decompress_to_buffer(packed, &mut bytes)),
    };
    if found.map_err(damaged(FORMAT))? == len { Ok(bytes) } else { Err(out_of_bounds()) }
}
