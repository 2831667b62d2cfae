//! Bytes to text: UTF-8, UTF-16, Windows-1252, or an encoding that the caller names.

use std::borrow::Cow;

use crate::model::option::ENCODING;
use crate::model::{Note, Result, fail, memory, note};

/// What Windows-1252 has from 0x80 to 0x9F. Its other bytes are their own code points.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
/// How many bytes at the start of a file tell its encoding, and whether it is text at all.
const HEAD: usize = 400;
/// Stray control characters may have been pasted into a text, but no more than this in its head.
const MOST_CONTROLS: usize = 2;
/// NULs may pad a text, but no more than one byte in so many.
const BYTES_PER_NUL: usize = 10;
/// The longest letter in UTF-8, in bytes.
const LONGEST_LETTER: usize = 4;

/// Returns the text, and a note if its encoding had to be guessed.
pub fn decode<'a>(
    bytes: Cow<'a, [u8]>,
    encoding: Option<&str>,
) -> Result<(Cow<'a, str>, Option<Note>)> {
    if let Some(label) = encoding {
        return Ok((decode_as(&bytes, label)?.into(), None));
    }
    let head = &bytes[..bytes.len().min(HEAD)];
    let zeros = |from: usize| head.iter().skip(from).step_by(2).filter(|&&byte| byte == 0).count();
    // Without a byte-order mark, UTF-16 shows in the zero half of each plain letter.
    let is_mostly_zero = |from: usize| 2 * zeros(from) > head.len() / 2;
    match (head, is_mostly_zero(0), is_mostly_zero(1)) {
        ([0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..], ..) => {
            fail!(BadFile, "the file is in UTF-32; save it as UTF-8")
        }
        ([0xff, 0xfe, ..], ..) | (_, false, true) => return utf16(&bytes, u16::from_le_bytes),
        ([0xfe, 0xff, ..], ..) | (_, true, false) => return utf16(&bytes, u16::from_be_bytes),
        _ => {}
    }
    let controls = head.iter().filter(|byte| (1..8).contains(*byte)).count();
    if controls > MOST_CONTROLS || BYTES_PER_NUL * (zeros(0) + zeros(1)) > head.len() {
        fail!(BadFile, "the file is not a table in a format that can be read; save it as CSV");
    }
    let bytes = match bytes {
        Cow::Borrowed(bytes) => match std::str::from_utf8(bytes) {
            Ok(text) => return Ok((text.into(), None)),
            Err(_) => Cow::Borrowed(bytes),
        },
        Cow::Owned(bytes) => match String::from_utf8(bytes) {
            Ok(text) => return Ok((text.into(), None)),
            Err(error) => Cow::Owned(error.into_bytes()),
        },
    };
    let upper: Vec<char> = WINDOWS_1252.chars().collect();
    let legacy = |&byte: &u8| {
        upper.get(usize::from(byte).wrapping_sub(0x80)).copied().unwrap_or(byte.into())
    };
    // Stray bytes in a file that is otherwise UTF-8 leave the rest of it alone.
    let chunks = bytes.utf8_chunks();
    let letters =
        chunks.flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(legacy)));
    let note = note!(
        Encoding,
        "The file is not UTF-8, so it was read as Windows-1252; if names look wrong, give its \
         encoding ({ENCODING})."
    );
    Ok((gather(letters)?.into(), Some(note)))
}

#[cfg(not(target_arch = "wasm32"))]
fn decode_as(bytes: &[u8], label: &str) -> Result<String> {
    let Some(encoding) = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()) else {
        fail!(
            BadArgument,
            "unknown encoding {label:?}; use one such as utf-8, gbk, shift_jis or windows-1251"
        );
    };
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let most =
        decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(usize::MAX);
    let mut text = String::new();
    if text.try_reserve(most).is_err() {
        memory::refuse(most, 1)?;
    }
    match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
        (encoding_rs::DecoderResult::InputEmpty, _) => Ok(text),
        _ => fail!(BadFile, "the file is not in the encoding {label:?}; name another ({ENCODING})"),
    }
}

/// The facade decodes a named encoding itself, since the tables are large and JavaScript has them.
#[cfg(target_arch = "wasm32")]
fn decode_as(_bytes: &[u8], label: &str) -> Result<String> {
    fail!(BadArgument, "the encoding {label:?} is not built in; decode the text first")
}

fn utf16<'a>(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<(Cow<'a, str>, Option<Note>)> {
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    let letters =
        char::decode_utf16(units).map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER));
    Ok((gather(letters)?.into(), None))
}

pub fn gather(letters: impl Iterator<Item = char>) -> Result<String> {
    let mut text = String::new();
    for letter in letters {
        if text.try_reserve(LONGEST_LETTER).is_err() {
            memory::refuse(text.len(), 1)?;
        }
        text.push(letter);
    }
    Ok(text)
}
