//! The columns of numbers that totals and descriptions have, in any format.

#[derive(Clone)]
pub struct Column {
    pub name: String,
    pub form: Form,
}

/// What the numbers of a column are, which says how they are rounded and shown.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Count,
    Ratio,
    Duration,
    Time,
    /// The start of a period, which is the caller's time and not the data's.
    Period,
    Length,
    Coordinate,
    /// The number of a place, which is written by its name.
    Place,
}
