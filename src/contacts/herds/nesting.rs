//! Since when entities have been connected without a break.
//!
//! Within a component, the sets that have been connected since different times nest, so they make a
//! binary tree whose leaves are the entities. A node is a herd unless its parent has the same start.
//! A merger adds a root. A split ends each herd that it cuts, and leaves its parts with the same
//! start.

use std::ops::Range;

use super::archive::{Archive, Set};
use super::forest::Merger;
use crate::model::{Result, memory};

const NONE: u32 = u32::MAX;
/// As a node's `part`: its members stay with their leader, or go different ways.
const STAYS: u32 = u32::MAX;
const CUT: u32 = u32::MAX - 1;
/// The work of one visit to a node.
const NODE_STEPS: u64 = 4;

#[derive(Default)]
pub struct Nesting {
    /// Each entity brings its leaf, and then one node for any use.
    nodes: Vec<Node>,
    unused: Vec<u32>,
    /// By leader, the root of its component.
    roots: Vec<u32>,
    split: Split,
    pub work: u64,
}

#[derive(Clone, Copy)]
struct Node {
    since: f64,
    parent: u32,
    /// The smaller first.
    children: [u32; 2],
    size: u32,
    lowest: u32,
    /// Only of a root.
    leader: u32,
    /// During a split, the new leader of all its members, or [`STAYS`] or [`CUT`].
    part: u32,
    saved: Set,
}

/// A herd, at the moment that it ends.
#[derive(Clone, Copy)]
pub struct Herd {
    pub start: f64,
    pub size: u32,
    /// Its member with the lowest number.
    pub lowest: u32,
    node: u32,
}

/// The splits of one instant, which are made together.
#[derive(Default)]
struct Split {
    /// Nodes whose members all leave together, and whose ancestors are yet to be marked as cut.
    leaving: Vec<u32>,
    /// What is left of the walk over the cut nodes.
    visits: Vec<Visit>,
    /// The old leader of the tree that is being walked.
    leader: u32,
    pieces: Vec<Piece>,
    /// The pieces of each walked node that waits for its parent.
    runs: Vec<Range<usize>>,
    /// By leader, the place of its last piece.
    last_pieces: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Visit {
    Enter(u32),
    Leave(u32),
}

/// The members of a cut node that go with one leader.
#[derive(Clone, Copy)]
struct Piece {
    leader: u32,
    node: u32,
}

/// What one step of a split came to.
pub enum Splitting {
    Ended(Herd),
    Continues,
    Done,
}

fn leaf(entity: u32) -> u32 {
    2 * entity
}

impl Nesting {
    /// Makes room for the entities numbered below `entities`.
    pub fn grow(&mut self, entities: usize) -> Result<()> {
        let known = self.roots.len();
        let extra = entities - known;
        memory::reserve(&mut self.nodes, 2 * extra)?;
        memory::reserve(&mut self.roots, extra)?;
        memory::reserve(&mut self.split.last_pieces, extra)?;
        let used = entities - self.unused.len();
        memory::reserve(&mut self.unused, used)?;
        for entity in known as u32..entities as u32 {
            let alone = Node {
                since: f64::NEG_INFINITY,
                parent: NONE,
                children: [NONE; 2],
                size: 1,
                lowest: entity,
                leader: entity,
                part: STAYS,
                saved: Set::of(entity),
            };
            self.nodes.extend([alone; 2]);
            self.unused.push(leaf(entity) + 1);
            self.roots.push(leaf(entity));
            self.split.last_pieces.push(0);
        }
        Ok(())
    }

    fn node(&mut self, node: u32) -> &mut Node {
        &mut self.nodes[node as usize]
    }

    fn size(&self, node: u32) -> u32 {
        self.nodes[node as usize].size
    }

    /// Makes `node` the parent of two others, and a root.
    #[inline]
    fn set_children(&mut self, node: u32, [a, b]: [u32; 2], since: f64) {
        self.node(a).parent = node;
        self.node(b).parent = node;
        *self.node(node) = Node {
            since,
            parent: NONE,
            children: if self.size(a) <= self.size(b) { [a, b] } else { [b, a] },
            size: self.size(a) + self.size(b),
            lowest: self.nodes[a as usize].lowest.min(self.nodes[b as usize].lowest),
            leader: NONE,
            part: STAYS,
            saved: Set::UNSAVED,
        };
        self.work += NODE_STEPS;
    }

    #[inline]
    fn join(&mut self, children: [u32; 2], since: f64) -> u32 {
        let node = self.unused.pop().expect("a forest has fewer inner nodes than leaves");
        self.set_children(node, children, since);
        node
    }

    fn set_root(&mut self, leader: u32, root: u32) {
        self.roots[leader as usize] = root;
        self.node(root).leader = leader;
        self.node(root).parent = NONE;
    }

    pub fn merge(&mut self, merger: Merger, now: f64) {
        let [a, b] = [merger.leader, merger.former_leader].map(|of| self.roots[of as usize]);
        let [small, mut beside] = if self.size(a) <= self.size(b) { [a, b] } else { [b, a] };
        // The nodes of one instant are one herd in any shape, so they are kept balanced.
        while self.node(beside).since == now && self.size(beside) > self.size(small) {
            beside = self.node(beside).children[0];
        }
        let mut above = self.node(beside).parent;
        let mut joined = self.join([small, beside], now);
        while above != NONE {
            let Node { parent, children: [_, larger], .. } = *self.node(above);
            self.set_children(above, [joined, larger], now);
            joined = above;
            above = parent;
        }
        self.set_root(merger.leader, joined);
    }

    /// Says that an entity goes with a new leader in the next split.
    pub fn send_off(&mut self, entity: u32, leader: u32) -> Result<()> {
        let mut node = leaf(entity);
        loop {
            self.work += NODE_STEPS;
            // The old leader stays, so a node that leaves has a parent.
            let parent = self.node(node).parent;
            let [a, b] = self.node(parent).children;
            let sibling = self.node(if a == node { b } else { a });
            if sibling.part != leader {
                self.node(node).part = leader;
                return memory::push(&mut self.split.leaving, node);
            }
            sibling.part = STAYS;
            node = parent;
        }
    }

    /// Takes one step of the split, once all who leave have been sent off. The members of a herd
    /// that ends can be saved until the next step.
    #[inline]
    pub fn split(&mut self) -> Result<Splitting> {
        self.work += NODE_STEPS;
        if let Some(node) = self.split.leaving.pop() {
            self.cut_above(node)?;
            return Ok(Splitting::Continues);
        }
        match self.split.visits.pop() {
            Some(Visit::Enter(node)) => self.enter(node),
            Some(Visit::Leave(node)) => self.leave(node).map(|()| Splitting::Continues),
            None => Ok(Splitting::Done),
        }
    }

    fn cut_above(&mut self, mut node: u32) -> Result<()> {
        // It may have become part of a larger node that leaves.
        if self.node(node).part == STAYS {
            return Ok(());
        }
        loop {
            self.work += 1;
            let parent = self.node(node).parent;
            if parent == NONE {
                return memory::push(&mut self.split.visits, Visit::Enter(node));
            }
            if std::mem::replace(&mut self.node(parent).part, CUT) == CUT {
                return Ok(());
            }
            node = parent;
        }
    }

    #[inline]
    fn enter(&mut self, node: u32) -> Result<Splitting> {
        let Node { since, parent, children: [smaller, larger], size, lowest, leader, part, .. } =
            *self.node(node);
        if part != CUT {
            self.node(node).part = STAYS;
            let first = self.split.pieces.len();
            let leader = if part == STAYS { self.split.leader } else { part };
            self.split.add(Piece { leader, node })?;
            memory::push(&mut self.split.runs, first..first + 1)?;
            return Ok(Splitting::Continues);
        }
        // The larger child is walked last, so that only the pieces of the smaller need move.
        memory::reserve(&mut self.split.visits, 3)?;
        self.split.visits.extend([Visit::Leave(node), Visit::Enter(larger), Visit::Enter(smaller)]);
        if parent == NONE {
            self.split.leader = leader;
        } else if self.node(parent).since == since {
            return Ok(Splitting::Continues);
        }
        Ok(Splitting::Ended(Herd { start: since, size, lowest, node }))
    }

    /// Replaces a cut node by one piece for each leader, from the pieces of its children.
    #[inline]
    fn leave(&mut self, node: u32) -> Result<()> {
        let Node { since, parent, .. } = *self.node(node);
        self.unused.push(node);
        let [larger, smaller] = [(); 2].map(|()| self.split.runs.pop().unwrap_or_default());
        for at in smaller {
            self.work += 1;
            let piece = self.split.pieces[at];
            let last = self.split.last_pieces[piece.leader as usize];
            if larger.contains(&last) {
                let other = self.split.pieces[last].node;
                self.split.pieces[last].node = self.join([piece.node, other], since);
            } else {
                self.split.add(piece)?;
            }
        }
        let run = larger.start..self.split.pieces.len();
        if parent != NONE {
            return memory::push(&mut self.split.runs, run);
        }
        for at in run {
            let Piece { leader, node } = self.split.pieces[at];
            self.set_root(leader, node);
        }
        self.split.pieces.clear();
        Ok(())
    }

    /// For each node, a member of each of its children, and its start.
    pub fn connections(&self) -> Result<Vec<([u32; 2], f64)>> {
        let mut is_inner = memory::collect((0..self.nodes.len()).map(|node| node % 2 == 1))?;
        self.unused.iter().for_each(|&node| is_inner[node as usize] = false);
        let inner = self.nodes.iter().zip(is_inner).filter(|&(_, is_inner)| is_inner);
        memory::collect(inner.map(|(node, _)| {
            let [a, b] = node.children.map(|child| self.nodes[child as usize].lowest);
            ([a.min(b), a.max(b)], node.since)
        }))
    }

    /// Puts a herd's members in an archive, which must be the same each time. Only the nodes that
    /// are new since they were last saved take room and time.
    pub fn save(&mut self, herd: &Herd, archive: &mut Archive) -> Result<Set> {
        let mut node = herd.node;
        while self.node(herd.node).saved == Set::UNSAVED {
            self.work += NODE_STEPS;
            let children = self.node(node).children;
            let halves = children.map(|child| self.nodes[child as usize].saved);
            if let Some(side) = halves.iter().position(|&half| half == Set::UNSAVED) {
                node = children[side];
            } else {
                self.node(node).saved = archive.unite(halves)?;
                node = self.node(node).parent;
            }
        }
        Ok(self.node(herd.node).saved)
    }
}

impl Split {
    #[inline]
    fn add(&mut self, piece: Piece) -> Result<()> {
        self.last_pieces[piece.leader as usize] = self.pieces.len();
        memory::push(&mut self.pieces, piece)
    }
}
