//! Long calls, which JavaScript runs in slices.

use js_sys::{Float64Array, Uint8Array, Uint32Array};
use wasm_bindgen::prelude::*;

use super::object;
use crate::engine::Job;
use crate::model::{Batch, Result};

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

#[wasm_bindgen]
pub struct Task(pub(super) crate::Task<'static, JsValue>);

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

    /// The answer, once a step has returned true.
    pub fn take(&mut self) -> Result<JsValue> {
        self.0.take()
    }
}
