//! The results of a feed: which have matured, and which of those have ended.
//!
//! The contacts around those that changed are listed as a graph's are, cut off at the horizon. With
//! pending gaps they are listed twice: as they are, and as they would be at most, if all those gaps
//! closed. A result of the first list is certain unless another of the second contains it, and it
//! has ended if it is no longer in the second.

use std::collections::HashMap;
use std::sync::Arc;

use foldhash::fast::RandomState;

use super::history::spread;
use super::links::{Known, Profile, Review, has_pending};
use super::trios;
use crate::contacts::backend::ContactBackend;
use crate::contacts::data::ContactData;
use crate::contacts::exact::ExactContacts;
use crate::contacts::source::Source;
use crate::engine::{Backend, Cursor, Depth, Scope, Walk};
use crate::model::tolerance::Rounding;
use crate::model::{
    Batch, Contact, Meeting, Query, Result, Size, fail, memory, merge_contacts, order,
};

/// The most results that a feed lists in one call, and again that it holds.
const MOST_RESULTS: usize = 5_000_000;
/// With more contacts than this for each entity, most are of the past, and a graph's index pays.
const MOST_UNINDEXED: usize = 64;
/// Results listed at a time.
const CHUNK: usize = 1024;

/// What one move of the horizon brought about. The ends of those that matured mean nothing.
pub struct Change {
    pub matured: Batch,
    pub ended: Batch,
}

/// A result's members in order of serial, and then the two halves of its start.
type Key = Box<[u32]>;
const START_WORDS: usize = 2;

fn set_key(key: &mut Vec<u32>, members: impl Iterator<Item = u32>, start: f64) {
    key.clear();
    key.extend(members);
    key.extend([(start.to_bits() >> u32::BITS) as u32, start.to_bits() as u32]);
}

/// Whether it passes `with`.
fn is_wanted(result: &Meeting<'_>, profiles: &[Profile]) -> bool {
    result.members.iter().any(|&member| profiles[member as usize].is_wanted)
}

fn members_of(key: &[u32]) -> &[u32] {
    &key[..key.len() - START_WORDS]
}

fn start_of(key: &[u32]) -> f64 {
    let halves = &key[key.len() - START_WORDS..];
    f64::from_bits(u64::from(halves[0]) << u32::BITS | u64::from(halves[1]))
}

pub struct Results {
    /// Its pattern and tau, as a query of a contact list.
    query: Query,
    /// Whether neither eps nor a bridge can make a gap pending.
    is_gapless: bool,
    /// Each with its members in the pattern's order, unless that is the key's.
    ongoing: HashMap<Key, Option<Box<[u32]>>, RandomState>,
    /// The ends of those that have ended, and may be listed again.
    ended: HashMap<Key, f64, RandomState>,
}

/// The contacts that decide the results that may have changed, with their entities numbered afresh
/// in order of serial.
struct Excerpt {
    entities: Vec<u32>,
    contacts: Vec<Known>,
    /// For each of its entities, the time from which its results may have changed.
    stirred: Vec<f64>,
    query: Query,
    rounding: Rounding,
}

impl Results {
    pub fn new(query: &Query) -> Self {
        let is_gapless = query.eps == 0.0 && query.bridge == 0.0;
        let query = Query::for_contacts(query.tau).pattern(query.pattern);
        Self { query, is_gapless, ongoing: HashMap::default(), ended: HashMap::default() }
    }

    pub fn no_change(&self) -> Change {
        let size = self.query.pattern.size();
        Change { matured: Batch::new(size), ended: Batch::new(size) }
    }

    pub fn update(
        &mut self,
        review: &Review,
        horizon: f64,
        profiles: &[Profile],
        rounding: Rounding,
    ) -> Result<Change> {
        let mut change = self.no_change();
        if review.stirs.is_empty() && !self.query.pattern.is_herd() {
            return Ok(change);
        }
        let Query { pattern, tau, .. } = self.query;
        if self.is_gapless
            && pattern.is_clique()
            && !pattern.has_inner_links()
            && review.contacts.len() <= MOST_UNINDEXED * profiles.len()
        {
            let mut found = Batch::new(pattern.size());
            trios::list(review, profiles, rounding.floor(tau), MOST_RESULTS, &mut found)?;
            check_results(found.len())?;
            let mut key = Vec::new();
            for result in found.iter() {
                set_key(&mut key, result.members.iter().copied(), result.start);
                let is_new = || is_wanted(&result, profiles);
                self.note(&key, result, result.end < horizon, &is_new, &mut change)?;
            }
            return Ok(change);
        }
        let excerpt = Excerpt::new(review, profiles, self.query, rounding)?;
        let found = excerpt.list(|known| known.contact.end)?;
        let is_in_doubt = !found.is_empty() && has_pending(&excerpt.contacts);
        let utmost = is_in_doubt.then(|| Utmost::new(&excerpt)).transpose()?;
        // Only a pending gap has the past listed again.
        let may_list_again = has_pending(&review.contacts);

        let mut sorted = Vec::new();
        let mut key = Vec::new();
        let mut members = Vec::new();
        for result in found.iter() {
            sorted.clear();
            sorted.extend_from_slice(result.members);
            sorted.sort_unstable();
            let entity = |&member: &u32| excerpt.entities[member as usize];
            set_key(&mut key, sorted.iter().map(entity), result.start);
            let sorted = Meeting { members: &sorted, ..result };
            let may_grow = || utmost.as_ref().is_some_and(|utmost| utmost.lengthens(&sorted));
            let has_ended = result.end < horizon && !may_grow();

            members.clear();
            members.extend(result.members.iter().map(entity));
            let result = Meeting { members: &members, ..result };
            let was_ended = self.ended.contains_key(&key[..]);
            // Nothing contains a clique but a longer meeting of its own members.
            let may_lose = |utmost: &Utmost| !pattern.is_clique() && utmost.absorbs(&sorted);
            let is_new = || {
                !was_ended && is_wanted(&result, profiles) && !utmost.as_ref().is_some_and(may_lose)
            };
            if self.note(&key, result, has_ended, &is_new, &mut change)? && may_list_again {
                hold(&mut self.ended, &key, result.end)?;
            }
        }
        Ok(change)
    }

    /// Takes a result that was listed. Unless it is ongoing, `is_new` says whether to report it.
    /// Returns whether it was reported to have ended.
    fn note(
        &mut self,
        key: &[u32],
        result: Meeting<'_>,
        has_ended: bool,
        is_new: &dyn Fn() -> bool,
        change: &mut Change,
    ) -> Result<bool> {
        let was_ongoing = match has_ended {
            true => self.ongoing.remove(key).is_some(),
            false => self.ongoing.contains_key(key),
        };
        if !was_ongoing {
            if !is_new() {
                return Ok(false);
            }
            change.matured.add(result)?;
        }
        if has_ended {
            change.ended.add(result)?;
        } else if !was_ongoing {
            let order = (result.members != members_of(key)).then(|| result.members.into());
            hold(&mut self.ongoing, key, order)?;
        }
        Ok(has_ended)
    }

    /// Forgets the ended results that cannot be listed again. `unsettled` is by entity.
    pub fn prune(&mut self, unsettled: &[f64]) {
        self.ended
            .retain(|key, end| members_of(key).iter().any(|&of| *end >= unsettled[of as usize]));
    }

    /// What has matured and not ended, by start. Their ends mean nothing.
    pub fn ongoing(&self, profiles: &[Profile]) -> Result<Batch> {
        let all = memory::collect(self.ongoing.iter())?;
        let serials =
            |at: usize| members_of(all[at].0).iter().map(|&of| profiles[of as usize].serial);
        let ranking = order::ranking(all.len(), &|a, b| {
            let by_start = start_of(all[a].0).total_cmp(&start_of(all[b].0));
            by_start.then_with(|| serials(a).cmp(serials(b)))
        })?;
        let mut batch = Batch::new(self.query.pattern.size());
        for (key, order) in ranking.iter().map(|&at| all[at as usize]) {
            let members = order.as_deref().unwrap_or(members_of(key));
            let start = start_of(key);
            batch.add(Meeting { members, start, end: start, durability: 0.0, exact: true })?;
        }
        Ok(batch)
    }

    #[cfg(test)]
    pub fn footprint(&self) -> usize {
        self.ongoing.len() + self.ended.len()
    }
}

fn hold<T>(results: &mut HashMap<Key, T, RandomState>, key: &[u32], value: T) -> Result<()> {
    check_results(results.len())?;
    if results.try_reserve(1).is_err() {
        memory::refuse(2 * results.len(), size_of::<(Key, T)>())?;
    }
    results.insert(memory::collect(key.iter().copied())?.into(), value);
    Ok(())
}

fn check_results(len: usize) -> Result<()> {
    if len > MOST_RESULTS {
        fail!(
            Limit,
            "the feed has more than the limit of {MOST_RESULTS} results at once; raise tau, lower \
             the radius, look for groups, or push fewer rows at a time"
        );
    }
    Ok(())
}

impl Excerpt {
    fn new(
        review: &Review,
        profiles: &[Profile],
        query: Query,
        rounding: Rounding,
    ) -> Result<Self> {
        // A herd matures with no change to any contact, and may reach any distance.
        let is_herd = query.pattern.is_herd();
        let calm = if is_herd { f64::NEG_INFINITY } else { f64::INFINITY };
        let mut stirred = memory::filled(calm, profiles.len())?;
        for stir in &review.stirs {
            for entity in stir.pair.map(|entity| entity as usize) {
                stirred[entity] = stirred[entity].min(stir.since);
            }
        }
        let hops = if is_herd { 0 } else { query.pattern.hops() };
        let needed = spread(&stirred, &review.contacts, hops)?;
        let is_needed = |known: &&Known| {
            known.contact.pair.iter().all(|&of| known.latest_end >= needed[of as usize])
        };
        let mut contacts = memory::collect(review.contacts.iter().filter(is_needed).copied())?;

        const ABSENT: u32 = u32::MAX;
        let mut numbers = memory::filled(ABSENT, profiles.len())?;
        for entity in contacts.iter().flat_map(|known| known.contact.pair) {
            numbers[entity as usize] = 0;
        }
        let is_present = |&entity: &u32| numbers[entity as usize] != ABSENT;
        let mut entities = memory::collect((0..profiles.len() as u32).filter(is_present))?;
        order::sort(&mut entities, &|a, b| profiles[a].serial.cmp(&profiles[b].serial));
        (0..).zip(&entities).for_each(|(number, &entity)| numbers[entity as usize] = number);
        for Known { contact, .. } in &mut contacts {
            let [a, b] = contact.pair.map(|entity| numbers[entity as usize]);
            contact.pair = [a.min(b), a.max(b)];
        }
        let stirred = memory::collect(entities.iter().map(|&entity| stirred[entity as usize]))?;
        Ok(Self { entities, contacts, stirred, query, rounding })
    }

    /// Whether a change could bear on a result. The excerpt is right about only such results.
    fn bears_on(&self, result: &Meeting<'_>) -> bool {
        let stirred = result.members.iter().filter(|&&of| self.stirred[of as usize] <= result.end);
        // A group may gain or lose one of a pair, and any other result must hold both.
        let needed = if let Size::Fixed(_) = self.query.pattern.size() { 2 } else { 1 };
        stirred.count() >= needed
    }

    /// The results that a change could bear on, if each contact has this end.
    fn list(&self, end: fn(&Known) -> f64) -> Result<Batch> {
        let contacts =
            self.contacts.iter().map(|known| Contact { end: end(known), ..known.contact });
        let mut contacts = memory::collect(contacts)?;
        merge_contacts(&mut contacts, self.entities.len())?;
        let exact = ExactContacts::new(self.entities.len(), contacts, 0.0);
        let data = ContactData::new(Source::List(Arc::new(exact)), self.rounding);
        let Query { pattern, tau, .. } = self.query;
        let floor = self.rounding.floor(tau);

        let (scope, mut walk);
        if pattern.has_inner_links() {
            scope = ContactBackend(Arc::new(data)).scope(&self.query)?;
            walk = Walk::all(&scope, floor);
        } else {
            // Among three members or fewer, the anchor shares one with the changed contact.
            let own = data.scope(&self.query, tau)?;
            let is_stirred = |&slot: &u32| {
                let anchor = &own.graph.lives[slot as usize];
                let pair = own.graph.pair(anchor);
                pair.iter().any(|&of| self.stirred[of as usize] <= anchor.end)
            };
            let slots = memory::collect((0..own.graph.lives.len() as u32).filter(is_stirred))?;
            scope = Arc::new(own) as Arc<dyn Scope>;
            walk = Walk::only(&scope, slots);
        }
        let mut cursor = Cursor::new(&*scope, Depth::exactly(floor));
        let mut chunk = Batch::new(pattern.size());
        let mut results = Batch::new(pattern.size());
        while walk.select_more(&mut cursor)? {
            chunk.clear();
            cursor.fill(&mut chunk, CHUNK)?;
            chunk
                .iter()
                .filter(|found| self.bears_on(found))
                .try_for_each(|one| results.add(one))?;
            check_results(results.len())?;
        }
        Ok(results)
    }
}

/// The results that there would be if every pending gap closed.
struct Utmost {
    /// With their members ascending.
    results: Batch,
    /// By members, and then by start.
    ranking: Vec<u32>,
}

impl Utmost {
    fn new(excerpt: &Excerpt) -> Result<Self> {
        let found = excerpt.list(|known| known.latest_end)?;
        let mut results = found.empty_like();
        let mut members = Vec::new();
        for result in found.iter() {
            members.clear();
            members.extend_from_slice(result.members);
            members.sort_unstable();
            results.add(Meeting { members: &members, ..result })?;
        }
        let ranking = order::ranking(results.len(), &|a, b| {
            let by_members = results.members_of(a).cmp(results.members_of(b));
            by_members.then(results.starts()[a].total_cmp(&results.starts()[b]))
        })?;
        Ok(Self { results, ranking })
    }

    /// Those with just these members, which are ascending.
    fn with_members(&self, members: &[u32]) -> impl Iterator<Item = Meeting<'_>> {
        let is_before = |&at: &u32| self.results.members_of(at as usize) < members;
        let later = &self.ranking[self.ranking.partition_point(is_before)..];
        let results = later.iter().map(|&at| self.results.meeting(at as usize));
        results.take_while(move |other| other.members == members)
    }

    fn own_end(&self, result: &Meeting<'_>) -> Option<f64> {
        self.with_members(result.members).find(|own| own.start == result.start).map(|own| own.end)
    }

    fn lengthens(&self, result: &Meeting<'_>) -> bool {
        self.own_end(result) != Some(result.end)
    }

    /// Whether a result may yet prove to lie within another.
    fn absorbs(&self, result: &Meeting<'_>) -> bool {
        let Some(end) = self.own_end(result) else { return true };
        let contains = |other: Meeting<'_>| {
            other.start <= result.start
                && result.end <= other.end
                && (other.start < result.start || other.members.len() > result.members.len())
                && result.members.iter().all(|member| other.members.binary_search(member).is_ok())
        };
        end > result.end
            && match self.results.arity() {
                0 => self.results.iter().any(contains),
                _ => self.with_members(result.members).any(contains),
            }
    }
}
