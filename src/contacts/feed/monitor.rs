//! The stages of a feed, joined up.

use super::history;
use super::links::{Links, Profile, Review};
use super::results::{Change, Results};
use super::rota::Rota;
use super::source::{Arrival, Source};
use super::tracker::Motion;
use crate::model::tolerance::Rounding;
use crate::model::{Batch, Pattern, Query, Result, memory};

/// Follows one query over rows that have been checked, and whose entities are numbered. Wherever it
/// takes `profiles`, they are by entity.
pub struct Monitor {
    pattern: Pattern,
    source: Box<dyn Source>,
    links: Links,
    review: Review,
    results: Results,
    /// Of the times so far.
    rounding: Rounding,
    horizon: f64,
}

impl Monitor {
    pub fn of_tracks(motion: Motion, query: &Query) -> Self {
        Self::new(motion.tracker(), query, Rounding::default().interpolated())
    }

    /// For contacts, or with places for visits.
    pub fn of_list(has_places: bool, query: &Query) -> Self {
        Self::new(Box::new(Rota::new(has_places)), query, Rounding::default())
    }

    fn new(source: Box<dyn Source>, query: &Query, rounding: Rounding) -> Self {
        Self {
            pattern: query.pattern,
            source,
            links: Links::new(*query),
            review: Review::default(),
            results: Results::new(query),
            rounding,
            horizon: f64::NEG_INFINITY,
        }
    }

    pub fn horizon(&self) -> f64 {
        self.horizon
    }

    /// Takes rows in order of start, and returns those that repeat a fix. None may be before the
    /// time that was last sealed, and `sealed` must then be given to [`advance`](Self::advance).
    pub fn take(
        &mut self,
        mut rows: &[Arrival],
        coords: &[f64],
        sealed: f64,
        profiles: &[Profile],
    ) -> Result<Vec<u32>> {
        let times = memory::collect(rows.iter().map(|row| [row.start, row.end]))?;
        self.rounding = self.rounding.including(times.as_flattened());
        self.links.tolerate(self.rounding);
        let mut repeated = Vec::new();
        loop {
            // A long push goes in parts, so that the source holds only the entities of one time.
            let (part, rest) = rows.split_at(rows.len().min(self.source.appetite()));
            self.source.take(part, coords, &mut repeated)?;
            let Some(next) = rest.first() else { return Ok(repeated) };
            self.source.advance(sealed.min(next.start), &mut self.links, profiles)?;
            rows = rest;
        }
    }

    /// No more rows will come before `sealed`. At infinity, everything ends.
    pub fn advance(&mut self, sealed: f64, profiles: &[Profile]) -> Result<Change> {
        let horizon = self.source.advance(sealed, &mut self.links, profiles)?;
        if horizon <= self.horizon {
            return Ok(self.results.no_change());
        }
        self.horizon = horizon;
        self.links.review(horizon, &mut self.review)?;
        let change = self.results.update(&self.review, horizon, profiles, self.rounding)?;
        let contacts = &self.review.contacts;
        let past = self.links.past();
        self.results.prune(&history::prune(past, contacts, self.pattern, profiles.len(), horizon)?);
        Ok(change)
    }

    pub fn ongoing(&self, profiles: &[Profile]) -> Result<Batch> {
        self.results.ongoing(profiles)
    }

    /// Marks the entities and the places whose numbers are in use.
    pub fn mark(&mut self, entities: &mut [bool], places: &mut [bool]) {
        self.source.mark(entities, places);
        self.links.mark(entities);
    }

    /// How many records it keeps, of all kinds.
    #[cfg(test)]
    pub fn footprint(&self) -> usize {
        self.source.footprint() + self.links.footprint() + self.results.footprint()
    }
}
