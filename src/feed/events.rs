//! What a feed reports.

use crate::points::Event;

/// What one call to a [`Feed`](crate::Feed) brought about.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FeedEvents<Id> {
    /// The results that have now lasted tau, by start.
    pub matured: Vec<Event<Id>>,
    /// The results that nothing can lengthen any more, by end. Each has matured, in this call or in
    /// an earlier one.
    pub ended: Vec<Event<Id>>,
    /// The rows that were passed over, in order.
    pub skipped: Vec<SkippedRow>,
}

/// A row that a [`Feed`](crate::Feed) did not take.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SkippedRow {
    /// Its place in its push, from 0.
    pub row: usize,
    /// The kind of problem.
    pub reason: Refusal,
    /// What is wrong with it, and the remedy if there is one.
    pub detail: String,
}

/// Why a [`Feed`](crate::Feed) did not take a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Refusal {
    /// It is more than the lateness before the clock.
    Late,
    /// It would move the clock by more than the longest jump.
    TooFarAhead,
    /// An earlier fix has the same id and time.
    RepeatedTime,
    /// A time is not a finite number.
    UnreadableTime,
    /// A coordinate is not a finite number, or is out of range.
    ImpossibleCoordinate,
    /// The end is before the start.
    EndBeforeStart,
    /// A contact has one id twice.
    SameIds,
}

impl Refusal {
    /// The reason as JavaScript spells it. Those that a file's rows can have are spelled alike there.
    pub fn code(self) -> &'static str {
        match self {
            Self::Late => "late",
            Self::TooFarAhead => "too_far_ahead",
            Self::RepeatedTime => "repeated_time",
            Self::UnreadableTime => "unreadable_time",
            Self::ImpossibleCoordinate => "impossible_coordinate",
            Self::EndBeforeStart => "end_before_start",
            Self::SameIds => "same_ids",
        }
    }
}
