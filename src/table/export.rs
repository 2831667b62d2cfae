//! Results as CSV.

use std::borrow::Cow;
use std::fmt::Write;

use super::Table;
use super::numbers::without_noise;
use crate::model::{Batch, Group, Number};

/// Writes the results of one query, batch by batch.
pub struct Exporter<'a> {
    table: &'a Table,
    /// The size of the unit in which durabilities are written.
    unit: f64,
}

impl<'a> Exporter<'a> {
    pub fn new(table: &'a Table, unit: f64) -> Self {
        Self { table, unit }
    }

    pub fn begin(&self, arity: usize, out: &mut String) {
        (1..=arity).for_each(|member| _ = write!(out, "id{member},"));
        out.push_str("start,end,durability,exact\n");
    }

    pub fn batch(&self, batch: &Batch, out: &mut String) {
        for group in batch.iter() {
            for &row in group.members {
                out.extend([&csv_text(self.table.id(row as usize)), ","]);
            }
            let [start, end] = self.times(&group);
            let durability = Number(self.durability(&group));
            _ = writeln!(
                out,
                "{},{},{durability},{}",
                csv_quoted(&start),
                csv_quoted(&end),
                group.exact
            );
        }
    }

    /// The start and the end as a member's row wrote them, where one did.
    fn times(&self, group: &Group<'_>) -> [Cow<'a, str>; 2] {
        let table = self.table;
        [(0, &table.starts, group.start), (1, &table.ends, group.end)].map(|(side, times, time)| {
            let rows =
                group.members.iter().map(|&row| row as usize).filter(|&row| times[row] == time);
            let written = rows
                .map(|row| table.time_texts(row)[side])
                .find(|text| !super::times::is_open(text));
            written.map_or_else(|| table.show_time(time).into(), Cow::Borrowed)
        })
    }

    fn durability(&self, group: &Group<'_>) -> f64 {
        without_noise(group.durability, group.start.abs().max(group.end.abs())) / self.unit
    }
}

/// A user's text as a CSV cell that a spreadsheet will not take for a formula.
pub fn csv_text(text: &str) -> Cow<'_, str> {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) && !text.parse().is_ok_and(f64::is_finite)
    {
        return csv_quoted(&format!("'{text}")).into_owned().into();
    }
    csv_quoted(text)
}

/// Semicolons and tabs are quoted too, since some spreadsheets split on them.
fn csv_quoted(text: &str) -> Cow<'_, str> {
    match text.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\n' | b'\r' | b';' | b'\t')) {
        true => format!("\"{}\"", text.replace('"', "\"\"")).into(),
        false => text.into(),
    }
}
