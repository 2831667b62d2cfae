//! The file reader, which is a module of its own so that headless users need not download it.

use std::mem::take;
use std::sync::atomic::Ordering;

use js_sys::{Array, Float64Array, Function, Uint8Array, Uint32Array};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use super::{floats, note_details, object, split};
use crate::dataset::Entities;
use crate::model::{Error, ErrorCode, InputKind, Result, fail, memory};
use crate::read::cells::zones;
use crate::read::files::{self, NamedFile, Offered, Opened};
use crate::read::formats::grid::{Column, Grid};
use crate::read::formats::gzip;
use crate::read::sample::Sample;
use crate::read::source::{Geometry, Source};
use crate::read::{ReadOptions, Table, columns, limits, sheets};

/// Enough for a person to tell the columns apart.
const PREVIEW_ROWS: usize = 20;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Choices {
    coords: Vec<String>,
    keep: Vec<String>,
    only_kept: bool,
    attribute: Vec<String>,
    ignore: Vec<String>,
    kind: Option<String>,
    time: Option<String>,
    source: Option<String>,
    target: Option<String>,
    place: Option<String>,
    hold: Option<String>,
    max_gap: Option<String>,
    century: Option<u16>,
    lat: Option<String>,
    lon: Option<String>,
    start: Option<String>,
    end: Option<String>,
    duration: Option<String>,
    duration_unit: Option<String>,
    id: Option<String>,
    name: Option<String>,
    sheet: Option<String>,
    metric: Option<String>,
    as_of: Option<String>,
    dates: Option<String>,
    decimal: Option<String>,
    time_unit: Option<String>,
    length_unit: Option<String>,
    strict: bool,
    skip_origin: bool,
    keep_marked: bool,
}

fn read_options(value: JsValue) -> Result<ReadOptions> {
    let given: Choices = match serde_wasm_bindgen::from_value(value) {
        Ok(given) => given,
        Err(error) => fail!(BadArgument, "the options are malformed: {error}"),
    };
    Ok(ReadOptions {
        coords: given.coords,
        keep: given.keep,
        only_kept: given.only_kept,
        attribute: given.attribute,
        kind: given.kind.map(|name| name.parse()).transpose()?,
        ignore: given.ignore,
        time: given.time,
        source: given.source,
        target: given.target,
        place: given.place,
        hold: given.hold,
        max_gap: given.max_gap,
        century: given.century,
        lat: given.lat,
        lon: given.lon,
        start: given.start,
        end: given.end,
        duration: given.duration,
        duration_unit: given.duration_unit,
        id: given.id,
        name: given.name,
        sheet: given.sheet,
        metric: given.metric.map(|name| name.parse()).transpose()?,
        as_of: given.as_of,
        dates: given.dates.map(|name| name.parse()).transpose()?,
        decimal: given.decimal.map(|name| name.parse()).transpose()?,
        time_unit: given.time_unit,
        length_unit: given.length_unit,
        strict: given.strict,
        skip_origin: given.skip_origin,
        keep_marked: given.keep_marked,
        encoding: None,
        takes_milliseconds: true,
    })
}

fn report(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or_default()
}

/// Many strings cross the boundary far faster as a few long ones, which the facade splits.
fn joined<'a>(len: usize, text: impl Fn(usize) -> &'a str) -> JsValue {
    // Few enough that a run is far shorter than the longest string that JavaScript allows.
    const RUN: usize = 65_536;
    let run = |from: usize| {
        let mut run = String::new();
        for text in (from..len.min(from + RUN)).map(&text) {
            match text.contains('\0') {
                true => run.push_str(&text.replace('\0', "\u{fffd}")),
                false => run.push_str(text),
            }
            run.push('\0');
        }
        run.pop();
        JsValue::from(run)
    };
    (0..len).step_by(RUN).map(run).collect::<Array>().into()
}

fn describe(table: &Table) -> JsValue {
    let columns = table.dataset().attributes.columns.iter().enumerate();
    let attributes = columns.map(|(column, attribute)| {
        let runs = joined(table.len(), |row| table.kept(column, row));
        object([("name", attribute.name.as_str().into()), ("runs", runs)])
    });
    let skipped = table.skipped().iter().map(|row| {
        object([
            ("line", (row.line as f64).into()),
            ("id", row.id.as_str().into()),
            ("reason", row.reason.code().into()),
            ("detail", row.detail.as_str().into()),
        ])
    });
    // The rows of tracks and contacts get their ids from their entities.
    let points = if table.kind() == InputKind::Points { table.len() } else { 0 };
    let entities = table.dataset().input().members() - points;
    let Entities { ids, names } = &table.dataset().entities;
    let units = table.dataset().units();
    let rows = &table.rows;
    let place_names = match table.dataset().input() {
        crate::Input::Visits(visits) => visits.places.clone(),
        _ => Default::default(),
    };
    object([
        ("kind", table.kind().as_str().into()),
        ("entityIds", joined(entities, |entity| ids.get(entity))),
        ("entityNames", joined(entities, |entity| names.filled(entity).unwrap_or(ids.get(entity)))),
        ("entities", Uint32Array::from(&*rows.entities).into()),
        ("targets", Uint32Array::from(&*rows.targets).into()),
        ("places", joined(place_names.len(), |place| place_names.get(place))),
        ("placeOfRows", Uint32Array::from(&*rows.places).into()),
        ("maxGap", table.sampling().and_then(|sampling| sampling.max_gap).into()),
        ("breaks", Uint32Array::from(&*rows.breaks).into()),
        ("coords", Float64Array::from(rows.coords.as_slice()).into()),
        ("dim", table.dim().into()),
        ("starts", Float64Array::from(rows.starts.as_slice()).into()),
        ("ends", Float64Array::from(rows.ends.as_slice()).into()),
        ("ids", joined(points, |row| table.id(row))),
        ("names", joined(points, |row| table.name(row))),
        ("metric", table.metric().to_string().into()),
        ("columns", report(table.columns())),
        ("header", report(&table.header())),
        ("attributes", attributes.collect::<Array>().into()),
        ("timeUnit", report(&table.time_unit())),
        ("unixUnit", report(&units.unix_symbol())),
        ("lengthUnit", report(&units.length_symbol())),
        ("hasDates", units.has_dates().into()),
        ("notes", report(&table.notes())),
        ("noteDetails", note_details(table.dataset().notes()).into()),
        ("skipped", skipped.collect::<Array>().into()),
    ])
}

/// Whether a date has named a region such as Europe/Berlin since the last call, which only the
/// module for workbooks can read.
#[wasm_bindgen(js_name = lackedRegions)]
pub fn lacked_regions() -> bool {
    zones::LACKED_REGIONS.swap(false, Ordering::Relaxed)
}

/// Refuses a file by its size, before it is loaded or decoded.
#[wasm_bindgen(js_name = checkSize)]
pub fn check_size(bytes: f64, unpacked: f64, rows: f64, columns: f64) -> Result<()> {
    limits::check_bytes(bytes as u64, "is")?;
    limits::check_bytes(unpacked as u64, "unpacks to")?;
    limits::check_rows(rows as u64)?;
    limits::check_columns(columns as usize)
}

pub fn bytes(array: &Uint8Array) -> Result<Vec<u8>> {
    let mut copy = memory::filled(0, array.length() as usize)?;
    array.copy_to(&mut copy);
    Ok(copy)
}

#[wasm_bindgen]
pub fn gunzip(file: &Uint8Array) -> Result<Uint8Array> {
    Ok(Uint8Array::from(&*gzip::unpack(&bytes(file)?)?))
}

/// Refuses files by their number, before they are loaded.
#[wasm_bindgen(js_name = checkFiles)]
pub fn check_files(count: usize) -> Result<()> {
    limits::check_files(count)
}

/// The `name` and the `bytes` of each file, with those in an archive in its place.
#[wasm_bindgen]
pub fn unpack(names: &Array, contents: &Array) -> Result<Array> {
    let mut given = Vec::new();
    for (name, content) in names.iter().zip(contents.iter()) {
        given.push(NamedFile::new(name.as_string().unwrap_or_default(), bytes(&content.into())?));
    }
    let describe = |NamedFile { name, bytes }| {
        object([("name", name.into()), ("bytes", Uint8Array::from(&*bytes).into())])
    };
    Ok(files::unpack(&given)?.into_iter().map(describe).collect())
}

/// One of several files.
struct Part {
    path: String,
    size: usize,
    input: Input,
    /// Why JavaScript could not decode it.
    fault: Option<String>,
}

/// The bytes of a file, columns that JavaScript has decoded, or several of either.
#[wasm_bindgen]
#[derive(Default)]
pub struct Input {
    parts: Option<Vec<Part>>,
    bytes: Option<Vec<u8>>,
    grid: Grid,
    table: Option<Table>,
}

#[wasm_bindgen]
impl Input {
    #[wasm_bindgen(constructor)]
    pub fn new(file: Option<Uint8Array>) -> Result<Self> {
        Ok(Self { bytes: file.as_ref().map(bytes).transpose()?, ..Self::default() })
    }

    /// Takes over what another input holds, as one of several files.
    #[wasm_bindgen(js_name = addPart)]
    pub fn add_part(&mut self, path: String, size: usize, other: &mut Self, fault: Option<String>) {
        self.parts.get_or_insert_default().push(Part { path, size, input: take(other), fault });
    }

    #[wasm_bindgen(js_name = addColumn)]
    pub fn add_column(
        &mut self,
        name: String,
        kinds: &Uint8Array,
        values: &Float64Array,
        texts: &Array,
        items: &Float64Array,
        fault: Option<String>,
    ) -> Result<()> {
        let kinds = bytes(kinds)?;
        let texts = split(texts)?;
        self.grid.columns.push(Column {
            kinds,
            values: floats(values)?,
            texts,
            items: floats(items)?,
            fault,
        });
        self.grid.header.push(name);
        Ok(())
    }

    /// Says that the columns are those of Parquet or Arrow. `about` is what the file says of its
    /// geometry: the metadata of the GeoArrow `field`, or else that of GeoParquet.
    #[wasm_bindgen(js_name = setFile)]
    pub fn set_file(&mut self, field: Option<String>, about: &str) {
        self.grid.is_file = true;
        self.grid.geometry = match field {
            Some(field) => Some(Geometry::of_geoarrow(&field, about)),
            None => Geometry::of_geoparquet(about),
        };
    }

    pub fn read(&mut self, choices: JsValue, progress: &Function) -> Result<()> {
        let options = read_options(choices)?;
        let mut progress = |share: f64| {
            _ = progress.call1(&JsValue::NULL, &share.into());
            Ok(())
        };
        let table = self.open(&options)?.read(&mut progress)?;
        self.table = Some(table);
        Ok(())
    }

    /// Joins a table of entities to the one that was read.
    #[wasm_bindgen(js_name = joinEntities)]
    pub fn join_entities(&mut self, entities: &Self) -> Result<()> {
        let join = |table: Table| match &entities.bytes {
            Some(bytes) => table.with_entities(bytes),
            None => table.join_entities(&entities.grid),
        };
        self.table = self.table.take().map(join).transpose()?;
        Ok(())
    }

    /// The table that was read.
    pub fn table(&self) -> JsValue {
        self.table.as_ref().map_or(JsValue::UNDEFINED, describe)
    }

    /// The header, the first few rows and the roles that were found, whether or not those suffice.
    pub fn preview(&mut self, choices: JsValue) -> Result<JsValue> {
        let Opened { source, options, .. } = self.open(&read_options(choices)?)?;
        let mut sample = Sample::of(&*source)?;
        let wide = columns::Wide::of(&*source, &sample, &options)?;
        let source = wide.as_ref().map_or(&*source, |wide| wide);
        if wide.is_some() {
            sample = Sample::of(source)?;
        }
        let roles = columns::detect(source, &sample, &options).map(|reading| reading.roles);
        let roles = roles.unwrap_or_default();
        sample.rows.truncate(PREVIEW_ROWS);
        Ok(object([
            ("header", report(&sample.header)),
            ("rows", report(&sample.rows)),
            ("kind", roles.kind.as_str().into()),
            ("columns", report(&roles.named(&sample.header))),
            ("isGeographic", roles.position.is_geographic.into()),
            ("sheets", report(&source.sheets())),
        ]))
    }
}

impl Input {
    /// Columns are handed over, so an input can be opened only once.
    fn open(&mut self, options: &ReadOptions) -> Result<Opened<'_>> {
        let Self { parts, bytes, grid, .. } = self;
        let Some(parts) = parts else {
            let source = source(bytes, grid, options);
            return Opened::new(vec![Offered { path: String::new(), size: 0, source }], options);
        };
        let mut offered = Vec::new();
        for Part { path, size, input, fault } in parts {
            let source = match fault.take() {
                Some(fault) => Err(Error::new(ErrorCode::BadFile, fault)),
                None => source(&input.bytes, &mut input.grid, options),
            };
            offered.push(Offered { path: take(path), size: *size, source });
        }
        Opened::new(offered, options)
    }
}

fn source<'a>(
    bytes: &'a Option<Vec<u8>>,
    grid: &mut Grid,
    options: &ReadOptions,
) -> Result<Box<dyn Source + 'a>> {
    match bytes {
        Some(bytes) => sheets::open(bytes, options),
        None => Ok(Box::new(take(grid))),
    }
}
