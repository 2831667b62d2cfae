//! Reading the input, and writing an output that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use perdure::{MAX_FILE_BYTES, NamedFile, Table, load_files, read_files_with};
use tempfile::NamedTempFile;

use super::args::Input;
use super::drafts;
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

fn load(paths: &[PathBuf]) -> Outcome<Vec<NamedFile<'static>>> {
    let Some(piped) = paths.iter().find(|path| *path == Path::new("-")) else {
        return Ok(load_files(paths)?);
    };
    if paths.len() > 1 {
        return Err(Failure::Usage("standard input cannot be read with other files".to_owned()));
    }
    let mut bytes = Vec::new();
    open_input(piped)?
        .take(MAX_FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(unreadable(piped))?;
    Ok(vec![NamedFile::new("", bytes)])
}

/// Reading is quicker if the columns that have no role are not wanted as attributes.
pub fn read(input: &Input, wants_attributes: bool) -> Outcome<Table> {
    let mut options = input.options();
    options.only_kept = !wants_attributes;
    let account =
        input.skipped.as_deref().map(|to| Sink::open(Some(to), &input.files)).transpose()?;
    let files = load(&input.files)?;
    let mut progress = Progress::new("Reading");
    let table = read_files_with(&files, &options, |share| {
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
    pub fn open(path: Option<&Path>, inputs: &[PathBuf]) -> Outcome<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else {
            return Ok(Self::Stream(Box::new(io::stdout().lock())));
        };
        let existing = path.metadata().ok();
        if existing.as_ref().is_some_and(|about| !about.is_file()) {
            return Ok(Self::Stream(Box::new(File::create(path).map_err(unwritable(path))?)));
        }
        // A link stays a link.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let folder = target.parent().filter(|folder| *folder != Path::new(""));
        let folder = folder.unwrap_or(Path::new("."));
        for input in inputs.iter().filter_map(|input| input.canonicalize().ok()) {
            // A result in a folder of inputs would be one of them the next time.
            let fault = match folder.canonicalize() {
                _ if input == target => "is the input; write to another file",
                Ok(folder) if folder.starts_with(&input) => {
                    "is in the input folder; write outside it"
                }
                _ => continue,
            };
            return Err(Failure::Usage(format!("{} {fault}", path.display())));
        }
        let draft = drafts::begin(folder).map_err(unwritable(path))?;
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
