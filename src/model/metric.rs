//! The metrics, and how each becomes a norm over stored coordinates.
//!
//! `haversine` and `cosine` store unit vectors and compare chords, so that the index and the
//! vector kernel know only norms.

use std::f64::consts::PI;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::tolerance::{Rounding, widen};
use super::{Error, Number, Result, fail};

/// The Earth's mean radius in metres.
const EARTH_RADIUS: f64 = 6_371_008.8;

/// A caller's own distance between two rows. It must be symmetric and obey the triangle
/// inequality. Any `Fn(usize, usize) -> f64` is one.
pub trait Distance: Send + Sync {
    /// The distance between two rows. An `Err`, NaN, infinity or a negative number makes the
    /// call in progress fail with [`ErrorCode::BadDistance`](crate::ErrorCode::BadDistance).
    fn between(&self, a: usize, b: usize) -> std::result::Result<f64, String>;
}

impl<F: Fn(usize, usize) -> f64 + Send + Sync> Distance for F {
    fn between(&self, a: usize, b: usize) -> std::result::Result<f64, String> {
        Ok(self(a, b))
    }
}

impl fmt::Debug for dyn Distance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Distance")
    }
}

/// How far apart two points are. Parses from the names that the other interfaces use.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Metric {
    /// The straight line.
    #[default]
    Euclidean,
    /// The sum of the differences.
    Manhattan,
    /// The largest difference.
    Chebyshev,
    /// The p-norm, for p ≥ 1.
    Minkowski(f64),
    /// One minus the cosine of the angle between two vectors.
    Cosine,
    /// Metres along the Earth, between (longitude, latitude) pairs in degrees.
    Haversine,
    /// A caller's own distance.
    Custom(Arc<dyn Distance>),
}

/// The norm that a metric applies to stored coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Norm {
    Sum,
    Squares,
    Max,
    Power(f64),
}

impl Metric {
    pub(crate) fn validate(&self, dim: usize) -> Result<()> {
        match *self {
            Self::Minkowski(p) if p.is_nan() || p < 1.0 => {
                fail!(BadArgument, "minkowski needs a power of at least 1, not {}", Number(p))
            }
            Self::Haversine if dim != 2 => {
                fail!(BadArgument, "haversine needs dim 2 (longitude, latitude), not dim {dim}")
            }
            Self::Custom(_) => Ok(()),
            _ if dim == 0 => fail!(BadArgument, "dim is 0; give at least one coordinate a point"),
            _ => Ok(()),
        }
    }

    pub(crate) fn norm(&self) -> Norm {
        match *self {
            Self::Manhattan | Self::Minkowski(1.0) => Norm::Sum,
            Self::Chebyshev | Self::Minkowski(f64::INFINITY) => Norm::Max,
            Self::Minkowski(p) if p != 2.0 => Norm::Power(p),
            _ => Norm::Squares,
        }
    }

    /// How many coordinates are stored for a point that is given with `dim`.
    pub(crate) fn stored_dim(&self, dim: usize) -> usize {
        match self {
            Self::Haversine => 3,
            Self::Custom(_) => 0,
            _ => dim,
        }
    }

    /// Whether stored coordinates are unit vectors rather than the given ones.
    pub(crate) fn is_angular(&self) -> bool {
        matches!(self, Self::Haversine | Self::Cosine)
    }

    /// Why this metric cannot place a point with these finite coordinates, if it cannot.
    pub(crate) fn objection(&self, position: &[f64]) -> Option<String> {
        match (self, position) {
            (Self::Haversine, &[_, lat]) if lat.abs() > 90.0 => {
                Some(format!("latitude {} is outside -90 to 90", Number(lat)))
            }
            (Self::Haversine, &[lon, _]) if !(-180.0..=360.0).contains(&lon) => {
                Some(format!("longitude {} is outside -180 to 360", Number(lon)))
            }
            (Self::Cosine, _) if position.iter().all(|&x| x == 0.0) => {
                Some("the zero vector has no direction, which cosine needs".to_owned())
            }
            _ => None,
        }
    }

    /// Appends the stored coordinates of a position that drew no objection.
    pub(crate) fn store(&self, position: &[f64], stored: &mut Vec<f64>) {
        match self {
            Self::Haversine => {
                let (sin_lon, cos_lon) = sin_cos_degrees(position[0]);
                let (sin_lat, cos_lat) = sin_cos_degrees(position[1]);
                stored.extend([cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]);
            }
            Self::Cosine => {
                // Dividing by the largest first avoids overflow, and gives multiples of one
                // vector the very same direction.
                let largest = position.iter().fold(0.0, |most: f64, x| most.max(x.abs()));
                let scaled = position.iter().map(|x| x / largest);
                let length = scaled.clone().map(|x| x * x).sum::<f64>().sqrt();
                stored.extend(scaled.map(|x| x / length));
            }
            Self::Custom(_) => {}
            _ => stored.extend_from_slice(position),
        }
    }

    /// The position a share of the way from one to another: on Earth, along the great circle.
    pub(crate) fn along(&self, from: &[f64], to: &[f64], share: f64) -> Vec<f64> {
        if !matches!(self, Self::Haversine) || from == to {
            return from.iter().zip(to).map(|(from, to)| from + share * (to - from)).collect();
        }
        let mut ends = Vec::new();
        self.store(from, &mut ends);
        self.store(to, &mut ends);
        let (a, b) = ends.split_at(3);
        let chord = libm::sqrt(a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum());
        let angle = 2.0 * libm::asin((chord / 2.0).min(1.0));
        let [x, y, z] = [0, 1, 2].map(|axis| {
            a[axis] * libm::sin((1.0 - share) * angle) + b[axis] * libm::sin(share * angle)
        });
        if [x, y, z] == [0.0; 3] {
            return from.to_vec();
        }
        vec![libm::atan2(y, x).to_degrees(), libm::atan2(z, libm::hypot(x, y)).to_degrees()]
    }

    /// A distance between stored coordinates, in the metric's own terms.
    pub(crate) fn given_radius(&self, stored: f64) -> f64 {
        match self {
            Self::Haversine => 2.0 * EARTH_RADIUS * libm::asin((stored / 2.0).min(1.0)),
            Self::Cosine => stored * stored / 2.0,
            _ => stored,
        }
    }

    /// `radius` as a distance between stored coordinates, tolerance included.
    pub(crate) fn stored_radius(&self, radius: f64, dim: usize, coords: Rounding) -> f64 {
        // No two points are further apart than this, and multiples of it stay finite.
        let radius = radius.min(1e305);
        let typed = dim as f64 * coords.allowance();
        // Unit vectors and powers are rounded by us, however round the input is.
        let ours = 4.0 * f64::EPSILON;
        match self {
            Self::Haversine => {
                let angle = widen(radius / EARTH_RADIUS, typed.to_radians()).min(PI);
                widen(2.0 * libm::sin(angle / 2.0), ours)
            }
            Self::Cosine => widen((2.0 * radius.min(2.0)).sqrt(), (dim as f64).sqrt() * ours),
            _ if matches!(self.norm(), Norm::Power(_)) => widen(radius, typed + radius * ours),
            _ => widen(radius, typed),
        }
    }
}

/// Exact at the poles and periodic, so that one place has one vector however it is written.
fn sin_cos_degrees(degrees: f64) -> (f64, f64) {
    let quadrant = (degrees / 90.0 + 0.5).floor();
    let (sin, cos) = libm::sincos((degrees - 90.0 * quadrant).to_radians());
    match (quadrant as i32).rem_euclid(4) {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}

impl FromStr for Metric {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let power = name.strip_prefix("minkowski:").and_then(super::decimal::parse);
        let metric = match (name, power) {
            ("euclidean", _) => Self::Euclidean,
            ("manhattan", _) => Self::Manhattan,
            ("chebyshev", _) => Self::Chebyshev,
            ("cosine", _) => Self::Cosine,
            ("haversine", _) => Self::Haversine,
            (_, Some(p)) => Self::Minkowski(p),
            _ => fail!(
                BadArgument,
                "unknown metric \"{name}\"; use euclidean, manhattan, chebyshev, minkowski:p, \
                 cosine or haversine"
            ),
        };
        metric.validate(2)?;
        Ok(metric)
    }
}

impl fmt::Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Euclidean => "euclidean",
            Self::Manhattan => "manhattan",
            Self::Chebyshev => "chebyshev",
            Self::Minkowski(p) => return write!(f, "minkowski:{}", Number(*p)),
            Self::Cosine => "cosine",
            Self::Haversine => "haversine",
            Self::Custom(_) => "custom",
        })
    }
}
