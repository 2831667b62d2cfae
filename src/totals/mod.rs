//! The meetings of each set of members, added up, and tested against chance.
//!
//! A `Summing` takes the meetings from a listing, and keeps one `Sum` for each set and period in a
//! `Ledger`. `Chance` then does the same on shuffled data, for the sets that were kept.

mod answer;
mod call;
mod categories;
mod chance;
mod ledger;
mod members;
mod options;
mod periods;
mod presence;
mod shuffle;
mod summing;

pub use answer::{Total, Totals};
pub use categories::CategoryTotals;
pub use options::TotalsOptions;
#[cfg(test)]
pub(crate) use shuffle::Shuffler;
