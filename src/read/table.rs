//! What reading a file gives.

use std::sync::Arc;

use super::{Columns, Skipped};
use crate::dataset::{Cells, Dataset, Input};
use crate::model::{
    Contacts, InputKind, Metric, Note, Points, Result, Texts, Tracks, Visits, fail,
};

/// The [`Dataset`] that a file's usable rows make, and an account of how they were read. Row
/// numbers, from 0, count only those rows.
#[derive(Debug)]
pub struct Table {
    pub(super) dataset: Dataset,
    pub(crate) rows: Rows,
    pub(super) format: String,
    pub(super) metric: Metric,
    pub(super) dim: usize,
    pub(super) columns: Columns,
    pub(super) header: Vec<String>,
    /// The notes of the data set, as text.
    pub(super) sentences: Vec<String>,
    pub(super) skipped: Vec<Skipped>,
    pub(super) sampling: Option<Sampling>,
}

/// The rows in the file's order. They share their arrays with the input wherever it keeps that order.
#[derive(Debug, Default)]
pub(crate) struct Rows {
    /// None, for contacts.
    pub coords: Arc<Vec<f64>>,
    /// For fixes, the starts and the ends are both their times.
    pub starts: Arc<Vec<f64>>,
    pub ends: Arc<Vec<f64>>,
    /// The entity of each fix, or the source of each contact. None, for points.
    pub entities: Vec<u32>,
    pub targets: Vec<u32>,
    /// The place of each visit.
    pub places: Vec<u32>,
    pub names: Arc<Texts>,
    /// The fixes before which their entity is absent. Ascending.
    pub breaks: Vec<u32>,
}

/// How fixes, or contacts at an instant, are spaced in time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sampling {
    /// The usual time from one to the next, if there is one.
    pub step: Option<f64>,
    /// For fixes, the longest gap that a track lasts over.
    pub max_gap: Option<f64>,
    /// How many times a track has a longer gap.
    pub gaps: usize,
    /// For contacts, how long each is held.
    pub hold: Option<f64>,
}

impl Table {
    /// The data set, for [`Graph::from_dataset`](crate::Graph::from_dataset).
    pub fn dataset(&self) -> &Dataset {
        &self.dataset
    }

    /// The input, if it is of points.
    pub fn points(&self) -> Result<Points> {
        match &self.dataset.input {
            Input::Points(points) => Ok(points.clone()),
            _ => self.is_not(InputKind::Points),
        }
    }

    /// The input, if it is of tracks.
    pub fn tracks(&self) -> Result<Tracks> {
        match &self.dataset.input {
            Input::Tracks(tracks) => Ok(tracks.clone()),
            _ => self.is_not(InputKind::Tracks),
        }
    }

    /// The input, if it is a contact list.
    pub fn contacts(&self) -> Result<Contacts> {
        match &self.dataset.input {
            Input::Contacts(contacts) => Ok(contacts.clone()),
            _ => self.is_not(InputKind::Contacts),
        }
    }

    /// The input, if it is of visits.
    pub fn visits(&self) -> Result<Visits> {
        match &self.dataset.input {
            Input::Visits(visits) => Ok(visits.clone()),
            _ => self.is_not(InputKind::Visits),
        }
    }

    fn is_not<T>(&self, kind: InputKind) -> Result<T> {
        let [own, other] = [self.kind(), kind].map(InputKind::as_str);
        fail!(BadArgument, "the table was read as {own}; to read it as {other}, give that kind")
    }

    pub(super) fn add_note(&mut self, note: Note) {
        self.sentences.push(note.to_string());
        self.dataset.notes.push(note);
    }

    /// What a row is.
    pub fn kind(&self) -> InputKind {
        self.dataset.input.kind()
    }

    /// The file's format, in a few words.
    pub fn format(&self) -> &str {
        &self.format
    }

    /// For every kind but points, the ids in order of first appearance. Members index this list.
    pub fn entities(&self) -> impl Iterator<Item = &str> {
        let has_entities = self.kind() != InputKind::Points;
        self.dataset.entities.ids.iter().take_while(move |_| has_entities)
    }

    /// The number of usable rows.
    pub fn len(&self) -> usize {
        self.rows.starts.len()
    }

    /// Whether the file has a header and nothing else.
    pub fn is_empty(&self) -> bool {
        self.rows.starts.is_empty()
    }

    /// Haversine for latitude and longitude, and otherwise Euclidean, unless one was asked for.
    pub fn metric(&self) -> &Metric {
        &self.metric
    }

    /// How many coordinates a row has.
    pub fn dim(&self) -> usize {
        self.dim
    }

    /// The first start and the last end, if there are any rows.
    pub fn period(&self) -> Option<[f64; 2]> {
        let first = self.rows.starts.iter().copied().reduce(f64::min)?;
        Some([first, self.rows.ends.iter().copied().reduce(f64::max)?])
    }

    /// For fixes, and for contacts at an instant.
    pub fn sampling(&self) -> Option<Sampling> {
        self.sampling
    }

    /// Which columns were used.
    pub fn columns(&self) -> &Columns {
        &self.columns
    }

    /// The names of all the file's columns.
    pub fn header(&self) -> &[String] {
        &self.header
    }

    /// A row's text in one of the columns of [`ReadOptions::keep`](crate::ReadOptions::keep), by
    /// its place in that list.
    pub fn kept(&self, column: usize, row: usize) -> &str {
        match &self.dataset.attributes.columns[column].cells {
            Cells::Texts(texts) => texts.get(row),
            Cells::Numbers(_) => unreachable!("the reader keeps columns as text"),
        }
    }

    /// `"ms"` for dates, which become milliseconds since 1970 in UTC. Numbers keep their unit, which
    /// is known only if it was given.
    pub fn time_unit(&self) -> Option<&'static str> {
        let units = self.dataset.units;
        units.time_symbol().filter(|_| units.unix_symbol().is_none())
    }

    /// The [notes](Dataset::notes) of the data set, as sentences.
    pub fn notes(&self) -> &[String] {
        &self.sentences
    }

    /// The rows that could not be used, in file order.
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }

    /// A row's id, or the source of a contact. Without one it is the row's place among the file's
    /// rows, from 1.
    pub fn id(&self, row: usize) -> &str {
        let member = self.rows.entities.get(row).map_or(row, |&entity| entity as usize);
        self.dataset.entities.ids.get(member)
    }

    /// A row's name, or else its id.
    pub fn name(&self, row: usize) -> &str {
        self.rows.names.filled(row).unwrap_or_else(|| self.id(row))
    }

    /// Reads a radius such as `250km`, as [`Units::length`](crate::Units::length) does.
    pub fn radius(&self, text: &str) -> Result<f64> {
        Ok(self.dataset.units.length("radius", text)?.amount())
    }

    /// Reads a tau such as `14y`, as [`Units::duration`](crate::Units::duration) does.
    pub fn tau(&self, text: &str) -> Result<f64> {
        Ok(self.dataset.units.duration("tau", text)?.amount())
    }
}
