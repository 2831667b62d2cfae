//! The lines of a file or a pipe, as they come.

use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use flate2::bufread::MultiGzDecoder;

use crate::files::{open_input, unreadable};
use crate::outcome::Outcome;

/// In bytes. It bounds the memory that input with no line ends can take.
pub const LONGEST_LINE: usize = 1_000_000;
const BUFFER_BYTES: usize = 1 << 20;
const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];

/// A line that is not blank, without its end.
pub struct Line {
    /// From 1.
    pub number: u64,
    /// It is cut short just past [`LONGEST_LINE`].
    pub text: Vec<u8>,
}

impl Line {
    pub fn check_length(&self) -> Result<(), String> {
        match self.text.len() > LONGEST_LINE {
            true => Err(format!("it is longer than the limit of {LONGEST_LINE} bytes")),
            false => Ok(()),
        }
    }

    /// Whether a cell begins with a quote that the line does not close. It would swallow the next rows.
    pub fn leaves_a_quote_open(&self) -> bool {
        let opens_a_cell = |two: &[u8]| b",;|\t ".contains(&two[0]) && two[1] == b'"';
        self.text.iter().filter(|&&byte| byte == b'"').count() % 2 == 1
            && (self.text.starts_with(b"\"") || self.text.windows(2).any(opens_a_cell))
    }

    /// Whether it begins as Parquet, Arrow, a zip or a workbook does.
    pub fn is_packed(&self) -> bool {
        let marks: [&[u8]; 4] = [b"PAR1\x15", b"ARROW1\0", b"\xff\xff\xff\xff", b"PK\x03\x04"];
        marks.iter().any(|mark| self.text.starts_with(mark))
    }

    pub fn is_json(&self) -> bool {
        self.text.trim_ascii_start().starts_with(b"{")
    }
}

pub struct Lines {
    input: BufReader<Box<dyn Read>>,
    path: PathBuf,
    /// Whether more can be read without waiting for a writer.
    is_file: bool,
    number: u64,
    peeked: Option<Line>,
}

impl Lines {
    /// A file, or standard input for `-`. It may be gzipped.
    pub fn open(path: &Path) -> Outcome<Self> {
        let mut input = BufReader::with_capacity(BUFFER_BYTES, open_input(path)?);
        if input.fill_buf().map_err(unreadable(path))?.starts_with(&GZIP_MARK) {
            input = BufReader::with_capacity(BUFFER_BYTES, Box::new(MultiGzDecoder::new(input)));
        }
        let is_file = path != Path::new("-") && path.is_file();
        Ok(Self { input, path: path.to_owned(), is_file, number: 0, peeked: None })
    }

    pub fn peek(&mut self) -> Outcome<Option<&Line>> {
        self.peeked = self.next()?;
        Ok(self.peeked.as_ref())
    }

    /// Whether [`next`](Self::next) would answer at once.
    pub fn is_ready(&self) -> bool {
        self.is_file
            || self.peeked.is_some()
            || self.input.buffer().trim_ascii_start().contains(&b'\n')
    }

    pub fn next(&mut self) -> Outcome<Option<Line>> {
        if self.peeked.is_some() {
            return Ok(self.peeked.take());
        }
        loop {
            let mut text = Vec::new();
            let mut bounded = self.input.by_ref().take(LONGEST_LINE as u64 + 1);
            if bounded.read_until(b'\n', &mut text).map_err(unreadable(&self.path))? == 0 {
                return Ok(None);
            }
            self.number += 1;
            if text.pop_if(|last| *last == b'\n').is_none() && text.len() > LONGEST_LINE {
                self.input.skip_until(b'\n').map_err(unreadable(&self.path))?;
            }
            let byte_order_mark = "\u{feff}".as_bytes();
            if text.starts_with(byte_order_mark) {
                text.drain(..byte_order_mark.len());
            }
            if !text.trim_ascii().is_empty() {
                return Ok(Some(Line { number: self.number, text }));
            }
        }
    }
}
