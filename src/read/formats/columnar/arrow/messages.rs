//! Finds the messages of an Arrow file, so that the sizes they state can be checked before the
//! library asks for that memory.

use arrow_ipc::convert::{try_fb_to_schema, try_schema_from_ipc_buffer};
use arrow_ipc::reader::read_footer_length;
use arrow_ipc::{Footer, Message, root_as_footer, root_as_message};
use arrow_schema::Schema;

use crate::model::{Error, Result, memory};
use crate::read::formats::guard::damaged;

pub const FORMAT: &str = "Arrow";

/// What opens a file, as against a stream.
const MAGIC: &[u8] = b"ARROW1";
/// What opens each message, since version 0.15.
const CONTINUATION: [u8; 4] = [0xff; 4];

pub struct Framed<'a> {
    pub message: Message<'a>,
    pub body: &'a [u8],
}

fn cut_short() -> Error {
    damaged(FORMAT)("it is cut short, or points outside itself")
}

pub fn schema(bytes: &[u8]) -> Result<Schema> {
    if !bytes.starts_with(MAGIC) {
        return try_schema_from_ipc_buffer(bytes).map_err(damaged(FORMAT));
    }
    let schema = footer(bytes)?.schema().ok_or_else(cut_short)?;
    if !schema.endianness().equals_to_target_endianness() {
        return Err(damaged(FORMAT)("it is big-endian"));
    }
    try_fb_to_schema(schema).map_err(damaged(FORMAT))
}

/// The batches of rows, each after the dictionaries that it needs.
pub fn batches(bytes: &[u8]) -> Result<Vec<Framed<'_>>> {
    let mut batches = Vec::new();
    if bytes.starts_with(MAGIC) {
        let footer = footer(bytes)?;
        for block in footer.dictionaries().into_iter().chain(footer.recordBatches()).flatten() {
            let rest = usize::try_from(block.offset()).ok().and_then(|at| bytes.get(at..));
            let framed = take(&mut rest.ok_or_else(cut_short)?)?;
            memory::push(&mut batches, framed.ok_or_else(cut_short)?)?;
        }
    } else {
        let mut rest = bytes;
        while let Some(framed) = take(&mut rest)? {
            memory::push(&mut batches, framed)?;
        }
    }
    Ok(batches)
}

fn footer(bytes: &[u8]) -> Result<Footer<'_>> {
    let (rest, trailer) = bytes.split_last_chunk().ok_or_else(cut_short)?;
    let len = read_footer_length(*trailer).map_err(damaged(FORMAT))?;
    let start = rest.len().checked_sub(len).ok_or_else(cut_short)?;
    root_as_footer(&rest[start..]).map_err(damaged(FORMAT))
}

/// Nothing at the end of a stream, which need not be marked.
fn take<'a>(rest: &mut &'a [u8]) -> Result<Option<Framed<'a>>> {
    let bytes = rest.strip_prefix(&CONTINUATION).unwrap_or(rest);
    let Some((&len, bytes)) = bytes.split_first_chunk().filter(|(len, _)| **len != [0; 4]) else {
        return Ok(None);
    };
    let (message, bytes) =
        bytes.split_at_checked(u32::from_le_bytes(len) as usize).ok_or_else(cut_short)?;
    let message = root_as_message(message).map_err(damaged(FORMAT))?;
    let len = usize::try_from(message.bodyLength()).map_err(damaged(FORMAT))?;
    let (body, after) = bytes.split_at_checked(len).ok_or_else(cut_short)?;
    *rest = after;
    Ok(Some(Framed { message, body }))
}

impl Framed<'_> {
    pub fn rows(&self) -> u64 {
        self.message.header_as_record_batch().map_or(0, |batch| batch.length().unsigned_abs())
    }

    /// The bytes that it says it has, once unpacked.
    pub fn unpacked_len(&self) -> Result<u64> {
        let entries = || self.message.header_as_dictionary_batch()?.data();
        let mut total = self.body.len() as u64;
        let Some(batch) = self.message.header_as_record_batch().or_else(entries) else {
            return Ok(total);
        };
        for buffer in batch.buffers().into_iter().flatten() {
            let stored = self.body.get(buffer.offset() as usize..);
            let stored = stored.and_then(|rest| rest.get(..buffer.length() as usize));
            // A packed buffer opens with its unpacked length.
            if let (Some(&len), Some(_)) =
                (stored.ok_or_else(cut_short)?.first_chunk(), batch.compression())
            {
                let growth = i64::from_le_bytes(len).saturating_sub(buffer.length());
                total = total.saturating_add(growth.max(0).unsigned_abs());
            }
        }
        Ok(total)
    }
}
