//! An answer that follows the sliders by deltas.

mod handle;
mod state;
mod thresholds;
mod transition;

pub use handle::View;
pub use state::Delta;
#[cfg(feature = "wasm-engine")]
pub use transition::Transition;
