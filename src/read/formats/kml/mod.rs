//! KML: its tracks; or else its points, which are fixes if they have time stamps.

mod placemarks;

use std::collections::{HashMap, HashSet};

use placemarks::{Contents, FORMAT, Placemark, Time, coordinates};

use super::fixes::{Fixes, TIME};
use super::grid::Grid;
use super::json::{AXES_WITH_HEIGHT, geometry};
use super::track_ids::{About, NAME, names_an_entity};
use crate::model::option::KIND;
use crate::model::wording::{counted, quoted};
use crate::model::{Result, fail, note};

/// The names that the outermost element may have.
pub const ROOTS: [&str; 4] = ["kml", "Document", "Folder", "Placemark"];

pub fn read(text: &str, wants_points: bool) -> Result<Grid> {
    let Contents { tracks, track_count, points, shapes, folders, has_links } =
        placemarks::parse(text)?;
    let all = track_count + points.len() + shapes;
    let stamped = Vec::from_iter(points.iter().filter(|point| stamp(point).is_some()));
    let spanned = points.iter().filter(|point| matches!(point.time, Time::Span { .. })).count();
    // A file may have each fix twice, in a track and as a point.
    let has_tracks = tracks.len() > 0 && 2 * tracks.len() >= stamped.len() + spanned;
    let (mut grid, used, what) = if has_tracks && (!wants_points || points.is_empty()) {
        (tracks.into_grid(FORMAT)?, track_count, "tracks")
    } else if stamped.len() > spanned && !wants_points {
        (stamped_tracks(&stamped, &folders)?, stamped.len(), "points with time stamps")
    } else if !points.is_empty() {
        (table(&points, &folders)?, points.len(), "points")
    } else if has_links {
        fail!(BadFile, "the KML file only links to others; download those");
    } else {
        fail!(
            BadFile,
            "the KML file has no points or tracks, and its lines and shapes have no time for each \
             position; export it with times, or as GPX"
        );
    };
    grid.notes.extend((used < all).then(|| {
        note!(
            PassedOver,
            "Read the {what}, and left out {}.",
            counted(all - used, "other placemark")
        )
    }));
    Ok(Grid { geometry: Some(geometry()), ..grid })
}

fn stamp(point: &Placemark) -> Option<&str> {
    if let Time::Stamp(time) = &point.time { Some(time) } else { None }
}

fn position(point: &Placemark) -> Vec<&str> {
    coordinates(point.point.as_deref().unwrap_or_default())
}

/// A row for each point, whose roles are found as in any table.
fn table(points: &[Placemark], folders: &[String]) -> Result<Grid> {
    let mut fixes = Fixes::default();
    for point in points {
        let times = match &point.time {
            Time::Always => vec![],
            Time::Stamp(time) => vec![(TIME, time)],
            Time::Span { begin, end } => vec![("begin", begin), ("end", end)],
        };
        let labels = [(NAME, &point.name), ("folder", &folders[point.folder])];
        let data = point.data.0.iter().map(|(name, value)| (&**name, value));
        fixes.set_position(&AXES_WITH_HEIGHT[..2], &position(point))?;
        for (name, text) in labels.into_iter().chain(times).chain(data) {
            if !text.is_empty() {
                fixes.rows.set(name, text)?;
            }
        }
        fixes.rows.end_row()?;
    }
    Ok(fixes.rows.into_grid(FORMAT))
}

/// What the points of one track have in common.
#[derive(Clone, Copy)]
enum Bond<'a> {
    Data(&'a str),
    Name,
    Folder,
}

fn find_bond<'a>(points: &[&'a Placemark]) -> Bond<'a> {
    type Key<'a> = (usize, Option<&'a str>);
    let distinct = |key: &dyn Fn(&'a Placemark) -> Key<'a>| {
        HashSet::<_>::from_iter(points.iter().map(|point| key(point))).len()
    };
    let repeats = |key: &dyn Fn(&'a Placemark) -> Key<'a>| 3 * distinct(key) <= 2 * points.len();
    let folders = distinct(&|point| (point.folder, None));
    // A folder that has several points at one time is no track.
    let has_crowded_folders = repeats(&|point| (point.folder, stamp(point)));
    // Fixes may be numbered or timed alike in every folder, or all be called "Point".
    let tells_apart = |value: &dyn Fn(&'a Placemark) -> Option<&'a str>| {
        let repeats_in_folders = repeats(&|point| (point.folder, value(point)));
        let values = distinct(&|point| (0, value(point)));
        points.iter().all(|point| value(point).is_some())
            && (values > 1 || folders == 1)
            && (repeats_in_folders || has_crowded_folders && repeats(&|point| (0, value(point))))
    };
    /// Each that is tried takes a few passes over the points.
    const MOST_TRIED: usize = 16;
    let data = points[0].data.0.iter().map(|(name, _)| &**name);
    let mut data = data.filter(|name| names_an_entity(name)).take(MOST_TRIED);
    match data.find(|name| tells_apart(&|point| point.data.get(name))) {
        Some(name) => Bond::Data(name),
        None if tells_apart(&|point| Some(&*point.name).filter(|name| !name.is_empty())) => {
            Bond::Name
        }
        None => Bond::Folder,
    }
}

fn stamped_tracks(points: &[&Placemark], folders: &[String]) -> Result<Grid> {
    let bond = find_bond(points);
    let mut places = HashMap::new();
    let mut tracks = Vec::<(&str, Vec<&Placemark>)>::new();
    for &point in points {
        let (folder, label) = match bond {
            Bond::Data(name) => (0, point.data.get(name).unwrap_or_default()),
            Bond::Name => (0, &*point.name),
            Bond::Folder => (point.folder, &*folders[point.folder]),
        };
        let at = *places.entry((folder, label)).or_insert(tracks.len());
        if at == tracks.len() {
            tracks.push((label, Vec::new()));
        }
        tracks[at].1.push(point);
    }
    let mut fixes = Fixes::default();
    for (label, points) in tracks {
        for point in points {
            fixes.rows.set(TIME, stamp(point).unwrap_or_default())?;
            fixes.set_position(&AXES_WITH_HEIGHT, &position(point))?;
            point.data.0.iter().try_for_each(|(name, value)| fixes.rows.set(name, value))?;
            fixes.rows.end_row()?;
        }
        let mut about = About::default();
        about.set(NAME, label);
        fixes.end_track(about, TIME)?;
    }
    let is_data = |name: &&String| *name != TIME && !AXES_WITH_HEIGHT.contains(&name.as_str());
    fixes.attributes = fixes.rows.header.iter().filter(is_data).cloned().collect();
    let mut grid = fixes.into_grid(FORMAT)?;
    grid.has_local_ids = !matches!(bond, Bond::Data(_));
    let by = match bond {
        Bond::Data(name) => quoted(name),
        Bond::Name => "name".to_owned(),
        Bond::Folder => "folder".to_owned(),
    };
    grid.notes.push(note!(
        KindChosen,
        "Took the points with time stamps to be fixes, with a track for each {by}; they can be read \
         as points ({KIND} points)."
    ));
    Ok(grid)
}
