//! Reading the input, and writing an output that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use perdure::{MAX_FILE_BYTES, Table, check_file_size, read_table_with};
use tempfile::NamedTempFile;

use super::args::Input;
use super::outcome::{Failure, Outcome};
use super::progress::Progress;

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

/// Reading is quicker if the columns that have no role are not wanted as attributes.
pub fn read(input: &Input, wants_attributes: bool) -> Outcome<Table> {
    let mut options = input.options();
    options.only_kept = !wants_attributes;
    let path = &input.file;
    let account = input.skipped.as_deref().map(|to| Sink::open(Some(to), path)).transpose()?;
    let size = path.metadata().map_or(0, |about| about.len());
    check_file_size(size)?;
    let mut bytes = Vec::new();
    bytes.try_reserve(size as usize).map_err(|error| unreadable(path)(error.into()))?;
    let mut file = open_input(path)?.take(MAX_FILE_BYTES + 1);
    file.read_to_end(&mut bytes).map_err(unreadable(path))?;

    let mut progress = Progress::new("Reading");
    let table = read_table_with(&bytes, &options, |share| {
        progress.set(share);
        ControlFlow::Continue(())
    })?;
    if let Some(mut account) = account {
        account.write(&table.export_skipped())?;
        account.finish()?;
    }
    match &input.entities {
        Some(path) => Ok(table.with_entities(&fs::read(path).map_err(unreadable(path))?)?),
        None => Ok(table),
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
            return Err(Failure::Usage(message));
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

    pub fn write(&mut self, text: &str) -> Outcome {
        match self {
            Self::Stream(stream) => stream.write_all(text.as_bytes())?,
            Self::Draft(draft, path) => {
                draft.as_file().write_all(text.as_bytes()).map_err(unwritable(path))?;
            }
        }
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
