//! Takes files out of gzip and zip, within the limits on their size and number together.

use std::borrow::Cow;

use super::named::{NamedFile, base, is_hidden, within};
use crate::model::{Result, fail};
use crate::read::formats::gzip;
use crate::read::limits;

/// Enough for a gzipped file in a zip in a zip. An archive can be made to hold itself.
const MOST_WRAPPERS: usize = 4;

#[derive(Default)]
struct Unpacking<'a> {
    files: Vec<NamedFile<'a>>,
    /// How many bytes everything that was packed has unpacked to.
    bytes: u64,
    /// How many files there have been, with those that were archives or are hidden.
    count: usize,
}

/// The files, with those in an archive in its place. A workbook stays whole.
pub fn unpack<'a>(files: &'a [NamedFile<'_>]) -> Result<Vec<NamedFile<'a>>> {
    limits::check_files(files.len())?;
    limits::check_bytes(files.iter().map(|file| file.bytes.len() as u64).sum(), "is")?;
    let is_alone = files.len() == 1;
    let mut unpacking =
        Unpacking { count: files.len() - usize::from(is_alone), ..Unpacking::default() };
    for file in files.iter().filter(|file| is_alone || !is_hidden(base(&file.name))) {
        // Where there is one file, the caller knows which is meant.
        let name = if is_alone { "" } else { &file.name };
        unpacking.add(name, Cow::Borrowed(&file.bytes), 0).map_err(|error| within(name, error))?;
    }
    Ok(unpacking.files)
}

impl<'a> Unpacking<'a> {
    fn add(&mut self, name: &str, bytes: Cow<'a, [u8]>, wrappers: usize) -> Result<()> {
        if wrappers > MOST_WRAPPERS {
            fail!(
                Limit,
                "archives lie within each other past the limit of {MOST_WRAPPERS} levels; unpack them"
            );
        }
        if let Cow::Owned(inner) = gzip::unpack(&bytes)? {
            self.grow(inner.len() as u64)?;
            return self.add(name, inner.into(), wrappers + 1);
        }
        #[cfg(feature = "xlsx")]
        if bytes.starts_with(b"PK\x03\x04") && self.add_archive(name, &bytes, wrappers)? {
            return Ok(());
        }
        self.files.push(NamedFile::new(name, bytes));
        Ok(())
    }

    fn grow(&mut self, bytes: u64) -> Result<()> {
        self.bytes = self.bytes.saturating_add(bytes);
        limits::check_bytes(self.bytes, "unpacks to")
    }

    /// Returns false for a workbook, or any other zip that is one document.
    #[cfg(feature = "xlsx")]
    fn add_archive(&mut self, name: &str, bytes: &[u8], wrappers: usize) -> Result<bool> {
        use crate::read::formats::archive::Archive;

        let mut archive = Archive::new(bytes)?;
        // No file is unpacked to more than it states, so nothing is unpacked to refuse it.
        self.grow(archive.stated_size())?;
        if archive.is_document() {
            return Ok(false);
        }
        let mut entries = archive.files()?;
        self.count += entries.len();
        limits::check_files(self.count)?;
        entries.retain(|entry| !entry.path.split(['/', '\\']).any(is_hidden));
        entries.sort_by(|a, b| a.path.cmp(&b.path));
        for entry in entries {
            let path = match (name, &*entry.path) {
                ("", path) => path.to_owned(),
                // The one document of a KMZ file is always called so.
                (_, "doc.kml") => name.to_owned(),
                (_, path) => format!("{name}/{path}"),
            };
            let bytes = archive.unpack(&entry).map_err(|error| within(&entry.path, error))?;
            self.add(&path, bytes.into(), wrappers + 1)?;
        }
        Ok(true)
    }
}
