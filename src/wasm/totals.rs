//! Totals and descriptions, as tasks that give plain objects of typed arrays.

use js_sys::{Array, Float64Array, Uint32Array};
use wasm_bindgen::prelude::*;

use super::dataset::Dataset;
use super::engine::{Graph, QueryOptions, query};
use super::task::Task;
use super::totals_arrays::TotalsArrays;
use super::{floats, numbers, object};
use crate::describe::Descriptions;
use crate::model::{Batch, Meeting, Number, Result, Size, fail};
use crate::totals::{Totals, TotalsOptions};

#[wasm_bindgen]
extern "C" {
    /// Options whose types the facade has checked.
    #[wasm_bindgen(typescript_type = "object")]
    pub type TotalsChoices;
    #[wasm_bindgen(method, getter)]
    fn per(this: &TotalsChoices) -> Option<f64>;
    #[wasm_bindgen(method, getter)]
    fn origin(this: &TotalsChoices) -> f64;
    #[wasm_bindgen(method, getter, js_name = atLeast)]
    fn at_least(this: &TotalsChoices) -> f64;
    #[wasm_bindgen(method, getter)]
    fn shuffles(this: &TotalsChoices) -> u32;
    #[wasm_bindgen(method, getter)]
    fn shift(this: &TotalsChoices) -> Option<f64>;
    #[wasm_bindgen(method, getter)]
    fn seed(this: &TotalsChoices) -> f64;
}

#[wasm_bindgen]
impl Graph {
    pub fn totals(&self, options: QueryOptions, choices: TotalsChoices) -> Result<Task> {
        let choices = TotalsOptions {
            per: choices.per(),
            origin: choices.origin(),
            at_least: choices.at_least(),
            shuffles: choices.shuffles(),
            shift: choices.shift(),
            seed: choices.seed() as u64,
        };
        Ok(Task(self.0.begin_totals(&query(options)?, &choices)?.map(totals_arrays)))
    }

    /// `offsets` says where the members of each meeting begin, and then where the last one's end.
    pub fn describe(
        &self,
        members: &Uint32Array,
        offsets: &Uint32Array,
        starts: &Float64Array,
        ends: &Float64Array,
    ) -> Result<Task> {
        let members = numbers(members)?;
        let offsets = numbers(offsets)?;
        let mut batch = Batch::new(Size::AtLeast(2));
        for (bounds, (start, end)) in
            offsets.windows(2).zip(floats(starts)?.into_iter().zip(floats(ends)?))
        {
            let Some(members) = members.get(bounds[0] as usize..bounds[1] as usize) else {
                fail!(BadArgument, "the batch has too few members; give one that a graph gave");
            };
            let durability = end - start;
            if durability.is_nan() || durability < 0.0 {
                let [start, end] = [start, end].map(Number);
                fail!(
                    BadArgument,
                    "the batch has a meeting from {start} to {end}; give the earlier first"
                );
            }
            batch.add(Meeting { members, start, end, durability, exact: true })?;
        }
        Ok(Task(self.0.begin_describe(&batch)?.map(description_arrays)))
    }

    /// `dataset` is this graph's, with the attribute added.
    #[wasm_bindgen(js_name = totalsBy)]
    pub fn totals_by(
        &self,
        dataset: Dataset,
        totals: TotalsArrays,
        attribute: &str,
    ) -> Result<JsValue> {
        let sums = totals.read()?.by(&dataset.0, attribute)?;
        Ok(object([
            ("categories", texts(&sums.categories)),
            ("members", Uint32Array::from(&*sums.members).into()),
            ("period", sums.period.as_deref().map(array).into()),
            ("pairs", Uint32Array::from(&*sums.pairs).into()),
            ("meetings", Uint32Array::from(&*sums.meetings).into()),
            ("total", array(&sums.total)),
        ]))
    }
}

fn texts(values: &[String]) -> JsValue {
    Array::from_iter(values.iter().map(JsValue::from)).into()
}

#[inline(never)]
fn array(values: &[f64]) -> JsValue {
    Float64Array::from(values).into()
}

/// What was not asked for is undefined.
fn totals_arrays(totals: Totals) -> Result<JsValue> {
    let optional = |values: &Option<Vec<f64>>| values.as_deref().map(array).into();
    Ok(object([
        ("arity", totals.arity.into()),
        ("members", Uint32Array::from(&*totals.members).into()),
        ("offsets", totals.offsets.as_deref().map(Uint32Array::from).into()),
        ("period", optional(&totals.period)),
        ("meetings", Uint32Array::from(&*totals.meetings).into()),
        ("longest", array(&totals.longest)),
        ("first", array(&totals.first)),
        ("last", array(&totals.last)),
        ("total", array(&totals.total)),
        ("observed", array(&totals.observed)),
        ("share", array(&totals.share)),
        ("expected", optional(&totals.expected)),
        ("p", optional(&totals.p)),
    ]))
}

fn description_arrays(found: Descriptions) -> Result<JsValue> {
    Ok(object([
        ("closest", array(&found.closest)),
        ("closestAt", array(&found.closest_at)),
        ("positions", array(&found.positions)),
        ("travelled", array(&found.travelled)),
        ("place", texts(&found.place)),
    ]))
}
