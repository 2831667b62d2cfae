//! The file reader, which is a module of its own so that headless users need not download it.

use js_sys::{Array, Float64Array, Function, Uint8Array};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::{object, options};
use crate::model::{Result, memory};
use crate::table::{ReadOptions, Table, formats, limits, rows};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Choices {
    coords: Vec<String>,
    lat: Option<String>,
    lon: Option<String>,
    start: Option<String>,
    end: Option<String>,
    duration: Option<String>,
    duration_unit: Option<String>,
    id: Option<String>,
    name: Option<String>,
    metric: Option<String>,
    as_of: Option<String>,
    dates: Option<String>,
    decimal: Option<String>,
    strict: bool,
}

fn read_options(value: JsValue) -> Result<ReadOptions> {
    let Choices {
        coords,
        lat,
        lon,
        start,
        end,
        duration,
        duration_unit,
        id,
        name,
        metric,
        as_of,
        dates,
        decimal,
        strict,
    } = options(value)?;
    let metric = metric.map(|name| name.parse()).transpose()?;
    let dates = dates.map(|name| name.parse()).transpose()?;
    let decimal = decimal.map(|name| name.parse()).transpose()?;
    Ok(ReadOptions {
        coords,
        lat,
        lon,
        start,
        end,
        duration,
        duration_unit,
        id,
        name,
        metric,
        as_of,
        dates,
        decimal,
        strict,
    })
}

fn report(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or_default()
}

/// Many strings cross the boundary far faster as a few long ones, which the facade splits.
fn joined<'a>(len: usize, text: impl Fn(usize) -> &'a str) -> JsValue {
    const RUN: usize = 65_536;
    let run = |from: usize| {
        let texts: Vec<_> =
            (from..len.min(from + RUN)).map(|row| text(row).replace('\0', "\u{fffd}")).collect();
        JsValue::from(texts.join("\0"))
    };
    (0..len).step_by(RUN).map(run).collect::<Array>().into()
}

fn describe(table: &Table) -> JsValue {
    let skipped = table.skipped().iter().map(|row| {
        object([
            ("line", (row.line as f64).into()),
            ("id", row.id.as_str().into()),
            ("reason", row.reason.spellings().0.into()),
            ("detail", row.detail.as_str().into()),
        ])
    });
    object([
        ("coords", Float64Array::from(&*table.coords).into()),
        ("dim", table.dim.into()),
        ("starts", Float64Array::from(&*table.starts).into()),
        ("ends", Float64Array::from(&*table.ends).into()),
        ("ids", joined(table.len(), |row| table.id(row))),
        ("names", joined(table.len(), |row| table.name(row))),
        ("metric", table.metric().to_string().into()),
        ("columns", report(table.columns())),
        ("timeUnit", report(&table.time_unit())),
        ("notes", report(&table.notes())),
        ("skipped", skipped.collect::<Array>().into()),
    ])
}

/// Refuses a file by its size, before it is loaded.
#[wasm_bindgen(js_name = checkSize)]
pub fn check_size(bytes: f64) -> Result<()> {
    limits::check_bytes(bytes as u64, "is")
}

#[wasm_bindgen]
pub fn read(file: &Uint8Array, choices: JsValue, progress: &Function) -> Result<JsValue> {
    let mut bytes = memory::filled(0, file.length() as usize)?;
    file.copy_to(&mut bytes);
    let mut progress = |share: f64| _ = progress.call1(&JsValue::NULL, &share.into());
    Ok(describe(&rows::read(&*formats::open(&bytes)?, &read_options(choices)?, &mut progress)?))
}
