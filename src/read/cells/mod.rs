//! What the text of a cell means: a number, a date, a duration or a place.

pub mod dates;
pub mod durations;
pub mod numbers;
pub mod places;
pub mod times;
pub mod zones;
