//! Parquet files. The library reads the footer, and unpacks and decodes the pages of each column.

mod column;
mod schema;

use arrow_ipc::convert::try_schema_from_ipc_buffer;
use arrow_schema::Fields;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bytes::Bytes;
pub use column::FORMAT;
use column::LeafReader;
use parquet::file::metadata::FileMetaData;
use parquet::file::reader::{FileReader, SerializedFileReader};
use schema::Leaf;

use super::decoder::{Decoder, Outline, RunVisitor, geometry_of};
use crate::model::Result;
use crate::read::formats::grid::Column;
use crate::read::formats::guard::{damaged, is_damage};
use crate::read::source::Geometry;

pub struct File {
    reader: SerializedFileReader<Bytes>,
    leaves: Vec<Leaf>,
}

impl File {
    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        let reader = SerializedFileReader::new(Bytes::from(bytes)).map_err(damaged(FORMAT))?;
        let about = reader.metadata().file_metadata();
        let leaves = schema::leaves(about.schema(), &stated_fields(about)?)?;
        Ok(Self { reader, leaves })
    }
}

fn entry<'a>(about: &'a FileMetaData, key: &str) -> Option<&'a str> {
    about.key_value_metadata()?.iter().find(|entry| entry.key == key)?.value.as_deref()
}

/// The Arrow types that the file's writer recorded, if it did.
fn stated_fields(about: &FileMetaData) -> Result<Fields> {
    let Some(encoded) = entry(about, "ARROW:schema") else { return Ok(Fields::empty()) };
    let bytes = STANDARD.decode(encoded).map_err(damaged(FORMAT))?;
    Ok(try_schema_from_ipc_buffer(&bytes).map_err(damaged(FORMAT))?.fields)
}

impl Decoder for File {
    fn outline(&self) -> Result<Outline> {
        let about = self.reader.metadata();
        let sizes = about.row_groups().iter().map(|group| group.total_byte_size());
        let mut geometry = entry(about.file_metadata(), "geo").and_then(Geometry::of_geoparquet);
        for field in &stated_fields(about.file_metadata())? {
            geometry = geometry.or_else(|| geometry_of(field));
        }
        Ok(Outline {
            header: self.leaves.iter().map(|leaf| leaf.name.clone()).collect(),
            rows: about.file_metadata().num_rows().unsigned_abs(),
            unpacked: sizes.fold(0, i64::saturating_add).unsigned_abs(),
            geometry,
        })
    }

    fn decode(&self, wanted: Option<&[bool]>, visit: &mut RunVisitor<'_>) -> Result<()> {
        for at in 0..self.reader.num_row_groups() {
            let group = self.reader.get_row_group(at).map_err(damaged(FORMAT))?;
            let mut readers = Vec::new();
            for (at, leaf) in self.leaves.iter().enumerate() {
                readers.push(match wanted {
                    Some(wanted) => {
                        wanted[at].then(|| LeafReader::new(&*group, leaf)).transpose()?
                    }
                    None => LeafReader::new(&*group, leaf).ok(),
                });
            }
            loop {
                let mut columns = Vec::new();
                for reader in &mut readers {
                    columns.push(match reader.as_mut().map(LeafReader::read).transpose() {
                        Ok(column) => column.unwrap_or_default(),
                        Err(error) if wanted.is_some() || is_damage(&error) => {
                            return Err(error);
                        }
                        Err(_) => {
                            *reader = None;
                            Column::default()
                        }
                    });
                }
                let lengths = readers.iter().zip(&columns).filter(|(reader, _)| reader.is_some());
                let mut lengths = lengths.map(|(_, column)| column.kinds.len());
                let rows = lengths.next().unwrap_or(0);
                if lengths.any(|len| len != rows) {
                    return Err(damaged(FORMAT)("its columns differ in length"));
                }
                if rows == 0 {
                    break;
                }
                if !visit(columns)? {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}
