//! Crowded neighbourhoods as cells, for work whose cost should not follow the answer.

mod partition;
mod prefix_sums;
mod sweep;

pub use prefix_sums::CellPrefixSums;
pub use sweep::CellSweep;
