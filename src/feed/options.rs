//! What a feed is of, and which rows it takes.

use crate::dataset::{Conditions, Units};
use crate::model::stream::check_foresight;
use crate::model::{InputKind, Metric, Number, Query, Result, check_track_shape, fail};

/// A feed cannot scale its coordinates by the largest, as a graph does. So they must be below this,
/// and a radius above its inverse, for their squares to be floats.
pub(super) const EXTREME: f64 = 1e100;

/// What the rows of a [`Feed`](crate::Feed) are, and which of them count.
#[derive(Clone, Debug)]
pub struct FeedOptions {
    pub(super) kind: InputKind,
    /// It is 0 unless the rows are fixes, and so is `max_gap`.
    pub(super) dim: usize,
    pub(super) metric: Metric,
    pub(super) max_gap: f64,
    pub(super) lateness: f64,
    pub(super) max_jump: Option<f64>,
    pub(super) is_row_by_row: bool,
    pub(super) conditions: Conditions,
    pub(super) units: Units,
}

impl FeedOptions {
    /// Fixes with `dim` coordinates, under the Euclidean or the haversine metric. Over a longer gap
    /// than `max_gap` an entity is absent, so one that falls silent holds events back for that long.
    pub fn tracks(dim: usize, metric: Metric, max_gap: f64) -> Self {
        Self { kind: InputKind::Tracks, dim, metric, max_gap, ..Self::contacts() }
    }

    /// Contacts, in order of start.
    pub fn contacts() -> Self {
        Self {
            kind: InputKind::Contacts,
            dim: 0,
            metric: Metric::default(),
            max_gap: 0.0,
            lateness: 0.0,
            max_jump: None,
            is_row_by_row: false,
            conditions: Conditions::default(),
            units: Units::default(),
        }
    }

    /// Visits, in order of start.
    pub fn visits() -> Self {
        Self { kind: InputKind::Visits, ..Self::contacts() }
    }

    /// How long before the clock a row may be, and still be taken. The default is 0.
    pub fn lateness(self, lateness: f64) -> Self {
        Self { lateness, ..self }
    }

    /// How far a row may move the clock. The default is 1,000 times the greatest of the longest
    /// gap, tau, the bridge, the lateness and the longest contact or visit so far. If those are
    /// all 0, there is no bound.
    pub fn max_jump(self, max_jump: f64) -> Self {
        Self { max_jump: Some(max_jump), ..self }
    }

    /// Judges each row by the clock as the rows before it left it, as if each were pushed alone.
    /// Which rows are taken then does not depend on how they are cut into pushes.
    pub fn row_by_row(self) -> Self {
        Self { is_row_by_row: true, ..self }
    }

    /// Lets only what meets some conditions count, as [`Graph::restrict`](crate::Graph::restrict)
    /// does.
    pub fn conditions(self, conditions: Conditions) -> Self {
        Self { conditions, ..self }
    }

    /// Says what the numbers stand for, so that the account of a skipped row can name its units.
    pub fn units(self, units: Units) -> Self {
        Self { units, ..self }
    }

    /// Checks them, and that a feed can follow a query.
    pub(super) fn validate(&self, query: &Query) -> Result<()> {
        query.validate_for(self.kind)?;
        if self.kind == InputKind::Tracks {
            check_track_shape(0, 0, 0, self.dim, &self.metric)?;
        }
        for (name, length) in [("maxGap", self.max_gap), ("lateness", self.lateness)] {
            if !(length.is_finite() && length >= 0.0) {
                fail!(BadArgument, "{name} is {}; use a finite number from 0 up", Number(length));
            }
        }
        if let Some(jump) = self.max_jump.filter(|&jump| jump.is_nan() || jump <= 0.0) {
            fail!(BadArgument, "maxJump is {}; use a number above 0", Number(jump));
        }
        if let Some(radius) = query.radius.filter(|&radius| 0.0 < radius && radius < 1.0 / EXTREME)
        {
            let radius = Number(radius);
            fail!(Limit, "radius is {radius}, below a feed's limit of 1e-100; use a smaller unit");
        }
        check_foresight(query)
    }
}
