//! Arrow files and streams, as <https://arrow.apache.org/docs/format/Columnar.html> lays them out.

mod array;
mod batch;
mod bytes;
mod flatbuffer;
pub mod message;
pub mod schema;

use array::Dictionaries;
use batch::Batch;
pub use bytes::FORMAT;
use message::Purpose;
use schema::{Field, Kind};

use super::decoder::{Decoder, Outline, RUN, RunVisitor};
use crate::model::Result;
use crate::table::formats::grid::Column;
use crate::table::limits;

pub struct File {
    bytes: Vec<u8>,
    fields: Vec<Field>,
}

impl File {
    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        Ok(Self { fields: message::fields(&bytes)?, bytes })
    }

    fn read_entries(&self, mut batch: Batch<'_>, id: i128, known: &Dictionaries) -> Result<Column> {
        let field = entries_field(&self.fields, id);
        let array =
            batch.take_array(field.ok_or_else(|| bytes::broken("a dictionary is unused"))?)?;
        limits::check_rows(batch.rows as u64)?;
        let mut columns = Vec::new();
        array.add_columns(0..batch.rows, known, &mut columns)?;
        // A dictionary has one name in the header, so a struct's first field stands for it.
        Ok(columns.into_iter().next().unwrap_or_default())
    }

    /// Returns false if told to stop.
    fn read_rows(
        &self,
        mut batch: Batch<'_>,
        dictionaries: &Dictionaries,
        visit: &mut RunVisitor<'_>,
    ) -> Result<bool> {
        let arrays = self.fields.iter().map(|field| batch.take_array(field));
        let arrays = arrays.collect::<Result<Vec<_>>>()?;
        for from in (0..batch.rows).step_by(RUN) {
            let mut columns = Vec::new();
            for array in &arrays {
                array.add_columns(from..batch.rows.min(from + RUN), dictionaries, &mut columns)?;
            }
            if !visit(columns)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Decoder for File {
    fn outline(&self) -> Result<Outline> {
        let mut outline = Outline { header: Vec::new(), rows: 0, unpacked: 0 };
        add_names(&self.fields, "", &mut outline.header)?;
        for message in message::messages(&self.bytes)? {
            let batch = Batch::new(&message)?;
            if let Purpose::Rows = message.purpose {
                outline.rows = outline.rows.saturating_add(batch.rows as u64);
            }
            outline.unpacked = outline.unpacked.saturating_add(batch.unpacked_len()?);
        }
        Ok(outline)
    }

    fn decode(&self, visit: &mut RunVisitor<'_>) -> Result<()> {
        let mut dictionaries = Dictionaries::new();
        let mut entry_bytes = 0;
        for message in message::messages(&self.bytes)? {
            let batch = Batch::new(&message)?;
            match message.purpose {
                Purpose::Rows => {
                    if !self.read_rows(batch, &dictionaries, visit)? {
                        break;
                    }
                }
                Purpose::Entries { id, is_delta } => {
                    let entries = self.read_entries(batch, id, &dictionaries)?;
                    entry_bytes += entries.bytes();
                    limits::check_bytes(entry_bytes, "unpacks to")?;
                    let all = dictionaries.entry(id).or_default();
                    if is_delta {
                        (0..entries.kinds.len())
                            .try_for_each(|at| all.push_cell(entries.get(at)))?;
                    } else {
                        *all = entries;
                    }
                }
            }
        }
        Ok(())
    }
}

fn add_names(fields: &[Field], prefix: &str, header: &mut Vec<String>) -> Result<()> {
    for field in fields {
        let name = format!("{prefix}{}", field.name);
        match field.kind {
            Kind::Struct => add_names(&field.children, &format!("{name}."), header)?,
            _ => header.push(name),
        }
        limits::check_columns(header.len())?;
    }
    Ok(())
}

/// The type of the entries of a dictionary.
fn entries_field(fields: &[Field], wanted: i128) -> Option<&Field> {
    fields.iter().find_map(|field| match field.kind {
        Kind::Dictionary { id, .. } if id == wanted => field.children.first(),
        _ => entries_field(&field.children, wanted),
    })
}
