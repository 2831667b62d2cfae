//! Points that come and go (the paper's Appendix C): static trees of doubling sizes.
//!
//! New points wait in a short list. When it fills, it is merged with every smaller tree into one.
//! A point that leaves is only marked, and all is rebuilt once the marked outnumber the rest, so
//! memory follows the points present.

use super::build::build_tree;
use super::region::{ROUNDING, Region, TreeKind};
use super::space::Space;
use super::tree::Tree;
use crate::model::{Norm, Point, Result, memory};

/// Up to this many points are quicker to test one by one than to put in a tree.
const MOST_RECENT: usize = 64;

/// Where a stream keeps one point while it is alive. Another point may have the seat afterwards.
#[derive(Clone, Copy, PartialEq)]
pub struct Seat(pub u32);

impl Seat {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A seat, and a serial number that tells whether it still holds the same point.
#[derive(Clone, Copy)]
pub struct Ticket {
    pub seat: Seat,
    pub serial: u64,
}

/// A static tree, whose rows are places in its tickets.
struct Level {
    tree: Tree,
    tickets: Vec<Ticket>,
}

pub struct DynamicIndex {
    dim: usize,
    norm: Norm,
    recent: Vec<Ticket>,
    recent_coords: Vec<f64>,
    /// The static trees, largest first.
    trees: Vec<Level>,
}

impl DynamicIndex {
    pub fn new(dim: usize, norm: Norm) -> Self {
        Self { dim, norm, recent: Vec::new(), recent_coords: Vec::new(), trees: Vec::new() }
    }

    /// How many tickets the index holds, valid or not.
    pub fn len(&self) -> usize {
        self.recent.len() + self.trees.iter().map(|level| level.tickets.len()).sum::<usize>()
    }

    pub fn insert(&mut self, ticket: Ticket, position: &[f64]) {
        self.recent.push(ticket);
        self.recent_coords.extend_from_slice(position);
    }

    /// Merges and prunes as needed, given that at most `valid` tickets pass `is_valid`. If it
    /// fails, nothing has changed.
    pub fn tidy(&mut self, valid: usize, is_valid: impl Fn(Ticket) -> bool) -> Result<()> {
        let is_stale = self.len() > 2 * valid + MOST_RECENT;
        if self.recent.len() < MOST_RECENT && !is_stale {
            return Ok(());
        }
        let mut kept = self.trees.len();
        let mut size = self.recent.len();
        while kept > 0 && (is_stale || self.trees[kept - 1].tickets.len() < 2 * size) {
            kept -= 1;
            size += self.trees[kept].tickets.len();
        }
        let in_trees = self.trees[kept..].iter().flat_map(|Level { tree, tickets }| {
            tree.space
                .rows
                .iter()
                .map(|&row| tickets[row as usize])
                .zip(tree.space.coords.chunks_exact(self.dim))
        });
        let mut tickets = Vec::new();
        let mut coords = Vec::new();
        memory::reserve(&mut tickets, size)?;
        memory::reserve(&mut coords, size * self.dim)?;
        for (ticket, position) in
            self.recent_points().chain(in_trees).filter(|point| is_valid(point.0))
        {
            tickets.push(ticket);
            coords.extend_from_slice(position);
        }
        // If many have left, the rest stay in the list, which then has room for a while.
        if tickets.len() < MOST_RECENT * 3 / 4 {
            self.trees.truncate(kept);
            self.recent = tickets;
            self.recent_coords = coords;
            return Ok(());
        }
        let tree =
            build_tree(Space::stored(coords, self.dim, self.norm)?, TreeKind::for_dim(self.dim))?;
        self.trees.truncate(kept);
        self.trees.push(Level { tree, tickets });
        self.recent.clear();
        self.recent_coords.clear();
        Ok(())
    }

    fn recent_points(&self) -> impl Iterator<Item = (Ticket, &[f64])> {
        self.recent.iter().copied().zip(self.recent_coords.chunks_exact(self.dim))
    }

    /// Shows `visit` each ticket within `reach` of `position`, valid or not, with its distance.
    pub fn near(&self, position: &[f64], reach: f64, mut visit: impl FnMut(Ticket, f64)) {
        let mut test = |ticket, there: &[f64]| {
            let distance = self.norm.between(position, there);
            if distance <= reach {
                visit(ticket, distance);
            }
        };
        self.recent_points().for_each(|(ticket, there)| test(ticket, there));
        for Level { tree, tickets } in &self.trees {
            let space = &*tree.space;
            let here = Region::Box { low: position, high: position };
            tree.walk(0, |index, node| {
                let may_reach = match tree.regions.get(index) {
                    Region::Ball { centre, radius } => {
                        self.norm.between(position, space.position(centre))
                            <= (radius + reach) * (1.0 + ROUNDING)
                    }
                    region => space.may_reach(here, region, reach),
                };
                if may_reach && tree.is_leaf(index) {
                    for point in (node.start..node.end).map(Point) {
                        test(tickets[space.rows[point.index()] as usize], space.position(point));
                    }
                }
                may_reach
            });
        }
    }
}
