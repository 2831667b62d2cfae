//! CSV in which a user's text stays text when a spreadsheet opens it.

use std::borrow::Cow;
use std::fmt::Write;

use super::columns::{Column, Form};
use super::subject::Subject;
use crate::model::{Meeting, Number, Size};
use crate::read::Table;

pub(super) fn heading(subject: &Subject, size: Size, out: &mut String) {
    labels_heading(subject, size, out);
    _ = write!(out, "start,end,{},exact", subject.durability_name());
    subject.described.iter().for_each(|column| out.extend([",", &column.name]));
    out.push('\n');
}

/// Groups have a row for each member.
pub(super) fn labels_heading(subject: &Subject, size: Size, out: &mut String) {
    let mut labels = vec![subject.label.as_str()];
    labels.extend(subject.with_names.then_some("name"));
    labels.extend(subject.attributes.iter().map(|attribute| attribute.name.as_str()));
    if let Size::AtLeast(_) = size {
        out.push_str("group,size,");
    }
    for label in labels {
        match size {
            Size::AtLeast(_) => out.extend([&text(label), ","]),
            Size::Fixed(members) => {
                (1..=members).for_each(|at| out.extend([&text(&format!("{label}{at}")), ","]));
            }
        }
    }
}

pub(super) fn result(
    subject: &Subject,
    meeting: &Meeting<'_>,
    described: &[f64],
    out: &mut String,
) {
    labels(subject, meeting.members, out);
    lifespan(subject, meeting, described, out);
}

/// A row for each member of a group, which ends in `rest`.
pub(super) fn members(subject: &Subject, number: u64, group: &[u32], rest: &str, out: &mut String) {
    for &member in group {
        _ = write!(out, "{number},{},", group.len());
        labels(subject, &[member], out);
        out.push_str(rest);
    }
}

pub(super) fn labels(subject: &Subject, members: &[u32], out: &mut String) {
    for &member in members {
        out.extend([&text(&subject.dataset.id(member as usize)), ","]);
    }
    for &member in members.iter().filter(|_| subject.with_names) {
        out.extend([&text(&subject.dataset.name(member as usize)), ","]);
    }
    for attribute in &subject.attributes {
        for &member in members {
            out.extend([&text(&attribute.values[member as usize]), ","]);
        }
    }
}

pub(super) fn lifespan(
    subject: &Subject,
    meeting: &Meeting<'_>,
    described: &[f64],
    out: &mut String,
) {
    for time in subject.written_times(meeting) {
        // A date may have a sign, but only its brackets could make it a formula with any effect.
        out.extend([&if time.contains(['(', '[']) { text(&time) } else { quoted(&time) }, ","]);
    }
    _ = write!(out, "{},{},", subject.durability(meeting), meeting.exact);
    end_row(subject, &subject.described, described, out);
}

/// Ends a row, whose last cell so far is followed by a comma. A missing value is blank.
pub(super) fn end_row(subject: &Subject, columns: &[Column], values: &[f64], out: &mut String) {
    for (column, &value) in columns.iter().zip(values) {
        let cell = subject.cell(column.form, value).unwrap_or_default();
        out.extend([
            &if column.form == Form::Place { text(&cell) } else { cell.as_str().into() },
            ",",
        ]);
    }
    out.pop();
    out.push('\n');
}

pub(super) fn counts_heading(subject: &Subject, out: &mut String) {
    out.push_str("id,name,");
    subject.attributes.iter().for_each(|attribute| out.extend([&text(&attribute.name), ","]));
    subject.axes().iter().for_each(|axis| out.extend([axis, ","]));
    out.push_str("start,end,patterns\n");
}

pub(super) fn member_count(
    subject: &Subject,
    member: usize,
    lifespan: [f64; 2],
    count: f64,
    out: &mut String,
) {
    let dataset = &subject.dataset;
    out.extend([&text(&dataset.id(member)), ",", &text(&dataset.name(member)), ","]);
    for attribute in &subject.attributes {
        out.extend([&text(&attribute.values[member]), ","]);
    }
    for &value in subject.position(member) {
        _ = write!(out, "{},", Number(value));
    }
    let [start, end] = lifespan.map(|time| subject.time(time));
    _ = writeln!(out, "{start},{end},{count}");
}

/// The account of skipped rows, from the line, the id, the reason and the detail of each.
pub fn skipped<'a>(rows: impl Iterator<Item = (u64, [&'a str; 3])>) -> String {
    let mut out = String::from("line,id,reason,detail\n");
    for (line, [id, reason, detail]) in rows {
        _ = writeln!(out, "{line},{},{},{}", text(id), text(reason), text(detail));
    }
    out
}

impl Table {
    /// The rows that were skipped, with the reasons, as CSV.
    pub fn export_skipped(&self) -> String {
        let rows = self.skipped().iter();
        skipped(rows.map(|row| (row.line, [&row.id, row.reason.code(), &row.detail])))
    }
}

/// A leading apostrophe keeps a spreadsheet from taking the text for a formula.
fn text(text: &str) -> Cow<'_, str> {
    // East Asian spreadsheets take the full-width signs too.
    let is_risky = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        || text.starts_with(['\t', '\r']);
    if is_risky && !text.parse().is_ok_and(f64::is_finite) {
        return quoted(&format!("'{text}")).into_owned().into();
    }
    quoted(text)
}

/// Semicolons and tabs are quoted too, since some spreadsheets split on them.
fn quoted(text: &str) -> Cow<'_, str> {
    match text.bytes().any(|byte| matches!(byte, b',' | b'"' | b'\n' | b'\r' | b';' | b'\t')) {
        true => format!("\"{}\"", text.replace('"', "\"\"")).into(),
        false => text.into(),
    }
}
