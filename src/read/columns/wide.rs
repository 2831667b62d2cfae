//! Tables with a row for each time and a pair of columns for each entity, read as a row for each fix.

use std::collections::BTreeMap;

use super::chooser::Chooser;
use super::courses::is_steady;
use super::ids;
use super::lifespan::Lifespan;
use super::names::{self, Role, is_among};
use crate::model::option::COORDS;
use crate::model::wording::quoted;
use crate::model::{InputKind, Note, Result, note};
use crate::read::ReadOptions;
use crate::read::cells::numbers::{self, is_blank};
use crate::read::cells::times;
use crate::read::sample::Sample;
use crate::read::source::{Cell, Row, Source, Visitor};

/// The column that is made of the entities' names.
const ENTITY: &str = "entity";
const IN_A_PLANE: &[&str] = &["x", "y", "z"];
const ON_EARTH: &[&str] = &["lon", "lat"];
/// Pairs of columns under these names say something else of one entity.
const NO_ENTITIES: &str = "start end from to origin destination pickup dropoff min max vel velocity \
                           speed acc accel acceleration force gyro mag error err sd std var raw \
                           smooth smoothed filtered pred predicted true next prev previous target \
                           delta dir direction gaze";

/// The columns of one entity.
struct Entity {
    name: String,
    coords: Vec<usize>,
}

pub struct Wide<'a> {
    source: &'a dyn Source,
    preamble: usize,
    entities: Vec<Entity>,
    /// The columns that are repeated on each fix. They follow the entity and its coordinates.
    shared: Vec<usize>,
    header: Vec<String>,
    notes: Vec<Note>,
}

impl<'a> Wide<'a> {
    /// Nothing unless the file is such a table, and the caller has not said otherwise.
    pub fn of(
        source: &'a dyn Source,
        sample: &Sample,
        options: &ReadOptions,
    ) -> Result<Option<Self>> {
        let mut chooser = Chooser::new(sample, options);
        let given = [&options.lat, &options.lon, &options.id, &options.source, &options.place];
        let is_own = |name: &String| name.contains('*') || chooser.find_all(name).is_ok();
        if !sample.has_header
            || sample.kind.is_some()
            || options.kind.is_some_and(|kind| kind != InputKind::Tracks)
            || options.start.is_some()
            || given.into_iter().flatten().chain(&options.coords).any(is_own)
        {
            return Ok(None);
        }
        // A name that the table lacks is reported when it is read.
        _ = chooser.ignore();
        let found =
            [ON_EARTH, IN_A_PLANE].into_iter().map(|axes| (axes, chooser.named_entities(axes)));
        let mut found = found.chain([(IN_A_PLANE, chooser.half_named_entities())]);
        let Some((axes, entities)) = found.find(|(_, entities)| entities.len() > 1) else {
            return Ok(None);
        };
        let own = Vec::from_iter(entities.iter().flat_map(|entity| entity.coords.clone()));
        chooser.taken.extend(&own);
        if !chooser.has_a_row_for_each_time()? {
            return Ok(None);
        }

        // What else is said of one entity, such as its speed, is no attribute of all.
        let is_of_one = |at: usize| {
            let name = &sample.header[at];
            let is_before_a_mark = |rest: &str| rest.starts_with(['_', '.', ' ', '-']);
            entities.iter().any(|one| name.strip_prefix(&one.name).is_some_and(is_before_a_mark))
        };
        let axes = &axes[..entities[0].coords.len()];
        let mut header = Vec::from_iter([ENTITY].iter().chain(axes).map(|&name| name.to_owned()));
        let is_shared = |&at: &usize| {
            !own.contains(&at) && !is_of_one(at) && !header.contains(&sample.header[at])
        };
        let shared = Vec::from_iter((0..sample.header.len()).filter(is_shared));
        header.extend(shared.iter().map(|&at| sample.header[at].clone()));
        let mut notes = sample.notes.clone();
        notes.push(note!(
            ColumnChosen,
            "Took the table to have columns for each of {} entities, such as {} for {}; one position \
             can be chosen instead ({COORDS}).",
            entities.len(),
            chooser.list(&entities[0].coords),
            quoted(&entities[0].name)
        ));
        Ok(Some(Self { source, preamble: sample.preamble, entities, shared, header, notes }))
    }
}

impl Chooser<'_> {
    fn may_hold_coordinates(&self, at: usize) -> bool {
        self.mostly(at, &|text| numbers::degrees(text).is_some()) != Some(false)
    }

    /// Those whose columns are named as in `ann_x`, `x_ann`, `x1` or `lat.2`, in the file's order.
    fn named_entities(&self, axes: &[&str]) -> Vec<Entity> {
        let axis_of = |word: &str| {
            let is = |role| names::qualifiers(&[word.to_owned()], role).is_some();
            let word = match () {
                () if axes != ON_EARTH => word,
                () if is(Role::Lon) => "lon",
                () if is(Role::Lat) => "lat",
                () => word,
            };
            axes.iter().position(|axis| *axis == word)
        };
        let mut by_name = BTreeMap::<String, [Option<usize>; 3]>::new();
        for at in self.free() {
            let found = self.words[at].iter().rev().find_map(|word| {
                let stem = word.trim_end_matches(|letter: char| letter.is_ascii_digit());
                Some((axis_of(stem)?, stem))
            });
            let is_denied = || self.words[at].iter().any(|word| is_among(word, NO_ENTITIES));
            if let Some((axis, word)) =
                found.filter(|_| !is_denied() && self.may_hold_coordinates(at))
            {
                by_name.entry(without_word(&self.sample.header[at], word)).or_default()[axis] =
                    Some(at);
            }
        }
        by_name.retain(|_, [x, y, _]| x.is_some() && y.is_some());
        // A bare `x` is an entity among `x.1` and `x.2`, and the only one among others.
        if let Some(bare) = by_name.remove("") {
            if by_name.keys().any(|name| name.parse::<u32>().is_err()) {
                return Vec::new();
            }
            by_name.insert("0".to_owned(), bare);
        }
        let dim = if by_name.values().all(|[.., z]| z.is_some()) { 3 } else { 2 };
        let by_column = BTreeMap::from_iter(by_name.into_iter().map(|(name, columns)| {
            (columns[0], Entity { name, coords: columns.into_iter().take(dim).flatten().collect() })
        }));
        by_column.into_values().collect()
    }

    /// Those whose name stands over their first column, with none over the second.
    fn half_named_entities(&self) -> Vec<Entity> {
        let header = &self.sample.header;
        let is_unnamed = |at: usize| header.get(at) == Some(&format!("column {}", at + 1));
        let is_first = |&at: &usize| {
            !is_unnamed(at)
                && is_unnamed(at + 1)
                && self.is_unused(at) == self.is_unused(at + 1)
                && (at..=at + 1).all(|at| self.may_hold_coordinates(at))
        };
        let entity = |at: usize| Entity { name: header[at].clone(), coords: vec![at, at + 1] };
        self.free().filter(is_first).map(entity).collect()
    }

    /// Whether the rows go on at a steady pace, and say nothing of whose they are.
    fn has_a_row_for_each_time(&mut self) -> Result<bool> {
        let names_whose = |at: usize| ids::names_an_entity(&self.words[at]) && self.repeats(&[at]);
        if self.names_a_lifespan()
            || self.free().any(names_whose)
            || self.clone().pair().is_ok_and(|pair| pair.is_named)
        {
            return Ok(false);
        }
        let mut instant = Lifespan::default();
        if self.instant(&mut instant).is_err() {
            return Ok(false);
        }
        let time =
            |row: &Vec<String>| times::roughly(&instant.start.text(&|at| (&*row[at]).into()));
        let times = Vec::from_iter(self.sample.rows.iter().filter_map(time));
        let steps = Vec::from_iter(times.windows(2).map(|two| (two[1] - two[0]).abs()));
        Ok(self.sample.rows.is_empty() || is_steady(&steps)?)
    }
}

/// A column's name less the word for its axis, which is mostly at one end.
fn without_word(name: &str, word: &str) -> String {
    let lower = name.to_ascii_lowercase();
    let is_mark = |letter: char| !letter.is_alphanumeric();
    let stands_apart = |&at: &usize| {
        let after = &name[at + word.len()..];
        let begins_a_word = at == 0
            || name[..at].ends_with(is_mark)
            || name[at..].starts_with(|letter: char| letter.is_uppercase());
        begins_a_word && !after.starts_with(|letter: char| letter.is_lowercase())
    };
    let rest = match lower.rmatch_indices(word).map(|(at, _)| at).find(stands_apart) {
        Some(at) => [name[..at].trim_end_matches(is_mark), &name[at + word.len()..]].concat(),
        None => name.to_owned(),
    };
    rest.trim_matches(is_mark).to_owned()
}

impl Source for Wide<'_> {
    fn format(&self) -> String {
        self.source.format()
    }

    fn scan(&self, visit: &mut Visitor<'_>) -> Result<()> {
        let mut seen = 0;
        self.source.scan(&mut |place, row| {
            seen += usize::from(!row.is_empty());
            if seen <= self.preamble {
                return Ok(true);
            }
            // An entity with no position is off the field, and its row is not at fault.
            let is_filled =
                |&at: &usize| !matches!(row.get(at), Cell::Text(text) if is_blank(text));
            for entity in self.entities.iter().filter(|entity| entity.coords.iter().any(is_filled))
            {
                if !visit(place, &Fix { row, entity, shared: &self.shared })? {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }

    fn narrow(&self, used: &[usize]) -> Result<()> {
        let first_shared = self.header.len() - self.shared.len();
        let shared = used.iter().filter_map(|at| Some(self.shared[at.checked_sub(first_shared)?]));
        let coords = self.entities.iter().flat_map(|entity| entity.coords.iter().copied());
        self.source.narrow(&Vec::from_iter(shared.chain(coords)))
    }

    fn header(&self) -> Option<&[String]> {
        Some(&self.header)
    }

    fn noun(&self) -> &'static str {
        self.source.noun()
    }

    fn locate(&self, line: u64) -> Option<(&str, u64)> {
        self.source.locate(line)
    }

    fn kind(&self) -> Option<InputKind> {
        Some(InputKind::Tracks)
    }

    fn sheets(&self) -> &[String] {
        self.source.sheets()
    }

    fn notes(&self) -> Vec<Note> {
        self.notes.clone()
    }
}

/// One entity's part of a row.
struct Fix<'a> {
    row: &'a dyn Row,
    entity: &'a Entity,
    shared: &'a [usize],
}

impl Row for Fix<'_> {
    fn len(&self) -> usize {
        1 + self.entity.coords.len() + self.shared.len()
    }

    fn get(&self, column: usize) -> Cell<'_> {
        let Some(place) = column.checked_sub(1) else { return Cell::Text(&self.entity.name) };
        let at = self.entity.coords.iter().chain(self.shared).nth(place);
        at.map_or(Cell::Text(""), |&at| self.row.get(at))
    }
}
