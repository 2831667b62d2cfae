//! Sets that are grown from the anchor one member at a time, under a [`Rule`].
//!
//! Each set is reached once, whatever orders or centres it has. Its order is then worked out
//! from its rows and its edges alone, so that it is the same in every query.

use super::shape::Shape;
use crate::collections::bits;
use crate::model::{Batch, Group, MAX_ARITY, Result};
use crate::points::{Ball, Links};

/// For each member of a set, the members that it is adjacent to, itself among them.
pub type Edges = [u8];
/// Places in a set.
pub type Order = [u8; MAX_ARITY];

pub trait Rule: Send {
    /// Fills in the options for the next member, just after one was chosen. They start empty.
    fn branch(&mut self, ball: &Ball, trail: &mut Trail);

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
    /// The anchor first.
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
    fn reach_final(&mut self, ball: &Ball) -> bool {
        if !std::mem::replace(&mut self.has_begun, true) {
            self.trail.chosen.clear();
            self.choose(ball, 0);
        }
        while let depth @ 1.. = self.trail.chosen.len() {
            let options = &mut self.trail.options[depth];
            let next = bits::members(options).next();
            match next {
                None => _ = self.trail.chosen.pop(),
                Some(_) if depth + 1 == self.trail.size => return true,
                Some(member) => {
                    bits::remove(options, member);
                    self.choose(ball, member);
                }
            }
        }
        false
    }

    fn choose(&mut self, ball: &Ball, member: usize) {
        let (words, trail) = (self.trail.words(), &mut self.trail);
        let row = &mut trail.rows[trail.chosen.len()];
        row.clear();
        row.extend(
            (0..words).map(|word| ball.links(member, word, bits::below(trail.last + 1, word))),
        );
        trail.chosen.push(member);
        let options = &mut trail.options[trail.chosen.len()];
        options.clear();
        options.resize(words, 0);
        self.rule.branch(ball, trail);
    }

    /// Tries the next option for the final member. Returns the rows in order, and whether the
    /// set is exact, if it is a result.
    fn try_final(&mut self, ball: &Ball) -> Option<([u32; MAX_ARITY], bool)> {
        let Trail { size, chosen, rows, options, .. } = &mut self.trail;
        let (size, options) = (*size, &mut options[*size - 1]);
        let final_member = bits::members(options).next()?;
        bits::remove(options, final_member);
        self.work += (size * size) as u64;

        let member = |at: usize| chosen.get(at).copied().unwrap_or(final_member);
        let row = |at: usize| ball.members[member(at)].row;
        let (mut places, mut sorted) = ([0; MAX_ARITY], [0; MAX_ARITY]);
        for at in 0..size {
            places[at] = (0..size).filter(|&other| row(other) < row(at)).count();
            sorted[places[at]] = row(at);
        }
        let mut adjacent: [u8; MAX_ARITY] = std::array::from_fn(|place| 1 << place);
        let mut exact = adjacent;
        for (earlier, later) in
            (1..size).flat_map(|later| (0..later).map(move |earlier| (earlier, later)))
        {
            let (links, bit) = (rows[earlier][member(later) / 64], member(later) % 64);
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

impl Shape for Grown {
    fn begin(&mut self, last: usize) {
        (self.trail.last, self.has_begun) = (last, false);
    }

    fn fill(&mut self, ball: &Ball, out: &mut Batch, until: usize) -> Result<bool> {
        while out.len() < until {
            if !self.reach_final(ball) {
                return Ok(true);
            }
            if let Some((rows, exact)) = self.try_final(ball) {
                let ([start, end], members) =
                    (ball.lifespan(self.trail.last), &rows[..self.trail.size]);
                out.reserve(1)?;
                out.push(Group { members, start, end, durability: end - start, exact });
            }
        }
        Ok(false)
    }

    fn count(&mut self, ball: &Ball) -> Result<(u128, bool)> {
        let mut count = 0;
        for _ in 0..256 {
            if !self.reach_final(ball) {
                return Ok((count, true));
            }
            if self.rule.is_certain(self.trail.size) {
                let options = &mut self.trail.options[self.trail.size - 1];
                count += bits::count(options) as u128;
                options.fill(0);
            } else {
                count += u128::from(self.try_final(ball).is_some());
            }
        }
        Ok((count, false))
    }

    fn any(&mut self, ball: &Ball) -> bool {
        while self.reach_final(ball) {
            if self.try_final(ball).is_some() {
                return true;
            }
        }
        false
    }

    fn work(&self) -> u64 {
        self.work
    }
}
