//! Points, metrics, queries, results and errors. All validation happens here, once.

mod batch;
mod count;
pub(crate) mod decimal;
mod delta;
mod error;
mod life;
pub(crate) mod memory;
mod merge;
mod metric;
pub(crate) mod order;
mod pattern;
mod pattern_table;
mod points;
mod query;
pub(crate) mod tolerance;

pub use batch::{Batch, Group};
pub(crate) use count::{add, binomial, multiply};
pub(crate) use decimal::Number;
pub use delta::Delta;
pub(crate) use delta::check_limit;
pub(crate) use error::fail;
pub use error::{Error, ErrorCode, Result};
pub(crate) use life::Life;
pub(crate) use metric::Norm;
pub use metric::{Distance, Metric};
pub use pattern::Pattern;
pub(crate) use pattern::{Family, MAX_ARITY, Score};
pub(crate) use pattern_table::pattern_table;
pub use points::Points;
pub(crate) use points::{MAX_MAGNITUDE, check_dim, check_value};
pub use query::{Query, Update, ViewOptions};
