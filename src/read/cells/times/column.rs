//! The cells of a column of times, kept until all of them can be seen.

use std::borrow::Cow;

use super::cell::{is_open, show};
use crate::model::texts::retain_rows;
use crate::model::{MAX_MAGNITUDE, Number, Result, Texts, memory};
use crate::read::source::Cell;

/// Stands for a blank in a column of times. Real times are finite.
pub const BLANK: f64 = f64::INFINITY;

/// So many digits always make a number that is written back the same.
const MOST_DIGITS: usize = 15;

#[derive(Debug, Default)]
pub struct TimeColumn {
    /// The cells, for as long as each is blank or a number that says all that its text does.
    numbers: Vec<f64>,
    /// Or else the cells as the file wrote them.
    texts: Texts,
    /// Those that came as dates, and NaN for the others. It ends at the last that did.
    instants: Vec<f64>,
}

#[inline(always)]
fn plain_number(cell: Cell<'_>) -> Option<f64> {
    match cell {
        Cell::Text(text) => match text.as_bytes() {
            [] => Some(BLANK),
            [b'0', _, ..] => None,
            digits if digits.len() > MOST_DIGITS => None,
            digits => {
                let add = |number: i64, digit: &u8| {
                    digit.is_ascii_digit().then(|| 10 * number + i64::from(digit - b'0'))
                };
                digits.iter().try_fold(0, add).map(|number| number as f64)
            }
        },
        Cell::Number(number) => (number.abs() <= MAX_MAGNITUDE).then_some(number),
        Cell::Date(_) | Cell::List(_) => None,
    }
}

fn spelled(number: f64) -> String {
    if number == BLANK { String::new() } else { Number(number).to_string() }
}

impl TimeColumn {
    #[inline(always)]
    pub fn push(&mut self, cell: Cell<'_>) -> Result<()> {
        if self.texts.len() == 0 {
            if let Some(number) = plain_number(cell) {
                return memory::push(&mut self.numbers, number);
            }
            self.spell_out()?;
        }
        if let Cell::Date(time) = cell {
            self.set_instant(self.len(), time)?;
            return self.texts.push("");
        }
        self.texts.push(&cell.text())
    }

    /// For a column that is only ever given texts.
    #[inline]
    pub fn push_text(&mut self, text: &str) -> Result<()> {
        self.texts.push(text)
    }

    /// Turns the numbers into texts.
    #[cold]
    pub fn spell_out(&mut self) -> Result<()> {
        std::mem::take(&mut self.numbers)
            .into_iter()
            .try_for_each(|number| self.texts.push(&spelled(number)))
    }

    /// The cells, if they are all plain numbers. The column is then left with no texts.
    pub fn take_numbers(&mut self) -> Option<Vec<f64>> {
        (self.texts.len() == 0).then(|| std::mem::take(&mut self.numbers))
    }

    /// Gives a cell a time that its text does not say.
    pub fn set_instant(&mut self, at: usize, time: f64) -> Result<()> {
        let missing = (at + 1).saturating_sub(self.instants.len());
        memory::reserve(&mut self.instants, missing)?;
        self.instants.resize(self.instants.len() + missing, f64::NAN);
        self.instants[at] = time;
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.numbers.len() + self.texts.len()
    }

    #[inline]
    pub fn instant(&self, at: usize) -> Option<f64> {
        self.instants.get(at).copied().filter(|time| !time.is_nan())
    }

    /// Blank for a cell that is kept as a number or has an [`instant`](Self::instant).
    #[inline]
    pub fn text(&self, at: usize) -> &str {
        if at < self.texts.len() && self.instant(at).is_none() { self.texts.get(at) } else { "" }
    }

    /// The same, with numbers spelled out.
    #[inline]
    pub fn spelled(&self, at: usize) -> Cow<'_, str> {
        self.numbers.get(at).map_or_else(|| self.text(at).into(), |&number| spelled(number).into())
    }

    /// Those that are not kept as numbers.
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.texts.iter()
    }

    /// For a message about a cell that was read as `time`.
    pub fn shown(&self, at: usize, time: f64) -> Cow<'_, str> {
        match self.instant(at) {
            Some(instant) => show(instant, true).into(),
            None if self.texts.len() == 0 => spelled(time).into(),
            None => self.text(at).into(),
        }
    }

    /// As [`retain_rows`].
    pub fn retain_rows(&mut self, is_kept: &[bool]) -> Result<()> {
        retain_rows(&mut self.numbers, is_kept);
        retain_rows(&mut self.instants, is_kept);
        self.texts.retain_rows(is_kept)
    }

    /// The texts that say their cells' times. The others are blank.
    pub fn into_texts(self) -> Result<Texts> {
        if self.instants.is_empty()
            && self.texts.iter().all(|text| text.is_empty() || !is_open(text))
        {
            return Ok(self.texts);
        }
        let texts = (0..self.texts.len()).map(|at| self.text(at));
        Texts::collect(texts.map(|text| if is_open(text) { "" } else { text }))
    }

    /// Only text is read in parts, and it has no instants.
    #[cfg(feature = "parallel")]
    pub fn append(&mut self, other: &mut Self) -> Result<()> {
        if self.texts.len() + other.texts.len() > 0 {
            self.spell_out()?;
            other.spell_out()?;
        }
        memory::reserve(&mut self.numbers, other.numbers.len())?;
        self.numbers.append(&mut other.numbers);
        self.texts.append(&other.texts)
    }
}
