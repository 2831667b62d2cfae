//! The columns that time a fix or a contact.

use std::cmp::Reverse;

use super::chooser::{Chooser, sorted};
use super::lifespan::{Ending, Lifespan};
use super::pieces::{Moment, Part};
use crate::model::option::{END, START, TIME};
use crate::model::{Result, note};
use crate::read::cells::times::{self, Content};
use crate::read::columns::names::{self, Role};

/// Numbers from this one up, under the name of a time, count seconds or less since 1970.
const UNIX_2001: f64 = 1e9;
/// A running clock goes up more than so many times for each that it goes down.
const RISES_PER_FALL: usize = 3;

/// How well a column suits as the time of a fix. The least is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct TimeRank {
    is_end: bool,
    lacks_clock: bool,
    /// Such as the time of an upload.
    is_later: bool,
    has_subject: bool,
    is_not_of_the_fix: bool,
    is_unnamed: bool,
    distinct: Reverse<usize>,
    coarseness: u8,
    at: usize,
}

impl Chooser<'_> {
    /// The one time of a fix or of a contact.
    pub fn instant(&mut self, found: &mut Lifespan) -> Result<()> {
        *found = Lifespan { ending: Ending::Instant, ..Lifespan::default() };
        let given = self.find_all(self.options.time.as_deref().unwrap_or_default())?;
        let ranked = if given.is_empty() { self.rank_times() } else { Vec::new() };
        let lead = given.first().or(ranked.first()).copied();
        let Some(lead) = lead else { return self.missing(&format!("the time ({TIME})"), None) };
        self.taken.extend(given.iter().chain([&lead]));
        found.start = match given.len() {
            0 => self.moment(lead, Role::Start, None, None)?,
            1 => self.moment(lead, Role::Start, None, Some(TIME))?,
            _ => self.given_pieces(&given)?,
        };
        // A fix at an unknown time of day is of no use.
        found.start.owns_date = false;
        self.taken.extend(found.start.columns());
        let is_rival = |at: &usize| {
            *at == lead || (!self.taken.contains(at) && self.part(*at) == self.part(lead))
        };
        let rivals: Vec<_> = ranked.iter().copied().filter(is_rival).collect();
        if rivals.len() > 1 {
            self.state_choice("time", TIME, &rivals);
        }
        Ok(())
    }

    fn rank_times(&self) -> Vec<usize> {
        let rank = |at: usize| {
            let words = &self.words[at];
            let is_named = names::mentions_time(words) || self.is_named(at, Role::Start);
            let is_unix = || self.mostly(at, &is_recent) == Some(true);
            let has_subject = !names::subject(words).is_empty();
            let is_filled = self.sample.rows.is_empty() || !self.is_unused(at);
            let holds_dates =
                || self.mostly(at, &|text| times::content(text) == Content::Date) == Some(true);
            (is_named && is_filled && self.fits(at, Role::Start) || holds_dates()).then(|| {
                TimeRank {
                    is_end: self.is_named(at, Role::End),
                    lacks_clock: !matches!(self.part(at), Some(Part::Clock | Part::Whole))
                        && !is_unix(),
                    is_later: names::has_any(words, names::LATER),
                    has_subject,
                    is_not_of_the_fix: has_subject && !names::has_any(words, names::FIXED),
                    is_unnamed: !is_named,
                    distinct: Reverse(self.distinct(at).len()),
                    coarseness: Part::coarseness(self.part(at)),
                    at,
                }
            })
        };
        let ranks = sorted(self.free().filter_map(rank).collect());
        let mut columns = Vec::from_iter(ranks.iter().map(|rank| rank.at));
        // The number of a day only says roughly what a running clock beside it says exactly.
        if let Some(&day) = columns.first().filter(|&&at| self.is_lone_count(at)) {
            let is_finer = |&at: &usize| {
                self.mostly_rises(at) && self.distinct(at).len() > self.distinct(day).len()
            };
            if let Some(place) = columns.iter().position(is_finer) {
                columns[..=place].rotate_right(1);
            }
        }
        columns
    }

    /// Whether a column numbers days or the like, and is no piece of a date.
    fn is_lone_count(&self, at: usize) -> bool {
        let is_count = |text: &str| times::content(text) == Content::Number;
        names::has_any(&self.words[at], "day hour year yr")
            && self.mostly(at, &is_count) == Some(true)
            && self.part(at) != Some(Part::Date)
            && self
                .clone()
                .moment(at, Role::Start, None, None)
                .is_ok_and(|own| own.pieces.len() == 1)
    }

    /// Whether its values go up with the rows, but for the odd step back to another entity or day.
    fn mostly_rises(&self, at: usize) -> bool {
        let values = Vec::from_iter(self.sample.column(at).filter_map(times::roughly));
        let rises = values.windows(2).filter(|two| two[0] < two[1]).count();
        let falls = values.windows(2).filter(|two| two[0] > two[1]).count();
        rises > RISES_PER_FALL * falls
    }

    /// The lifespan of a contact, or else its instant.
    pub fn contact_times(&mut self, found: &mut Lifespan) -> Result<()> {
        let options = self.options;
        if options.time.is_some() {
            return self.instant(found);
        }
        if options.start.is_some()
            || options.end.is_some()
            || options.duration.is_some()
            || self.names_a_lifespan()
        {
            return self.lifespan(found);
        }
        if !self.sample.has_header {
            return self.unnamed_times(found);
        }
        let mut trial = self.clone();
        let has_ends = trial.lifespan(found).is_ok()
            && match &found.ending {
                Ending::After(at) => self.is_plainly(*at, Role::Duration),
                ending => ending.moment().is_some(),
            };
        if has_ends {
            *self = trial;
            return Ok(());
        }
        self.instant(found)
    }

    /// With no header: a start and an end that are always in order, or else the likeliest clock.
    /// The others are weights or distances.
    fn unnamed_times(&mut self, found: &mut Lifespan) -> Result<()> {
        let timely: Vec<_> =
            self.free().filter(|&at| !self.is_unused(at) && self.fits(at, Role::Start)).collect();
        let values = |at: usize| self.sample.column(at).map(times::roughly);
        let least = |at: usize| values(at).flatten().fold(f64::MAX, f64::min);
        let most = |at: usize| values(at).flatten().fold(f64::MIN, f64::max);
        // A weight is below its time too, but far below.
        let is_span = |start: usize, end: usize| {
            values(start).zip(values(end)).all(|(start, end)| end.is_none() || start <= end)
                && least(end) - most(start) <= most(end) - least(end)
                && (least(start), most(start)) != (1.0, 1.0)
        };
        let likelihood = |&&at: &&usize| {
            let is_dated = |text: &str| is_recent(text) || times::content(text) == Content::Date;
            let distinct = self.distinct(at).len();
            let numbers_the_rows =
                most(at) - least(at) + 1.0 == distinct as f64 && distinct == self.sample.rows.len();
            // A thousand rows may all be of the first instant.
            let is_running = self.mostly_rises(at) && !numbers_the_rows || at == 0 && distinct == 1;
            (self.mostly(at, &is_dated) == Some(true), is_running, distinct)
        };
        *found = match timely[..] {
            [start, end, ..] if end == start + 1 && is_span(start, end) => Lifespan {
                start: Moment::whole(start),
                ending: Ending::At(Moment::whole(end)),
                is_named: false,
            },
            _ => match timely.iter().rev().max_by_key(likelihood) {
                Some(&at) => Lifespan {
                    start: self.moment(at, Role::Start, None, None)?,
                    ending: Ending::Instant,
                    is_named: false,
                },
                None => return self.missing(&format!("the time ({TIME})"), None),
            },
        };
        self.notes.push(note!(
            ColumnChosen,
            "Going by their values, took the times from {}; others can be chosen ({TIME}, or \
             {START} and {END}).",
            self.list(&Vec::from_iter(found.columns()))
        ));
        Ok(())
    }
}

fn is_recent(text: &str) -> bool {
    text.parse().is_ok_and(|count: f64| count >= UNIX_2001)
}
