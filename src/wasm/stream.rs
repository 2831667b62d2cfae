//! Streams, whose ids are JavaScript values.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use js_sys::Array;
use wasm_bindgen::prelude::*;

use super::engine::{QueryOptions, query};
use super::object;
use crate::model::Result;
use crate::points::{Event, Events};

/// An id's text, by which it is compared and quoted, and the value to give back.
#[derive(Clone)]
struct Id(Rc<Spelled>);

struct Spelled {
    text: String,
    value: JsValue,
}

impl PartialEq for Id {
    fn eq(&self, other: &Self) -> bool {
        self.0.text == other.0.text
    }
}

impl Eq for Id {}

impl Hash for Id {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.text.hash(state);
    }
}

impl fmt::Debug for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.text)
    }
}

/// Nothing if there are no events, which is the common case and the cheapest.
fn report(Events { matured, ended }: Events<Id>) -> JsValue {
    if matured.is_empty() && ended.is_empty() {
        return JsValue::UNDEFINED;
    }
    // Flat, since each object made from here costs several calls into JavaScript.
    let flat = |events: &[Event<Id>]| -> JsValue {
        let list = Array::new();
        for event in events {
            list.push(&event.start.into());
            event.ids.iter().for_each(|id| _ = list.push(&id.0.value));
        }
        list.into()
    };
    let arity = matured.iter().chain(&ended).next().map_or(0, |event| event.ids.len());
    object([("arity", arity.into()), ("matured", flat(&matured)), ("ended", flat(&ended))])
}

#[wasm_bindgen]
pub struct Stream(crate::Stream<Id>);

#[wasm_bindgen]
impl Stream {
    #[wasm_bindgen(constructor)]
    pub fn new(dim: usize, metric: &str, options: QueryOptions) -> Result<Self> {
        crate::Stream::new(dim, metric.parse()?, &query(options)?).map(Self)
    }

    pub fn open(
        &mut self,
        text: String,
        id: JsValue,
        coords: &[f64],
        time: f64,
    ) -> Result<JsValue> {
        self.0.open(Id(Rc::new(Spelled { text, value: id })), coords, time).map(report)
    }

    pub fn close(&mut self, text: String, time: f64) -> Result<JsValue> {
        self.0.close(&Id(Rc::new(Spelled { text, value: JsValue::UNDEFINED })), time).map(report)
    }

    pub fn advance(&mut self, time: f64) -> Result<JsValue> {
        self.0.advance(time).map(report)
    }
}
