//! JSON Lines, and GeoJSON as RFC 7946 has it. Dates are written in ISO 8601.

use std::borrow::Cow;
use std::fmt::Write;

use super::columns::Column;
use super::geometry::Shape;
use super::subject::{MemberAttribute, Subject};
use crate::dataset::Input;
use crate::model::{Meeting, Pattern};

pub const OPENING: &str = r#"{"type":"FeatureCollection","features":["#;
pub const CLOSING: &str = "\n]}\n";

pub fn line(subject: &Subject, meeting: &Meeting<'_>, described: &[f64], out: &mut String) {
    properties(subject, meeting, described, out);
    out.push('\n');
}

fn properties(subject: &Subject, meeting: &Meeting<'_>, described: &[f64], out: &mut String) {
    open_object(subject, meeting.members, out);
    let quote = if subject.has_dates() { "\"" } else { "" };
    let start = subject.time(meeting.start);
    let end = subject.time(meeting.end);
    _ = write!(out, r#","start":{quote}{start}{quote},"end":{quote}{end}{quote},"#);
    _ = write!(out, r#""{}":{}"#, subject.durability_name(), subject.durability(meeting));
    _ = write!(out, r#","exact":{}"#, meeting.exact);
    close_object(subject, &subject.described, described, out);
}

/// Begins an object with what is known of its members.
pub fn open_object(subject: &Subject, members: &[u32], out: &mut String) {
    let rows = || members.iter().map(|&row| row as usize);
    let json = |texts: Vec<Cow<'_, str>>| serde_json::to_string(&texts).unwrap_or_default();
    let ids = json(rows().map(|row| subject.dataset.id(row)).collect());
    let names = json(rows().map(|row| subject.dataset.name(row)).collect());
    _ = write!(out, r#"{{"ids":{ids},"names":{names}"#);
    let attribute = |MemberAttribute { name, values }: &MemberAttribute| {
        let values = json(rows().map(|row| values[row].as_str().into()).collect());
        format!("{}:{values}", serde_json::to_string(name).unwrap_or_default())
    };
    if !subject.attributes.is_empty() {
        let attributes = Vec::from_iter(subject.attributes.iter().map(attribute));
        _ = write!(out, r#","attributes":{{{}}}"#, attributes.join(","));
    }
}

/// Ends an object with some values. One that is missing is null.
pub fn close_object(subject: &Subject, columns: &[Column], values: &[f64], out: &mut String) {
    for (Column { name, form }, &value) in columns.iter().zip(values) {
        _ = match subject.cell(*form, value) {
            Some(cell) if subject.is_text(*form) => {
                write!(out, r#","{name}":{}"#, serde_json::to_string(&cell).unwrap_or_default())
            }
            Some(cell) => write!(out, r#","{name}":{cell}"#),
            None => write!(out, r#","{name}":null"#),
        };
    }
    out.push('}');
}

pub fn feature(
    subject: &Subject,
    pattern: Pattern,
    meeting: &Meeting<'_>,
    described: &[f64],
    out: &mut String,
) {
    let shape = match &subject.dataset.input {
        Input::Points(points) => Shape::of_points(points, pattern, meeting.members),
        Input::Tracks(tracks) => Shape::of_ways(tracks, meeting),
        _ => Shape::default(),
    };
    _ = write!(out, r#"{{"type":"Feature","geometry":{shape},"properties":"#);
    properties(subject, meeting, described, out);
    out.push('}');
}
