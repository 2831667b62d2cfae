//! Feeds of tracks, contacts and visits. The facade gives each id a number, and keeps the ids.

use js_sys::{Array, Float64Array, Uint32Array};
use wasm_bindgen::prelude::*;

use super::conditions::{ConditionOptions, conditions};
use super::engine::{QueryOptions, query};
use super::{floats, numbers, object, split};
use crate::dataset::{Attributes, Cells, Units};
use crate::feed::{FeedEvents, FeedOptions, Rows, SkippedRow};
use crate::model::{InputKind, Result, memory};
use crate::points::Event;

#[wasm_bindgen]
extern "C" {
    /// Options whose types the facade has checked.
    #[wasm_bindgen(typescript_type = "object")]
    pub type Setup;
    #[wasm_bindgen(method, getter)]
    fn kind(this: &Setup) -> String;
    #[wasm_bindgen(method, getter)]
    fn dim(this: &Setup) -> usize;
    #[wasm_bindgen(method, getter)]
    fn metric(this: &Setup) -> String;
    #[wasm_bindgen(method, getter, js_name = maxGap)]
    fn max_gap(this: &Setup) -> f64;
    #[wasm_bindgen(method, getter)]
    fn lateness(this: &Setup) -> f64;
    #[wasm_bindgen(method, getter, js_name = maxJump)]
    fn max_jump(this: &Setup) -> Option<f64>;
    #[wasm_bindgen(method, getter, js_name = timeUnit)]
    fn time_unit(this: &Setup) -> Option<String>;
    #[wasm_bindgen(method, getter)]
    fn query(this: &Setup) -> QueryOptions;
    #[wasm_bindgen(method, getter)]
    fn conditions(this: &Setup) -> ConditionOptions;

    /// An attribute, whose texts are joined.
    type SentColumn;
    #[wasm_bindgen(method, getter)]
    fn name(this: &SentColumn) -> String;
    #[wasm_bindgen(method, getter)]
    fn texts(this: &SentColumn) -> Option<Array>;
    #[wasm_bindgen(method, getter, js_name = numbers)]
    fn values(this: &SentColumn) -> Option<Float64Array>;
}

#[wasm_bindgen]
pub struct Feed {
    feed: crate::Feed<u32>,
    kind: InputKind,
}

#[wasm_bindgen]
impl Feed {
    #[wasm_bindgen(constructor)]
    pub fn new(setup: Setup) -> Result<Self> {
        let kind = setup.kind().parse()?;
        let mut options = match kind {
            InputKind::Contacts => FeedOptions::contacts(),
            InputKind::Visits => FeedOptions::visits(),
            _ => FeedOptions::tracks(setup.dim(), setup.metric().parse()?, setup.max_gap()),
        };
        options = options.lateness(setup.lateness()).conditions(conditions(&setup.conditions())?);
        if let Some(max_jump) = setup.max_jump() {
            options = options.max_jump(max_jump);
        }
        if let Some(unit) = setup.time_unit() {
            options = options.units(Units::default().time_unit(&unit)?);
        }
        Ok(Self { feed: crate::Feed::new(options, &query(setup.query())?)?, kind })
    }

    /// `others` are the targets or the places. `values` are the coordinates, or else the ends.
    /// `id_texts` has the joined ids at each end of the rows, if a test needs them.
    pub fn push(
        &mut self,
        ids: &Uint32Array,
        others: &Uint32Array,
        starts: &Float64Array,
        values: &Float64Array,
        columns: &Array,
        id_texts: &Array,
    ) -> Result<JsValue> {
        let [ids, others] = [numbers(ids)?, numbers(others)?];
        let [starts, values] = [floats(starts)?, floats(values)?];
        let mut rows = match self.kind {
            InputKind::Contacts => Rows::contacts(&ids, &others, &starts, &values),
            InputKind::Visits => Rows::visits(&ids, &others, &starts, &values),
            _ => Rows::fixes(&ids, &starts, &values),
        };
        rows.attributes = attributes(columns, ids.len())?;
        if id_texts.length() > 0 {
            let cells =
                |end| split(id_texts.get(end).unchecked_ref()).map(|all| Cells::Texts(all.into()));
            rows.id_cells = Some([cells(0)?, cells(1)?]);
        }
        report(self.feed.push(&rows)?)
    }

    pub fn advance(&mut self, time: f64) -> Result<JsValue> {
        report(self.feed.advance(time)?)
    }

    pub fn finish(&mut self) -> Result<JsValue> {
        report(self.feed.finish()?)
    }

    pub fn ongoing(&self) -> Result<JsValue> {
        arrays(&self.feed.ongoing()?)
    }

    pub fn clock(&self) -> f64 {
        self.feed.clock()
    }

    pub fn horizon(&self) -> f64 {
        self.feed.horizon()
    }

    /// The numbers that are in use.
    pub fn known(&self) -> Result<Vec<u32>> {
        memory::collect(self.feed.known_ids().copied())
    }
}

/// A column that no test needs comes with only its name, for an error to list.
fn attributes(columns: &Array, rows: usize) -> Result<Attributes> {
    let mut attributes = Attributes::default();
    for column in columns.iter().map(SentColumn::unchecked_from_js) {
        let cells = match (column.texts(), column.values()) {
            (Some(texts), _) => Cells::Texts(split(&texts)?.into()),
            (_, Some(values)) => Cells::Numbers(floats(&values)?.into()),
            _ => Cells::Numbers(memory::filled(f64::NAN, rows)?.into()),
        };
        attributes.set(&column.name(), cells);
    }
    Ok(attributes)
}

/// Flat, since each object made from here costs several calls into JavaScript. `numbers` has each
/// event's size and then its members, and `times` its start and then any end.
fn arrays(events: &[Event<u32>]) -> Result<JsValue> {
    if events.is_empty() {
        return Ok(JsValue::UNDEFINED);
    }
    let mut numbers = Vec::new();
    let mut times = Vec::new();
    memory::reserve(&mut times, 2 * events.len())?;
    for Event { ids, start, end } in events {
        memory::reserve(&mut numbers, 1 + ids.len())?;
        numbers.push(ids.len() as u32);
        numbers.extend(ids);
        times.push(*start);
        times.extend(end);
    }
    let times = Float64Array::from(&*times).into();
    Ok(object([("numbers", Uint32Array::from(&*numbers).into()), ("times", times)]))
}

fn report(FeedEvents { matured, ended, skipped }: FeedEvents<u32>) -> Result<JsValue> {
    let told = |SkippedRow { row, reason, detail }| {
        object([("row", row.into()), ("reason", reason.code().into()), ("detail", detail.into())])
    };
    let skipped = Array::from_iter(skipped.into_iter().map(told)).into();
    Ok(object([("matured", arrays(&matured)?), ("ended", arrays(&ended)?), ("skipped", skipped)]))
}
