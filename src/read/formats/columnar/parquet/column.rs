//! Makes cells of the values and levels that the library decodes from one stored column.

use arrow_buffer::i256;
use arrow_schema::TimeUnit;
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{DataType, Int96};
use parquet::file::reader::RowGroupReader;

use super::schema::{Content, Leaf, Shape};
use crate::model::{Result, memory};
use crate::read::formats::columnar::decoder::RUN;
use crate::read::formats::columnar::value::{Meaning, Value};
use crate::read::formats::grid::Column;
use crate::read::formats::guard::damaged;

pub const FORMAT: &str = "Parquet";

/// The Julian day of 1 January 1970. Times of 96 bits count in Julian days.
const JULIAN_1970: i128 = 2_440_588;
const NANOSECONDS_IN_A_DAY: i128 = 86_400_000_000_000;

/// One column of one group of rows.
pub struct LeafReader {
    values: ColumnReader,
    content: Content,
    levels: Levels,
}

/// The levels of the latest run. Those that could only be 0 are not stored.
struct Levels {
    shape: Shape,
    /// The definition level that means there is a value.
    defined: i16,
    definitions: Vec<i16>,
    repetitions: Vec<i16>,
}

impl LeafReader {
    pub fn new(group: &dyn RowGroupReader, leaf: &Leaf) -> Result<Self> {
        let defined = group.metadata().column(leaf.stored).column_descr().max_def_level();
        Ok(Self {
            values: group.get_column_reader(leaf.stored).map_err(damaged(FORMAT))?,
            content: leaf.content,
            levels: Levels {
                shape: leaf.shape,
                defined,
                definitions: Vec::new(),
                repetitions: Vec::new(),
            },
        })
    }

    /// The next run of rows, which is empty at the end of the group.
    pub fn read(&mut self) -> Result<Column> {
        let Self { values, content, levels } = self;
        let content = *content;
        let whole = |signed: i128, unsigned: i128| match content {
            Content::Signed(meaning) => Value::Whole(signed, meaning),
            Content::Unsigned => Value::Whole(unsigned, Meaning::Itself),
            Content::Text | Content::Half | Content::Interval | Content::Unread => Value::Unread,
        };
        match values {
            ColumnReader::BoolColumnReader(reader) => {
                let values = levels.read(reader)?;
                levels.cells(content, |at| Ok(Value::Truth(values[at])))
            }
            ColumnReader::Int32ColumnReader(reader) => {
                let values = levels.read(reader)?;
                levels.cells(content, |at| Ok(whole(values[at].into(), (values[at] as u32).into())))
            }
            ColumnReader::Int64ColumnReader(reader) => {
                let values = levels.read(reader)?;
                levels.cells(content, |at| Ok(whole(values[at].into(), (values[at] as u64).into())))
            }
            ColumnReader::Int96ColumnReader(reader) => {
                let values = levels.read(reader)?;
                levels.cells(content, |at| Ok(julian_instant(&values[at])))
            }
            ColumnReader::FloatColumnReader(reader) => {
                let values = levels.read(reader)?;
                levels.cells(content, |at| Ok(Value::Single(values[at])))
            }
            ColumnReader::DoubleColumnReader(reader) => {
                let values = levels.read(reader)?;
                levels.cells(content, |at| Ok(Value::Double(values[at])))
            }
            ColumnReader::ByteArrayColumnReader(reader) => {
                let values = levels.read(reader)?;
                levels.cells(content, |at| from_bytes(values[at].data(), content, Value::Bytes))
            }
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                let values = levels.read(reader)?;
                levels.cells(content, |at| from_bytes(values[at].data(), content, Value::Code))
            }
        }
    }
}

impl Levels {
    /// Reads the levels of a run, and returns those of its values that are not null.
    fn read<T: DataType>(&mut self, reader: &mut ColumnReaderImpl<T>) -> Result<Vec<T::T>> {
        let mut values = Vec::new();
        self.definitions.clear();
        self.repetitions.clear();
        let (_, _, len) = reader
            .read_records(
                RUN,
                Some(&mut self.definitions),
                Some(&mut self.repetitions),
                &mut values,
            )
            .map_err(damaged(FORMAT))?;
        self.definitions.resize(len, 0);
        self.repetitions.resize(len, 0);
        Ok(values)
    }

    /// `stored` gives the values that are not null, by their place.
    fn cells<'a>(
        &self,
        content: Content,
        stored: impl Fn(usize) -> Result<Value<'a>>,
    ) -> Result<Column> {
        let is_read = content != Content::Unread;
        let mut taken = 0;
        let mut next = |definition: i16| {
            if definition < self.defined {
                return Ok(Value::Null);
            }
            taken += 1;
            if is_read { stored(taken - 1) } else { Ok(Value::Unread) }
        };
        let mut out = Column::default();
        let (Shape::List { level } | Shape::Map { level }) = self.shape else {
            for &definition in &self.definitions {
                next(definition)?.push_to(&mut out)?;
            }
            return Ok(out);
        };
        let mut items = Vec::new();
        let mut start = 0;
        for repetitions in self.repetitions.chunk_by(|_, &repetition| repetition > 0) {
            let definitions = &self.definitions[start..][..repetitions.len()];
            start += repetitions.len();
            if definitions[0] < level {
                Value::Null.push_to(&mut out)?;
            } else if let Shape::Map { .. } = self.shape {
                Value::Unread.push_to(&mut out)?;
            } else {
                items.clear();
                memory::reserve(&mut items, definitions.len())?;
                for (&definition, &repetition) in definitions.iter().zip(repetitions) {
                    // Deeper repetitions are within an item that is itself a list.
                    if definition > level && repetition <= 1 {
                        items.push(next(definition)?.as_item());
                    }
                }
                out.push_list(items.iter().copied())?;
            }
        }
        Ok(out)
    }
}

/// The nanoseconds into a day, and then the day.
fn julian_instant(time: &Int96) -> Value<'static> {
    let words = time.data();
    let nanoseconds = i64::from(words[1]) << u32::BITS | i64::from(words[0]);
    let days = i128::from(words[2] as i32) - JULIAN_1970;
    let since_1970 = days * NANOSECONDS_IN_A_DAY + i128::from(nanoseconds);
    Value::Whole(since_1970, Meaning::Instant(TimeUnit::Nanosecond))
}

/// `plain` takes the bytes if nothing more is said of them.
#[inline]
fn from_bytes<'a>(
    bytes: &'a [u8],
    content: Content,
    plain: fn(&'a [u8]) -> Value<'a>,
) -> Result<Value<'a>> {
    Ok(match (content, bytes) {
        (Content::Text, _) => Value::Text(std::str::from_utf8(bytes).map_err(damaged(FORMAT))?),
        (Content::Half, &[low, high]) => Value::half(u16::from_le_bytes([low, high])),
        (Content::Interval, _) => match *bytes.as_chunks().0 {
            [months, days, milliseconds] => {
                let count = |word| f64::from(u32::from_le_bytes(word));
                Value::interval(count(months), count(days), count(milliseconds))
            }
            _ => Value::Unread,
        },
        (Content::Signed(Meaning::Decimal { scale }), [first, ..]) => {
            // The most significant byte comes first, and has the sign.
            let mut wide = [(*first as i8 >> 7) as u8; size_of::<i256>()];
            let Some(spare) = wide.len().checked_sub(bytes.len()) else { return Ok(Value::Unread) };
            wide[spare..].copy_from_slice(bytes);
            Value::Decimal(i256::from_be_bytes(wide), scale)
        }
        _ => plain(bytes),
    })
}
