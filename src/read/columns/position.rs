//! The columns of the position.

use super::axes::{self, CoordinateGroup, Evidence};
use super::chooser::{Chooser, PLACES, sorted};
use crate::model::option::{COORDS, LAT, LON, METRIC, PLACE};
use crate::model::{Result, fail, note};
use crate::read::cells::numbers::{self, is_blank};
use crate::read::cells::places::{self, Notation, Place};
use crate::read::columns::names::{self, Role};

/// The columns that say where a row is.
#[derive(Default)]
pub struct Position {
    pub coords: Vec<usize>,
    pub layout: Layout,
    /// Whether they are a longitude and a latitude.
    pub is_geographic: bool,
    /// Whether only a series of names suggests it.
    pub is_guessed: bool,
    /// Whether the file says that they are in Web Mercator.
    pub is_mercator: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Layout {
    /// Each cell has a coordinate, or a list of them.
    #[default]
    Numbers,
    /// Each has an angle, in so many steps to the degree.
    Angles { steps: f64 },
    /// One cell has the whole position. The order is that of pairs whose notation has none.
    Cell { is_latitude_first: bool },
}

impl Position {
    fn in_space(coords: Vec<usize>) -> Self {
        Self { coords, ..Self::default() }
    }
}

/// How well a column suits as the whole position. The least is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct CellRank {
    is_undeclared: bool,
    /// Such as where a trip began.
    is_terminus: bool,
    blanks: usize,
    at: usize,
}

impl Chooser<'_> {
    pub fn position(&mut self) -> Result<Position> {
        let position = self.find_position()?;
        self.taken.extend(&position.coords);
        let is_mercator = !position.is_geographic && self.holds_mercator(position.coords[0]);
        Ok(Position { is_mercator, ..position })
    }

    fn holds_mercator(&self, at: usize) -> bool {
        /// How PostGIS opens a point in that system, as text and as binary.
        const OPENINGS: [&str; 2] = ["SRID=3857;", "0101000020110F0000"];
        let is_declared = self.sample.geometry.as_ref().is_some_and(|geometry| {
            geometry.is_mercator && self.sample.header[at].starts_with(&geometry.column)
        });
        let opens_so = |text: &str| OPENINGS.iter().any(|opening| text.starts_with(opening));
        is_declared
            || ["merc", "3857"].iter().any(|mark| self.keys[at].contains(mark))
            || self.mostly(at, &opens_so) == Some(true)
    }

    fn on_earth(&self, lon: usize, lat: usize) -> Position {
        let layout = Layout::Angles { steps: self.steps_in_a_degree(lat) };
        Position { coords: vec![lon, lat], layout, is_geographic: true, ..Position::default() }
    }

    fn find_position(&mut self) -> Result<Position> {
        let options = self.options;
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
        let has_pairs =
            |&at: &usize| self.mostly(at, &|text| places::parse(text).is_some()) == Some(true);
        if let Some(at) =
            lat.or(lon).filter(|_| lat.is_none() || lon.is_none() || lat == lon).filter(has_pairs)
        {
            let position = self.in_one_cell(at, (lat != lon).then_some(lat.is_some()));
            return Ok(Position { is_geographic: true, ..position });
        }
        if !is_asked && let Some(position) = self.declared_axes() {
            return Ok(position);
        }
        self.taken.extend(lat.into_iter().chain(lon));
        let mut groups = self.coordinate_groups();
        let has_axes = groups.first().is_some_and(|group| group.evidence == Evidence::PlainAxes);
        // Beside x and y, "Breite" and "Länge" are a width and a length.
        let is_size = |role: Role| {
            has_axes && self.candidates(role).all(|(at, _)| role.is_rare_in(&self.words[at]))
        };
        let (lat, lon) = match (lat, lon) {
            (None, None) if is_size(Role::Lat) => (None, None),
            _ => {
                let lat =
                    if lat.is_some() { lat } else { self.choose(Role::Lat, Some(Role::Lon), lon)? };
                (
                    lat,
                    if lon.is_some() { lon } else { self.choose(Role::Lon, Some(Role::Lat), lat)? },
                )
            }
        };
        let cells = if is_asked || lat.and(lon).is_some() { Vec::new() } else { self.rank_cells() };
        let position = match (lon, lat) {
            (Some(lon), Some(lat)) => self.on_earth(lon, lat),
            _ if !cells.is_empty() && !has_axes => {
                if cells.len() > 1 {
                    self.state_choice("position", COORDS, &cells);
                }
                return Ok(self.in_one_cell(cells[0], None));
            }
            _ if is_asked || groups.is_empty() => {
                return match (lon, lat) {
                    (Some(_), _) => self.missing(&format!("the latitude ({LAT})"), Some(Role::Lat)),
                    (_, Some(_)) => {
                        self.missing(&format!("the longitude ({LON})"), Some(Role::Lon))
                    }
                    _ => self.missing(
                        &format!(
                            "the position ({LAT} and {LON}, or {COORDS}) or a named place ({PLACE})"
                        ),
                        Some(Role::Lat),
                    ),
                };
            }
            _ => {
                if groups.len() > 1 && groups[0].evidence == groups[1].evidence {
                    let one = self.list(&groups[0].columns);
                    let other = self.list(&groups[1].columns);
                    fail!(
                        BadColumns,
                        "the position could be {one}, or {other}; choose the coordinates ({COORDS})"
                    );
                }
                let CoordinateGroup { evidence, columns } = groups.remove(0);
                Position {
                    is_guessed: matches!(evidence, Evidence::Series(_)),
                    ..Position::in_space(columns)
                }
            }
        };
        let Position { coords, is_geographic, .. } = &position;
        groups.retain(|group| {
            let is_rival = group.evidence <= Evidence::List || !is_geographic;
            is_rival && !group.columns.iter().any(|at| coords.contains(at))
        });
        let rival = cells.get(..1).or(groups.first().map(|group| &group.columns[..]));
        let is_plain = *is_geographic || self.words[coords[0]] == ["x"];
        if !is_asked && (rival.is_some() || !is_plain) {
            let rival = rival.map_or("others".to_owned(), |columns| self.list(columns));
            let chosen = self.list(coords);
            self.notes.push(note!(
                ColumnChosen,
                "Took {chosen} as the position; to use {rival}, choose the coordinates ({COORDS})."
            ));
        }
        Ok(position)
    }

    /// The axes of the geometry that the format sets apart, if it has them as columns.
    fn declared_axes(&mut self) -> Option<Position> {
        let geometry = self.sample.geometry.as_ref()?;
        let axis = |name: &str| {
            self.free().find(|&at| self.sample.header[at] == format!("{}.{name}", geometry.column))
        };
        let (x, y) = axis("longitude").zip(axis("latitude")).or(axis("x").zip(axis("y")))?;
        let is_large = |text: &str| numbers::degrees(text).is_some_and(|x| x.abs() > 360.0);
        if geometry.is_in_degrees.unwrap_or(self.mostly(x, &is_large) != Some(true)) {
            return Some(self.on_earth(x, y));
        }
        self.notes.push(note!(
            PositionForm,
            "The geometry is not in degrees, so it was taken to lie in a plane."
        ));
        Some(Position::in_space(vec![x, y]))
    }

    fn is_declared(&self, at: usize) -> bool {
        self.sample
            .geometry
            .as_ref()
            .is_some_and(|geometry| geometry.column == self.sample.header[at])
    }

    /// Whether the name has the latitude before the longitude, if it has both: `lat_lon`.
    fn named_order(&self, at: usize) -> Option<bool> {
        let place = |role| {
            self.words[at]
                .iter()
                .position(|word| names::qualifiers(std::slice::from_ref(word), role).is_some())
        };
        Some(place(Role::Lat)? < place(Role::Lon)?)
    }

    fn holds_places(&self, at: usize) -> bool {
        let is_named = self.is_declared(at) || self.named_order(at).is_some();
        let is_place = |text: &str| match places::parse(text).map(|place| place.notation) {
            Some(Notation::Ordered { .. }) => true,
            // Not a number with a decimal comma.
            Some(Notation::Pair) => {
                numbers::reading(text).is_none()
                    && (is_named || text.matches(['.', '°']).count() > 1)
            }
            Some(Notation::Bracketed) => {
                is_named
                    || (text.starts_with('(')
                        && names::has_any(&self.words[at], PLACES)
                        && self.options.metric.is_none()
                        && text.contains('.'))
            }
            None => false,
        };
        self.mostly(at, &is_place) == Some(true)
    }

    fn rank_cells(&self) -> Vec<usize> {
        let rank = |at: usize| CellRank {
            is_undeclared: !self.is_declared(at),
            is_terminus: self.is_named(at, Role::Start) || self.is_named(at, Role::End),
            blanks: self.sample.column(at).filter(|text| is_blank(text)).count(),
            at,
        };
        let ranks = self.free().filter(|&at| self.holds_places(at)).map(rank);
        sorted(ranks.collect()).iter().map(|rank| rank.at).collect()
    }

    /// Says how the cells were understood, unless the caller gave their order.
    fn in_one_cell(&mut self, at: usize, given_order: Option<bool>) -> Position {
        let places: Vec<Place> = self.sample.column(at).filter_map(places::parse).collect();
        let mostly = |passes: &dyn Fn(&Place) -> bool| {
            2 * places.iter().filter(|place| passes(place)).count() > places.len()
        };
        let passes = |axis: usize, most: f64| mostly(&|place| place.values[axis].abs() > most);
        let declared = self.sample.geometry.as_ref().filter(|_| self.is_declared(at));
        let is_ordered = declared.is_some()
            || mostly(&|place| matches!(place.notation, Notation::Ordered { .. }));
        let is_latitude_first = given_order
            .unwrap_or_else(|| !is_ordered && self.named_order(at).unwrap_or(!passes(0, 90.0)));
        let [lon, lat] = if is_latitude_first { [1, 0] } else { [0, 1] };
        let is_geographic =
            declared.and_then(|geometry| geometry.is_in_degrees).unwrap_or_else(|| {
                mostly(&|place| place.notation == Notation::Ordered { is_in_degrees: Some(true) })
                    || self.named_order(at).is_some()
                    || !(passes(lon, 360.0) || passes(lat, 90.0))
            });
        let name = self.list(&[at]);
        let how = match (is_geographic, is_ordered, is_latitude_first) {
            (false, ..) => "in a plane, since it is not in degrees".to_owned(),
            (true, true, _) => {
                format!("on Earth; if it lies in a plane, say so ({METRIC} euclidean)")
            }
            (true, false, true) => {
                format!("with the latitude first; if not, name it as the longitude ({LON})")
            }
            (true, false, false) => {
                format!("with the longitude first; if not, name it as the latitude ({LAT})")
            }
        };
        if given_order.is_none() {
            self.notes.push(note!(PositionForm, "Took {name} as the position, {how}."));
        }
        let layout = Layout::Cell {
            is_latitude_first: is_latitude_first && (is_geographic || given_order.is_some()),
        };
        Position { coords: vec![at], layout, is_geographic, ..Position::default() }
    }

    fn given_coords(&mut self, patterns: &[String]) -> Result<Position> {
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
                self.on_earth(lon, lat)
            }
            [at] if self.holds_places(at) => self.in_one_cell(at, None),
            _ => Position::in_space(coords),
        })
    }

    /// Sets of columns that could be a position. The likeliest come first.
    fn coordinate_groups(&self) -> Vec<CoordinateGroup> {
        let is_numeric = |&at: &usize| {
            self.mostly(at, &|text| numbers::reading(text).is_some())
                .unwrap_or(self.sample.rows.is_empty())
        };
        let is_list = |text: &str| {
            numbers::list(text).is_some_and(|mut list| list.next().flatten().is_some())
        };
        let lists = self.free().filter(|&at| self.mostly(at, &is_list) == Some(true));
        let mut groups: Vec<_> = lists
            .map(|at| CoordinateGroup { evidence: Evidence::List, columns: vec![at] })
            .collect();

        let numeric = self.free().filter(is_numeric).map(|at| (at, &self.words[at][..]));
        axes::add_groups(numeric, &mut groups);
        sorted(groups)
    }
}
