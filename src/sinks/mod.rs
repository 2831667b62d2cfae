//! What is done with the results of any pattern: count, list or survey them, or keep the best.

mod listing;
mod shared_tally;
mod survey;
mod tally;
mod top;

pub use listing::Listing;
pub use shared_tally::SharedTally;
pub use survey::{Survey, Surveying};
pub use tally::Tally;
pub use top::Top;
