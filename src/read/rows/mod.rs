//! Reads every row of a source into a table. Positions are read at once; times are kept as text
//! until their whole columns can be seen.

mod contacts;
mod doubts;
mod draft;
mod fixes;
mod hold;
mod lifespans;
mod lines;
mod lookalikes;
mod magnitudes;
mod marked;
#[cfg(feature = "parallel")]
mod parts;
mod periods;
mod points;
mod positions;
mod reader;
mod settled;
mod visits;

use draft::Draft;
pub use reader::Progress;
use reader::Reader;
use settled::Settled;

use crate::dataset::{Attributes, Input, Units};
use crate::model::option::ENCODING;
use crate::model::{
    Error, ErrorCode, InputKind, Metric, NoteCode, Result, Texts, check_dim, fail, note,
};
use crate::read::cells::numbers;
use crate::read::columns::{self, Layout, Roles};
use crate::read::sample::Sample;
use crate::read::source::Source;
use crate::read::{ReadOptions, Table};

/// How many of the coordinates are searched for proof of the decimal mark. There may be thousands.
const MOST_PROVING: usize = 8;

pub fn read(
    source: &dyn Source,
    options: &ReadOptions,
    progress: &mut Progress<'_>,
) -> Result<Table> {
    let problem = match read_whole(source, options, progress) {
        Err(problem) if !options.only_kept => problem,
        outcome => return outcome,
    };
    // A column that has no role may be damaged or too large, and must not cost the user the file.
    if !matches!(problem.code(), ErrorCode::BadFile | ErrorCode::Limit | ErrorCode::OutOfMemory) {
        return Err(problem);
    }
    source.widen();
    let mut table =
        read_whole(source, &ReadOptions { only_kept: true, ..options.clone() }, progress)?;
    let cause = problem.sentence.0;
    table.add_note(note!(
        NoAttributes,
        "The other columns were not kept as attributes, since {cause}."
    ));
    Ok(table)
}

fn read_whole(
    source: &dyn Source,
    options: &ReadOptions,
    progress: &mut Progress<'_>,
) -> Result<Table> {
    let sample = Sample::of(source)?;
    if let Some(fixes) = columns::Wide::of(source, &sample, options)? {
        return read_whole(&fixes, options, progress);
    }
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
    if roles.kind.has_positions() {
        metric.validate(dim)?;
    }
    if roles.kind == InputKind::Tracks && !matches!(metric, Metric::Euclidean | Metric::Haversine) {
        fail!(BadArgument, "the metric is {metric}, but tracks need euclidean or haversine");
    }
    let numeric =
        roles.position.coords.iter().copied().take(MOST_PROVING).chain(roles.lifespan.columns());
    let proven = numbers::proven_mark(numeric.flat_map(|at| sample.column(at)));

    let is_on_earth = matches!(metric, Metric::Haversine);
    let units = if is_on_earth { Units::default().on_earth() } else { Units::default() };
    let noun = source.noun();
    let expects_every_cell = source.writes_every_cell();
    let begin = || Reader {
        draft: Draft {
            dim,
            metric: metric.clone(),
            units,
            notes: notes.clone(),
            kept: roles.kept.iter().map(|_| Texts::default()).collect(),
            ..Draft::default()
        },
        noun,
        header: &sample.header,
        decimal: options.decimal.or(proven),
        roles: &roles,
        options,
        lines: Default::default(),
        expects_every_cell,
        short_lines: Vec::new(),
        rows: 0,
        unnamed: None,
        zones: Vec::new(),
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
    reader.weigh_times(source)?;
    let has_periods = reader.part_periods()?;
    let Settled { input, entities, rows, sampling } = match roles.kind {
        InputKind::Points => reader.settle_points()?,
        InputKind::Tracks => reader.settle_fixes(has_periods)?,
        InputKind::Contacts => reader.settle_contacts()?,
        InputKind::Visits => reader.settle_visits()?,
    };
    if roles.kind != InputKind::Points {
        reader.draft.notes.extend(lookalikes::note("ids", &entities.ids)?);
    }
    if let Input::Tracks(tracks) = &input {
        reader.doubt_repeats(rows.starts.len());
        reader.doubt_jumps(tracks, source);
    }
    reader.doubt_plane(&rows.coords);
    reader.account_for_rows(&rows, source)?;
    let mut draft = reader.draft;
    let attributes = Attributes {
        columns: draft.take_attributes(
            &roles.kept,
            options.keep.len(),
            options.decimal.or(proven),
        )?,
        id_column: roles
            .id
            .first()
            .filter(|_| roles.id.len() == 1)
            .map(|&at| sample.header[at].clone()),
    };
    Ok(Table {
        format: source.format(),
        columns: roles.named(&sample.header),
        header: sample.header.clone(),
        sentences: draft.notes.iter().map(ToString::to_string).collect(),
        skipped: std::mem::take(&mut draft.skipped),
        dataset: draft.into_dataset(input, entities, attributes)?,
        metric,
        dim,
        rows,
        sampling,
    })
}

/// Names that are not recognised may only have been decoded wrongly.
fn with_likely_cause(problem: Error, sample: &Sample) -> Error {
    let is_garbled = sample.header.iter().any(|name| !name.is_ascii())
        && sample.notes.iter().any(|note| note.code() == NoteCode::Encoding);
    if problem.code() != ErrorCode::BadColumns || !is_garbled {
        return problem;
    }
    let message = format!(
        "the file is not UTF-8; if its names look wrong, give its encoding ({ENCODING} gbk, \
         shift_jis, windows-1251, …). As Windows-1252, {}",
        problem.sentence.0
    );
    Error::new(ErrorCode::BadColumns, message)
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
