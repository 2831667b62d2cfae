//! What one joined or parted gap does to the results.
//!
//! Only results around that gap's contact can change. The contacts that decide those are copied
//! into a small graph, the *excerpt*, which the usual finder lists as it was and as it will be.

use std::ops::Range;
use std::sync::Arc;

use super::by_time;
use super::exact::{ExactContacts, Joining, Partner, Partners};
use super::graph::ContactGraph;
use super::scope::ContactScope;
use super::trios::Trio;
use crate::engine::{Cursor, Depth, Difference, Scope, Walk};
use crate::model::pace::Pace;
use crate::model::tolerance::Rounding;
use crate::model::{Batch, Contact, Delta, Family, Meeting, Query, Result, Size, memory, order};

/// The work of finding one partner's contacts, of setting up the finder of an excerpt, and of taking
/// one result from it.
const PARTNER_STEPS: u64 = 8;
const LISTING_STEPS: u64 = 400;
const RESULT_STEPS: u64 = 8;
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
    pace: Pace,
    /// The work of the pace when the comparer began, and how much more it may take.
    earlier_work: u64,
    budget: u64,
}

/// Some of the contacts, with their entities numbered afresh in the same order.
struct Excerpt {
    entities: Vec<u32>,
    contacts: ExactContacts,
}

/// A partner of both of a pair, with its contacts with each.
struct SharedPartner {
    entity: u32,
    contacts: [Range<usize>; 2],
}

impl Comparer {
    pub async fn new(
        exact: Arc<ExactContacts>,
        setting: Setting,
        budget: u64,
        pace: &Pace,
    ) -> Result<Self> {
        let Query { pattern, tau, .. } = setting.query;
        Ok(Self {
            partners: exact.partners(pace).await?,
            exact,
            least_overlap: if pattern.is_scored() { 0.0 } else { setting.rounding.floor(tau) },
            setting,
            changed: 0..0,
            delta: Delta::new(pattern.size()),
            difference: Difference::default(),
            budget,
            pace: pace.clone(),
            earlier_work: pace.work(),
        })
    }

    pub fn work(&self) -> u64 {
        self.pace.work() - self.earlier_work
    }

    /// Takes up the gap before an exact contact, after all earlier ones. Returns false if it gave
    /// up at its budget.
    pub async fn compare_around(&mut self, at: usize) -> Result<bool> {
        self.pace.spend(PARTNER_STEPS).await;
        if self.changed.contains(&at) {
            return Ok(true);
        }
        self.changed = self.exact.joined_with(at, self.setting.wide);
        let [start, end] = self.exact.span_of(&self.changed);
        if end - start < self.least_overlap {
            return Ok(true);
        }
        let pair = self.exact.contacts[at].pair;
        let pattern = self.setting.query.pattern;
        if pattern.is_clique() && pattern.size() == Size::Fixed(3) {
            let [before, after] = self.triangles(pair, [start, end]).await?;
            self.difference.append(&before, &after, &mut self.delta)?;
            return Ok(self.work() <= self.budget);
        }
        let excerpt = self.excerpt(pair, [start, end]).await?;
        if excerpt.entities.len() >= pattern.size().least() {
            let before = self.list(&excerpt, self.setting.old).await?;
            let after = self.list(&excerpt, self.setting.new).await?;
            self.difference.append(&before, &after, &mut self.delta)?;
        }
        Ok(self.work() <= self.budget)
    }

    pub async fn finish(self) -> Result<Delta> {
        let added = distinct(&self.delta.added, &self.pace).await?;
        Ok(Delta { added, removed: distinct(&self.delta.removed, &self.pace).await? })
    }

    /// The contacts with a partner that may bear on results within a span.
    fn bearing(&self, partner: &Partner, [from, to]: [f64; 2]) -> Option<Range<usize>> {
        let during = self.exact.during(partner, [from, to], self.setting.wide);
        let [start, end] = (!during.is_empty()).then(|| self.exact.span_of(&during))?;
        (end.min(to) - start.max(from) >= self.least_overlap).then_some(during)
    }

    /// [`Self::bearing`], for two entities that may never meet.
    fn bearing_between(&self, [entity, other]: [u32; 2], span: [f64; 2]) -> Option<Range<usize>> {
        let all = self.partners.of(entity);
        let at = all.binary_search_by_key(&other, |partner| partner.entity).ok()?;
        self.bearing(&all[at], span)
    }

    /// Those whose contacts with both of a pair may bear on results within a span. The partners of the
    /// one that has fewer are walked, and looked up among the other's.
    async fn shared_partners(&self, pair: [u32; 2], span: [f64; 2]) -> Result<Vec<SharedPartner>> {
        let [a, b] = [self.partners.of(pair[0]), self.partners.of(pair[1])];
        let (fewer, other) = if a.len() <= b.len() { (a, pair[1]) } else { (b, pair[0]) };
        self.pace.spend(PARTNER_STEPS * fewer.len() as u64).await;
        memory::collect(fewer.iter().filter_map(|partner| {
            let entity = partner.entity;
            let contacts =
                [self.bearing(partner, span)?, self.bearing_between([other, entity], span)?];
            Some(SharedPartner { entity, contacts })
        }))
    }

    /// The triangles on the changed contact, as they were and as they will be. They need no excerpt,
    /// and making one would take several times as long.
    async fn triangles(&self, pair: [u32; 2], span: [f64; 2]) -> Result<[Batch; 2]> {
        let Setting { query, old, new, .. } = self.setting;
        let [mut before, mut after] = [(); 2].map(|()| self.delta.added.empty_like());
        for SharedPartner { entity, contacts: [one, other] } in
            self.shared_partners(pair, span).await?
        {
            let middle = entity.clamp(pair[0], pair[1]);
            let members = [entity.min(pair[0]), middle, entity.max(pair[1])];
            let work = RESULT_STEPS * (self.changed.len() + one.len() + other.len()) as u64;
            let trio =
                Trio { exact: &self.exact, members, contacts: [self.changed.clone(), one, other] };
            trio.list(old, query.window, self.least_overlap, &mut before)?;
            trio.list(new, query.window, self.least_overlap, &mut after)?;
            self.pace.spend(work).await;
        }
        Ok([before, after])
    }

    /// The entities, ascending, that may bear on the results with a pair's contact.
    async fn entities_near(&self, pair: [u32; 2], span: [f64; 2]) -> Result<Vec<u32>> {
        let pattern = self.setting.query.pattern;
        let mut entities = pair.to_vec();
        if pattern.is_clique() && pattern.hops_from_an_edge() > 0 {
            let shared = self.shared_partners(pair, span).await?;
            memory::reserve(&mut entities, shared.len())?;
            entities.extend(shared.iter().map(|partner| partner.entity));
            order::sort(&mut entities, &|a, b| a.cmp(&b));
            return Ok(entities);
        }
        for _ in 0..pattern.hops_from_an_edge() {
            for at in 0..entities.len() {
                let all = self.partners.of(entities[at]);
                memory::reserve(&mut entities, all.len())?;
                let near = all.iter().filter(|partner| self.bearing(partner, span).is_some());
                entities.extend(near.map(|partner| partner.entity));
                self.pace.spend(PARTNER_STEPS * all.len() as u64).await;
            }
            order::sort(&mut entities, &|a, b| a.cmp(&b));
            entities.dedup();
        }
        Ok(entities)
    }

    async fn excerpt(&self, pair: [u32; 2], mut span: [f64; 2]) -> Result<Excerpt> {
        let pattern = self.setting.query.pattern;
        let partners = &*self.partners;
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
        let entities = self.entities_near(pair, span).await?;

        let needs_inner_links = pattern.is_scored() || pattern.has_inner_links();
        let mut contacts = Vec::new();
        let mut farthest = Vec::new();
        for (first, &entity) in entities.iter().enumerate() {
            let mut copy = |second: usize, during: Option<Range<usize>>| {
                let Some(during) = during else { return Ok(()) };
                let pair = [first as u32, second as u32];
                memory::reserve(&mut contacts, during.len())?;
                let copies = self.exact.contacts[during.clone()].iter();
                contacts.extend(copies.map(|&contact| Contact { pair, ..contact }));
                if let Some(known) = self.exact.farthest.get() {
                    memory::reserve(&mut farthest, during.len())?;
                    farthest.extend_from_slice(&known[during]);
                }
                Ok(())
            };
            let all = partners.of(entity);
            let is_whole = needs_inner_links || pair.contains(&entity);
            let others = if is_whole { &entities[..] } else { &pair[..] };
            // The shorter list is walked, and the longer is searched.
            if others.len() <= all.len() {
                for &other in others.iter().filter(|&&other| other > entity) {
                    let second = entities.partition_point(|&less| less < other);
                    copy(second, self.bearing_between([entity, other], span))?;
                }
            } else {
                for partner in all.iter().filter(|partner| partner.entity > entity) {
                    if others.binary_search(&partner.entity).is_ok() {
                        let second = entities.partition_point(|&less| less < partner.entity);
                        copy(second, self.bearing(partner, span))?;
                    }
                }
            }
            self.pace.spend(PARTNER_STEPS * others.len().min(all.len()) as u64).await;
        }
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

    async fn list(&self, excerpt: &Excerpt, joining: Joining) -> Result<Batch> {
        let Query { pattern, tau, window, .. } = self.setting.query;
        let graph =
            Arc::new(ContactGraph::build(&excerpt.contacts, joining, window, &self.pace).await?);
        let scope: Arc<dyn Scope> =
            Arc::new(ContactScope { graph, pattern, rounding: self.setting.rounding });
        let floor = scope.floor(tau);
        let mut cursor = Cursor::new(&*scope, Depth::exactly(floor));
        let mut walk = Walk::all(&scope, floor);
        let mut chunk = Batch::new(pattern.size());
        let mut results = Batch::new(pattern.size());
        let mut members = Vec::new();
        let mut spent = 0;
        self.pace.spend(LISTING_STEPS).await;
        while self.work() <= self.budget && walk.select_more(&mut cursor)? {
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
            let found = RESULT_STEPS * chunk.len() as u64;
            self.pace
                .spend(found + cursor.work() - std::mem::replace(&mut spent, cursor.work()))
                .await;
        }
        Ok(results)
    }
}

/// The results, without repeats.
async fn distinct(results: &Batch, pace: &Pace) -> Result<Batch> {
    let starts = results.starts();
    let mut ranking = by_time::ranking(results.len(), &|at| starts[at], pace).await?;
    let mut distinct = results.empty_like();
    for tied in ranking.chunk_by_mut(|&a, &b| starts[a as usize] == starts[b as usize]) {
        order::sort(tied, &|a, b| results.members_of(a).cmp(results.members_of(b)));
        let meeting = |&at: &u32| results.meeting(at as usize);
        for repeats in tied.chunk_by(|a, b| meeting(a) == meeting(b)) {
            distinct.add(meeting(&repeats[0]))?;
        }
        pace.spend(RESULT_STEPS * tied.len() as u64).await;
    }
    Ok(distinct)
}
