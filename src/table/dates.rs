//! One date, in any of the ways that people write them. Neither the machine's zone nor its
//! locale plays a part: a time with no zone is UTC, and the calendar is Gregorian throughout.

use jiff::civil::Date;

use super::units::{DAY, HOUR, MINUTE, SECOND};

/// Milliseconds since 1970 under each order of day and month, where that order makes a date.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parsed {
    pub day_first: Option<f64>,
    pub month_first: Option<f64>,
    /// Whether the year had two digits, and was taken to lie from 1969 to 2068.
    pub is_short_year: bool,
}

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];
/// Only abbreviations with one meaning: CST, BST and IST have several.
const ZONES: [Zone; 14] = [
    Zone { name: "z", hours: 0 },
    Zone { name: "utc", hours: 0 },
    Zone { name: "gmt", hours: 0 },
    Zone { name: "cet", hours: 1 },
    Zone { name: "cest", hours: 2 },
    Zone { name: "eet", hours: 2 },
    Zone { name: "eest", hours: 3 },
    Zone { name: "jst", hours: 9 },
    Zone { name: "est", hours: -5 },
    Zone { name: "edt", hours: -4 },
    Zone { name: "mst", hours: -7 },
    Zone { name: "mdt", hours: -6 },
    Zone { name: "pst", hours: -8 },
    Zone { name: "pdt", hours: -7 },
];

/// Years of two digits from this one up are in the 1900s, as in POSIX.
const FIRST_SHORT_YEAR: i64 = 69;
/// The longest number in a date is YYYYMMDDHHMMSS.
const MOST_DIGITS: usize = 14;

struct Zone {
    name: &'static str,
    /// Ahead of UTC.
    hours: i8,
}

/// A run of digits.
#[derive(Clone, Copy, Default)]
struct Field {
    value: i64,
    digits: usize,
}

#[derive(Default)]
struct Parts {
    fields: [Field; 3],
    len: usize,
    month: Option<i64>,
    is_bce: bool,
    has_era: bool,
    time: Option<TimeOfDay>,
    offset_minutes: i64,
}

#[derive(Clone, Copy)]
struct TimeOfDay {
    /// Since midnight.
    milliseconds: f64,
    /// As written.
    hour: i64,
    /// Whether an AM or a PM has been applied.
    has_meridiem: bool,
}

struct Scanner<'a> {
    rest: &'a [u8],
}

impl Scanner<'_> {
    fn take_while(&mut self, belongs: impl Fn(&u8) -> bool) -> &[u8] {
        let len = self.rest.iter().position(|byte| !belongs(byte)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(len);
        self.rest = rest;
        taken
    }

    fn eat(&mut self, byte: u8) -> bool {
        self.rest.strip_prefix(&[byte]).map(|rest| self.rest = rest).is_some()
    }

    fn field(&mut self) -> Option<Field> {
        let digits = self.take_while(u8::is_ascii_digit);
        let value = || digits.iter().fold(0, |value, digit| value * 10 + i64::from(digit - b'0'));
        (1..=MOST_DIGITS)
            .contains(&digits.len())
            .then(|| Field { value: value(), digits: digits.len() })
    }

    /// The milliseconds in a fraction of a second, if one follows.
    fn fraction(&mut self) -> f64 {
        if !matches!(self.rest, [b'.' | b',', b'0'..=b'9', ..]) {
            return 0.0;
        }
        self.rest = &self.rest[1..];
        let digits = self.take_while(u8::is_ascii_digit).iter().chain(&[b'0'; 9]).take(9);
        f64::from(digits.fold(0, |nanos, digit| nanos * 10 + u32::from(digit - b'0'))) / 1e6
    }

    fn is_at_meridiem(&self) -> bool {
        let rest = self.rest.trim_ascii_start();
        matches!(rest, [b'a' | b'A' | b'p' | b'P', b'm' | b'M' | b'.', ..])
    }
}

pub fn parse(text: &str) -> Option<Parsed> {
    if let Some(time) = plain_date(text) {
        return Some(Parsed {
            day_first: Some(time),
            month_first: Some(time),
            is_short_year: false,
        });
    }
    let text = text.strip_prefix('\'').unwrap_or(text);
    // A zone's name in brackets repeats what the offset before it says.
    let bracket = text.find(['[', '(']);
    let text = &text[..bracket.unwrap_or(text.len())];
    let owned;
    let text = if text.is_ascii() {
        text
    } else {
        owned = text.replace(['\u{a0}', '\u{202f}'], " ").replace('−', "-");
        &owned
    };
    let mut scanner = Scanner { rest: text.as_bytes() };
    let mut parts = Parts::default();
    let mut has_offset = false;
    let mut has_zone = false;
    parts.is_bce = scanner.eat(b'-');
    parts.has_era = parts.is_bce || scanner.eat(b'+');
    while let Some(&next) = scanner.rest.first() {
        match next {
            b'0'..=b'9' => parts.read_number(&mut scanner)?,
            b'+' | b'-' if parts.time.is_some() && !has_offset => {
                parts.offset_minutes += offset(&mut scanner)?;
                has_offset = true;
            }
            b' ' | b',' | b'/' | b'.' | b'-' => scanner.rest = &scanner.rest[1..],
            _ => {
                let word = scanner.take_while(|byte| byte.is_ascii_alphabetic());
                has_zone |= parts.read_word(word, has_offset)?;
            }
        }
    }
    if bracket.is_some() && !(has_offset || has_zone) {
        return None;
    }
    parts.resolve()
}

/// Whether it is a time with no date: `09:30`, `9:30 PM`.
pub fn is_time_of_day(text: &str) -> bool {
    let hour = text.bytes().take_while(u8::is_ascii_digit).count();
    let after = Scanner { rest: &text.as_bytes()[hour..] };
    let is_near_1970 = |date: Parsed| date.day_first.is_some_and(|time| time.abs() < 2.0 * DAY);
    (after.rest.starts_with(b":") || after.is_at_meridiem())
        && parse(text).is_some_and(is_near_1970)
}

/// `2024-03-31`, which is most dates, at a fraction of the cost.
#[inline]
fn plain_date(text: &str) -> Option<f64> {
    let [a, b, c, d, b'-', e, f, b'-', g, h] = *text.as_bytes() else { return None };
    let digits = [a, b, c, d, e, f, g, h].map(|byte| i64::from(byte.wrapping_sub(b'0')));
    let [a, b, c, d, e, f, g, h] = digits.iter().all(|&digit| digit < 10).then_some(digits)?;
    midnight(1000 * a + 100 * b + 10 * c + d, 10 * e + f, 10 * g + h)
}

fn offset(scanner: &mut Scanner<'_>) -> Option<i64> {
    let sign = if scanner.eat(b'-') { -1 } else { i64::from(scanner.eat(b'+')) };
    let (hours, minutes) = match scanner.field()? {
        Field { value, digits: 4 } => (value / 100, value % 100),
        Field { value, digits: 1 | 2 } if scanner.eat(b':') => (value, scanner.field()?.value),
        Field { value, digits: 1 | 2 } => (value, 0),
        _ => return None,
    };
    (hours < 24 && minutes < 60).then_some(sign * (60 * hours + minutes))
}

impl Parts {
    fn read_number(&mut self, scanner: &mut Scanner<'_>) -> Option<()> {
        let field @ Field { value, digits } = scanner.field()?;
        if scanner.eat(b':') {
            let minute = scanner.field().filter(|minute| minute.digits == 2)?.value;
            let second = if scanner.eat(b':') { scanner.field()?.value } else { 0 };
            return self.set_time(value, minute, second, scanner.fraction());
        }
        let date_is_whole = self.len + usize::from(self.month.is_some()) == 3;
        match digits {
            1 | 2 if scanner.is_at_meridiem() || date_is_whole => self.set_time(value, 0, 0, 0.0),
            4 if date_is_whole => self.set_time(value / 100, value % 100, 0, 0.0),
            6 if date_is_whole => self.set_compact_time(value, scanner.fraction()),
            8 if self.len == 0 => self.set_compact_date(value),
            14 if self.len == 0 => {
                self.set_compact_date(value / 1_000_000)?;
                self.set_compact_time(value % 1_000_000, scanner.fraction())
            }
            _ => {
                *self.fields.get_mut(self.len)? = field;
                self.len += 1;
                Some(())
            }
        }
    }

    fn set_compact_date(&mut self, value: i64) -> Option<()> {
        let field = |value, digits| Field { value, digits };
        self.fields =
            [field(value / 10_000, 4), field(value / 100 % 100, 2), field(value % 100, 2)];
        self.len = 3;
        self.month.is_none().then_some(())
    }

    fn set_compact_time(&mut self, value: i64, fraction: f64) -> Option<()> {
        self.set_time(value / 10_000, value / 100 % 100, value % 100, fraction)
    }

    fn set_time(&mut self, hour: i64, minute: i64, second: i64, fraction: f64) -> Option<()> {
        let is_valid =
            (hour < 24 && minute < 60 && second <= 60) || (hour, minute, second) == (24, 0, 0);
        let seconds =
            (is_valid && self.time.is_none()).then(|| 3600 * hour + 60 * minute + second)?;
        let milliseconds = seconds as f64 * SECOND + fraction;
        self.time = Some(TimeOfDay { milliseconds, hour, has_meridiem: false });
        Some(())
    }

    /// Returns whether the word was a zone.
    fn read_word(&mut self, word: &[u8], has_offset: bool) -> Option<bool> {
        let is = |known: &str| word.eq_ignore_ascii_case(known.as_bytes());
        let shortens = |full: &&str| word.len() >= 3 && full.get(..word.len()).is_some_and(is);
        if ["t", "at", "of", "st", "nd", "rd", "th"].into_iter().any(is)
            || WEEKDAYS.iter().any(shortens)
        {
        } else if let Some(zone) = ZONES.iter().find(|zone| is(zone.name)) {
            self.offset_minutes += if has_offset { 0 } else { 60 * i64::from(zone.hours) };
            return Some(true);
        } else if let Some(month) =
            MONTHS.iter().position(shortens).filter(|_| self.month.is_none())
        {
            self.month = Some(month as i64 + 1);
        } else if ["am", "a", "pm", "p"].into_iter().any(is) {
            let time = self.time.as_mut().filter(|time| time.hour <= 12 && !time.has_meridiem)?;
            let shift = 12 * i64::from(is("pm") || is("p")) - time.hour / 12 * 12;
            time.milliseconds += shift as f64 * HOUR;
            time.has_meridiem = true;
        } else if ["bc", "bce", "ad", "ce"].into_iter().any(is) {
            self.is_bce = is("bc") || is("bce");
            self.has_era = true;
        } else if !(is("m") && self.time.is_some_and(|time| time.has_meridiem)) {
            // The "m" of "p.m." is the only other word that a date can hold.
            return None;
        }
        Some(false)
    }

    fn resolve(&self) -> Option<Parsed> {
        let is_year = |field: &Field| field.digits >= 3;
        let one = Field { value: 1, digits: 1 };
        // The year, and the month and day under each order.
        let (year, day_first, month_first) = match (self.month, &self.fields[..self.len]) {
            (None, []) if self.time.is_some() => (Field { value: 1970, digits: 4 }, (1, one), None),
            (None, [year, month, day]) if is_year(year) => (*year, (month.value, *day), None),
            (None, [a, b, year]) => (*year, (b.value, *a), Some((a.value, *b))),
            (None, [year, month] | [month, year]) if year.digits == 4 && !is_year(month) => {
                (*year, (month.value, one), None)
            }
            (Some(month), [year]) if is_year(year) => (*year, (month, one), None),
            (Some(month), [year, day]) if is_year(year) => (*year, (month, *day), None),
            (Some(month), [day, year]) => (*year, (month, *day), None),
            _ => return None,
        };
        let is_short_year = !is_year(&year) && !self.has_era;
        let year = match year.value {
            _ if is_short_year && year.digits != 2 => return None,
            short if is_short_year => short + if short < FIRST_SHORT_YEAR { 2000 } else { 1900 },
            year if self.is_bce => -year,
            year => year,
        };
        let time =
            self.time.map_or(0.0, |time| time.milliseconds) - self.offset_minutes as f64 * MINUTE;
        let instant = |(month, day): (i64, Field)| Some(midnight(year, month, day.value)? + time);
        let day_first = instant(day_first);
        let month_first = month_first.map_or(day_first, instant);
        day_first.or(month_first).map(|_| Parsed { day_first, month_first, is_short_year })
    }
}

const EPOCH: Date = Date::constant(1970, 1, 1);

pub fn midnight(year: i64, month: i64, day: i64) -> Option<f64> {
    let date =
        Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
    Some(date.duration_since(EPOCH).as_secs() as f64 * SECOND)
}

/// ISO 8601 in UTC, as a date alone at midnight. Nothing beyond the year ±9999.
pub fn iso(time: f64) -> Option<String> {
    let days = time.div_euclid(DAY);
    let rest = time.rem_euclid(DAY);
    let since = jiff::SignedDuration::from_secs((days * 86_400.0) as i64);
    let date = EPOCH.checked_add(since).ok()?;
    let sign = if date.year() < 0 { "-" } else { "" };
    let mut text = format!("{sign}{:04}-{:02}-{:02}", date.year().abs(), date.month(), date.day());
    if rest > 0.0 {
        text += &format!("T{}Z", time_of_day(rest));
    }
    Some(text)
}

/// Milliseconds since midnight as `09:30:00`, with any fraction of a second.
pub fn time_of_day(time: f64) -> String {
    let seconds = (time / SECOND) as u32;
    let micros = (time % SECOND * 1000.0).round().min(999_999.0);
    let fraction = format!(".{:06}", micros as u32);
    let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
    format!("{:02}:{:02}:{:02}{fraction}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
