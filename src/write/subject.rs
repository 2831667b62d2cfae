//! The data set that results refer to, and how its values are written.

use std::borrow::Cow;

use crate::dataset::{Dataset, Input};
use crate::model::decimal::without_noise;
use crate::model::{Meeting, Number};

pub struct Subject {
    pub dataset: Dataset,
    /// The size of the unit in which durabilities are written.
    pub unit: f64,
    /// Whether CSV has names beside the ids.
    pub with_names: bool,
}

impl Subject {
    pub fn has_dates(&self) -> bool {
        self.dataset.units.has_dates()
    }

    /// What the coordinates of points are called, if they are few enough to be worth writing.
    pub fn axes(&self) -> &'static [&'static str] {
        match &self.dataset.input {
            input @ Input::Points(_) if input.is_on_earth() => &["longitude", "latitude"],
            Input::Points(points) => ["x", "y", "z"].get(..points.dim).unwrap_or_default(),
            _ => &[],
        }
    }

    /// A member's coordinates on those axes.
    pub fn position(&self, member: usize) -> &[f64] {
        match &self.dataset.input {
            Input::Points(points) => &points.position(member)[..self.axes().len()],
            _ => &[],
        }
    }

    pub fn time(&self, time: f64) -> String {
        self.dataset.units.show_time(time)
    }

    /// The start and the end as a member's row wrote them, where one did.
    pub fn written_times(&self, meeting: &Meeting<'_>) -> [Cow<'_, str>; 2] {
        let Input::Points(points) = &self.dataset.input else {
            return [meeting.start, meeting.end].map(|time| self.time(time).into());
        };
        let written = |time: f64, times: &[f64], side: usize| {
            let rows = meeting.members.iter().map(|&row| row as usize);
            let mut own = rows.filter(|&row| times[row] == time);
            own.find_map(|row| self.dataset.time_texts[side].filled(row))
                .map_or_else(|| self.time(time).into(), Cow::from)
        };
        [written(meeting.start, &points.starts, 0), written(meeting.end, &points.ends, 1)]
    }

    pub fn durability(&self, meeting: &Meeting<'_>) -> Number {
        let scale = meeting.start.abs().max(meeting.end.abs());
        Number(without_noise(meeting.durability, scale) / self.unit)
    }
}
