//! The durable graph as GraphML. A node is keyed by its row, since one id may have several.

use std::fmt::{self, Write};

use super::columns::Column;
use super::subject::Subject;
use crate::model::{Meeting, Number};

pub const CLOSING: &str = "</graph>\n</graphml>\n";

pub fn heading(subject: &Subject, out: &mut String) {
    open_keys(out);
    let time = if subject.has_dates() { "string" } else { "double" };
    key("born", "start", "node", time, out);
    key("died", "end", "node", time, out);
    key("start", "start", "edge", time, out);
    key("end", "end", "edge", time, out);
    key("durability", &subject.durability_name(), "edge", "double", out);
    key("exact", "exact", "edge", "boolean", out);
    subject.axes().iter().for_each(|axis| key(axis, axis, "node", "double", out));
    close_keys(subject, &subject.described, out);
}

/// Begins the file, and declares what every node has.
pub fn open_keys(out: &mut String) {
    out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    out.push_str("<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    key("label", "label", "node", "string", out);
    key("entity", "entity", "node", "string", out);
}

/// Declares the attributes of the nodes and some columns of the edges, and begins the graph.
pub fn close_keys(subject: &Subject, columns: &[Column], out: &mut String) {
    for (at, attribute) in subject.attributes.iter().enumerate() {
        key(&format!("attribute{at}"), &attribute.name, "node", "string", out);
    }
    for Column { name, form } in columns {
        key(name, name, "edge", if subject.is_text(*form) { "string" } else { "double" }, out);
    }
    out.push_str("<graph edgedefault=\"undirected\">\n");
}

fn key(id: &str, name: &str, of: &str, kind: &str, out: &mut String) {
    let name = Escaped(name).to_string().replace('"', "&quot;");
    _ = writeln!(out, r#"<key id="{id}" for="{of}" attr.name="{name}" attr.type="{kind}"/>"#);
}

pub fn node(subject: &Subject, row: usize, lifespan: Option<[f64; 2]>, out: &mut String) {
    _ = write!(out, r#"<node id="n{row}">"#);
    data("label", Escaped(&subject.dataset.name(row)), out);
    data("entity", Escaped(&subject.dataset.id(row)), out);
    if let Some([start, end]) = lifespan {
        data("born", subject.time(start), out);
        data("died", subject.time(end), out);
        for (axis, &value) in subject.axes().iter().zip(subject.position(row)) {
            data(axis, Number(value), out);
        }
    }
    for (at, attribute) in subject.attributes.iter().enumerate() {
        data(&format!("attribute{at}"), Escaped(&attribute.values[row]), out);
    }
    out.push_str("</node>\n");
}

pub fn edge(subject: &Subject, meeting: &Meeting<'_>, described: &[f64], out: &mut String) {
    open_edge(meeting.members, out);
    data("start", subject.time(meeting.start), out);
    data("end", subject.time(meeting.end), out);
    data("durability", subject.durability(meeting), out);
    data("exact", meeting.exact, out);
    close_edge(subject, &subject.described, described, out);
}

pub fn open_edge(pair: &[u32], out: &mut String) {
    _ = write!(out, r#"<edge source="n{}" target="n{}">"#, pair[0], pair[1]);
}

/// Ends an edge with some values. One that is missing is left out.
pub fn close_edge(subject: &Subject, columns: &[Column], values: &[f64], out: &mut String) {
    for (column, &value) in columns.iter().zip(values) {
        if let Some(cell) = subject.cell(column.form, value) {
            data(&column.name, Escaped(&cell), out);
        }
    }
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
