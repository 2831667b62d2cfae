//! JSON Lines, and GeoJSON as RFC 7946 has it. Dates are written in ISO 8601.

use std::fmt::Write;

use super::Subject;
use crate::model::{Group, Number, Pattern};

pub const OPENING: &str = r#"{"type":"FeatureCollection","features":["#;
pub const CLOSING: &str = "\n]}\n";

/// A longitude from -180 to 180, and a latitude.
type Place = [f64; 2];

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

/// A triangle is a polygon. Any other pattern is its edges, as is a triangle that crosses 180°.
pub fn feature(subject: &Subject, pattern: Pattern, group: &Group<'_>, out: &mut String) {
    let place = |&row: &u32| {
        let position = subject.points.position(row as usize);
        [if position[0] > 180.0 { position[0] - 360.0 } else { position[0] }, position[1]]
    };
    let places: Vec<Place> = group.members.iter().map(place).collect();
    let mut lines = Vec::new();
    let mut edges = 0;
    for (b, &to) in places.iter().enumerate().skip(1) {
        for a in (0..b).filter(|&a| pattern.joins(a, b)) {
            edges += 1;
            add_line(places[a], to, &mut lines);
        }
    }
    let mut kind = "MultiLineString";
    if let ([a, b, c], 3, 3) = (&places[..], edges, lines.len()) {
        let is_anticlockwise = (b[0] - a[0]) * (c[1] - a[1]) >= (b[1] - a[1]) * (c[0] - a[0]);
        let ring = if is_anticlockwise { vec![*a, *b, *c, *a] } else { vec![*a, *c, *b, *a] };
        kind = "Polygon";
        lines = vec![ring];
    }
    let written = |line: &Vec<Place>| {
        Vec::from_iter(line.iter().map(|&[x, y]| format!("[{},{}]", Number(x), Number(y))))
            .join(",")
    };
    let lines = Vec::from_iter(lines.iter().map(written)).join("],[");
    _ = write!(
        out,
        r#"{{"type":"Feature","geometry":{{"type":"{kind}","coordinates":[[{lines}]]}},"#
    );
    out.push_str(r#""properties":"#);
    properties(subject, group, out);
    out.push('}');
}

/// Adds the short way from one place to another, in two parts if it crosses 180°.
fn add_line(from: Place, to: Place, lines: &mut Vec<Vec<Place>>) {
    let span = (to[0] - from[0]).abs();
    if span <= 180.0 {
        return lines.push(vec![from, to]);
    }
    let side = 180_f64.copysign(from[0]);
    let share = if span < 360.0 { (side - from[0]).abs() / (360.0 - span) } else { 0.0 };
    let latitude = from[1] + share * (to[1] - from[1]);
    lines.extend([vec![from, [side, latitude]], vec![[-side, latitude], to]]);
}
