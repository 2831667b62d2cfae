//! A position in one cell: WKT, WKB, GeoJSON, a `geo:` URI or a pair of numbers.

use crate::read::cells::numbers;

/// The code of longitude and latitude on WGS 84.
const WGS_84: u32 = 4326;

#[derive(Clone, Copy)]
pub struct Place {
    /// As written, except that a notation which tells the axes apart has x or the longitude first.
    pub values: [f64; 2],
    pub notation: Notation,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    /// One that tells the axes apart, and may say whether they are in degrees.
    Ordered { is_in_degrees: Option<bool> },
    /// `48.1, 11.5`.
    Pair,
    /// `(48.1, 11.5)` or `[48.1, 11.5]`, which may as well be a short list.
    Bracketed,
}

impl Place {
    fn ordered(values: [f64; 2], is_in_degrees: Option<bool>) -> Self {
        Self { values, notation: Notation::Ordered { is_in_degrees } }
    }
}

pub fn parse(text: &str) -> Option<Place> {
    match text.as_bytes() {
        [b'g' | b'G', b'e' | b'E', b'o' | b'O', b':', ..] => {
            let [lat, lon] = first_two(text[4..].split([';', '?']).next()?.split(','))?;
            Some(Place::ordered([lon, lat], Some(true)))
        }
        [b'{', ..] if text.contains("oint") => geojson(text),
        [b'(', .., b')'] | [b'[', .., b']'] | [b'{', .., b'}'] => {
            pair(text[1..text.len() - 1].trim(), Notation::Bracketed)
        }
        [b'0', b'0' | b'1', ..] if text.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
            Binary { digits: text, is_little_endian: true }.point(None, true)
        }
        [first, .., b')'] if first.is_ascii_alphabetic() || *first == b'<' => well_known_text(text),
        _ => pair(text, Notation::Pair),
    }
}

fn first_two<'a>(mut numbers: impl Iterator<Item = &'a str>) -> Option<[f64; 2]> {
    let mut next = || numbers.next()?.trim().parse().ok();
    Some([next()?, next()?])
}

fn pair(text: &str, notation: Notation) -> Option<Place> {
    let after_hemisphere =
        || text.find(['N', 'S']).filter(|&at| at > 0).map(|at| text.split_at(at + 1));
    let (a, b) = [';', ',']
        .into_iter()
        .find_map(|mark| text.split_once(mark))
        .or_else(after_hemisphere)
        .or_else(|| text.split_once(' '))?;
    let [a, b] = [a, b].map(str::trim);
    if b.contains(", ") || (b.contains(',') && !text.contains(';')) {
        return None;
    }
    let is_latitude = |text: &str| text.starts_with(['N', 'S']) || text.ends_with(['N', 'S']);
    let is_marked = |text: &str| text.contains('°') || text.ends_with(['N', 'S', 'E', 'W']);
    // Three numbers with spaces between them are a list, and not a number and an angle.
    if b.contains(' ') && !is_marked(b) && !b.starts_with(['N', 'S', 'E', 'W']) {
        return None;
    }
    let [first, second] = [numbers::degrees(a)?, numbers::degrees(b)?];
    Some(match (is_latitude(a), is_latitude(b)) {
        (true, false) => Place::ordered([second, first], Some(true)),
        (false, true) => Place::ordered([first, second], Some(true)),
        _ => Place { values: [first, second], notation },
    })
}

/// `POINT (11.5 48.1)`, `SRID=4326;POINT Z (11.5 48.1 520)`, or a `MULTIPOINT` of one.
fn well_known_text(text: &str) -> Option<Place> {
    let (head, body) = text.split_once('(')?;
    let head = head.to_ascii_uppercase();
    let (system, shape) = head.rsplit_once([';', '>']).unwrap_or(("", &head));
    let shape = shape.trim().trim_end_matches(['Z', 'M', ' ']);
    if !matches!(shape, "POINT" | "MULTIPOINT") || body.contains(',') {
        return None;
    }
    let code = system.strip_prefix("SRID=").and_then(|code| code.parse().ok());
    let values = first_two(body.trim_matches(['(', ')', ' ']).split_whitespace())?;
    Some(Place::ordered(values, in_degrees(code)))
}

/// Other codes are too many to know, so their values decide.
fn in_degrees(code: Option<u32>) -> Option<bool> {
    (code == Some(WGS_84)).then_some(true)
}

/// `{"type":"Point","coordinates":[11.5,48.1]}`.
fn geojson(text: &str) -> Option<Place> {
    let (_, rest) = text.split_once("coordinates")?.1.split_once('[')?;
    let (inside, after) = rest.split_once(']')?;
    let has_more = after.trim_start_matches([',', ' ']).starts_with('[');
    let values = first_two(inside.trim_start_matches(['[', ' ']).split(','))?;
    (!has_more).then_some(Place::ordered(values, None))
}

/// Well-known binary in hexadecimal, as ISO and PostGIS have it.
struct Binary<'a> {
    digits: &'a str,
    is_little_endian: bool,
}

impl Binary<'_> {
    fn take(&mut self, bytes: usize) -> Option<u64> {
        let (digits, rest) = self.digits.split_at_checked(2 * bytes)?;
        self.digits = rest;
        let value = u64::from_str_radix(digits, 16).ok()?;
        Some(if self.is_little_endian { value.swap_bytes() >> (64 - 8 * bytes) } else { value })
    }

    fn point(mut self, mut code: Option<u32>, may_be_multiple: bool) -> Option<Place> {
        const POINT: u64 = 1;
        const MULTIPOINT: u64 = 4;
        const HAS_CODE: u64 = 0x2000_0000;
        /// PostGIS has flags above these bits. ISO adds thousands for further axes.
        const SHAPE: u64 = 0x0fff_ffff;
        /// The digits of a height and a measure.
        const MOST_SPARE: usize = 32;
        self.is_little_endian = self.take(1)? == 1;
        let kind = self.take(4)?;
        if kind & HAS_CODE != 0 {
            code = Some(self.take(4)? as u32);
        }
        match (kind & SHAPE) % 1000 {
            POINT if kind & SHAPE < 4000 => {
                let values = [self.take(8)?, self.take(8)?].map(f64::from_bits);
                (self.digits.len() <= MOST_SPARE)
                    .then_some(Place::ordered(values, in_degrees(code)))
            }
            MULTIPOINT if may_be_multiple && self.take(4)? == 1 => self.point(code, false),
            _ => None,
        }
    }
}
