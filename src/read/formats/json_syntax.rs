//! JSON, taken apart one level at a time so that a large file is never a tree in memory.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::text::gather;
use crate::model::{Result, fail};
use crate::read::limits;

/// What opens each record of a JSON sequence, as RFC 7464 has it.
const RECORD_SEPARATOR: char = '\u{1e}';

pub fn is_json(text: &str) -> bool {
    let mut marks = text
        .trim_start_matches('\u{feff}')
        .chars()
        .filter(|&c| !c.is_whitespace() && c != RECORD_SEPARATOR);
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), Some('"' | '}')) | (Some('['), Some('{' | '[' | ']' | '"'))
    )
}

/// Checks the nesting, and quotes the bare `NaN` and `Infinity` that Python writes.
pub fn tidy(mut text: Cow<'_, str>) -> Result<Cow<'_, str>> {
    if text.trim_start_matches('\u{feff}').starts_with(RECORD_SEPARATOR) {
        text = gather(text.chars().filter(|&letter| letter != RECORD_SEPARATOR))?.into();
    }
    let bytes = text.as_bytes();
    let mut bare = Vec::new();
    let mut at = 0;
    let mut depth = 0_usize;
    let mut in_string = false;
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'"' => in_string = !in_string,
            b'\\' if in_string => at += 1,
            _ if in_string => {}
            b'[' | b'{' => {
                depth += 1;
                limits::check_nesting(depth)?;
            }
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'N' | b'I' | b'-' => {
                let is_here = |word: &&str| bytes[at..].starts_with(word.as_bytes());
                if let Some(word) = ["NaN", "Infinity", "-Infinity"].into_iter().find(is_here) {
                    bare.extend([at, at + word.len()]);
                    at += word.len() - 1;
                }
            }
            _ => {}
        }
        at += 1;
    }
    if bare.is_empty() {
        return Ok(text);
    }
    let mut quotes = bare.into_iter().peekable();
    let letters = text
        .char_indices()
        .chain([(text.len(), ' ')])
        .flat_map(|(at, letter)| quotes.next_if_eq(&at).map(|_| '"').into_iter().chain([letter]));
    Ok(gather(letters)?.into())
}

/// The values at the top of a text: one in JSON, and one for each line in JSON Lines.
pub fn values(text: &str) -> impl Iterator<Item = Result<&str>> {
    let stream = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    stream.map(|value| checked(value).map(RawValue::get))
}

pub fn items(array: &str) -> Result<Vec<&str>> {
    let items: Vec<&RawValue> = checked(serde_json::from_str(array))?;
    Ok(items.into_iter().map(RawValue::get).collect())
}

pub struct Member<'a> {
    pub name: Cow<'a, str>,
    /// As written.
    pub value: &'a str,
}

pub type Members<'a> = Vec<Member<'a>>;

/// The names and values of an object, in order.
pub fn members(object: &str) -> Result<Members<'_>> {
    struct Collect;

    impl<'a> Visitor<'a> for Collect {
        type Value = Members<'a>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<M: MapAccess<'a>>(
            self,
            mut map: M,
        ) -> std::result::Result<Members<'a>, M::Error> {
            let mut members = Vec::new();
            while let Some((name, value)) = map.next_entry::<&RawValue, &RawValue>()? {
                members.push(Member { name: plain(name.get()), value: value.get() });
            }
            Ok(members)
        }
    }

    checked(serde_json::Deserializer::from_str(object).deserialize_map(Collect))
}

/// The value under a name, as written.
pub fn member<'a>(object: &Members<'a>, name: &str) -> Option<&'a str> {
    object.iter().find(|member| member.name == name).map(|member| member.value)
}

/// A string without its quotes and escapes, nothing for null, and anything else as written.
pub fn plain(value: &str) -> Cow<'_, str> {
    match value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        None if value == "null" => "".into(),
        None => value.into(),
        Some(inside) if !inside.contains('\\') => inside.into(),
        // Half of a surrogate pair has no letter, and stays as written.
        Some(inside) => serde_json::from_str::<String>(value).map_or(inside.into(), Cow::Owned),
    }
}

fn checked<T>(parsed: serde_json::Result<T>) -> Result<T> {
    match parsed {
        Ok(value) => Ok(value),
        Err(error) => fail!(BadFile, "the file is not valid JSON: {error}"),
    }
}
