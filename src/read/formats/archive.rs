//! The files in a zip archive.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::guard::damaged;
use crate::model::{Result, memory};

const FORMAT: &str = "zip or xlsx";

pub struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

pub struct Entry {
    pub path: String,
    at: usize,
}

impl<'a> Archive<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self> {
        ZipArchive::new(Cursor::new(bytes)).map(Self).map_err(damaged(FORMAT))
    }

    /// What all its files unpack to, by its own account.
    pub fn stated_size(&self) -> u64 {
        let sizes = (0..self.0.len()).filter_map(|at| self.0.by_index_data(at).ok());
        sizes.fold(0, |sum, file| sum.saturating_add(file.size()))
    }

    /// Whether it is a workbook or an OpenDocument file, whose parts mean nothing apart.
    pub fn is_document(&self) -> bool {
        self.0.file_names_raw().any(|name| {
            name.to_ascii_lowercase().ends_with(b"workbook.xml") || name == b"content.xml"
        })
    }

    pub fn files(&self) -> Result<Vec<Entry>> {
        let mut entries = Vec::new();
        for (at, path) in self.0.file_names().enumerate() {
            let path = path.map_err(damaged(FORMAT))?.into_owned();
            if !path.ends_with(['/', '\\']) {
                memory::push(&mut entries, Entry { path, at })?;
            }
        }
        Ok(entries)
    }

    /// It fails if the file is not of the size and the checksum that are stated for it.
    pub fn unpack(&mut self, entry: &Entry) -> Result<Vec<u8>> {
        let file = self.0.by_index(entry.at).map_err(damaged("zip"))?;
        let stated = file.size();
        let mut bytes = Vec::new();
        memory::reserve(&mut bytes, stated as usize + 1)?;
        file.take(stated + 1).read_to_end(&mut bytes).map_err(damaged("zip"))?;
        if bytes.len() as u64 != stated {
            return Err(damaged("zip")("it is not of the size that it states"));
        }
        Ok(bytes)
    }
}
