//! Feeds of what the reader gives.

use std::fmt::Display;
use std::hash::Hash;

use super::events::FeedEvents;
use super::options::FeedOptions;
use super::rows::Rows;
use super::stream::Feed;
use crate::dataset::{Attribute, Input};
use crate::model::{Result, Texts, fail, memory};
use crate::read::Table;

impl FeedOptions {
    /// For rows like those of a table: its kind and units, and for tracks its metric and longest gap.
    pub fn of_table(table: &Table) -> Result<Self> {
        let options = match table.dataset().input() {
            Input::Tracks(tracks) => {
                Self::tracks(tracks.dim, tracks.metric.clone(), tracks.max_gap)
            }
            Input::Contacts(_) => Self::contacts(),
            Input::Visits(_) => Self::visits(),
            Input::Points(_) => return refuse_points(),
        };
        Ok(options.units(table.dataset().units()))
    }
}

impl<Id: Hash + Eq + Clone + Display + for<'a> From<&'a str>> Feed<Id> {
    /// [Pushes](Self::push) the usable rows of a table from `first_row` on, with their attributes.
    /// Its times must be in the feed's unit.
    pub fn push_table(&mut self, table: &Table, first_row: usize) -> Result<FeedEvents<Id>> {
        let first = first_row.min(table.len());
        let by_row = |names: &Texts, numbers: &[u32]| {
            let ids = memory::collect(names.iter().map(Id::from))?;
            memory::collect(numbers[first..].iter().map(|&number| ids[number as usize].clone()))
        };
        let dataset = table.dataset();
        let read = &table.rows;
        let [starts, ends] = [&read.starts[first..], &read.ends[first..]];
        let others = match dataset.input() {
            Input::Tracks(_) => Vec::new(),
            Input::Contacts(_) => by_row(&dataset.entities.ids, &read.targets)?,
            Input::Visits(visits) => by_row(&visits.places, &read.places)?,
            Input::Points(_) => return refuse_points(),
        };
        let ids = by_row(&dataset.entities.ids, &read.entities)?;
        let mut rows = match dataset.input() {
            Input::Tracks(tracks) => Rows::fixes(&ids, starts, &read.coords[first * tracks.dim..]),
            Input::Contacts(_) => Rows::contacts(&ids, &others, starts, ends),
            _ => Rows::visits(&ids, &others, starts, ends),
        };
        rows.attributes.id_column = dataset.attributes.id_column.clone();
        for Attribute { name, cells } in &dataset.attributes.columns {
            rows = rows.with_attribute(name, (first..cells.len()).map(|row| cells.text(row)))?;
        }
        self.push(&rows)
    }
}

fn refuse_points<T>() -> Result<T> {
    fail!(
        BadColumns,
        "the rows were read as points, but a feed is of tracks, contacts or visits; give its kind"
    )
}
