//! The input: positions and lifespans, checked at the door.

use std::hash::Hash;
use std::sync::Arc;

use wide::f64x4;

use super::tolerance::in_fours;
use super::{Metric, Number, Result, entities, fail, memory};

/// The most coordinates a point may have.
pub const MAX_DIM: usize = 4096;
/// The largest coordinate or time. Sums of differences of such values stay finite.
pub const MAX_MAGNITUDE: f64 = 1e300;
/// Rows and tree nodes, of which there are up to twice as many, are numbered in 32 bits.
pub const MAX_POINTS: usize = 2_000_000_000;

/// Points with positions and closed lifespans. Results name them by row, from 0. Cloning it is
/// cheap.
///
/// ```
/// use perdure::{ErrorCode, Points};
///
/// let backwards = Points::new(vec![0.0, 0.0], 2, vec![5.0], vec![3.0]).unwrap_err();
/// assert_eq!(backwards.code(), ErrorCode::EndBeforeStart);
/// ```
#[derive(Clone, Debug)]
pub struct Points {
    pub(crate) coords: Arc<Vec<f64>>,
    pub(crate) dim: usize,
    pub(crate) starts: Arc<Vec<f64>>,
    pub(crate) ends: Arc<Vec<f64>>,
    /// For each row, a number that it shares with the other rows of its id; empty without ids.
    pub(crate) entities: Arc<Vec<u32>>,
    pub(crate) metric: Metric,
    /// The rows that count, in order, unless all do.
    pub(crate) kept: Option<Arc<Vec<u32>>>,
}

impl Points {
    /// Checks the arrays. `coords` holds `dim` numbers for each point, row after row.
    pub fn new(coords: Vec<f64>, dim: usize, starts: Vec<f64>, ends: Vec<f64>) -> Result<Self> {
        let len = starts.len();
        check_dim(dim)?;
        if len > MAX_POINTS {
            fail!(Limit, "{len} points are more than the limit of {MAX_POINTS}");
        }
        if ends.len() != len {
            fail!(
                LengthMismatch,
                "starts has {len} values but ends has {}; give one of each for every point",
                ends.len()
            );
        }
        let expected = len as u64 * dim as u64;
        if coords.len() as u64 != expected {
            fail!(
                LengthMismatch,
                "coords has {} values, but {len} points of dim {dim} need {expected}",
                coords.len()
            );
        }
        check_values("a coordinate", &coords, dim)?;
        check_values("the start", &starts, 1)?;
        check_values("the end", &ends, 1)?;
        check_lifespans(&starts, &ends)?;
        Ok(Self {
            coords: coords.into(),
            dim,
            starts: starts.into(),
            ends: ends.into(),
            entities: Arc::default(),
            metric: Metric::default(),
            kept: None,
        })
    }

    /// Says how far apart they are, for a [`Dataset`](crate::Dataset). The default is Euclidean.
    pub fn with_metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// Gives each row an id. Rows with one id at one position whose lifespans overlap or touch
    /// become one point, named by the first of those rows.
    pub fn with_ids<Id: Hash + Eq>(self, ids: impl IntoIterator<Item = Id>) -> Result<Self> {
        self.with_entities(entities::numbered(ids)?)
    }

    pub(crate) fn with_entities(mut self, entities: Vec<u32>) -> Result<Self> {
        if entities.len() != self.len() {
            fail!(
                LengthMismatch,
                "ids has {} values but there are {} points; give one id for every point",
                entities.len(),
                self.len()
            );
        }
        self.entities = entities.into();
        Ok(self)
    }

    /// The same rows, of which only those that are marked are points.
    pub(crate) fn keeping(&self, marks: &[bool]) -> Result<Self> {
        let kept = memory::collect((0..self.len() as u32).filter(|&row| marks[row as usize]))?;
        Ok(Self { kept: Some(kept.into()), ..self.clone() })
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.starts.is_empty()
    }

    pub(crate) fn position(&self, row: usize) -> &[f64] {
        &self.coords[row * self.dim..][..self.dim]
    }

    pub(crate) fn check_metric(&self) -> Result<()> {
        self.metric.validate(self.dim)?;
        check_places(&self.coords, self.dim, &self.metric)
    }
}

/// Checks coordinates or times, `width` to a row, each of which the message calls `name`.
pub fn check_values(name: &str, values: &[f64], width: usize) -> Result<()> {
    let usable = |four: f64x4| four.abs().simd_le(f64x4::splat(MAX_MAGNITUDE));
    if !in_fours(values).map(usable).fold(!f64x4::ZERO, |all, four| all & four).all()
        && let Some(at) = values.iter().position(|&value| !is_usable(value))
    {
        check_value(values[at], &format_args!("{name} of row {}", at / width))?;
    }
    Ok(())
}

pub fn check_lifespans(starts: &[f64], ends: &[f64]) -> Result<()> {
    if let Some(row) = starts.iter().zip(ends).position(|(start, end)| end < start) {
        fail!(
            EndBeforeStart,
            "row {row} ends at {}, before its start at {}; swap them or drop the row",
            Number(ends[row]),
            Number(starts[row])
        );
    }
    Ok(())
}

/// Checks that the metric can place each row.
pub fn check_places(coords: &[f64], dim: usize, metric: &Metric) -> Result<()> {
    if metric.is_angular() {
        for (row, position) in coords.chunks_exact(dim).enumerate() {
            if let Some(objection) = metric.objection(position) {
                let is_place = matches!(metric, Metric::Haversine);
                let hint = if is_place { " (longitude comes first)" } else { "" };
                fail!(BadCoordinate, "row {row}: {objection}; correct{hint} or drop the row");
            }
        }
    }
    Ok(())
}

fn is_usable(value: f64) -> bool {
    value.abs() <= MAX_MAGNITUDE
}

pub fn check_dim(dim: usize) -> Result<()> {
    if dim > MAX_DIM {
        fail!(Limit, "dim is {dim}, past the limit of {MAX_DIM}; reduce the dimensions first");
    }
    Ok(())
}

/// Checks a coordinate or a time, which the message calls `name`.
pub fn check_value(value: f64, name: &dyn std::fmt::Display) -> Result<()> {
    if !value.is_finite() {
        fail!(NotFinite, "{name} is {}; use a finite number or leave the point out", Number(value));
    }
    if !is_usable(value) {
        fail!(Limit, "{name} is {}, past the limit of ±1e300; use a larger unit", Number(value));
    }
    Ok(())
}
