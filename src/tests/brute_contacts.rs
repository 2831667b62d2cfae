//! The results among some contacts, by definition: every fit of every set is tried.

use std::collections::BTreeMap;

use super::brute_pairs::{self, Witness};
use super::{Found, brute_herds};
use crate::{Pattern, Query};

/// Times that are solved for differ by less than this, and any others by far more.
pub const MARGIN: f64 = 1e-7;

pub type Span = [f64; 2];

/// The contacts of each pair, lower entity first.
#[derive(Clone, Debug, Default)]
pub struct ContactList {
    pub entities: u32,
    pub spans: BTreeMap<[u32; 2], Vec<Span>>,
}

impl ContactList {
    pub fn add(&mut self, a: u32, b: u32, span: Span) {
        self.spans.entry([a.min(b), a.max(b)]).or_default().push(span);
    }

    pub fn of(&self, a: u32, b: u32) -> &[Span] {
        self.spans.get(&[a.min(b), a.max(b)]).map_or(&[], Vec::as_slice)
    }

    /// Merges a pair's contacts that touch, or whose gap passes a test.
    pub fn joined(mut self, joins: impl Fn([u32; 2], Span) -> bool) -> Self {
        for (&pair, spans) in &mut self.spans {
            spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
            spans.dedup_by(|later, earlier| {
                let merges = later[0] <= earlier[1] + MARGIN || joins(pair, [earlier[1], later[0]]);
                if merges {
                    earlier[1] = earlier[1].max(later[1]);
                }
                merges
            });
        }
        self
    }

    /// The results, with sorted members, after the query's bridge and window. All count as exact.
    pub fn answer(&self, query: &Query) -> Vec<Found> {
        let world = self.seen_by(query);
        if let Pattern::Herd(least) = query.pattern {
            let mut herds = brute_herds::herds(&world);
            herds.retain(|herd| {
                herd.members.len() >= least && herd.durability >= query.tau - MARGIN
            });
            return herds;
        }
        let mut answer = Vec::new();
        for bits in 0_u32..1 << self.entities {
            let set = Vec::from_iter((0..self.entities).filter(|entity| bits >> entity & 1 != 0));
            let fits_size = match query.pattern {
                Pattern::Group(least) => set.len() >= least,
                pattern => set.len() == pattern.arity(),
            };
            for [start, end] in
                if fits_size { world.lifespans(&set, query.pattern) } else { vec![] }
            {
                let mut durability = end - start;
                if query.pattern.is_scored() {
                    let witnesses = world.witnesses([set[0], set[1]], [start, end]);
                    durability = brute_pairs::score(query.pattern, &witnesses);
                }
                let could_join =
                    |other: u32| set.iter().all(|&one| world.covers(one, other, [start, end]));
                let is_group = matches!(query.pattern, Pattern::Group(_));
                if durability >= query.tau * query.pattern.share_of_tau() - MARGIN
                    && !(is_group && (0..self.entities).any(could_join))
                {
                    answer.push(Found {
                        members: set.clone(),
                        start,
                        end,
                        durability,
                        exact: true,
                    });
                }
            }
        }
        answer
    }

    pub fn seen_by(&self, query: &Query) -> Self {
        let mut world = self.clone().joined(|_, [from, to]| to - from <= query.bridge + MARGIN);
        for spans in world.spans.values_mut() {
            *spans = spans.iter().filter_map(|&span| common(span, query.window)).collect();
        }
        world
    }

    pub fn covers(&self, a: u32, b: u32, span: Span) -> bool {
        self.of(a, b).iter().any(|&contact| contains(contact, span))
    }

    /// The fits of a set that no other fit strictly contains.
    fn lifespans(&self, set: &[u32], pattern: Pattern) -> Vec<Span> {
        let mut all = Vec::new();
        self.fit(&mut set.to_vec(), 0, [f64::MIN, f64::MAX], pattern, &mut all);
        let mut kept: Vec<Span> = Vec::new();
        for span in all {
            if !kept.iter().any(|&other| contains(other, span)) {
                kept.retain(|&other| !contains(span, other));
                kept.push(span);
            }
        }
        kept
    }

    /// Tries each member in the next place, with each choice of its contacts to those before it.
    fn fit(
        &self,
        order: &mut [u32],
        place: usize,
        span: Span,
        pattern: Pattern,
        all: &mut Vec<Span>,
    ) {
        if place == order.len() {
            return all.push(span);
        }
        let has_orders = matches!(pattern, Pattern::Path(_) | Pattern::Star(_) | Pattern::Cycle(_));
        for next in place..if has_orders { order.len() } else { place + 1 } {
            order.swap(place, next);
            let mut spans = vec![span];
            for earlier in
                (0..place).filter(|&earlier| is_edge(pattern, earlier, place, order.len()))
            {
                let contacts = self.of(order[earlier], order[place]);
                let narrowed =
                    |&span: &Span| contacts.iter().filter_map(move |&other| common(span, other));
                spans = spans.iter().flat_map(narrowed).collect();
            }
            spans.into_iter().for_each(|span| self.fit(order, place + 1, span, pattern, all));
            order.swap(place, next);
        }
    }

    /// By entity, and then by start.
    pub fn witnesses(&self, pair: [u32; 2], span: Span) -> Vec<Witness> {
        let mut witnesses = Vec::new();
        for other in 0..self.entities {
            for &first in self.of(pair[0], other) {
                for &second in self.of(pair[1], other) {
                    let triangle = common(first, second).and_then(|both| common(both, span));
                    witnesses.extend(
                        triangle.filter(|[a, b]| a + MARGIN < *b).map(|span| (other, span)),
                    );
                }
            }
        }
        witnesses
    }
}

/// Whether the pattern has an edge between two places.
pub fn is_edge(pattern: Pattern, earlier: usize, later: usize, size: usize) -> bool {
    match pattern {
        Pattern::Path(_) => later == earlier + 1,
        Pattern::Cycle(_) => later == earlier + 1 || (earlier == 0 && later == size - 1),
        Pattern::Star(_) => earlier == 0,
        Pattern::Herd(_) => false,
        _ => true,
    }
}

pub fn contains(outer: Span, inner: Span) -> bool {
    outer[0] <= inner[0] + MARGIN && inner[1] <= outer[1] + MARGIN
}

fn common(a: Span, b: Span) -> Option<Span> {
    Some([a[0].max(b[0]), a[1].min(b[1])]).filter(|[start, end]| start <= end)
}
