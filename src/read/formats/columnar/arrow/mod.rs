//! Arrow files and streams. The library reads their messages and checks their arrays.

mod cells;
mod messages;

use std::collections::HashMap;
use std::sync::Arc;

use arrow_buffer::Buffer;
use arrow_ipc::reader::{read_dictionary, read_record_batch};
use arrow_schema::{DataType, Field, Schema};
pub use cells::meaning;
pub use messages::FORMAT;
use messages::Framed;

use super::decoder::{Decoder, Outline, RUN, RunVisitor, geometry_of};
use crate::model::Result;
use crate::read::formats::grid::Column;
use crate::read::formats::guard::{damaged, is_damage};
use crate::read::limits;

pub struct File {
    bytes: Buffer,
    schema: Arc<Schema>,
}

impl File {
    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        Ok(Self { schema: messages::schema(&bytes)?.into(), bytes: Buffer::from_vec(bytes) })
    }
}

impl Decoder for File {
    fn outline(&self) -> Result<Outline> {
        let mut outline = Outline::default();
        for field in self.schema.fields() {
            add_names(field, "", 1, &mut outline.header)?;
            outline.geometry = outline.geometry.or_else(|| geometry_of(field));
        }
        for framed in messages::batches(&self.bytes)? {
            outline.rows = outline.rows.saturating_add(framed.rows());
            outline.unpacked = outline.unpacked.saturating_add(framed.unpacked_len()?);
        }
        Ok(outline)
    }

    fn decode(&self, wanted: Option<&[bool]>, visit: &mut RunVisitor<'_>) -> Result<()> {
        // The fields that hold a wanted column, and where the columns of each field begin.
        let mut projection = Vec::new();
        let mut firsts = Vec::new();
        let mut header = Vec::new();
        for (at, field) in self.schema.fields().iter().enumerate() {
            let first = header.len();
            add_names(field, "", 1, &mut header)?;
            if wanted.is_none_or(|wanted| wanted[first..header.len()].contains(&true)) {
                projection.push(at);
            }
            firsts.push(first);
        }
        let mut dictionaries = HashMap::new();
        for Framed { message, body } in messages::batches(&self.bytes)? {
            let body = self
                .bytes
                .slice_with_length(body.as_ptr().addr() - self.bytes.as_ptr().addr(), body.len());
            let version = message.version();
            if let Some(entries) = message.header_as_dictionary_batch() {
                read_dictionary(&body, entries, &self.schema, &mut dictionaries, &version)
                    .map_err(damaged(FORMAT))?;
            }
            let Some(batch) = message.header_as_record_batch() else { continue };
            let read = |fields: &[usize]| {
                read_record_batch(
                    &body,
                    batch,
                    self.schema.clone(),
                    &dictionaries,
                    Some(fields),
                    &version,
                )
                .map_err(damaged(FORMAT))
            };
            let batch = match read(&projection) {
                Err(error) if wanted.is_none() => {
                    projection.retain(|&field| {
                        read(&[field]).err().is_none_or(|error| is_damage(&error))
                    });
                    if projection.is_empty() {
                        return Err(error);
                    }
                    read(&projection)?
                }
                outcome => outcome?,
            };
            for from in (0..batch.num_rows()).step_by(RUN) {
                let rows = from..batch.num_rows().min(from + RUN);
                let mut columns = Vec::new();
                for (array, &field) in batch.columns().iter().zip(&projection) {
                    columns.resize_with(firsts[field], Column::default);
                    cells::add_columns(&**array, rows.clone(), &mut columns)?;
                }
                if !visit(columns)? {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}

fn add_names(field: &Field, prefix: &str, depth: usize, header: &mut Vec<String>) -> Result<()> {
    limits::check_nesting(depth)?;
    let name = format!("{prefix}{}", field.name());
    match field.data_type() {
        DataType::Struct(fields) => {
            for inner in fields {
                add_names(inner, &format!("{name}."), depth + 1, header)?;
            }
        }
        _ => header.push(name),
    }
    limits::check_columns(header.len())
}
