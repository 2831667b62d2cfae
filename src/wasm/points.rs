//! What the element needs of a graph of points that stand still.

use js_sys::{Float64Array, Uint32Array};
use wasm_bindgen::prelude::*;

use super::engine::{Graph, QueryOptions, query};
use crate::model::{Result, memory};

#[wasm_bindgen]
impl Graph {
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
