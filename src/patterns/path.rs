//! Paths: the connected sets that can be put in a line.

use super::arrangement::{Edges, Order, everyone};
use super::connected::{ConnectedSets, line_up};
use super::grown::{PartialSet, Rule};
use super::neighbourhood::Neighbourhood;

#[derive(Default)]
pub struct Path(ConnectedSets);

impl Rule for Path {
    fn branch(&mut self, near: &dyn Neighbourhood, partial: &mut PartialSet) {
        self.0.branch(near, partial);
    }

    fn order(&self, edges: &Edges) -> Option<Order> {
        let all = everyone(edges);
        line_up(edges, all, all, all)
    }
}
