//! The exact contacts, and the gaps between those of each pair that a query may join.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::by_time;
use crate::collections::Latest;
use crate::model::pace::Pace;
use crate::model::{Contact, Result, memory};

pub struct ExactContacts {
    pub entities: usize,
    /// By pair and then by start. No two of one pair touch.
    pub contacts: Arc<Vec<Contact>>,
    /// Contacts shorter than this are left out. If any are, no gap may be joined.
    pub shortest: f64,
    /// For each contact of tracks, how far apart its pair got in the gap before it. It is infinite
    /// where no eps joins that gap. Only a query with an eps needs it.
    pub farthest: OnceLock<Vec<f64>>,
    partners: Latest<(), Partners>,
    by_length: Latest<(), Vec<u32>>,
    by_farthest: Latest<(), Vec<u32>>,
}

/// Which gaps a query joins, tolerances included.
#[derive(Clone, Copy, PartialEq)]
pub struct Joining {
    /// A gap that is at most this long is joined.
    pub bridge: f64,
    /// So is a gap in which the pair stayed this near. At eps 0 this is negative.
    pub leeway: f64,
}

/// What becomes of a gap.
#[derive(Clone, Copy, PartialEq)]
pub enum Gap {
    Open,
    Bridged,
    /// The gap is joined by eps, and so is open at eps 0.
    Forgiven,
}

/// For each entity, the entities that it ever has a contact with.
pub struct Partners {
    firsts: Vec<u32>,
    partners: Vec<Partner>,
}

#[derive(Clone, Default)]
pub struct Partner {
    pub entity: u32,
    pub contacts: Range<u32>,
}

impl Partners {
    /// The partners of an entity, in ascending order.
    pub fn of(&self, entity: u32) -> &[Partner] {
        let entity = entity as usize;
        &self.partners[self.firsts[entity] as usize..self.firsts[entity + 1] as usize]
    }
}

impl ExactContacts {
    pub fn new(entities: usize, contacts: impl Into<Arc<Vec<Contact>>>, shortest: f64) -> Self {
        Self {
            entities,
            contacts: contacts.into(),
            shortest,
            farthest: OnceLock::new(),
            partners: Latest::default(),
            by_length: Latest::default(),
            by_farthest: Latest::default(),
        }
    }

    /// The time between a contact and the one before it, unless it is its pair's first.
    #[inline]
    pub fn span_before(&self, at: usize) -> Option<[f64; 2]> {
        let earlier = &self.contacts[at.checked_sub(1)?];
        let later = self.contacts.get(at)?;
        (earlier.pair == later.pair).then_some([earlier.end, later.start])
    }

    fn length_before(&self, at: usize) -> f64 {
        self.span_before(at).map_or(f64::INFINITY, |[from, to]| to - from)
    }

    fn farthest_before(&self, at: usize) -> f64 {
        self.farthest.get().map_or(f64::INFINITY, |farthest| farthest[at])
    }

    #[inline]
    pub fn gap_before(&self, at: usize, joining: Joining) -> Gap {
        match self.span_before(at) {
            Some([from, to]) if to - from <= joining.bridge => Gap::Bridged,
            Some(_) if self.farthest_before(at) <= joining.leeway => Gap::Forgiven,
            Some(_) | None => Gap::Open,
        }
    }

    /// The run of exact contacts that a query joins into one with the contact `at`.
    pub fn joined_with(&self, at: usize, joining: Joining) -> Range<usize> {
        let mut joined = at..at + 1;
        while self.gap_before(joined.start, joining) != Gap::Open {
            joined.start -= 1;
        }
        while self.gap_before(joined.end, joining) != Gap::Open {
            joined.end += 1;
        }
        joined
    }

    /// The time from the start of a run of joined contacts to its end.
    pub fn span_of(&self, joined: &Range<usize>) -> [f64; 2] {
        [self.contacts[joined.start].start, self.contacts[joined.end - 1].end]
    }

    /// The exact contacts with a partner that overlap a span, and all that are joined to those.
    pub fn during(
        &self,
        partner: &Partner,
        [from, to]: [f64; 2],
        joining: Joining,
    ) -> Range<usize> {
        let first = partner.contacts.start as usize;
        let own = &self.contacts[first..partner.contacts.end as usize];
        let mut during = first + own.partition_point(|contact| contact.end < from)
            ..first + own.partition_point(|contact| contact.start <= to);
        while self.gap_before(during.start, joining) != Gap::Open {
            during.start -= 1;
        }
        while self.gap_before(during.end, joining) != Gap::Open {
            during.end += 1;
        }
        during
    }

    pub async fn partners(&self, pace: &Pace) -> Result<Arc<Partners>> {
        if let Some(known) = self.partners.find(&()) {
            return Ok(known);
        }
        let contacts = &self.contacts;
        let is_first = |&at: &usize| self.span_before(at).is_none();
        let mut firsts = memory::filled(0, self.entities + 1)?;
        pace.runs(contacts.len(), 1, |run| {
            let entities = run.filter(is_first).flat_map(|at| contacts[at].pair);
            entities.for_each(|entity| firsts[entity as usize + 1] += 1);
            Ok(())
        })
        .await?;
        (0..self.entities).for_each(|entity| firsts[entity + 1] += firsts[entity]);
        let mut partners = pace.filled(Partner::default(), firsts[self.entities] as usize).await?;
        let mut next = memory::collect(firsts.iter().copied())?;
        pace.runs(contacts.len(), 4, |run| {
            for first in run.filter(is_first) {
                let [a, b] = contacts[first].pair;
                let len = contacts[first..].iter().take_while(|own| own.pair == [a, b]).count();
                let own = first as u32..(first + len) as u32;
                for [of, entity] in [[a, b], [b, a]] {
                    let place = &mut next[of as usize];
                    partners[*place as usize] = Partner { entity, contacts: own.clone() };
                    *place += 1;
                }
            }
            Ok(())
        })
        .await?;
        Ok(self.partners.keep((), Partners { firsts, partners }))
    }

    /// The contacts whose gap before is longer than the first bridge, but no longer than the
    /// second, in their order.
    pub async fn bridged_between(&self, bridges: [f64; 2], pace: &Pace) -> Result<Vec<u32>> {
        self.gaps_between(&self.by_length, &|at| self.length_before(at), bridges, pace).await
    }

    /// The contacts whose gap before is joined by the second leeway, but not by the first, in their
    /// order. The gaps must have been measured.
    pub async fn forgiven_between(&self, leeways: [f64; 2], pace: &Pace) -> Result<Vec<u32>> {
        self.gaps_between(&self.by_farthest, &|at| self.farthest_before(at), leeways, pace).await
    }

    async fn gaps_between(
        &self,
        known: &Latest<(), Vec<u32>>,
        threshold: &dyn Fn(usize) -> f64,
        bounds: [f64; 2],
        pace: &Pace,
    ) -> Result<Vec<u32>> {
        let ranking = match known.find(&()) {
            Some(ranking) => ranking,
            None => known.keep((), by_time::ranking(self.contacts.len(), threshold, pace).await?),
        };
        // An infinite bound does not make a gap of what is none.
        let [low, high] = bounds.map(|bound| {
            ranking.partition_point(|&at| threshold(at as usize) <= bound.min(f64::MAX))
        });
        let gaps = &ranking[low..high];
        let order = by_time::ranking(gaps.len(), &|at| gaps[at].into(), pace).await?;
        memory::collect(order.iter().map(|&at| gaps[at as usize]))
    }
}
