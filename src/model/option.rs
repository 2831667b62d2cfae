//! The options that mend a note or an error, and sentences that mention them.
//!
//! Each front end spells an option in its own way. So a sentence is written with a marked name,
//! such as `format!("say which comes first ({DATES} day-first)")`, and is spelled when it is shown.
//! Options are mentioned only within brackets that open with one, so that a front end that has
//! buttons in place of names can leave the brackets out.

use std::fmt;

/// Stands before the name of an option in a sentence. Users' text is quoted with its control
/// characters escaped, and so never holds one.
const MARK: char = '\u{1}';

/// An option, as a sentence mentions it.
#[derive(Clone, Copy)]
pub struct Mention(ReadOption);

impl fmt::Display for Mention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{MARK}{}", self.0.as_str())
    }
}

macro_rules! declare_options {
    ($($variant:ident $mention:ident $name:literal,)*) => {
        /// One of the options for reading a file, as a [`Note`](crate::Note) or an
        /// [`Error`](crate::Error) names it. Each is the field of `ReadOptions` with that name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum ReadOption {
            $(#[doc = concat!("`--", $name, "`")] $variant,)*
        }

        $(pub const $mention: Mention = Mention(ReadOption::$variant);)*

        impl ReadOption {
            const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name with hyphens, such as `max-gap`.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

declare_options! {
    Kind KIND "kind",
    Coords COORDS "coords",
    Lat LAT "lat",
    Lon LON "lon",
    Start START "start",
    End END "end",
    Duration DURATION "duration",
    DurationUnit DURATION_UNIT "duration-unit",
    Time TIME "time",
    Source SOURCE "source",
    Target TARGET "target",
    Place PLACE "place",
    Hold HOLD "hold",
    MaxGap MAX_GAP "max-gap",
    Id ID "id",
    Name NAME "name",
    Ignore IGNORE "ignore",
    Attribute ATTRIBUTE "attribute",
    Encoding ENCODING "encoding",
    Sheet SHEET "sheet",
    Metric METRIC "metric",
    AsOf AS_OF "as-of",
    Dates DATES "dates",
    Century CENTURY "century",
    Decimal DECIMAL "decimal",
    SkipOrigin SKIP_ORIGIN "skip-origin",
    KeepMarked KEEP_MARKED "keep-marked",
    TimeUnit TIME_UNIT "time-unit",
    LengthUnit LENGTH_UNIT "length-unit",
}

/// How a sentence spells the options that it mentions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// As the command line's flags: `(--max-gap)`.
    Flags,
    /// As JavaScript's options: `(option maxGap)`.
    CamelCase,
    /// As the fields and arguments of Rust and Python: `(option max_gap)`.
    SnakeCase,
    /// Not at all, for a front end that offers the option beside the sentence.
    Omitted,
}

impl Spelling {
    /// The name of an option, given with hyphens.
    pub(crate) fn name(self, hyphenated: &str) -> String {
        let mut name = String::new();
        for (at, word) in hyphenated.split('-').enumerate() {
            let mut letters = word.chars();
            match self {
                Self::Flags if at == 0 => name.push_str("--"),
                _ if at == 0 => {}
                Self::Flags | Self::Omitted => name.push('-'),
                Self::SnakeCase => name.push('_'),
                Self::CamelCase => name.extend(letters.next().map(|c| c.to_ascii_uppercase())),
            }
            name.extend(letters);
        }
        name
    }
}

/// Text that may hold [`Mention`]s. Its field has their marks, for making a longer sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sentence(pub String);

impl Sentence {
    /// The first option that it mentions.
    pub fn option(&self) -> Option<ReadOption> {
        let (name, _) = split_name(self.0.split(MARK).nth(1)?);
        ReadOption::ALL.iter().copied().find(|option| option.as_str() == name)
    }

    pub fn spelled(&self, spelling: Spelling) -> String {
        let mut pieces = self.0.split(MARK);
        let mut text = String::from(pieces.next().unwrap_or_default());
        for piece in pieces {
            let (name, rest) = split_name(piece);
            let opens_brackets = text.ends_with(" (");
            if spelling == Spelling::Omitted {
                text.truncate(text.len() - if opens_brackets { " (".len() } else { 0 });
                text.push_str(rest.split_once(')').map_or("", |(_, after)| after));
                continue;
            }
            if opens_brackets && spelling != Spelling::Flags {
                text.push_str("option ");
            }
            text.push_str(&spelling.name(name));
            let is_given_a_value =
                rest.starts_with(' ') && !rest.starts_with(" and ") && !rest.starts_with(" or ");
            if is_given_a_value && spelling != Spelling::Flags {
                text.push(':');
            }
            text.push_str(rest);
        }
        text
    }
}

/// The name that follows a mark, and what follows the name.
fn split_name(marked: &str) -> (&str, &str) {
    let is_of_name = |byte: &u8| byte.is_ascii_lowercase() || *byte == b'-';
    marked.split_at(marked.bytes().take_while(is_of_name).count())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_front_end_spells_the_options_in_its_own_way() {
        let sentence = Sentence(format!(
            "\"a (--b)\" lacks an end ({END}, or {END} '' for none) or a gap ({MAX_GAP} and {HOLD})."
        ));
        assert_eq!(sentence.option(), Some(ReadOption::End));
        for (spelling, expected) in [
            (Spelling::Flags, " (--end, or --end '' for none) or a gap (--max-gap and --hold)."),
            (
                Spelling::CamelCase,
                " (option end, or end: '' for none) or a gap (option maxGap and hold).",
            ),
            (
                Spelling::SnakeCase,
                " (option end, or end: '' for none) or a gap (option max_gap and hold).",
            ),
            (Spelling::Omitted, " or a gap."),
        ] {
            assert_eq!(sentence.spelled(spelling), format!("\"a (--b)\" lacks an end{expected}"));
        }
    }
}
