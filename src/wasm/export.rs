//! The exporter, for input and batches that live in JavaScript.

use js_sys::{Array, Float64Array, Uint8Array};
use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::dataset::Dataset;
use super::{floats, split};
use crate::dataset::{Entities, Units};
use crate::model::{Meeting, Result, fail};
use crate::write::{self, ExportOptions, csv};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Settings {
    has_dates: bool,
    with_names: bool,
    unit: f64,
    format: String,
    pattern: String,
}

#[wasm_bindgen]
pub struct Exporter {
    exporter: write::Exporter,
    len: usize,
    counts: Vec<f64>,
    text: String,
}

#[wasm_bindgen]
impl Exporter {
    #[wasm_bindgen(constructor)]
    pub fn new(dataset: Dataset, ids: &Array, names: &Array, settings: JsValue) -> Result<Self> {
        let Settings { has_dates, with_names, unit, format, pattern } =
            match serde_wasm_bindgen::from_value(settings) {
                Ok(settings) => settings,
                Err(error) => fail!(BadArgument, "the options are malformed: {error}"),
            };
        let units = if has_dates { Units::default().dates() } else { Units::default() };
        let mut dataset = dataset.0.with_units(units);
        dataset.entities = Entities { ids: split(ids)?.into(), names: split(names)?.into() };
        let options =
            ExportOptions { format: format.parse()?, unit: Some(unit), with_names, top: None };
        let exporter = write::Exporter::new(&dataset, pattern.parse()?, &options)?;
        let len = dataset.input.members();
        Ok(Self { exporter, len, counts: Vec::new(), text: String::new() })
    }

    pub fn listed(&self) -> Option<String> {
        self.exporter.listed().map(|pattern| pattern.to_string())
    }

    #[wasm_bindgen(js_name = setCounts)]
    pub fn set_counts(&mut self, counts: &Float64Array) -> Result<()> {
        if counts.length() as usize != self.len {
            fail!(BadArgument, "the points are not those that the graph was made from");
        }
        floats(counts).map(|counts| self.counts = counts)
    }

    pub fn open(&mut self) -> bool {
        self.exporter.open(&self.counts, &mut self.text)
    }

    pub fn batch(
        &mut self,
        members: &[u32],
        offsets: Option<Vec<u32>>,
        starts: &[f64],
        ends: &[f64],
        durabilities: &[f64],
        exact: &[u8],
    ) {
        let mut results = String::new();
        let arity = members.len() / exact.len().max(1);
        let offset =
            |at: usize| offsets.as_ref().map_or(at * arity, |offsets| offsets[at] as usize);
        for at in 0..exact.len() {
            let members = &members[offset(at)..offset(at + 1)];
            let start = starts[at];
            let end = ends[at];
            let durability = durabilities[at];
            let meeting = Meeting { members, start, end, durability, exact: exact[at] == 1 };
            self.exporter.result(&meeting, &mut results);
        }
        self.exporter.join(&mut results);
        self.text += &results;
    }

    pub fn close(&mut self) {
        self.exporter.close(&mut self.text);
    }

    /// What has been written since the last call.
    pub fn take(&mut self) -> Uint8Array {
        let piece = self.text.as_bytes().into();
        self.text.clear();
        piece
    }
}

/// `cells` holds the id, the reason and the detail of each row.
#[wasm_bindgen(js_name = skippedCsv)]
pub fn skipped_csv(lines: &[f64], cells: &Array) -> Result<String> {
    let cells = split(cells)?;
    let row = |at: usize| (lines[at] as u64, [0, 1, 2].map(|cell| cells.get(3 * at + cell)));
    Ok(csv::skipped((0..lines.len()).map(row)))
}
