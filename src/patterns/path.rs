//! Paths: the connected sets that can be put in a line.

use super::connected::Connected;
use super::grown::{Edges, Order, Rule, Trail};
use super::neighbourhood::Neighbourhood;
use crate::collections::bits;
use crate::model::MAX_ARITY;

#[derive(Default)]
pub struct Path(Connected);

impl Rule for Path {
    fn branch(&mut self, near: &dyn Neighbourhood, trail: &mut Trail) {
        self.0.branch(near, trail);
    }

    fn order(&self, edges: &Edges) -> Option<Order> {
        let mut order = [0; MAX_ARITY];
        let mut dead_ends = [0; 1 << MAX_ARITY];
        let everyone = u8::MAX >> (MAX_ARITY - edges.len());
        line_up(edges, everyone, everyone, &mut order, &mut dead_ends).then_some(order)
    }
}

/// Lines up the members that are `left`, starting with one of those `allowed`. `dead_ends` holds,
/// for each set of members left, the starts that have already failed.
fn line_up(edges: &Edges, left: u8, allowed: u8, order: &mut Order, dead_ends: &mut [u8]) -> bool {
    for next in bits::in_word((left & allowed & !dead_ends[usize::from(left)]).into(), 0) {
        order[edges.len() - left.count_ones() as usize] = next as u8;
        if line_up(edges, left & !(1 << next), edges[next], order, dead_ends) {
            return true;
        }
        dead_ends[usize::from(left)] |= 1 << next;
    }
    left == 0
}
