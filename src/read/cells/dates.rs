//! One date, in any of the ways that people write them. Neither the machine's zone nor its
//! locale plays a part: a time with no zone is UTC, and the calendar is Gregorian throughout.

use jiff::civil::Date;
use jiff::tz::TimeZone;

use crate::dataset::{DAY, HOUR, SECOND};
use crate::read::cells::numbers::narrowed;
use crate::read::cells::zones::{ZONES, in_region, region};

/// Milliseconds since 1970 under each order of day and month, where that order makes a date.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parsed {
    pub day_first: Option<f64>,
    pub month_first: Option<f64>,
    /// For three numbers of two digits, if they make a date with the year first.
    pub year_first: Option<f64>,
    /// The year that came last, if it had two digits.
    pub short_year: Option<u8>,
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
/// Years of two digits lie in the hundred from this one, as in POSIX, unless more is known.
pub const USUAL_CENTURY: u16 = 1969;
/// The longest number in a date is YYYYMMDDHHMMSS.
const MOST_DIGITS: usize = 14;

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
    /// Ahead of UTC.
    offset_seconds: i64,
    /// One such as Europe/Berlin, whose offset depends on the date.
    region: Option<TimeZone>,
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

    fn is_at_region(&self) -> bool {
        let letters = self.rest.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        matches!(self.rest[letters..], [b'/', b'A'..=b'Z', ..])
    }

    fn is_at_meridiem(&self) -> bool {
        let rest = self.rest.trim_ascii_start();
        matches!(rest, [b'a' | b'A' | b'p' | b'P', b'm' | b'M' | b'.', ..])
    }
}

pub fn parse(text: &str) -> Option<Parsed> {
    parse_in(text, USUAL_CENTURY)
}

/// `century` is the first of the hundred years that those of two digits lie in.
pub fn parse_in(text: &str, century: u16) -> Option<Parsed> {
    if let time @ Some(_) = plain(text) {
        return Some(Parsed {
            day_first: time,
            month_first: time,
            year_first: None,
            short_year: None,
        });
    }
    let text = text.strip_prefix('\'').unwrap_or(text);
    let owned;
    let text = if text.is_ascii() {
        text
    } else {
        owned = in_ascii(text);
        &owned
    };
    // A zone's name in brackets mostly repeats what an offset before it says.
    let (text, bracketed) = match text.split_once(['[', '(']) {
        Some((text, rest)) => (text, Some(rest.trim_end_matches([']', ')']))),
        None => (text, None),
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
                parts.offset_seconds += offset(&mut scanner)?;
                has_offset = true;
            }
            b' ' | b',' | b'/' | b'.' | b'-' => scanner.rest = &scanner.rest[1..],
            _ if parts.time.is_some() && scanner.is_at_region() => {
                let name = scanner.take_while(|byte| *byte != b' ');
                if !has_offset {
                    parts.region = Some(region(std::str::from_utf8(name).ok()?)?);
                }
            }
            _ => {
                let word = scanner.take_while(|byte| byte.is_ascii_alphabetic());
                has_zone |= parts.read_word(word, has_offset)?;
            }
        }
    }
    if let Some(name) = bracketed.filter(|_| !(has_offset || has_zone)) {
        parts.time?;
        parts.region = Some(region(name)?);
    }
    parts.resolve(century)
}

/// Chinese, Japanese and Korean follow each number with its unit: `2021年3月14日 9時30分`.
fn in_ascii(text: &str) -> String {
    let plain = |letter: char| match letter {
        '−' | '年' | '月' | '년' | '월' => '-',
        '時' | '时' | '分' => ':',
        '\u{a0}' | '\u{202f}' | '日' | '일' | '秒' => ' ',
        _ => letter,
    };
    String::from_iter(narrowed(text).trim_end_matches(['時', '时', '分']).chars().map(plain))
}

/// Whether it is a time with no date: `09:30`, `9:30 PM`.
pub fn is_time_of_day(text: &str) -> bool {
    let hour = text.bytes().take_while(u8::is_ascii_digit).count();
    let after = Scanner { rest: &text.as_bytes()[hour..] };
    let is_near_1970 = |date: Parsed| date.day_first.is_some_and(|time| time.abs() < 2.0 * DAY);
    (after.rest.starts_with(b":") || after.is_at_meridiem())
        && parse(text).is_some_and(is_near_1970)
}

/// `2024-03-31` and `2024-03-31T09:30:00Z`, which are most dates, at a fraction of the cost.
#[inline]
pub fn plain(text: &str) -> Option<f64> {
    let pair = |tens: u8, ones: u8| {
        (tens.is_ascii_digit() && ones.is_ascii_digit())
            .then(|| i64::from(10 * (tens - b'0') + (ones - b'0')))
    };
    let [a, b, c, d, b'-', e, f, b'-', g, h, ref clock @ ..] = *text.as_bytes() else {
        return None;
    };
    let seconds = match *clock.strip_suffix(b"Z").unwrap_or(clock) {
        [] => 0,
        [b' ' | b'T', a, b, b':', c @ ..=b'5', d, b':', e @ ..=b'5', f] => {
            3600 * pair(a, b).filter(|&hour| hour < 24)? + 60 * pair(c, d)? + pair(e, f)?
        }
        _ => return None,
    };
    Some(
        midnight(100 * pair(a, b)? + pair(c, d)?, pair(e, f)?, pair(g, h)?)?
            + seconds as f64 * SECOND,
    )
}

/// In seconds. Local mean times, from before zones, have offsets such as `-04:56:02`.
fn offset(scanner: &mut Scanner<'_>) -> Option<i64> {
    let sign = if scanner.eat(b'-') { -1 } else { i64::from(scanner.eat(b'+')) };
    let first = scanner.field()?;
    let mut next = || if scanner.eat(b':') { Some(scanner.field()?.value) } else { Some(0) };
    let (hours, minutes, seconds) = match first {
        Field { value, digits: 6 } => (value / 10_000, value / 100 % 100, value % 100),
        Field { value, digits: 4 } => (value / 100, value % 100, 0),
        Field { value, digits: 1 | 2 } => (value, next()?, next()?),
        _ => return None,
    };
    (hours < 24 && minutes < 60 && seconds < 60)
        .then_some(sign * (3600 * hours + 60 * minutes + seconds))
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
            10 | 12 | 14 if self.len == 0 => {
                let value = value * 10_i64.pow((MOST_DIGITS - digits) as u32);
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
            self.offset_seconds += if has_offset { 0 } else { 3600 * i64::from(zone.hours) };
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
        } else if has_offset && word.len() > 2 && word.iter().all(u8::is_ascii_uppercase) {
            // After an offset, a zone's name adds nothing, so it may be any.
            return Some(true);
        } else if !(is("m") && self.time.is_some_and(|time| time.has_meridiem)) {
            // The "m" of "p.m." is the only other word that a date can hold.
            return None;
        }
        Some(false)
    }

    fn resolve(&self, century: u16) -> Option<Parsed> {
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
        let in_century =
            |short: i64| i64::from(century) + (short - i64::from(century)).rem_euclid(100);
        let short_year = is_short_year.then_some(year.value as u8);
        let year = match year.value {
            _ if is_short_year && year.digits != 2 => return None,
            short if is_short_year => in_century(short),
            year if self.is_bce => -year,
            year => year,
        };
        let time = self.time.map_or(0.0, |time| time.milliseconds);
        let instant = |year: i64, (month, day): (i64, Field)| {
            let local = midnight(year, month, day.value)? + time;
            match &self.region {
                Some(region) => in_region(local, region),
                None => Some(local - self.offset_seconds as f64 * SECOND),
            }
        };
        let year_first = match self.fields[..self.len] {
            [year, month, day] if is_short_year && year.digits == 2 => {
                instant(in_century(year.value), (month.value, day))
            }
            _ => None,
        };
        let day_first = instant(year, day_first);
        let month_first = month_first.map_or(day_first, |order| instant(year, order));
        let parsed = Parsed { day_first, month_first, year_first, short_year };
        day_first.or(month_first).or(year_first).map(|_| parsed)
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
