//! Whole columns of times. Whether they are numbers or dates, and how the dates are written, is
//! settled once for the starts and the ends together.

mod cell;
mod clock;
mod column;
mod order;
pub mod placeholders;

pub use cell::{
    Content, PRESENT, content, elapsed, is_compact_date, is_open, on_day, roughly, show, whole,
};
pub use clock::{Clock, UNREADABLE};
pub use column::BLANK;
pub use column::TimeColumn;
