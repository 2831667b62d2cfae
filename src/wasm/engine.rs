//! Graphs and views, whose long calls are [`Task`]s that JavaScript runs in slices.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use js_sys::{Float64Array, Function, Uint8Array, Uint32Array};
use wasm_bindgen::prelude::*;

use super::{floats, object};
use crate::engine::{Job, Slider};
use crate::model::{Batch, Distance, Metric, Points, Query, Result, Update, ViewOptions, memory};
use crate::sinks::{Listing, Surveying, Tally, Top};
use crate::suggest::suggest;
use crate::view::Transition;

#[wasm_bindgen]
extern "C" {
    /// Found in windows, in workers and in Node alike.
    #[wasm_bindgen(thread_local_v2, js_name = performance)]
    static PERFORMANCE: web_sys::Performance;

    /// A query whose types the facade has checked. Reading it through serde would add a tenth to
    /// the download.
    #[wasm_bindgen(typescript_type = "object")]
    pub type QueryOptions;
    #[wasm_bindgen(method, getter)]
    fn pattern(this: &QueryOptions) -> String;
    #[wasm_bindgen(method, getter)]
    fn radius(this: &QueryOptions) -> f64;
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
    let query = Query::new(given.radius(), given.tau()).pattern(given.pattern().parse()?);
    Ok(query.eps(given.eps()).window(given.earliest(), given.latest()))
}

/// The facade's wrapper of a caller's function. It returns a number, or else what went wrong.
struct Callback(Function);

impl Distance for Callback {
    fn between(&self, a: usize, b: usize) -> std::result::Result<f64, String> {
        let answer = self.0.call2(&JsValue::NULL, &(a as u32).into(), &(b as u32).into());
        let answer = answer.unwrap_or_else(|thrown| thrown);
        answer.as_f64().ok_or_else(|| answer.as_string().unwrap_or_default())
    }
}

/// Copies a batch out of WebAssembly memory.
fn arrays(batch: &Batch) -> JsValue {
    object([
        ("arity", batch.arity().into()),
        ("members", Uint32Array::from(batch.members()).into()),
        ("starts", Float64Array::from(batch.starts()).into()),
        ("ends", Float64Array::from(batch.ends()).into()),
        ("durabilities", Float64Array::from(batch.durabilities()).into()),
        ("exact", Uint8Array::from(batch.exact()).into()),
    ])
}

#[wasm_bindgen]
pub struct Graph(crate::Graph);

#[wasm_bindgen]
impl Graph {
    /// `metric` is a name or a function.
    #[wasm_bindgen(constructor)]
    pub fn new(
        coords: &Float64Array,
        dim: usize,
        starts: &Float64Array,
        ends: &Float64Array,
        entities: Option<Uint32Array>,
        metric: JsValue,
    ) -> Result<Self> {
        let metric = match metric.as_string() {
            Some(name) => name.parse()?,
            None => Metric::Custom(Arc::new(Callback(metric.unchecked_into()))),
        };
        let mut points = Points::new(floats(coords)?, dim, floats(starts)?, floats(ends)?)?;
        if let Some(entities) = entities {
            let mut copy = memory::filled(0, entities.length() as usize)?;
            entities.copy_to(&mut copy);
            points = points.with_entities(copy)?;
        }
        crate::Graph::new(points, metric).map(Self)
    }

    /// Builds the index now, where the first query would.
    pub fn prepare(&self) -> Result<()> {
        self.0.index().map(drop)
    }

    pub fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }

    /// A radius and a tau.
    pub fn suggest(&self, units: &[f64]) -> Result<Vec<f64>> {
        suggest(&self.0, units).map(|found| vec![found.radius, found.tau])
    }

    pub fn spectrum(&self, options: QueryOptions, taus: &Float64Array) -> Result<Task> {
        Ok(Task(Box::new(Tally::new(self.0.backend(), &query(options)?, &floats(taus)?)?)))
    }

    pub fn list(&self, options: QueryOptions) -> Result<Task> {
        Ok(Task(Box::new(self.0.list(&query(options)?)?)))
    }

    pub fn top(&self, options: QueryOptions, k: usize) -> Result<Task> {
        Ok(Task(Box::new(Top::new(self.0.backend(), &query(options)?, k)?)))
    }

    pub fn survey(&self, options: QueryOptions, times: &Float64Array) -> Result<Task> {
        Ok(Task(Box::new(Surveying::new(self.0.backend(), &query(options)?, &floats(times)?)?)))
    }

    /// Each row's start and end once ids are merged; NaN for a row that joined another.
    pub fn lifespans(&self) -> Result<Float64Array> {
        let index = self.0.index()?;
        let mut times = memory::filled([f64::NAN; 2], index.rows())?;
        index.lives().for_each(|life| times[life.row as usize] = [life.start, life.end]);
        Ok(times.as_flattened().into())
    }

    /// The distance from each of these rows to each.
    pub fn distances(&self, rows: &[u32]) -> Result<Vec<f64>> {
        self.0.index()?.distances(rows)
    }

    pub fn cells(&self, options: QueryOptions) -> Result<Uint32Array> {
        Ok(self.0.index()?.cells(&query(options)?)?[..].into())
    }

    #[wasm_bindgen(js_name = epsWouldHelp)]
    pub fn eps_would_help(&self, options: QueryOptions) -> Result<bool> {
        crate::points::eps_would_help(&*self.0.index()?, &query(options)?)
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
    pub fn update(&self, tau: Option<f64>, eps: Option<f64>, radius: Option<f64>) -> Result<Task> {
        let transition = self.0.borrow().begin(Update { tau, eps, radius })?;
        Ok(self.task(transition))
    }

    /// Gets ready for a drag of `tau`, `eps` or `radius`, as an update with an empty delta.
    pub fn rehearse(&self, slider: &str) -> Result<Task> {
        let slider = match slider {
            "radius" => Some(Slider::Radius),
            "eps" => Some(Slider::Eps),
            _ => None,
        };
        Ok(self.task(self.0.borrow().rehearse(slider)?))
    }

    fn task(&self, transition: Transition) -> Task {
        Task(Box::new(Updating { view: self.0.clone(), transition: Some(transition) }))
    }
}

/// A job whose outcome can be handed to JavaScript.
trait Deliverable: Job {
    fn take(&mut self) -> Result<JsValue>;
}

impl Deliverable for Tally {
    fn take(&mut self) -> Result<JsValue> {
        Ok(self.counts()?.into_iter().map(JsValue::from).collect::<js_sys::Array>().into())
    }
}

impl Deliverable for Listing {
    fn take(&mut self) -> Result<JsValue> {
        Ok(self.deliver(arrays))
    }
}

impl Deliverable for Surveying {
    fn take(&mut self) -> Result<JsValue> {
        let survey = Surveying::take(self);
        let floats = |counts: Vec<u64>| {
            let counts = memory::collect(counts.iter().map(|&count| count as f64));
            counts.map(|counts| Float64Array::from(&*counts).into())
        };
        Ok(object([
            ("pointCounts", floats(survey.point_counts)?),
            ("alive", floats(survey.alive)?),
        ]))
    }
}

impl Deliverable for Top {
    fn take(&mut self) -> Result<JsValue> {
        Ok(arrays(&self.results()?))
    }
}

struct Updating {
    view: Rc<RefCell<crate::View>>,
    /// Absent once committed.
    transition: Option<Transition>,
}

impl Job for Updating {
    fn step(&mut self) -> Result<bool> {
        self.transition.as_mut().map_or(Ok(true), Job::step)
    }

    fn progress(&self) -> f64 {
        self.transition.as_ref().map_or(1.0, Job::progress)
    }
}

impl Deliverable for Updating {
    fn take(&mut self) -> Result<JsValue> {
        let Some(transition) = self.transition.take() else { return Ok(JsValue::UNDEFINED) };
        let delta = self.view.borrow_mut().commit(transition)?;
        Ok(object([("added", arrays(&delta.added)), ("removed", arrays(&delta.removed))]))
    }
}

#[wasm_bindgen]
pub struct Task(Box<dyn Deliverable>);

#[wasm_bindgen]
impl Task {
    /// Works for about this long. Returns true when there is something to take.
    pub fn step(&mut self, milliseconds: f64) -> Result<bool> {
        let now = || PERFORMANCE.with(web_sys::Performance::now);
        let deadline = now() + milliseconds;
        while !self.0.step()? {
            if now() >= deadline {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn progress(&self) -> f64 {
        self.0.progress()
    }

    pub fn take(&mut self) -> Result<JsValue> {
        self.0.take()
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
