//! Answers that are kept up to date.

mod thresholds;
mod transition;
mod view;

#[cfg(any(test, feature = "wasm-engine"))]
pub use transition::Transition;
pub use view::{Delta, View};
