//! The latest contact of each pair in a feed, joined from pieces as the query joins them.

use std::collections::HashMap;

use foldhash::fast::RandomState;

use crate::model::tolerance::{Rounding, widen};
use crate::model::{Contact, MAX_CONTACTS, Query, Result, fail, memory};

/// A table of links is made smaller once it could hold this many times as many.
const MOST_SLACK: usize = 8;

/// What a feed knows of an entity.
#[derive(Clone, Copy, Default)]
pub struct Profile {
    /// It rises in order of first appearance, which is the order of a result's members.
    pub serial: u64,
    /// Whether it passes each side of `between`.
    pub sides: [bool; 2],
    /// Whether it passes `with`.
    pub is_wanted: bool,
}

/// Whether eps forgives the part of a pair's gap that is in hand.
pub type Forgives<'a> = &'a dyn Fn([u32; 2], [f64; 2]) -> bool;

/// A contact as it stands at the horizon, to which its ends are cut.
#[derive(Clone, Copy)]
pub struct Known {
    pub contact: Contact,
    /// Its end if every pending gap were to close.
    pub latest_end: f64,
    /// If it has a pending gap, only results that last until this time or longer can depend on that.
    pub pending_since: Option<f64>,
}

/// A pair whose results may have changed, if they last until `since` or longer.
#[derive(Clone, Copy)]
pub struct Stir {
    pub pair: [u32; 2],
    pub since: f64,
}

/// The contacts that are long enough to matter, as the horizon moves.
#[derive(Default)]
pub struct Review {
    pub contacts: Vec<Known>,
    pub stirs: Vec<Stir>,
}

pub fn has_pending(contacts: &[Known]) -> bool {
    contacts.iter().any(|known| known.pending_since.is_some())
}

struct Link {
    start: f64,
    end: f64,
    /// Its end in the last review, or infinity if it was in none.
    reviewed_end: f64,
    /// The horizon before its first review. Up to then it was too short to be in a result.
    noticed: f64,
    /// Whether its pair has been present and within the leeway ever since its end.
    is_forgivable: bool,
}

/// The contacts that nothing can lengthen.
struct Closed {
    /// Shorter ones are in no result.
    shortest: f64,
    /// The horizon of the last review.
    reviewed: f64,
    contacts: Vec<Contact>,
    stirs: Vec<Stir>,
}

impl Closed {
    fn add(&mut self, pair: [u32; 2], link: &Link) -> Result<()> {
        let is_long = link.end - link.start >= self.shortest;
        if is_long {
            memory::push(&mut self.contacts, Contact { pair, start: link.start, end: link.end })?;
        }
        if is_long || link.reviewed_end.is_finite() {
            self.stir(pair, link)?;
        }
        Ok(())
    }

    fn stir(&mut self, pair: [u32; 2], link: &Link) -> Result<()> {
        let since = link.reviewed_end.max(link.noticed).min(self.reviewed);
        memory::push(&mut self.stirs, Stir { pair, since })
    }
}

pub struct Links {
    query: Query,
    /// With its tolerance.
    bridge: f64,
    /// By pair, as one number.
    latest: HashMap<u64, Link, RandomState>,
    closed: Closed,
}

#[inline]
fn key_of([low, high]: [u32; 2]) -> u64 {
    u64::from(low) << u32::BITS | u64::from(high)
}

#[inline]
fn pair_of(key: u64) -> [u32; 2] {
    [(key >> u32::BITS) as u32, key as u32]
}

impl Link {
    /// Whether a piece that starts at `time` or later could lengthen it.
    #[inline]
    fn may_outlast(&self, time: f64, bridge: f64) -> bool {
        time.is_finite() && (time - self.end <= bridge || self.is_forgivable)
    }
}

impl Links {
    pub fn new(query: Query) -> Self {
        let reviewed = f64::NEG_INFINITY;
        let closed = Closed { shortest: 0.0, reviewed, contacts: Vec::new(), stirs: Vec::new() };
        Self { query, bridge: query.bridge, latest: HashMap::default(), closed }
    }

    /// Takes the rounding of the times so far.
    pub fn tolerate(&mut self, rounding: Rounding) {
        self.bridge = widen(self.query.bridge, rounding.allowance());
        // A herd can swap its links, so even the briefest contact matters.
        let is_herd = self.query.pattern.is_herd();
        self.closed.shortest = if is_herd { 0.0 } else { rounding.floor(self.query.tau) };
    }

    /// Takes a piece of an exact contact, after those of its pair that start earlier.
    #[inline]
    pub fn take(
        &mut self,
        piece: &Contact,
        profiles: &[Profile],
        forgives: Forgives<'_>,
    ) -> Result<()> {
        let Contact { pair, start, end } = *piece;
        let [a, b] = [profiles[pair[0] as usize].sides, profiles[pair[1] as usize].sides];
        if !((a[0] && b[1]) || (a[1] && b[0])) {
            return Ok(());
        }
        let is_forgivable = self.query.eps > 0.0;
        let never = f64::INFINITY;
        let fresh = Link { start, end, reviewed_end: never, noticed: never, is_forgivable };
        let Some(link) = self.latest.get_mut(&key_of(pair)) else {
            return self.begin(pair, fresh);
        };
        if start - link.end <= self.bridge
            || (link.is_forgivable && forgives(pair, [link.end, start]))
        {
            link.end = if end > link.end { end } else { link.end };
            link.is_forgivable = is_forgivable;
            return Ok(());
        }
        self.closed.add(pair, &std::mem::replace(link, fresh))
    }

    fn begin(&mut self, pair: [u32; 2], link: Link) -> Result<()> {
        if self.latest.len() >= MAX_CONTACTS {
            fail!(Limit, "the feed has more than the limit of {MAX_CONTACTS} contacts at once");
        }
        if self.latest.try_reserve(1).is_err() {
            memory::refuse(2 * self.latest.len(), size_of::<(u64, Link)>())?;
        }
        self.latest.insert(key_of(pair), link);
        Ok(())
    }

    /// With an eps, follows each gap up to a time before which all pieces have been taken.
    pub fn follow_gaps(&mut self, time: f64, forgives: Forgives<'_>) -> Result<()> {
        if self.query.eps == 0.0 {
            return Ok(());
        }
        let mut room = Ok(());
        self.latest.retain(|&key, link| {
            if link.is_forgivable && link.end < time {
                link.is_forgivable = forgives(pair_of(key), [link.end, time]);
            }
            let is_kept = link.may_outlast(time, self.bridge);
            if !is_kept && room.is_ok() {
                room = self.closed.add(pair_of(key), link);
            }
            is_kept
        });
        room
    }

    /// Fills a review, at a horizon later than the last. The closed contacts in it stay in the
    /// [`past`](Self::past) until they are removed from there.
    pub fn review(&mut self, horizon: f64, review: &mut Review) -> Result<()> {
        let Review { contacts, stirs } = review;
        contacts.clear();
        memory::reserve(contacts, self.latest.len() + self.closed.contacts.len())?;
        let closed = &mut self.closed;
        let mut room = Ok(());
        self.latest.retain(|&key, link| {
            let pair = pair_of(key);
            let is_kept = link.may_outlast(horizon, self.bridge);
            if room.is_err() {
                return is_kept;
            }
            if !is_kept {
                room = closed.add(pair, link);
            } else if horizon - link.start >= closed.shortest {
                let end = if link.end < horizon { link.end } else { horizon };
                let contact = Contact { pair, start: link.start, end };
                if link.noticed == f64::INFINITY {
                    link.noticed = closed.reviewed;
                }
                let pending_since = (end < horizon).then(|| end.max(link.noticed));
                contacts.push(Known { contact, latest_end: horizon, pending_since });
                let was_open = link.reviewed_end == closed.reviewed;
                if end != if was_open { horizon } else { link.reviewed_end } {
                    room = closed.stir(pair, link);
                }
                link.reviewed_end = end;
            }
            is_kept
        });
        room?;
        let past = closed.contacts.iter();
        contacts.extend(past.map(|&contact| Known {
            contact,
            latest_end: contact.end,
            pending_since: None,
        }));
        std::mem::swap(stirs, &mut closed.stirs);
        closed.stirs.clear();
        closed.reviewed = horizon;
        if self.latest.capacity() > MOST_SLACK * (self.latest.len() + MOST_SLACK) {
            self.latest.shrink_to(2 * self.latest.len());
        }
        Ok(())
    }

    /// The closed contacts that are still kept.
    pub fn past(&mut self) -> &mut Vec<Contact> {
        &mut self.closed.contacts
    }

    /// Marks the entities of all its contacts.
    pub fn mark(&self, entities: &mut [bool]) {
        let past = self.closed.contacts.iter().map(|contact| contact.pair);
        let pairs = self.latest.keys().map(|&key| pair_of(key)).chain(past);
        pairs.flatten().for_each(|entity| entities[entity as usize] = true);
    }

    #[cfg(test)]
    pub fn footprint(&self) -> usize {
        self.latest.len() + self.closed.contacts.len()
    }
}
