//! Paths: the connected sets that can be put in a line.

use super::arrangement::{Edges, Order, everyone};
use super::connected::{Connected, line_up};
use super::grown::{Rule, Trail};
use super::neighbourhood::Neighbourhood;

#[derive(Default)]
pub struct Path(Connected);

impl Rule for Path {
    fn branch(&mut self, near: &dyn Neighbourhood, trail: &mut Trail) {
        self.0.branch(near, trail);
    }

    fn order(&self, edges: &Edges) -> Option<Order> {
        let all = everyone(edges);
        line_up(edges, all, all, all)
    }
}
