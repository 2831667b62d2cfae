//! CSV in which a user's text stays text when a spreadsheet opens it.

use std::borrow::Cow;
use std::fmt::Write;

use super::Subject;
use crate::model::{Group, Number};

pub const SKIPPED_HEADING: &str = "line,id,reason,detail\n";

/// Groups, whose `arity` is 0, have a row for each member.
pub(super) fn heading(subject: &Subject, arity: usize, out: &mut String) {
    if arity == 0 {
        out.push_str(if subject.with_names { "group,size,id,name," } else { "group,size,id," });
    }
    (1..=arity).for_each(|member| _ = write!(out, "id{member},"));
    if subject.with_names {
        (1..=arity).for_each(|member| _ = write!(out, "name{member},"));
    }
    out.push_str("start,end,durability,exact\n");
}

pub(super) fn result(subject: &Subject, group: &Group<'_>, out: &mut String) {
    labels(subject, group.members, out);
    lifespan(subject, group, out);
}

pub(super) fn members(subject: &Subject, number: u64, group: &Group<'_>, out: &mut String) {
    let mut rest = String::new();
    lifespan(subject, group, &mut rest);
    for &member in group.members {
        _ = write!(out, "{number},{},", group.members.len());
        labels(subject, &[member], out);
        out.push_str(&rest);
    }
}

fn labels(subject: &Subject, members: &[u32], out: &mut String) {
    for &member in members {
        out.extend([&text(subject.labels.id(member as usize)), ","]);
    }
    for &member in members.iter().filter(|_| subject.with_names) {
        out.extend([&text(subject.labels.name(member as usize)), ","]);
    }
}

fn lifespan(subject: &Subject, group: &Group<'_>, out: &mut String) {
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
    let Subject { members, labels, .. } = subject;
    out.extend([&text(labels.id(row)), ",", &text(labels.name(row)), ","]);
    for &value in &members.position(row)[..subject.axes().len()] {
        _ = write!(out, "{},", Number(value));
    }
    let [start, end] = members.life(row).map(|time| subject.time(time));
    _ = writeln!(out, "{start},{end},{count}");
}

/// A row of the account of skipped rows.
pub fn skipped(line: u64, [id, reason, detail]: [&str; 3], out: &mut String) {
    _ = writeln!(out, "{line},{},{},{}", text(id), text(reason), text(detail));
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
