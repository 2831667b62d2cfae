//! The columns of the position.

use super::chooser::Chooser;
use crate::model::{Result, fail};
use crate::table::names::{self, CoordinateGroup, Evidence, Role};
use crate::table::{ReadOptions, numbers};

/// The columns that say where a row is.
pub struct Position {
    pub coords: Vec<usize>,
    /// Whether they are a longitude and a latitude.
    pub is_geographic: bool,
}

impl Position {
    fn on_earth(lon: usize, lat: usize) -> Self {
        Self { coords: vec![lon, lat], is_geographic: true }
    }

    fn in_space(coords: Vec<usize>) -> Self {
        Self { coords, is_geographic: false }
    }
}

impl Chooser<'_> {
    pub fn position(&mut self, options: &ReadOptions) -> Result<Position> {
        let lat = self.given(&options.lat)?;
        let lon = self.given(&options.lon)?;
        if !options.coords.is_empty() {
            if lat.or(lon).is_some() {
                fail!(
                    BadArgument,
                    "both coordinates and a latitude or longitude were named; name only one kind"
                );
            }
            return self.given_coords(&options.coords);
        }
        let is_asked = lat.or(lon).is_some();
        self.taken.extend(lat.into_iter().chain(lon));
        let lat =
            lat.map_or_else(|| self.choose(Role::Lat, Some(Role::Lon), lon), |lat| Ok(Some(lat)))?;
        let lon =
            lon.map_or_else(|| self.choose(Role::Lon, Some(Role::Lat), lat), |lon| Ok(Some(lon)))?;
        let mut groups = self.coordinate_groups();
        let Position { coords, is_geographic } = match (lon, lat) {
            (Some(lon), Some(lat)) => Position::on_earth(lon, lat),
            _ if is_asked || groups.is_empty() => {
                return match (lon, lat) {
                    (Some(_), _) => self.missing("the latitude (--lat)", Some(Role::Lat)),
                    (_, Some(_)) => self.missing("the longitude (--lon)", Some(Role::Lon)),
                    _ => {
                        self.missing("the position (--lat and --lon, or --coords)", Some(Role::Lat))
                    }
                };
            }
            _ => {
                if groups.len() > 1 && groups[0].evidence == groups[1].evidence {
                    let one = self.list(&groups[0].columns);
                    let other = self.list(&groups[1].columns);
                    fail!(
                        BadColumns,
                        "the position could be {one}, or {other}; choose the coordinates (--coords)"
                    );
                }
                Position::in_space(groups.remove(0).columns)
            }
        };
        groups.retain(|group| {
            let is_rival = group.evidence <= Evidence::List || !is_geographic;
            is_rival && !group.columns.iter().any(|at| coords.contains(at))
        });
        let is_plain = is_geographic || self.words[coords[0]] == ["x"];
        if !is_asked && (!groups.is_empty() || !is_plain) {
            let rival =
                groups.first().map_or("others".to_owned(), |group| self.list(&group.columns));
            let chosen = self.list(&coords);
            self.notes.push(format!(
                "Took {chosen} as the position; to use {rival}, choose the coordinates (--coords)."
            ));
        }
        Ok(Position { coords, is_geographic })
    }

    fn given_coords(&self, patterns: &[String]) -> Result<Position> {
        let mut coords = Vec::new();
        for pattern in patterns {
            let before = coords.len();
            if pattern.contains('*') {
                coords.extend(
                    self.free().filter(|&at| names::matches(pattern, &self.sample.header[at])),
                );
            }
            if coords.len() == before {
                coords.push(self.find(pattern)?);
            }
        }
        let is = |at: usize, role| {
            names::qualifiers(&self.words[at], role).is_some() && self.fits(at, role)
        };
        Ok(match coords[..] {
            [lon, lat] | [lat, lon] if is(lon, Role::Lon) && is(lat, Role::Lat) => {
                Position::on_earth(lon, lat)
            }
            _ => Position::in_space(coords),
        })
    }

    /// Sets of columns that could be a position. The likeliest come first.
    fn coordinate_groups(&self) -> Vec<CoordinateGroup> {
        let is_numeric = |&at: &usize| {
            self.mostly(at, |text| numbers::reading(text).is_some())
                .unwrap_or(self.sample.rows.is_empty())
        };
        let is_list = |text: &str| {
            numbers::list(text).is_some_and(|mut list| list.next().flatten().is_some())
        };
        let lists = self.free().filter(|&at| self.mostly(at, is_list) == Some(true));
        let mut groups: Vec<_> = lists
            .map(|at| CoordinateGroup { evidence: Evidence::List, columns: vec![at] })
            .collect();

        let numeric = self.free().filter(is_numeric).map(|at| (at, &self.words[at][..]));
        names::add_groups(numeric, &mut groups);
        groups.sort();
        groups
    }
}
