//! An answer that follows the sliders by deltas.

mod state;
mod thresholds;
mod transition;

pub use state::{Delta, View};
#[cfg(any(all(test, not(target_arch = "wasm32")), feature = "wasm-engine"))]
pub use transition::Transition;
