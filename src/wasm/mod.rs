//! The thin layer under the npm package. It holds no algorithm, and `www/api` hides it.
//!
//! Options come in as plain objects, and bulk data goes both ways as typed arrays.

#[cfg(any(feature = "wasm-whole", feature = "wasm-table"))]
mod conditions;
mod dataset;
#[cfg(feature = "wasm-engine")]
mod engine;
#[cfg(feature = "wasm-table")]
mod export;
#[cfg(feature = "wasm-whole")]
mod feed;
#[cfg(feature = "wasm-points")]
mod points;
#[cfg(feature = "wasm-engine")]
mod rows;
#[cfg(feature = "wasm-whole")]
mod stream;
#[cfg(feature = "wasm-table")]
mod table;
#[cfg(feature = "wasm-engine")]
mod task;
#[cfg(feature = "wasm-whole")]
mod totals;
#[cfg(any(feature = "wasm-whole", feature = "wasm-table"))]
mod totals_arrays;
#[cfg(feature = "wasm-contacts")]
mod tracks;

use js_sys::{Array, Float64Array, Object, Reflect, Uint32Array};
use wasm_bindgen::prelude::*;

use crate::model::option::Sentence;
use crate::model::{Error, Note, Result, Spelling, Texts, memory};

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

/// A plain object, of which the facade makes a `PerdureError`.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        told(error.code().as_str(), "error", &error.sentence)
    }
}

/// A note or an error, worded for JavaScript.
fn told(code: &str, level: &str, sentence: &Sentence) -> JsValue {
    let option = sentence.option().map(|option| Spelling::CamelCase.name(option.as_str()));
    object([
        ("code", code.into()),
        ("level", level.into()),
        ("option", option.into()),
        ("message", sentence.spelled(Spelling::CamelCase).into()),
        ("plain", sentence.spelled(Spelling::Omitted).into()),
    ])
}

fn note_details(notes: &[Note]) -> Array {
    let detail = |note: &Note| told(note.code().as_str(), note.level().as_str(), &note.sentence);
    notes.iter().map(detail).collect()
}

fn object<const N: usize>(fields: [(&str, JsValue); N]) -> JsValue {
    let object = Object::new();
    for (name, value) in fields {
        // Setting a property of a new plain object cannot throw.
        _ = Reflect::set(&object, &name.into(), &value);
    }
    object.into()
}

fn floats(array: &Float64Array) -> Result<Vec<f64>> {
    let mut copy = memory::filled(0.0, array.length() as usize)?;
    array.copy_to(&mut copy);
    Ok(copy)
}

fn numbers(array: &Uint32Array) -> Result<Vec<u32>> {
    let mut copy = memory::filled(0, array.length() as usize)?;
    array.copy_to(&mut copy);
    Ok(copy)
}

/// The texts in some runs, within each of which a NUL parts them.
fn split(runs: &Array) -> Result<Texts> {
    let mut texts = Texts::default();
    for run in runs.iter() {
        run.as_string().unwrap_or_default().split('\0').try_for_each(|text| texts.push(text))?;
    }
    Ok(texts)
}
