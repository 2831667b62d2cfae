//! Answers that are kept up to date.

mod population;
mod relinked;
mod stream;
mod thresholds;
mod transition;
mod view;

pub use stream::{Event, Events, Stream};
#[cfg(any(all(test, not(target_arch = "wasm32")), feature = "wasm-engine"))]
pub use transition::Transition;
pub use view::{Delta, View};
