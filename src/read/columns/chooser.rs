//! Ranks the columns that could have a role, and words the choice or the failure.

use std::cell::OnceCell;
use std::collections::HashSet;

use super::pieces::Part;
use crate::model::option::Mention;
use crate::model::wording::{MOST_LISTED, quoted};
use crate::model::{Note, Result, fail, note};
use crate::read::ReadOptions;
use crate::read::cells::durations;
use crate::read::cells::numbers::{self, is_blank};
use crate::read::cells::times::{self, Content};
use crate::read::columns::names::{self, Role};
use crate::read::sample::Sample;

/// These bound a life, and go with each other.
const LIFE: &str = "born birth dob died death dod";
/// These say that a column is the position of the row itself.
pub const PLACES: &str = "location position geo geolocation gps place";

/// How well a column suits a role. The least is the best, and earlier fields count for more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    is_rare: bool,
    lacks_partner: bool,
    qualifiers: usize,
    is_unused: bool,
    /// No partner is of its sort, as a year of birth is not of a stop time's.
    is_odd: bool,
    /// Of "start date" and "start time", the time wins, and is then joined to the date.
    coarseness: u8,
    lacks_place: bool,
    /// Such as where an animal was released, which is the same on all its rows.
    is_of_the_past: bool,
}

#[derive(Clone)]
pub struct Chooser<'a> {
    pub sample: &'a Sample,
    pub options: &'a ReadOptions,
    /// The words in each column's name.
    pub words: Vec<Vec<String>>,
    /// The same, run together.
    pub keys: Vec<String>,
    /// What piece of a time each column could be, once that has been asked.
    pub parts: Vec<OnceCell<Option<Part>>>,
    /// The columns that have a role already, or are to have none.
    pub taken: Vec<usize>,
    pub notes: Vec<Note>,
}

impl<'a> Chooser<'a> {
    pub fn new(sample: &'a Sample, options: &'a ReadOptions) -> Self {
        let mut words: Vec<_> = sample.header.iter().map(|name| names::words(name)).collect();
        // An offset is an end only beside an onset.
        if words.iter().any(|words| names::has_any(words, "onset")) {
            let offsets = words.iter_mut().filter(|words| !names::has_any(words, "utc tz"));
            offsets
                .flatten()
                .filter(|word| *word == "offset")
                .for_each(|word| *word = "end".to_owned());
        }
        let keys = words.iter().map(|words| words.concat()).collect();
        let parts = vec![OnceCell::new(); words.len()];
        Self { sample, options, words, keys, parts, taken: Vec::new(), notes: Vec::new() }
    }
}

impl Chooser<'_> {
    pub fn ignore(&mut self) -> Result<()> {
        for name in &self.options.ignore {
            self.taken.push(self.find(name)?);
        }
        Ok(())
    }

    /// The columns for a role that is half of a pair, the best first. One named like its `partner`,
    /// or like any column that could be that, beats one that is not.
    pub fn rank(
        &self,
        role: Role,
        other_half: Option<Role>,
        partner: Option<usize>,
    ) -> Result<Vec<usize>> {
        let partners: Vec<(usize, Vec<&str>)> = match (other_half, partner) {
            (Some(half), Some(at)) => {
                Vec::from_iter(names::qualifiers(&self.words[at], half).map(|others| (at, others)))
            }
            (Some(half), None) => self.candidates(half).collect(),
            (None, _) => Vec::new(),
        };
        let is_time = matches!(role, Role::Start | Role::End);
        let sort = |at: usize| {
            (self.part(at).is_some_and(Part::is_spelled), names::has_any(&self.words[at], LIFE))
        };
        let rank = |(at, others): (usize, Vec<&str>)| {
            let rank = Rank {
                is_rare: role.is_rare_in(&self.words[at]),
                lacks_partner: !partners.iter().any(|(_, theirs)| *theirs == others),
                qualifiers: others.len(),
                is_unused: self.is_unused(at),
                is_odd: is_time && !partners.iter().any(|&(partner, _)| sort(partner) == sort(at)),
                coarseness: if is_time { Part::coarseness(self.part(at)) } else { 0 },
                lacks_place: !names::has_any(&self.words[at], PLACES),
                is_of_the_past: !is_time
                    && names::has_any(&self.words[at], "release capture tagging"),
            };
            (rank, at)
        };
        let ranked = sorted(self.candidates(role).map(rank).collect());
        let columns: Vec<_> = ranked.iter().map(|&(_, at)| at).collect();
        let tied = ranked.iter().take_while(|(rank, _)| *rank == ranked[0].0).count();
        if tied > 1 {
            let option = role.option();
            let noun = role.noun();
            fail!(
                BadColumns,
                "{} could each be the {noun}; choose one ({option})",
                self.list(&columns[..tied])
            );
        }
        Ok(columns)
    }

    /// The best of those, with a note if it had rivals.
    pub fn choose(
        &mut self,
        role: Role,
        other_half: Option<Role>,
        partner: Option<usize>,
    ) -> Result<Option<usize>> {
        let columns = self.rank(role, other_half, partner)?;
        if columns.len() > 1 {
            self.state_choice(role.noun(), role.option(), &columns);
        }
        Ok(columns.first().copied())
    }

    pub fn state_choice(&mut self, noun: &str, option: Mention, columns: &[usize]) {
        let chosen = self.list(&columns[..1]);
        let rivals = if columns.len() > 1 {
            format!(", not {}", self.list(&columns[1..]))
        } else {
            String::new()
        };
        self.notes.push(note!(
            ColumnChosen,
            "Took {chosen} as the {noun}{rivals}; another can be chosen ({option})."
        ));
    }

    pub fn is_named(&self, at: usize, role: Role) -> bool {
        names::qualifiers(&self.words[at], role).is_some()
    }

    pub fn is_unused(&self, at: usize) -> bool {
        self.sample.column(at).all(is_blank)
    }

    /// The sampled values of a column, each once.
    pub fn distinct(&self, at: usize) -> HashSet<&str> {
        self.sample.column(at).filter(|text| !text.is_empty()).collect()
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
        let within = |text: &str, most: f64| {
            numbers::degrees(text)
                .is_some_and(|angle| angle.abs() <= most * self.steps_in_a_degree(at))
        };
        let is_rare = role.is_rare_in(&self.words[at]);
        let is_month =
            || names::has_any(&self.words[at], names::MONTHS) && self.part(at) == Some(Part::Month);
        let fits = |text: &str| match role {
            Role::Lat => within(text, 90.0),
            Role::Lon => within(text, 360.0),
            Role::Start | Role::End => {
                times::content(text) != Content::Other
                    || is_month()
                    || role == Role::Start && times::elapsed(text).is_some()
            }
            Role::Duration => numbers::reading(text).is_some() || durations::parse(text).is_some(),
            // "Nombre" is a name in Spanish, and a count in French.
            Role::Name => !is_rare || numbers::reading(text).is_none(),
            Role::Id => true,
        };
        self.mostly(at, &fits)
            .unwrap_or(!is_rare || self.sample.rows.is_empty() || role == Role::End)
    }

    /// `latitudeE7` counts ten-millionths.
    pub fn steps_in_a_degree(&self, at: usize) -> f64 {
        match self.words[at].last().map(String::as_str) {
            Some("e7") => 1e7,
            Some("e6") => 1e6,
            _ => 1.0,
        }
    }

    /// Whether at least half of a column's sampled values pass; nothing if it has none.
    pub fn mostly(&self, at: usize, passes: &dyn Fn(&str) -> bool) -> Option<bool> {
        let values = self.sample.column(at).filter(|text| !is_blank(text));
        let total = values.clone().count();
        (total > 0).then(|| 2 * values.filter(|text| passes(text)).count() >= total)
    }

    pub fn given(&self, name: &Option<String>) -> Result<Option<usize>> {
        name.as_deref().map(|name| self.find(name)).transpose()
    }

    /// The columns of an option that may name several. A name may itself hold a comma.
    pub fn find_all(&self, names: &str) -> Result<Vec<usize>> {
        if names.is_empty() {
            return Ok(Vec::new());
        }
        self.find(names)
            .map(|at| vec![at])
            .or_else(|_| names.split(',').map(|name| self.find(name)).collect())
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
}

/// By insertion, which is little code for each sort of rank, and quick for the few there are.
pub fn sorted<T: Ord>(items: Vec<T>) -> Vec<T> {
    let mut sorted = Vec::new();
    for item in items {
        sorted.insert(sorted.partition_point(|other| *other <= item), item);
    }
    sorted
}
