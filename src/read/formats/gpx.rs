//! The tracks of a GPX file. Its waypoints and routes are plans and marks, and are left out.

use std::mem::take;

use super::fixes::{Fixes, TIME};
use super::grid::Grid;
use super::track_ids::{About, NAME};
use super::xml::{self, Step};
use crate::model::wording::counted;
use crate::model::{Result, fail, note};

const FORMAT: &str = "GPX";
const AXES: [&str; 2] = ["lon", "lat"];

pub fn read(text: &str) -> Result<Grid> {
    let mut fixes = Fixes::default();
    let mut about = About::default();
    let mut time = String::new();
    let mut left_out = 0;
    xml::walk(text, FORMAT, &mut |path, step| {
        let Step::Close(content) = step else { return Ok(()) };
        match (path.name(1), path.name(0)) {
            ("trk", "name") => about.set(NAME, content),
            ("trkpt", "time") => content.clone_into(&mut time),
            ("trk" | "trkseg", "trkpt") => {
                fixes.add(&take(&mut time), &AXES, &AXES.map(|axis| path.attribute(0, axis)))?;
            }
            ("trk", "trkseg") => fixes.end_segment(),
            (_, "trk") => fixes.end_track(take(&mut about), TIME)?,
            (_, "wpt" | "rtept") => left_out += 1,
            _ => {}
        }
        Ok(())
    })?;
    fixes.end_track(about, TIME)?;
    if fixes.len() == 0 {
        fail!(
            BadFile,
            "the GPX file has no recorded track; export a track, and not a route or waypoints"
        );
    }
    let mut grid = fixes.into_grid(FORMAT)?;
    grid.notes.extend((left_out > 0).then(|| {
        note!(PassedOver, "Left out {}, as no part of a track.", counted(left_out, "waypoint"))
    }));
    Ok(grid)
}
