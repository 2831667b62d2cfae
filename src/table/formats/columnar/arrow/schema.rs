//! The names and types of an Arrow file's columns, as `Schema.fbs` of the specification has them.

use super::bytes::{broken, size};
use super::flatbuffer::Table;
use crate::model::Result;
use crate::table::formats::columnar::value::{Meaning, TimeUnit};
use crate::table::limits;

/// The slots of the tables. Those of a type are named where it is read.
const SCHEMA_IS_BIG_ENDIAN: usize = 0;
const SCHEMA_FIELDS: usize = 1;
const FIELD_NAME: usize = 0;
const FIELD_TYPE_ID: usize = 2;
const FIELD_TYPE: usize = 3;
const FIELD_DICTIONARY: usize = 4;
const FIELD_CHILDREN: usize = 5;
const DICTIONARY_ID: usize = 0;
const DICTIONARY_KEY_TYPE: usize = 1;

/// The numbers of the types.
mod id {
    pub const NULL: i128 = 1;
    pub const INT: i128 = 2;
    pub const FLOATING_POINT: i128 = 3;
    pub const BINARY: i128 = 4;
    pub const UTF8: i128 = 5;
    pub const BOOL: i128 = 6;
    pub const DECIMAL: i128 = 7;
    pub const DATE: i128 = 8;
    pub const TIME: i128 = 9;
    pub const TIMESTAMP: i128 = 10;
    pub const INTERVAL: i128 = 11;
    pub const LIST: i128 = 12;
    pub const STRUCT: i128 = 13;
    pub const UNION: i128 = 14;
    pub const FIXED_SIZE_BINARY: i128 = 15;
    pub const FIXED_SIZE_LIST: i128 = 16;
    pub const MAP: i128 = 17;
    pub const DURATION: i128 = 18;
    pub const LARGE_BINARY: i128 = 19;
    pub const LARGE_UTF8: i128 = 20;
    pub const LARGE_LIST: i128 = 21;
    pub const RUN_END_ENCODED: i128 = 22;
    pub const BINARY_VIEW: i128 = 23;
    pub const UTF8_VIEW: i128 = 24;
    pub const LIST_VIEW: i128 = 25;
    pub const LARGE_LIST_VIEW: i128 = 26;
}

/// Fields may share their parts, so a small file could describe any number of them. Their names,
/// and so much more for each, may take this many bytes in all.
const MOST_SCHEMA_BYTES: usize = 100_000_000;
const FIELD_BYTES: usize = 100;

pub struct Field {
    pub name: String,
    pub kind: Kind,
    /// The fields of a struct, the items of a list, or the entries of a dictionary.
    pub children: Vec<Field>,
}

/// How whole numbers are stored.
#[derive(Clone, Copy)]
pub struct Integer {
    /// In bytes, as all widths here are.
    pub width: usize,
    pub is_signed: bool,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Null,
    Whole(Integer, Meaning),
    Half,
    Single,
    Double,
    Truth,
    Code {
        width: usize,
    },
    /// End to end, with an offset for each.
    Strings {
        offset_width: usize,
        is_text: bool,
    },
    /// Short ones in place, and others anywhere in further buffers.
    StringViews {
        is_text: bool,
    },
    List {
        offset_width: usize,
    },
    FixedList {
        len: usize,
    },
    Struct,
    Dictionary {
        id: i128,
        keys: Integer,
    },
    Union {
        is_dense: bool,
    },
    RunEnds,
    /// Any other type that is not read. It has a bitmap of nulls, and so many further buffers.
    Other {
        buffers: usize,
    },
}

pub fn fields(schema: Table<'_>) -> Result<Vec<Field>> {
    if schema.number::<i16>(SCHEMA_IS_BIG_ENDIAN)? != 0 {
        return Err(broken("it is big-endian"));
    }
    fields_of(&schema.tables(SCHEMA_FIELDS)?, 1, &mut 0)
}

fn fields_of(tables: &[Table<'_>], depth: usize, bytes: &mut usize) -> Result<Vec<Field>> {
    let mut fields = Vec::new();
    for table in tables {
        limits::check_nesting(depth)?;
        let name = table.text(FIELD_NAME)?.to_owned();
        *bytes += FIELD_BYTES + name.len();
        if *bytes > MOST_SCHEMA_BYTES {
            return Err(broken("its schema is too large"));
        }
        let kind = kind_of(*table)?;
        let children = fields_of(&table.tables(FIELD_CHILDREN)?, depth + 1, bytes)?;
        fields.push(match table.table(FIELD_DICTIONARY)? {
            None => Field { name, kind, children },
            Some(dictionary) => {
                let id = dictionary.number::<i64>(DICTIONARY_ID)?;
                let keys = dictionary.table(DICTIONARY_KEY_TYPE)?;
                let keys = keys.map_or(Ok(signed::<i32>()), integer)?;
                let entries = Field { name: String::new(), kind, children };
                Field { name, kind: Kind::Dictionary { id, keys }, children: vec![entries] }
            }
        });
    }
    Ok(fields)
}

fn signed<T>() -> Integer {
    Integer { width: size_of::<T>(), is_signed: true }
}

fn of_bits(bits: i128, is_signed: bool) -> Result<Integer> {
    match bits {
        8 | 16 | 32 | 64 | 128 => Ok(Integer { width: size(bits / 8)?, is_signed }),
        _ => Err(broken("a number has an impossible width")),
    }
}

fn integer(about: Table<'_>) -> Result<Integer> {
    let bits = about.number::<i32>(0)?;
    let is_signed = about.flag(1)?;
    of_bits(bits, is_signed)
}

/// The unit is the first field of each type that has one.
fn unit(about: Table<'_>, default: TimeUnit) -> Result<TimeUnit> {
    use TimeUnit::{Microsecond, Millisecond, Nanosecond, Second};
    let number = size(about.number_or::<i16>(0, default as i128)?)?;
    let unit = [Second, Millisecond, Microsecond, Nanosecond].get(number).copied();
    unit.ok_or_else(|| broken("a time has an unknown unit"))
}

fn kind_of(field: Table<'_>) -> Result<Kind> {
    let about = || field.required(FIELD_TYPE);
    let small = size_of::<i32>();
    let large = size_of::<i64>();
    Ok(match field.number::<i8>(FIELD_TYPE_ID)? {
        id::NULL => Kind::Null,
        id::BOOL => Kind::Truth,
        id::INT => Kind::Whole(integer(about()?)?, Meaning::Itself),
        id::FLOATING_POINT => {
            let precision = size(about()?.number::<i16>(0)?)?;
            let kind = [Kind::Half, Kind::Single, Kind::Double].get(precision).copied();
            kind.ok_or_else(|| broken("a number has an unknown precision"))?
        }
        id::DECIMAL => {
            let scale = about()?.number::<i32>(1)? as i32;
            let bits = about()?.number_or::<i32>(2, 128)?;
            match bits {
                256 => Kind::Other { buffers: 1 },
                _ => Kind::Whole(of_bits(bits, true)?, Meaning::Decimal { scale }),
            }
        }
        id::DATE => {
            let is_in_days = about()?.number_or::<i16>(0, 1)? == 0;
            match is_in_days {
                true => Kind::Whole(signed::<i32>(), Meaning::Days),
                false => Kind::Whole(signed::<i64>(), Meaning::Instant(TimeUnit::Millisecond)),
            }
        }
        id::TIME => {
            let unit = unit(about()?, TimeUnit::Millisecond)?;
            let bits = about()?.number_or::<i32>(1, 32)?;
            Kind::Whole(of_bits(bits, true)?, Meaning::TimeOfDay(unit))
        }
        id::TIMESTAMP => {
            Kind::Whole(signed::<i64>(), Meaning::Instant(unit(about()?, TimeUnit::Second)?))
        }
        id::DURATION => {
            Kind::Whole(signed::<i64>(), Meaning::Duration(unit(about()?, TimeUnit::Millisecond)?))
        }
        id::FIXED_SIZE_BINARY => Kind::Code { width: size(about()?.number::<i32>(0)?)? },
        id::BINARY => Kind::Strings { offset_width: small, is_text: false },
        id::LARGE_BINARY => Kind::Strings { offset_width: large, is_text: false },
        id::UTF8 => Kind::Strings { offset_width: small, is_text: true },
        id::LARGE_UTF8 => Kind::Strings { offset_width: large, is_text: true },
        id::BINARY_VIEW => Kind::StringViews { is_text: false },
        id::UTF8_VIEW => Kind::StringViews { is_text: true },
        id::LIST => Kind::List { offset_width: small },
        id::LARGE_LIST => Kind::List { offset_width: large },
        id::FIXED_SIZE_LIST => Kind::FixedList { len: size(about()?.number::<i32>(0)?)? },
        id::STRUCT => Kind::Struct,
        id::UNION => Kind::Union { is_dense: about()?.number::<i16>(0)? != 0 },
        id::RUN_END_ENCODED => Kind::RunEnds,
        id::INTERVAL | id::MAP => Kind::Other { buffers: 1 },
        id::LIST_VIEW | id::LARGE_LIST_VIEW => Kind::Other { buffers: 2 },
        _ => return Err(broken("a column has an unknown type")),
    })
}
