//! GeoJSON lines whose positions have times, in a property or as a fourth coordinate.

use super::fixes::Fixes;
use super::grid::Grid;
use super::json::{AXES, geometry};
use super::json_syntax::{Members, items, member, members, plain};
use crate::model::wording::counted;
use crate::model::{Result, fail, note};

/// The properties that hold a time for each position.
const TIMES: [&str; 4] = ["coordTimes", "times", "timestamps", "time"];

/// Nothing, unless more of the file is such lines than is points.
pub fn read(features: &mut dyn Iterator<Item = &str>) -> Result<Option<Grid>> {
    let mut fixes = Fixes::default();
    let mut points = 0;
    let mut others = 0;
    for (at, feature) in features.enumerate() {
        let before = fixes.len();
        // Most files have no lines, and are not taken apart for nothing.
        if feature.starts_with('{') && feature.contains("LineString") {
            add_feature(&members(feature)?, at + 1, &mut fixes)?;
        } else {
            points += 1;
        }
        others += usize::from(fixes.len() == before);
    }
    let note = note!(
        PassedOver,
        "Left out {} with no line of timed positions.",
        counted(others, "feature")
    );
    Ok((fixes.len() > points).then(|| Grid {
        geometry: Some(geometry()),
        notes: Vec::from_iter((others > 0).then_some(note)),
        ..fixes.into_grid("GeoJSON", AXES)
    }))
}

fn object<'a>(outer: &Members<'a>, name: &str) -> Result<Members<'a>> {
    member(outer, name).filter(|value| value.starts_with('{')).map_or(Ok(Vec::new()), members)
}

fn list(value: &str) -> Result<Vec<&str>> {
    if value.starts_with('[') { items(value) } else { Ok(vec![value]) }
}

fn add_feature(feature: &Members<'_>, number: usize, fixes: &mut Fixes) -> Result<()> {
    let shape = object(feature, "geometry")?;
    let properties = object(feature, "properties")?;
    let Some(coordinates) = member(&shape, "coordinates") else { return Ok(()) };
    let lines = match member(&shape, "type") {
        Some("\"LineString\"") => vec![coordinates],
        Some("\"MultiLineString\"") => list(coordinates)?,
        _ => return Ok(()),
    };
    let mut positions = Vec::new();
    for line in lines {
        positions.extend(list(line)?);
    }
    let nested = object(&properties, "coordinateProperties")?;
    let named =
        TIMES.iter().filter_map(|name| member(&properties, name)).chain(member(&nested, "times"));
    let mut times = Vec::new();
    for line in
        named.into_iter().find(|value| value.starts_with('[')).map_or(Ok(Vec::new()), items)?
    {
        times.extend(list(line)?);
    }
    if !times.is_empty() && times.len() != positions.len() {
        fail!(
            BadFile,
            "feature {number} has {} positions but {} times; give a time for each position",
            positions.len(),
            times.len()
        );
    }
    if times.is_empty()
        && positions
            .first()
            .map(|first| list(first))
            .transpose()?
            .is_none_or(|first| first.len() < 4)
    {
        return Ok(());
    }
    let names = [member(&properties, "name"), member(&properties, "id"), member(feature, "id")];
    fixes.begin_track(
        &names.into_iter().flatten().map(plain).find(|name| !name.is_empty()).unwrap_or_default(),
    );
    for (at, position) in positions.into_iter().enumerate() {
        let position = list(position)?;
        let axis = |axis: usize| plain(position.get(axis).unwrap_or(&"null"));
        fixes.add(
            &times.get(at).map_or_else(|| axis(3), |time| plain(time)),
            &axis(0),
            &axis(1),
        )?;
    }
    Ok(())
}
