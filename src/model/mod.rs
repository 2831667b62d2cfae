//! Points, metrics, queries, results and errors. All validation happens here, once.

mod batch;
pub(crate) mod decimal;
mod error;
mod life;
pub(crate) mod memory;
mod merge;
mod metric;
pub(crate) mod order;
mod pattern;
mod points;
mod query;
pub(crate) mod tolerance;

pub use batch::{Batch, Group};
pub(crate) use decimal::Number;
pub(crate) use error::fail;
pub use error::{Error, ErrorCode, Result};
pub(crate) use life::Life;
pub(crate) use metric::Norm;
pub use metric::{Distance, Metric};
pub(crate) use pattern::MAX_ARITY;
pub use pattern::Pattern;
pub use points::Points;
pub(crate) use points::{MAX_MAGNITUDE, check_dim, check_value};
pub use query::{Query, Update, ViewOptions};
