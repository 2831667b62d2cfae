//! Files and folders on a disk.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use walkdir::WalkDir;

use super::named::{NamedFile, is_hidden};
use crate::model::{Error, ErrorCode, Result, fail, memory};
use crate::read::limits;

fn unreadable(path: &Path, cause: io::Error) -> Error {
    Error::new(ErrorCode::BadFile, format!("cannot read {}: {cause}", path.display()))
}

/// Loads files, and all the files in folders, in order of name. Hidden ones in a folder are left
/// out. If they are past a limit together, none is loaded.
pub fn load_files(paths: &[impl AsRef<Path>]) -> Result<Vec<NamedFile<'static>>> {
    let mut found = Vec::new();
    let mut stated = 0;
    for root in paths.iter().map(AsRef::as_ref) {
        let before = found.len();
        let entries = WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
        for entry in entries.filter_entry(|entry| {
            entry.depth() == 0 || !is_hidden(&entry.file_name().to_string_lossy())
        }) {
            let entry = entry.map_err(|error| {
                let path = error.path().unwrap_or(root).to_owned();
                unreadable(
                    &path,
                    error.into_io_error().unwrap_or(io::Error::other("it links to itself")),
                )
            })?;
            // A pipe is read only if it is named, since it may never end.
            let kind = entry.file_type();
            if kind.is_file() || entry.depth() == 0 && !kind.is_dir() {
                let size = entry.metadata().map_or(0, |about| about.len());
                stated += size;
                limits::check_bytes(stated, "is")?;
                limits::check_files(found.len() + 1)?;
                found.push((entry.into_path(), size));
            }
        }
        if found.len() == before {
            fail!(BadFile, "the folder {} has no files", root.display());
        }
    }
    let mut loaded = 0;
    let load = |(path, size): (std::path::PathBuf, u64)| {
        let mut bytes = Vec::new();
        memory::reserve(&mut bytes, size as usize)?;
        let read = |file: File| file.take(limits::MOST_BYTES + 1 - loaded).read_to_end(&mut bytes);
        loaded +=
            File::open(&path).and_then(read).map_err(|cause| unreadable(&path, cause))? as u64;
        limits::check_bytes(loaded, "is")?;
        Ok(NamedFile::new(path.to_string_lossy(), bytes))
    };
    found.into_iter().map(load).collect()
}
