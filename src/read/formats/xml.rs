//! A walk over the elements of an XML text, by their names without prefixes.

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::foreign::head;
use crate::model::{Error, ErrorCode, Result};
use crate::read::limits;

/// The name of the outermost element, if the text is XML.
pub fn root(text: &str) -> Option<String> {
    if !head(text).starts_with('<') {
        return None;
    }
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(tag.local_name().as_ref().into()),
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// An element and those around it, the outermost first.
pub struct Path<'a>(Vec<BytesStart<'a>>);

impl Path<'_> {
    /// The name of the element so many levels out, or nothing.
    pub fn name(&self, out: usize) -> &str {
        self.0.iter().rev().nth(out).map_or("", |tag| tag.local_name().into_inner())
    }

    /// An attribute of the element so many levels out, or nothing.
    pub fn attribute(&self, out: usize, name: &str) -> String {
        let found =
            self.0.iter().rev().nth(out).and_then(|tag| tag.try_get_attribute(name).ok()?);
        found.map_or(String::new(), |found| {
            unescape(&found.value).as_deref().unwrap_or(&found.value).trim().to_owned()
        })
    }
}

pub enum Step<'a> {
    Open,
    /// With the element's text, if it holds no other element.
    Close(&'a str),
}

pub fn walk(
    text: &str,
    format: &str,
    visit: &mut dyn FnMut(&Path<'_>, Step<'_>) -> Result<()>,
) -> Result<()> {
    let broken = |cause: &dyn std::fmt::Display| {
        Error::new(ErrorCode::BadFile, format!("the file is not valid {format}: {cause}"))
    };
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    // Names and links are often written with a bare ampersand.
    reader.config_mut().allow_dangling_amp = true;
    let mut path = Path(Vec::new());
    let mut content = String::new();
    loop {
        match reader.read_event().map_err(|cause| broken(&cause))? {
            Event::Start(tag) => {
                path.0.push(tag);
                limits::check_nesting(path.0.len())?;
                content.clear();
                visit(&path, Step::Open)?;
            }
            Event::Text(text) => content.push_str(&text),
            Event::CData(text) => content.push_str(&text),
            Event::GeneralRef(name) => {
                let written = format!("&{};", &*name);
                content.push_str(unescape(&written).as_deref().unwrap_or(&written));
            }
            Event::End(_) => {
                visit(&path, Step::Close(content.trim()))?;
                path.0.pop();
                content.clear();
            }
            Event::Eof if path.0.is_empty() => return Ok(()),
            Event::Eof => return Err(broken(&"it is cut short")),
            _ => {}
        }
    }
}
