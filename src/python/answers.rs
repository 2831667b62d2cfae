//! Answers as columns, which Python makes a data frame of.

use perdure::{Batch, CategoryTotals, Descriptions, Totals};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

/// Sets of members, each with a value in every column.
#[derive(Default)]
pub struct Rows {
    pub members: Vec<u32>,
    /// Only for sets that differ in size.
    sizes: Vec<u32>,
    arity: usize,
    /// By their names in CSV, less the unit.
    columns: Vec<(String, Vec<f64>)>,
    places: Option<Vec<String>>,
}

fn sizes(offsets: Option<&[u32]>) -> impl Iterator<Item = u32> {
    offsets.unwrap_or_default().windows(2).map(|bounds| bounds[1] - bounds[0])
}

fn floats<T: Copy + Into<f64>>(values: &[T]) -> Vec<f64> {
    values.iter().map(|&value| value.into()).collect()
}

impl Rows {
    /// No meetings yet.
    pub fn of_arity(arity: usize) -> Self {
        let names = ["start", "end", "durability", "exact"];
        let columns = names.map(|name| (name.to_owned(), Vec::new())).into();
        Self { arity, columns, ..Self::default() }
    }

    pub fn of_batch(batch: &Batch) -> Self {
        let mut rows = Self::of_arity(batch.arity());
        rows.add(batch);
        rows
    }

    pub fn add(&mut self, batch: &Batch) {
        self.members.extend(batch.members());
        self.sizes.extend(sizes(batch.offsets()));
        self.extend("start", batch.starts());
        self.extend("end", batch.ends());
        self.extend("durability", batch.durabilities());
        self.extend("exact", &floats(batch.exact()));
    }

    /// `axes` names the coordinates of tracks, and is empty for visits.
    pub fn describe(&mut self, found: Descriptions, axes: &[String]) {
        if axes.is_empty() {
            return self.places.get_or_insert_default().extend(found.place);
        }
        self.extend("closest", &found.closest);
        self.extend("closest_at", &found.closest_at);
        for (axis, name) in axes.iter().enumerate() {
            let coords = found.positions.iter().copied().skip(axis).step_by(axes.len());
            self.extend(name, &Vec::from_iter(coords));
        }
        self.extend("travelled", &found.travelled);
    }

    pub fn of_totals(totals: Totals) -> Self {
        let sizes = sizes(totals.offsets.as_deref()).collect();
        let rows = Self { members: totals.members, sizes, arity: totals.arity, ..Self::default() };
        rows.with([
            ("period", totals.period),
            ("meetings", Some(floats(&totals.meetings))),
            ("total", Some(totals.total)),
            ("longest", Some(totals.longest)),
            ("first", Some(totals.first)),
            ("last", Some(totals.last)),
            ("observed", Some(totals.observed)),
            ("share", Some(totals.share)),
            ("expected", totals.expected),
            ("p", totals.p),
        ])
    }

    pub fn of_categories(sums: CategoryTotals) -> Self {
        Self { members: sums.members, arity: 2, ..Self::default() }.with([
            ("period", sums.period),
            ("meetings", Some(floats(&sums.meetings))),
            ("total", Some(sums.total)),
            ("pairs", Some(floats(&sums.pairs))),
        ])
    }

    fn with<const N: usize>(mut self, columns: [(&str, Option<Vec<f64>>); N]) -> Self {
        let present = columns.into_iter().filter_map(|(name, values)| Some((name.into(), values?)));
        self.columns.extend(present);
        self
    }

    fn extend(&mut self, name: &str, values: &[f64]) {
        match self.columns.iter_mut().find(|(own, _)| own == name) {
            Some((_, column)) => column.extend(values),
            None => self.columns.push((name.to_owned(), values.to_vec())),
        }
    }
}

impl<'py> IntoPyObject<'py> for Rows {
    type Target = PyDict;
    type Output = Bound<'py, PyDict>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let columns = PyDict::new(py);
        for (name, values) in self.columns {
            columns.set_item(name, PyBytes::new(py, bytemuck::cast_slice(&values)))?;
        }
        let rows = PyDict::new(py);
        rows.set_item("arity", self.arity)?;
        rows.set_item("members", PyBytes::new(py, bytemuck::cast_slice(&self.members)))?;
        rows.set_item("sizes", PyBytes::new(py, bytemuck::cast_slice(&self.sizes)))?;
        rows.set_item("columns", columns)?;
        rows.set_item("places", self.places)?;
        Ok(rows)
    }
}
