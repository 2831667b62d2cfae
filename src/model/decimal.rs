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

/// Drops the digits of a computed value that are only the rounding of operands as large as
/// `scale`, or as the value itself: `0.3 - 0.1` becomes `0.2`.
pub fn without_noise(value: f64, scale: f64) -> f64 {
    if value.fract() == 0.0 || !value.is_finite() {
        return value;
    }
    let noise = 2.0 * f64::EPSILON * scale.max(value.abs());
    let rounded = |digits: usize| format!("{value:.digits$e}").parse().unwrap_or(value);
    // Digits after the first. The shortest that is within the noise wins, and f64 has about 15.
    [8, 12, 14]
        .into_iter()
        .map(rounded)
        .find(|short: &f64| (short - value).abs() <= noise)
        .unwrap_or(value)
}
