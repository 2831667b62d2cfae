//! Several files as one table: given together, in a folder, or in a zip archive.
//!
//! They are [unpacked](unpack) and sorted into a [`family`] for each header. The [`choice`] of the
//! likeliest settles the columns, and the files that match it are [`joined`].

mod choice;
mod family;
#[cfg(not(target_arch = "wasm32"))]
mod folder;
mod joined;
mod named;
mod opened;
mod unpack;

pub use choice::Offered;
#[cfg(not(target_arch = "wasm32"))]
pub use folder::load_files;
pub use named::NamedFile;
pub use opened::Opened;
pub use unpack::unpack;
