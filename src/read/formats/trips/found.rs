//! The tracks that have been found in a JSON file so far.

use std::borrow::Cow;

use crate::model::wording::{counted, quoted};
use crate::model::{Result, fail, note};
use crate::read::formats::fixes::Fixes;
use crate::read::formats::grid::Grid;
use crate::read::formats::json::{AXES, AXES_WITH_HEIGHT, geometry};
use crate::read::formats::json_syntax::{items, plain};

#[derive(Default)]
pub struct Found {
    pub fixes: Fixes,
    /// The format, if it is more than JSON.
    pub format: Option<&'static str>,
    /// The row or feature that is being read, from 1.
    pub number: usize,
    /// Whether a row has the time, and its list has the things that were seen then.
    pub has_snapshots: bool,
    /// The name of a list whose positions were assumed to have the longitude first.
    pub assumed_order: Option<String>,
    /// How the file says that things move between fixes, if not in straight lines.
    pub interpolation: Option<String>,
}

/// The items of a list, or anything else as the only one.
pub fn list(value: &str) -> Result<Vec<&str>> {
    if value.starts_with('[') { items(value) } else { Ok(vec![value]) }
}

pub fn texts(value: &str) -> Result<Vec<Cow<'_, str>>> {
    Ok(list(value)?.into_iter().map(plain).collect())
}

impl Found {
    fn noun(&self) -> &'static str {
        if self.format.is_some() { "feature" } else { "row" }
    }

    pub fn check_lengths(&self, positions: usize, times: usize) -> Result<()> {
        if positions != times {
            let noun = self.noun();
            fail!(
                BadFile,
                "{noun} {} has {positions} positions but {times} times; give a time for each position",
                self.number
            );
        }
        Ok(())
    }

    /// Adds a fix for each position and time, as they are written.
    pub fn add_timed(&mut self, positions: &[&str], times: &[&str]) -> Result<()> {
        self.check_lengths(positions.len(), times.len())?;
        positions.iter().zip(times).try_for_each(|(position, time)| {
            self.fixes.add(&plain(time), &AXES_WITH_HEIGHT, &texts(position)?)
        })
    }

    /// Adds a fix for each position whose coordinate at `time` is its time.
    pub fn add_with_times(&mut self, positions: &[&str], time: usize) -> Result<()> {
        positions.iter().try_for_each(|position| {
            let cells = texts(position)?;
            self.fixes.add(
                cells.get(time).map_or("", |time| time),
                &AXES_WITH_HEIGHT[..time],
                &cells,
            )
        })
    }

    /// `others` is how many rows had no fixes.
    pub fn into_grid(self, others: usize) -> Result<Grid> {
        let format = self.format.unwrap_or("JSON");
        let noun = self.noun();
        let has_axes = self.fixes.rows.column(AXES[0]).is_some();
        let mut grid = match self.has_snapshots || self.fixes.have_own_ids() {
            true => self.fixes.into_plain_grid(format)?,
            false => self.fixes.into_grid(format)?,
        };
        grid.geometry = has_axes.then(geometry);
        if others > 0 {
            let others = counted(others, noun);
            grid.notes
                .push(note!(PassedOver, "Left out {others} with no line of timed positions."));
        }
        grid.notes.extend(self.assumed_order.map(|name| {
            note!(
                PositionForm,
                "Took the positions in {} to have the longitude first.",
                quoted(&name)
            )
        }));
        grid.notes.extend(self.interpolation.map(|name| {
            note!(
                Interpolation,
                "The file gives the interpolation {}, but an entity is taken to go straight from each \
                 fix to the next.",
                quoted(&name)
            )
        }));
        Ok(grid)
    }
}
