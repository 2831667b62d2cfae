//! A data set, made from JavaScript's arrays. Graphs and exports are both made from one. Its ids
//! are already numbered, and the facade keeps them.

use js_sys::{Float64Array, Uint32Array};
use wasm_bindgen::prelude::*;

use super::{floats, numbers};
use crate::model::Result;

#[wasm_bindgen]
pub struct Dataset(pub(super) crate::Dataset);

#[cfg(any(feature = "wasm-points", feature = "wasm-table"))]
mod of_points {
    use std::sync::Arc;

    use js_sys::Function;

    use super::*;
    use crate::model::{Distance, Metric, Points};

    /// The facade's wrapper of a caller's function. It returns a number, or else what went wrong.
    struct Callback(Function);

    impl Distance for Callback {
        fn between(&self, a: usize, b: usize) -> std::result::Result<f64, String> {
            let answer = self.0.call2(&JsValue::NULL, &(a as u32).into(), &(b as u32).into());
            let answer = answer.unwrap_or_else(|thrown| thrown);
            answer.as_f64().ok_or_else(|| answer.as_string().unwrap_or_default())
        }
    }

    #[wasm_bindgen]
    impl Dataset {
        /// `metric` is a name or a function.
        pub fn points(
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
                points = points.with_entities(numbers(&entities)?)?;
            }
            Ok(Self(crate::Dataset::new(points.with_metric(metric))))
        }
    }
}

#[cfg(any(feature = "wasm-contacts", feature = "wasm-table"))]
#[wasm_bindgen]
impl Dataset {
    pub fn tracks(
        entities: &Uint32Array,
        times: &Float64Array,
        coords: &Float64Array,
        dim: usize,
        metric: &str,
        max_gap: Option<f64>,
        breaks: Option<Uint32Array>,
    ) -> Result<Self> {
        let [times, coords] = [floats(times)?, floats(coords)?].map(Into::into);
        let entities = numbers(entities)?;
        let tracks =
            crate::Tracks::numbered(&entities, times, coords, dim, metric.parse()?, max_gap)?;
        let breaks = breaks.as_ref().map(numbers).transpose()?.unwrap_or_default();
        Ok(Self(crate::Dataset::new(tracks.breaks(&breaks)?)))
    }

    pub fn contacts(
        sources: &Uint32Array,
        targets: &Uint32Array,
        starts: &Float64Array,
        ends: &Float64Array,
    ) -> Result<Self> {
        let [sources, targets] = [numbers(sources)?, numbers(targets)?];
        let contacts =
            crate::Contacts::numbered(&sources, &targets, &floats(starts)?, &floats(ends)?)?;
        Ok(Self(crate::Dataset::new(contacts)))
    }
}

#[cfg(any(feature = "wasm-whole", feature = "wasm-table"))]
#[wasm_bindgen]
impl Dataset {
    pub fn visits(
        entities: &Uint32Array,
        places: &Uint32Array,
        place_names: &js_sys::Array,
        starts: &Float64Array,
        ends: &Float64Array,
    ) -> Result<Self> {
        let mut names = crate::model::Texts::default();
        for name in place_names.iter() {
            names.push(&name.as_string().unwrap_or_default())?;
        }
        let [entities, places] = [numbers(entities)?, numbers(places)?];
        let visits =
            crate::Visits::numbered(&entities, &places, names, &floats(starts)?, &floats(ends)?)?;
        Ok(Self(crate::Dataset::new(visits)))
    }
}
