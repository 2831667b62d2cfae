//! Reads every row of a source into a table. Positions are read at once; times are kept as text
//! until their whole columns can be seen.

mod lifespans;
#[cfg(feature = "parallel")]
mod parts;
mod reader;

use reader::Reader;

use super::columns::Roles;
use super::sample::Sample;
use super::source::Source;
use super::{ReadOptions, Table, Texts, numbers};
use crate::model::{Metric, Result, check_dim};

/// How many of the coordinates are searched for proof of the decimal mark. There may be thousands.
const MOST_PROVING: usize = 8;

pub fn read(
    source: &dyn Source,
    options: &ReadOptions,
    progress: &mut dyn FnMut(f64),
) -> Result<Table> {
    let mut sample = Sample::of(source)?;
    let mut notes = std::mem::take(&mut sample.notes);
    let mut options = options.clone();
    let is_placed = !options.coords.is_empty() || options.lat.is_some() || options.lon.is_some();
    if let Some([lon, lat]) = source.geometry().filter(|_| !is_placed) {
        if is_projected(&sample, lon) {
            options.coords = vec![lon.to_owned(), lat.to_owned()];
            notes.push("The geometry is not in degrees, so it was taken to lie in a plane.".into());
        } else {
            options.lon = Some(lon.to_owned());
            options.lat = Some(lat.to_owned());
        }
    }
    let options = &options;
    let roles = Roles::settle(&sample, options, &mut notes)?;
    let times = [roles.start, roles.end].into_iter().chain(roles.days.into_iter().flatten());
    let others = roles.coords.iter().chain(&roles.kept).chain(&roles.id).chain(&roles.name);
    source.narrow(&Vec::from_iter(times.chain(others.copied())))?;
    let implied = if roles.is_geographic { Metric::Haversine } else { Metric::Euclidean };
    let metric = options.metric.clone().unwrap_or(implied);
    let dim = dimension(&sample, &roles)?;
    metric.validate(dim)?;
    let numeric = roles.coords.iter().take(MOST_PROVING).chain([&roles.start, &roles.end]);
    let proven = numbers::proven_mark(numeric.flat_map(|&at| sample.column(at)));

    let expects_every_cell = source.writes_every_cell();
    let begin = || Reader {
        table: Table {
            coords: Vec::new(),
            dim,
            starts: Vec::new(),
            ends: Vec::new(),
            metric: metric.clone(),
            columns: roles.named(&sample.header),
            header: sample.header.clone(),
            has_dates: false,
            notes: notes.clone(),
            skipped: Vec::new(),
            places: Vec::new(),
            ids: Texts::default(),
            names: Texts::default(),
            start_texts: Texts::default(),
            end_texts: Texts::default(),
            kept: roles.kept.iter().map(|_| Texts::default()).collect(),
        },
        header: &sample.header,
        decimal: options.decimal.or(proven),
        roles: &roles,
        options,
        lines: Vec::new(),
        expects_every_cell,
        short_lines: Vec::new(),
        rows: 0,
        unnamed: None,
    };
    #[cfg(feature = "parallel")]
    let shared = parts::read(source, sample.preamble, &begin, progress);
    #[cfg(not(feature = "parallel"))]
    let shared = None;
    let mut reader = match shared {
        Some(reader) => reader,
        None => begin().read_rows(source, sample.preamble, progress)?,
    };
    reader.read_times()?;
    reader.finish(source.noun())
}

/// Whether most of what should be longitudes are far too large, as in a national grid.
fn is_projected(sample: &Sample, lon: &str) -> bool {
    let column = sample.header.iter().position(|name| name == lon).into_iter();
    let values = column.flat_map(|at| sample.column(at)).filter_map(numbers::degrees);
    values.map(|value| if value.abs() > 360.0 { 1 } else { -1 }).sum::<i32>() > 0
}

/// The number of coordinates, where a list counts as its usual length.
fn dimension(sample: &Sample, roles: &Roles) -> Result<usize> {
    let width = |&at: &usize| {
        let mut lengths: Vec<_> =
            sample.column(at).filter_map(numbers::list).map(Iterator::count).collect();
        lengths.sort_unstable();
        lengths.get(lengths.len() / 2).map_or(1, |&usual| usual.max(1))
    };
    let dim = roles.coords.iter().map(width).sum();
    check_dim(dim).map(|()| dim)
}
