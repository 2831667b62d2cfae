//! Pieces of the sentences in notes and errors.

/// How many columns or sheets a sentence names.
pub const MOST_LISTED: usize = 24;
/// How many letters of a user's text a sentence repeats.
const MOST_QUOTED: usize = 60;

/// `1 row`, `2 rows`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A user's text in quotes, cut short and with control characters escaped.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(MOST_QUOTED) {
        Some((at, _)) => format!("{:?}", format!("{}…", &text[..at])),
        None => format!("{text:?}"),
    }
}

/// The path of a file in quotes, or only its name if the path is long.
pub fn quoted_path(path: &str) -> String {
    let name = path.rsplit('/').next().filter(|_| path.len() > MOST_QUOTED);
    quoted(name.unwrap_or(path))
}
