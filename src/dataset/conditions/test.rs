//! A test of an attribute, such as `type=Tug,Cargo` or `speed>=1`.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use super::value::Value;
use crate::dataset::attributes::{Cells, is_blank};
use crate::model::entities::Numbered;
use crate::model::{Error, Note, Result, fail, memory, note, order};

/// How many of a column's commonest values a note names.
const MOST_NAMED: usize = 5;
/// Those are found among about this many cells.
const SAMPLE: usize = 20_000;

/// `COLUMN OP VALUE`, where `OP` is one of `= != < <= > >=`. It is parsed from that text.
///
/// `=` and `!=` take a list, whose items may be ranges or be quoted as in CSV: `type=Tug,Cargo`,
/// `code=31,70..89`. Numbers compare as numbers, dates as dates, and text in any letter case. A
/// blank passes only `!=`.
#[derive(Clone, Debug, PartialEq)]
pub struct Test {
    text: String,
    column: String,
    /// A value matches if it lies in one of these.
    ranges: Vec<Range>,
    is_negated: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Range {
    low: Option<Value>,
    high: Option<Value>,
    /// Whether the bounds themselves are left out.
    is_open: bool,
}

impl Range {
    fn holds(&self, value: &Value) -> bool {
        let is_beyond = |bound: &Option<Value>, side: Ordering| {
            let is_inside = |order| order == side || (order == Ordering::Equal && !self.is_open);
            bound.as_ref().is_none_or(|bound| value.compare(bound).is_some_and(is_inside))
        };
        is_beyond(&self.low, Ordering::Greater) && is_beyond(&self.high, Ordering::Less)
    }

    fn is_single(&self) -> bool {
        self.low == self.high
    }
}

impl Test {
    /// The name of the attribute that it tests.
    pub fn column(&self) -> &str {
        &self.column
    }

    /// Whether a cell with this text passes.
    pub fn passes(&self, text: &str) -> bool {
        let text = text.trim();
        let value = Value::of(text);
        // "NA" is mostly a blank, but a test may name it as a value.
        let is_blank = is_blank(text);
        let matches = |range: &Range| (!is_blank || range.is_single()) && range.holds(&value);
        self.ranges.iter().any(matches) != self.is_negated
    }

    fn passes_number(&self, number: f64) -> bool {
        self.ranges.iter().any(|range| range.holds(&Value::Number(number))) != self.is_negated
    }

    /// Which of the cells pass.
    pub(crate) fn passing(&self, cells: &Cells) -> Result<Vec<bool>> {
        Ok(match cells {
            Cells::Numbers(numbers) => {
                memory::collect(numbers.iter().map(|&number| self.passes_number(number)))?
            }
            Cells::Texts(texts) => {
                // A value is often that of the row before.
                let mut latest = ("", self.is_negated);
                memory::collect(texts.iter().map(|text| {
                    if text != latest.0 {
                        latest = (text, self.passes(text));
                    }
                    latest.1
                }))?
            }
        })
    }

    /// The same. If none does, or some cannot be compared, it adds a note.
    pub(crate) fn marks(&self, cells: &Cells, notes: &mut Vec<Note>) -> Result<Vec<bool>> {
        let marks = self.passing(cells)?;
        let rows = (0..cells.len()).step_by(cells.len() / SAMPLE + 1);
        let sample = || rows.clone().map(|row| cells.text(row)).filter(|text| !is_blank(text));
        if !marks.is_empty() && !marks.contains(&true) {
            let values = commonest(&mut sample().map(String::from))?;
            notes.push(note!(NothingPasses, "Nothing passes the test {self}. {values}"));
        } else if let Some(range) = self.ranges.iter().find(|range| !range.is_single())
            && let Some(bound) = range.low.as_ref().or(range.high.as_ref())
            && self.ranges.len() == 1
            && let Some(misfit) = sample().find(|text| Value::of(text).compare(bound).is_none())
        {
            notes.push(note!(
                NotComparable,
                "The test {self} needs {}, and some values, such as {misfit:?}, are not. They \
                 were taken for blanks.",
                bound.noun()
            ));
        }
        Ok(marks)
    }
}

/// A sentence that names the commonest of some texts.
fn commonest(texts: &mut dyn Iterator<Item = String>) -> Result<String> {
    let Numbered { ids, sources, .. } = Numbered::of(texts, [])?;
    let mut counts = memory::filled(0_u32, ids.len())?;
    sources.iter().for_each(|&number| counts[number as usize] += 1);
    let ranking = order::ranking(ids.len(), &|a, b| counts[b].cmp(&counts[a]).then(a.cmp(&b)))?;
    let named = ranking.iter().take(MOST_NAMED).map(|&at| format!("{:?}", ids.get(at as usize)));
    Ok(match Vec::from_iter(named).join(", ") {
        none if none.is_empty() => "Every value is blank.".to_owned(),
        some => format!("The commonest values are {some}."),
    })
}

impl fmt::Display for Test {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.text)
    }
}

impl FromStr for Test {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match parse(text) {
            Ok(test) => Ok(test),
            Err(problem) => fail!(
                BadArgument,
                "the test {text:?} {problem}; write a column, one of = != < <= > >=, and a value, \
                 such as type=Tug,Cargo or code=70..89 or speed>=1"
            ),
        }
    }
}

/// What is wrong, as the rest of a sentence.
type Problem = &'static str;

fn parse(text: &str) -> std::result::Result<Test, Problem> {
    let is_operator = |letter: char| "=!<>".contains(letter);
    let (column, rest) = take_word(text, &is_operator)?;
    let values = rest.trim_start_matches(is_operator);
    let operator = &rest[..rest.len() - values.len()];
    let single = || match take_word(values, &|_| false)? {
        (word, "") => word.value(),
        _ => Err("has more after its quotes"),
    };
    let ranges = match operator {
        "" => return Err("has no operator"),
        _ if column.text.is_empty() => return Err("names no column"),
        "=" | "==" | "!=" => list(values)?,
        "<" | "<=" => vec![Range { high: Some(single()?), is_open: operator == "<", low: None }],
        ">" | ">=" => vec![Range { low: Some(single()?), is_open: operator == ">", high: None }],
        _ => return Err("has an unknown operator"),
    };
    Ok(Test { text: text.to_owned(), column: column.text, ranges, is_negated: operator == "!=" })
}

fn list(mut rest: &str) -> std::result::Result<Vec<Range>, Problem> {
    let mut ranges = Vec::new();
    loop {
        let (word, after) = take_word(rest, &|letter| letter == ',')?;
        let bounds = word.text.split_once("..").filter(|_| !word.is_quoted);
        let (low, high) = bounds.unwrap_or((&word.text, &word.text));
        let [low, high] = [low, high].map(|text| Word { text: text.trim().into(), ..word }.value());
        let (low, high) = (low?, high?);
        match low.compare(&high) {
            None => return Err("has a range between values of different sorts"),
            Some(Ordering::Greater) => return Err("has a range that ends before it starts"),
            Some(_) => ranges.push(Range { low: Some(low), high: Some(high), is_open: false }),
        }
        match after.strip_prefix(',') {
            Some(more) => rest = more,
            None if after.is_empty() => return Ok(ranges),
            None => return Err("has more after its quotes"),
        }
    }
}

struct Word {
    text: String,
    is_quoted: bool,
}

impl Word {
    fn value(&self) -> std::result::Result<Value, Problem> {
        if self.text.is_empty() { Err("lacks a value") } else { Ok(Value::of(&self.text)) }
    }
}

/// A word in quotes, in which two stand for one, or else all up to a letter that `ends` it; and
/// what follows.
fn take_word<'a>(
    text: &'a str,
    ends: &dyn Fn(char) -> bool,
) -> std::result::Result<(Word, &'a str), Problem> {
    let text = text.trim_start();
    let Some(mut rest) = text.strip_prefix('"') else {
        let (word, rest) = text.split_at(text.find(ends).unwrap_or(text.len()));
        return Ok((Word { text: word.trim_end().to_owned(), is_quoted: false }, rest));
    };
    let mut text = String::new();
    loop {
        let (part, after) = rest.split_once('"').ok_or("has a quote that is not closed")?;
        text.push_str(part);
        let Some(more) = after.strip_prefix('"') else {
            return Ok((Word { text, is_quoted: true }, after.trim_start()));
        };
        text.push('"');
        rest = more;
    }
}
