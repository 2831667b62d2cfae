//! Arrow's arrays as the columns of a grid. A struct becomes columns with dotted names, and a
//! type that could be neither a position, a time nor a name becomes text that says so.

use arrow_array::cast::AsArray;
use arrow_array::types::*;
use arrow_array::{Array, ArrowPrimitiveType};
use arrow_schema::{DataType, Fields, TimeUnit};

use super::grid::{BLANK, Column, DATE, NUMBER};
use crate::model::{Number, Result};
use crate::table::source::Cell;
use crate::table::units::{DAY, SECOND};
use crate::table::{dates, limits};

/// Past this, whole numbers are kept as text, since as ids they must stay distinct.
const MOST_WHOLE: u64 = 1 << 53;
/// The decimal places that are tried for a single-precision number: as many as f64 holds exactly.
const MOST_PLACES: usize = 15;
/// Not a blank, since a blank end means still alive.
const UNREAD: &str = "(a type that is not read)";

pub fn names(fields: &Fields, prefix: &str, depth: usize, header: &mut Vec<String>) -> Result<()> {
    limits::check_nesting(depth)?;
    for field in fields {
        let name = format!("{prefix}{}", field.name());
        match field.data_type() {
            DataType::Struct(inner) => names(inner, &format!("{name}."), depth + 1, header)?,
            _ => header.push(name),
        }
    }
    limits::check_columns(header.len())
}

/// Appends a column for each of the array's [`names`].
pub fn columns(array: &dyn Array, out: &mut Vec<Column>) -> Result<()> {
    let from = out.len();
    match array.as_struct_opt() {
        Some(fields) => fields.columns().iter().try_for_each(|field| columns(field, out))?,
        None => out.push(column(array)?),
    }
    for row in (0..array.len()).filter(|&row| array.is_null(row)) {
        out[from..].iter_mut().for_each(|column| column.kinds[row] = BLANK);
    }
    Ok(())
}

fn column(array: &dyn Array) -> Result<Column> {
    let mut out = Column::default();
    if let Some(dictionary) = array.as_any_dictionary_opt().filter(|d| !d.values().is_empty()) {
        // A dictionary may be far longer than this run of rows, so only its used entries are read.
        for key in dictionary.normalized_keys() {
            let mut entry = Vec::new();
            columns(&dictionary.values().slice(key, 1), &mut entry)?;
            match entry.first().map_or(Cell::Text(""), |entry| entry.get(0)) {
                Cell::Text(text) => out.push_text(text),
                Cell::Number(value) => out.push(NUMBER, value),
                Cell::Date(time) => out.push(DATE, time),
                Cell::List(items) => out.push_list(items.iter().copied()),
            }?;
        }
        return Ok(out);
    }
    let mut fill = |push: &dyn Fn(&mut Column, usize) -> Result<()>| {
        (0..array.len()).try_for_each(|row| push(&mut out, row))
    };
    let list = |out: &mut Column, items: &dyn Array| {
        let items = column_of_numbers(items)?;
        out.push_list(items.into_iter())
    };
    match array.data_type() {
        DataType::Utf8 => fill(&|out, row| out.push_text(array.as_string::<i32>().value(row))),
        DataType::LargeUtf8 => fill(&|out, row| out.push_text(array.as_string::<i64>().value(row))),
        DataType::Utf8View => fill(&|out, row| out.push_text(array.as_string_view().value(row))),
        DataType::Binary => fill(&|out, row| {
            out.push_text(&String::from_utf8_lossy(array.as_binary::<i32>().value(row)))
        }),
        DataType::FixedSizeBinary(_) => fill(&|out, row| {
            let bytes = array.as_fixed_size_binary().value(row).iter();
            out.push_text(&String::from_iter(bytes.map(|byte| format!("{byte:02x}"))))
        }),
        DataType::Boolean => {
            fill(&|out, row| out.push_text(&array.as_boolean().value(row).to_string()))
        }
        DataType::List(_) => fill(&|out, row| list(out, &array.as_list::<i32>().value(row))),
        DataType::LargeList(_) => fill(&|out, row| list(out, &array.as_list::<i64>().value(row))),
        DataType::FixedSizeList(..) => {
            fill(&|out, row| list(out, &array.as_fixed_size_list().value(row)))
        }
        DataType::Float16 => {
            fill(&|out, row| out.push(NUMBER, at::<Float16Type>(array, row).into()))
        }
        DataType::Float32 => {
            fill(&|out, row| out.push(NUMBER, as_typed(at::<Float32Type>(array, row))))
        }
        DataType::Float64 => fill(&|out, row| out.push(NUMBER, at::<Float64Type>(array, row))),
        kind => match wholes(array) {
            Some(values) => fill(&|out, row| push_whole(out, values[row], kind)),
            None if array.logical_null_count() == array.len() => {
                fill(&|out, _| out.push(BLANK, 0.0))
            }
            None => fill(&|out, _| out.push_text(UNREAD)),
        },
    }?;
    Ok(out)
}

/// The shortest decimal that rounds to a single-precision number: 0.1, not 0.100000001.
fn as_typed(single: f32) -> f64 {
    let scales = std::iter::successors(Some(1.0), |scale| Some(10.0 * scale)).take(MOST_PLACES + 1);
    let mut decimals = scales.map(|scale| (f64::from(single) * scale + 0.5).floor() / scale);
    decimals.find(|&decimal| decimal as f32 == single).unwrap_or(single.into())
}

fn column_of_numbers(array: &dyn Array) -> Result<Vec<f64>> {
    // An embedding is long, and nobody typed it.
    if let Some(singles) = array.as_primitive_opt::<Float32Type>() {
        return Ok(singles.iter().map(|single| single.map_or(f64::NAN, f64::from)).collect());
    }
    let items = array.data_type().is_numeric().then(|| column(array)).transpose()?;
    let number = |row: usize| match items.as_ref().map(|items| items.get(row)) {
        Some(Cell::Number(value)) if array.is_valid(row) => value,
        _ => f64::NAN,
    };
    Ok((0..array.len()).map(number).collect())
}

fn at<T: ArrowPrimitiveType>(array: &dyn Array, row: usize) -> T::Native {
    array.as_primitive::<T>().value(row)
}

/// The values of any type that is stored as a whole number.
fn wholes(array: &dyn Array) -> Option<Vec<i128>> {
    macro_rules! first_of {
        ($($kind:ty),*) => {
            None$(.or_else(|| {
                let values = array.as_primitive_opt::<$kind>()?.values().iter();
                Some(values.map(|&value| i128::from(value)).collect())
            }))*
        };
    }
    first_of!(
        Int8Type,
        Int16Type,
        Int32Type,
        Int64Type,
        UInt8Type,
        UInt16Type,
        UInt32Type,
        UInt64Type,
        Decimal32Type,
        Decimal64Type,
        Decimal128Type,
        Date32Type,
        Date64Type,
        Time32SecondType,
        Time32MillisecondType,
        Time64MicrosecondType,
        Time64NanosecondType,
        TimestampSecondType,
        TimestampMillisecondType,
        TimestampMicrosecondType,
        TimestampNanosecondType,
        DurationSecondType,
        DurationMillisecondType,
        DurationMicrosecondType,
        DurationNanosecondType
    )
}

fn push_whole(out: &mut Column, value: i128, kind: &DataType) -> Result<()> {
    // Whole milliseconds apart from their fraction, so that neither is rounded before its time.
    let split = |size: i128| (value / size) as f64 + (value % size) as f64 / size as f64;
    let milliseconds = |unit: &TimeUnit| match unit {
        TimeUnit::Second => SECOND * value as f64,
        TimeUnit::Millisecond => value as f64,
        TimeUnit::Microsecond => split(1000),
        TimeUnit::Nanosecond => split(1_000_000),
    };
    match kind {
        DataType::Date32 => out.push(DATE, value as f64 * DAY),
        DataType::Date64 => out.push(DATE, value as f64),
        DataType::Timestamp(unit, _) => out.push(DATE, milliseconds(unit)),
        DataType::Time32(unit) | DataType::Time64(unit) => {
            out.push_text(&dates::time_of_day(milliseconds(unit)))
        }
        DataType::Duration(unit) => out.push_text(&format!("{} ms", Number(milliseconds(unit)))),
        DataType::Decimal32(_, scale)
        | DataType::Decimal64(_, scale)
        | DataType::Decimal128(_, scale) => {
            out.push(NUMBER, format!("{value}e{}", -i32::from(*scale)).parse().unwrap_or(f64::NAN))
        }
        _ if value.unsigned_abs() > MOST_WHOLE.into() => out.push_text(&value.to_string()),
        _ => out.push(NUMBER, value as f64),
    }
}
