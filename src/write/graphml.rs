//! The durable graph as GraphML. A node is keyed by its row, since one id may have several.

use std::fmt::{self, Write};

use super::subject::Subject;
use crate::model::{Meeting, Number};

pub const CLOSING: &str = "</graph>\n</graphml>\n";

pub fn heading(subject: &Subject, out: &mut String) {
    out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    out.push_str("<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    let time = if subject.has_dates() { "string" } else { "double" };
    let axes = subject.axes().iter().map(|&axis| (axis, axis, "node", "double"));
    let keys = [
        ("label", "label", "node", "string"),
        ("entity", "entity", "node", "string"),
        ("born", "start", "node", time),
        ("died", "end", "node", time),
        ("start", "start", "edge", time),
        ("end", "end", "edge", time),
        ("durability", "durability", "edge", "double"),
        ("exact", "exact", "edge", "boolean"),
    ];
    for (id, name, of, kind) in keys.into_iter().chain(axes) {
        _ = writeln!(out, r#"<key id="{id}" for="{of}" attr.name="{name}" attr.type="{kind}"/>"#);
    }
    out.push_str("<graph edgedefault=\"undirected\">\n");
}

pub fn node(subject: &Subject, row: usize, [start, end]: [f64; 2], out: &mut String) {
    _ = write!(out, r#"<node id="n{row}">"#);
    data("label", Escaped(&subject.dataset.name(row)), out);
    data("entity", Escaped(&subject.dataset.id(row)), out);
    data("born", subject.time(start), out);
    data("died", subject.time(end), out);
    for (axis, &value) in subject.axes().iter().zip(subject.position(row)) {
        data(axis, Number(value), out);
    }
    out.push_str("</node>\n");
}

pub fn edge(subject: &Subject, meeting: &Meeting<'_>, out: &mut String) {
    _ = write!(out, r#"<edge source="n{}" target="n{}">"#, meeting.members[0], meeting.members[1]);
    data("start", subject.time(meeting.start), out);
    data("end", subject.time(meeting.end), out);
    data("durability", subject.durability(meeting), out);
    data("exact", meeting.exact, out);
    out.push_str("</edge>\n");
}

fn data(key: &str, value: impl fmt::Display, out: &mut String) {
    _ = write!(out, r#"<data key="{key}">{value}</data>"#);
}

/// Text for XML, which has no way to write most control characters.
struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' | '<' | '>' | '\t' | '\n' | '\r' => write!(f, "&#{};", u32::from(letter)),
            ..' ' | '\u{fffe}' | '\u{ffff}' => f.write_char(char::REPLACEMENT_CHARACTER),
            _ => f.write_char(letter),
        })
    }
}
