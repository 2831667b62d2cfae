//! Reaches every connected set, and lines up its members, for the rules that pick among those.
//!
//! A connected set is reached once if each new member brings in only the neighbours that no
//! earlier member had. Hop counts from the last member cut off the sets that cannot reach it.

use super::arrangement::{Edges, Order};
use super::grown::PartialSet;
use super::neighbourhood::Neighbourhood;
use crate::collections::bits;
use crate::model::MAX_ARITY;

#[derive(Default)]
pub struct ConnectedSets {
    /// The members within 0, 1, 2, … hops of the last member.
    within: [Vec<u64>; MAX_ARITY],
    /// The other options, set aside while the last member is the only one.
    deferred: Vec<u64>,
}

impl ConnectedSets {
    fn measure_hops(&mut self, near: &dyn Neighbourhood, partial: &mut PartialSet) {
        self.within[0].clear();
        self.within[0].resize(partial.words(), 0);
        bits::insert(&mut self.within[0], partial.last);
        for hops in 1..partial.size - 1 {
            let (nearer, further) = self.within.split_at_mut(hops);
            let reached = &mut further[0];
            reached.clone_from(&nearer[hops - 1]);
            let is_new = |&member: &usize| hops < 2 || !bits::contains(&nearer[hops - 2], member);
            for member in bits::members(&nearer[hops - 1]).filter(is_new) {
                partial.cache.add_neighbours(near, member, partial.last, reached);
            }
        }
    }

    /// As [`Rule::branch`](super::grown::Rule::branch).
    pub fn branch(&mut self, near: &dyn Neighbourhood, partial: &mut PartialSet) {
        let depth = partial.chosen.len();
        let last = partial.last;
        if depth == 1 {
            self.measure_hops(near, partial);
        }
        let PartialSet { size, chosen, neighbours, options, .. } = partial;
        let (before, after) = options.split_at_mut(depth);
        let untried = if chosen[depth - 1] == last { &self.deferred } else { &before[depth - 1] };
        for (word, next) in after[0].iter_mut().enumerate() {
            let seen = neighbours[..depth - 1]
                .iter()
                .fold(u64::from(word == 0), |seen, around| seen | around[word].adjacent);
            *next =
                (neighbours[depth - 1][word].adjacent & !seen) | untried.get(word).unwrap_or(&0);
        }
        let next = &mut after[0];
        if chosen.contains(&last) {
            return;
        }
        // Once the last member is an option it is taken at once, since every set must hold it.
        if bits::contains(next, last) {
            bits::remove(next, last);
            self.deferred.clone_from(next);
            next.clone_from(&self.within[0]);
            return;
        }
        // With no member to spare, the next must be a step towards the last.
        let toward = &self.within[*size - depth - 1];
        if !chosen.iter().any(|&member| bits::contains(toward, member)) {
            next.iter_mut().zip(toward).for_each(|(next, toward)| *next &= toward);
        }
    }
}

/// The first line of `members`, each adjacent to the next, that starts with one of `firsts` and
/// ends with one of `lasts`. It takes the last places of the order.
pub fn line_up(edges: &Edges, members: u8, firsts: u8, lasts: u8) -> Option<Order> {
    let mut line = Line { edges, lasts, order: [0; MAX_ARITY], dead_ends: [0; 1 << MAX_ARITY] };
    line.extend(members, firsts).then_some(line.order)
}

struct Line<'a> {
    edges: &'a Edges,
    lasts: u8,
    order: Order,
    /// For each set of members left, the members that have already failed as the next in line.
    dead_ends: [u8; 1 << MAX_ARITY],
}

impl Line<'_> {
    /// Adds the members that are `left`, starting with one of those `allowed`.
    fn extend(&mut self, left: u8, allowed: u8) -> bool {
        if left & self.lasts == 0 {
            return left == 0;
        }
        for next in bits::in_word((left & allowed & !self.dead_ends[usize::from(left)]).into(), 0) {
            self.order[self.edges.len() - left.count_ones() as usize] = next as u8;
            if self.extend(left & !(1 << next), self.edges[next]) {
                return true;
            }
            self.dead_ends[usize::from(left)] |= 1 << next;
        }
        false
    }
}
