//! What a column's name suggests about its role.

use std::cmp::Reverse;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Lat,
    Lon,
    Start,
    End,
    Duration,
    Id,
    Name,
}

impl Role {
    const ALL: [Self; 7] =
        [Self::Lat, Self::Lon, Self::Start, Self::End, Self::Duration, Self::Id, Self::Name];

    fn words(self) -> &'static str {
        match self {
            Self::Lat => "lat latitude latitud breitengrad",
            Self::Lon => "lon lng long longitude longitud längengrad",
            Self::Start => {
                "start starts started starting begin began begins beginning from since born birth \
                 dob first open opened opening arrival arrive arrived checkin in entry enter \
                 entered onset debut founded established installed launched joined hired admitted \
                 admission commissioned created t0 tmin"
            }
            Self::End => {
                "end ends ended ending stop stopped finish finished to until till through died \
                 death dod last final close closed closing departure depart departed checkout out \
                 exit exited left dissolved removed retired discharge discharged decommissioned \
                 shutdown extinguished resolved expired t1 tmax"
            }
            Self::Duration => "duration dur length elapsed lifespan lifetime stay dwell",
            Self::Id => "id identifier uuid guid key",
            Self::Name => "name label title",
        }
    }

    /// The option that names the role's column.
    pub fn option(self) -> &'static str {
        match self {
            Self::Lat => "lat",
            Self::Lon => "lon",
            Self::Start => "start",
            Self::End => "end",
            Self::Duration => "duration",
            Self::Id => "id",
            Self::Name => "name",
        }
    }

    /// The role as a sentence spells it.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Lat => "latitude",
            Self::Lon => "longitude",
            Self::Start | Self::End | Self::Duration | Self::Id | Self::Name => self.option(),
        }
    }
}

/// Words that say what form a value has, not what it is of.
const FILLERS: &str = "date time datetime timestamp ts dt t year yr day at on of utc iso check \
                       decimal degrees deg dd wgs84 unique";
/// Words that mark the bookkeeping of a file, not the lifespan of what it describes.
const BOOKKEEPING: &str = "updated update modified edited name";

/// A header may hold anything, so only this much of a name is looked at.
const MOST_LETTERS: usize = 200;
/// More than this make a title or a sentence, and not the name of a column.
const MOST_WORDS: usize = 4;
/// Shorter words, such as `t` and `in`, are parts of too many others to be split from them.
const LEAST_GLUED: usize = 3;

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// The words of a name, in lower case: `OperationalFrom` and `operational_from` are alike.
pub fn words(name: &str) -> Vec<String> {
    let mut words = Vec::new();
    let mut word = String::new();
    let letters: Vec<char> = name.chars().take(MOST_LETTERS).chain([' ']).collect();
    for (at, &letter) in letters.iter().enumerate() {
        let is_lower = |at: usize| letters.get(at).is_some_and(|letter| letter.is_lowercase());
        let begins_word =
            letter.is_uppercase() && (is_lower(at.wrapping_sub(1)) || is_lower(at + 1));
        if (begins_word || !letter.is_alphanumeric()) && !word.is_empty() {
            words.extend(unglue(std::mem::take(&mut word)));
        }
        if letter.is_alphanumeric() {
            word.extend(letter.to_lowercase());
        }
    }
    words
}

/// Splits the likes of `startdate`, `birthyear` and `decimallatitude`.
fn unglue(word: String) -> Vec<String> {
    let is_known = |part: &str| {
        is_among(part, FILLERS) || Role::ALL.iter().any(|role| is_among(part, role.words()))
    };
    let mut splits = (LEAST_GLUED..=word.len().saturating_sub(LEAST_GLUED))
        .filter_map(|at| word.split_at_checked(at));
    match splits.find(|(a, b)| is_known(a) && is_known(b)) {
        Some((a, b)) if !is_known(&word) => vec![a.to_owned(), b.to_owned()],
        _ => vec![word],
    }
}

/// If the words suggest the role, the others among them that say what it is of: `operational`
/// for `OperationalFrom`. Fewer make a plainer name.
pub fn qualifiers(words: &[String], role: Role) -> Option<Vec<&str>> {
    // "Duration in days" is no start.
    let is_preposition =
        |at: usize| words[at] == "in" && at > 0 && at + 1 < words.len() && words[at - 1] != "check";
    let at =
        (0..words.len()).find(|&at| is_among(&words[at], role.words()) && !is_preposition(at))?;
    let others = words[..at].iter().chain(&words[at + 1..]).map(String::as_str);
    let others: Vec<&str> = others.filter(|word| !is_among(word, FILLERS)).collect();
    let is_time = matches!(role, Role::Start | Role::End);
    (!(is_time && others.iter().any(|word| is_among(word, BOOKKEEPING)))).then_some(others)
}

/// The roles that some short names suggest among them.
pub fn roles<'a>(names: impl Iterator<Item = &'a str>) -> Vec<Role> {
    let names: Vec<_> = names.map(words).filter(|words| words.len() <= MOST_WORDS).collect();
    let is_named = |role: &Role| names.iter().any(|words| qualifiers(words, *role).is_some());
    Role::ALL.into_iter().filter(is_named).collect()
}

/// Whether a name says only that it is a time: `date`, `timestamp`.
pub fn is_bare_time(words: &[String]) -> bool {
    !words.is_empty() && words.iter().all(|word| is_among(word, FILLERS))
}

/// Matches a name against a pattern in which `*` stands for anything, in any case.
pub fn matches(pattern: &str, name: &str) -> bool {
    let pattern = pattern.to_lowercase();
    let name = name.to_lowercase();
    let mut parts = pattern.split('*');
    let Some(mut rest) = name.strip_prefix(parts.next().unwrap_or_default()) else { return false };
    let Some(last) = parts.next_back() else { return rest.is_empty() };
    for part in parts {
        let Some((_, after)) = rest.split_once(part) else { return false };
        rest = after;
    }
    rest.ends_with(last)
}

/// Columns that could together be a position. The likeliest sort first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct CoordinateGroup {
    pub evidence: Evidence,
    pub columns: Vec<usize>,
}

/// Why some columns could be a position, from the strongest reason to the weakest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// `x`, `y`.
    PlainAxes,
    /// `pos_x`, `pos_y`.
    QualifiedAxes,
    /// A list of numbers in each cell.
    List,
    /// `x` alone.
    OneAxis,
    /// `z_a`, `z_b`, or `e1`, `e2`. A longer series is likelier.
    Series(Reverse<usize>),
}

/// The names of the axes in each system, in order.
const AXES: [&[&str]; 2] = [&["x", "y", "z"], &["easting", "northing"]];

/// A column that is named after an axis.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct AxisColumn {
    axis: usize,
    at: usize,
}

/// Adds the sets of columns whose names suggest one position: axes of one system with the same
/// other words, and series with one stem.
pub fn add_groups<'a>(
    numeric: impl Iterator<Item = (usize, &'a [String])>,
    groups: &mut Vec<CoordinateGroup>,
) {
    let mut axes = BTreeMap::<_, Vec<_>>::new();
    let mut series = BTreeMap::<_, Vec<_>>::new();
    for (at, words) in numeric {
        'words: for (place, word) in words.iter().enumerate() {
            for (system, names) in AXES.iter().enumerate() {
                if let Some(axis) = names.iter().position(|name| name == word) {
                    let others = [&words[..place], &words[place + 1..]].concat();
                    axes.entry((others, system)).or_default().push(AxisColumn { axis, at });
                    break 'words;
                }
            }
        }
        let first = words.first().map_or("", String::as_str);
        let stem = first.trim_end_matches(|c: char| c.is_ascii_digit());
        if words.len() > 1 || stem.len() < first.len() {
            series.entry(stem).or_default().push(at);
        }
    }
    for ((others, _), mut found) in axes {
        found.sort_unstable();
        let evidence = match found.len() {
            _ if found[0].axis != 0 => continue,
            1 if others.is_empty() => Evidence::OneAxis,
            1 => continue,
            _ if others.is_empty() => Evidence::PlainAxes,
            _ => Evidence::QualifiedAxes,
        };
        let columns = found.into_iter().map(|column| column.at).collect();
        groups.push(CoordinateGroup { evidence, columns });
    }
    // The names that are made up for a file with no header.
    series.remove("column");
    series.retain(|_, found| {
        found.len() > 1 && !groups.iter().any(|group| group.columns.contains(&found[0]))
    });
    for columns in series.into_values() {
        let evidence = Evidence::Series(Reverse(columns.len()));
        groups.push(CoordinateGroup { evidence, columns });
    }
}
