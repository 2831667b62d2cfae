//! Long calls, which JavaScript runs in slices.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::{Float64Array, Uint8Array, Uint32Array};
use wasm_bindgen::prelude::*;

use super::object;
use crate::engine::Job;
use crate::model::{Batch, Result, memory};
use crate::sinks::{Listing, Surveying, Tally, Top};
use crate::view::Transition;

#[wasm_bindgen]
extern "C" {
    /// Found in windows, in workers and in Node alike.
    #[wasm_bindgen(thread_local_v2, js_name = performance)]
    static PERFORMANCE: web_sys::Performance;
}

/// Copies a batch out of WebAssembly memory.
pub fn arrays(batch: &Batch) -> JsValue {
    let arrays = object([
        ("arity", batch.arity().into()),
        ("members", Uint32Array::from(batch.members()).into()),
        ("starts", Float64Array::from(batch.starts()).into()),
        ("ends", Float64Array::from(batch.ends()).into()),
        ("durabilities", Float64Array::from(batch.durabilities()).into()),
        ("exact", Uint8Array::from(batch.exact()).into()),
    ]);
    if let Some(offsets) = batch.offsets() {
        // Setting a property of a plain object cannot throw.
        _ = js_sys::Reflect::set(&arrays, &"offsets".into(), &Uint32Array::from(offsets));
    }
    arrays
}

/// A job whose outcome can be handed to JavaScript.
pub trait Deliverable: Job {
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

pub struct Updating {
    view: Rc<RefCell<crate::View>>,
    /// Absent once committed.
    transition: Option<Transition>,
}

impl Updating {
    pub fn new(view: Rc<RefCell<crate::View>>, transition: Transition) -> Self {
        Self { view, transition: Some(transition) }
    }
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
pub struct Task {
    stage: Stage,
    /// The share of the progress that goes to a preparation.
    prepared: f64,
}

enum Stage {
    Preparing { preparation: Box<dyn Job>, begin: Box<dyn Fn() -> Result<Box<dyn Deliverable>>> },
    Working(Box<dyn Deliverable>),
}

impl Task {
    pub fn of(job: impl Deliverable + 'static) -> Self {
        Self { stage: Stage::Working(Box::new(job)), prepared: 0.0 }
    }

    /// Begins a job once its preparation is done, or at once if it has none.
    pub fn after<T: Deliverable + 'static>(
        preparation: Option<Box<dyn Job>>,
        begin: impl Fn() -> Result<T> + 'static,
    ) -> Result<Self> {
        let Some(preparation) = preparation else { return begin().map(Self::of) };
        let begin = Box::new(move || begin().map(|job| Box::new(job) as _));
        Ok(Self { stage: Stage::Preparing { preparation, begin }, prepared: 0.5 })
    }

    fn advance(&mut self) -> Result<bool> {
        match &mut self.stage {
            Stage::Working(job) => job.step(),
            Stage::Preparing { preparation, begin } => {
                if preparation.step()? {
                    self.stage = Stage::Working(begin()?);
                }
                Ok(false)
            }
        }
    }
}

#[wasm_bindgen]
impl Task {
    /// Works for about this long. Returns true when there is something to take.
    pub fn step(&mut self, milliseconds: f64) -> Result<bool> {
        let now = || PERFORMANCE.with(web_sys::Performance::now);
        let deadline = now() + milliseconds;
        while !self.advance()? {
            if now() >= deadline {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn progress(&self) -> f64 {
        match &self.stage {
            Stage::Preparing { preparation, .. } => self.prepared * preparation.progress(),
            Stage::Working(job) => self.prepared + (1.0 - self.prepared) * job.progress(),
        }
    }

    pub fn take(&mut self) -> Result<JsValue> {
        match &mut self.stage {
            Stage::Preparing { .. } => Ok(JsValue::UNDEFINED),
            Stage::Working(job) => job.take(),
        }
    }
}
