//! The durable ball query: which elders of an anchor are near it, and near each other.

mod collector;
mod members;
mod output;
mod query;
mod source;

pub use members::Ball;
pub use output::BatchOutput;
pub use query::BallQuery;
pub use source::Balls;
