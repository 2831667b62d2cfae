//! Finds the columns that make up one time.

use super::chooser::Chooser;
use super::pieces::{Moment, Part, Piece};
use crate::model::option::{IGNORE, Mention};
use crate::model::{Result, fail, note};
use crate::read::Dates;
use crate::read::cells::dates;
use crate::read::cells::numbers::is_blank;
use crate::read::cells::times::{self, Content};
use crate::read::columns::names::{self, Role};

/// Numbers that all lie here are likelier years than HHMM.
const YEARS: std::ops::Range<u32> = 1000..2100;

impl Chooser<'_> {
    /// What piece of a time a column could be, by its values and its name.
    pub fn part(&self, at: usize) -> Option<Part> {
        *self.parts[at].get_or_init(|| {
            let holds = |passes: &dyn Fn(&str) -> bool| self.mostly(at, passes) == Some(true);
            let is_date =
                |text: &str| times::content(text) == Content::Date || times::is_compact_date(text);
            if holds(&dates::is_time_of_day) {
                Some(Part::Clock)
            } else if holds(&is_date) {
                let has_clock = |text: &str| {
                    let time =
                        dates::parse(text).and_then(|date| date.day_first.or(date.month_first));
                    time.is_some_and(|time| time % crate::dataset::DAY != 0.0)
                };
                Some(if holds(&has_clock) { Part::Whole } else { Part::Date })
            } else if self.options.dates == Some(Dates::Numbers) {
                None
            } else {
                self.numbered_part(at)
            }
        })
    }

    fn numbered_part(&self, at: usize) -> Option<Part> {
        let is_named = |known| names::has_any(&self.words[at], known);
        let holds = |least: f64, most: f64| {
            let is_within =
                |text: &str| text.parse().is_ok_and(|n: f64| (least..=most).contains(&n));
            self.mostly(at, &is_within) == Some(true)
        };
        let is_month =
            |text: &str| dates::parse(&format!("2000-{}-1", times::whole(text))).is_some();
        let is_year_month =
            is_named(names::YEAR_MONTHS) || is_named(names::YEARS) && is_named(names::MONTHS);
        Some(match () {
            () if is_year_month && holds(100_001.0, 999_912.0) => Part::YearMonth,
            () if is_named(names::YEARS) && holds(-9999.0, 9999.0) => Part::Year,
            () if is_named(names::MONTHS) && self.mostly(at, &is_month) == Some(true) => {
                Part::Month
            }
            () if is_named(names::DAYS) && holds(1.0, 31.0) => Part::Day,
            () if is_named(names::HOURS) && holds(0.0, 24.0) => Part::Hour,
            () if is_named(names::MINUTES) && holds(0.0, 59.0) => Part::Minute,
            () if is_named(names::SECONDS) && holds(0.0, 60.0) => Part::Second,
            () => {
                let numbers = self.packed_clocks(at)?;
                let is_bound = self.is_named(at, Role::Start) || self.is_named(at, Role::End);
                let is_like_clocks = numbers.iter().all(|&number| number >= 100)
                    && !numbers.iter().all(|number| YEARS.contains(number));
                let is_clock =
                    is_named(names::CLOCKS) || self.is_padded(at) || is_bound && is_like_clocks;
                is_clock.then(|| self.packed(at))?
            }
        })
    }

    /// The sampled values, if all are HHMM or all are HHMMSS.
    fn packed_clocks(&self, at: usize) -> Option<Vec<u32>> {
        let texts = self.sample.column(at).filter(|text| !is_blank(text));
        let numbers: Vec<u32> =
            texts.map(|text| times::whole(text).parse().ok()).collect::<Option<_>>()?;
        let midnight = if self.packed(at) == (Part::Packed { digits: 4 }) { 2400 } else { 240_000 };
        let is_clock = |&n: &u32| n <= midnight && n % 100 < 60 && n / 100 % 100 < 60;
        (numbers.iter().all(is_clock) && numbers.iter().any(|&n| n >= 100)).then_some(numbers)
    }

    fn packed(&self, at: usize) -> Part {
        let has_seconds =
            self.sample.column(at).any(|text| !is_blank(text) && times::whole(text).len() > 4);
        Part::Packed { digits: if has_seconds { 6 } else { 4 } }
    }

    /// Whether some value is written as `0900` is.
    fn is_padded(&self, at: usize) -> bool {
        self.sample.column(at).any(|text| text.starts_with('0') && matches!(text.len(), 4 | 6))
    }

    /// The free columns that are pieces of a time of this subject.
    fn pieces_of(&self, subject: &[&str]) -> Vec<Piece> {
        let alike = self
            .free()
            .filter(|&at| !self.words[at].is_empty() && names::subject(&self.words[at]) == subject);
        alike.filter_map(|at| Some(Piece { at, part: self.part(at)? })).collect()
    }

    /// The time that goes by a column. For an end, `start` may lend it a date. A column that the
    /// caller named as the `option` gets the dates that it lacks, and nothing finer.
    pub fn moment(
        &mut self,
        lead: usize,
        role: Role,
        start: Option<&Moment>,
        option: Option<Mention>,
    ) -> Result<Moment> {
        let part = match (self.part(lead), start.and_then(Moment::clock)) {
            (None | Some(Part::Packed { .. }), Some(Part::Packed { .. })) => self.packed(lead),
            (None, Some(Part::Hour)) => Part::Hour,
            (Some(part), _) => part,
            (None, _) => return Ok(Moment::whole(lead)),
        };
        let own = Piece { at: lead, part };
        let siblings = self.pieces_of(&names::subject(&self.words[lead]));
        let coarser = match part {
            _ if part.is_clock() => self.date_for(own, role, &siblings, start)?,
            _ => {
                let lent = start.map_or(Vec::new(), Moment::date);
                leading_to(part, &[siblings.clone(), self.pieces_of(&[]), lent].concat())
            }
        };
        let Some(coarser) = coarser else { return Ok(Moment::whole(lead)) };
        let mut finer = following(part, &siblings);
        if let Some(option) = option.filter(|_| !finer.is_empty() && coarser.is_empty()) {
            let all = Vec::from_iter(
                [own].iter().chain(&finer).map(|piece| &*self.sample.header[piece.at]),
            );
            self.notes.push(note!(
                TimeForm,
                "{} was read without {}; to join them, name them all ({option} {}).",
                self.list(&[lead]),
                self.list(&Vec::from_iter(finer.iter().map(|piece| piece.at))),
                all.join(",")
            ));
            finer.clear();
        }
        let owns_date = coarser.iter().all(|piece| siblings.contains(piece));
        let moment = Moment { pieces: [vec![own], coarser, finer].concat(), owns_date };
        let columns: Vec<_> = moment.columns().collect();
        let name = self.list(&[lead]);
        self.notes.push(match (part.is_clock(), &columns[1..]) {
            (false, []) => return Ok(Moment::whole(lead)),
            (true, []) => {
                self.refuse_unread_days(lead)?;
                note!(TimeForm, "{name} has no dates, so took it all as one day.")
            }
            (true, [day]) => {
                note!(TimeForm, "Took the dates for {name} from {}.", self.list(&[*day]))
            }
            _ => note!(TimeJoined, "Put times together from {}.", self.list(&columns)),
        });
        Ok(moment)
    }

    /// Times of day are not all on one day if a column tells days apart, in whatever way.
    fn refuse_unread_days(&self, clock: usize) -> Result<()> {
        let is_days = |&at: &usize| {
            names::has_any(&self.words[at], "date day")
                && names::subject(&self.words[at]).is_empty()
                && self.distinct(at).len() > 1
        };
        if let Some(at) = self.free().find(is_days) {
            fail!(
                BadColumns,
                "{} holds times of day, but {} does not hold dates for them; write those as 2024-12-31, \
                 or leave the column out ({IGNORE}) to take it all as one day",
                self.list(&[clock]),
                self.list(&[at])
            );
        }
        Ok(())
    }

    /// The date for a time of day, which may be none. Nothing if it is better left a number.
    fn date_for(
        &self,
        clock: Piece,
        role: Role,
        siblings: &[Piece],
        start: Option<&Moment>,
    ) -> Result<Option<Vec<Piece>>> {
        let is_day = |at: &usize| matches!(self.part(*at), Some(Part::Date | Part::Whole));
        let day = |at: usize| vec![Piece { at, part: Part::Date }];
        let named = || {
            let named = self.candidates(role).filter(|(at, _)| is_day(at));
            named.min_by_key(|(_, others)| others.len()).map(|(at, _)| day(at))
        };
        let lent = || {
            start.filter(|start| start.clock().is_some() || is_day(&start.lead())).map(Moment::date)
        };
        let bare = || leading_to(clock.part, &self.pieces_of(&[]));
        let own = leading_to(clock.part, siblings);
        if clock.part != Part::Clock {
            let is_plain =
                self.is_padded(clock.at) && names::has_any(&self.words[clock.at], names::CLOCKS);
            // An end is a time of day only where its start is one.
            let has_clock = |at: usize| self.part(at) == Some(Part::Whole);
            let fits = (own.is_some()
                && start.is_none_or(|start| start.clock().is_some() || is_day(&start.lead())))
                || start.and_then(Moment::as_whole).is_none_or(has_clock);
            return Ok(own
                .or_else(lent)
                .or_else(bare)
                .or(is_plain.then(Vec::new))
                .filter(|_| fits));
        }
        if let date @ Some(_) = own.or_else(named).or_else(lent).or_else(bare) {
            return Ok(date);
        }
        match &Vec::from_iter(self.free().filter(is_day))[..] {
            [] => Ok(Some(Vec::new())),
            &[only] => Ok(Some(day(only))),
            dated => fail!(
                BadColumns,
                "{} holds times of day, and {} could each hold their dates; name the right one with \
                 it (--{} date,time)",
                self.list(&[clock.at]),
                self.list(dated),
                role.option()
            ),
        }
    }

    /// The time that the caller named as several columns, from the coarsest to the finest.
    pub fn given_pieces(&self, columns: &[usize]) -> Result<Moment> {
        const IN_ORDER: [Part; 5] =
            [Part::Month, Part::Day, Part::Hour, Part::Minute, Part::Second];
        let mut pieces: Vec<Piece> = Vec::new();
        for (place, &at) in columns.iter().enumerate() {
            let next =
                |last: &Piece| IN_ORDER.into_iter().find(|&next| last.part.is_followed_by(next));
            let part = match (self.part(at), pieces.last().map(next)) {
                (Some(Part::Whole), _) => Part::Date,
                (Some(part), _) => part,
                (None, None)
                    if self.mostly(at, &|text| times::whole(text).len() == 6) == Some(true) =>
                {
                    Part::YearMonth
                }
                (None, None) => Part::Year,
                (None, Some(Some(Part::Hour)))
                    if place + 1 == columns.len() && self.packed_clocks(at).is_some() =>
                {
                    self.packed(at)
                }
                (None, Some(next)) => next.unwrap_or(Part::Whole),
            };
            pieces.push(Piece { at, part });
        }
        let is_chain = |first: &Piece| 1 + following(first.part, &pieces).len() == pieces.len();
        let can_lead = |piece: &&Piece| {
            matches!(piece.part, Part::Year | Part::YearMonth | Part::Date | Part::Hour)
        };
        if !pieces.iter().filter(can_lead).any(is_chain) && !self.sample.rows.is_empty() {
            fail!(
                BadColumns,
                "{} do not make up one time; name a date and a time of day, or a year, a month, a \
                 day and so on",
                self.list(columns)
            );
        }
        Ok(Moment { pieces, owns_date: true })
    }
}

/// The pieces that go on from a part, as far as there are any.
fn following(mut part: Part, among: &[Piece]) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while let Some(&next) = among.iter().find(|next| part.is_followed_by(next.part)) {
        part = next.part;
        pieces.push(next);
    }
    pieces
}

/// The pieces that lead from the year up to a part, if all are there.
fn leading_to(mut part: Part, among: &[Piece]) -> Option<Vec<Piece>> {
    let mut pieces = Vec::new();
    while !matches!(part, Part::Whole | Part::Date | Part::Year | Part::YearMonth) {
        let leads = |before: &&Piece| before.part.is_followed_by(part);
        // A weekday's number beside a whole date is not wanted.
        let before =
            among.iter().filter(leads).min_by_key(|before| Part::coarseness(Some(before.part)))?;
        part = before.part;
        pieces.insert(0, *before);
    }
    Some(pieces)
}
