//! JSON Lines, and GeoJSON as RFC 7946 has it. Dates are written in ISO 8601.

use std::borrow::Cow;
use std::fmt::Write;

use super::geometry::Shape;
use super::subject::Subject;
use crate::dataset::Input;
use crate::model::{Meeting, Pattern};

pub const OPENING: &str = r#"{"type":"FeatureCollection","features":["#;
pub const CLOSING: &str = "\n]}\n";

pub fn line(subject: &Subject, meeting: &Meeting<'_>, out: &mut String) {
    properties(subject, meeting, out);
    out.push('\n');
}

fn properties(subject: &Subject, meeting: &Meeting<'_>, out: &mut String) {
    let rows = || meeting.members.iter().map(|&row| row as usize);
    let json = |texts: Vec<Cow<'_, str>>| serde_json::to_string(&texts).unwrap_or_default();
    let ids = json(rows().map(|row| subject.dataset.id(row)).collect());
    let names = json(rows().map(|row| subject.dataset.name(row)).collect());
    let quote = if subject.has_dates() { "\"" } else { "" };
    let start = subject.time(meeting.start);
    let end = subject.time(meeting.end);
    let durability = subject.durability(meeting);
    let exact = meeting.exact;
    _ = write!(out, r#"{{"ids":{ids},"names":{names},"start":{quote}{start}{quote},"#);
    _ = write!(out, r#""end":{quote}{end}{quote},"durability":{durability},"exact":{exact}}}"#);
}

pub fn feature(subject: &Subject, pattern: Pattern, meeting: &Meeting<'_>, out: &mut String) {
    let shape = match &subject.dataset.input {
        Input::Points(points) => Shape::of_points(points, pattern, meeting.members),
        Input::Tracks(tracks) => Shape::of_ways(tracks, meeting),
        _ => Shape::default(),
    };
    _ = write!(out, r#"{{"type":"Feature","geometry":{shape},"properties":"#);
    properties(subject, meeting, out);
    out.push('}');
}
