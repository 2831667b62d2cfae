//! Conditions, and the attributes that they test, which JavaScript sends only when they are needed.

use js_sys::{Array, Float64Array};
use wasm_bindgen::prelude::*;

use super::dataset::Dataset;
use super::{floats, split};
use crate::dataset::{Area, Cells, Test};
use crate::model::{Result, Texts, fail};

#[wasm_bindgen]
extern "C" {
    /// Conditions whose types the facade has checked.
    #[wasm_bindgen(typescript_type = "object")]
    pub type ConditionOptions;
    #[wasm_bindgen(method, getter, js_name = "where")]
    fn where_(this: &ConditionOptions) -> Array;
    #[wasm_bindgen(method, getter)]
    fn between(this: &ConditionOptions) -> Option<Array>;
    #[wasm_bindgen(method, getter)]
    fn with(this: &ConditionOptions) -> Array;
    #[wasm_bindgen(method, getter)]
    fn bounds(this: &ConditionOptions) -> Option<Float64Array>;
    /// For each polygon, its rings, each a `Float64Array`.
    #[wasm_bindgen(method, getter)]
    fn polygons(this: &ConditionOptions) -> Option<Array>;
    #[wasm_bindgen(method, getter, js_name = minSpeed)]
    fn min_speed(this: &ConditionOptions) -> Option<f64>;
    #[wasm_bindgen(method, getter, js_name = maxSpeed)]
    fn max_speed(this: &ConditionOptions) -> Option<f64>;
}

fn tests(texts: &Array) -> Result<Vec<Test>> {
    let mut tests = Vec::new();
    for text in texts.iter() {
        tests.push(text.as_string().unwrap_or_default().parse()?);
    }
    Ok(tests)
}

fn area(given: &ConditionOptions) -> Result<Option<Area>> {
    if let Some(bounds) = given.bounds() {
        let [west, south, east, north] = [0, 1, 2, 3].map(|side| bounds.get_index(side));
        return Area::bounds(west, south, east, north).map(Some);
    }
    let Some(given) = given.polygons() else { return Ok(None) };
    let mut polygons = Vec::new();
    for rings in given.iter() {
        let mut polygon = Vec::new();
        for ring in rings.unchecked_into::<Array>().iter() {
            polygon.push(floats(ring.unchecked_ref())?.as_chunks().0.to_vec());
        }
        polygons.push(polygon);
    }
    Area::polygons(polygons).map(Some)
}

pub fn conditions(given: &ConditionOptions) -> Result<crate::Conditions> {
    let side = |sides: &Array, side: u32| tests(sides.get(side).unchecked_ref());
    let between = match given.between() {
        Some(sides) => Some([side(&sides, 0)?, side(&sides, 1)?]),
        None => None,
    };
    Ok(crate::Conditions {
        where_: tests(&given.where_())?,
        area: area(given)?,
        min_speed: given.min_speed(),
        max_speed: given.max_speed(),
        between,
        with: tests(&given.with())?,
    })
}

#[wasm_bindgen]
impl Dataset {
    #[wasm_bindgen(js_name = setIds)]
    pub fn set_ids(&mut self, ids: &Array, column: Option<String>) -> Result<()> {
        if ids.length() > 0 {
            self.0.entities.ids = split(ids)?.into();
        }
        self.0.attributes.id_column = column;
        Ok(())
    }

    /// An attribute with neither texts nor numbers is known only by its name, and must not be used.
    #[wasm_bindgen(js_name = setAttribute)]
    pub fn set_attribute(
        &mut self,
        name: &str,
        texts: Option<Array>,
        numbers: Option<Float64Array>,
    ) -> Result<()> {
        let is_sent = texts.is_some() || numbers.is_some();
        let cells = match (texts, numbers) {
            (Some(texts), _) => Cells::Texts(split(&texts)?.into()),
            (_, Some(numbers)) => Cells::Numbers(floats(&numbers)?.into()),
            _ => Cells::Texts(Texts::default().into()),
        };
        let rows = self.0.input.rows();
        if is_sent && cells.len() != rows {
            let len = cells.len();
            fail!(
                LengthMismatch,
                "the attribute {name:?} has {len} values; give one for each of the {rows} rows"
            );
        }
        self.0.attributes.set(name, cells);
        Ok(())
    }

    /// Puts it under some more conditions.
    pub fn restrict(&mut self, given: ConditionOptions) -> Result<()> {
        self.0 = self.0.restrict(&conditions(&given)?)?;
        Ok(())
    }
}
