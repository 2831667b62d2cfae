//! The account of rows that could not be used.

use crate::model::option::KEEP_MARKED;
use crate::model::wording::{counted, quoted, quoted_path};
use crate::model::{Note, note};
use crate::read::source::Source;

/// How many rows a summary names for each reason.
const MOST_NAMED: usize = 6;

/// Why a row was skipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Reason {
    /// A coordinate is blank.
    NoPosition,
    /// A coordinate is not a number, or is out of range.
    ImpossibleCoordinate,
    /// The start is blank.
    NoStart,
    /// A start, end or duration is not a time.
    UnreadableTime,
    /// The end is before the start.
    EndBeforeStart,
    /// The row has more cells than the header, so they may be in the wrong columns.
    TooManyCells,
    /// It lies at latitude 0, longitude 0, and such rows were to be skipped.
    AtOrigin,
    /// A fix or a contact lacks an id.
    NoId,
    /// A fix or a contact lacks its time.
    NoTime,
    /// An earlier fix has the same id and time.
    RepeatedTime,
    /// A contact has one id twice.
    SameIds,
    /// A visit lacks its place.
    NoPlace,
    /// The file marks it as hidden, invalid or no fix of what it tracks.
    MarkedBad,
    /// It only repeats a position from long before.
    StalePosition,
    /// Its id stands for nobody in particular.
    NobodysId,
}

impl Reason {
    /// The reason as JavaScript and the account of skipped rows spell it.
    pub fn code(self) -> &'static str {
        match self {
            Self::NoPosition => "no_position",
            Self::ImpossibleCoordinate => "impossible_coordinate",
            Self::NoStart => "no_start",
            Self::UnreadableTime => "unreadable_time",
            Self::EndBeforeStart => "end_before_start",
            Self::TooManyCells => "too_many_cells",
            Self::AtOrigin => "at_origin",
            Self::NoId => "no_id",
            Self::NoTime => "no_time",
            Self::RepeatedTime => "repeated_time",
            Self::SameIds => "same_ids",
            Self::NoPlace => "no_place",
            Self::MarkedBad => "marked_bad",
            Self::StalePosition => "stale_position",
            Self::NobodysId => "nobodys_id",
        }
    }

    /// Whether such a row could be used, and is skipped only on the file's word.
    pub(crate) fn can_be_kept(self) -> bool {
        matches!(self, Self::MarkedBad | Self::StalePosition | Self::NobodysId)
    }

    /// Completes "a row with …".
    pub(crate) fn phrase(self) -> &'static str {
        match self {
            Self::NoPosition => "no position",
            Self::ImpossibleCoordinate => "an impossible coordinate",
            Self::NoStart => "no start",
            Self::UnreadableTime => "an unreadable time",
            Self::EndBeforeStart => "an end before its start",
            Self::TooManyCells => "more cells than the header",
            Self::AtOrigin => "latitude 0, longitude 0",
            Self::NoId => "no id",
            Self::NoTime => "no time",
            Self::RepeatedTime => "the id and time of an earlier one",
            Self::SameIds => "one id twice",
            Self::NoPlace => "no place",
            Self::MarkedBad => "a bad mark",
            Self::StalePosition => "a stale position",
            Self::NobodysId => "an id that means nobody",
        }
    }
}

/// A row that could not be used.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Skipped {
    /// Where it is, from 1: its line in a text file, and otherwise its row. Of several files,
    /// the detail names the one that it is in.
    pub line: u64,
    /// Its id.
    pub id: String,
    /// The kind of problem.
    pub reason: Reason,
    /// The values at fault.
    pub detail: String,
}

impl Skipped {
    /// Such as `line 7 (id "a"): "start" is blank`.
    pub(crate) fn describe(&self, source: &dyn Source) -> String {
        let line = spell_line(source, self.line);
        format!("{} {line} (id {}): {}", source.noun(), quoted(&self.id), self.detail)
    }

    /// Of several files, says which it is in, and counts its line from the top of that one.
    pub(crate) fn locate(&mut self, source: &dyn Source) {
        if let Some((path, line)) = source.locate(self.line) {
            self.line = line;
            self.detail = format!("in {}, {}", quoted_path(path), self.detail);
        }
    }
}

/// Such as `7`, or among several files `7 of "a.csv"`.
pub fn spell_line(source: &dyn Source, line: u64) -> String {
    source
        .locate(line)
        .map_or(line.to_string(), |(path, line)| format!("{line} of {}", quoted_path(path)))
}

/// One sentence for each reason, naming the first few rows.
pub fn summarise(skipped: &[Skipped], source: &dyn Source) -> Vec<Note> {
    let noun = source.noun();
    let mut by_reason = std::collections::BTreeMap::<_, Vec<_>>::new();
    skipped.iter().for_each(|row| by_reason.entry(row.reason).or_default().push(row));
    let sentence = |(reason, rows): (Reason, Vec<&Skipped>)| {
        let others: Vec<_> =
            rows.iter().take(MOST_NAMED).skip(1).map(|row| spell_line(source, row.line)).collect();
        let others = match (others.len(), rows.len()) {
            (0, _) => String::new(),
            (1, _) => format!("; also {noun} {}", others[0]),
            (_, 0..=MOST_NAMED) => format!("; also {noun}s {}", others.join(", ")),
            _ => format!("; also {noun}s {} and more", others.join(", ")),
        };
        let count = counted(rows.len(), "row");
        let first = rows[0].describe(source);
        let remedy = match reason.can_be_kept() {
            true => format!(" Such rows can be kept ({KEEP_MARKED})."),
            false => String::new(),
        };
        note!(SkippedRows, "Skipped {count} with {}: {first}{others}.{remedy}", reason.phrase())
    };
    by_reason.into_iter().map(sentence).collect()
}
