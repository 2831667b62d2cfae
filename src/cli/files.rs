//! Reading the input, and writing an output that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::args::Input;
use super::outcome::{Failure, Outcome};
use super::progress::Progress;
use crate::graph::Graph;
use crate::model::{Error, ErrorCode, InputKind, Result, memory};
use crate::table::export::csv;
use crate::table::{Table, limits, rows, sheets};

pub fn unreadable(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::Io(format!("cannot read {}", path.display()), error)
}

fn unwritable(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| Failure::Io(format!("cannot write {}", path.display()), error)
}

/// A file, or standard input for `-`.
pub fn open_input(path: &Path) -> Outcome<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    Ok(Box::new(File::open(path).map_err(unreadable(path))?))
}

/// Returns the table and the name of its format.
pub fn read(input: &Input) -> Outcome<(Table, String)> {
    let path = &input.file;
    let options = input.options();
    let account = input.skipped.as_deref().map(|to| Sink::open(Some(to), path)).transpose()?;
    let size = path.metadata().map_or(0, |about| about.len());
    limits::check_bytes(size, "is")?;
    let mut bytes = Vec::new();
    memory::reserve(&mut bytes, size as usize)?;
    let mut file = open_input(path)?.take(limits::MOST_BYTES + 1);
    file.read_to_end(&mut bytes).map_err(unreadable(path))?;

    let mut progress = Progress::new("Reading");
    let source = sheets::open(&bytes, &options)?;
    let table = rows::read(&*source, &options, &mut |share| progress.set(share))?;
    if let Some(mut account) = account {
        let mut text = csv::SKIPPED_HEADING.to_owned();
        for row in table.skipped() {
            csv::skipped(row.line, [&row.id, row.reason.code(), &row.detail], &mut text);
        }
        account.drain(&mut text)?;
        account.finish()?;
    }
    Ok((table, source.format()))
}

pub fn graph(table: &Table) -> Result<Graph> {
    match table.kind() {
        InputKind::Points => Graph::new(table.points()?, table.metric().clone()),
        InputKind::Tracks => Graph::from_tracks(table.tracks()?),
        InputKind::Contacts => table.contacts().map(Graph::from_contacts),
    }
}

pub enum Sink {
    /// Standard output, a pipe or a device.
    Stream(Box<dyn Write>),
    /// A file under another name, which is removed unless it is finished.
    Draft(NamedTempFile, PathBuf),
}

impl Sink {
    pub fn open(path: Option<&Path>, input: &Path) -> Outcome<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::Stream(Box::new(io::stdout().lock())));
        };
        let existing = path.metadata().ok();
        if existing.as_ref().is_some_and(|about| !about.is_file()) {
            return Ok(Self::Stream(Box::new(File::create(path).map_err(unwritable(path))?)));
        }
        // A link stays a link.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if input.canonicalize().is_ok_and(|input| input == target) {
            let message = format!("{} is the input; write to another file", path.display());
            return Err(Error::new(ErrorCode::BadArgument, message).into());
        }
        let folder = target.parent().filter(|folder| *folder != Path::new(""));
        let draft = tempfile::Builder::new()
            .prefix(".perdure-")
            .make_in(folder.unwrap_or(Path::new(".")), |at| File::create_new(at))
            .map_err(unwritable(path))?;
        if let Some(about) = existing {
            fs::set_permissions(draft.path(), about.permissions()).map_err(unwritable(path))?;
        }
        Ok(Self::Draft(draft, target))
    }

    /// Writes the text, and clears it.
    pub fn drain(&mut self, text: &mut String) -> Outcome {
        match self {
            Self::Stream(stream) => stream.write_all(text.as_bytes())?,
            Self::Draft(draft, path) => {
                draft.as_file().write_all(text.as_bytes()).map_err(unwritable(path))?;
            }
        }
        text.clear();
        Ok(())
    }

    pub fn finish(self) -> Outcome {
        match self {
            Self::Stream(mut stream) => Ok(stream.flush()?),
            Self::Draft(draft, path) => {
                let renamed = draft.as_file().sync_all().and_then(|()| Ok(draft.persist(&path)?));
                renamed.map(drop).map_err(unwritable(&path))
            }
        }
    }
}
