//! What no date says alone: the order of its day, month and year, and its century.

use super::column::TimeColumn;
use crate::model::option::{CENTURY, DATES};
use crate::model::{Note, Result, fail, note};
use crate::read::cells::dates::{self, Parsed, USUAL_CENTURY};
use crate::read::{Dates, ReadOptions};

/// A start with a year of two digits from this one up would lie far in the future, so it is past.
const FIRST_PAST_YEAR: u8 = 41;
/// One from this up is past if its row would otherwise end before it starts.
const FIRST_PROVABLE_YEAR: u8 = 30;
/// One row in so many may end before it starts by a slip. More put the century in doubt.
const ROWS_PER_SLIP: usize = 20;

/// The order, unless it never matters, and the first of the hundred years for those of two digits.
pub fn settle(
    columns: &[&TimeColumn],
    options: &ReadOptions,
    notes: &mut Vec<Note>,
) -> Result<(Option<Dates>, u16)> {
    let proofs = Proofs::of(columns);
    let order = match options.dates {
        None => proofs.order(notes)?,
        given => given,
    };
    let Some(example) = proofs.short_year else {
        return Ok((order, options.century.unwrap_or(USUAL_CENTURY)));
    };
    if options.dates.is_none() && is_likelier_year_first(columns, order) {
        fail!(
            BadColumns,
            "dates such as {example:?} could have the year first or last; say what comes first \
             ({DATES} year-first, day-first or month-first)"
        );
    }
    let century = match options.century {
        Some(century) => return Ok((order, century)),
        None if order == Some(Dates::YearFirst) => USUAL_CENTURY,
        None => settle_century(columns, order)?,
    };
    notes.push(note!(
        TimeForm,
        "Years of two digits, as in {example:?}, were taken to lie from {century} to {} ({CENTURY}).",
        century + 99
    ));
    Ok((order, century))
}

pub fn instant(parsed: Parsed, order: Option<Dates>) -> Option<f64> {
    match order {
        Some(Dates::MonthFirst) => parsed.month_first,
        Some(Dates::YearFirst) if parsed.short_year.is_some() => parsed.year_first,
        _ => parsed.day_first,
    }
}

/// The first date of each sort.
#[derive(Default)]
struct Proofs<'a> {
    day_first: Option<&'a str>,
    month_first: Option<&'a str>,
    either: Option<&'a str>,
    short_year: Option<&'a str>,
}

impl<'a> Proofs<'a> {
    fn of(columns: &[&'a TimeColumn]) -> Self {
        let mut proofs = Self::default();
        let is_iso = |text: &&str| {
            matches!(text.as_bytes(), [] | [b'0'..=b'9', _, b'0'..=b'9', b'0'..=b'9', b'-', ..])
        };
        for text in columns.iter().flat_map(|column| column.texts()).filter(|text| !is_iso(text)) {
            let Some(parsed) = dates::parse(text) else { continue };
            match (parsed.day_first, parsed.month_first) {
                (Some(_), None) => _ = proofs.day_first.get_or_insert(text),
                (None, Some(_)) => _ = proofs.month_first.get_or_insert(text),
                (a, b) if a != b => _ = proofs.either.get_or_insert(text),
                _ => {}
            }
            proofs.short_year = proofs.short_year.or(parsed.short_year.map(|_| text));
        }
        proofs
    }

    fn order(&self, notes: &mut Vec<Note>) -> Result<Option<Dates>> {
        let how = match self.short_year {
            Some(_) => {
                format!("say what comes first ({DATES} day-first, month-first or year-first)")
            }
            None => format!("say which comes first ({DATES} day-first or {DATES} month-first)"),
        };
        let (order, name, proof) = match (self.day_first, self.month_first, self.either) {
            (Some(a), Some(b), _) => fail!(
                BadColumns,
                "the date {a:?} has the day first but {b:?} has the month first; {how}"
            ),
            (Some(proof), None, _) => (Dates::DayFirst, "day", proof),
            (None, Some(proof), _) => (Dates::MonthFirst, "month", proof),
            (None, None, Some(text)) => fail!(
                BadColumns,
                "every date, such as {text:?}, fits both day first and month first; {how}"
            ),
            (None, None, None) => return Ok(None),
        };
        notes.push(note!(TimeForm, "Read the dates with the {name} first, as {proof:?} shows."));
        Ok(Some(order))
    }
}

/// Each row's start and end, where they are dates.
fn rows<'a>(
    columns: &'a [&TimeColumn],
    century: u16,
) -> impl Iterator<Item = [Option<Parsed>; 2]> + 'a {
    let parse = move |side: usize, at| dates::parse_in(columns.get(side)?.text(at), century);
    (0..columns[0].len()).map(move |at| [parse(0, at), parse(1, at)])
}

/// How well an order suits the rows. The least is the best, and earlier fields count for more.
#[derive(PartialEq, PartialOrd)]
struct Fit {
    impossible: usize,
    backwards: usize,
    /// Days of the month that are taken for years spread the times over decades.
    span: f64,
}

fn is_likelier_year_first(columns: &[&TimeColumn], order: Option<Dates>) -> bool {
    let fit = |order: Option<Dates>| {
        let mut fit = Fit { impossible: 0, backwards: 0, span: 0.0 };
        let mut first = f64::MAX;
        let mut last = f64::MIN;
        for row in rows(columns, USUAL_CENTURY) {
            let [start, end] = row.map(|parsed| instant(parsed?, order));
            fit.impossible += row.iter().flatten().count() - start.iter().chain(&end).count();
            fit.backwards += usize::from(start.zip(end).is_some_and(|(start, end)| end < start));
            for &time in start.iter().chain(&end) {
                first = first.min(time);
                last = last.max(time);
            }
        }
        Fit { span: last - first, ..fit }
    };
    // Most files are cleared by one of their first dates.
    let can_be = |parsed: Parsed| instant(parsed, Some(Dates::YearFirst)).is_some();
    rows(columns, USUAL_CENTURY).flatten().flatten().all(can_be)
        && fit(Some(Dates::YearFirst)) < fit(order)
}

fn settle_century(columns: &[&TimeColumn], order: Option<Dates>) -> Result<u16> {
    let is_backwards = |row: [Option<Parsed>; 2]| match row.map(|parsed| instant(parsed?, order)) {
        [Some(start), Some(end)] => end < start,
        _ => false,
    };
    let past_year = |row: [Option<Parsed>; 2]| {
        let least = if is_backwards(row) { FIRST_PROVABLE_YEAR } else { FIRST_PAST_YEAR };
        row[0]?.short_year.filter(|&year| year >= least)
    };
    let earliest = rows(columns, USUAL_CENTURY).filter_map(past_year).min();
    let century = earliest.map_or(USUAL_CENTURY, |year| USUAL_CENTURY.min(1900 + u16::from(year)));
    // Rows whose years are in order as written, until the turn of the century is put between them.
    let is_split = |row: [Option<Parsed>; 2]| match row.map(|parsed| parsed?.short_year) {
        [Some(start), Some(end)] => start < end && is_backwards(row),
        _ => false,
    };
    let split: Vec<bool> = rows(columns, century).map(is_split).collect();
    if ROWS_PER_SLIP * split.iter().filter(|&&is_split| is_split).count() > split.len() {
        let at = split.iter().position(|&is_split| is_split).unwrap_or(0);
        fail!(
            BadColumns,
            "the century of years with two digits is unclear, as from {:?} to {:?}; give the first \
             of the hundred years that they lie in ({CENTURY} 1900), or write them in full",
            columns[0].text(at),
            columns[1].text(at)
        );
    }
    Ok(century)
}
