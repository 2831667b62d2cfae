//! Delimited text up to its first quote, which most large files never have. Its cells are found
//! sixteen bytes at a time, and are never copied.

use wide::u8x16;

use crate::model::Result;
use crate::read::source::{Cell, Place, Row, Visitor};

/// The bytes in a `u8x16`.
const LANES: usize = 16;

struct Line<'a> {
    text: &'a str,
    /// Where each cell starts, and then one past the end of the last.
    starts: Vec<usize>,
}

/// For each run of sixteen bytes, a bit for each that is one of the `marks`.
#[inline]
fn find<const N: usize>(text: &str, marks: [u8; N]) -> impl Iterator<Item = u32> {
    let (runs, rest) = text.as_bytes().as_chunks::<LANES>();
    let last = std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0));
    runs.iter().copied().chain([last]).map(move |run| {
        let is_mark = |found, &mark| found | u8x16::new(run).simd_eq(u8x16::splat(mark));
        marks.iter().fold(u8x16::splat(0), is_mark).to_bitmask()
    })
}

pub fn count_lines(text: &str) -> u64 {
    // So many fit a count of one byte, which the compiler can keep sixteen of.
    let count = |run: &[u8]| run.iter().fold(0_u8, |count, &byte| count + u8::from(byte == b'\n'));
    text.as_bytes().chunks(15 * LANES).map(|run| u64::from(count(run))).sum()
}

/// The rows from the first that has a quote.
pub struct Rest {
    pub start: usize,
    pub lines_before: u64,
}

/// Gives what is left, unless the text ended or the visitor had enough.
pub fn scan(
    text: &str,
    delimiter: u8,
    lines_before: u64,
    visit: &mut Visitor<'_>,
) -> Result<Option<Rest>> {
    let mut row = Line { text, starts: vec![0] };
    let mut line = lines_before + 1;
    let scale = 1.0 / text.len().max(1) as f64;
    for (run, mut found) in find(text, [delimiter, b'\r', b'\n', b'"']).enumerate() {
        while found != 0 {
            let at = LANES * run + found.trailing_zeros() as usize;
            found &= found - 1;
            row.starts.push(at + 1);
            let mark = text.as_bytes()[at];
            if mark == delimiter {
                continue;
            } else if mark == b'"' {
                return Ok(Some(Rest { start: row.starts[0], lines_before: line - 1 }));
            }
            if at > row.starts[0] && !visit(Place { line, share: at as f64 * scale }, &row)? {
                return Ok(None);
            }
            line += u64::from(mark == b'\n');
            row.starts.clear();
            row.starts.push(at + 1);
        }
    }
    row.starts.push(text.len() + 1);
    visit(Place { line, share: 1.0 }, &row).map(|_| None)
}

/// Without the white space and the NULs that pad it.
#[inline(always)]
pub fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim_matches(|letter: char| letter.is_whitespace() || letter == '\0'),
    }
}

impl Row for Line<'_> {
    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    fn is_empty(&self) -> bool {
        let is_filled = self.starts[1] > self.starts[0] + 1
            && self.text.as_bytes()[self.starts[0]].is_ascii_graphic();
        !is_filled && (0..self.len()).all(|column| matches!(self.get(column), Cell::Text("")))
    }

    #[inline]
    fn get(&self, column: usize) -> Cell<'_> {
        match self.starts.get(column..column + 2) {
            Some(&[start, next]) => Cell::Text(trimmed(&self.text[start..next - 1])),
            _ => Cell::Text(""),
        }
    }
}
