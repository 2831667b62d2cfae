//! The arrays that a graph was made from, for making it again in the module that has every call.

use js_sys::{Float64Array, Uint32Array};
use wasm_bindgen::prelude::*;

use super::engine::Graph;
use super::object;
use crate::dataset::Input;
use crate::model::{Contacts, HAS_CONTACTS, HAS_POINTS, Points, Result, Tracks, memory};

#[wasm_bindgen]
impl Graph {
    /// The long arrays. The facade keeps the rest, such as the metric and the breaks.
    pub fn rows(&self) -> Result<JsValue> {
        match self.0.dataset().input() {
            Input::Points(points) if HAS_POINTS => Ok(of_points(points)),
            Input::Tracks(tracks) if HAS_CONTACTS => of_tracks(tracks),
            Input::Contacts(contacts) if HAS_CONTACTS => of_contacts(contacts),
            _ => Ok(JsValue::UNDEFINED),
        }
    }
}

fn floats(values: &[f64]) -> JsValue {
    Float64Array::from(values).into()
}

fn float_column<Row>(rows: &[Row], value: impl Fn(&Row) -> f64) -> Result<JsValue> {
    Ok(floats(&memory::collect(rows.iter().map(value))?))
}

fn number_column<Row>(rows: &[Row], value: impl Fn(&Row) -> u32) -> Result<JsValue> {
    Ok(Uint32Array::from(&*memory::collect(rows.iter().map(value))?).into())
}

fn of_points(points: &Points) -> JsValue {
    let entities = Some(points.entities.as_slice()).filter(|entities| !entities.is_empty());
    object([
        ("coords", floats(&points.coords)),
        ("starts", floats(&points.starts)),
        ("ends", floats(&points.ends)),
        ("entities", entities.map(Uint32Array::from).into()),
    ])
}

fn of_tracks(tracks: &Tracks) -> Result<JsValue> {
    let (rows, dim) = (tracks.order.given_rows, tracks.dim);
    let mut entities = memory::filled(0, rows)?;
    let mut times = memory::filled(0.0, rows)?;
    let mut coords = memory::filled(0.0, rows * dim)?;
    for entity in 0..tracks.entities() {
        for fix in tracks.fixes_of(entity) {
            let row = tracks.order.row_of(fix);
            entities[row] = entity as u32;
            times[row] = tracks.times[fix];
            coords[row * dim..][..dim].copy_from_slice(tracks.position(fix));
        }
    }
    // The rows that were skipped for repeating another now repeat the first, and are skipped again.
    for &row in &tracks.order.repeated {
        entities[row as usize] = entities[0];
        times[row as usize] = times[0];
    }
    Ok(object([
        ("entities", Uint32Array::from(&*entities).into()),
        ("times", floats(&times)),
        ("coords", floats(&coords)),
    ]))
}

fn of_contacts(Contacts { rows, .. }: &Contacts) -> Result<JsValue> {
    Ok(object([
        ("sources", number_column(rows, |row| row.pair[0])?),
        ("targets", number_column(rows, |row| row.pair[1])?),
        ("starts", float_column(rows, |row| row.start)?),
        ("ends", float_column(rows, |row| row.end)?),
    ]))
}
