//! JSON that holds whole tracks, as a grid with a row for each fix.

mod features;
mod found;
mod nested;

use found::Found;
use nested::{MOST_LEVELS, leaves};

use super::fixes::TIME;
use super::grid::Grid;
use super::json_syntax::{Members, items, member, members, plain, values};
use super::track_ids::About;
use crate::model::Result;

/// If so many rows have no fixes, the rest are not searched.
const MOST_PROBED: usize = 200;

/// The tracks in the rows of a file. Nothing, unless they have more fixes than there are other rows.
pub fn in_rows(rows: &mut dyn Iterator<Item = &str>, are_features: bool) -> Result<Option<Grid>> {
    let mut found = Found::default();
    let mut points = 0;
    let mut others = 0;
    for row in rows {
        found.number += 1;
        let before = found.fixes.len();
        if !are_features && before == 0 && others == MOST_PROBED {
            return Ok(None);
        }
        // Most features do not move, and are not taken apart for nothing.
        let may_move = match are_features {
            true => row.contains("LineString") || row.contains("\"temporalGeometry\""),
            false => row.contains('['),
        };
        match may_move {
            true => found.add_entity(row, About::default(), MOST_LEVELS)?,
            false => points += 1,
        }
        others += usize::from(found.fixes.len() == before);
    }
    (found.fixes.len() > points).then(|| found.into_grid(others)).transpose()
}

/// The tracks of a file that has no list of entities: it is one, or has each under its id.
pub fn in_object(text: &str) -> Result<Option<Grid>> {
    let text = text.trim_start_matches('\u{feff}').trim_start();
    // A collection has its list, and may be large.
    if !text.starts_with('{') || super::foreign::head(text).contains("\"FeatureCollection\"") {
        return Ok(None);
    }
    let mut values = values(text);
    let (Some(Ok(only)), None) = (values.next(), values.next()) else { return Ok(None) };
    let top = members(only)?;
    let mut found = Found { number: 1, ..Found::default() };
    if features::is_moving(&top) || member(&top, "temporalGeometry").is_some() {
        found.add_feature(&top, About::default())?;
    } else if let Some(keyed) = under_keys(&top, MOST_LEVELS)? {
        return Ok(Some(keyed));
    } else if member(&top, "type").is_none()
        && has_path(&top)
        && found.add_columns(&leaves(top)?)?
    {
        found.fixes.end_track(About::default(), TIME)?;
    }
    (found.fixes.len() > 0).then(|| found.into_grid(0)).transpose()
}

/// Whether an object has a list of positions, and is not a table with a list for each column.
fn has_path(object: &Members<'_>) -> bool {
    member(object, "path").is_some() && member(object, "timestamps").is_some()
}

/// The tracks of an object whose every member is one, or of such an object within it.
fn under_keys(object: &Members<'_>, levels: usize) -> Result<Option<Grid>> {
    let mut found = Found::default();
    let mut tracks = 0;
    // A list of rows beside its metadata is not taken apart for nothing.
    let are_alike = object.windows(2).all(|pair| pair[0].value.get(..1) == pair[1].value.get(..1));
    for entity in object.iter().filter(|_| object.len() > 1 && are_alike) {
        found.number += 1;
        let before = found.fixes.len();
        let mut about = About::default();
        about.set("id", &entity.name);
        if entity.value.starts_with('[') {
            let fixes = items(entity.value)?;
            if fixes.iter().all(|fix| plain(fix).is_empty()) {
                continue;
            }
            found.add_fixes(&fixes, &about)?;
        } else {
            found.add_entity(entity.value, about, 1)?;
        }
        if found.fixes.len() > before {
            tracks += 1;
        } else if tracks == 0 || !entity.value.starts_with('{') {
            tracks = 0;
            break;
        }
    }
    if tracks > 1 {
        return found.into_grid(object.len() - tracks).map(Some);
    }
    let largest = object.iter().max_by_key(|inner| inner.value.len());
    match largest.filter(|inner| inner.value.starts_with('{') && levels > 1) {
        Some(inner) => under_keys(&members(inner.value)?, levels - 1),
        None => Ok(None),
    }
}
