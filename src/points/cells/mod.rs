//! Crowded neighbourhoods as cells, for work whose cost should not follow the answer.

mod cost;
mod counter;
mod partition;
mod prefix_sums;
mod sweep;

pub use counter::CellCounter;
pub use prefix_sums::CellPrefixSums;
