//! Floats to and from decimal text. The engine's WebAssembly module leaves this to JavaScript,
//! since the standard library's tables would be a seventh of its download.

use std::fmt;

#[cfg(all(target_arch = "wasm32", feature = "wasm-engine", not(feature = "table")))]
mod host {
    use wasm_bindgen::JsValue;

    pub fn parse(text: &str) -> Option<f64> {
        Some(JsValue::from(text).unchecked_into_f64()).filter(|value| !value.is_nan())
    }

    pub fn shortest(value: f64) -> String {
        js_sys::Array::of1(&value.into()).join("").as_string().unwrap_or_default()
    }

    pub fn two_digits(value: f64) -> String {
        js_sys::Number::from(value).to_exponential(1).map(String::from).unwrap_or_default()
    }
}

#[cfg(not(all(target_arch = "wasm32", feature = "wasm-engine", not(feature = "table"))))]
mod host {
    pub fn parse(text: &str) -> Option<f64> {
        text.parse().ok()
    }

    pub fn shortest(value: f64) -> String {
        let mut text = format!("{value:?}");
        text.truncate(text.strip_suffix(".0").map_or(text.len(), str::len));
        text
    }

    pub fn two_digits(value: f64) -> String {
        format!("{value:.1e}")
    }
}

pub use host::parse;

/// To two significant digits.
pub fn round(value: f64) -> f64 {
    parse(&host::two_digits(value)).unwrap_or(value)
}

/// Shows a number as a person would type it: `2`, `0.5`, `1e300`, `Infinity`.
pub struct Number(pub f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_infinite() {
            return f.write_str(if self.0 > 0.0 { "Infinity" } else { "-Infinity" });
        }
        f.write_str(&host::shortest(self.0))
    }
}
