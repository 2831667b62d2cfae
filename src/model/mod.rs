//! Points, tracks, contacts, visits, metrics, queries, results, notes and errors. Input and queries are
//! checked here, once.

mod batch;
mod contacts;
mod count;
pub(crate) mod decimal;
mod delta;
pub(crate) mod entities;
mod error;
mod fix_order;
mod life;
pub(crate) mod memory;
mod merge;
mod metric;
mod note;
pub(crate) mod option;
pub(crate) mod order;
mod pattern;
mod pattern_table;
mod points;
mod query;
pub(crate) mod stream;
pub(crate) mod texts;
pub(crate) mod tolerance;
mod tracks;
mod visits;
pub(crate) mod wording;

pub use batch::{Batch, BatchParts, Group, Meeting};
pub use contacts::Contacts;
pub(crate) use contacts::{Contact, MAX_CONTACTS, Sides, merge_contacts};
pub(crate) use count::{add, binomial, multiply};
pub(crate) use decimal::Number;
pub use delta::Delta;
pub(crate) use delta::check_limit;
pub(crate) use error::fail;
pub use error::{Error, ErrorCode, Result};
pub(crate) use life::{Life, Point};
pub(crate) use merge::Merged;
pub(crate) use metric::Norm;
pub use metric::{Distance, Metric};
pub(crate) use note::note;
pub use note::{Level, Note, NoteCode};
pub use option::{ReadOption, Spelling};
pub use pattern::Pattern;
pub(crate) use pattern::{Family, MAX_ARITY, Score, Size};
pub(crate) use pattern_table::pattern_table;
pub use points::Points;
pub(crate) use points::{MAX_MAGNITUDE, check_dim};
pub(crate) use query::check_rising;
pub use query::{InputKind, Query, Update, ViewOptions};
pub(crate) use texts::Texts;
pub use tracks::Tracks;
pub(crate) use tracks::{MAX_TRACK_DIM, Stretch};
#[cfg(test)]
pub(crate) use visits::Visit;
pub use visits::Visits;
