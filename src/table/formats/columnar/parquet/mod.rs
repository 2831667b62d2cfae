//! Parquet files. The library reads the footer, and unpacks and decodes the pages of each column.

mod column;
mod schema;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bytes::Bytes;
pub use column::FORMAT;
use column::LeafReader;
use parquet::file::metadata::FileMetaData;
use parquet::file::reader::{FileReader, SerializedFileReader};
use schema::Leaf;

use super::arrow::message;
use super::arrow::schema::Field;
use super::decoder::{Decoder, Outline, RunVisitor};
use crate::model::Result;
use crate::table::formats::guard::damaged;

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

/// The Arrow types that the file's writer recorded, if it did.
fn stated_fields(about: &FileMetaData) -> Result<Vec<Field>> {
    let mut entries = about.key_value_metadata().into_iter().flatten();
    let entry = entries.find(|entry| entry.key == "ARROW:schema");
    let Some(encoded) = entry.and_then(|entry| entry.value.as_ref()) else { return Ok(Vec::new()) };
    let fields = STANDARD.decode(encoded).ok().and_then(|bytes| message::fields(&bytes).ok());
    fields.ok_or_else(|| damaged(FORMAT)("the Arrow schema in it is damaged"))
}

impl Decoder for File {
    fn outline(&self) -> Result<Outline> {
        let about = self.reader.metadata();
        let sizes = about.row_groups().iter().map(|group| group.total_byte_size());
        Ok(Outline {
            header: self.leaves.iter().map(|leaf| leaf.name.clone()).collect(),
            rows: about.file_metadata().num_rows().unsigned_abs(),
            unpacked: sizes.fold(0, i64::saturating_add).unsigned_abs(),
        })
    }

    fn decode(&self, visit: &mut RunVisitor<'_>) -> Result<()> {
        for at in 0..self.reader.num_row_groups() {
            let group = self.reader.get_row_group(at).map_err(damaged(FORMAT))?;
            let readers = self.leaves.iter().map(|leaf| LeafReader::new(&*group, leaf));
            let mut readers = readers.collect::<Result<Vec<_>>>()?;
            loop {
                let columns =
                    readers.iter_mut().map(LeafReader::read).collect::<Result<Vec<_>>>()?;
                let rows = columns.first().map_or(0, |column| column.kinds.len());
                if columns.iter().any(|column| column.kinds.len() != rows) {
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
