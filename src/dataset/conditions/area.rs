//! A part of the Earth or of the plane, with its border.

use super::polygons::{Place, Polygons};
use crate::model::{Number, Result, fail};

/// Where rows must lie to count. On Earth, a place is a longitude and a latitude, and an area may
/// cross 180°. Otherwise it is a row's first two coordinates.
#[derive(Clone, Debug, PartialEq)]
pub struct Area(Shape);

#[derive(Clone, Debug, PartialEq)]
enum Shape {
    Bounds([f64; 4]),
    /// Each polygon's outline, and then its holes.
    Polygons(Vec<Vec<Vec<Place>>>),
}

impl Area {
    /// A box. On Earth, one whose west is greater than its east crosses 180°.
    pub fn bounds(west: f64, south: f64, east: f64, north: f64) -> Result<Self> {
        let bounds = [west, south, east, north];
        if bounds.iter().any(|side| side.is_nan()) || south > north {
            let [west, south, east, north] = bounds.map(Number);
            fail!(
                BadArgument,
                "area is [{west}, {south}, {east}, {north}]; give west, south, east and north"
            );
        }
        Ok(Self(Shape::Bounds(bounds)))
    }

    /// Polygons as GeoJSON has them: each an outline and then its holes, and each of those a ring of
    /// places that ends where it starts. On Earth, an edge goes the short way round.
    pub fn polygons(polygons: Vec<Vec<Vec<[f64; 2]>>>) -> Result<Self> {
        if polygons.is_empty() || polygons.iter().any(Vec::is_empty) {
            fail!(BadArgument, "the area has an empty polygon, or none; give at least one ring");
        }
        for (number, ring) in (1..).zip(polygons.iter().flatten()) {
            let problem = match &ring[..] {
                _ if !ring.as_flattened().iter().all(|coord| coord.is_finite()) => {
                    "has a place that is not two finite numbers"
                }
                [first, _, .., last] if first != last => "is open; end it at its first place",
                [a, b, rest @ ..] if rest.iter().any(|c| c != a && c != b) => continue,
                _ => "is empty; it needs three different places, and then the first again",
            };
            fail!(BadArgument, "ring {number} of the area {problem}");
        }
        Ok(Self(Shape::Polygons(polygons)))
    }

    /// Readies it for many places.
    pub(crate) fn locator(&self, is_on_earth: bool) -> Result<Locator> {
        let shape = match &self.0 {
            &Shape::Bounds([west, south, east, north]) => {
                if is_on_earth && south.abs().max(north.abs()) > 90.0 {
                    fail!(
                        BadArgument,
                        "the area's latitudes pass 90°; give west, south, east, north"
                    );
                }
                if west > east && !is_on_earth {
                    fail!(BadArgument, "the area's west is past its east; give the least x first");
                }
                Ready::Bounds([west, south, east, north])
            }
            Shape::Polygons(polygons) => Ready::Polygons(Polygons::new(polygons, is_on_earth)?),
        };
        Ok(Locator { shape, is_on_earth })
    }
}

pub struct Locator {
    shape: Ready,
    is_on_earth: bool,
}

enum Ready {
    Bounds([f64; 4]),
    Polygons(Polygons),
}

impl Locator {
    /// Whether a position is inside, or on the border.
    pub fn contains(&self, position: &[f64]) -> bool {
        let turns: &[f64] = if self.is_on_earth { &[0.0, 360.0, -360.0] } else { &[0.0] };
        let (x, y) = (position[0], position[1]);
        turns.iter().any(|turn| match self.shape {
            Ready::Bounds([west, south, east, north]) => {
                let x = x + turn;
                let is_between = match west <= east {
                    true => west <= x && x <= east,
                    false => (west <= x && x - 360.0 <= east) || (west - 360.0 <= x && x <= east),
                };
                is_between && south <= y && y <= north
            }
            Ready::Polygons(ref polygons) => polygons.contains([x + turn, y]),
        })
    }
}
