//! The columns of the lifespan.

use super::chooser::Chooser;
use super::pieces::{Moment, Part};
use crate::model::option::{DURATION, END, START};
use crate::model::{NoteCode, Result, fail, note};
use crate::read::cells::durations;
use crate::read::cells::times::{self, Content};
use crate::read::columns::names::{self, Role};

#[derive(Default)]
pub struct Lifespan {
    pub start: Moment,
    pub ending: Ending,
    /// Whether both the start and its ending were told by their names.
    pub is_named: bool,
}

#[derive(Default)]
pub enum Ending {
    /// Every row is still alive.
    #[default]
    Open,
    At(Moment),
    /// A column of durations.
    After(usize),
    /// The row is a fix, or a contact at one time.
    Instant,
}

impl Ending {
    pub fn moment(&self) -> Option<&Moment> {
        if let Self::At(end) = self { Some(end) } else { None }
    }

    pub fn duration(&self) -> Option<usize> {
        if let Self::After(at) = *self { Some(at) } else { None }
    }
}

impl Lifespan {
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        let end = self.ending.moment().into_iter().flat_map(Moment::columns);
        self.start.columns().chain(end).chain(self.ending.duration())
    }

    /// Whether the end is a time of day on the start's date, and so may mean the next day.
    pub fn has_one_date(&self) -> bool {
        let days = |moment: &Moment| Vec::from_iter(moment.date().iter().map(|piece| piece.at));
        self.ending
            .moment()
            .is_some_and(|end| end.clock().is_some() && days(end) == days(&self.start))
    }
}

impl Chooser<'_> {
    /// Fills `found` as far as it can.
    pub fn lifespan(&mut self, found: &mut Lifespan) -> Result<()> {
        let options = self.options;
        let given = |name: &Option<String>| self.find_all(name.as_deref().unwrap_or_default());
        let mut starts = given(&options.start)?;
        let mut ends = given(&options.end)?;
        let mut duration = self.given(&options.duration)?;
        if !ends.is_empty() && duration.is_some() {
            fail!(BadArgument, "both an end and a duration column were named; name only one");
        }
        self.taken.extend(starts.iter().chain(&ends).chain(&duration));
        let mut start_rivals = Vec::new();
        let mut end_rivals = Vec::new();
        if starts.is_empty() {
            start_rivals = self.rank(Role::Start, Some(Role::End), ends.first().copied())?;
            starts.extend(start_rivals.first());
        }
        self.taken.extend(&starts);
        // So that a failure below still shows the start.
        found.start = starts.first().map_or(Moment::default(), |&at| Moment::whole(at));
        let seeks_end = options.end.is_none() && duration.is_none();
        if seeks_end {
            end_rivals = self.rank(Role::End, Some(Role::Start), starts.first().copied())?;
            ends.extend(end_rivals.first());
        }
        if seeks_end && ends.is_empty() {
            duration = self.choose(Role::Duration, None, None)?;
        }
        self.taken.extend(ends.iter().chain(&duration));
        found.ending = match (ends.first(), duration) {
            (Some(&end), _) => Ending::At(Moment::whole(end)),
            (None, duration) => duration.map_or(Ending::Open, Ending::After),
        };
        let lacks_end = seeks_end && matches!(found.ending, Ending::Open);
        found.is_named = !starts.is_empty() && !lacks_end;
        if !found.is_named {
            self.times_by_content(&mut starts, lacks_end.then_some(&mut ends))?;
        }

        let notes = self.notes.len();
        found.start = self.settle(&starts, &start_rivals, Role::Start, None)?;
        if !ends.is_empty() {
            let mut end = self.settle(&ends, &end_rivals, Role::End, Some(&found.start))?;
            let is_year = |moment: &Moment| self.part(moment.lead()) == Some(Part::Year);
            let is_uneven = found.start.as_whole().is_some() != end.as_whole().is_some();
            if is_uneven && is_year(&found.start) && is_year(&end) && starts.len() + ends.len() == 2
            {
                // A month on one side only would put the other on 1 January.
                found.start = Moment::whole(starts[0]);
                end = Moment::whole(ends[0]);
                let joined = self.notes.split_off(notes).into_iter();
                self.notes.extend(joined.filter(|note| note.code() != NoteCode::TimeJoined));
            }
            if found.start.date().is_empty() && self.part(end.lead()) == Some(Part::Whole) {
                fail!(
                    BadColumns,
                    "{} holds times of day, and has no dates as the ends do; name its date with it ({START} date,time)",
                    self.list(&starts)
                );
            }
            let is_shared = end.columns().any(|at| found.start.columns().any(|other| other == at));
            found.start.owns_date &= !is_shared;
            end.owns_date &= !is_shared;
            found.ending = Ending::At(end);
        }
        Ok(())
    }

    /// The time in some columns, which were chosen from `rivals` if there are any.
    fn settle(
        &mut self,
        columns: &[usize],
        rivals: &[usize],
        role: Role,
        start: Option<&Moment>,
    ) -> Result<Moment> {
        let is_given =
            if role == Role::Start { &self.options.start } else { &self.options.end }.is_some();
        let moment = match *columns {
            [lead] => self.moment(lead, role, start, is_given.then_some(role.option()))?,
            _ => self.given_pieces(columns)?,
        };
        self.taken.extend(moment.columns());
        let is_rival = |at: &usize| *at == moment.lead() || moment.columns().all(|own| own != *at);
        let rivals: Vec<_> = rivals.iter().copied().filter(is_rival).collect();
        if rivals.len() > 1 {
            self.state_choice(role.noun(), role.option(), &rivals);
        }
        Ok(moment)
    }

    /// The free columns that hold times though no role is in their names, one for each time.
    fn dated(&self, besides: &[usize]) -> Vec<usize> {
        let is_dated = |&at: &usize| {
            self.mostly(at, &|text| times::content(text) == Content::Date) == Some(true)
                || (names::is_bare_time(&self.words[at]) && self.fits(at, Role::Start))
        };
        let mut dated: Vec<usize> = self.free().filter(is_dated).collect();
        // Beside times of day, a column of dates says which day.
        if dated.iter().chain(besides).any(|&at| self.part(at) == Some(Part::Clock)) {
            dated.retain(|&at| self.part(at) == Some(Part::Clock));
        }
        let is_piece_of = |at: usize, other: usize| {
            names::subject(&self.words[at]) == names::subject(&self.words[other])
                && (Part::coarseness(self.part(other)) < Part::coarseness(self.part(at))
                    || besides.contains(&other))
        };
        let is_piece = |at: usize| dated.iter().chain(besides).any(|&other| is_piece_of(at, other));
        dated
            .iter()
            .copied()
            .filter(|&at| !is_piece(at) && !names::is_bookkeeping(&self.words[at]))
            .collect()
    }

    /// Fills the start if it is empty, and the end if it is sought, from the columns that hold
    /// dates. The earlier is the start, and there may be no end.
    fn times_by_content(
        &mut self,
        starts: &mut Vec<usize>,
        ends: Option<&mut Vec<usize>>,
    ) -> Result<()> {
        let later = |a: usize, b: usize| {
            let both = |row: &Vec<String>| times::roughly(&row[a]).zip(times::roughly(&row[b]));
            self.sample.rows.iter().filter_map(both).filter(|(a, b)| a > b).count()
        };
        let is_misfit =
            |role| self.free().any(|at| self.is_plainly(at, role) && !self.fits(at, role));
        let (start, end) = match (starts.first(), ends.is_some(), &self.dated(starts)[..]) {
            (None, true, &[a, b]) if later(a, b) > later(b, a) => (b, Some(a)),
            (None, true, &[start, end]) | (Some(&start), true, &[end]) => (start, Some(end)),
            (None, false, &[start]) => (start, None),
            (None, true, &[start]) if !is_misfit(Role::Start) && !is_misfit(Role::End) => {
                (start, None)
            }
            (Some(_), _, []) if !is_misfit(Role::End) && !is_misfit(Role::Duration) => {
                return Ok(());
            }
            (None, ..) => return self.missing(&format!("the start ({START})"), Some(Role::Start)),
            _ => {
                let role = if is_misfit(Role::Duration) { Role::Duration } else { Role::End };
                let what =
                    format!("the end ({END}, or {END} '' for none) or a duration ({DURATION})");
                return self.missing(&what, Some(role));
            }
        };
        let to = end.map_or(String::new(), |end| format!(" to {}", self.list(&[end])));
        self.notes.push(note!(
            ColumnChosen,
            "Going by their values, took lifespans to run from {}{to}; if not, name the columns \
             ({START}, {END}).",
            self.list(&[start])
        ));
        if starts.is_empty() {
            starts.push(start);
        }
        ends.into_iter().for_each(|ends| ends.extend(end));
        self.taken.extend(end.into_iter().chain([start]));
        Ok(())
    }

    /// Whether a name says the role and nothing else. A length may be that of a ship.
    pub fn is_plainly(&self, at: usize, role: Role) -> bool {
        let is_form = |word: &&str| *word == "in" || durations::unit_size(word).is_some();
        names::qualifiers(&self.words[at], role).is_some_and(|others| others.iter().all(is_form))
            && !names::has_any(&self.words[at], "length elapsed final")
    }

    pub fn names_a_lifespan(&self) -> bool {
        [Role::Start, Role::End].iter().all(|&role| self.candidates(role).next().is_some())
    }
}
