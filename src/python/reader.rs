//! Files, and frames in Arrow's format, to graphs.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use perdure::{NamedFile, ReadOptions, read_files_with};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyDict};

use super::failure::{Outcome, refusal};
use super::graph::Graph;
use super::patience::detached;

fn read_options(given: &Bound<'_, PyDict>) -> Outcome<ReadOptions> {
    let mut options = ReadOptions::default();
    for (name, value) in given {
        let text = || value.extract::<String>();
        match &*name.extract::<String>()? {
            "kind" => options.kind = Some(text()?.parse()?),
            "metric" => options.metric = Some(text()?.parse()?),
            "dates" => options.dates = Some(text()?.parse()?),
            "decimal" => options.decimal = Some(text()?.parse()?),
            "century" => options.century = Some(value.extract()?),
            "coords" => options.coords = value.extract()?,
            "ignore" => options.ignore = value.extract()?,
            "attribute" => options.attribute = value.extract()?,
            "keep" => (options.keep, options.only_kept) = (value.extract()?, true),
            "strict" => options.strict = value.extract()?,
            "skip_origin" => options.skip_origin = value.extract()?,
            "keep_marked" => options.keep_marked = value.extract()?,
            name => *text_option(&mut options, name)? = Some(text()?),
        }
    }
    Ok(options)
}

fn text_option<'a>(options: &'a mut ReadOptions, name: &str) -> Outcome<&'a mut Option<String>> {
    Ok(match name {
        "lat" => &mut options.lat,
        "lon" => &mut options.lon,
        "start" => &mut options.start,
        "end" => &mut options.end,
        "duration" => &mut options.duration,
        "duration_unit" => &mut options.duration_unit,
        "time" => &mut options.time,
        "source" => &mut options.source,
        "target" => &mut options.target,
        "place" => &mut options.place,
        "hold" => &mut options.hold,
        "max_gap" => &mut options.max_gap,
        "id" => &mut options.id,
        "name" => &mut options.name,
        "encoding" => &mut options.encoding,
        "sheet" => &mut options.sheet,
        "as_of" => &mut options.as_of,
        "time_unit" => &mut options.time_unit,
        "length_unit" => &mut options.length_unit,
        _ => return Err(refusal("bad_argument", format!("there is no option {name:?}"))),
    })
}

/// The name and the content of some files, and of those in some folders.
#[pyfunction]
pub fn load_files(
    py: Python<'_>,
    paths: Vec<PathBuf>,
) -> Outcome<Vec<(String, Bound<'_, PyBytes>)>> {
    let files = py.detach(|| perdure::load_files(&paths))?;
    Ok(files.into_iter().map(|file| (file.name().into(), PyBytes::new(py, file.bytes()))).collect())
}

#[pyfunction]
pub fn read(
    files: Vec<(String, PyBackedBytes)>,
    entities: Option<PyBackedBytes>,
    options: &Bound<'_, PyDict>,
    progress: &Bound<'_, PyAny>,
) -> Outcome<Graph> {
    let options = read_options(options)?;
    let files = Vec::from_iter(files.iter().map(|(name, bytes)| NamedFile::new(name, &**bytes)));
    detached(progress, |patience| {
        let mut told = Ok(());
        let table = read_files_with(&files, &options, |share| {
            told = patience.tell(|| share);
            if told.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        told?;
        let table = match &entities {
            Some(entities) => table?.with_entities(entities)?,
            None => table?,
        };
        Ok(Graph { graph: perdure::Graph::from_dataset(table.dataset())?, table: Arc::new(table) })
    })
}
