//! One whole reading of a file: a kind, and the columns that have each of its roles.

use super::chooser::Chooser;
use super::lifespan::{Ending, Lifespan};
use super::pair::Pair;
use super::pieces::Moment;
use super::position::Position;
use super::publishers::Mark;
use crate::model::{Error, InputKind, Note, Result};
use crate::read::ReadOptions;
use crate::read::sample::Sample;

/// Why an id that was only guessed may be shared by different things.
#[derive(Clone, Copy, PartialEq)]
pub enum Doubt {
    /// It is only a name.
    Name,
    /// It is the id of something else, such as the station of a trip.
    Grouping,
}

/// The columns that a table was read from, by name.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "wasm-table", derive(serde::Serialize), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct Columns {
    /// The coordinates, in order. For a place on Earth: the longitude, then the latitude, unless
    /// one column holds both.
    pub coords: Vec<String>,
    /// The starts, or the times of fixes and of instants.
    pub start: String,
    /// The ends, unless there are none or durations stand in for them.
    pub end: Option<String>,
    /// The durations.
    pub duration: Option<String>,
    /// The times of fixes, or of contacts at an instant.
    pub time: Option<String>,
    /// One id of each contact. Several columns have commas between them.
    pub source: Option<String>,
    /// The other.
    pub target: Option<String>,
    /// The places of visits.
    pub place: Option<String>,
    /// The ids.
    pub id: Option<String>,
    /// The names to show.
    pub name: Option<String>,
    /// Every column that the start or the time is made of.
    pub start_parts: Vec<String>,
    /// Every column that the end is made of.
    pub end_parts: Vec<String>,
    /// Every column that the id is made of.
    pub id_parts: Vec<String>,
}

/// The same, by position.
#[derive(Default)]
pub struct Roles {
    pub kind: InputKind,
    pub position: Position,
    pub lifespan: Lifespan,
    pub pair: Option<Pair>,
    pub place: Option<usize>,
    pub id: Vec<usize>,
    pub doubt: Option<Doubt>,
    pub name: Option<usize>,
    pub kept: Vec<Kept>,
    /// The columns that together may number periods, each with a clock of its own.
    pub periods: Vec<usize>,
    /// A track is broken wherever this column changes.
    pub segment: Option<usize>,
    /// The zone of a grid that the position is in.
    pub zone: Option<usize>,
    pub flags: Vec<Flag>,
    /// Whether no source of a contact is also a target, whatever their ids.
    pub has_two_sides: bool,
    /// In metres a second, if the publisher is known.
    pub top_speed: Option<f64>,
}

/// A column in which the file may mark a row as bad.
pub struct Flag {
    pub at: usize,
    pub mark: &'static Mark,
    /// The column that overrules it.
    pub unless: Option<usize>,
}

/// A column that is kept, and the name of its attribute.
pub struct Kept {
    pub at: usize,
    pub name: String,
}

pub struct Reading {
    /// As many as could be settled.
    pub roles: Roles,
    pub notes: Vec<Note>,
    /// Why the first of the others could not.
    pub problem: Option<Error>,
}

type Step = fn(&mut Chooser<'_>, &mut Roles) -> Result<()>;

impl Reading {
    pub fn of(kind: InputKind, sample: &Sample, options: &ReadOptions) -> Self {
        let position: Step =
            |chooser, roles| chooser.position().map(|found| roles.position = found);
        let steps: &[Step] = match kind {
            InputKind::Points => &[
                |chooser, roles| chooser.lifespan(&mut roles.lifespan),
                position,
                |chooser, roles| chooser.point_labels(roles),
            ],
            InputKind::Tracks => &[
                |chooser, roles| chooser.instant(&mut roles.lifespan),
                position,
                |chooser, roles| chooser.track_labels(roles),
            ],
            InputKind::Contacts => &[
                |chooser, roles| chooser.pair().map(|pair| roles.pair = Some(pair)),
                |chooser, roles| chooser.contact_times(&mut roles.lifespan),
            ],
            InputKind::Visits => &[
                |chooser, _| chooser.reserve_visit_labels(),
                |chooser, roles| chooser.contact_times(&mut roles.lifespan),
                |chooser, roles| chooser.place(roles),
                |chooser, roles| chooser.visitor_labels(roles),
            ],
        };
        let mut chooser = Chooser::new(sample, options);
        let mut roles = Roles { kind, ..Roles::default() };
        let mut problem = chooser.ignore().err();
        for step in steps {
            problem = problem.or(step(&mut chooser, &mut roles).err());
        }
        match chooser.attributes(&roles) {
            Ok(kept) => roles.kept = kept,
            Err(error) => problem = problem.or(Some(error)),
        }
        chooser.look_aside(&mut roles);
        chooser.add_marks(&mut roles);
        Self { roles, notes: chooser.notes, problem }
    }

    pub fn is_whole(&self) -> bool {
        self.problem.is_none()
    }
}

impl Roles {
    pub fn named(&self, header: &[String]) -> Columns {
        let name = |at: usize| header[at].clone();
        let joined =
            |columns: &[usize]| Vec::from_iter(columns.iter().copied().map(name)).join(",");
        let Lifespan { start, ending, .. } = &self.lifespan;
        let start_parts: Vec<_> = start.columns().map(name).collect();
        let end_parts: Vec<_> =
            ending.moment().into_iter().flat_map(Moment::columns).map(name).collect();
        let id_parts: Vec<_> = self.id.iter().copied().map(name).collect();
        Columns {
            coords: self.position.coords.iter().copied().map(name).collect(),
            start: start_parts.first().cloned().unwrap_or_default(),
            end: end_parts.first().cloned(),
            duration: ending.duration().map(name),
            time: start_parts.first().filter(|_| matches!(ending, Ending::Instant)).cloned(),
            source: self.pair.as_ref().map(|pair| joined(&pair.source)),
            target: self.pair.as_ref().map(|pair| joined(&pair.target)),
            place: self.place.map(name),
            id: id_parts.first().cloned(),
            name: self.name.map(name),
            start_parts,
            end_parts,
            id_parts,
        }
    }

    /// Every column that is read.
    pub fn used(&self) -> Vec<usize> {
        let mut used = [&self.position.coords[..], &self.id].concat();
        used.extend(self.kept.iter().map(|kept| kept.at));
        used.extend(self.lifespan.columns().chain(self.name).chain(self.place));
        used.extend(self.pair.iter().flat_map(Pair::columns));
        used.extend(self.periods.iter().chain(&self.segment).chain(&self.zone));
        used.extend(self.flags.iter().flat_map(|flag| flag.unless.into_iter().chain([flag.at])));
        used
    }

    /// The columns that hold ids, or parts of them.
    pub fn id_columns(&self) -> Vec<usize> {
        self.id.iter().copied().chain(self.pair.iter().flat_map(Pair::columns)).collect()
    }
}
