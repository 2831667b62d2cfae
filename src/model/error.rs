//! The one error type of every interface.

use std::fmt;

use super::option::{ReadOption, Sentence, Spelling};

/// The result of a call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// The kind of a failure. Codes are stable; messages may improve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorCode {
    /// A coordinate or a time is NaN or infinite.
    NotFinite,
    /// The arrays do not describe the same number of points.
    LengthMismatch,
    /// A lifespan ends before it starts.
    EndBeforeStart,
    /// A position makes no sense under the metric, such as a latitude of 100.
    BadCoordinate,
    /// A radius, tau, eps, pattern, metric or other option is malformed or out of range.
    BadArgument,
    /// A caller's own distance failed, or gave something that is not a distance.
    BadDistance,
    /// A stream was asked to close an id that is not open.
    UnknownId,
    /// A stream was asked to open an id that is open.
    AlreadyOpen,
    /// A stream was given a time before its last one.
    TimeWentBack,
    /// A file cannot be read as a table of points.
    BadFile,
    /// The columns of a file cannot be settled without help, or a named one is missing.
    BadColumns,
    /// The input or the answer is past a stated limit.
    Limit,
    /// A count does not fit in 128 bits.
    Overflow,
    /// There is not enough memory for the input or the answer.
    OutOfMemory,
    /// The caller asked for the work to stop.
    Cancelled,
}

impl ErrorCode {
    /// The code as JavaScript spells it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::NotFinite => "not_finite",
            Self::LengthMismatch => "length_mismatch",
            Self::EndBeforeStart => "end_before_start",
            Self::BadCoordinate => "bad_coordinate",
            Self::BadArgument => "bad_argument",
            Self::BadDistance => "bad_distance",
            Self::UnknownId => "unknown_id",
            Self::AlreadyOpen => "already_open",
            Self::TimeWentBack => "time_went_back",
            Self::BadFile => "bad_file",
            Self::BadColumns => "bad_columns",
            Self::Limit => "limit",
            Self::Overflow => "overflow",
            Self::OutOfMemory => "out_of_memory",
            Self::Cancelled => "cancelled",
        }
    }
}

/// A failure. Its message names the value, the row and the remedy, and whatever returned it
/// stays usable. It is displayed with options as flags.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    code: ErrorCode,
    pub(crate) sentence: Sentence,
}

impl Error {
    pub(crate) fn new(code: ErrorCode, message: String) -> Self {
        Self { code, sentence: Sentence(message) }
    }

    /// The kind of failure.
    pub fn code(&self) -> ErrorCode {
        self.code
    }

    /// The option that would mend it, if there is one.
    pub fn option(&self) -> Option<ReadOption> {
        self.sentence.option()
    }

    /// The message, with options spelled for some front end.
    pub fn message(&self, spelling: Spelling) -> String {
        self.sentence.spelled(spelling)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message(Spelling::Flags))
    }
}

impl std::error::Error for Error {}

/// Returns an [`Error`] with this code and a formatted message.
macro_rules! fail {
    ($code:ident, $($message:tt)*) => {
        return Err($crate::model::Error::new($crate::model::ErrorCode::$code, format!($($message)*)))
    };
}
pub(crate) use fail;
