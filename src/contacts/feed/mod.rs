//! The results of rows that keep coming: the batch answer, cut off at the *horizon*.
//!
//! A `source` holds rows back until nothing can come before them, and turns them into pieces of
//! contacts; the `tracker` does so for fixes. `links` joins the pieces, and knows which gaps are
//! *pending*: eps or the bridge may yet close them. `results` lists around the contacts that have
//! changed, with the finders that a graph uses or else by `trios`, and `history` keeps only what a pending gap or a
//! herd still needs. Entities are numbers here, which are used again once they are forgotten.

mod history;
mod links;
mod monitor;
mod results;
mod rota;
mod source;
mod tracker;
mod trios;

pub use links::Profile;
pub use monitor::Monitor;
pub use results::Change;
pub use source::Arrival;
pub use tracker::Motion;
