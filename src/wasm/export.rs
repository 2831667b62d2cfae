//! The exporter, for input and batches that live in JavaScript.

use js_sys::{Array, Float64Array, Uint8Array};
use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::floats;
use super::table::split;
use crate::model::{Contacts, Group, Metric, Points, Result, Tracks, fail};
use crate::table::Texts;
use crate::table::export::{self, Labels, Members, Subject, csv};

struct Given {
    ids: Texts,
    names: Texts,
}

impl Labels for Given {
    fn id(&self, row: usize) -> &str {
        self.ids.get(row)
    }

    fn name(&self, row: usize) -> &str {
        self.names.get(row)
    }
}

/// What a graph was made from, with its ids numbered.
#[wasm_bindgen]
pub struct Rows(Members);

#[wasm_bindgen]
impl Rows {
    pub fn points(
        coords: &Float64Array,
        dim: usize,
        starts: &Float64Array,
        ends: &Float64Array,
        entities: Option<Vec<u32>>,
    ) -> Result<Self> {
        let mut points = Points::new(floats(coords)?, dim, floats(starts)?, floats(ends)?)?;
        if let Some(entities) = entities {
            points = points.with_entities(entities)?;
        }
        Ok(Self(Members::Points(points)))
    }

    pub fn tracks(
        entities: &[u32],
        times: &Float64Array,
        coords: &Float64Array,
        dim: usize,
        metric: &str,
        max_gap: Option<f64>,
    ) -> Result<Self> {
        let mut tracks =
            Tracks::numbered(entities, floats(times)?, floats(coords)?, dim, metric.parse()?)?;
        tracks.max_gap = max_gap;
        Ok(Self(Members::Tracks(tracks)))
    }

    pub fn contacts(
        sources: &[u32],
        targets: &[u32],
        starts: &[f64],
        ends: &[f64],
    ) -> Result<Self> {
        Members::of_contacts(&Contacts::numbered(sources, targets, starts, ends)?).map(Self)
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Settings {
    is_geographic: bool,
    has_dates: bool,
    with_names: bool,
    unit: f64,
    format: String,
    pattern: String,
}

#[wasm_bindgen]
pub struct Exporter {
    exporter: export::Exporter,
    len: usize,
    counts: Vec<f64>,
    text: String,
}

#[wasm_bindgen]
impl Exporter {
    #[wasm_bindgen(constructor)]
    pub fn new(rows: Rows, ids: &Array, names: &Array, settings: JsValue) -> Result<Self> {
        let Settings { is_geographic, has_dates, with_names, unit, format, pattern } =
            match serde_wasm_bindgen::from_value(settings) {
                Ok(settings) => settings,
                Err(error) => fail!(BadArgument, "the options are malformed: {error}"),
            };
        let Rows(members) = rows;
        let metric = if is_geographic { Metric::Haversine } else { Metric::Euclidean };
        let labels = Box::new(Given { ids: split(ids)?, names: split(names)? });
        let len = members.len();
        let subject = Subject { members, labels, metric, has_dates, unit, with_names };
        let exporter = export::Exporter::new(subject, format.parse()?, pattern.parse()?)?;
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
            let group = Group { members, start, end, durability, exact: exact[at] == 1 };
            self.exporter.result(&group, &mut results);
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
    let mut text = csv::SKIPPED_HEADING.to_owned();
    for (at, &line) in lines.iter().enumerate() {
        csv::skipped(line as u64, [0, 1, 2].map(|cell| cells.get(3 * at + cell)), &mut text);
    }
    Ok(text)
}
