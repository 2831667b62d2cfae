//! What a column's name suggests about its role.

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

    /// The role as an option spells it, and as a sentence does.
    pub fn spellings(self) -> (&'static str, &'static str) {
        match self {
            Self::Lat => ("lat", "latitude"),
            Self::Lon => ("lon", "longitude"),
            Self::Start => ("start", "start"),
            Self::End => ("end", "end"),
            Self::Duration => ("duration", "duration"),
            Self::Id => ("id", "id"),
            Self::Name => ("name", "name"),
        }
    }
}

/// Words that say what form a value has, not what it is of.
const FILLERS: &str = "date time datetime timestamp ts dt t year yr day at on of utc iso check \
                       decimal degrees deg dd wgs84 unique";
/// Words that mark the bookkeeping of a file, not the lifespan of what it describes.
const BOOKKEEPING: &str = "updated update modified edited name";

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// The words of a name, in lower case: `OperationalFrom` and `operational_from` are alike.
pub fn words(name: &str) -> Vec<String> {
    let (mut words, mut word) = (Vec::new(), String::new());
    let letters: Vec<char> = name.chars().take(200).chain([' ']).collect();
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
    let mut splits = (3..word.len().saturating_sub(2)).filter_map(|at| word.split_at_checked(at));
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
    let names: Vec<_> = names.map(words).filter(|words| words.len() <= 4).collect();
    let is_named = |role: &Role| names.iter().any(|words| qualifiers(words, *role).is_some());
    Role::ALL.into_iter().filter(is_named).collect()
}

/// Whether a name says only that it is a time: `date`, `timestamp`.
pub fn is_bare_time(words: &[String]) -> bool {
    !words.is_empty() && words.iter().all(|word| is_among(word, FILLERS))
}

/// Matches a name against a pattern in which `*` stands for anything, in any case.
pub fn matches(pattern: &str, name: &str) -> bool {
    let (pattern, name) = (pattern.to_lowercase(), name.to_lowercase());
    let mut parts = pattern.split('*');
    let Some(mut rest) = name.strip_prefix(parts.next().unwrap_or_default()) else { return false };
    let Some(last) = parts.next_back() else { return rest.is_empty() };
    for part in parts {
        let Some((_, after)) = rest.split_once(part) else { return false };
        rest = after;
    }
    rest.ends_with(last)
}

/// Adds the sets of columns whose names suggest one position, each with a rank: axes with the
/// same other words (`pos_x`, `pos_y`), and series with one stem (`z_a`, `z_b`; `e1`, `e2`).
pub fn add_groups<'a>(
    numeric: impl Iterator<Item = (usize, &'a [String])>,
    groups: &mut Vec<(usize, Vec<usize>)>,
) {
    let (mut axes, mut series) = (BTreeMap::new(), BTreeMap::new());
    for (at, words) in numeric {
        let axis = |word: &str| {
            ["x", "y", "z", "easting", "northing"].iter().position(|axis| *axis == word)
        };
        if let Some((place, axis)) =
            words.iter().enumerate().find_map(|(place, word)| Some((place, axis(word)?)))
        {
            let others = [&words[..place], &words[place + 1..]].concat();
            axes.entry((others, axis / 3)).or_insert_with(Vec::new).push((axis % 3, at));
        }
        let first = words.first().map_or("", String::as_str);
        let stem = first.trim_end_matches(|c: char| c.is_ascii_digit());
        if words.len() > 1 || stem.len() < first.len() {
            series.entry(stem).or_insert_with(Vec::new).push(at);
        }
    }
    for ((others, _), mut found) in axes {
        found.sort_unstable();
        if found[0].0 == 0 && (found.len() > 1 || others.is_empty()) {
            let rank = if found.len() == 1 { 3 } else { usize::from(!others.is_empty()) };
            groups.push((rank, found.into_iter().map(|(_, at)| at).collect()));
        }
    }
    series.remove("column");
    series.retain(|_, found| {
        found.len() > 1 && !groups.iter().any(|(_, group)| group.contains(&found[0]))
    });
    groups.extend(series.into_values().map(|found| (usize::MAX - found.len(), found)));
}
