//! Graphs and views, whose long calls are [`Task`]s that JavaScript runs in slices.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::{Array, Float64Array};
use wasm_bindgen::prelude::*;

use super::dataset::Dataset;
use super::task::{Task, arrays};
use super::{floats, note_details, object};
use crate::engine::Slider;
use crate::model::{Delta, Query, Result, Update, ViewOptions, memory};
use crate::suggest::suggest;
use crate::view::Transition;

#[wasm_bindgen]
extern "C" {
    /// A query whose types the facade has checked. Reading it through serde would add a tenth to
    /// the download.
    #[wasm_bindgen(typescript_type = "object")]
    pub type QueryOptions;
    #[wasm_bindgen(method, getter)]
    fn pattern(this: &QueryOptions) -> String;
    #[wasm_bindgen(method, getter)]
    fn radius(this: &QueryOptions) -> Option<f64>;
    #[wasm_bindgen(method, getter)]
    fn bridge(this: &QueryOptions) -> f64;
    #[wasm_bindgen(method, getter)]
    fn tau(this: &QueryOptions) -> f64;
    #[wasm_bindgen(method, getter)]
    fn eps(this: &QueryOptions) -> f64;
    #[wasm_bindgen(method, getter, js_name = from)]
    fn earliest(this: &QueryOptions) -> f64;
    #[wasm_bindgen(method, getter, js_name = to)]
    fn latest(this: &QueryOptions) -> f64;
}

pub fn query(given: QueryOptions) -> Result<Query> {
    Ok(Query {
        pattern: given.pattern().parse()?,
        radius: given.radius(),
        tau: given.tau(),
        eps: given.eps(),
        bridge: given.bridge(),
        window: [given.earliest(), given.latest()],
    })
}

#[wasm_bindgen]
pub struct Graph(pub(super) crate::Graph);

#[wasm_bindgen]
impl Graph {
    #[wasm_bindgen(constructor)]
    pub fn new(dataset: Dataset) -> Result<Self> {
        crate::Graph::from_dataset(&dataset.0).map(Self)
    }

    /// Its data set, to be put under conditions.
    #[cfg(feature = "wasm-whole")]
    pub fn dataset(&self) -> Dataset {
        Dataset(self.0.dataset().clone())
    }

    pub fn notes(&self) -> Array {
        note_details(self.0.note_details())
    }

    /// A radius and a tau. The radius of a contact list is NaN.
    pub fn suggest(&self, units: &[f64]) -> Result<Vec<f64>> {
        suggest(&self.0, units).map(|found| vec![found.radius.unwrap_or(f64::NAN), found.tau])
    }

    pub fn spectrum(&self, options: QueryOptions, taus: &Float64Array) -> Result<Task> {
        let task = self.0.begin_spectrum(&query(options)?, &floats(taus)?)?;
        Ok(Task(
            task.map(|counts| Ok(Array::from_iter(counts.into_iter().map(JsValue::from)).into())),
        ))
    }

    pub fn list(&self, options: QueryOptions) -> Result<Task> {
        self.0.begin_batches(query(options)?, arrays).map(Task)
    }

    pub fn top(&self, options: QueryOptions, k: usize) -> Result<Task> {
        Ok(Task(self.0.begin_top(&query(options)?, k)?.map(|batch| Ok(arrays(&batch)))))
    }

    pub fn survey(&self, options: QueryOptions, times: &Float64Array) -> Result<Task> {
        let task = self.0.begin_survey(&query(options)?, &floats(times)?)?;
        Ok(Task(task.map(|survey| {
            let floats = |counts: Vec<u64>| {
                let counts = memory::collect(counts.iter().map(|&count| count as f64));
                counts.map(|counts| Float64Array::from(&*counts).into())
            };
            Ok(object([
                ("pointCounts", floats(survey.point_counts)?),
                ("alive", floats(survey.alive)?),
            ]))
        })))
    }

    pub fn witnesses(&self, options: QueryOptions, a: u32, b: u32) -> Result<JsValue> {
        Ok(arrays(&self.0.witnesses(&query(options)?, a, b)?))
    }

    pub fn view(&self, options: QueryOptions, limit: f64) -> Result<View> {
        let view = self.0.view(ViewOptions { query: query(options)?, limit: limit as usize })?;
        Ok(View(Rc::new(RefCell::new(view))))
    }
}

#[wasm_bindgen]
pub struct View(Rc<RefCell<crate::View>>);

#[wasm_bindgen]
impl View {
    /// The facade finishes or frees one such task before it asks for the next.
    pub fn update(
        &self,
        tau: Option<f64>,
        eps: Option<f64>,
        radius: Option<f64>,
        bridge: Option<f64>,
        limit: Option<usize>,
    ) -> Result<Task> {
        let update = Update { tau, eps, radius, bridge, limit };
        let view = Self(self.0.clone());
        let preparation = self.0.borrow().preparation(update)?;
        let begin = move || Ok(view.task(view.0.borrow().begin(update)?));
        crate::Task::after(preparation, begin).map(Task)
    }

    /// Gets ready for a drag of `tau`, `eps`, `radius` or `bridge`, as an update with an empty delta.
    pub fn rehearse(&self, slider: &str) -> Result<Task> {
        let slider = match slider {
            "radius" => Some(Slider::Radius),
            "eps" => Some(Slider::Eps),
            "bridge" => Some(Slider::Bridge),
            _ => None,
        };
        Ok(Task(self.task(self.0.borrow().rehearse(slider)?)))
    }

    fn task(&self, transition: Transition) -> crate::Task<'static, JsValue> {
        let view = self.0.clone();
        let task = crate::View::task(transition, move |done| view.borrow_mut().commit(done));
        task.map(|Delta { added, removed, .. }| {
            Ok(object([("added", arrays(&added)), ("removed", arrays(&removed))]))
        })
    }
}

#[cfg(feature = "trace")]
#[wasm_bindgen(js_name = startTrace)]
pub fn start_trace() {
    crate::trace::recorder::start();
}

#[cfg(feature = "trace")]
#[wasm_bindgen(js_name = stopTrace)]
pub fn stop_trace() -> Vec<f64> {
    crate::trace::recorder::stop()
}
