//! Arrow's arrays as the columns of a grid.

use std::ops::Range;

use arrow_array::Array;
use arrow_array::cast::AsArray;
use arrow_buffer::{ArrowNativeType, IntervalDayTime, IntervalMonthDayNano, ScalarBuffer, i256};
use arrow_schema::{DataType, IntervalUnit, TimeUnit};

use crate::model::{Result, memory};
use crate::read::formats::columnar::value::{Meaning, Value};
use crate::read::formats::grid::{BLANK, Column};
use crate::read::limits;

/// The value in a row that is not null.
type Values<'a> = Box<dyn Fn(usize) -> Value<'a> + 'a>;

/// Appends some rows as a column, or as one for each field of a struct.
pub fn add_columns(array: &dyn Array, rows: Range<usize>, out: &mut Vec<Column>) -> Result<()> {
    let Some(fields) = array.as_struct_opt() else {
        return memory::push(out, column(array, rows)?);
    };
    let first = out.len();
    for field in fields.columns() {
        add_columns(&**field, rows.clone(), out)?;
    }
    for (place, _) in rows.enumerate().filter(|&(_, row)| array.is_null(row)) {
        out[first..].iter_mut().for_each(|column| column.kinds[place] = BLANK);
    }
    Ok(())
}

fn column(array: &dyn Array, rows: Range<usize>) -> Result<Column> {
    let mut out = Column::default();
    let Some(Lists { items, span }) = lists(array) else {
        let value = nullable_values(array);
        rows.into_iter().try_for_each(|row| value(row).push_to(&mut out))?;
        return Ok(out);
    };
    let item = nullable_values(items);
    for row in rows {
        if array.is_null(row) {
            Value::Null.push_to(&mut out)?;
            continue;
        }
        // Nulls take no room in the file, so there may be any number of them.
        let bytes = span(row).len().saturating_mul(size_of::<f64>()) as u64;
        limits::check_bytes(bytes.saturating_add(out.bytes()), "unpacks to")?;
        out.push_list(span(row).map(|at| item(at).as_item()))?;
    }
    Ok(out)
}

struct Lists<'a> {
    items: &'a dyn Array,
    /// The items of a row.
    span: Box<dyn Fn(usize) -> Range<usize> + 'a>,
}

fn lists(array: &dyn Array) -> Option<Lists<'_>> {
    Some(match array.data_type() {
        DataType::List(_) => {
            let lists = array.as_list::<i32>();
            let offset = |row: usize| lists.value_offsets()[row] as usize;
            Lists {
                items: &**lists.values(),
                span: Box::new(move |row| offset(row)..offset(row + 1)),
            }
        }
        DataType::LargeList(_) => {
            let lists = array.as_list::<i64>();
            let offset = |row: usize| lists.value_offsets()[row] as usize;
            Lists {
                items: &**lists.values(),
                span: Box::new(move |row| offset(row)..offset(row + 1)),
            }
        }
        &DataType::FixedSizeList(_, len) => {
            let len = len as usize;
            let items = &**array.as_fixed_size_list().values();
            Lists { items, span: Box::new(move |row| row * len..(row + 1) * len) }
        }
        _ => return None,
    })
}

fn nullable_values(array: &dyn Array) -> Values<'_> {
    let value = values(array);
    match array.nulls() {
        Some(nulls) => {
            Box::new(move |row| if nulls.is_null(row) { Value::Null } else { value(row) })
        }
        None => value,
    }
}

fn values(array: &dyn Array) -> Values<'_> {
    macro_rules! each {
        ($typed:expr, $value:expr) => {{
            let typed = $typed;
            Box::new(move |row| $value(typed.value(row)))
        }};
    }
    match array.data_type() {
        DataType::Null => Box::new(|_| Value::Null),
        DataType::Boolean => each!(array.as_boolean(), Value::Truth),
        DataType::Utf8 => each!(array.as_string::<i32>(), Value::Text),
        DataType::LargeUtf8 => each!(array.as_string::<i64>(), Value::Text),
        DataType::Utf8View => each!(array.as_string_view(), Value::Text),
        DataType::Binary => each!(array.as_binary::<i32>(), Value::Bytes),
        DataType::LargeBinary => each!(array.as_binary::<i64>(), Value::Bytes),
        DataType::BinaryView => each!(array.as_binary_view(), Value::Bytes),
        DataType::FixedSizeBinary(_) => each!(array.as_fixed_size_binary(), Value::Code),
        DataType::Dictionary(..) => {
            let dictionary = array.as_any_dictionary();
            let key = values(dictionary.keys());
            let entry = nullable_values(&**dictionary.values());
            Box::new(move |row| match key(row) {
                Value::Whole(key, _) => entry(key as usize),
                _ => Value::Unread,
            })
        }
        DataType::Float16 => stored(array, Value::half),
        DataType::Float32 => stored(array, Value::Single),
        DataType::Float64 => stored(array, Value::Double),
        &DataType::Decimal256(_, scale) => {
            stored(array, move |value: i256| Value::Decimal(value, scale.into()))
        }
        DataType::Interval(IntervalUnit::YearMonth) => {
            stored(array, |months: i32| Value::interval(months.into(), 0.0, 0.0))
        }
        DataType::Interval(IntervalUnit::DayTime) => stored(array, |span: IntervalDayTime| {
            Value::interval(0.0, span.days.into(), span.milliseconds.into())
        }),
        DataType::Interval(IntervalUnit::MonthDayNano) => {
            stored(array, |span: IntervalMonthDayNano| {
                Value::interval(span.months.into(), span.days.into(), span.nanoseconds as f64 / 1e6)
            })
        }
        _ => wholes(array),
    }
}

/// The types that are stored as whole numbers.
fn wholes(array: &dyn Array) -> Values<'_> {
    let kind = array.data_type();
    let Some(meaning) = meaning(kind) else { return Box::new(|_| Value::Unread) };
    macro_rules! of {
        ($native:ty) => {
            stored(array, move |value: $native| Value::Whole(value.into(), meaning))
        };
    }
    match (kind.primitive_width(), kind.is_unsigned_integer()) {
        (Some(1), false) => of!(i8),
        (Some(1), true) => of!(u8),
        (Some(2), false) => of!(i16),
        (Some(2), true) => of!(u16),
        (Some(4), false) => of!(i32),
        (Some(4), true) => of!(u32),
        (Some(8), false) => of!(i64),
        (Some(8), true) => of!(u64),
        _ => of!(i128),
    }
}

/// What the whole numbers of a type stand for.
pub fn meaning(kind: &DataType) -> Option<Meaning> {
    Some(match *kind {
        DataType::Decimal32(_, scale)
        | DataType::Decimal64(_, scale)
        | DataType::Decimal128(_, scale) => Meaning::Decimal { scale: scale.into() },
        DataType::Date32 => Meaning::Days,
        DataType::Date64 => Meaning::Instant(TimeUnit::Millisecond),
        DataType::Timestamp(unit, _) => Meaning::Instant(unit),
        DataType::Time32(unit) | DataType::Time64(unit) => Meaning::TimeOfDay(unit),
        DataType::Duration(unit) => Meaning::Duration(unit),
        _ if kind.is_integer() => Meaning::Itself,
        _ => return None,
    })
}

/// Goes by how the values are stored and not by their type, of which there are far more.
fn stored<'a, T: ArrowNativeType>(
    array: &dyn Array,
    value: impl Fn(T) -> Value<'a> + 'a,
) -> Values<'a> {
    let data = array.to_data();
    let values = ScalarBuffer::<T>::new(data.buffers()[0].clone(), data.offset(), data.len());
    Box::new(move |row| value(values[row]))
}
