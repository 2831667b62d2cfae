//! Graphs of tracks and of contact lists. They have a module of their own, so that neither they nor
//! points download the other's back end.

use js_sys::{Float64Array, Uint32Array};
use wasm_bindgen::prelude::*;

use super::engine::{Graph, numbers};
use super::floats;
use crate::model::{Contacts, Result, Tracks};

#[wasm_bindgen]
impl Graph {
    #[wasm_bindgen(js_name = fromTracks)]
    pub fn from_tracks(
        entities: &Uint32Array,
        times: &Float64Array,
        coords: &Float64Array,
        dim: usize,
        metric: &str,
        max_gap: Option<f64>,
    ) -> Result<Self> {
        let mut tracks = Tracks::numbered(
            &numbers(entities)?,
            floats(times)?,
            floats(coords)?,
            dim,
            metric.parse()?,
        )?;
        if let Some(max_gap) = max_gap {
            tracks = tracks.max_gap(max_gap)?;
        }
        crate::Graph::from_tracks(tracks).map(Self)
    }

    #[wasm_bindgen(js_name = fromContacts)]
    pub fn from_contacts(
        sources: &Uint32Array,
        targets: &Uint32Array,
        starts: &Float64Array,
        ends: &Float64Array,
    ) -> Result<Self> {
        let contacts = Contacts::numbered(
            &numbers(sources)?,
            &numbers(targets)?,
            &floats(starts)?,
            &floats(ends)?,
        )?;
        Ok(Self(crate::Graph::from_contacts(contacts)))
    }

    /// That of tracks, whether it was given or not.
    #[wasm_bindgen(js_name = maxGap)]
    pub fn max_gap(&self) -> Option<f64> {
        Some(self.0.contact_data()?.tracks()?.max_gap)
    }
}
