//! The thin layer under the npm package. It holds no algorithm, and `www/api` hides it.
//!
//! Options come in as plain objects, and bulk data goes both ways as typed arrays.

#[cfg(feature = "wasm-contacts")]
mod contacts;
#[cfg(feature = "wasm-engine")]
mod engine;
#[cfg(feature = "wasm-table")]
mod export;
#[cfg(feature = "wasm-points")]
mod points;
#[cfg(feature = "wasm-points")]
mod stream;
#[cfg(feature = "wasm-table")]
mod table;
#[cfg(feature = "wasm-engine")]
mod task;

use js_sys::{Float64Array, Object, Reflect};
use wasm_bindgen::prelude::*;

use crate::model::{Error, Result, memory};

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

/// A plain `{ code, message }`, of which the facade makes a `PerdureError`.
impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        object([("code", error.code().as_str().into()), ("message", error.to_string().into())])
    }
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
