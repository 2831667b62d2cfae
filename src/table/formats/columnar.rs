//! Parquet and Arrow files, decoded a batch of rows at a time.

use std::io::Cursor;

use arrow_array::RecordBatchReader;
use arrow_ipc::reader::{FileReader, StreamReader};
use bytes::Bytes;
use parquet::arrow::arrow_reader::ParquetRecordBatchReaderBuilder;

use super::arrow;
use super::grid::{Column, Grid};
use super::guard::{damaged, guarded};
use crate::model::Result;
use crate::table::limits;
use crate::table::source::{Source, Visitor};

const PARQUET: &str = "Parquet";
const ARROW: &str = "Arrow";
const ARROW_FILE: &[u8] = b"ARROW1\0\0";
/// What opens each message of an Arrow file.
const CONTINUATION: [u8; 4] = [0xff; 4];
/// How many rows are turned into cells at a time, however long the file's own batches are.
const RUN: usize = 4096;

/// What a file states about itself.
struct Size {
    rows: u64,
    /// In bytes.
    unpacked: u64,
}

pub struct Columnar {
    bytes: Bytes,
    format: &'static str,
    header: Vec<String>,
    rows: u64,
}

impl Columnar {
    pub fn new(bytes: Vec<u8>) -> Result<Self> {
        let format = if bytes.starts_with(b"PAR1") { PARQUET } else { ARROW };
        let mut file = Self { bytes: bytes.into(), format, header: Vec::new(), rows: 0 };
        guarded(format, || {
            let Size { rows, unpacked } =
                if format == PARQUET { file.parquet_size()? } else { arrow_size(&file.bytes) };
            limits::check_rows(rows)?;
            limits::check_bytes(unpacked, "unpacks to")?;
            file.rows = rows;
            let schema = file.batches()?.schema();
            arrow::names(schema.fields(), "", 1, &mut file.header)
        })?;
        Ok(file)
    }

    fn parquet(&self) -> Result<ParquetRecordBatchReaderBuilder<Bytes>> {
        ParquetRecordBatchReaderBuilder::try_new(self.bytes.clone()).map_err(damaged(PARQUET))
    }

    fn parquet_size(&self) -> Result<Size> {
        let reader = self.parquet()?;
        let sizes = reader.metadata().row_groups().iter().map(|group| group.total_byte_size());
        let rows = reader.metadata().file_metadata().num_rows();
        let unpacked = sizes.fold(0, i64::saturating_add);
        Ok(Size { rows: rows.unsigned_abs(), unpacked: unpacked.unsigned_abs() })
    }

    fn batches(&self) -> Result<Box<dyn RecordBatchReader>> {
        let bytes = Cursor::new(self.bytes.clone());
        Ok(match self.format {
            PARQUET => Box::new(self.parquet()?.build().map_err(damaged(PARQUET))?),
            _ if self.bytes.starts_with(ARROW_FILE) => {
                Box::new(FileReader::try_new(bytes, None).map_err(damaged(ARROW))?)
            }
            _ => Box::new(StreamReader::try_new(bytes, None).map_err(damaged(ARROW))?),
        })
    }
}

/// The rows and the unpacked bytes that the messages of an Arrow file state, as far as they can
/// be followed. The library would ask for that memory without a check.
fn arrow_size(bytes: &[u8]) -> Size {
    let mut rows = 0_u64;
    let mut unpacked = 0_u64;
    let mut rest = bytes.strip_prefix(ARROW_FILE).unwrap_or(bytes);
    let mut next = || {
        let (len, after) = rest.strip_prefix(&CONTINUATION)?.split_first_chunk()?;
        let (message, after) = after.split_at_checked(u32::from_le_bytes(*len) as usize)?;
        let message = arrow_ipc::root_as_message(message).ok()?;
        unpacked = unpacked.saturating_add(message.bodyLength().unsigned_abs());
        let (body, after) = after.split_at_checked(message.bodyLength().try_into().ok()?)?;
        rest = after;
        let batch = message.header_as_record_batch();
        rows = rows.saturating_add(batch.map_or(0, |batch| batch.length().unsigned_abs()));
        let batch = batch.or_else(|| message.header_as_dictionary_batch()?.data());
        let packed = batch.filter(|batch| batch.compression().is_some());
        for buffer in packed.and_then(|batch| batch.buffers()).into_iter().flatten() {
            if buffer.length() > 0 {
                let size = body.get(usize::try_from(buffer.offset()).ok()?..)?.first_chunk()?;
                let more = i64::from_le_bytes(*size).saturating_sub(buffer.length());
                unpacked = unpacked.saturating_add(more.max(0).unsigned_abs());
            }
        }
        Some(())
    };
    while next().is_some() {}
    Size { rows, unpacked }
}

impl Source for Columnar {
    fn format(&self) -> String {
        self.format.to_owned()
    }

    fn scan(&self, visit: &mut Visitor<'_>) -> Result<()> {
        guarded(self.format, || {
            let mut before = 0;
            let mut unpacked = 0;
            for batch in self.batches()? {
                let batch = batch.map_err(damaged(self.format))?;
                for from in (0..batch.num_rows()).step_by(RUN) {
                    let run = batch.slice(from, RUN.min(batch.num_rows() - from));
                    let mut grid = Grid::default();
                    for array in run.columns() {
                        arrow::columns(array, &mut grid.columns)?;
                    }
                    // Repeated values take no room in the file, so its own figure may be low.
                    unpacked += grid.columns.iter().map(Column::bytes).sum::<u64>();
                    limits::check_bytes(unpacked, "unpacks to")?;
                    if !grid.scan_part(before, self.rows, visit)? {
                        return Ok(());
                    }
                    before += run.num_rows() as u64;
                }
            }
            Ok(())
        })
    }

    fn header(&self) -> Option<&[String]> {
        Some(&self.header)
    }
}
