//! Gzip around any other format.

use std::borrow::Cow;
use std::io::Read;

use flate2::bufread::{GzDecoder, MultiGzDecoder};

use crate::model::{Result, fail, memory};
use crate::read::limits;

/// Deflate shrinks nothing by more than this.
const MOST_RATIO: u64 = 1032;
/// A table seldom shrinks by more than this.
const SUSPECT_RATIO: u64 = 30;
/// How many bytes are unpacked between checks of the limit.
const RUN: usize = 1 << 16;

/// The bytes themselves, unless they are gzip.
pub fn unpack(bytes: &[u8]) -> Result<Cow<'_, [u8]>> {
    let [0x1f, 0x8b, .., a, b, c, d] = *bytes else { return Ok(bytes.into()) };
    // A whole file ends with its size, modulo 2^32.
    let stated = u64::from(u32::from_le_bytes([a, b, c, d]));
    let most = MOST_RATIO * bytes.len() as u64;
    // A file that could pass the limit is measured first, so that refusing it takes no memory.
    if most > limits::MOST_BYTES && (stated == 0 || stated > SUSPECT_RATIO * bytes.len() as u64) {
        limits::check_unpacked(&mut MultiGzDecoder::new(bytes), &mut 0)?;
    }
    let mut decoder = GzDecoder::new(bytes);
    let mut unpacked = Vec::new();
    let mut run = vec![0; RUN];
    loop {
        let len = match decoder.read(&mut run) {
            // Another member may follow, or zeros that fill the last block of a tape or a disk.
            Ok(0) if decoder.get_ref().iter().all(|&byte| byte == 0) => return Ok(unpacked.into()),
            Ok(0) => {
                decoder = GzDecoder::new(decoder.into_inner());
                0
            }
            Ok(len) => len,
            Err(error) => fail!(BadFile, "the gzip file is damaged or cut short ({error})"),
        };
        limits::check_bytes((unpacked.len() + len) as u64, "unpacks to")?;
        memory::reserve(&mut unpacked, len)?;
        unpacked.extend_from_slice(&run[..len]);
    }
}
