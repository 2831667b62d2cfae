//! Which of several files make the table, and the account of those that do not.

use std::collections::HashMap;

use super::family::Family;
use super::named::{split_ending, within};
use crate::model::wording::{counted, quoted_path};
use crate::model::{Error, ErrorCode, Note, Result, fail, note};
use crate::read::ReadOptions;
use crate::read::formats::foreign;
use crate::read::sample::Sample;
use crate::read::source::Source;

/// How many files a note names.
const MOST_NAMED: usize = 5;

/// A file, opened if it could be.
pub struct Offered<'a> {
    pub path: String,
    pub size: usize,
    pub source: Result<Box<dyn Source + 'a>>,
}

/// A file that has a header or rows.
pub struct Sampled<'a> {
    pub path: String,
    pub size: usize,
    pub source: Box<dyn Source + 'a>,
    pub preamble: usize,
    pub notes: Vec<Note>,
    /// Its place among the families.
    pub family: usize,
    /// How many rows it has, as far as they were sampled.
    pub rows: usize,
}

pub struct LeftOut {
    pub path: String,
    pub cause: String,
    /// Whether it could be read on its own.
    pub is_data: bool,
}

pub struct Sorted<'a> {
    pub files: Vec<Sampled<'a>>,
    pub families: Vec<Family>,
    /// The family that the others must match.
    pub lead: usize,
    pub left_out: Vec<LeftOut>,
}

/// Sorts files by their columns. The lead is the largest family that looks like data.
pub fn sort<'a>(offered: Vec<Offered<'a>>, options: &ReadOptions) -> Result<Sorted<'a>> {
    if offered.iter().all(|file| !is_table_name(&file.path)) {
        foreign::refuse_shapefile(offered.iter().map(|file| &*file.path))?;
    }
    let mut files = Vec::<Sampled<'_>>::new();
    let mut faults = Vec::new();
    let mut numbers = HashMap::new();
    // For each family, its file with the most sampled rows, and the size of all.
    let mut fullest = Vec::new();
    let mut sizes = Vec::new();
    for Offered { path, size, source } in offered {
        let (sample, source) = match source.and_then(|source| Ok((Sample::of(&*source)?, source))) {
            Ok(opened) => opened,
            Err(error) if error.code() == ErrorCode::OutOfMemory => {
                return Err(within(&path, error));
            }
            Err(error) => {
                faults.push((size, path, error));
                continue;
            }
        };
        let key = (sample.header, sample.has_header, source.format());
        let family = *numbers.entry(key).or_insert(sizes.len());
        let rows = sample.rows.len();
        if family == sizes.len() {
            fullest.push(files.len());
            sizes.push(0);
        } else if rows > files[fullest[family]].rows {
            fullest[family] = files.len();
        }
        sizes[family] += size;
        files.push(Sampled {
            path,
            size,
            source,
            preamble: sample.preamble,
            notes: sample.notes,
            family,
            rows,
        });
    }
    let mut others = vec![None; fullest.len()];
    for (at, file) in files.iter().enumerate().filter(|(_, file)| file.rows > 0) {
        // The nearest in order of name is likeliest to have the same entities.
        if at != fullest[file.family]
            && others[file.family].is_none_or(|other| other < fullest[file.family])
        {
            others[file.family] = Some(at);
        }
    }
    let source = |at: usize| &*files[at].source;
    let family =
        |(&at, other): (&usize, Option<usize>)| Family::of(source(at), other.map(source), options);
    let families = fullest.iter().zip(others).map(family).collect::<Result<Vec<_>>>()?;
    // Whether a likely family is whole does not count, lest a small table stand in for the data.
    let rank = |&at: &usize| {
        let has_rows = files[fullest[at]].rows > 0;
        let is_likely = has_rows && families[at].is_likely();
        (is_likely, is_likely || has_rows && families[at].is_whole, sizes[at])
    };
    let lead = (0..families.len()).rev().max_by_key(rank);
    // With nothing that looks like data, the fault of a larger file says more than a readme's columns.
    let beats = |size: usize| lead.is_none_or(|lead| !rank(&lead).1 && size > sizes[lead]);
    let worst = faults.iter().max_by_key(|(size, path, _)| (is_table_name(path), *size));
    if let Some((_, path, error)) =
        worst.filter(|(size, path, _)| lead.is_none() || is_table_name(path) && beats(*size))
    {
        return Err(within(path, error.clone()));
    }
    let Some(lead) = lead else { fail!(BadFile, "there are no files to read") };
    let left_out = |(_, path, error): (usize, String, Error)| LeftOut {
        is_data: is_table_name(&path),
        path,
        cause: error.sentence.0,
    };
    Ok(Sorted { files, families, lead, left_out: faults.into_iter().map(left_out).collect() })
}

/// Whether a file is named as data is, so that leaving it out is worth a warning.
pub fn is_table_name(path: &str) -> bool {
    const ENDINGS: &str =
        "csv tsv json jsonl ndjson geojson gpx kml kmz xlsx xls parquet arrow feather fit tcx";
    ENDINGS.split(' ').any(|ending| ending.eq_ignore_ascii_case(split_ending(path).1))
}

/// A warning for the files that may be data, and a note for the others.
pub fn account(left_out: &[LeftOut], lead: &str, is_strict: bool) -> Result<Vec<Note>> {
    // A readme may be plain text as the data is, and its name alone tells.
    let is_suspect = |file: &&LeftOut| {
        let is_readme = super::named::base(&file.path).to_lowercase().starts_with("readme");
        !is_readme && (file.is_data || split_ending(&file.path).1 == split_ending(lead).1)
    };
    let (suspect, others): (Vec<_>, Vec<_>) = left_out.iter().partition(is_suspect);
    let listed = |files: &[&LeftOut]| {
        let names =
            Vec::from_iter(files.iter().take(MOST_NAMED).map(|file| quoted_path(&file.path)));
        format!("{}{}", names.join(", "), if files.len() > MOST_NAMED { " and more" } else { "" })
    };
    let mut notes = Vec::new();
    if let [first, rest @ ..] = &suspect[..] {
        let (path, cause) = (quoted_path(&first.path), &first.cause);
        if is_strict {
            fail!(BadFile, "in {path}, {cause}");
        }
        let also = if rest.is_empty() { String::new() } else { format!(" Also {}.", listed(rest)) };
        let files = counted(suspect.len(), "file");
        notes.push(note!(FilesLeftOut, "Left out {files}: in {path}, {cause}.{also}"));
    }
    if !others.is_empty() {
        let files = counted(others.len(), "other file");
        notes.push(note!(PassedOver, "Passed over {files}: {}.", listed(&others)));
    }
    Ok(notes)
}
