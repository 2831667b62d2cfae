//! An object for each entity, with its fixes inside: as a list of objects, as a list of positions
//! beside one of times, or as a list of positions that include their times.

use super::features::is_moving;
use super::found::{Found, list, texts};
use crate::model::Result;
use crate::read::cells::times::{self, Content};
use crate::read::columns::names::{self, Role};
use crate::read::formats::fixes::TIME;
use crate::read::formats::json::{AXES_WITH_HEIGHT, flatten, is_feature, record};
use crate::read::formats::json_syntax::{Member, Members, items, member, members, plain};
use crate::read::formats::track_ids::About;

/// How deep entities may lie within each other, as the trips of the vehicles of a fleet do.
pub const MOST_LEVELS: usize = 3;
/// How many of an object's names are searched for roles.
const MOST_NAMES: usize = 200;
/// Lists of positions that by custom have the longitude first.
const PATHS: &str = "path coordinates coords waypoints segments";
/// Names of one cell that holds a position.
const PLACES: &str = "coordinates coords position pos location point geometry";
/// The cells of each fix in a track of the OpenSky Network.
const OPENSKY: [&str; 6] = [TIME, "lat", "lon", "altitude", "true_track", "on_ground"];

/// What the names and values of an object suggest that it has.
struct Traits {
    has_position: bool,
    has_start: bool,
    has_end: bool,
    /// The name of a time.
    time: Option<String>,
}

impl Traits {
    fn of<'a, 'b: 'a>(cells: impl Iterator<Item = &'a Member<'b>>) -> Self {
        let cells = Vec::from_iter(cells.take(MOST_NAMES));
        let roles = names::roles(cells.iter().map(|cell| &*cell.name));
        let is_time = |cell: &&&Member<'_>| match times::content(&plain(cell.value)) {
            Content::Date => true,
            Content::Number => {
                names::mentions_time(&names::words(&cell.name)) || cell.name == "tst"
            }
            _ => false,
        };
        Self {
            has_position: has_axes(&cells) || cells.iter().any(|cell| is_place(cell)),
            has_start: roles.contains(&Role::Start),
            has_end: roles.contains(&Role::End),
            time: cells.iter().find(is_time).map(|cell| cell.name.to_string()),
        }
    }
}

fn last_word(name: &str) -> String {
    names::words(name).pop().unwrap_or_default()
}

fn has_axes(cells: &[&Member<'_>]) -> bool {
    let roles = names::roles(cells.iter().map(|cell| &*cell.name));
    let has = |axis: &str| cells.iter().any(|cell| last_word(&cell.name) == axis);
    roles.contains(&Role::Lat) && roles.contains(&Role::Lon) || has("x") && has("y")
}

fn is_place(cell: &Member<'_>) -> bool {
    let is_flat = !matches!(first_mark(cell.value), Some('[' | '{'));
    is_flat
        && cell.value.contains(|mark: char| mark.is_ascii_digit())
        && names::is_among(&last_word(&cell.name), PLACES)
}

/// How the first item of a list opens.
fn first_mark(value: &str) -> Option<char> {
    value.strip_prefix('[')?.trim_start().chars().next()
}

fn is_list_of_times(cell: &Member<'_>) -> bool {
    let words = names::words(&cell.name);
    let singular = Vec::from_iter(words.iter().map(|word| word.trim_end_matches('s').to_owned()));
    !matches!(first_mark(cell.value), None | Some('[' | '{' | ']'))
        && (names::mentions_time(&words) || names::mentions_time(&singular))
}

/// The members of an object, and those of the objects in it under dotted names.
pub fn leaves(object: Members<'_>) -> Result<Members<'_>> {
    let mut leaves = Vec::new();
    flatten("", object, &mut |name, value| {
        leaves.push(Member { name: name.to_owned().into(), value });
        Ok(())
    })?;
    Ok(leaves)
}

/// The traits of the first object in a list.
fn traits_of_items(objects: &[&str]) -> Result<Traits> {
    let mut cells = Vec::new();
    if let Some(first) = objects.iter().find(|first| first.starts_with('{')) {
        record(first, &mut |name, value| {
            cells.push(Member { name: name.to_owned().into(), value });
            Ok(())
        })?;
    }
    Ok(Traits::of(cells.iter()))
}

impl Found {
    /// Adds the tracks in an object, if it has any. They inherit what is known `about` them.
    pub fn add_entity(&mut self, text: &str, mut about: About, levels: usize) -> Result<()> {
        if !text.starts_with('{') {
            return Ok(());
        }
        let object = members(text)?;
        if is_feature(&object)
            || is_moving(&object)
            || member(&object, "temporalGeometry").is_some()
        {
            return self.add_feature(&object, about);
        }
        let leaves = leaves(object)?;
        let is_own = |cell: &&Member<'_>| !cell.value.starts_with('[');
        let own = Traits::of(leaves.iter().filter(is_own));
        // It is a point, whatever else it holds.
        if own.has_position && own.has_start {
            return Ok(());
        }
        leaves.iter().filter(is_own).for_each(|cell| about.set(&cell.name, &plain(cell.value)));
        if self.add_columns(&leaves)? {
            return self.fixes.end_track(about, TIME);
        }
        let before = self.fixes.len();
        for inner in leaves.iter().take(MOST_NAMES) {
            match first_mark(inner.value) {
                Some('{') => {
                    let objects = items(inner.value)?;
                    let traits = traits_of_items(&objects)?;
                    let is_snapshot = traits.has_position
                        && traits.time.is_none()
                        && own.time.is_some()
                        && !own.has_start
                        && !own.has_position;
                    self.has_snapshots |= is_snapshot;
                    if is_snapshot {
                        self.add_objects(&objects, about.clone(), TIME)?;
                    } else if !self.add_fixes(&objects, &about)? && levels > 1 {
                        let mut add = |inner| self.add_entity(inner, about.clone(), levels - 1);
                        objects.into_iter().try_for_each(&mut add)?;
                    }
                }
                Some('[') if !own.has_position => self.add_tuples(inner, &about, &own)?,
                _ => {}
            }
            if self.fixes.len() > before {
                break;
            }
        }
        Ok(())
    }

    /// Adds a list of objects as a track, if each is a fix.
    pub fn add_fixes(&mut self, objects: &[&str], about: &About) -> Result<bool> {
        let traits = traits_of_items(objects)?;
        let is_fix = traits.has_position && !(traits.has_start && traits.has_end);
        let Some(time) = traits.time.filter(|_| is_fix) else { return Ok(false) };
        self.add_objects(objects, about.clone(), &time).map(|()| true)
    }

    fn add_objects(&mut self, objects: &[&str], about: About, time: &str) -> Result<()> {
        for object in objects.iter().filter(|object| object.starts_with('{')) {
            record(object, &mut |name, value| self.set(name, value))?;
            self.fixes.rows.end_row()?;
        }
        self.fixes.end_track(about, time)
    }

    /// Sets a cell of a fix, or its position if the name is one that has the longitude first.
    fn set(&mut self, name: &str, value: &str) -> Result<()> {
        if !value.starts_with('[')
            || !names::is_among(name.rsplit('.').next().unwrap_or(name), PATHS)
        {
            return self.fixes.rows.set(name, &plain(value));
        }
        self.assumed_order.get_or_insert_with(|| name.to_owned());
        self.fixes.set_position(&AXES_WITH_HEIGHT, &texts(value)?)
    }

    /// Adds the fixes that a list of times makes with the lists beside it, if one is of positions.
    pub fn add_columns(&mut self, leaves: &Members<'_>) -> Result<bool> {
        let lists = leaves.iter().take(MOST_NAMES).filter(|cell| cell.value.starts_with('['));
        let lists = Vec::from_iter(lists);
        let Some(time) = lists.iter().position(|cell| is_list_of_times(cell)) else {
            return Ok(false);
        };
        let is_path = |cell: &Member<'_>| {
            let names_both = has_axes(&[cell]);
            let word = last_word(&cell.name);
            let is_named = [PATHS, PLACES, "positions locations points"]
                .iter()
                .any(|known| names::is_among(&word, known));
            first_mark(cell.value) == Some('[') && (is_named || names_both)
        };
        if !lists.iter().any(|cell| is_path(cell)) && !has_axes(&lists) {
            return Ok(false);
        }
        let times = items(lists[time].value)?;
        let mut columns = Vec::new();
        for (_, cell) in lists.iter().enumerate().filter(|&(at, _)| at != time) {
            let values = items(cell.value)?;
            let is_axis = matches!(&*last_word(&cell.name), "x" | "y")
                || names::roles([&*cell.name].into_iter())
                    .iter()
                    .any(|role| matches!(role, Role::Lat | Role::Lon));
            if is_path(cell) || is_axis {
                self.check_lengths(values.len(), times.len())?;
            }
            columns.extend((values.len() == times.len()).then_some((&cell.name, values)));
        }
        for (at, time) in times.iter().enumerate() {
            self.fixes.rows.set(TIME, &plain(time))?;
            columns.iter().try_for_each(|(name, values)| self.set(name, values[at]))?;
            self.fixes.rows.end_row()?;
        }
        Ok(true)
    }

    /// Adds a list of lists, each with a time and a position, as a track.
    fn add_tuples(&mut self, inner: &Member<'_>, about: &About, own: &Traits) -> Result<()> {
        let tuples = items(inner.value)?;
        let width = list(tuples[0])?.len();
        let is_opensky = inner.name == "path" && about.get("icao24").is_some();
        // A third number may be a height, which does not rise at every step.
        let mut lasts = Vec::new();
        for tuple in &tuples {
            lasts.push(texts(tuple)?.last().and_then(|last| times::roughly(last)));
        }
        let ends_with_time =
            lasts[0].is_some() && lasts.is_sorted() && lasts[0] < lasts[lasts.len() - 1];
        if !is_opensky && names::is_among(&inner.name, PATHS) && matches!(width, 3 | 4) {
            if ends_with_time {
                self.assumed_order.get_or_insert_with(|| inner.name.to_string());
                self.add_with_times(&tuples, width - 1)?;
            }
        } else if is_opensky || width >= 3 && own.time.is_none() && !own.has_start {
            // Nothing says which number is which, so the caller may have to.
            for tuple in tuples {
                for (at, cell) in texts(tuple)?.iter().enumerate() {
                    match OPENSKY.get(at).filter(|_| is_opensky) {
                        Some(name) => self.fixes.rows.set(name, cell)?,
                        None => self.fixes.rows.set(&format!("{}.{}", inner.name, at + 1), cell)?,
                    }
                }
                self.fixes.rows.end_row()?;
            }
        }
        self.fixes.end_track(about.clone(), TIME)
    }
}
