//! An answer that follows the sliders by deltas.

mod comparison;
mod handle;
mod ledger;
mod replacement;
mod state;
mod sweep;
mod thresholds;
mod transition;

pub use handle::View;
#[cfg(feature = "wasm-engine")]
pub use transition::Transition;
