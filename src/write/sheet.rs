//! Totals as rows of members and numbers, whatever the format.

use super::columns::{Column, Form};
use super::subject::Subject;
use crate::model::{Result, memory};
use crate::totals::{CategoryTotals, Totals};

#[derive(Default)]
pub struct Sheet {
    /// As in [`Totals`].
    pub arity: usize,
    pub members: Vec<u32>,
    offsets: Option<Vec<u32>>,
    pub columns: Vec<Column>,
    /// By column, and then by row.
    values: Vec<Vec<f64>>,
}

impl Sheet {
    pub fn of_totals(subject: &Subject, totals: Totals) -> Result<Self> {
        let Totals { arity, members, offsets, .. } = totals;
        let columns = [
            ("period", Form::Period, totals.period),
            ("meetings", Form::Count, Some(floats(&totals.meetings)?)),
            ("total", Form::Duration, Some(totals.total)),
            ("longest", Form::Duration, Some(totals.longest)),
            ("first", Form::Time, Some(totals.first)),
            ("last", Form::Time, Some(totals.last)),
            ("observed", Form::Duration, Some(totals.observed)),
            ("share", Form::Ratio, Some(totals.share)),
            ("expected", Form::Ratio, totals.expected),
            ("p", Form::Ratio, totals.p),
        ];
        Ok(Self { arity, members, offsets, ..Self::default() }.with_columns(subject, columns))
    }

    /// The column named `parts` counts the totals that went into each row.
    pub fn of_categories(subject: &Subject, sums: CategoryTotals, parts: &str) -> Result<Self> {
        let columns = [
            ("period", Form::Period, sums.period),
            ("meetings", Form::Count, Some(floats(&sums.meetings)?)),
            ("total", Form::Duration, Some(sums.total)),
            (parts, Form::Count, Some(floats(&sums.pairs)?)),
        ];
        let sheet = Self { arity: 2, members: sums.members, ..Self::default() };
        Ok(sheet.with_columns(subject, columns))
    }

    /// Adds those of some columns that have values.
    fn with_columns<'a>(
        mut self,
        subject: &Subject,
        columns: impl IntoIterator<Item = (&'a str, Form, Option<Vec<f64>>)>,
    ) -> Self {
        for (name, form, values) in columns {
            if let Some(values) = values {
                self.columns.push(subject.column(name, form));
                self.values.push(values);
            }
        }
        self
    }

    /// Repeats the total, which is the first duration, as `weight`, where graph tools look for it.
    pub fn add_weights(&mut self) -> Result<()> {
        let total = self.columns.iter().position(|column| column.form == Form::Duration);
        let weights = memory::collect(self.values[total.unwrap_or(0)].iter().copied())?;
        self.columns.insert(0, Column { name: "weight".into(), form: Form::Duration });
        self.values.insert(0, weights);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.values[0].len()
    }

    pub fn members_of(&self, row: usize) -> &[u32] {
        match &self.offsets {
            Some(offsets) => &self.members[offsets[row] as usize..offsets[row + 1] as usize],
            None => &self.members[row * self.arity..][..self.arity],
        }
    }

    /// A value for each column.
    pub fn values_of(&self, row: usize) -> Vec<f64> {
        self.values.iter().map(|values| values[row]).collect()
    }
}

fn floats(counts: &[u32]) -> Result<Vec<f64>> {
    memory::collect(counts.iter().map(|&count| count.into()))
}
