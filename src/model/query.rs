//! What a caller asks for.

use std::str::FromStr;

use super::{Error, Number, Pattern, Result, fail};

/// What the rows of a graph's input are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputKind {
    /// Each row is a position and a lifespan.
    #[default]
    Points,
    /// Each row is a fix: an id, a time and a position.
    Tracks,
    /// Each row is two ids, with a lifespan or an instant.
    Contacts,
    /// Each row is an id at a named place, with a lifespan or an instant.
    Visits,
}

impl InputKind {
    pub(crate) const ALL: [Self; 4] = [Self::Points, Self::Tracks, Self::Contacts, Self::Visits];

    /// Whether its rows have coordinates, and so its queries a radius.
    pub fn has_positions(self) -> bool {
        matches!(self, Self::Points | Self::Tracks)
    }

    /// The kind as the option spells it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Points => "points",
            Self::Tracks => "tracks",
            Self::Contacts => "contacts",
            Self::Visits => "visits",
        }
    }
}

impl FromStr for InputKind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match Self::ALL.iter().find(|kind| kind.as_str() == text) {
            Some(&kind) => Ok(kind),
            None => {
                fail!(BadArgument, "unknown kind {text:?}; use points, tracks, contacts or visits")
            }
        }
    }
}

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
    /// Absent for a contact list.
    pub(crate) radius: Option<f64>,
    pub(crate) tau: f64,
    pub(crate) eps: f64,
    pub(crate) bridge: f64,
    pub(crate) window: [f64; 2],
}

impl Query {
    /// Exact triangles among points at most `radius` apart that last at least `tau`.
    pub fn new(radius: f64, tau: f64) -> Self {
        Self { radius: Some(radius), ..Self::for_contacts(tau) }
    }

    /// Triangles that last at least `tau` in a contact list, which has no radius.
    pub fn for_contacts(tau: f64) -> Self {
        let window = [f64::NEG_INFINITY, f64::INFINITY];
        Self { pattern: Pattern::default(), radius: None, tau, eps: 0.0, bridge: 0.0, window }
    }

    /// Takes another radius.
    pub fn radius(self, radius: f64) -> Self {
        Self { radius: Some(radius), ..self }
    }

    /// Takes another tau.
    pub fn tau(self, tau: f64) -> Self {
        Self { tau, ..self }
    }

    /// Looks for another pattern.
    pub fn pattern(self, pattern: Pattern) -> Self {
        Self { pattern, ..self }
    }

    /// Also admits some results that need a radius up to `1 + eps` times as large. From 0 to 1.
    /// On tracks, it joins two contacts of a pair that stayed so near in between.
    pub fn eps(self, eps: f64) -> Self {
        Self { eps, ..self }
    }

    /// Joins the contacts of a pair that are at most this long apart. Points take none.
    pub fn bridge(self, bridge: f64) -> Self {
        Self { bridge, ..self }
    }

    /// Clips every lifespan to `[from, to]` first.
    pub fn window(self, from: f64, to: f64) -> Self {
        Self { window: [from, to], ..self }
    }

    /// Checks all that can be checked without the data. Every call that takes a query does so too.
    pub fn validate(&self) -> Result<()> {
        self.pattern.validate()?;
        if let Some(radius) = self.radius.filter(|&radius| !(radius.is_finite() && radius >= 0.0)) {
            fail!(BadArgument, "radius is {}; use a finite number from 0 up", Number(radius));
        }
        if self.bridge.is_nan() || self.bridge < 0.0 {
            fail!(BadArgument, "bridge is {}; use a number from 0 up", Number(self.bridge));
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

    /// Also checks that the query suits a kind of input.
    pub(crate) fn validate_for(&self, kind: InputKind) -> Result<()> {
        self.validate()?;
        match kind {
            InputKind::Points if self.bridge > 0.0 => fail!(
                BadArgument,
                "bridge is {}, but only tracks and contact lists have gaps to bridge; leave it out",
                Number(self.bridge)
            ),
            InputKind::Points | InputKind::Tracks => self.needed_radius().map(drop),
            _ if self.radius.is_some() => fail!(
                BadArgument,
                "a list of contacts or visits has no positions, and so no radius; leave it out"
            ),
            _ if self.eps > 0.0 => fail!(
                BadArgument,
                "a list of contacts or visits has no positions, and so no eps; use bridge to join \
                 contacts"
            ),
            InputKind::Contacts | InputKind::Visits => Ok(()),
        }
    }

    /// The radius, for input with positions.
    pub(crate) fn needed_radius(&self) -> Result<f64> {
        match self.radius {
            Some(radius) => Ok(radius),
            None => fail!(BadArgument, "radius is undefined; give a number"),
        }
    }
}

/// Checks the times at which a survey counts.
pub fn check_rising(times: &[f64]) -> Result<()> {
    let is_misplaced = |&at: &usize| times[at].is_nan() || times[at] < times[at.max(1) - 1];
    if let Some(at) = (0..times.len()).find(is_misplaced) {
        fail!(BadArgument, "times[{at}] is {}; give times in rising order", Number(times[at]));
    }
    Ok(())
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
        Self { query: Query::new(radius, f64::INFINITY), ..Self::for_contacts() }
    }

    /// A view of up to 5,000,000 triangles in a contact list, which has no radius.
    pub fn for_contacts() -> Self {
        Self { query: Query::for_contacts(f64::INFINITY), limit: 5_000_000 }
    }

    /// As [`Query::pattern`].
    pub fn pattern(self, pattern: Pattern) -> Self {
        Self { query: self.query.pattern(pattern), ..self }
    }

    /// As [`Query::eps`].
    pub fn eps(self, eps: f64) -> Self {
        Self { query: self.query.eps(eps), ..self }
    }

    /// As [`Query::bridge`].
    pub fn bridge(self, bridge: f64) -> Self {
        Self { query: self.query.bridge(bridge), ..self }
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
    pub(crate) bridge: Option<f64>,
    pub(crate) limit: Option<usize>,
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

    /// Moves the bridge.
    pub fn bridge(self, bridge: f64) -> Self {
        Self { bridge: Some(bridge), ..self }
    }

    /// Gives the view another [limit](ViewOptions::limit), from this update on.
    pub fn limit(self, limit: usize) -> Self {
        Self { limit: Some(limit), ..self }
    }

    pub(crate) fn applied_to(self, query: Query) -> Query {
        Query {
            tau: self.tau.unwrap_or(query.tau),
            eps: self.eps.unwrap_or(query.eps),
            radius: self.radius.or(query.radius),
            bridge: self.bridge.unwrap_or(query.bridge),
            ..query
        }
    }
}
