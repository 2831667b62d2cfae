//! JSON Lines, and GeoJSON as RFC 7946 has it. Dates are written in ISO 8601.

use std::fmt::Write;

use super::geometry::Shape;
use super::{Members, Subject};
use crate::model::{Group, Pattern};

pub const OPENING: &str = r#"{"type":"FeatureCollection","features":["#;
pub const CLOSING: &str = "\n]}\n";

pub fn line(subject: &Subject, group: &Group<'_>, out: &mut String) {
    properties(subject, group, out);
    out.push('\n');
}

fn properties(subject: &Subject, group: &Group<'_>, out: &mut String) {
    let rows = || group.members.iter().map(|&row| row as usize);
    let json = |texts: Vec<&str>| serde_json::to_string(&texts).unwrap_or_default();
    let ids = json(rows().map(|row| subject.labels.id(row)).collect());
    let names = json(rows().map(|row| subject.labels.name(row)).collect());
    let quote = if subject.has_dates { "\"" } else { "" };
    let start = subject.time(group.start);
    let end = subject.time(group.end);
    let durability = subject.durability(group);
    let exact = group.exact;
    _ = write!(out, r#"{{"ids":{ids},"names":{names},"start":{quote}{start}{quote},"#);
    _ = write!(out, r#""end":{quote}{end}{quote},"durability":{durability},"exact":{exact}}}"#);
}

pub fn feature(subject: &Subject, pattern: Pattern, group: &Group<'_>, out: &mut String) {
    let shape = match &subject.members {
        Members::Points(points) => Shape::of_points(points, pattern, group.members),
        Members::Tracks(tracks) => Shape::of_ways(tracks, group),
        Members::Contacts(_) => Shape::default(),
    };
    _ = write!(out, r#"{{"type":"Feature","geometry":{shape},"properties":"#);
    properties(subject, group, out);
    out.push('}');
}
