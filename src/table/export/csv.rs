//! CSV in which a user's text stays text when a spreadsheet opens it.

use std::borrow::Cow;
use std::fmt::Write;

use super::Subject;
use crate::model::{Group, Number};

pub const SKIPPED_HEADING: &str = "line,id,reason,detail\n";

pub(super) fn heading(arity: usize, out: &mut String) {
    (1..=arity).for_each(|member| _ = write!(out, "id{member},"));
    out.push_str("start,end,durability,exact\n");
}

pub(super) fn result(subject: &Subject, group: &Group<'_>, out: &mut String) {
    for &row in group.members {
        out.extend([&text(subject.labels.id(row as usize)), ","]);
    }
    for time in subject.written_times(group) {
        // A date may have a sign, but only its brackets could make it a formula with any effect.
        out.extend([&if time.contains(['(', '[']) { text(&time) } else { quoted(&time) }, ","]);
    }
    _ = writeln!(out, "{},{}", subject.durability(group), group.exact);
}

pub(super) fn counts_heading(subject: &Subject, out: &mut String) {
    out.push_str("id,name,");
    subject.axes().iter().for_each(|axis| out.extend([axis, ","]));
    out.push_str("start,end,patterns\n");
}

pub(super) fn point(subject: &Subject, row: usize, count: f64, out: &mut String) {
    let Subject { points, labels, .. } = subject;
    out.extend([&text(labels.id(row)), ",", &text(labels.name(row)), ","]);
    for &value in &points.position(row)[..subject.axes().len()] {
        _ = write!(out, "{},", Number(value));
    }
    let [start, end] = [points.starts[row], points.ends[row]].map(|time| subject.time(time));
    _ = writeln!(out, "{start},{end},{count}");
}

/// A row of the account of skipped rows.
pub fn skipped(line: u64, [id, reason, detail]: [&str; 3], out: &mut String) {
    _ = writeln!(out, "{line},{},{},{}", text(id), text(reason), text(detail));
}

/// A leading apostrophe keeps a spreadsheet from taking the text for a formula.
fn text(text: &str) -> Cow<'_, str> {
    let is_risky =
        text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']);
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
