//! Tracks that a format gives whole, as a grid with a row for each fix.

use std::collections::HashMap;

use super::grid::{Column, Grid, NUMBER, TEXT};
use crate::model::{InputKind, Result};
use crate::read::limits;

#[derive(Default)]
pub struct Fixes {
    ids: Column,
    times: Column,
    longitudes: Column,
    latitudes: Column,
    /// How many tracks have had each name.
    names: HashMap<String, usize>,
    /// The name of the track whose first fix is still to come.
    next: Option<String>,
}

impl Fixes {
    /// Tracks with one name, or with none, stay distinct.
    pub fn begin_track(&mut self, name: &str) {
        self.next = Some(name.trim().to_owned());
    }

    pub fn add(&mut self, time: &str, longitude: &str, latitude: &str) -> Result<()> {
        if let Some(name) = self.next.take() {
            let count = self.names.entry(name.clone()).or_default();
            *count += 1;
            self.ids.texts.push(&match (&*name, *count) {
                ("", count) => format!("Track {count}"),
                (_, 1) => name,
                (_, count) => format!("{name} ({count})"),
            })?;
        }
        self.ids.push(TEXT, self.ids.texts.len() as f64 - 1.0)?;
        self.times.push_text(time)?;
        for (column, text) in [(&mut self.longitudes, longitude), (&mut self.latitudes, latitude)] {
            match text.parse() {
                Ok(value) => column.push(NUMBER, value)?,
                Err(_) => column.push_text(text)?,
            }
        }
        limits::check_rows(self.len() as u64)
    }

    pub fn len(&self) -> usize {
        self.ids.kinds.len()
    }

    /// `axes` names the columns of the position.
    pub fn into_grid(self, format: &str, axes: [&str; 2]) -> Grid {
        Grid {
            format: format.to_owned(),
            header: ["track", "time", axes[0], axes[1]].map(str::to_owned).into(),
            columns: vec![self.ids, self.times, self.longitudes, self.latitudes],
            kind: Some(InputKind::Tracks),
            ..Grid::default()
        }
    }
}
