//! Files that have the same columns, and how those match the columns of other files.

use std::collections::HashSet;

use super::joined::Origin;
use crate::model::{InputKind, Result};
use crate::read::cells::numbers;
use crate::read::columns::{self, Ending, Reading, Roles};
use crate::read::formats::track_ids::names_an_entity;
use crate::read::sample::Sample;
use crate::read::source::Source;
use crate::read::{Decimal, ReadOptions};

/// The column that holds the name of each file, where that is its id.
pub const FILE: &str = "file";

/// How the files of a family are read, going by one of them.
pub struct Family {
    pub header: Vec<String>,
    pub has_header: bool,
    /// The caller's options, with what the format says.
    pub options: ReadOptions,
    pub roles: Roles,
    pub is_whole: bool,
    /// Whether each file is one entity, named after it.
    pub is_titled: bool,
    decimal: Option<Decimal>,
}

impl Family {
    /// `other` is another of its files, if it has more.
    pub fn of(
        source: &dyn Source,
        other: Option<&dyn Source>,
        options: &ReadOptions,
    ) -> Result<Self> {
        let mut sample = Sample::of(source)?;
        let header = sample.header.clone();
        let mut options = source.complete(options);
        let mut reading = columns::detect(source, &sample, &options)?;
        let mut is_titled = false;
        let lacks_ids =
            options.id.is_none() && (!reading.is_whole() || lacks_ids(&reading.roles, &header));
        let asks_for_titles = title_column(&header) == FILE
            && options
                .id
                .iter()
                .flat_map(|id| id.split(','))
                .any(|id| id.trim().eq_ignore_ascii_case(FILE));
        let own_id = match other.filter(|_| lacks_ids) {
            Some(other) => shared_id(&sample, &Sample::of(other)?, &reading.roles),
            None => None,
        };
        // One row cannot show whether its id repeats, so the name is trusted.
        let is_lone = lacks_ids && sample.rows.len() == 1;
        let named_id = || header.iter().position(|name| is_lone && names_an_entity(name));
        if let Some(id) = own_id.or_else(named_id) {
            let kind = options.kind.or(Some(InputKind::Tracks));
            let tried = ReadOptions { id: Some(header[id].clone()), kind, ..options.clone() };
            if let Some(found) =
                columns::detect(source, &sample, &tried).ok().filter(Reading::is_whole)
            {
                (reading, options) = (found, tried);
            }
        } else if lacks_ids || asks_for_titles {
            add_titles(&mut sample);
            let id = options.id.clone().or(Some(title_column(&header)));
            let tried = ReadOptions { id, ..options.clone() };
            let suits = |found: &Reading| {
                asks_for_titles || found.is_whole() && found.roles.kind != InputKind::Points
            };
            if let Some(found) = columns::detect(source, &sample, &tried).ok().filter(suits) {
                (reading, options, is_titled) = (found, tried, true);
            }
        }
        let is_whole = reading.is_whole();
        let roles = reading.roles;
        let numeric = roles.position.coords.iter().copied().chain(roles.lifespan.columns());
        let decimal = numbers::proven_mark(numeric.flat_map(|at| sample.column(at)));
        Ok(Self {
            header,
            has_header: sample.has_header,
            options,
            roles,
            is_whole,
            is_titled,
            decimal,
        })
    }

    /// Whether it has a time, and a position or two ids, even if something else must be asked.
    pub fn is_likely(&self) -> bool {
        let Roles { position, pair, lifespan, .. } = &self.roles;
        !lifespan.start.is_empty() && (!position.coords.is_empty() || pair.is_some())
    }

    /// From now on, takes the names of its files for their ids.
    pub fn take_titles(&mut self) {
        self.is_titled = true;
        self.roles.id = vec![self.header.len()];
        self.options.id = Some(title_column(&self.header));
    }

    /// The columns of each role. One past the header stands for the name of the file.
    fn columns_by_role(&self) -> [Vec<usize>; 5] {
        let Roles { position, lifespan, pair, place, id, .. } = &self.roles;
        [
            position.coords.clone(),
            lifespan.columns().collect(),
            pair.iter().flat_map(|pair| pair.columns()).collect(),
            Vec::from_iter(*place),
            id.clone(),
        ]
    }

    pub fn origin(&self, at: usize) -> Origin {
        if at < self.header.len() { Origin::Column(at) } else { Origin::Title }
    }

    /// Where its files have each column that has a role in `lead`: under the same name, or else in
    /// the same role. Nothing if they are another sort of table.
    pub fn match_roles(&self, lead: &Self) -> Option<Vec<(usize, Origin)>> {
        let has_other_mark =
            self.decimal.zip(lead.decimal).is_some_and(|(own, other)| own != other);
        if !lead.is_whole || self.has_header != lead.has_header || has_other_mark {
            return None;
        }
        let theirs = lead.columns_by_role();
        let by_name = |&at: &usize| {
            let origin = match lead.header.get(at) {
                Some(name) => Origin::Column(
                    self.header.iter().position(|own| own.eq_ignore_ascii_case(name))?,
                ),
                None if self.is_whole && !self.is_titled => return None,
                None => Origin::Title,
            };
            Some((at, origin))
        };
        let has_other_ending = self.is_whole
            && !lacks_ids(&self.roles, &self.header)
            && ending(&self.roles) != ending(&lead.roles);
        let named: Option<Vec<_>> = theirs.iter().flatten().map(by_name).collect();
        if let Some(named) = named.filter(|_| !has_other_ending) {
            return Some(named);
        }
        let ours = self.columns_by_role();
        let [own, other] = [self, lead].map(|family| &family.roles.position);
        let is_alike = self.is_whole
            && self.roles.kind == lead.roles.kind
            && !has_other_ending
            && (own.layout, own.is_geographic) == (other.layout, other.is_geographic)
            && ours.iter().zip(&theirs).all(|(ours, theirs)| ours.len() == theirs.len());
        let pairs = theirs.iter().flatten().zip(ours.iter().flatten());
        is_alike.then(|| pairs.map(|(&theirs, &ours)| (theirs, self.origin(ours))).collect())
    }
}

fn ending(roles: &Roles) -> std::mem::Discriminant<Ending> {
    std::mem::discriminant(&roles.lifespan.ending)
}

/// Whether the rows are fixes that do not say whose, which may pass for points that never end.
fn lacks_ids(roles: &Roles, header: &[String]) -> bool {
    use columns::names::{Role, qualifiers, words};
    let is_start = |at: usize| qualifiers(&words(&header[at]), Role::Start).is_some();
    match roles.kind {
        InputKind::Points => {
            matches!(roles.lifespan.ending, Ending::Open) && !roles.lifespan.columns().any(is_start)
        }
        InputKind::Tracks => roles.id.is_empty(),
        _ => false,
    }
}

/// A column of ids that come once in each file and again in the next, as in a series of snapshots.
fn shared_id(sample: &Sample, other: &Sample, roles: &Roles) -> Option<usize> {
    /// Samples of two large files may have few of their entities in common.
    const ROWS_PER_SHARED: usize = 20;
    let distinct = |at: usize| HashSet::<&str>::from_iter(sample.column(at));
    let is_one_time = roles.lifespan.columns().all(|at| distinct(at).len() == 1);
    (0..sample.header.len()).filter(|&at| names_an_entity(&sample.header[at])).find(|&at| {
        let own = distinct(at);
        let numbers = Vec::from_iter(sample.column(at).map_while(|text| text.parse::<i128>().ok()));
        // A logger may number its fixes.
        let is_count = numbers.len() == sample.rows.len().max(2)
            && numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
        let shared = other.column(at).filter(|id| !id.is_empty() && own.contains(id)).count();
        own.len() == sample.rows.len()
            && ROWS_PER_SHARED * shared >= own.len().max(1)
            && (is_one_time || !is_count)
    })
}

/// Makes a sample into one of two such files, with a column for their names.
fn add_titles(sample: &mut Sample) {
    sample.header.push(title_column(&sample.header));
    // One row would not show that its file's name repeats.
    let own = sample.rows.iter().cycle().take(sample.rows.len().max(2));
    let titled =
        |title: &'static str| own.clone().map(move |row| [&row[..], &[title.to_owned()]].concat());
    sample.rows = titled("one").chain(titled("other")).collect();
}

/// A name for the column of the files' names that no other column has.
pub fn title_column(header: &[String]) -> String {
    let mut name = FILE.to_owned();
    while header.iter().any(|own| own.eq_ignore_ascii_case(&name)) {
        name.push('_');
    }
    name
}
