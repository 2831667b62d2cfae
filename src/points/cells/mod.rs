//! Crowded neighbourhoods as cells, for work whose cost should not follow the answer.

#[cfg(any(all(test, not(target_arch = "wasm32")), feature = "wasm-points"))]
mod advice;
mod cost;
mod counter;
mod partition;
mod prefix_sums;
mod sweep;

#[cfg(any(all(test, not(target_arch = "wasm32")), feature = "wasm-points"))]
pub use advice::eps_would_help;
pub use counter::CellCounter;
pub use prefix_sums::CellPrefixSums;
