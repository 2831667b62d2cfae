//! Sets that are grown from the root one member at a time, under a [`Rule`].
//!
//! Each set is reached once, whatever orders or centres it has. Its order is then worked out
//! from its rows and its edges alone, so that it is the same in every query.

use std::ops::Range;

use super::arrangement::{Arrangement, Edges, LinkedSet, Order};
use super::link_cache::LinkCache;
use super::neighbourhood::{Links, Neighbourhood, Output};
use crate::collections::bits;
use crate::model::pace::STEP;
use crate::model::{MAX_ARITY, Result};

pub trait Rule: Send {
    /// Fills in the options for the next member, just after one was chosen. They start empty.
    fn branch(&mut self, near: &dyn Neighbourhood, partial: &mut PartialSet);

    /// The order in which to report a full set, if it is a result.
    fn order(&self, edges: &Edges) -> Option<Order>;

    /// Whether each option for the final member makes a result, so that they can just be counted.
    fn is_certain(&self, _size: usize) -> bool {
        false
    }
}

/// A search in progress. All of its sets hold only the members up to `last`.
#[derive(Default)]
pub struct PartialSet {
    pub size: usize,
    pub last: usize,
    /// The root first.
    pub chosen: Vec<usize>,
    /// The neighbours of each chosen member, itself among them.
    pub neighbours: [Vec<Links>; MAX_ARITY],
    /// What is still to be tried as the first member, the second, and so on.
    pub options: [Vec<u64>; MAX_ARITY],
    pub cache: LinkCache,
}

impl PartialSet {
    pub fn words(&self) -> usize {
        bits::words(self.last + 1)
    }
}

/// How many options for the final member one call to `count` takes, which keeps it short.
const TRIES: usize = 256;
/// How much work one call may do, since a search can go far without finding a set.
const CALL_STEPS: u64 = STEP / 4;

/// Where a search has stopped.
enum Stop {
    /// There is an option for the final member.
    Final,
    Paused,
    End,
}

pub struct Grown {
    rule: Box<dyn Rule>,
    partial: PartialSet,
    /// Scratch space for the neighbours of the root.
    of_root: Vec<u64>,
    has_begun: bool,
    work: u64,
}

impl Grown {
    pub fn new(rule: Box<dyn Rule>, size: usize) -> Self {
        Self {
            rule,
            partial: PartialSet { size, ..PartialSet::default() },
            of_root: Vec::new(),
            has_begun: false,
            work: 0,
        }
    }

    /// Searches on until there is an option for the final member, or the work reaches `pause`.
    fn reach_final(&mut self, near: &dyn Neighbourhood, pause: u64) -> Stop {
        if !std::mem::replace(&mut self.has_begun, true) {
            self.partial.chosen.clear();
            self.choose(near, 0);
        }
        while let depth @ 1.. = self.partial.chosen.len() {
            if self.work >= pause {
                return Stop::Paused;
            }
            let options = &mut self.partial.options[depth];
            let next = bits::members(options).next();
            match next {
                None => _ = self.partial.chosen.pop(),
                Some(_) if depth + 1 == self.partial.size => return Stop::Final,
                Some(member) => {
                    bits::remove(options, member);
                    self.choose(near, member);
                }
            }
        }
        Stop::End
    }

    fn choose(&mut self, near: &dyn Neighbourhood, member: usize) {
        let words = self.partial.words();
        let partial = &mut self.partial;
        let around = &mut partial.neighbours[partial.chosen.len()];
        around.clear();
        let wanted = |word| bits::below(partial.last + 1, word);
        around.extend((0..words).map(|word| partial.cache.links(near, member, word, wanted(word))));
        self.work += 1 + words as u64;
        partial.chosen.push(member);
        let options = &mut partial.options[partial.chosen.len()];
        options.clear();
        options.resize(words, 0);
        self.rule.branch(near, partial);
    }

    /// Tries the next option for the final member. The set that it completes may be no result.
    fn try_final(&mut self, near: &dyn Neighbourhood) -> Option<Arrangement> {
        let PartialSet { size, chosen, neighbours, options, .. } = &mut self.partial;
        let size = *size;
        let options = &mut options[size - 1];
        let final_member = bits::members(options).next()?;
        bits::remove(options, final_member);
        // Finding the option passed over the empty words before it, at four to a step.
        self.work += (size * size + final_member / 256) as u64;

        let member = |at: usize| chosen.get(at).copied().unwrap_or(final_member);
        let mut set = [0; MAX_ARITY];
        (0..size).for_each(|at| set[at] = near.row(member(at)));
        let link = |earlier: usize, later| {
            let Links { adjacent, exact } = neighbours[earlier][member(later) / 64];
            let bit = member(later) % 64;
            Links { adjacent: adjacent >> bit, exact: exact >> bit }
        };
        LinkedSet::new(&set[..size], link).arrange(|edges| self.rule.order(edges))
    }
}

/// [`Search`](super::Search) documents these methods.
impl Grown {
    pub fn reset(&mut self) {
        self.partial.cache.clear();
    }

    pub fn order(&self, edges: &Edges) -> Option<Order> {
        self.rule.order(edges)
    }

    /// A set of three is a triangle or a wedge, so popcounts find how many there are.
    pub fn count_run(&mut self, near: &dyn Neighbourhood, lasts: Range<usize>) -> Option<u64> {
        const WEDGE: [u8; 3] = [0b111, 0b011, 0b101];
        if self.partial.size != 3 {
            return None;
        }
        let takes_wedges = self.rule.order(&WEDGE).is_some();
        let end = lasts.end;
        let of_root = &mut self.of_root;
        let others = |word| bits::below(end, word) & !u64::from(word == 0);
        of_root.clear();
        of_root
            .extend((0..bits::words(end)).map(|word| near.links(0, word, others(word)).adjacent));
        let in_run = |word| others(word) & !bits::below(lasts.start, word);
        let mut count = 0;
        // Every set has a neighbour of the root, and is counted from the later if it has two.
        for (rank, member) in bits::members(of_root).enumerate() {
            let is_last = member >= lasts.start;
            let first_word = if is_last { 0 } else { lasts.start / 64 };
            for (word, &linked) in of_root.iter().enumerate().skip(first_word) {
                let thirds = match (takes_wedges, is_last) {
                    (true, true) => others(word) & !linked,
                    (true, false) => in_run(word) & !linked,
                    (false, true) => bits::below(member, word) & linked,
                    (false, false) => 0,
                };
                count += u64::from(near.links(member, word, thirds).adjacent.count_ones());
            }
            count += if takes_wedges && is_last { rank as u64 } else { 0 };
        }
        Some(count)
    }

    pub fn begin(&mut self, last: usize) {
        self.partial.last = last;
        self.has_begun = false;
    }

    pub fn fill(&mut self, near: &dyn Neighbourhood, out: &mut impl Output) -> Result<bool> {
        let pause = self.work + CALL_STEPS;
        while !out.is_full() {
            match self.reach_final(near, pause) {
                Stop::Final => {}
                Stop::Paused => break,
                Stop::End => return Ok(true),
            }
            if let Some(Arrangement { rows, is_exact }) = self.try_final(near) {
                out.push(&rows[..self.partial.size], is_exact)?;
            }
        }
        Ok(false)
    }

    pub fn count(&mut self, near: &dyn Neighbourhood) -> (u128, bool) {
        let mut count = 0;
        let pause = self.work + CALL_STEPS;
        for _ in 0..TRIES {
            match self.reach_final(near, pause) {
                Stop::Final => {}
                Stop::Paused => break,
                Stop::End => return (count, true),
            }
            if self.rule.is_certain(self.partial.size) {
                let options = &mut self.partial.options[self.partial.size - 1];
                count += bits::count(options) as u128;
                options.fill(0);
            } else {
                count += u128::from(self.try_final(near).is_some());
            }
        }
        (count, false)
    }

    pub fn any(&mut self, near: &dyn Neighbourhood) -> bool {
        while let Stop::Final = self.reach_final(near, u64::MAX) {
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
