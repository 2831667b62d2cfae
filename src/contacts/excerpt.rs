//! What one joined or parted gap does to the results.
//!
//! Only results around that gap's contact can change. The contacts that decide those are copied
//! into a small graph, the *excerpt*, which the usual finder lists as it was and as it will be.

use std::ops::Range;
use std::sync::Arc;

use super::exact::{ExactContacts, Joining, Partner, Partners};
use super::graph::ContactGraph;
use super::scope::ContactScope;
use crate::engine::{Cursor, Depth, Difference, Scope, Walk};
use crate::model::tolerance::Rounding;
use crate::model::{Batch, Contact, Delta, Family, Meeting, Query, Result, memory, order};

/// The work of finding one partner's contacts, and of copying and indexing one contact twice.
const PARTNER_STEPS: u64 = 4;
const CONTACT_STEPS: u64 = 16;
/// Results listed at a time.
const CHUNK: usize = 1024;

/// The joining before and after a move of eps or the bridge, and the query, whose tau stays.
pub struct Setting {
    pub query: Query,
    pub rounding: Rounding,
    pub old: Joining,
    pub new: Joining,
    /// Whichever of `old` and `new` joins more.
    pub wide: Joining,
}

pub struct Comparer {
    exact: Arc<ExactContacts>,
    partners: Arc<Partners>,
    setting: Setting,
    /// A contact that overlaps the changed contact by less than this has no bearing on the results
    /// around it.
    least_overlap: f64,
    /// The exact contacts of the changed contact in hand.
    changed: Range<usize>,
    /// The change so far. A result near several changed contacts is in it several times.
    delta: Delta,
    difference: Difference,
    budget: u64,
    pub work: u64,
}

/// Some of the contacts, with their entities numbered afresh in the same order.
struct Excerpt {
    entities: Vec<u32>,
    contacts: ExactContacts,
}

impl Comparer {
    pub fn new(exact: Arc<ExactContacts>, setting: Setting, budget: u64) -> Result<Self> {
        let Query { pattern, tau, .. } = setting.query;
        Ok(Self {
            partners: exact.partners()?,
            exact,
            least_overlap: if pattern.is_scored() { 0.0 } else { setting.rounding.floor(tau) },
            setting,
            changed: 0..0,
            delta: Delta::new(pattern.size()),
            difference: Difference::default(),
            budget,
            work: 0,
        })
    }

    /// Takes up the gap before an exact contact, after all earlier ones. Returns false if it gave
    /// up at its budget.
    pub fn compare_around(&mut self, at: usize) -> Result<bool> {
        self.work += 1;
        if self.changed.contains(&at) {
            return Ok(true);
        }
        self.changed = self.exact.joined_with(at, self.setting.wide);
        let [start, end] = self.exact.span_of(&self.changed);
        if end - start < self.least_overlap {
            return Ok(true);
        }
        let excerpt = self.excerpt(self.exact.contacts[at].pair, [start, end])?;
        let before = self.list(&excerpt, self.setting.old)?;
        let after = self.list(&excerpt, self.setting.new)?;
        self.difference.append(&before, &after, &mut self.delta)?;
        Ok(self.work <= self.budget)
    }

    pub fn finish(self) -> Result<Delta> {
        Ok(Delta { added: distinct(&self.delta.added)?, removed: distinct(&self.delta.removed)? })
    }

    /// The contacts with a partner that may bear on results within a span.
    fn bearing(&self, partner: &Partner, [from, to]: [f64; 2]) -> Option<Range<usize>> {
        let during = self.exact.during(partner, [from, to], self.setting.wide);
        let [start, end] = (!during.is_empty()).then(|| self.exact.span_of(&during))?;
        (end.min(to) - start.max(from) >= self.least_overlap).then_some(during)
    }

    fn excerpt(&mut self, pair: [u32; 2], mut span: [f64; 2]) -> Result<Excerpt> {
        let pattern = self.setting.query.pattern;
        let partners = self.partners.clone();
        if pattern.is_scored() {
            // The score of each contact that overlaps the changed one is made over the whole of
            // that contact.
            let own = span;
            for partner in pair.iter().flat_map(|&entity| partners.of(entity)) {
                if let Some(during) = self.bearing(partner, own) {
                    let [start, end] = self.exact.span_of(&during);
                    span = [span[0].min(start), span[1].max(end)];
                }
            }
        }
        let mut entities = pair.to_vec();
        for _ in 0..pattern.hops_from_an_edge() {
            for at in 0..entities.len() {
                let all = partners.of(entities[at]);
                self.work += PARTNER_STEPS * all.len() as u64;
                memory::reserve(&mut entities, all.len())?;
                let near = all.iter().filter(|partner| self.bearing(partner, span).is_some());
                entities.extend(near.map(|partner| partner.entity));
            }
            order::sort(&mut entities, &|a, b| a.cmp(&b));
            entities.dedup();
        }

        let needs_inner_links = pattern.is_scored() || pattern.has_inner_links();
        let mut contacts = Vec::new();
        let mut farthest = Vec::new();
        for (first, &entity) in entities.iter().enumerate() {
            let all = partners.of(entity);
            let is_whole = needs_inner_links || pair.contains(&entity);
            let others = if is_whole { &entities[..] } else { &pair[..] };
            for &other in others.iter().filter(|&&other| other > entity) {
                self.work += PARTNER_STEPS;
                let found = all.binary_search_by_key(&other, |partner| partner.entity).ok();
                let Some(during) = found.and_then(|at| self.bearing(&all[at], span)) else {
                    continue;
                };
                let pair =
                    [first, entities.partition_point(|&less| less < other)].map(|at| at as u32);
                memory::reserve(&mut contacts, during.len())?;
                let copies = self.exact.contacts[during.clone()].iter();
                contacts.extend(copies.map(|&contact| Contact { pair, ..contact }));
                if let Some(known) = self.exact.farthest.get() {
                    memory::reserve(&mut farthest, during.len())?;
                    farthest.extend_from_slice(&known[during]);
                }
            }
        }
        self.work += CONTACT_STEPS * contacts.len() as u64;
        let mut contacts = ExactContacts::new(entities.len(), contacts, 0.0);
        if !farthest.is_empty() {
            contacts.farthest = farthest.into();
        }
        Ok(Excerpt { entities, contacts })
    }

    /// Whether the changed contact could bear on a result. The excerpt is right about only such
    /// results.
    fn bears_on(&self, result: &Meeting<'_>) -> bool {
        let [start, end] = self.exact.span_of(&self.changed);
        let [a, b] = self.exact.contacts[self.changed.start]
            .pair
            .map(|entity| result.members.contains(&entity));
        let is_within = start <= result.start && result.end <= end;
        match self.setting.query.pattern.family() {
            Family::Clique | Family::Sparse => a && b && is_within,
            // A group that holds one of the pair may gain or lose the other.
            Family::Group => (a || b) && is_within,
            Family::Herd => unreachable!("herds have a viewpoint of their own"),
            Family::Pair(_) => (a || b) && start <= result.end && result.start <= end,
        }
    }

    fn list(&mut self, excerpt: &Excerpt, joining: Joining) -> Result<Batch> {
        let Query { pattern, tau, window, .. } = self.setting.query;
        let graph = Arc::new(ContactGraph::new(&excerpt.contacts, joining, window)?);
        let scope: Arc<dyn Scope> =
            Arc::new(ContactScope { graph, pattern, rounding: self.setting.rounding });
        let floor = scope.floor(tau);
        let mut cursor = Cursor::new(&*scope, Depth::exactly(floor));
        let mut walk = Walk::all(&scope, floor);
        let mut chunk = Batch::new(pattern.size());
        let mut results = Batch::new(pattern.size());
        let mut members = Vec::new();
        while self.work + cursor.work() <= self.budget && walk.select_more(&mut cursor)? {
            chunk.clear();
            cursor.fill(&mut chunk, CHUNK)?;
            for result in chunk.iter() {
                members.clear();
                members.extend(result.members.iter().map(|&at| excerpt.entities[at as usize]));
                let result = Meeting { members: &members, ..result };
                if self.bears_on(&result) {
                    results.add(result)?;
                }
            }
        }
        self.work += cursor.work();
        Ok(results)
    }
}

/// The results, without repeats.
fn distinct(results: &Batch) -> Result<Batch> {
    let mut ranking = order::ranking(results.len(), &|a, b| {
        let [a, b] = [a, b].map(|at| results.meeting(at));
        a.start.total_cmp(&b.start).then_with(|| a.members.cmp(b.members))
    })?;
    ranking.dedup_by_key(|&mut at| results.meeting(at as usize));
    let mut distinct = results.empty_like();
    ranking.iter().try_for_each(|&at| distinct.add(results.meeting(at as usize)))?;
    Ok(distinct)
}
