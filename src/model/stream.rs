//! What a stream is given, checked at the door.

use std::fmt::Debug;

use super::points::check_value;
use super::{InputKind, Metric, Number, Query, Result, Size, check_dim, fail};

/// Checks that a stream of points with `dim` coordinates can follow a query.
pub fn check_query(dim: usize, metric: &Metric, query: &Query) -> Result<()> {
    let pattern = query.pattern;
    check_dim(dim)?;
    metric.validate(dim)?;
    query.validate_for(InputKind::Points)?;
    if let Size::AtLeast(_) = pattern.size() {
        fail!(BadArgument, "a stream cannot find {pattern}; use a pattern of a fixed size");
    }
    if matches!(metric, Metric::Custom(_)) {
        fail!(BadArgument, "a stream has no rows to give a distance function; name a metric");
    }
    check_foresight(query)
}

/// Checks that a query can be answered without all of time.
pub fn check_foresight(query: &Query) -> Result<()> {
    let pattern = query.pattern;
    if query.window.iter().any(|time| time.is_finite()) {
        fail!(BadArgument, "a stream takes no window; send it only the events that matter");
    }
    if pattern.is_scored() {
        fail!(
            BadArgument,
            "a stream cannot follow {pattern}, whose score needs the future; use a graph"
        );
    }
    Ok(())
}

/// Checks the coordinates at which an id opens.
pub fn check_position(id: &dyn Debug, coords: &[f64], dim: usize, metric: &Metric) -> Result<()> {
    if coords.len() != dim {
        fail!(
            LengthMismatch,
            "id {id:?} has {} coordinates, but the stream's dim is {dim}",
            coords.len()
        );
    }
    for &value in coords {
        check_value(value, &format_args!("a coordinate of id {id:?}"))?;
    }
    if let Some(objection) = metric.objection(coords) {
        fail!(BadCoordinate, "id {id:?}: {objection}");
    }
    Ok(())
}

/// Checks the time of a call to a stream that has come as far as `now`.
pub fn check_time(time: f64, now: f64) -> Result<()> {
    check_value(time, &"the time")?;
    if time < now {
        let time = Number(time);
        let now = Number(now);
        fail!(
            TimeWentBack,
            "time {time} is before {now}, where the stream is; send events in order"
        );
    }
    Ok(())
}
