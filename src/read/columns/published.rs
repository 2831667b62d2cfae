//! Applies the table of publishers to a file.

use super::chooser::Chooser;
use super::names::{self, Role};
use super::publishers::{IDS, Mark, PUBLISHERS, Publisher};
use super::reading::{Flag, Roles};
use crate::model::InputKind;
use crate::read::ReadOptions;

/// The caller's options, completed with what a publisher's columns are known to be.
pub struct Profile {
    pub name: &'static str,
    pub kind: InputKind,
    pub options: ReadOptions,
}

impl Chooser<'_> {
    /// The columns that match some patterns, those of the best first.
    fn matching(&self, patterns: &str) -> Vec<usize> {
        let columns = |pattern| {
            (0..self.keys.len()).filter(move |&at| names::matches_exactly(pattern, &self.keys[at]))
        };
        patterns.split_whitespace().flat_map(columns).collect()
    }

    fn publishers(&self) -> impl Iterator<Item = &'static Publisher> {
        PUBLISHERS.iter().filter(|publisher| {
            publisher.title.is_none_or(|word| self.sample.title.iter().any(|own| own == word))
                && publisher.signs.iter().all(|sign| !self.matching(sign).is_empty())
        })
    }

    /// That of the file's publisher, if it is known and writes one of these kinds.
    pub fn profile(&self, kinds: &[InputKind]) -> Option<Profile> {
        let (publisher, kind) = self.publishers().find_map(|one| Some((one, one.kind?)))?;
        // Port calls have the ids of AIS, and are no fixes.
        let has = |role| (0..self.keys.len()).any(|at| self.is_plainly(at, role));
        let has_lifespans = has(Role::Duration) || has(Role::Start) && has(Role::End);
        if !kinds.contains(&kind) || kind == InputKind::Tracks && has_lifespans {
            return None;
        }
        let name = |patterns: &str| {
            let is_filled = |&at: &usize| !self.is_unused(at) || self.sample.rows.is_empty();
            self.matching(patterns)
                .into_iter()
                .filter(|at| !self.taken.contains(at))
                .find(is_filled)
                .map(|at| self.sample.header[at].clone())
        };
        let joined = |parts: &[&str]| {
            let names: Option<Vec<_>> = parts.iter().map(|part| name(part)).collect();
            names.filter(|names| !names.is_empty()).map(|names| names.join(","))
        };
        let mut options = ReadOptions { kind: Some(kind), ..self.options.clone() };
        options.time = options.time.or_else(|| name(publisher.time));
        options.id = options.id.or_else(|| name(publisher.id));
        if options.coords.is_empty() && options.lat.is_none() && options.lon.is_none() {
            options.lat = name(publisher.lat);
            options.lon = name(publisher.lon);
        }
        if options.source.is_none() && options.target.is_none() {
            [options.source, options.target] = publisher.pair.map(joined);
        }
        Some(Profile { name: publisher.name, kind, options })
    }

    /// Adds what the file's publishers say of its rows. The other roles must be settled.
    pub fn add_marks(&self, roles: &mut Roles) {
        if roles.kind == InputKind::Points {
            return;
        }
        let ids = roles.id_columns();
        let keeps = self.options.keep_marked;
        for publisher in self.publishers() {
            roles.top_speed = roles.top_speed.or(publisher.top_speed);
            roles.has_two_sides |= publisher.has_two_sides && roles.pair.is_some();
            if roles.kind == InputKind::Tracks && !keeps {
                roles.segment = roles.segment.or(self.matching(publisher.segment).first().copied());
            }
            let applies = |mark: &&Mark| !keeps || !mark.reason.can_be_kept();
            for mark in publisher.marks.iter().filter(applies) {
                let columns =
                    if mark.columns == IDS { ids.clone() } else { self.matching(mark.columns) };
                let unless = self.matching(mark.unless).first().copied();
                roles.flags.extend(columns.into_iter().map(|at| Flag { at, mark, unless }));
            }
        }
    }
}
