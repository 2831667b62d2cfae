//! The durable ball query: which elders of an anchor are near it, and near each other.

mod collector;
mod members;
mod query;

pub use members::Ball;
pub use query::BallQuery;
