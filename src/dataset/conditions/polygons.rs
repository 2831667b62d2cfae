//! Whether a place is in some polygons, from only those of their edges that are at its height.

use crate::model::{Result, fail, memory, order};

pub type Place = [f64; 2];

/// The edges are filed in bands of height. There are as many bands as leaves each edge in about
/// this many.
const BANDS_FOR_AN_EDGE: f64 = 4.0;

#[derive(Clone, Copy, Default)]
struct Edge {
    from: Place,
    to: Place,
    polygon: u32,
}

pub struct Polygons {
    bottom: f64,
    top: f64,
    bands: usize,
    /// Band after band, each in order of polygon, and where each band's begin.
    edges: Vec<Edge>,
    firsts: Vec<u32>,
}

impl Polygons {
    pub fn new(polygons: &[Vec<Vec<Place>>], is_on_earth: bool) -> Result<Self> {
        let mut edges = Vec::new();
        for (polygon, rings) in (0..).zip(polygons) {
            for ring in rings {
                // A hole lies in the same copy of the world as its outline.
                let mut from = if is_on_earth { beside(ring[0], rings[0][0]) } else { ring[0] };
                let first = from;
                for (&before, &[x, y]) in ring.iter().zip(&ring[1..]) {
                    if is_on_earth && (y.abs() > 90.0 || x.abs() > 360.0) {
                        fail!(
                            BadArgument,
                            "the area is not in degrees; give longitudes and latitudes"
                        );
                    }
                    // An edge from -180 to 180 goes all the way round.
                    let is_whole_turn = (x - before[0]).abs() == 360.0;
                    let to = match is_on_earth {
                        true if is_whole_turn => [x + (from[0] - before[0]), y],
                        true => beside([x, y], from),
                        false => [x, y],
                    };
                    memory::push(&mut edges, Edge { from, to, polygon })?;
                    from = to;
                }
                if (from[0] - first[0]).abs() > 180.0 {
                    fail!(BadArgument, "a ring of the area goes round a pole; cut it at 180°");
                }
            }
        }
        let heights = || edges.iter().map(|edge| edge.from[1]);
        let bottom = heights().fold(f64::MAX, f64::min);
        let top = heights().fold(f64::MIN, f64::max);
        let rise: f64 = edges.iter().map(|edge| (edge.to[1] - edge.from[1]).abs()).sum();
        let bands = (BANDS_FOR_AN_EDGE * edges.len() as f64 * (top - bottom) / rise) as usize;
        let mut all =
            Self { bottom, top, bands: bands.max(1), edges: Vec::new(), firsts: Vec::new() };
        all.file(&edges)?;
        Ok(all)
    }

    fn band_of(&self, y: f64) -> usize {
        let share = (y - self.bottom) / (self.top - self.bottom);
        ((share * self.bands as f64) as usize).min(self.bands - 1)
    }

    fn file(&mut self, edges: &[Edge]) -> Result<()> {
        let bands_of = |&Edge { from, to, .. }: &Edge| {
            self.band_of(from[1].min(to[1]))..self.band_of(from[1].max(to[1])) + 1
        };
        let firsts = order::firsts(self.bands, edges.iter().flat_map(bands_of))?;
        let mut filed = memory::filled(Edge::default(), firsts[self.bands] as usize)?;
        let mut next = memory::collect(firsts.iter().copied())?;
        for edge in edges {
            for band in bands_of(edge) {
                filed[next[band] as usize] = *edge;
                next[band] += 1;
            }
        }
        self.edges = filed;
        self.firsts = firsts;
        Ok(())
    }

    /// A place is inside a polygon if an odd number of its edges lie to the east.
    pub fn contains(&self, [x, y]: Place) -> bool {
        if y < self.bottom || y > self.top {
            return false;
        }
        let band = self.band_of(y);
        let edges = &self.edges[self.firsts[band] as usize..self.firsts[band + 1] as usize];
        edges.chunk_by(|a, b| a.polygon == b.polygon).any(|edges| {
            let mut is_inside = false;
            for &Edge { from, to, .. } in edges {
                let [dx, dy] = [to[0] - from[0], to[1] - from[1]];
                let cross = dx * (y - from[1]) - dy * (x - from[0]);
                // A place that is on the edge as typed is a few roundings from it in binary.
                let size = from[0].abs().max(to[0].abs()).max(from[1].abs()).max(to[1].abs());
                let is_in_line = cross.abs() <= 4.0 * f64::EPSILON * size * (dx.abs() + dy.abs());
                let is_between = |at: f64, a: f64, b: f64| a.min(b) <= at && at <= a.max(b);
                if is_in_line && is_between(x, from[0], to[0]) && is_between(y, from[1], to[1]) {
                    return true;
                }
                is_inside ^= (from[1] > y) != (to[1] > y) && (cross > 0.0) == (dy > 0.0);
            }
            is_inside
        })
    }
}

/// A place, in the copy of the world in which it is nearest to another.
fn beside([x, y]: Place, other: Place) -> Place {
    let apart = other[0] - x;
    if apart.abs() > 180.0 { [x + 360_f64.copysign(apart), y] } else { [x, y] }
}
