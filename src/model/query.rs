//! What a caller asks for.

use super::{Number, Pattern, Result, fail};

/// A question for a [`Graph`](crate::Graph).
///
/// ```
/// use perdure::{Pattern, Query};
///
/// let query = Query::new(250.0, 14.0).pattern(Pattern::Edge).eps(0.1);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Query {
    pub(crate) pattern: Pattern,
    pub(crate) radius: f64,
    pub(crate) tau: f64,
    pub(crate) eps: f64,
    pub(crate) window: [f64; 2],
}

impl Query {
    /// Exact triangles among points at most `radius` apart that last at least `tau`.
    pub fn new(radius: f64, tau: f64) -> Self {
        let window = [f64::NEG_INFINITY, f64::INFINITY];
        Self { pattern: Pattern::default(), radius, tau, eps: 0.0, window }
    }

    /// Looks for another pattern.
    pub fn pattern(self, pattern: Pattern) -> Self {
        Self { pattern, ..self }
    }

    /// Also admits some results that need a radius up to `1 + eps` times as large. From 0 to 1.
    pub fn eps(self, eps: f64) -> Self {
        Self { eps, ..self }
    }

    /// Clips every lifespan to `[from, to]` first.
    pub fn window(self, from: f64, to: f64) -> Self {
        Self { window: [from, to], ..self }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        self.pattern.validate()?;
        if !(self.radius.is_finite() && self.radius >= 0.0) {
            fail!(BadArgument, "radius is {}; use a finite number from 0 up", Number(self.radius));
        }
        if self.tau.is_nan() || self.tau < 0.0 {
            fail!(BadArgument, "tau is {}; use a number from 0 up", Number(self.tau));
        }
        if self.tau == 0.0 && self.pattern.is_scored() {
            fail!(
                BadArgument,
                "tau is 0, but the score of {} must be positive; use a tau above 0",
                self.pattern
            );
        }
        if !(0.0..=1.0).contains(&self.eps) {
            fail!(BadArgument, "eps is {}; use a number from 0 (exact) to 1", Number(self.eps));
        }
        let [from, to] = self.window;
        if from.is_nan() || to.is_nan() || from > to {
            let from = Number(from);
            let to = Number(to);
            fail!(BadArgument, "window is [{from}, {to}]; use two times, the earlier first");
        }
        Ok(())
    }
}

/// How a [`View`](crate::View) starts. It starts empty, at an infinite tau.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViewOptions {
    pub(crate) query: Query,
    pub(crate) limit: usize,
}

impl ViewOptions {
    /// A view of up to 5,000,000 exact triangles at this radius.
    pub fn new(radius: f64) -> Self {
        Self { query: Query::new(radius, f64::INFINITY), limit: 5_000_000 }
    }

    /// As [`Query::pattern`].
    pub fn pattern(self, pattern: Pattern) -> Self {
        Self { query: self.query.pattern(pattern), ..self }
    }

    /// As [`Query::eps`].
    pub fn eps(self, eps: f64) -> Self {
        Self { query: self.query.eps(eps), ..self }
    }

    /// As [`Query::window`].
    pub fn window(self, from: f64, to: f64) -> Self {
        Self { query: self.query.window(from, to), ..self }
    }

    /// Refuses any update that would leave more results than this in the view.
    pub fn limit(self, limit: usize) -> Self {
        Self { limit, ..self }
    }
}

/// A change to a [`View`](crate::View). What it does not name stays as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Update {
    pub(crate) tau: Option<f64>,
    pub(crate) eps: Option<f64>,
    pub(crate) radius: Option<f64>,
}

impl Update {
    /// No change yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Moves tau.
    pub fn tau(self, tau: f64) -> Self {
        Self { tau: Some(tau), ..self }
    }

    /// Moves eps.
    pub fn eps(self, eps: f64) -> Self {
        Self { eps: Some(eps), ..self }
    }

    /// Moves the radius.
    pub fn radius(self, radius: f64) -> Self {
        Self { radius: Some(radius), ..self }
    }

    pub(crate) fn applied_to(self, query: Query) -> Query {
        Query {
            tau: self.tau.unwrap_or(query.tau),
            eps: self.eps.unwrap_or(query.eps),
            radius: self.radius.unwrap_or(query.radius),
            ..query
        }
    }
}
