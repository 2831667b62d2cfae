//! Boxes and balls around sets of points, and bounds on the distance between two of them.

use super::space::Space;
use crate::model::{Point, Result, memory};

/// The relative error that pruning allows a distance, a caller's own included.
pub const ROUNDING: f64 = 1e-7;

/// Boxes stop pruning well beyond this many dimensions; balls follow the data's own dimension.
const MOST_BOX_DIMENSIONS: usize = 6;

/// Which tree to build.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TreeKind {
    Boxes,
    Cover,
}

impl TreeKind {
    /// The kind for this many stored coordinates, of which there are none under a caller's
    /// distance.
    pub fn for_dim(dim: usize) -> Self {
        match dim {
            1..=MOST_BOX_DIMENSIONS => Self::Boxes,
            _ => Self::Cover,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Region<'a> {
    Box { low: &'a [f64], high: &'a [f64] },
    Ball { centre: Point, radius: f64 },
}

/// Regions of one kind, stored flat.
pub enum Regions {
    /// The low corner and then the high corner of each.
    Boxes {
        dim: usize,
        corners: Vec<f64>,
    },
    Balls(Vec<Sphere>),
}

#[derive(Clone, Copy)]
pub struct Sphere {
    pub centre: Point,
    pub radius: f64,
}

impl Regions {
    pub fn new(kind: TreeKind, dim: usize) -> Self {
        match kind {
            TreeKind::Boxes => Self::Boxes { dim, corners: Vec::new() },
            TreeKind::Cover => Self::Balls(Vec::new()),
        }
    }

    pub fn kind(&self) -> TreeKind {
        match self {
            Self::Boxes { .. } => TreeKind::Boxes,
            Self::Balls(_) => TreeKind::Cover,
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> Region<'_> {
        match self {
            Self::Boxes { dim, corners } => {
                let (low, high) = corners[2 * dim * index..][..2 * dim].split_at(*dim);
                Region::Box { low, high }
            }
            Self::Balls(balls) => {
                Region::Ball { centre: balls[index].centre, radius: balls[index].radius }
            }
        }
    }

    /// The region of this kind that holds one point alone.
    #[inline]
    pub fn of_point<'a>(&self, space: &'a Space, point: Point) -> Region<'a> {
        match self {
            Self::Boxes { .. } => {
                let position = space.position(point);
                Region::Box { low: position, high: position }
            }
            Self::Balls(_) => Region::Ball { centre: point, radius: 0.0 },
        }
    }

    pub fn push(&mut self, region: Region<'_>) -> Result<()> {
        match (self, region) {
            (Self::Boxes { corners, .. }, Region::Box { low, high }) => {
                memory::reserve(corners, 2 * low.len())?;
                corners.extend(low.iter().chain(high));
                Ok(())
            }
            (Self::Balls(balls), Region::Ball { centre, radius }) => {
                memory::push(balls, Sphere { centre, radius })
            }
            _ => unreachable!("one tree has one kind of region"),
        }
    }

    /// Replaces the contents by one region around `points`, of which there is at least one.
    pub fn enclose(&mut self, space: &Space, points: impl Iterator<Item = Point> + Clone) {
        let first = points.clone().next().unwrap_or_default();
        match self {
            Self::Boxes { dim, corners } => {
                corners.clear();
                corners.extend(space.position(first).iter().chain(space.position(first)));
                let (low, high) = corners.split_at_mut(*dim);
                points.for_each(|point| stretch(low, high, space.position(point)));
            }
            Self::Balls(balls) => {
                // A good centre lies between two points that are far apart.
                let farthest = |from| best(points.clone(), |point| space.distance(from, point));
                let one_side = farthest(first);
                let other_side = farthest(one_side);
                let centre = best(points.clone(), |point| {
                    -space.distance(one_side, point).max(space.distance(other_side, point))
                });
                *balls = vec![Sphere { centre, radius: space.distance(centre, farthest(centre)) }];
            }
        }
    }
}

fn best(points: impl Iterator<Item = Point>, score: impl Fn(Point) -> f64) -> Point {
    let scored = points.map(|point| (point, score(point)));
    scored.max_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(Point(0), |(point, _)| point)
}

/// Grows a box to hold `position`.
#[inline(always)]
fn stretch(low: &mut [f64], high: &mut [f64], position: &[f64]) {
    for ((low, high), &x) in low.iter_mut().zip(high).zip(position) {
        *low = if x < *low { x } else { *low };
        *high = if x > *high { x } else { *high };
    }
}

impl Space {
    /// No point of `a` is nearer than this to a point of `b`.
    #[inline]
    pub fn gap(&self, a: Region<'_>, b: Region<'_>) -> f64 {
        self.gap_allowing(0.0, a, b)
    }

    /// False only if no point of `a` is within `reach` of a point of `b`.
    #[inline]
    pub fn may_reach(&self, a: Region<'_>, b: Region<'_>, reach: f64) -> bool {
        self.gap_allowing(ROUNDING, a, b) <= reach * (1.0 + ROUNDING)
    }

    /// True only if every point of `a` is within `reach` of every point of `b`.
    pub fn must_reach(&self, a: Region<'_>, b: Region<'_>, reach: f64) -> bool {
        self.span(a, b) * (1.0 + ROUNDING) <= reach
    }

    #[inline]
    fn gap_allowing(&self, rounding: f64, a: Region<'_>, b: Region<'_>) -> f64 {
        match (a, b) {
            (Region::Box { low, high }, Region::Box { low: b_low, high: b_high }) => {
                let sides = low.iter().zip(high).zip(b_low.iter().zip(b_high));
                self.norm.length(sides.map(|((low, high), (b_low, b_high))| {
                    larger(larger(low - b_high, b_low - high), 0.0)
                }))
            }
            (Region::Ball { centre, radius }, Region::Ball { centre: other, radius: more }) => {
                self.distance(centre, other) * (1.0 - rounding) - (radius + more)
            }
            _ => unreachable!("one tree has one kind of region"),
        }
    }

    /// No point of `a` is further than this from a point of `b`.
    pub fn span(&self, a: Region<'_>, b: Region<'_>) -> f64 {
        match (a, b) {
            (Region::Box { low, high }, Region::Box { low: b_low, high: b_high }) => {
                let sides = low.iter().zip(high).zip(b_low.iter().zip(b_high));
                self.norm.length(
                    sides.map(|((low, high), (b_low, b_high))| larger(high - b_low, b_high - low)),
                )
            }
            (Region::Ball { centre, radius }, Region::Ball { centre: other, radius: more }) => {
                self.distance(centre, other) + (radius + more)
            }
            _ => unreachable!("one tree has one kind of region"),
        }
    }
}

/// `f64::max` without its care for NaN, which costs a call in WebAssembly.
#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[cfg(feature = "trace")]
impl Region<'_> {
    pub fn corners(self) -> Vec<f64> {
        match self {
            Self::Box { low, high } => [low, high].concat(),
            Self::Ball { .. } => Vec::new(),
        }
    }
}
