//! What was chosen, assumed or skipped on the way to an answer.

use std::fmt;

use super::option::{ReadOption, Sentence, Spelling};

/// How much a [`Note`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// The answer may be wrong, or lacks some of the data. It sorts first.
    Warning,
    /// Something was chosen or assumed, and is most likely right.
    Note,
}

impl Level {
    /// `"warning"` or `"note"`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

macro_rules! declare_codes {
    ($($(#[$doc:meta])* $variant:ident $name:literal $level:ident,)*) => {
        /// What a [`Note`] is about. Codes are stable; messages may improve.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum NoteCode {
            $($(#[$doc])* $variant,)*
        }

        impl NoteCode {
            /// The code as JavaScript spells it.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            fn level(self) -> Level {
                match self {
                    $(Self::$variant => Level::$level,)*
                }
            }
        }
    };
}

declare_codes! {
    /// The file is not UTF-8, and its encoding was guessed.
    Encoding "encoding" Note,
    /// One sheet of a workbook, or one list of a JSON file, was chosen.
    PartChosen "part_chosen" Note,
    /// Some of the file is no row, such as a title or a waypoint.
    PassedOver "passed_over" Note,
    /// Some of several files may be data, and could not be read with the others.
    FilesLeftOut "files_left_out" Warning,
    /// The file says that things move between fixes in some other way than straight.
    Interpolation "interpolation" Warning,
    /// The header is missing, or is a cell short.
    Header "header" Note,
    /// The kind of input was told from the columns.
    KindChosen "kind_chosen" Note,
    /// A column was chosen for a role that another could have had.
    ColumnChosen "column_chosen" Note,
    /// Positions were taken to lie on Earth or in a plane, or in some order.
    PositionForm "position_form" Note,
    /// A time was joined from the pieces in several columns.
    TimeJoined "time_joined" Note,
    /// Times were read in one of several ways, or with some of their pieces missing.
    TimeForm "time_form" Note,
    /// Most rows end before they start.
    TimesBackwards "times_backwards" Warning,
    /// Rows with no end, or with a placeholder for one, are still alive.
    OpenEnds "open_ends" Note,
    /// Some starts look like placeholders, and were kept.
    PlaceholderStarts "placeholder_starts" Warning,
    /// Some rows lie at latitude 0, longitude 0, and were kept.
    AtOrigin "at_origin" Warning,
    /// The longest gap in a track was not given, and has its default.
    DefaultGap "default_gap" Note,
    /// The gap leaves some entities absent for most of the time.
    MostlyAbsent "mostly_absent" Warning,
    /// The kind, the id or the time that was chosen gives an unlikely outcome.
    DoubtfulReading "doubtful_reading" Warning,
    /// Some times, or all, may be in another unit.
    DoubtfulTimes "doubtful_times" Warning,
    /// Distances are not true ones, because of great heights, zones or a projection.
    DoubtfulDistances "doubtful_distances" Warning,
    /// A column of heights or depths is no part of the position.
    HeightLeftOut "height_left_out" Note,
    /// Some legs are impossibly fast, and were kept.
    Jumps "jumps" Warning,
    /// The clock starts again in each period, and the periods were laid end to end.
    ClockRestarts "clock_restarts" Note,
    /// Some tracks are broken between their segments.
    Segments "segments" Note,
    /// The sources and the targets of a contact list are different entities.
    TwoSides "two_sides" Note,
    /// How long an instant lasts was not given, and has its default.
    DefaultHold "default_hold" Note,
    /// Rows that share a guessed id were taken for different things.
    Namesakes "namesakes" Note,
    /// Two ids or two places look alike, and are different.
    LookalikeIds "lookalike_ids" Note,
    /// Some rows could not be used.
    SkippedRows "skipped_rows" Warning,
    /// Some rows have fewer cells than the header.
    ShortRows "short_rows" Note,
    /// Rows with one id and position were merged.
    RowsMerged "rows_merged" Note,
    /// An id is in two places at once.
    TwoPlaces "two_places" Note,
    /// The columns that have no role could not all be read, so there are no attributes.
    NoAttributes "no_attributes" Note,
    /// The table of entities lacks some of the ids.
    UnlistedIds "unlisted_ids" Warning,
    /// No row or entity passes a condition.
    NothingPasses "nothing_passes" Warning,
    /// Some values cannot be compared with the bound of a test.
    NotComparable "not_comparable" Warning,
    /// Some fixes were dropped as spikes.
    Spikes "spikes" Note,
}

/// Something that was chosen, assumed or skipped. It is displayed with options as flags.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    code: NoteCode,
    pub(crate) sentence: Sentence,
}

impl Note {
    pub(crate) fn new(code: NoteCode, message: String) -> Self {
        Self { code, sentence: Sentence(message) }
    }

    /// What it is about.
    pub fn code(&self) -> NoteCode {
        self.code
    }

    /// How much it matters.
    pub fn level(&self) -> Level {
        self.code.level()
    }

    /// The option that would change what it tells of, if there is one.
    pub fn option(&self) -> Option<ReadOption> {
        self.sentence.option()
    }

    /// The sentence, with options spelled for some front end.
    pub fn message(&self, spelling: Spelling) -> String {
        self.sentence.spelled(spelling)
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message(Spelling::Flags))
    }
}

/// A [`Note`] with this code and a formatted message.
macro_rules! note {
    ($code:ident, $($message:tt)*) => {
        $crate::model::Note::new($crate::model::NoteCode::$code, format!($($message)*))
    };
}
pub(crate) use note;
