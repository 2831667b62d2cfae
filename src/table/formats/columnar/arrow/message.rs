//! The messages that an Arrow file is made of, as `Message.fbs` and `File.fbs` have them.
//!
//! A stream is a schema, and then dictionaries and batches of rows. A file proper holds the same,
//! and ends with a footer that repeats the schema and says where the other messages are.

use super::bytes::{broken, nth_size, out_of_bounds, size, slice};
use super::flatbuffer::Table;
use super::schema::{self, Field};
use crate::model::{Result, memory};

/// What opens and closes a file proper.
const MAGIC: &[u8] = b"ARROW1";
/// What opens each message, since version 0.15.
const CONTINUATION: [u8; 4] = [0xff; 4];
/// The bytes in the length of a message's description, or of the footer.
const LENGTH: usize = 4;
/// The bytes in the footer's entry for a message, which opens with its place.
const BLOCK: usize = 24;
/// The number of version 5 of the format, in which unions lost their bitmap of nulls.
const V5: i128 = 4;

/// The slots of the tables.
const FOOTER_SCHEMA: usize = 1;
const FOOTER_DICTIONARIES: usize = 2;
const FOOTER_BATCHES: usize = 3;
const MESSAGE_VERSION: usize = 0;
const MESSAGE_KIND: usize = 1;
const MESSAGE_HEADER: usize = 2;
const MESSAGE_BODY_LENGTH: usize = 3;
const DICTIONARY_ID: usize = 0;
const DICTIONARY_BATCH: usize = 1;
const DICTIONARY_IS_DELTA: usize = 2;

/// The kinds of message.
const SCHEMA: i128 = 1;
const DICTIONARY: i128 = 2;
const BATCH: i128 = 3;

/// A batch of values.
pub struct Message<'a> {
    pub purpose: Purpose,
    pub description: Table<'a>,
    pub body: &'a [u8],
    pub unions_have_nulls: bool,
}

pub enum Purpose {
    Rows,
    /// The entries of a dictionary, which replace those it has or are added to them.
    Entries {
        id: i128,
        is_delta: bool,
    },
}

/// The fields of a file or a stream.
pub fn fields(bytes: &[u8]) -> Result<Vec<Field>> {
    if bytes.starts_with(MAGIC) {
        return schema::fields(footer(bytes)?.required(FOOTER_SCHEMA)?);
    }
    match take_frame(&mut &*bytes)? {
        Some(frame) if frame.table.number::<i8>(MESSAGE_KIND)? == SCHEMA => {
            schema::fields(frame.table.required(MESSAGE_HEADER)?)
        }
        _ => Err(broken("it does not start with a schema")),
    }
}

/// The batches of a file or a stream, each after the dictionaries that it needs.
pub fn messages(bytes: &[u8]) -> Result<Vec<Message<'_>>> {
    let mut messages = Vec::new();
    if bytes.starts_with(MAGIC) {
        let footer = footer(bytes)?;
        for slot in [FOOTER_DICTIONARIES, FOOTER_BATCHES] {
            for block in footer.vector(slot, BLOCK)?.chunks(BLOCK) {
                let at = nth_size(block, size_of::<i64>(), 0)?;
                let mut rest = bytes.get(at..).ok_or_else(out_of_bounds)?;
                let frame = take_frame(&mut rest)?.ok_or_else(out_of_bounds)?;
                memory::push(&mut messages, frame.message()?)?;
            }
        }
    } else {
        let mut rest = bytes;
        let _schema = take_frame(&mut rest)?;
        while let Some(frame) = take_frame(&mut rest)? {
            memory::push(&mut messages, frame.message()?)?;
        }
    }
    Ok(messages)
}

fn footer(bytes: &[u8]) -> Result<Table<'_>> {
    let rest = bytes.strip_suffix(MAGIC).ok_or_else(out_of_bounds)?;
    let (rest, len) = rest.split_last_chunk::<LENGTH>().ok_or_else(out_of_bounds)?;
    let start = rest.len().checked_sub(nth_size(len, LENGTH, 0)?).ok_or_else(out_of_bounds)?;
    Table::root(&rest[start..])
}

/// A message of any kind.
struct Frame<'a> {
    table: Table<'a>,
    body: &'a [u8],
}

/// Nothing at the end of a stream, which need not be marked.
fn take_frame<'a>(rest: &mut &'a [u8]) -> Result<Option<Frame<'a>>> {
    if rest.len() < LENGTH {
        return Ok(None);
    }
    let bytes = rest.strip_prefix(&CONTINUATION).unwrap_or(rest);
    let len = nth_size(bytes, LENGTH, 0)?;
    if len == 0 {
        return Ok(None);
    }
    let table = Table::root(slice(bytes, LENGTH, len)?)?;
    let body = slice(bytes, LENGTH + len, size(table.number::<i64>(MESSAGE_BODY_LENGTH)?)?)?;
    *rest = &bytes[LENGTH + len + body.len()..];
    Ok(Some(Frame { table, body }))
}

impl<'a> Frame<'a> {
    fn message(self) -> Result<Message<'a>> {
        let Self { table, body } = self;
        let unions_have_nulls = table.number::<i16>(MESSAGE_VERSION)? < V5;
        let header = table.required(MESSAGE_HEADER)?;
        match table.number::<i8>(MESSAGE_KIND)? {
            BATCH => {
                Ok(Message { purpose: Purpose::Rows, description: header, body, unions_have_nulls })
            }
            DICTIONARY => {
                let id = header.number::<i64>(DICTIONARY_ID)?;
                let purpose = Purpose::Entries { id, is_delta: header.flag(DICTIONARY_IS_DELTA)? };
                let description = header.required(DICTIONARY_BATCH)?;
                Ok(Message { purpose, description, body, unions_have_nulls })
            }
            _ => Err(broken("a message is of an unexpected kind")),
        }
    }
}
