//! Numbers as people write them: decimal commas, grouped thousands, degrees and blanks.

use std::borrow::Cow;

use crate::model::option::DECIMAL;
use crate::model::{MAX_MAGNITUDE, Result, fail};
use crate::read::Decimal;

const BLANKS: [&str; 19] = [
    "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "-nan", "nat", "null", "none", "nil", "\\n",
    "-", "--", "–", "—", "?", ".",
];

/// Whether a trimmed cell says that it has no value.
#[inline]
pub fn is_blank(text: &str) -> bool {
    match text.as_bytes() {
        [] => true,
        // No blank starts with a digit, or has more than four bytes.
        [b'0'..=b'9', ..] | [_, _, _, _, _, ..] => false,
        _ => BLANKS.iter().any(|blank| blank.eq_ignore_ascii_case(text)),
    }
}

/// With the full-width digits and signs of East Asian keyboards as plain ones.
pub fn narrowed(text: &str) -> Cow<'_, str> {
    let narrow = |letter: char| match letter {
        '！'..='～' => char::from((u32::from(letter) - u32::from('！')) as u8 + b'!'),
        '\u{3000}' => ' ',
        _ => letter,
    };
    if text.is_ascii() { text.into() } else { text.chars().map(narrow).collect() }
}

/// The digits of a negative number as accounts write it: `(4.5)` or `4.5-`.
fn debit(text: &str) -> Option<&str> {
    // A year in brackets is only uncertain.
    let is_year = |digits: &str| digits.len() >= 3 && !digits.contains('.');
    let bracketed = || {
        text.strip_prefix('(')?
            .strip_suffix(')')
            .filter(|inside| !inside.contains(',') && !is_year(inside))
    };
    let is_number = |digits: &&str| {
        digits.starts_with(|c: char| c.is_ascii_digit())
            && digits.bytes().all(|byte| b"0123456789.,".contains(&byte))
    };
    // "1990-" is a year and an open end.
    let trailing = || text.strip_suffix('-').filter(|digits| digits.contains(['.', ',']));
    bracketed().or_else(trailing).filter(is_number)
}

/// What the text of a number says about itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    /// One value, and the decimal mark that its spelling proves, if any.
    Certain(f64, Option<Decimal>),
    /// Such as `1,234`: a mark that may be decimal or may group thousands.
    Either { mark: Decimal, as_decimal: f64, as_grouped: f64 },
}

pub fn reading(text: &str) -> Option<Reading> {
    let text = &*narrowed(text.strip_prefix('\'').unwrap_or(text));
    let (sign, digits) = match text.strip_prefix(['-', '−']).or_else(|| debit(text)) {
        Some(digits) => (-1.0, digits),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    if !digits.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',') {
        return None;
    }
    let read = |mark: Decimal| {
        let point = if mark == Decimal::Point { '.' } else { ',' };
        let other = if mark == Decimal::Point { ',' } else { '.' };
        let (whole, fraction) = digits.split_once(point).unwrap_or((digits, ""));
        let groups = [other, ' ', '\u{a0}', '\u{202f}', '\'', '’'];
        let mut parts = whole.split(groups);
        let first = parts.next()?;
        let is_triple = |part: &str| part.len() == 3 && part.bytes().all(|b| b.is_ascii_digit());
        let can_lead = (1..=3).contains(&first.len()) && !first.starts_with('0');
        if first.len() < whole.len() && !(can_lead && parts.all(is_triple)) {
            return None;
        }
        let mut plain = whole.replace(groups, "");
        if whole.len() < digits.len() {
            plain.extend([".", fraction]);
        }
        plain.parse().ok().filter(|value| is_usable(*value)).map(|value: f64| sign * value)
    };
    match (read(Decimal::Point), read(Decimal::Comma)) {
        (Some(point), Some(comma)) if point == comma => Some(Reading::Certain(point, None)),
        (Some(point), Some(comma)) if digits.contains('.') => {
            Some(Reading::Either { mark: Decimal::Point, as_decimal: point, as_grouped: comma })
        }
        (Some(point), Some(comma)) => {
            Some(Reading::Either { mark: Decimal::Comma, as_decimal: comma, as_grouped: point })
        }
        (Some(point), None) => Some(Reading::Certain(point, Some(Decimal::Point))),
        (None, comma) => comma.map(|comma| Reading::Certain(comma, Some(Decimal::Comma))),
    }
}

fn is_usable(value: f64) -> bool {
    value.abs() <= MAX_MAGNITUDE
}

/// The decimal mark that these numbers prove, unless they prove none or both.
pub fn proven_mark<'a>(texts: impl Iterator<Item = &'a str>) -> Option<Decimal> {
    let mut proofs = texts.filter_map(|text| match reading(text) {
        Some(Reading::Certain(_, proof)) => proof,
        _ => None,
    });
    proofs.next().filter(|&first| proofs.all(|proof| proof == first))
}

/// A number as programs write it.
#[inline(always)]
pub fn plain(text: &str) -> Option<f64> {
    // The library is quicker than the standard one, but would be a second copy in a download.
    let value = if cfg!(target_arch = "wasm32") {
        text.parse().ok()
    } else {
        fast_float2::parse(text).ok()
    };
    value.filter(|value| is_usable(*value))
}

/// Reads a number. Fails if it depends on a decimal mark that is not known.
#[inline(always)]
pub fn number(text: &str, decimal: Option<Decimal>) -> Result<Option<f64>> {
    if let Some(value) = plain(text)
        && (decimal != Some(Decimal::Comma) || !text.contains('.'))
    {
        return Ok(Some(value));
    }
    unusual_number(text, decimal)
}

fn unusual_number(text: &str, decimal: Option<Decimal>) -> Result<Option<f64>> {
    Ok(match reading(text) {
        None => None,
        Some(Reading::Certain(value, _)) => Some(value),
        Some(Reading::Either { mark, as_decimal, as_grouped }) => match decimal {
            Some(decimal) => Some(if decimal == mark { as_decimal } else { as_grouped }),
            None if mark == Decimal::Point => Some(as_decimal),
            None => fail!(
                BadColumns,
                "{text:?} could be {as_decimal} or {as_grouped}; say which mark is decimal \
                 ({DECIMAL} comma or {DECIMAL} point)"
            ),
        },
    })
}

/// Reads a latitude or a longitude: `-33.87`, `33,87 S` or `33°52'12"S`. No angle has thousands.
#[inline]
pub fn degrees(text: &str) -> Option<f64> {
    if let Ok(value) = text.parse() {
        return is_usable(value).then_some(value);
    }
    if let Some(digits) = debit(text) {
        return degrees(digits).map(|angle| -angle);
    }
    let text =
        narrowed(text.strip_prefix('\'').unwrap_or(text)).replace(',', ".").replace('−', "-");
    let body = text.trim_matches(['N', 'S', 'E', 'W', ' ']);
    let is_negative =
        text.starts_with(['S', 'W']) || text.ends_with(['S', 'W']) || body.starts_with('-');
    let marks = ['°', 'º', '\'', '′', '"', '″', ' '];
    let mut fields =
        body.strip_prefix('-').unwrap_or(body).split(marks).filter(|field| !field.is_empty());
    let mut total = None;
    for (size, field) in [1.0, 60.0, 3600.0].into_iter().zip(&mut fields) {
        let most = if size == 1.0 { MAX_MAGNITUDE } else { 60.0 };
        let value = field.parse().ok().filter(|value| (0.0..most).contains(value))?;
        total = Some(total.unwrap_or(0.0) + value / size);
    }
    total
        .filter(|_| fields.next().is_none())
        .map(|total: f64| if is_negative { -total } else { total })
}

/// The numbers in `[0.1, 0.2]`, `[0.1 0.2]`, `(0.1; 0.2)` or `{0.1,0.2}`.
pub fn list(text: &str) -> Option<impl Iterator<Item = Option<f64>>> {
    let inside = text
        .strip_prefix(['[', '(', '{'])?
        .strip_suffix([']', ')', '}'])
        .filter(|_| debit(text).is_none())?;
    let items = inside.split([',', ';', ' ', '\n', '\r', '\t']).filter(|item| !item.is_empty());
    Some(items.map(|item| item.parse().ok().filter(|value| is_usable(*value))))
}
