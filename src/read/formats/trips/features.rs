//! Features that move: GeoJSON lines whose positions have times, in a property or as a fourth
//! coordinate, and OGC Moving Features, in both of their forms.

use super::found::{Found, list};
use crate::model::Result;
use crate::read::formats::fixes::TIME;
use crate::read::formats::json::flatten;
use crate::read::formats::json_syntax::{Members, items, member, members, plain};
use crate::read::formats::track_ids::About;

const MOVING_FEATURES: &str = "Moving Features JSON";
/// The properties that hold a time for each position.
const TIMES: [&str; 5] = ["coordTimes", "times", "timestamps", "time", "datetimes"];
/// The members of a temporal geometry that hold its parts: in the standard, in MobilityDB, and in
/// the OGC's API.
const PARTS: [&str; 3] = ["prisms", "sequences", "geometrySequence"];

fn object<'a>(outer: &Members<'a>, name: &str) -> Result<Members<'a>> {
    member(outer, name).filter(|value| value.starts_with('{')).map_or(Ok(Vec::new()), members)
}

/// Whether it is a temporal geometry with no feature around it.
pub fn is_moving(object: &Members<'_>) -> bool {
    member(object, "type").is_some_and(|kind| kind.starts_with("\"Moving"))
        && member(object, "temporalGeometry").is_none()
}

impl Found {
    pub fn add_feature(&mut self, feature: &Members<'_>, mut about: About) -> Result<()> {
        let properties = object(feature, "properties")?;
        let moving = object(feature, "temporalGeometry")?;
        let before = self.fixes.len();
        self.add_moving(if is_moving(feature) { feature } else { &moving })?;
        if self.fixes.len() == before {
            self.add_lines(&object(feature, "geometry")?, &properties)?;
        }
        about.set("id", &member(feature, "id").map(plain).unwrap_or_default());
        flatten("", properties, &mut |name, value| {
            if !value.starts_with('[') {
                about.set(name, &plain(value));
            }
            Ok(())
        })?;
        self.fixes.end_track(about, TIME)
    }

    /// The nesting limit bounds the recursion.
    fn add_moving(&mut self, shape: &Members<'_>) -> Result<()> {
        let kind = member(shape, "type").map(plain).unwrap_or_default();
        if ["LineString", "Polygon", "Cloud"].iter().any(|other| kind.ends_with(other)) {
            return Ok(());
        }
        if let Some(how) = member(shape, "interpolation").or(member(shape, "interpolations")) {
            let how = list(how)?.first().map(|how| plain(how).into_owned());
            let is_other = |how: &String| !matches!(&**how, "Linear" | "None" | "");
            self.interpolation = self.interpolation.take().or(how.filter(is_other));
        }
        for parts in PARTS.iter().filter_map(|name| member(shape, name)) {
            for part in list(parts)?.into_iter().filter(|part| part.starts_with('{')) {
                self.add_moving(&members(part)?)?;
                self.fixes.end_segment();
            }
        }
        let (Some(coordinates), Some(times)) =
            (member(shape, "coordinates"), member(shape, "datetimes"))
        else {
            return Ok(());
        };
        self.format = Some(MOVING_FEATURES);
        let positions = list(coordinates)?;
        let is_instant = positions.first().is_some_and(|first| !first.starts_with(['[', 'n']));
        self.add_timed(&if is_instant { vec![coordinates] } else { positions }, &list(times)?)
    }

    fn add_lines(&mut self, shape: &Members<'_>, properties: &Members<'_>) -> Result<()> {
        let Some(coordinates) = member(shape, "coordinates") else { return Ok(()) };
        let lines = match member(shape, "type") {
            Some("\"LineString\"") => vec![coordinates],
            Some("\"MultiLineString\"") => list(coordinates)?,
            _ => return Ok(()),
        };
        self.format.get_or_insert("GeoJSON");
        let mut positions = Vec::new();
        for line in lines {
            positions.extend(list(line)?);
        }
        let nested = object(properties, "coordinateProperties")?;
        let named = TIMES.iter().filter_map(|name| member(properties, name));
        let found = named.chain(member(&nested, "times")).find(|value| value.starts_with('['));
        let mut times = Vec::new();
        for line in found.map_or(Ok(Vec::new()), items)? {
            times.extend(list(line)?);
        }
        match positions.first() {
            _ if !times.is_empty() => self.add_timed(&positions, &times),
            Some(first) if list(first)?.len() >= 4 => self.add_with_times(&positions, 3),
            _ => Ok(()),
        }
    }
}
