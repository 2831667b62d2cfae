//! Which of the columns that a Parquet file stores make which columns of the grid.
//!
//! The schema is a tree, and the file stores a column for each leaf. Beside its values a column has
//! *definition levels*, which count the optional and repeated nodes that are present on the way to
//! each value, and *repetition levels*, which say in which list each one is the next item.

use arrow_schema::{DataType, FieldRef, TimeUnit};
use parquet::basic::{self, ConvertedType, LogicalType, Repetition};
use parquet::schema::types::Type;

use crate::model::Result;
use crate::read::formats::columnar::arrow::meaning;
use crate::read::formats::columnar::value::Meaning;
use crate::read::limits;

/// A column of the grid.
pub struct Leaf {
    pub name: String,
    /// Which stored column it is read from. For a list or a map, that is the first within it.
    pub stored: usize,
    pub shape: Shape,
    pub content: Content,
}

#[derive(Clone, Copy)]
pub enum Shape {
    Scalar,
    /// A row has a list, perhaps an empty one, from this definition level up.
    List {
        level: i16,
    },
    /// Likewise.
    Map {
        level: i16,
    },
}

/// How to take the stored values, where their own type leaves that open.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Signed(Meaning),
    Unsigned,
    Text,
    Half,
    Interval,
    Unread,
}

/// `stated` are the Arrow types that the file's writer recorded, if it did.
pub fn leaves(root: &Type, stated: &[FieldRef]) -> Result<Vec<Leaf>> {
    let mut walk = Walk { leaves: Vec::new(), stored: 0 };
    walk.add_fields(root, stated, Parent { prefix: "", level: 0, depth: 1 })?;
    Ok(walk.leaves)
}

struct Walk {
    leaves: Vec<Leaf>,
    /// How many stored columns have been passed.
    stored: usize,
}

#[derive(Clone, Copy)]
struct Parent<'a> {
    prefix: &'a str,
    /// The definition level at which it is present.
    level: i16,
    depth: usize,
}

impl Walk {
    fn add_fields(&mut self, group: &Type, stated: &[FieldRef], parent: Parent<'_>) -> Result<()> {
        limits::check_nesting(parent.depth)?;
        for (at, node) in group.get_fields().iter().enumerate() {
            let name = format!("{}{}", parent.prefix, node.name());
            let stated = stated.get(at);
            let level = parent.level + i16::from(repetition(node) == Repetition::OPTIONAL);
            let Some(shape) = shape_of(node, level) else {
                let inner = Parent { prefix: &format!("{name}."), level, depth: parent.depth + 1 };
                self.add_fields(node, children(stated), inner)?;
                continue;
            };
            let content = match shape {
                Shape::Scalar => content_of(node, stated),
                Shape::List { .. } => item_of(node)
                    .map_or(Content::Unread, |item| content_of(item, children(stated).first())),
                Shape::Map { .. } => Content::Unread,
            };
            let stored = self.stored;
            self.stored += count_leaves(node, parent.depth)?;
            if self.stored > stored {
                self.leaves.push(Leaf { name, stored, shape, content });
                limits::check_columns(self.leaves.len())?;
            }
        }
        Ok(())
    }
}

fn repetition(node: &Type) -> Repetition {
    let about = node.get_basic_info();
    if about.has_repetition() { about.repetition() } else { Repetition::REQUIRED }
}

/// Nothing for a struct.
fn shape_of(node: &Type, level: i16) -> Option<Shape> {
    match node.get_basic_info().converted_type() {
        // Old writers make a list by repeating a field, with no node for the list itself.
        _ if repetition(node) == Repetition::REPEATED => Some(Shape::List { level }),
        ConvertedType::LIST => Some(Shape::List { level }),
        ConvertedType::MAP | ConvertedType::MAP_KEY_VALUE => Some(Shape::Map { level }),
        _ => node.is_primitive().then_some(Shape::Scalar),
    }
}

/// The items of a list, if they are single values. Writers put them up to two nodes below it.
fn item_of(list: &Type) -> Option<&Type> {
    fn only_child(node: &Type) -> Option<&Type> {
        (node.is_group() && node.get_fields().len() == 1).then(|| &*node.get_fields()[0])
    }
    let is_repeated = |node: &Type| repetition(node) == Repetition::REPEATED;
    if is_repeated(list) {
        return list.is_primitive().then_some(list);
    }
    let repeated = only_child(list)?;
    if repeated.is_primitive() {
        return Some(repeated);
    }
    only_child(repeated).filter(|item| item.is_primitive() && !is_repeated(item))
}

fn count_leaves(node: &Type, depth: usize) -> Result<usize> {
    if node.is_primitive() {
        return Ok(1);
    }
    limits::check_nesting(depth)?;
    node.get_fields().iter().map(|child| count_leaves(child, depth + 1)).sum()
}

fn children(stated: Option<&FieldRef>) -> &[FieldRef] {
    match stated.map(|field| field.data_type()) {
        Some(DataType::Struct(fields)) => fields,
        Some(
            DataType::List(item) | DataType::LargeList(item) | DataType::FixedSizeList(item, _),
        ) => std::slice::from_ref(item),
        _ => &[],
    }
}

fn content_of(leaf: &Type, stated: Option<&FieldRef>) -> Content {
    let stated = stated.and_then(|field| match field.data_type() {
        DataType::Dictionary(_, entries) => meaning(entries),
        kind => meaning(kind),
    });
    match (own_content(leaf), stated) {
        // Parquet has no type for a duration, nor for times in seconds, and stores bare numbers.
        (
            Content::Signed(Meaning::Itself),
            Some(time @ (Meaning::Duration(_) | Meaning::Instant(_) | Meaning::TimeOfDay(_))),
        ) => Content::Signed(time),
        (content, _) => content,
    }
}

/// The library gives each logical type its older, converted type too, where there is one.
fn own_content(leaf: &Type) -> Content {
    use TimeUnit::{Microsecond, Millisecond, Nanosecond};
    let unit = |unit: &basic::TimeUnit| match unit {
        basic::TimeUnit::MILLIS => Millisecond,
        basic::TimeUnit::MICROS => Microsecond,
        basic::TimeUnit::NANOS => Nanosecond,
    };
    let about = leaf.get_basic_info();
    Content::Signed(match about.logical_type_ref() {
        Some(LogicalType::Time(time)) => Meaning::TimeOfDay(unit(&time.unit)),
        Some(LogicalType::Timestamp(time)) => Meaning::Instant(unit(&time.unit)),
        Some(LogicalType::Float16) => return Content::Half,
        _ => match about.converted_type() {
            ConvertedType::UTF8 | ConvertedType::JSON => return Content::Text,
            ConvertedType::UINT_32 | ConvertedType::UINT_64 => return Content::Unsigned,
            ConvertedType::INTERVAL => return Content::Interval,
            ConvertedType::DECIMAL => Meaning::Decimal { scale: leaf.get_scale() },
            ConvertedType::DATE => Meaning::Days,
            ConvertedType::TIME_MILLIS => Meaning::TimeOfDay(Millisecond),
            ConvertedType::TIME_MICROS => Meaning::TimeOfDay(Microsecond),
            ConvertedType::TIMESTAMP_MILLIS => Meaning::Instant(Millisecond),
            ConvertedType::TIMESTAMP_MICROS => Meaning::Instant(Microsecond),
            _ => Meaning::Itself,
        },
    })
}
