//! The data set that results refer to, and how its values are written.

use std::borrow::Cow;

use super::columns::{Column, Form};
use super::options::ExportOptions;
use super::precision::Precision;
use crate::dataset::{Dataset, Input};
use crate::describe::{Closeness, Description};
use crate::model::decimal::without_noise;
use crate::model::{Meeting, Number, Result, fail};

pub struct Subject {
    pub dataset: Dataset,
    /// The size of the unit in which durabilities are written.
    pub unit: f64,
    /// Whether CSV has names beside the ids.
    pub with_names: bool,
    /// What CSV calls the members.
    pub label: String,
    pub attributes: Vec<MemberAttribute>,
    /// The columns of a meeting's description, if they are written.
    pub described: Vec<Column>,
    pub precision: Precision,
    /// Whether the times and the durabilities of results are rounded too.
    is_tidy: bool,
}

/// An attribute with a value for each member.
pub struct MemberAttribute {
    pub name: String,
    pub values: Vec<String>,
}

impl Subject {
    pub fn new(dataset: &Dataset, options: &ExportOptions) -> Result<Self> {
        if let Some(unit) = options.unit.filter(|&unit| unit.is_nan() || unit <= 0.0) {
            fail!(BadArgument, "unit is {}; give a number above 0", Number(unit));
        }
        let precision = match options.tidy || options.describe {
            true => Precision::of(dataset, options.unit)?,
            false => Precision::default(),
        };
        let attribute = |name: &String| {
            Ok(MemberAttribute { name: name.clone(), values: dataset.entity_attribute(name)? })
        };
        let mut subject = Self {
            dataset: dataset.clone(),
            unit: options.unit.unwrap_or(1.0),
            with_names: options.with_names,
            label: "id".to_owned(),
            attributes: options.with_attributes.iter().map(attribute).collect::<Result<_>>()?,
            described: Vec::new(),
            precision,
            is_tidy: options.tidy,
        };
        subject.described = match &dataset.input {
            Input::Tracks(_) if options.describe => subject.closeness_columns(),
            Input::Visits(_) if options.describe => vec![subject.column("place", Form::Place)],
            _ => Vec::new(),
        };
        Ok(subject)
    }

    fn closeness_columns(&self) -> Vec<Column> {
        let mut columns =
            vec![self.column("closest", Form::Length), self.column("closest_at", Form::Time)];
        columns.extend(self.dataset.axes().iter().map(|axis| self.column(axis, Form::Coordinate)));
        columns.push(self.column("travelled", Form::Length));
        columns
    }

    /// The values of the columns that are [`described`](Self::described).
    pub fn values_of(description: Description) -> Vec<f64> {
        match description {
            Description::Closeness(Closeness { closest, closest_at, position, travelled }) => {
                [closest, closest_at].into_iter().chain(position).chain([travelled]).collect()
            }
            Description::Place(place) => vec![place.map_or(f64::NAN, f64::from)],
        }
    }

    /// A column whose name ends in its unit, where that is known.
    pub fn column(&self, name: &str, form: Form) -> Column {
        let unit = match form {
            Form::Duration => &self.precision.unit_symbol,
            Form::Length => self.dataset.units.length_symbol().unwrap_or_default(),
            _ => "",
        };
        Column { name: if unit.is_empty() { name.into() } else { format!("{name}_{unit}") }, form }
    }

    /// A value as it is written, unless it is missing.
    pub fn cell(&self, form: Form, value: f64) -> Option<String> {
        let rounded = self.precision.round(form, value);
        match form {
            _ if value.is_nan() => None,
            Form::Time | Form::Period => Some(self.dataset.units.show_time(rounded)),
            Form::Place => match &self.dataset.input {
                Input::Visits(visits) => visits.places.filled(value as usize).map(String::from),
                _ => None,
            },
            _ => Some(Number(rounded).to_string()),
        }
    }

    /// Whether the cells of a form are text, where a format tells text from numbers.
    pub fn is_text(&self, form: Form) -> bool {
        form == Form::Place || (matches!(form, Form::Time | Form::Period) && self.has_dates())
    }

    pub fn durability_name(&self) -> Cow<'static, str> {
        match self.is_tidy {
            true => self.column("durability", Form::Duration).name.into(),
            false => "durability".into(),
        }
    }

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
        let time = if self.is_tidy { self.precision.round(Form::Time, time) } else { time };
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
        if self.is_tidy {
            return Number(self.precision.round(Form::Duration, meeting.durability));
        }
        let scale = meeting.start.abs().max(meeting.end.abs());
        Number(without_noise(meeting.durability, scale) / self.unit)
    }
}
