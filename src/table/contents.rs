//! What reading a file gives.

use super::texts::Numbering;
use super::times::TimeColumn;
use super::{Columns, Skipped, Texts, times, units};
use crate::model::{Contacts, InputKind, Metric, Points, Result, Tracks, fail, memory};

/// The usable rows of a file. Row numbers, from 0, count only those.
#[derive(Debug)]
pub struct Table {
    pub(super) kind: InputKind,
    /// None, for contacts.
    pub(crate) coords: Vec<f64>,
    pub(crate) dim: usize,
    /// For fixes, the starts and the ends are both their times.
    pub(crate) starts: Vec<f64>,
    pub(crate) ends: Vec<f64>,
    pub(super) metric: Metric,
    pub(super) columns: Columns,
    pub(super) header: Vec<String>,
    pub(super) has_dates: bool,
    pub(super) notes: Vec<String>,
    pub(super) skipped: Vec<Skipped>,
    /// For each row, its place in the texts below, which also hold some skipped rows.
    pub(super) places: Vec<u32>,
    /// For contacts, their sources.
    pub(super) ids: Texts,
    pub(super) targets: Texts,
    pub(super) names: Texts,
    pub(super) start_cells: TimeColumn,
    pub(super) end_cells: TimeColumn,
    pub(super) kept: Vec<Texts>,
    pub(crate) entities: Entities,
    pub(crate) sampling: Option<Sampling>,
}

/// Those of tracks or of contacts, numbered in order of first appearance.
#[derive(Debug, Default)]
pub(crate) struct Entities {
    pub ids: Texts,
    /// Blank where there is none.
    pub names: Texts,
    /// For each row, that of the fix or the source of the contact.
    pub of_rows: Vec<u32>,
    pub targets: Vec<u32>,
}

impl Entities {
    pub fn name(&self, entity: usize) -> &str {
        Some(self.names.get(entity)).filter(|name| !name.is_empty()).unwrap_or(self.ids.get(entity))
    }
}

/// How fixes, or contacts at an instant, are spaced in time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sampling {
    /// The usual time from one to the next, if there is one.
    pub step: Option<f64>,
    /// The longest gap that a track lasts over, or how long a contact is held.
    pub reach: f64,
    /// How many times a track has a longer gap.
    pub gaps: usize,
}

impl Table {
    /// The points, for [`Graph::new`](crate::Graph::new).
    pub fn points(&self) -> Result<Points> {
        self.expect(InputKind::Points)?;
        let points =
            Points::new(copy(&self.coords)?, self.dim, copy(&self.starts)?, copy(&self.ends)?)?;
        match self.columns.id {
            Some(_) => points.with_entities(self.numbered_ids()?),
            None => Ok(points),
        }
    }

    /// The tracks, for [`Graph::from_tracks`](crate::Graph::from_tracks).
    pub fn tracks(&self) -> Result<Tracks> {
        self.expect(InputKind::Tracks)?;
        let times = copy(&self.starts)?;
        let coords = copy(&self.coords)?;
        let mut tracks =
            Tracks::numbered(&self.entities.of_rows, times, coords, self.dim, self.metric.clone())?;
        tracks.names = memory::collect(self.entities().map(str::to_owned))?;
        tracks.max_gap(self.sampling.map_or(0.0, |sampling| sampling.reach))
    }

    /// The contacts, for [`Graph::from_contacts`](crate::Graph::from_contacts).
    pub fn contacts(&self) -> Result<Contacts> {
        self.expect(InputKind::Contacts)?;
        let Entities { of_rows: sources, targets, .. } = &self.entities;
        let mut contacts = Contacts::numbered(sources, targets, &self.starts, &self.ends)?;
        contacts.names = memory::collect(self.entities().map(str::to_owned))?;
        Ok(contacts)
    }

    pub(super) fn numbered_ids(&self) -> Result<Vec<u32>> {
        let mut numbering = Numbering::default();
        let mut numbers = memory::filled(0, self.len())?;
        for (row, number) in numbers.iter_mut().enumerate() {
            *number = numbering.number(self.id(row))?;
        }
        Ok(numbers)
    }

    fn expect(&self, kind: InputKind) -> Result<()> {
        if self.kind != kind {
            let [own, other] = [self.kind, kind].map(InputKind::as_str);
            fail!(
                BadArgument,
                "the table was read as {own}; to read it as {other}, give that kind"
            );
        }
        Ok(())
    }

    /// What a row is.
    pub fn kind(&self) -> InputKind {
        self.kind
    }

    /// For tracks and contacts, the ids in order of first appearance. Members index this list.
    pub fn entities(&self) -> impl Iterator<Item = &str> {
        self.entities.ids.iter()
    }

    /// The number of usable rows.
    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// Whether the file has a header and nothing else.
    pub fn is_empty(&self) -> bool {
        self.starts.is_empty()
    }

    /// Haversine for latitude and longitude, and otherwise Euclidean, unless one was asked for.
    pub fn metric(&self) -> &Metric {
        &self.metric
    }

    /// Which columns were used.
    pub fn columns(&self) -> &Columns {
        &self.columns
    }

    /// The names of all the file's columns.
    pub fn header(&self) -> &[String] {
        &self.header
    }

    /// A row's text in one of the columns of [`ReadOptions::keep`], by its place in that list.
    pub fn kept(&self, column: usize, row: usize) -> &str {
        self.kept[column].get(self.places[row] as usize)
    }

    /// `"ms"` for dates, which become milliseconds since 1970 in UTC. Numbers keep their unit.
    pub fn time_unit(&self) -> Option<&'static str> {
        self.has_dates.then_some("ms")
    }

    /// What was chosen, assumed or skipped, in sentences.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The rows that could not be used, in file order.
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }

    /// A row's id, or the source of a contact. Without one it is the row's place among the file's
    /// rows, from 1.
    pub fn id(&self, row: usize) -> &str {
        self.ids.get(self.places[row] as usize)
    }

    /// A row's name, or else its id.
    pub fn name(&self, row: usize) -> &str {
        let name = self.columns.name.as_ref().map(|_| self.names.get(self.places[row] as usize));
        name.filter(|name| !name.is_empty()).unwrap_or_else(|| self.id(row))
    }

    /// Reads a radius such as `250km`. It takes a unit exactly when the metric is haversine.
    pub fn radius(&self, text: &str) -> Result<f64> {
        Ok(units::radius(text, matches!(self.metric, Metric::Haversine))?.amount())
    }

    /// Reads a tau such as `14y`. It takes a unit exactly when the times are dates.
    pub fn tau(&self, text: &str) -> Result<f64> {
        Ok(self.duration("tau", text)?.amount())
    }

    /// With no rows there is no telling whether the times are dates, so either kind will do.
    pub(crate) fn duration(&self, name: &str, text: &str) -> Result<units::Quantity> {
        let has_unit = text.trim().ends_with(char::is_alphabetic);
        units::time_span(name, text, if self.is_empty() { has_unit } else { self.has_dates })
    }

    /// Reads a time written as the file's own are, or in ISO 8601.
    pub(crate) fn time(&self, text: &str, option: &str) -> Result<f64> {
        times::given(text, self.has_dates, option)
    }

    /// A row's start and end as the file wrote them. The end may be blank.
    pub(crate) fn time_texts(&self, row: usize) -> [&str; 2] {
        let place = self.places[row] as usize;
        [self.start_cells.text(place), self.end_cells.text(place)]
    }
}

fn copy<T: Copy>(values: &[T]) -> Result<Vec<T>> {
    memory::collect(values.iter().copied())
}
