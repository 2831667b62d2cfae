//! Totals that JavaScript hands back, to be added up further or written.

use js_sys::{Float64Array, Uint32Array};
use wasm_bindgen::prelude::*;

use super::{floats, numbers};
use crate::model::Result;
use crate::totals::Totals;

#[wasm_bindgen]
extern "C" {
    /// Arrays whose types the facade has checked.
    #[wasm_bindgen(typescript_type = "object")]
    pub type TotalsArrays;
    #[wasm_bindgen(method, getter)]
    fn arity(this: &TotalsArrays) -> usize;
    #[wasm_bindgen(method, indexing_getter)]
    fn counts(this: &TotalsArrays, field: &str) -> Option<Uint32Array>;
    #[wasm_bindgen(method, indexing_getter)]
    fn measures(this: &TotalsArrays, field: &str) -> Option<Float64Array>;
}

impl TotalsArrays {
    pub fn read(&self) -> Result<Totals> {
        let counts = |field| self.counts(field).as_ref().map(numbers).transpose();
        let measures = |field| self.measures(field).as_ref().map(floats).transpose();
        Ok(Totals {
            arity: self.arity(),
            members: counts("members")?.unwrap_or_default(),
            offsets: counts("offsets")?,
            period: measures("period")?,
            meetings: counts("meetings")?.unwrap_or_default(),
            longest: measures("longest")?.unwrap_or_default(),
            first: measures("first")?.unwrap_or_default(),
            last: measures("last")?.unwrap_or_default(),
            total: measures("total")?.unwrap_or_default(),
            observed: measures("observed")?.unwrap_or_default(),
            share: measures("share")?.unwrap_or_default(),
            expected: measures("expected")?,
            p: measures("p")?,
        })
    }
}
