//! The columns that say which thing a row is of.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::chooser::{Chooser, sorted};
use super::pieces::Moment;
use super::reading::{Doubt, Roles};
use crate::model::option::ID;
use crate::model::{InputKind, Result};
use crate::read::cells::times::{self, Content};
use crate::read::columns::names::{self, ENTITIES, Role, is_among};

/// A column such as "Country ID", with one value for so many rows, is not what they are ids of.
const ROWS_PER_LABEL: usize = 10;

/// The standard ids of ships, aircraft and Movebank's animals.
const STANDARD: &str = "mmsi icao24 individual";
/// Places and classes, which many things share.
const GROUPINGS: &str = "station site stop location place venue zone area region district city town \
                         county state country room building route line type class category group \
                         team study project owner operator";
/// What one vehicle or animal makes many of.
const JOURNEYS: &str = "trip tripid flight flightid callsign track trackid trajectory traj";
/// The parts of a recording, in each of which its clock may start again.
const PERIODS: &str = "period half quarter inning session trial game match play episode scene \
                       scenario run replicate rep round day experiment video clip";
/// Words that only say that a column tells things apart.
pub const MARKS: &str = "id identifier uuid key name local number no nr num code";

/// How well a column suits as the id or the name of a point. The least is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LabelRank {
    is_rare: bool,
    is_qualified: bool,
    distinct: Reverse<usize>,
    at: usize,
}

/// Why a column could be the id of a track, from the strongest reason to the weakest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    Standard,
    PlainId,
    Entity,
    OtherId,
    Name,
    Grouping,
    /// No other column is left.
    Last,
}

fn evidence(words: &[String]) -> Option<Evidence> {
    // As in `bikeid`.
    let is_entity = |word: &String| {
        is_among(word, ENTITIES)
            || word.strip_suffix("id").is_some_and(|stem| is_among(stem, ENTITIES))
    };
    let is_of_entity = words.iter().any(is_entity)
        && words.iter().all(|word| is_entity(word) || is_among(word, MARKS));
    let is_name = names::qualifiers(words, Role::Name)
        .is_some_and(|others| others.is_empty() || is_of_entity);
    Some(match names::qualifiers(words, Role::Id).as_deref() {
        _ if is_name => Evidence::Name,
        _ if is_of_entity && names::has_any(words, STANDARD) => Evidence::Standard,
        _ if is_of_entity || words == ["uid"] => Evidence::Entity,
        Some(_) if names_a_period(words) => Evidence::Grouping,
        Some([]) => Evidence::PlainId,
        Some(_) if names::has_any(words, GROUPINGS) => Evidence::Grouping,
        Some(_) => Evidence::OtherId,
        None => return None,
    })
}

/// The columns whose names suggest the id of a track.
pub fn entity_columns(words: &[Vec<String>]) -> Vec<usize> {
    (0..words.len()).filter(|&at| evidence(&words[at]).is_some()).collect()
}

pub fn names_a_period(words: &[String]) -> bool {
    let is_period = |word: &String| {
        is_among(word, PERIODS)
            || word.strip_suffix("id").is_some_and(|stem| is_among(stem, PERIODS))
    };
    words.iter().any(is_period) && words.iter().all(|word| is_period(word) || is_among(word, MARKS))
}

/// Whether a name leaves little doubt that it is the id of a track.
pub fn names_an_entity(words: &[String]) -> bool {
    evidence(words).is_some_and(|evidence| evidence <= Evidence::Entity)
}

impl Chooser<'_> {
    fn given_name(&self) -> Result<Option<usize>> {
        self.given(&self.options.name.clone().filter(|name| !name.is_empty()))
    }

    pub fn point_labels(&mut self, roles: &mut Roles) -> Result<()> {
        roles.name = match self.options.name {
            Some(_) => self.given_name()?,
            None => self.label(Role::Name),
        };
        if let Some(given) = &self.options.id {
            roles.id = self.find_all(given)?;
            return Ok(());
        }
        let id = self.label(Role::Id);
        roles.id.extend(id.or(roles.name));
        roles.doubt = match id {
            Some(id) => self.is_grouping(id).then_some(Doubt::Grouping),
            None => roles.name.map(|_| Doubt::Name),
        };
        Ok(())
    }

    /// Any filled column will do, so a tie goes to the first.
    fn label(&mut self, role: Role) -> Option<usize> {
        let rank = |(at, others): (usize, Vec<&str>)| LabelRank {
            is_rare: role.is_rare_in(&self.words[at]),
            is_qualified: !others.is_empty(),
            distinct: Reverse(self.distinct(at).len()),
            at,
        };
        let mut ranked = sorted(self.candidates(role).map(rank).collect());
        ranked.retain(|rank| {
            !rank.is_qualified || ROWS_PER_LABEL * rank.distinct.0 > self.sample.rows.len()
        });
        let columns: Vec<_> = ranked.iter().map(|rank| rank.at).collect();
        if role == Role::Id && ranked.first().is_some_and(|rank| rank.is_qualified) {
            self.state_choice(role.noun(), role.option(), &columns);
        }
        columns.first().copied()
    }

    fn is_grouping(&self, id: usize) -> bool {
        let is_finer = |at: usize| {
            evidence(&self.words[at]).is_some() && self.distinct(at).len() > self.distinct(id).len()
        };
        match evidence(&self.words[id]) {
            Some(Evidence::PlainId) => false,
            Some(Evidence::Grouping) => true,
            _ => {
                self.is_named(id, Role::Start)
                    || self.is_named(id, Role::End)
                    || self.free().any(is_finer)
            }
        }
    }

    pub fn track_labels(&mut self, roles: &mut Roles) -> Result<()> {
        let is_name = |&at: &usize| evidence(&self.words[at]) == Some(Evidence::Name);
        roles.name = match self.options.name {
            Some(_) => self.given_name()?,
            None => self.free().find(is_name),
        };
        let options = self.options;
        // Unless the rows are known to be fixes, only ids that repeat make them so.
        let is_known = options.kind == Some(InputKind::Tracks)
            || self.sample.kind.is_some()
            || options.time.is_some()
            || options.max_gap.is_some();
        if let Some(given) = &options.id {
            let id = self.find_all(given)?;
            if is_known || self.repeats(&id) {
                roles.id = id;
            }
            return Ok(());
        }
        let mut found: Vec<_> =
            self.free().filter_map(|at| Some((evidence(&self.words[at])?, at))).collect();
        if let ([], &[only]) = (&found[..], &Vec::from_iter(self.free())[..]) {
            let is_text = self.mostly(only, &|text| times::content(text) == Content::Other);
            found.extend((is_text == Some(true)).then_some((Evidence::Last, only)));
        }
        // Events have ids of their own, and their districts do not move.
        let are_events = found
            .iter()
            .any(|&(evidence, at)| evidence == Evidence::PlainId && !self.repeats(&[at]));
        let time = Vec::from_iter(roles.lifespan.start.columns().chain(self.periods()));
        let suits = |&(evidence, at): &(Evidence, usize)| {
            let has_one_place_at_a_time = || !self.repeats(&[&[at], &time[..]].concat());
            self.repeats(&[at])
                && (evidence < Evidence::Grouping || !are_events)
                && (evidence <= Evidence::PlainId || has_one_place_at_a_time())
        };
        if !is_known || found.iter().any(suits) {
            found.retain(suits);
        }
        let mut columns: Vec<_> = sorted(found)
            .iter()
            .map(|&(_, at)| at)
            .filter(|&at| !self.is_unused(at) || self.sample.rows.is_empty())
            .collect();
        let is_journey = |at: usize| names::has_any(&self.words[at], JOURNEYS);
        if let Some(&journey) = columns.first().filter(|&&at| is_journey(at)) {
            let is_traveller = |&at: &usize| {
                names_an_entity(&self.words[at])
                    && !is_journey(at)
                    && self.makes_one_at_a_time(at, journey, &roles.lifespan.start)
            };
            if let Some(place) = columns.iter().position(is_traveller) {
                columns[..=place].rotate_right(1);
            }
        }
        let Some(&id) = columns.first() else {
            return self.missing(&format!("the id ({ID}, or {ID} '' for one track)"), None);
        };
        roles.id = vec![id];
        let rivals: Vec<_> =
            columns.into_iter().filter(|&at| at == id || Some(at) != roles.name).collect();
        if rivals.len() > 1 {
            self.state_choice("id", ID, &rivals);
        }
        Ok(())
    }

    /// Whether each traveller makes its journeys one after another, as a kind of vehicle does not.
    fn makes_one_at_a_time(&self, traveller: usize, journey: usize, time: &Moment) -> bool {
        let mut spans = HashMap::<[&str; 2], [f64; 2]>::new();
        for row in &self.sample.rows {
            let Some(time) = times::roughly(&time.text(&|at| (&*row[at]).into())) else { continue };
            let [first, last] = spans.entry([&row[traveller], &row[journey]]).or_insert([time; 2]);
            *first = first.min(time);
            *last = last.max(time);
        }
        let overlaps = |(own, [first, last]): &(&[&str; 2], &[f64; 2])| {
            spans.iter().any(|(other, [start, end])| {
                other[0] == own[0] && other != *own && start < last && first < end
            })
        };
        2 * spans.iter().filter(overlaps).count() < spans.len()
    }

    /// A visitor may come only once, so its id need not repeat.
    pub fn visitor_labels(&mut self, roles: &mut Roles) -> Result<()> {
        let is_name = |&at: &usize| evidence(&self.words[at]) == Some(Evidence::Name);
        roles.name = match self.options.name {
            Some(_) => self.given_name()?,
            None => self.free().find(is_name),
        };
        if let Some(given) = self.options.id.as_ref().filter(|id| !id.is_empty()) {
            roles.id = self.find_all(given)?;
            return Ok(());
        }
        let is_filled = |&at: &usize| !self.is_unused(at) || self.sample.rows.is_empty();
        let free = Vec::from_iter(self.free().filter(is_filled));
        let rank = |&at: &usize| {
            let evidence = match evidence(&self.words[at]) {
                // The id of a booking or of a stay is new on every row.
                Some(Evidence::PlainId | Evidence::OtherId)
                    if self.distinct(at).len() == self.sample.rows.len() =>
                {
                    Evidence::Last
                }
                Some(Evidence::Grouping) => return None,
                Some(evidence) => evidence,
                None if free.len() == 1 => Evidence::Last,
                None => return None,
            };
            Some((evidence, at))
        };
        let ranked = sorted(free.iter().filter_map(rank).collect());
        let Some(&(_, id)) = ranked.first() else {
            return self.missing(&format!("the id of the visitor ({ID})"), None);
        };
        roles.id = vec![id];
        let columns = ranked.iter().map(|&(_, at)| at);
        let rivals = Vec::from_iter(columns.filter(|&at| at == id || Some(at) != roles.name));
        if rivals.len() > 1 {
            self.state_choice("id", ID, &rivals);
        }
        Ok(())
    }

    /// Whether a third of the sampled rows or more repeat the values of an earlier one.
    pub fn repeats(&self, columns: &[usize]) -> bool {
        let key =
            |row: &Vec<String>| Vec::from_iter(columns.iter().map(|&at| &*row[at])).join("\0");
        let keys: Vec<_> = self.sample.rows.iter().map(key).filter(|key| !key.is_empty()).collect();
        let distinct: HashSet<&str> = keys.iter().map(String::as_str).collect();
        !keys.is_empty() && 3 * distinct.len() <= 2 * keys.len()
    }
}
