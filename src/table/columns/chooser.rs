//! Ranks the columns that could have a role, and words the choice or the failure.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use crate::model::{Result, fail};
use crate::table::names::{self, Role};
use crate::table::numbers::{self, is_blank};
use crate::table::sample::Sample;
use crate::table::times::{self, Kind};
use crate::table::wording::{MOST_LISTED, quoted};
use crate::table::{dates, units};

/// A column such as "Country ID", with one value for so many rows, is not what they are ids of.
const ROWS_PER_LABEL: usize = 10;

/// How well a column suits a role. The least is the best, and earlier fields count for more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    lacks_partner: bool,
    qualifiers: usize,
    is_unused: bool,
    /// Of "start date" and "start time", the time wins, and is then joined to the date.
    lacks_clock: bool,
}

/// The same for an id or a name.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LabelRank {
    is_qualified: bool,
    distinct: Reverse<usize>,
    at: usize,
}

pub struct Chooser<'a> {
    pub sample: &'a Sample,
    /// The words in each column's name.
    pub words: Vec<Vec<String>>,
    /// The columns that have a role already.
    pub taken: Vec<usize>,
    pub notes: &'a mut Vec<String>,
}

impl Chooser<'_> {
    /// An id or a name. Any filled column will do, so a tie goes to the first.
    pub fn label(&mut self, role: Role, given: &Option<String>) -> Result<Option<usize>> {
        if given.is_some() {
            return self.given(&given.clone().filter(|name| !name.is_empty()));
        }
        let distinct = |at: usize| {
            self.sample.column(at).filter(|text| !text.is_empty()).collect::<BTreeSet<_>>().len()
        };
        let rank = |(at, others): (usize, Vec<&str>)| LabelRank {
            is_qualified: !others.is_empty(),
            distinct: Reverse(distinct(at)),
            at,
        };
        let mut ranked: Vec<_> = self.candidates(role).map(rank).collect();
        ranked.retain(|rank| {
            !rank.is_qualified || ROWS_PER_LABEL * distinct(rank.at) > self.sample.rows.len()
        });
        ranked.sort_unstable();
        let columns: Vec<_> = ranked.iter().map(|rank| rank.at).collect();
        if role == Role::Id && ranked.first().is_some_and(|rank| rank.is_qualified) {
            self.state_choice(role, &columns);
        }
        Ok(columns.first().copied())
    }

    /// The best column for a role that is half of a pair. One named like its `partner`, or like
    /// any column that could be that, beats one that is not.
    pub fn choose(
        &mut self,
        role: Role,
        other_half: Option<Role>,
        partner: Option<usize>,
    ) -> Result<Option<usize>> {
        let partners: Vec<Vec<&str>> = match (other_half, partner) {
            (Some(half), Some(at)) => {
                names::qualifiers(&self.words[at], half).into_iter().collect()
            }
            (Some(half), None) => self.candidates(half).map(|(_, others)| others).collect(),
            (None, _) => Vec::new(),
        };
        let is_unused = |at: usize| self.sample.column(at).all(is_blank);
        let rank = |(at, others): (usize, Vec<&str>)| {
            let rank = Rank {
                lacks_partner: !partners.contains(&others),
                qualifiers: others.len(),
                is_unused: is_unused(at),
                lacks_clock: !self.holds_times_of_day(at),
            };
            (rank, at)
        };
        let mut ranked: Vec<_> = self.candidates(role).map(rank).collect();
        ranked.sort_unstable();
        let columns: Vec<_> = ranked.iter().map(|&(_, at)| at).collect();
        let Some((best, _)) = ranked.first() else { return Ok(None) };
        let tied = ranked.iter().take_while(|(rank, _)| rank == best).count();
        if tied > 1 {
            let option = role.option();
            let noun = role.noun();
            fail!(
                BadColumns,
                "{} could each be the {noun}; choose one (--{option})",
                self.list(&columns[..tied])
            );
        }
        if columns.len() > 1 && !self.holds_times_of_day(columns[0]) {
            self.state_choice(role, &columns);
        }
        Ok(columns.first().copied())
    }

    fn state_choice(&mut self, role: Role, columns: &[usize]) {
        let option = role.option();
        let noun = role.noun();
        let chosen = self.list(&columns[..1]);
        let rivals = if columns.len() > 1 {
            format!(", not {}", self.list(&columns[1..]))
        } else {
            String::new()
        };
        self.notes.push(format!(
            "Took {chosen} as the {noun}{rivals}; another can be chosen (--{option})."
        ));
    }

    pub fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.words.len()).filter(|at| !self.taken.contains(at))
    }

    /// The free columns whose name and values suit a role, with the other words of the name.
    pub fn candidates(&self, role: Role) -> impl Iterator<Item = (usize, Vec<&str>)> {
        let named =
            self.free().filter_map(move |at| Some((at, names::qualifiers(&self.words[at], role)?)));
        named.filter(move |&(at, _)| self.fits(at, role))
    }

    pub fn fits(&self, at: usize, role: Role) -> bool {
        let within =
            |text: &str, most: f64| numbers::degrees(text).is_some_and(|angle| angle.abs() <= most);
        let fits = |text: &str| match role {
            Role::Lat => within(text, 90.0),
            Role::Lon => within(text, 360.0),
            Role::Start | Role::End => !matches!(times::kind(text), Kind::Other),
            Role::Duration => numbers::reading(text).is_some() || units::duration(text).is_some(),
            Role::Id | Role::Name => true,
        };
        self.mostly(at, fits).unwrap_or(true)
    }

    /// Whether at least half of a column's sampled values pass; nothing if it has none.
    pub fn mostly(&self, at: usize, passes: impl Fn(&str) -> bool) -> Option<bool> {
        let values = self.sample.column(at).filter(|text| !is_blank(text));
        let total = values.clone().count();
        (total > 0).then(|| 2 * values.filter(|text| passes(text)).count() >= total)
    }

    pub fn given(&self, name: &Option<String>) -> Result<Option<usize>> {
        name.as_deref().map(|name| self.find(name)).transpose()
    }

    pub fn find(&self, name: &str) -> Result<usize> {
        let header = &self.sample.header;
        let name = name.trim();
        let exactly = header.iter().position(|known| known == name);
        let loosely =
            || header.iter().position(|known| known.to_lowercase() == name.to_lowercase());
        let by_number =
            || name.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < header.len());
        match exactly.or_else(loosely).or_else(by_number) {
            Some(at) => Ok(at),
            None => fail!(BadArgument, "there is no column {name:?}; the file has {}", self.all()),
        }
    }

    pub fn missing<T>(&self, what: &str, role: Option<Role>) -> Result<T> {
        let is_named = |&at: &usize| {
            role.is_some_and(|role| {
                names::qualifiers(&self.words[at], role).is_some() && !self.fits(at, role)
            })
        };
        let misfit = self.free().find(is_named).map_or(String::new(), |at| {
            let value = self.sample.column(at).find(|text| !is_blank(text)).unwrap_or_default();
            format!(
                " ({} holds values such as {}, which do not fit)",
                self.list(&[at]),
                quoted(value)
            )
        });
        fail!(BadColumns, "no column was recognised as {what}{misfit}; choose from {}", self.all())
    }

    fn all(&self) -> String {
        self.list(&Vec::from_iter(0..self.words.len()))
    }

    pub fn list(&self, columns: &[usize]) -> String {
        let quoted = columns.iter().take(MOST_LISTED).map(|&at| quoted(&self.sample.header[at]));
        let mut names: Vec<_> = quoted.collect();
        names.extend(
            (columns.len() > MOST_LISTED).then(|| format!("{} more", columns.len() - MOST_LISTED)),
        );
        match names.pop() {
            Some(last) if !names.is_empty() => format!("{} and {last}", names.join(", ")),
            last => last.unwrap_or_default(),
        }
    }

    pub fn holds_times_of_day(&self, at: usize) -> bool {
        self.mostly(at, dates::is_time_of_day) == Some(true)
    }
}
