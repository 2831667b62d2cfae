//! Which entity each track of a file is of, going by what the file says about the track.

use std::collections::HashMap;
use std::ops::Range;

use crate::read::columns::names::{self, ENTITIES, is_among};

pub const NAME: &str = "name";
/// Words that say that an entity's attribute tells it from the others.
const MARKS: &str = "id identifier local name number no";

/// What a file says of a whole track. Of several values under one name, the last holds.
#[derive(Clone, Default)]
pub struct About(pub Vec<(String, String)>);

impl About {
    pub fn set(&mut self, name: &str, value: &str) {
        if !name.trim().is_empty() && !value.trim().is_empty() {
            self.0.push((name.trim().to_owned(), value.trim().to_owned()));
        }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().rfind(|(known, _)| known == name).map(|(_, value)| &**value)
    }
}

pub struct Track {
    pub rows: Range<usize>,
    pub about: About,
    /// The times of its first and last fixes, if they can be told.
    pub period: Option<[f64; 2]>,
}

pub struct Ids {
    /// One for each track.
    pub ids: Vec<String>,
    /// The attribute that they were taken from, if it is the same for all.
    pub taken_from: Option<String>,
    /// Whether they are only names or counts, which mean something else in another file.
    pub are_local: bool,
}

/// Whether a column or an attribute is named as the id of something that moves.
pub fn names_an_entity(name: &str) -> bool {
    let words = names::words(name);
    words == ["id"]
        || names::has_any(&words, ENTITIES)
            && words.iter().all(|word| is_among(word, ENTITIES) || is_among(word, MARKS))
}

/// An attribute that every track has, and that could be the id.
struct Candidate<'a> {
    name: &'a str,
    values: Vec<&'a str>,
    distinct: usize,
}

impl<'a> Candidate<'a> {
    /// Nothing if tracks that share a value overlap in time, as those of "vehicle": "bus" would.
    fn of(name: &'a str, tracks: &'a [Track]) -> Option<Self> {
        let values: Vec<_> =
            tracks.iter().map(|track| track.about.get(name)).collect::<Option<_>>()?;
        let mut sharers = HashMap::<_, Vec<_>>::new();
        for (value, track) in values.iter().zip(tracks) {
            sharers.entry(*value).or_default().push(track.period);
        }
        for periods in sharers.values().filter(|periods| periods.len() > 1) {
            let mut periods: Vec<_> = periods.iter().copied().collect::<Option<_>>()?;
            periods.sort_by(|a, b| a[0].total_cmp(&b[0]));
            if periods.windows(2).any(|pair| pair[1][0] < pair[0][1]) {
                return None;
            }
        }
        Some(Self { name, distinct: sharers.len(), values })
    }

    /// Whether the values only number the tracks, from 0 or from 1.
    fn is_count(&self) -> bool {
        let counts_from = |first: usize| {
            self.values.iter().zip(first..).all(|(value, count)| value.parse() == Ok(count))
        };
        counts_from(0) || counts_from(1)
    }
}

/// Tracks that share an id are one entity. Tracks with one name, or with none, stay distinct.
pub fn of(tracks: &[Track]) -> Ids {
    /// Each that is tried takes a pass over the tracks.
    const MOST_TRIED: usize = 16;
    let attributes = tracks.first().into_iter().flat_map(|track| &track.about.0);
    let named = attributes.map(|(name, _)| &**name).filter(|name| names_an_entity(name));
    let candidates = named.take(MOST_TRIED).filter_map(|name| Candidate::of(name, tracks));
    // A vehicle makes several trips, and so has the fewer values.
    let best = candidates.min_by_key(|found| (found.distinct, found.is_count()));
    let has_names = tracks.iter().any(|track| track.about.get(NAME).is_some());
    if let Some(best) = best.filter(|best| best.distinct < tracks.len() || !has_names) {
        return Ids {
            ids: best.values.iter().map(|&value| value.to_owned()).collect(),
            taken_from: Some(best.name.to_owned()),
            are_local: best.is_count(),
        };
    }
    let mut counts = HashMap::new();
    let mut ids = Vec::new();
    for Track { about, .. } in tracks {
        let name = about.get(NAME).or(about.get("id")).unwrap_or_default();
        ids.push(match (name, *counts.entry(name).and_modify(|count| *count += 1).or_insert(1)) {
            ("", count) => format!("Track {count}"),
            (_, 1) => name.to_owned(),
            (_, count) => format!("{name} ({count})"),
        });
    }
    Ids { ids, taken_from: has_names.then(|| NAME.to_owned()), are_local: true }
}
