//! Reads every row of a source into a table. Positions are read at once; times are kept as text
//! until their whole columns can be seen.

mod contacts;
mod fixes;
mod lifespans;
mod lines;
mod lookalikes;
mod namesakes;
#[cfg(feature = "parallel")]
mod parts;
mod positions;
mod reader;

use reader::Reader;

use super::columns::{self, Layout, Roles};
use super::sample::Sample;
use super::source::Source;
use super::{ReadOptions, Table, Texts, numbers};
use crate::model::{Error, ErrorCode, InputKind, Metric, Result, check_dim, fail};

/// How many of the coordinates are searched for proof of the decimal mark. There may be thousands.
const MOST_PROVING: usize = 8;

pub fn read(
    source: &dyn Source,
    options: &ReadOptions,
    progress: &mut dyn FnMut(f64),
) -> Result<Table> {
    let sample = Sample::of(source)?;
    let reading = columns::detect(source, &sample, options)?;
    if let Some(problem) = reading.problem {
        return Err(with_likely_cause(problem, &sample));
    }
    let roles = reading.roles;
    let notes = [sample.notes.clone(), reading.notes].concat();
    source.narrow(&roles.used())?;
    let implied = if roles.position.is_geographic { Metric::Haversine } else { Metric::Euclidean };
    let metric = options.metric.clone().unwrap_or(implied);
    let dim = dimension(&sample, &roles)?;
    if roles.kind != InputKind::Contacts {
        metric.validate(dim)?;
    }
    if roles.kind == InputKind::Tracks && !matches!(metric, Metric::Euclidean | Metric::Haversine) {
        fail!(BadArgument, "the metric is {metric}, but tracks need euclidean or haversine");
    }
    let numeric =
        roles.position.coords.iter().copied().take(MOST_PROVING).chain(roles.lifespan.columns());
    let proven = numbers::proven_mark(numeric.flat_map(|at| sample.column(at)));

    let expects_every_cell = source.writes_every_cell();
    let begin = || Reader {
        table: Table {
            kind: roles.kind,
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
            targets: Texts::default(),
            start_cells: Default::default(),
            end_cells: Default::default(),
            entities: Default::default(),
            sampling: None,
            kept: roles.kept.iter().map(|_| Texts::default()).collect(),
        },
        header: &sample.header,
        decimal: options.decimal.or(proven),
        roles: &roles,
        options,
        lines: Default::default(),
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
    match roles.kind {
        InputKind::Points => reader.part_namesakes()?,
        InputKind::Tracks => reader.settle_fixes()?,
        InputKind::Contacts => reader.settle_contacts()?,
    }
    reader.table.notes.extend(lookalikes::note(&reader.table.entities.ids)?);
    reader.finish(source.noun())
}

/// Names that are not recognised may only have been decoded wrongly.
fn with_likely_cause(problem: Error, sample: &Sample) -> Error {
    let is_garbled = sample.header.iter().any(|name| !name.is_ascii())
        && sample.notes.iter().any(|note| note == super::formats::GUESSED_ENCODING);
    if problem.code() != ErrorCode::BadColumns || !is_garbled {
        return problem;
    }
    let cause = "the file is not UTF-8; if its names look wrong, give its encoding (--encoding gbk, \
                 shift_jis, windows-1251, …). As Windows-1252";
    Error::new(ErrorCode::BadColumns, format!("{cause}, {problem}"))
}

/// The number of coordinates, where a list counts as its usual length.
fn dimension(sample: &Sample, roles: &Roles) -> Result<usize> {
    let width = |&at: &usize| {
        let mut lengths: Vec<_> =
            sample.column(at).filter_map(numbers::list).map(Iterator::count).collect();
        lengths.sort_unstable();
        lengths.get(lengths.len() / 2).map_or(1, |&usual| usual.max(1))
    };
    let dim = match roles.position.layout {
        Layout::Numbers => roles.position.coords.iter().map(width).sum(),
        Layout::Angles { .. } | Layout::Cell { .. } => 2,
    };
    check_dim(dim).map(|()| dim)
}
