//! Tracks, a contact list or points, and the contacts that a query makes of them.

use std::sync::Arc;

use super::exact::{ExactContacts, Joining};
use super::graph::{ContactGraph, GraphKey};
use super::herds::LatestHerds;
use super::preparation::{Need, Preparation};
use super::scope::ContactScope;
use super::source::{Places, Source};
use super::tracks::TrackSet;
use crate::collections::Latest;
use crate::engine::{Backend, MoveRequest, Slider};
use crate::model::pace::{Pace, at_once};
use crate::model::tolerance::{Rounding, widen};
use crate::model::{Contacts, InputKind, Points, Query, Result, Sides, Tracks};

/// A view that has to search again finds the contacts that last this share of its tau. Briefer ones
/// would cost much more than the answer, and without some, every step of tau would search again.
const TAU_LEEWAY: f64 = 0.9;

pub struct ContactData {
    pub source: Source,
    /// Of the times.
    rounding: Rounding,
    graph: Latest<GraphKey, ContactGraph>,
    pub herds: LatestHerds,
}

impl ContactData {
    pub fn new(source: Source, rounding: Rounding) -> Self {
        Self { source, rounding, graph: Latest::default(), herds: LatestHerds::default() }
    }

    pub fn of_list(list: &Contacts) -> Self {
        let exact = ExactContacts::new(list.entities, list.contacts.clone(), 0.0);
        let source = Source::List(Arc::new(exact));
        Self::new(source, list.rounding)
    }

    pub fn of_tracks(tracks: &Tracks) -> Result<Self> {
        let tracks = TrackSet::new(tracks)?;
        let rounding = tracks.time_rounding;
        let source = Source::placed(Places::Tracks(Arc::new(tracks)));
        Ok(Self::new(source, rounding))
    }

    /// The contacts of points are the exact edges that their own back end finds, so eps changes
    /// nothing. Each row is an entity.
    pub fn of_points(backend: Arc<dyn Backend>, points: &Points) -> Self {
        let source = Source::placed(Places::Points { backend, rows: points.len() });
        let rounding = Rounding::default().including(&points.starts).including(&points.ends);
        Self::new(source, rounding)
    }

    /// Under the condition `between`.
    pub fn between(self, between: &[Sides]) -> Result<Self> {
        if between.is_empty() {
            return Ok(self);
        }
        Ok(Self { source: self.source.between(between)?, graph: Latest::default(), ..self })
    }

    /// Absent for a contact list.
    pub fn places(&self) -> Option<&Places> {
        match &self.source {
            Source::List(_) => None,
            Source::Placed(source) => Some(&source.places),
        }
    }

    pub fn tracks(&self) -> Option<&TrackSet> {
        match &self.source {
            Source::List(_) => None,
            Source::Placed(source) => source.tracks(),
        }
    }

    pub fn kind(&self) -> InputKind {
        match self.places() {
            Some(Places::Tracks(_)) => InputKind::Tracks,
            Some(Places::Points { .. }) => InputKind::Points,
            None => InputKind::Contacts,
        }
    }

    pub fn rounding(&self, query: &Query) -> Rounding {
        self.rounding.including(&query.window)
    }

    pub fn joining(&self, query: &Query) -> Joining {
        let leeway = match (self.tracks(), query.radius) {
            (Some(tracks), Some(radius)) if query.eps > 0.0 => {
                tracks.stored_radius(radius * (1.0 + query.eps)).wide
            }
            _ => f64::NEG_INFINITY,
        };
        Joining { bridge: widen(query.bridge, self.rounding.allowance()), leeway }
    }

    /// Checks the query, and says what it needs at `least_tau` and above.
    pub fn need(&self, query: &Query, least_tau: f64) -> Result<Need> {
        query.validate_for(self.kind())?;
        let has_eps = query.eps > 0.0 && self.tracks().is_some();
        // Brief contacts may be joined into long ones, and add to scores.
        let needs_all = has_eps || query.bridge > 0.0 || query.pattern.is_scored();
        Ok(Need {
            radius: query.radius.unwrap_or(0.0),
            shortest: if needs_all { 0.0 } else { self.rounding(query).floor(least_tau) },
            measures_gaps: has_eps,
            is_thrifty: false,
        })
    }

    pub fn preparation(&self, query: &Query, least_tau: f64) -> Result<Preparation> {
        Ok(Preparation::new(&self.source, self.need(query, least_tau)?, None))
    }

    /// The preparation for a move of a view that stands at `from`, and has the contacts `held`.
    pub fn move_preparation(
        &self,
        from: &Query,
        held: &Arc<ExactContacts>,
        request: &MoveRequest,
    ) -> Result<Preparation> {
        let MoveRequest { query, slider, .. } = request;
        // A herd can swap its links, and a step compares what the gaps would join.
        let needs_all =
            query.pattern.is_herd() || matches!(slider, Some(Slider::Eps | Slider::Bridge));
        let least_tau = if needs_all { 0.0 } else { query.tau };
        let mut need = self.need(query, least_tau)?;
        need.measures_gaps |= *slider == Some(Slider::Eps);
        Ok(self.view_preparation(need, (query.radius == from.radius).then_some(held)))
    }

    /// The preparation for a view, which may hold some contacts at the radius that it needs.
    pub fn view_preparation(&self, need: Need, held: Option<&Arc<ExactContacts>>) -> Preparation {
        let spare = held.filter(|held| held.shortest <= need.shortest).cloned();
        let need = Need { shortest: TAU_LEEWAY * need.shortest, is_thrifty: true, ..need };
        Preparation::new(&self.source, need, spare)
    }

    pub fn scope(&self, query: &Query, least_tau: f64) -> Result<ContactScope> {
        self.scope_of(&self.preparation(query, least_tau)?.finish()?, query)
    }

    pub fn scope_of(&self, exact: &Arc<ExactContacts>, query: &Query) -> Result<ContactScope> {
        Ok(self.scope_over(at_once(self.graph_of(exact, query, &Pace::default()))?, query))
    }

    pub fn scope_over(&self, graph: Arc<ContactGraph>, query: &Query) -> ContactScope {
        ContactScope { graph, pattern: query.pattern, rounding: self.rounding(query) }
    }

    pub fn graph_key(&self, exact: &Arc<ExactContacts>, query: &Query) -> GraphKey {
        GraphKey {
            exact: Arc::downgrade(exact),
            joining: self.joining(query),
            window: query.window,
        }
    }

    pub async fn graph_of(
        &self,
        exact: &Arc<ExactContacts>,
        query: &Query,
        pace: &Pace,
    ) -> Result<Arc<ContactGraph>> {
        let key = self.graph_key(exact, query);
        if let Some(graph) = self.graph.find(&key) {
            return Ok(graph);
        }
        let graph = ContactGraph::build(exact, key.joining, key.window, pace).await?;
        Ok(self.graph.keep(key, graph))
    }
}
