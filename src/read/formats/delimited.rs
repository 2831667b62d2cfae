//! Text separated by commas, semicolons, tabs, bars or spaces.

use std::borrow::Cow;

use csv::{Reader, ReaderBuilder, StringRecord};

use super::text::gather;
use super::{fixed_width, unquoted};
use crate::model::{Note, Result, fail};
use crate::read::source::{Cell, Place, Row, Source, Visitor};

/// In order of preference: a file with tabs or semicolons may well have commas in its cells.
const DELIMITERS: [u8; 4] = *b"\t;|,";
/// The delimiter is judged by so many records, within so many bytes.
const HEAD_RECORDS: usize = 200;
const HEAD_BYTES: usize = 1 << 20;
/// A coordinate, a start and an end.
const LEAST_CELLS: usize = 3;
/// How many bytes the library takes in at a time.
const BUFFER: usize = 1 << 16;

pub struct Delimited<'a> {
    text: Cow<'a, str>,
    delimiter: u8,
    /// Whether it came with columns of fixed width.
    is_lined_up: bool,
    note: Option<Note>,
    /// For a part of a file, the text before it.
    before: &'a str,
}

impl<'a> Delimited<'a> {
    pub fn new(mut text: Cow<'a, str>, note: Option<Note>) -> Result<Self> {
        let head = |text: &str| text.as_bytes()[..text.len().min(HEAD_BYTES)].to_vec();
        if !head(&text).contains(&b'\n') && text.contains('\r') {
            text = gather(text.chars().map(|letter| if letter == '\r' { '\n' } else { letter }))?
                .into();
        }
        let head = head(&text);
        let best =
            DELIMITERS.into_iter().rev().max_by_key(|&delimiter| regularity(&head, delimiter));
        let mut is_lined_up = false;
        let delimiter = match best.filter(|&best| regularity(&head, best) > 0) {
            Some(delimiter) => delimiter,
            None if regularity(&head, b' ') > 0 => match fixed_width::with_tabs(&text)? {
                Some(with_tabs) => {
                    text = with_tabs.into();
                    is_lined_up = true;
                    b'\t'
                }
                None => {
                    text = single_spaced(&text)?.into();
                    b' '
                }
            },
            None => b',',
        };
        Ok(Self { text, delimiter, is_lined_up, note, before: "" })
    }
}

fn reader(bytes: &[u8], delimiter: u8) -> Reader<&[u8]> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).buffer_capacity(BUFFER);
    builder.from_reader(bytes)
}

/// How many of the first records split into three cells or more, as a table's must, with one
/// more for each that has the commonest width. Nothing if fewer than a third do.
fn regularity(head: &[u8], delimiter: u8) -> usize {
    let records = reader(head, delimiter).into_byte_records().map_while(|record| record.ok());
    let widths: Vec<usize> = records.take(HEAD_RECORDS).map(|record| record.len()).collect();
    let wide: Vec<usize> = widths.iter().copied().filter(|&width| width >= LEAST_CELLS).collect();
    let alike = |width: &usize| wide.iter().filter(|&other| other == width).count();
    let commonest = wide.iter().map(alike).max().unwrap_or(0);
    if 3 * wide.len() >= widths.len() { wide.len() + commonest } else { 0 }
}

/// Shrinks each run of spaces outside quotes to one, and drops those that open a line.
fn single_spaced(text: &str) -> Result<String> {
    let mut is_quoted = false;
    let mut previous = '\n';
    gather(text.chars().map(|letter| if letter == '\t' { ' ' } else { letter }).filter(|&letter| {
        is_quoted ^= letter == '"' && (is_quoted || matches!(previous, ' ' | '\n' | '"'));
        let is_spare = letter == ' ' && !is_quoted && matches!(previous, ' ' | '\n');
        previous = letter;
        !is_spare
    }))
}

impl Source for Delimited<'_> {
    fn format(&self) -> String {
        let marks = match self.delimiter {
            _ if self.is_lined_up => return "text in columns of fixed width".to_owned(),
            b'\t' => "tabs",
            b';' => "semicolons",
            b'|' => "bars",
            b' ' => "spaces",
            _ => "commas",
        };
        format!("text separated by {marks}")
    }

    fn scan(&self, visit: &mut Visitor<'_>) -> Result<()> {
        let text = self.text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
        let lines_before = unquoted::count_lines(self.before);
        let Some(rest) = unquoted::scan(text, self.delimiter, lines_before, visit)? else {
            return Ok(());
        };
        let bytes = &text.as_bytes()[rest.start..];
        let mut reader = reader(bytes, self.delimiter);
        let mut record = StringRecord::new();
        loop {
            let before = reader.position().clone();
            match reader.read_record(&mut record) {
                Ok(true) => {}
                Ok(false) => return Ok(()),
                Err(error) => fail!(BadFile, "line {} cannot be read: {error}", before.line()),
            }
            let raw = &bytes[before.byte() as usize..reader.position().byte() as usize];
            let line_ends = raw.iter().take_while(|byte| matches!(byte, b'\r' | b'\n'));
            let line = before.line() + line_ends.filter(|&&byte| byte == b'\n').count() as u64;
            // A stray quote swallows rows, up to the next quote or the end of the file.
            let is_last = reader.position().byte() == bytes.len() as u64 && raw.ends_with(b"\n");
            let is_suspect = reader.position().line() > line + 1 || is_last;
            let line = rest.lines_before + line;
            if is_suspect && has_stray_quote(raw, self.delimiter) {
                fail!(
                    BadFile,
                    "a quote that opens on line {line} is never properly closed; close or remove it"
                );
            }
            let share = (rest.start as f64 + before.byte() as f64) / text.len() as f64;
            let place = Place { line, share };
            if !visit(place, &record)? {
                return Ok(());
            }
        }
    }

    #[cfg(feature = "parallel")]
    fn parts(&self, count: usize) -> Vec<Box<dyn Source + Send + '_>> {
        // Far more than the rows that may precede the data.
        const LEAST: usize = 1 << 20;
        let mut rest = &*self.text;
        let mut parts = Vec::new();
        let size = LEAST.max(rest.len() / count);
        while !rest.is_empty() {
            let after = rest.as_bytes().iter().skip(size).position(|&byte| byte == b'\n');
            let text = &rest[..after.map_or(rest.len(), |after| size + after + 1)];
            let before = &self.text[..self.text.len() - rest.len()];
            rest = &rest[text.len()..];
            let part = Delimited { text: text.into(), note: None, before, ..*self };
            parts.push(Box::new(part) as Box<dyn Source + Send>);
        }
        parts
    }

    fn writes_every_cell(&self) -> bool {
        true
    }

    fn noun(&self) -> &'static str {
        "line"
    }

    fn notes(&self) -> Vec<Note> {
        self.note.iter().cloned().collect()
    }
}

/// Whether a cell that opens with a quote runs over a line end and does not close with one.
fn has_stray_quote(record: &[u8], delimiter: u8) -> bool {
    let ends_cell =
        |byte: Option<&u8>| byte.is_none_or(|byte| [delimiter, b'\r', b'\n'].contains(byte));
    let mut at = 0;
    let mut is_quoted = false;
    let mut has_break = false;
    while let Some(&byte) = record.get(at) {
        match byte {
            b'"' if !is_quoted => {
                is_quoted = ends_cell(record[..at].last());
                has_break = false;
            }
            b'"' if record.get(at + 1) == Some(&b'"') => at += 1,
            b'"' if has_break
                && !ends_cell(record[at + 1..].iter().find(|&&b| b != b' ' || b == delimiter)) =>
            {
                return true;
            }
            b'"' => is_quoted = false,
            b'\n' => has_break = true,
            _ => {}
        }
        at += 1;
    }
    is_quoted
}

impl Row for StringRecord {
    fn len(&self) -> usize {
        StringRecord::len(self)
    }

    #[inline]
    fn get(&self, column: usize) -> Cell<'_> {
        let text = StringRecord::get(self, column).unwrap_or_default();
        // A space before the opening quote hides the quotes from the CSV reader.
        let quoted = text
            .strip_prefix(' ')
            .and_then(|rest| rest.trim().strip_prefix('"')?.strip_suffix('"'));
        Cell::Text(unquoted::trimmed(quoted.unwrap_or(text)))
    }
}
