//! A time that may be spread over several columns, and the joining of its pieces.

use std::borrow::Cow;

use crate::read::cells::numbers::is_blank;
use crate::read::cells::{dates, times};

/// What a column holds of a time.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    /// A date with its time of day. A time in one column is this, whatever it holds.
    Whole,
    Year,
    /// `202103`.
    YearMonth,
    Month,
    Day,
    Date,
    /// `09:30`.
    Clock,
    /// `930`, or `93000` with seconds.
    Packed {
        digits: usize,
    },
    Hour,
    Minute,
    Second,
}

impl Part {
    /// Whether its cells show by themselves that they are times.
    pub fn is_spelled(self) -> bool {
        matches!(self, Self::Whole | Self::Date | Self::Clock)
    }

    /// Whether it begins a time of day.
    pub fn is_clock(self) -> bool {
        matches!(self, Self::Clock | Self::Packed { .. } | Self::Hour)
    }

    /// Of the pieces of one time, the one with the least of this stands for them all.
    pub fn coarseness(part: Option<Self>) -> u8 {
        match part {
            Some(Self::Clock) => 0,
            Some(Self::Whole) => 1,
            Some(Self::Date) => 2,
            Some(Self::YearMonth) => 3,
            Some(Self::Year) | None => 4,
            Some(Self::Packed { .. }) => 4,
            Some(_) => 5,
        }
    }

    /// Whether `next` goes on where this leaves off.
    pub fn is_followed_by(self, next: Self) -> bool {
        match self {
            Self::Year => next == Self::Month,
            Self::YearMonth | Self::Month => next == Self::Day,
            Self::Day | Self::Date => next.is_clock(),
            Self::Hour => next == Self::Minute,
            Self::Minute => next == Self::Second,
            Self::Whole | Self::Clock | Self::Packed { .. } | Self::Second => false,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Piece {
    pub at: usize,
    pub part: Part,
}

#[derive(Clone, Default)]
pub struct Moment {
    /// The first is the one that it goes by.
    pub pieces: Vec<Piece>,
    /// Whether the date is this time's alone, so that it stands where the time of day is blank.
    pub owns_date: bool,
}

impl Moment {
    pub fn whole(at: usize) -> Self {
        Self { pieces: vec![Piece { at, part: Part::Whole }], owns_date: true }
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    pub fn lead(&self) -> usize {
        self.pieces[0].at
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.pieces.iter().map(|piece| piece.at)
    }

    /// Its column, if there is nothing to join.
    #[inline]
    pub fn as_whole(&self) -> Option<usize> {
        match self.pieces[..] {
            [Piece { at, part: Part::Whole }] => Some(at),
            _ => None,
        }
    }

    pub fn clock(&self) -> Option<Part> {
        self.pieces.iter().map(|piece| piece.part).find(|part| part.is_clock())
    }

    /// The pieces that say which day it is.
    pub fn date(&self) -> Vec<Piece> {
        let is_finer = |part: Part| part.is_clock() || matches!(part, Part::Minute | Part::Second);
        self.pieces.iter().copied().filter(|piece| !is_finer(piece.part)).collect()
    }

    /// The pieces of a row's time, as one text.
    pub fn text<'a>(&self, cell: &dyn Fn(usize) -> Cow<'a, str>) -> Cow<'a, str> {
        let get = |part: Part| Some(cell(self.pieces.iter().find(|piece| piece.part == part)?.at));
        let day = get(Part::Whole).or_else(|| get(Part::Date)).or_else(|| join_date(&get));
        let time = self.clock().and_then(|part| Some(join_clock(part, get(part)?, &get)));
        match (day, time) {
            (Some(day), Some(time))
                if times::is_open(&day) || (self.owns_date && is_blank(&time)) =>
            {
                day
            }
            (Some(day), Some(time)) if dates::is_time_of_day(&time) => {
                times::on_day(&day, &time).into()
            }
            (day, time) => time.or(day).unwrap_or_default(),
        }
    }
}

type Get<'a, 'b> = dyn Fn(Part) -> Option<Cow<'a, str>> + 'b;

fn join_date<'a>(get: &Get<'a, '_>) -> Option<Cow<'a, str>> {
    // A month or a day that is not known is the first.
    let known = |part: Part| match get(part).as_deref().map(times::whole) {
        Some(text)
            if !is_blank(text) && !matches!(text, "0" | "00" | "99") && !text.starts_with('-') =>
        {
            text.to_owned()
        }
        _ => "1".to_owned(),
    };
    let first = get(Part::YearMonth).or_else(|| get(Part::Year))?;
    let number = match times::whole(&first).parse::<i32>() {
        Ok(number) if number != 0 && number != -9999 => number,
        _ => return Some(first),
    };
    let (year, month) = match get(Part::YearMonth) {
        Some(_) => (number / 100, (number % 100).to_string()),
        None => (number, known(Part::Month)),
    };
    let sign = if year < 0 { "-" } else { "" };
    Some(format!("{sign}{:04}-{month:0>2}-{:0>2}", year.unsigned_abs(), known(Part::Day)).into())
}

fn join_clock<'a>(part: Part, first: Cow<'a, str>, get: &Get<'a, '_>) -> Cow<'a, str> {
    let finer = |part: Part| get(part).and_then(|text| text.parse::<f64>().ok()).unwrap_or(0.0);
    let seconds = match (part, first.parse::<f64>()) {
        (Part::Hour, Ok(hour)) => 3600.0 * hour + 60.0 * finer(Part::Minute) + finer(Part::Second),
        (Part::Packed { .. }, Ok(number)) if number < 0.0 || number.fract() != 0.0 => {
            return format!("{first} (not HHMM)").into();
        }
        (Part::Packed { digits }, Ok(number)) => {
            let number = number as u32;
            let number = if digits == "HHMM".len() { number.saturating_mul(100) } else { number };
            return format!("{:02}:{:02}:{:02}", number / 10_000, number / 100 % 100, number % 100)
                .into();
        }
        _ => return first,
    };
    if seconds >= 0.0 {
        dates::time_of_day(1000.0 * seconds).into()
    } else {
        "(no time of day)".into()
    }
}
