//! The shape of a result in GeoJSON. It is valid as GEOS judges: no ring lacks an area, and no line
//! a length.

use std::fmt;

use crate::model::{Meeting, Number, Pattern, Points, Size, Tracks};

/// A longitude from -180 to 180, and a latitude.
type Place = [f64; 2];

/// An area this small a share of the products that it is the difference of may be only rounding.
const FLAT: f64 = 1e-9;
/// Places between fixes are rounded to so many steps in a degree, which is a tenth of a millimetre.
const STEPS: f64 = 1e9;

#[derive(Default)]
pub struct Shape {
    ring: Vec<Place>,
    lines: Vec<Vec<Place>>,
    spots: Vec<Place>,
}

fn place(position: &[f64]) -> Place {
    [if position[0] > 180.0 { position[0] - 360.0 } else { position[0] }, position[1]]
}

impl Shape {
    /// A triangle is a polygon, and a group its members. Any other pattern is its edges, as is a
    /// triangle that is flat or crosses 180°.
    pub fn of_points(points: &Points, pattern: Pattern, members: &[u32]) -> Self {
        let places: Vec<Place> =
            members.iter().map(|&row| place(points.position(row as usize))).collect();
        if let Size::AtLeast(_) = pattern.size() {
            return Self { spots: places, ..Self::default() };
        }
        let mut shape = Self::default();
        let mut edges = 0;
        for (b, &to) in places.iter().enumerate().skip(1) {
            for a in (0..b).filter(|&a| pattern.joins(a, b)) {
                edges += 1;
                shape.add_way(&[places[a], to]);
            }
        }
        if let (&[a, b, c], 3, 3) = (&places[..], edges, shape.lines.len()) {
            let left = (b[0] - a[0]) * (c[1] - a[1]);
            let right = (b[1] - a[1]) * (c[0] - a[0]);
            let is_whole =
                places.iter().all(|one| places.iter().all(|other| one[0] - other[0] <= 180.0));
            if is_whole && (left - right).abs() > FLAT * (left.abs() + right.abs()) {
                // Anticlockwise.
                let ring = if left > right { vec![a, b, c, a] } else { vec![a, c, b, a] };
                return Self { ring, ..Self::default() };
            }
        }
        // The edges that have no length add nothing, unless they are all there is.
        shape.spots.truncate(usize::from(shape.lines.is_empty()));
        shape
    }

    /// The way that each member went while the result lasted, broken where it was absent.
    pub fn of_ways(tracks: &Tracks, meeting: &Meeting<'_>) -> Self {
        let mut shape = Self::default();
        for &member in meeting.members {
            for stretch in tracks.stretches_during(member as usize, [meeting.start, meeting.end]) {
                let [first, last] = tracks.span_of(stretch);
                let between_fixes = |time: f64| {
                    place(&tracks.position_in(stretch, time))
                        .map(|angle| (angle * STEPS).round() / STEPS)
                };
                let times = &tracks.times[stretch.fixes()];
                let from = times.partition_point(|&time| time < meeting.start);
                let to = times.partition_point(|&time| time <= meeting.end);
                let fixes = (from..to).map(|at| place(tracks.position(stretch.fixes().start + at)));
                let starts_in_leg = first < meeting.start && times[from] != meeting.start;
                let ends_in_leg = meeting.end < last && times[to - 1] != meeting.end;
                let mut way = Vec::from_iter(starts_in_leg.then(|| between_fixes(meeting.start)));
                way.extend(fixes.chain(ends_in_leg.then(|| between_fixes(meeting.end))));
                shape.add_way(&way);
            }
        }
        shape
    }

    /// Goes the short way from each place to the next, in a new line wherever that crosses 180°.
    fn add_way(&mut self, way: &[Place]) {
        let Some(&first) = way.first() else { return };
        let mut lines = vec![vec![first]];
        for (&from, &to) in way.iter().zip(&way[1..]) {
            let span = (to[0] - from[0]).abs();
            if span > 180.0 {
                let side = 180_f64.copysign(from[0]);
                let share =
                    if span < 360.0 { (side - from[0]).abs() / (360.0 - span) } else { 0.0 };
                let latitude = from[1] + share * (to[1] - from[1]);
                lines.last_mut().into_iter().for_each(|line| line.push([side, latitude]));
                lines.push(vec![[-side, latitude]]);
            }
            lines.last_mut().into_iter().for_each(|line| line.push(to));
        }
        lines.iter_mut().for_each(Vec::dedup);
        lines.retain(|line| line.len() > 1);
        self.spots.extend(lines.is_empty().then_some(first));
        self.lines.extend(lines);
    }
}

fn written(places: &[Place]) -> String {
    Vec::from_iter(places.iter().map(|&[x, y]| format!("[{},{}]", Number(x), Number(y)))).join(",")
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let part = |kind: &str, coordinates: String| {
            format!(r#"{{"type":"{kind}","coordinates":{coordinates}}}"#)
        };
        let mut parts = Vec::new();
        if !self.ring.is_empty() {
            parts.push(part("Polygon", format!("[[{}]]", written(&self.ring))));
        }
        if !self.lines.is_empty() {
            let lines = Vec::from_iter(self.lines.iter().map(|line| written(line)));
            parts.push(part("MultiLineString", format!("[[{}]]", lines.join("],["))));
        }
        match self.spots.len() {
            0 => {}
            1 => parts.push(part("Point", written(&self.spots))),
            _ => parts.push(part("MultiPoint", format!("[{}]", written(&self.spots)))),
        }
        match &parts[..] {
            [] => f.write_str("null"),
            [only] => f.write_str(only),
            _ => write!(f, r#"{{"type":"GeometryCollection","geometries":[{}]}}"#, parts.join(",")),
        }
    }
}
