//! Graphs and views, whose long calls are [`Task`]s that JavaScript runs in slices.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::{Float64Array, Uint32Array};
use wasm_bindgen::prelude::*;

use super::floats;
use super::task::{Deliverable, Task, Updating, arrays};
use crate::engine::{Backend, Slider};
use crate::model::{Query, Result, Update, ViewOptions, memory};
use crate::sinks::{Listing, Surveying, Tally, Top};
use crate::suggest::suggest;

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

pub fn numbers(array: &Uint32Array) -> Result<Vec<u32>> {
    let mut copy = memory::filled(0, array.length() as usize)?;
    array.copy_to(&mut copy);
    Ok(copy)
}

#[wasm_bindgen]
pub struct Graph(pub(super) crate::Graph);

#[wasm_bindgen]
impl Graph {
    pub fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }

    /// A radius and a tau. The radius of a contact list is NaN.
    pub fn suggest(&self, units: &[f64]) -> Result<Vec<f64>> {
        suggest(&self.0, units).map(|found| vec![found.radius.unwrap_or(f64::NAN), found.tau])
    }

    pub fn spectrum(&self, options: QueryOptions, taus: &Float64Array) -> Result<Task> {
        let query = Query { tau: f64::INFINITY, ..query(options)? };
        let taus = floats(taus)?;
        let least_tau = Tally::least_tau(&query, &taus)?;
        self.task(&query, least_tau, move |backend| Tally::new(backend, &query, &taus))
    }

    pub fn list(&self, options: QueryOptions) -> Result<Task> {
        let query = query(options)?;
        self.task(&query, query.tau, move |backend| Listing::new(backend, &query))
    }

    pub fn top(&self, options: QueryOptions, k: usize) -> Result<Task> {
        let query = query(options)?;
        self.task(&query, query.tau, move |backend| Top::new(backend, &query, k))
    }

    pub fn survey(&self, options: QueryOptions, times: &Float64Array) -> Result<Task> {
        let query = query(options)?;
        let times = floats(times)?;
        self.task(&query, query.tau, move |backend| Surveying::new(backend, &query, &times))
    }

    fn task<T: Deliverable + 'static>(
        &self,
        query: &Query,
        least_tau: f64,
        begin: impl Fn(&dyn Backend) -> Result<T> + 'static,
    ) -> Result<Task> {
        let graph = self.0.clone();
        Task::after(graph.backend().preparation(query, least_tau)?, move || begin(graph.backend()))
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
    ) -> Result<Task> {
        let update = Update { tau, eps, radius, bridge };
        let view = self.0.clone();
        let preparation = view.borrow().preparation(update)?;
        Task::after(preparation, move || {
            Ok(Updating::new(view.clone(), view.borrow().begin(update)?))
        })
    }

    /// Gets ready for a drag of `tau`, `eps`, `radius` or `bridge`, as an update with an empty delta.
    pub fn rehearse(&self, slider: &str) -> Result<Task> {
        let slider = match slider {
            "radius" => Some(Slider::Radius),
            "eps" => Some(Slider::Eps),
            "bridge" => Some(Slider::Bridge),
            _ => None,
        };
        Ok(Task::of(Updating::new(self.0.clone(), self.0.borrow().rehearse(slider)?)))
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
