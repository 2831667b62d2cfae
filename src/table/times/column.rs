//! The cells of a column of times, kept until all of them can be seen.

use std::borrow::Cow;

use super::cell::show;
use crate::model::{Result, memory};
use crate::table::Texts;
use crate::table::source::Cell;

#[derive(Debug, Default)]
pub struct TimeColumn {
    /// As the file wrote them.
    texts: Texts,
    /// The cells that came as dates, and NaN for the others. It ends at the last that did.
    instants: Vec<f64>,
}

impl TimeColumn {
    #[inline(always)]
    pub fn push(&mut self, cell: Cell<'_>) -> Result<()> {
        if let Cell::Date(time) = cell {
            self.set_instant(self.len(), time)?;
            return self.texts.push("");
        }
        self.texts.push(&cell.text())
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
        self.texts.len()
    }

    #[inline]
    pub fn instant(&self, at: usize) -> Option<f64> {
        self.instants.get(at).copied().filter(|time| !time.is_nan())
    }

    /// Blank for a cell that has an [`instant`](Self::instant), and past the end.
    #[inline]
    pub fn text(&self, at: usize) -> &str {
        if at < self.len() && self.instant(at).is_none() { self.texts.get(at) } else { "" }
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.texts.iter()
    }

    /// For a message.
    pub fn shown(&self, at: usize) -> Cow<'_, str> {
        self.instant(at).map_or(self.text(at).into(), |time| show(time, true).into())
    }

    /// Only text is read in parts, and it has no instants.
    #[cfg(feature = "parallel")]
    pub fn texts_mut(&mut self) -> &mut Texts {
        &mut self.texts
    }
}
