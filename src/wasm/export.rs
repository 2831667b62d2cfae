//! The exporter, for input and batches that live in JavaScript.

use js_sys::{Array, Float64Array, Uint8Array};
use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::dataset::Dataset;
use super::totals_arrays::TotalsArrays;
use super::{floats, split};
use crate::dataset::{Entities, Units};
use crate::model::{Meeting, Result, fail};
use crate::write::{self, ExportOptions, TotalsExport, csv};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Settings {
    has_dates: bool,
    time_unit: Option<String>,
    length_unit: Option<String>,
    format: String,
    unit: Option<f64>,
    with_names: bool,
    with_attributes: Vec<String>,
    describe: bool,
    tidy: bool,
    by: Option<String>,
}

/// Gives a data set its labels and its units, and reads the options.
fn prepare(
    dataset: Dataset,
    ids: &Array,
    names: &Array,
    settings: JsValue,
) -> Result<(crate::Dataset, ExportOptions)> {
    let settings: Settings = match serde_wasm_bindgen::from_value(settings) {
        Ok(settings) => settings,
        Err(error) => fail!(BadArgument, "the options are malformed: {error}"),
    };
    let mut units = if settings.has_dates { Units::default().dates() } else { Units::default() };
    if let Some(word) = &settings.time_unit {
        units = units.time_unit(word)?;
    }
    if let Some(word) = &settings.length_unit {
        units = units.length_unit(word)?;
    }
    let mut dataset = dataset.0.with_units(units);
    dataset.entities = Entities { ids: split(ids)?.into(), names: split(names)?.into() };
    let Settings { unit, with_names, with_attributes, describe, tidy, by, .. } = settings;
    let format = settings.format.parse()?;
    let options =
        ExportOptions { format, unit, with_names, with_attributes, describe, tidy, by, top: None };
    Ok((dataset, options))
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
    pub fn new(
        dataset: Dataset,
        ids: &Array,
        names: &Array,
        settings: JsValue,
        pattern: &str,
    ) -> Result<Self> {
        let (dataset, options) = prepare(dataset, ids, names, settings)?;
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
    ) -> Result<()> {
        if members.iter().any(|&member| member as usize >= self.len) {
            fail!(BadArgument, "the data set is not the one that the graph was made from");
        }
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
            self.exporter.result(&meeting, &mut results)?;
        }
        self.exporter.join(&mut results);
        self.text += &results;
        Ok(())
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

#[wasm_bindgen]
pub struct TotalsExporter(TotalsExport);

#[wasm_bindgen]
impl TotalsExporter {
    #[wasm_bindgen(constructor)]
    pub fn new(
        dataset: Dataset,
        ids: &Array,
        names: &Array,
        settings: JsValue,
        totals: TotalsArrays,
    ) -> Result<Self> {
        let (dataset, options) = prepare(dataset, ids, names, settings)?;
        totals.read()?.export(&dataset, &options).map(Self)
    }

    /// The next piece, if there is one.
    pub fn take(&mut self) -> Option<Uint8Array> {
        self.0.next().map(|text| text.as_bytes().into())
    }

    pub fn progress(&self) -> f64 {
        self.0.progress()
    }
}

/// `cells` holds the id, the reason and the detail of each row.
#[wasm_bindgen(js_name = skippedCsv)]
pub fn skipped_csv(lines: &[f64], cells: &Array) -> Result<String> {
    let cells = split(cells)?;
    let row = |at: usize| (lines[at] as u64, [0, 1, 2].map(|cell| cells.get(3 * at + cell)));
    Ok(csv::skipped((0..lines.len()).map(row)))
}
