//! Times that a database writes where it has none.

use super::cell::{is_zero_date, show};
use super::clock::UNREADABLE;
use super::column::BLANK;
use super::column::TimeColumn;
use crate::dataset::{DAY, YEAR};
use crate::model::wording::counted;
use crate::model::{Note, Result, note};
use crate::read::cells::dates;

/// The last days that common systems can hold, and round ones that people choose. Any day from
/// the last of these on counts too.
const LAST_DAYS: [&str; 9] = [
    "2038-01-19",
    "2079-06-06",
    "2099-01-01",
    "2099-12-31",
    "2100-01-01",
    "2100-12-31",
    "2199-12-31",
    "2262-04-11",
    "2499-12-31",
];
/// The first days that they can hold, which are seldom meant.
const FIRST_DAYS: [&str; 6] =
    ["0000-01-01", "0001-01-01", "1601-01-01", "1677-09-21", "1753-01-01", "1899-12-30"];
/// The days that they count from, which may well be meant.
const ZERO_DAYS: [&str; 4] = ["1899-12-31", "1900-01-01", "1904-01-01", "1970-01-01"];
/// So many starts on one of those are suspect, if they are one row in so many.
const PILE: usize = 3;
const ROWS_PER_PILED: usize = 100;
/// An end is only a placeholder if it is this long after every start.
const FAR: f64 = 10.0 * YEAR;
/// Numbers that stand for none, if they are before every start.
const LOW_NUMBERS: [f64; 6] = [0.0, -1.0, -99.0, -999.0, -9999.0, -99_999.0];

/// Numbers that stand for never, and the range of the latest start for which they do.
struct HighNumbers {
    latest_start: std::ops::Range<f64>,
    ends: &'static [f64],
}

const HIGH_NUMBERS: [HighNumbers; 2] = [
    // Years.
    HighNumbers { latest_start: 1000.0..2200.0, ends: &[9999.0, 99_999.0, 999_999.0] },
    // Seconds since 1970.
    HighNumbers {
        latest_start: 1e8..2e9,
        ends: &[
            2_147_483_647.0,
            4_294_967_295.0,
            9_999_999_999.0,
            253_402_214_400.0,
            253_402_300_799.0,
        ],
    },
];

fn days(texts: &[&str]) -> Vec<f64> {
    texts.iter().filter_map(|text| dates::plain(text)).collect()
}

/// A zone may have moved it by some hours.
fn is_on(days: &[f64], time: f64) -> bool {
    days.iter().any(|day| (-DAY / 2.0..1.5 * DAY).contains(&(time - day)))
}

/// The least and the greatest. Tests that seldom pass are quicker than `min` and `max`.
fn extremes<'a>(times: impl Iterator<Item = &'a f64>) -> [f64; 2] {
    let mut least = f64::MAX;
    let mut greatest = f64::MIN;
    for &time in times {
        if time < least || time > greatest {
            least = least.min(time);
            greatest = greatest.max(time);
        }
    }
    [least, greatest]
}

/// No real start is so late. The year 9999 begins about then.
pub fn is_never(time: f64, has_dates: bool) -> bool {
    has_dates && time >= (9998.0 - 1970.0) * YEAR
}

/// Blanks the ends that stand for "still alive", and gives a note if there were any.
pub fn open_ends(
    starts: &[f64],
    ends: &mut [f64],
    cells: &mut TimeColumn,
    has_dates: bool,
) -> Result<Option<Note>> {
    let real = starts.iter().filter(|start| start.is_finite() && !is_never(**start, has_dates));
    let [first, latest] = extremes(real);
    let last_days = days(&LAST_DAYS);
    let early_days = [days(&FIRST_DAYS), days(&ZERO_DAYS)].concat();
    let high = HIGH_NUMBERS.iter().find(|high| high.latest_start.contains(&latest));
    let is_placeholder = |at: usize, end: f64, cells: &TimeColumn| match end {
        BLANK => cells.text(at).starts_with('0') && is_zero_date(cells.text(at)),
        UNREADABLE => matches!(cells.text(at), "0" | "-1" | "999999" | "99999999" | "9999-99-99"),
        _ if end < starts[at] && has_dates => is_on(&early_days, end) || cells.text(at) == "-9999",
        _ if end < starts[at] => end <= first && LOW_NUMBERS.contains(&end),
        _ if has_dates => {
            end > latest + FAR && (end >= last_days[LAST_DAYS.len() - 1] || is_on(&last_days, end))
        }
        _ => high.is_some_and(|high| end > latest && high.ends.contains(&end)),
    };
    let mut count = 0;
    let mut example = None;
    for (at, end) in ends.iter_mut().enumerate() {
        let is_ordinary = starts[at] <= *end && *end <= latest;
        if !is_ordinary && is_placeholder(at, *end, cells) {
            count += 1;
            example.get_or_insert_with(|| match dates::iso(*end) {
                None if cells.instant(at).is_some() => "infinity".to_owned(),
                _ => cells.shown(at, *end).into_owned(),
            });
            *end = BLANK;
            cells.set_instant(at, BLANK)?;
        }
    }
    Ok(example.map(|example| {
        note!(
            OpenEnds,
            "Took ends such as {example} for placeholders that mean no end, in {}.",
            counted(count, "row")
        )
    }))
}

/// A warning about starts that look like placeholders.
pub fn doubt_starts(starts: &[f64], has_dates: bool) -> Option<Note> {
    let earliest = extremes(starts.iter())[0];
    let count = |time: f64| starts.iter().filter(|&&start| start == time).count();
    let has_later = |from: f64, to: f64| {
        starts.iter().any(|start| (earliest + from..earliest + to).contains(start))
    };
    let time = if !has_dates {
        [-999.0, -9999.0, -99_999.0].contains(&earliest).then_some(earliest)?
    } else if is_on(&days(&FIRST_DAYS), earliest)
        || (is_on(&days(&ZERO_DAYS), earliest) && !has_later(2.0 * DAY, FAR))
    {
        // Times of day with no dates all lie on a day zero.
        has_later(FAR, f64::MAX).then_some(earliest)?
    } else {
        let piles = days(&ZERO_DAYS).into_iter().filter(|&day| day >= earliest);
        piles.into_iter().find(|&day| count(day) >= PILE.max(starts.len() / ROWS_PER_PILED))?
    };
    Some(note!(
        PlaceholderStarts,
        "Found {} starting on {}, which often stands for an unknown time. Such rows were kept, and \
         may seem to last far too long.",
        counted(count(time), "row"),
        show(time, has_dates)
    ))
}
