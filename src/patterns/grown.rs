//! Sets that are grown from the root one member at a time, under a [`Rule`].
//!
//! Each set is reached once, whatever orders or centres it has. Its order is then worked out
//! from its rows and its edges alone, so that it is the same in every query.

use super::neighbourhood::{Links, Neighbourhood, Output};
use crate::collections::bits;
use crate::model::{MAX_ARITY, Result};

/// For each member of a set, the members that it is adjacent to, itself among them.
pub type Edges = [u8];
/// Places in a set.
pub type Order = [u8; MAX_ARITY];

pub trait Rule: Send {
    /// Fills in the options for the next member, just after one was chosen. They start empty.
    fn branch(&mut self, near: &dyn Neighbourhood, trail: &mut Trail);

    /// The order in which to report a full set, if it is a result.
    fn order(&self, edges: &Edges) -> Option<Order>;

    /// Whether each option for the final member makes a result, so that they can just be counted.
    fn is_certain(&self, _size: usize) -> bool {
        false
    }
}

/// A search in progress. All of its sets hold only the members up to `last`.
#[derive(Default)]
pub struct Trail {
    pub size: usize,
    pub last: usize,
    /// The root first.
    pub chosen: Vec<usize>,
    /// The neighbours of each chosen member, itself among them.
    pub rows: [Vec<Links>; MAX_ARITY],
    /// What is still to be tried as the first member, the second, and so on.
    pub options: [Vec<u64>; MAX_ARITY],
}

impl Trail {
    pub fn words(&self) -> usize {
        bits::words(self.last + 1)
    }
}

/// How many options for the final member one call to `count` takes, which keeps it short.
const TRIES: usize = 256;

pub struct Grown {
    rule: Box<dyn Rule>,
    trail: Trail,
    has_begun: bool,
    work: u64,
}

impl Grown {
    pub fn new(rule: Box<dyn Rule>, size: usize) -> Self {
        Self { rule, trail: Trail { size, ..Trail::default() }, has_begun: false, work: 0 }
    }

    /// Searches on until there is an option for the final member. Returns false at the end.
    fn reach_final(&mut self, near: &dyn Neighbourhood) -> bool {
        if !std::mem::replace(&mut self.has_begun, true) {
            self.trail.chosen.clear();
            self.choose(near, 0);
        }
        while let depth @ 1.. = self.trail.chosen.len() {
            let options = &mut self.trail.options[depth];
            let next = bits::members(options).next();
            match next {
                None => _ = self.trail.chosen.pop(),
                Some(_) if depth + 1 == self.trail.size => return true,
                Some(member) => {
                    bits::remove(options, member);
                    self.choose(near, member);
                }
            }
        }
        false
    }

    fn choose(&mut self, near: &dyn Neighbourhood, member: usize) {
        let words = self.trail.words();
        let trail = &mut self.trail;
        let row = &mut trail.rows[trail.chosen.len()];
        row.clear();
        row.extend(
            (0..words).map(|word| near.links(member, word, bits::below(trail.last + 1, word))),
        );
        trail.chosen.push(member);
        let options = &mut trail.options[trail.chosen.len()];
        options.clear();
        options.resize(words, 0);
        self.rule.branch(near, trail);
    }

    /// Tries the next option for the final member. Returns the rows in order, and whether the
    /// set is exact, if it is a result.
    fn try_final(&mut self, near: &dyn Neighbourhood) -> Option<([u32; MAX_ARITY], bool)> {
        let Trail { size, chosen, rows, options, .. } = &mut self.trail;
        let size = *size;
        let options = &mut options[size - 1];
        let final_member = bits::members(options).next()?;
        bits::remove(options, final_member);
        self.work += (size * size) as u64;

        let member = |at: usize| chosen.get(at).copied().unwrap_or(final_member);
        let row = |at: usize| near.row(member(at));
        let mut places = [0; MAX_ARITY];
        let mut sorted = [0; MAX_ARITY];
        for at in 0..size {
            places[at] = (0..size).filter(|&other| row(other) < row(at)).count();
            sorted[places[at]] = row(at);
        }
        let mut adjacent: [u8; MAX_ARITY] = std::array::from_fn(|place| 1 << place);
        let mut exact = adjacent;
        for (earlier, later) in
            (1..size).flat_map(|later| (0..later).map(move |earlier| (earlier, later)))
        {
            let links = rows[earlier][member(later) / 64];
            let bit = member(later) % 64;
            for (edges, word) in [(&mut adjacent, links.adjacent), (&mut exact, links.exact)] {
                let is_edge = (word >> bit & 1) as u8;
                edges[places[earlier]] |= is_edge << places[later];
                edges[places[later]] |= is_edge << places[earlier];
            }
        }
        let (order, is_exact) = match self.rule.order(&exact[..size]) {
            Some(order) => (order, true),
            None if adjacent == exact => return None,
            None => (self.rule.order(&adjacent[..size])?, false),
        };
        Some((order.map(|place| sorted[usize::from(place)]), is_exact))
    }
}

/// These are as in [`Search`](super::Search).
impl Grown {
    pub fn begin(&mut self, last: usize) {
        self.trail.last = last;
        self.has_begun = false;
    }

    pub fn fill(&mut self, near: &dyn Neighbourhood, out: &mut impl Output) -> Result<bool> {
        while !out.is_full() {
            if !self.reach_final(near) {
                return Ok(true);
            }
            if let Some((rows, exact)) = self.try_final(near) {
                out.push(&rows[..self.trail.size], exact)?;
            }
        }
        Ok(false)
    }

    pub fn count(&mut self, near: &dyn Neighbourhood) -> (u128, bool) {
        let mut count = 0;
        for _ in 0..TRIES {
            if !self.reach_final(near) {
                return (count, true);
            }
            if self.rule.is_certain(self.trail.size) {
                let options = &mut self.trail.options[self.trail.size - 1];
                count += bits::count(options) as u128;
                options.fill(0);
            } else {
                count += u128::from(self.try_final(near).is_some());
            }
        }
        (count, false)
    }

    pub fn any(&mut self, near: &dyn Neighbourhood) -> bool {
        while self.reach_final(near) {
            if self.try_final(near).is_some() {
                return true;
            }
        }
        false
    }

    pub fn work(&self) -> u64 {
        self.work
    }
}
