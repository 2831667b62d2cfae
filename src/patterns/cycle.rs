//! Cycles: the connected sets that can be put in a ring.
//!
//! Every member of a ring has two neighbours in it. A set is given up once the members still to
//! come could not make up for what the chosen ones lack.

use super::arrangement::{Edges, Order, everyone};
use super::connected::{ConnectedSets, line_up};
use super::grown::{PartialSet, Rule};
use super::neighbourhood::{Links, Neighbourhood};

#[derive(Default)]
pub struct Cycle(ConnectedSets);

impl Rule for Cycle {
    fn branch(&mut self, near: &dyn Neighbourhood, partial: &mut PartialSet) {
        self.0.branch(near, partial);
        let PartialSet { size, chosen, neighbours, options, .. } = partial;
        let neighbours = &neighbours[..chosen.len()];
        let to_come = *size - chosen.len();
        let next = &mut options[chosen.len()];
        // A member is among its own neighbours, so one that lacks nothing has three.
        let lack = |around: &[Links]| {
            let links = chosen
                .iter()
                .filter(|&&other| around[other / 64].adjacent >> (other % 64) & 1 != 0);
            3_usize.saturating_sub(links.count())
        };
        if neighbours.iter().map(|around| lack(around)).sum::<usize>() > 2 * to_come {
            return next.fill(0);
        }
        // Earlier options are also what later members are chosen from, so only the last can go.
        if to_come > 1 {
            return;
        }
        for (word, next) in next.iter_mut().enumerate() {
            let mut near_one = 0;
            let mut near_two = 0;
            for around in neighbours {
                near_two |= near_one & around[word].adjacent;
                near_one |= around[word].adjacent;
                if lack(around) > 0 {
                    *next &= around[word].adjacent;
                }
            }
            *next &= near_two;
        }
    }

    /// The first member stays first, and the others line up between two of its neighbours.
    fn order(&self, edges: &Edges) -> Option<Order> {
        line_up(edges, everyone(edges) & !1, edges[0], edges[0])
    }
}
