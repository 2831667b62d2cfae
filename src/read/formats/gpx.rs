//! The tracks of a GPX file. Its waypoints and routes are plans and marks, and are left out.

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::fixes::Fixes;
use super::foreign::head;
use super::grid::Grid;
use crate::model::wording::counted;
use crate::model::{Error, ErrorCode, Note, Result, fail, note};
use crate::read::limits;

pub fn is_gpx(text: &str) -> bool {
    head(text).starts_with('<') && head(text).contains("<gpx")
}

fn broken(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorCode::BadFile, format!("the file is not valid GPX: {cause}"))
}

#[derive(Clone, Copy, PartialEq)]
enum Element {
    Track,
    Fix,
    /// Of a track.
    Name,
    /// Of a fix.
    Time,
    Other,
}

#[derive(Default)]
struct Fix {
    longitude: String,
    latitude: String,
}

pub fn read(text: &str, note: Option<Note>) -> Result<Grid> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut fixes = Fixes::default();
    let mut open = Vec::new();
    let mut fix = Fix::default();
    // Of the latest name or time.
    let mut content = String::new();
    let mut left_out = 0;
    loop {
        let is_wanted = matches!(open.last(), Some(Element::Name | Element::Time));
        match reader.read_event().map_err(broken)? {
            Event::Start(tag) => {
                let element = match (tag.local_name().as_ref(), open.last()) {
                    ("trk", _) => Element::Track,
                    ("trkpt", _) if open.contains(&Element::Track) => Element::Fix,
                    ("name", Some(Element::Track)) => Element::Name,
                    ("time", Some(Element::Fix)) => Element::Time,
                    (name, _) => {
                        left_out += usize::from(name == "wpt" || name == "rtept");
                        Element::Other
                    }
                };
                match element {
                    Element::Track => fixes.begin_track(""),
                    Element::Fix => {
                        fix = Fix {
                            longitude: attribute(&tag, "lon")?,
                            latitude: attribute(&tag, "lat")?,
                        }
                    }
                    _ => {}
                }
                if element != Element::Other {
                    content.clear();
                }
                open.push(element);
                limits::check_nesting(open.len())?;
            }
            Event::Text(text) if is_wanted => content.push_str(&text),
            Event::CData(text) if is_wanted => content.push_str(&text),
            Event::GeneralRef(name) if is_wanted => {
                let written = format!("&{};", &*name);
                content.push_str(unescape(&written).as_deref().unwrap_or(&written));
            }
            Event::End(_) => match open.pop() {
                Some(Element::Name) => fixes.begin_track(&content),
                Some(Element::Fix) => fixes.add(&content, &fix.longitude, &fix.latitude)?,
                _ => {}
            },
            Event::Eof if open.is_empty() => break,
            Event::Eof => return Err(broken("it is cut short")),
            _ => {}
        }
    }
    if fixes.len() == 0 {
        fail!(
            BadFile,
            "the GPX file has no recorded track; export a track, and not a route or waypoints"
        );
    }
    let left_out = (left_out > 0).then(|| {
        note!(PassedOver, "Left out {}, as no part of a track.", counted(left_out, "waypoint"))
    });
    Ok(Grid {
        notes: note.into_iter().chain(left_out).collect(),
        ..fixes.into_grid("GPX", ["lon", "lat"])
    })
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Result<String> {
    let found = tag.try_get_attribute(name).map_err(broken)?;
    Ok(found.map_or(String::new(), |found| found.value.trim().to_owned()))
}
