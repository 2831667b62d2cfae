//! Graphs of points that stand still.

use std::sync::Arc;

use js_sys::{Float64Array, Function, Uint32Array};
use wasm_bindgen::prelude::*;

use super::engine::{Graph, QueryOptions, numbers, query};
use super::floats;
use crate::model::{Distance, Metric, Points, Result, memory};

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
            points = points.with_entities(numbers(&entities)?)?;
        }
        crate::Graph::new(points, metric).map(Self)
    }

    /// Builds the index now, where the first query would.
    pub fn prepare(&self) -> Result<()> {
        self.0.index().map(drop)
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
}
