//! What the element needs of a graph of tracks, in order to draw them as the engine has them.

use js_sys::{Float64Array, Uint8Array, Uint32Array};
use wasm_bindgen::prelude::*;

use super::engine::Graph;
use super::object;
use crate::dataset::Input;
use crate::model::{Result, fail, memory};

/// The mark of a fix that a condition leaves in no stretch.
const LEFT_OUT: u8 = 2;

#[wasm_bindgen]
impl Graph {
    /// The fixes in order, and where each stretch of them ends.
    pub fn fixes(&self) -> Result<JsValue> {
        let Input::Tracks(tracks) = self.0.dataset().input() else {
            fail!(BadArgument, "this graph is not of tracks");
        };
        let mut ends_stretch = memory::filled(LEFT_OUT, tracks.times.len())?;
        for stretch in tracks.stretches.iter() {
            ends_stretch[stretch.first_fix as usize..stretch.last_fix as usize].fill(0);
            ends_stretch[stretch.last_fix as usize] = 1;
        }
        let schedule = tracks.schedule()?;
        Ok(object([
            ("offsets", Uint32Array::from(&*tracks.order.firsts).into()),
            ("times", Float64Array::from(tracks.times.as_slice()).into()),
            ("coords", Float64Array::from(tracks.coords.as_slice()).into()),
            ("endsStretch", Uint8Array::from(&*ends_stretch).into()),
            ("maxGap", tracks.max_gap.into()),
            ("step", schedule.step.unwrap_or(0.0).into()),
            ("defaultGap", schedule.default_gap.into()),
        ]))
    }
}
