//! A crowded neighbourhood as cells, for work whose cost should not depend on the answer.
//!
//! A cell here is any set of points with the same neighbours: a cell of the cut, coincident
//! points, or a node that everything else is wholly within or wholly beyond the radius of.

use std::ops::Range;

use super::kernel::Lanes;
use super::region::Regions;
use super::tree::Tree;
use super::{Ball, Life, Scope, bits};
use crate::model::{Result, fail, memory};

/// The adjacency of this many cells takes 32 MB.
const MOST_CELLS: usize = 16_384;
/// And of this many, 512 MB.
const MOST_MEMBERS: usize = 65_536;

/// Cells with a number of points in each, and which cells are adjacent.
#[derive(Default)]
pub struct Crowd {
    pub words: usize,
    rows: Vec<u64>,
    pub weights: Vec<u32>,
    /// The weights again, one bit position to an entry, so that a set is weighed by popcounts.
    planes: Vec<[u64; 32]>,
    /// Bit positions in use.
    depth: usize,
}

impl Crowd {
    /// Empty cells, linked as `links(cell, word, wanted)` says.
    fn link(&mut self, len: usize, links: impl Fn(usize, usize, u64) -> u64) -> Result<()> {
        self.words = bits::words(len);
        self.rows.clear();
        memory::reserve(&mut self.rows, len * self.words)?;
        for cell in 0..len {
            let row = (0..self.words).map(|word| links(cell, word, bits::below(len, word)));
            self.rows.extend(row);
        }
        self.weights.resize(len, 0);
        self.planes.resize(self.words, [0; 32]);
        self.empty();
        Ok(())
    }

    /// One cell for each of the first `len` members of a ball, with the anchor's left empty.
    pub fn of_ball(&mut self, ball: &Ball, len: usize) -> Result<()> {
        if len > MOST_MEMBERS {
            fail!(
                Limit,
                "row {} has {len} durable neighbours, and cliques are counted among at most \
                 {MOST_MEMBERS} distinct ones; raise eps or tau, or lower the radius",
                ball.members[0].row
            );
        }
        self.link(len, |member, word, wanted| ball.links(member, word, wanted).adjacent)?;
        (1..len).for_each(|member| self.reweigh(member, 1));
        Ok(())
    }

    pub(super) fn empty(&mut self) {
        self.weights.fill(0);
        self.planes.fill([0; 32]);
        self.depth = 0;
    }

    #[inline]
    pub(super) fn reweigh(&mut self, cell: usize, weight: u32) {
        let flipped = std::mem::replace(&mut self.weights[cell], weight) ^ weight;
        for plane in bits::in_word(flipped.into(), 0) {
            self.planes[cell / 64][plane] ^= 1 << (cell % 64);
        }
        self.depth = self.depth.max(32 - weight.leading_zeros() as usize);
    }

    /// The cells adjacent to `cell`, itself among them.
    #[inline]
    pub fn row(&self, cell: usize) -> &[u64] {
        &self.rows[cell * self.words..][..self.words]
    }

    /// The cells of one word that are not empty.
    pub fn occupied(&self, word: usize) -> u64 {
        self.planes[word][..self.depth].iter().fold(0, |any, plane| any | plane)
    }

    /// The number of points in these cells of one word.
    #[inline(always)]
    pub fn weigh(&self, word: usize, cells: u64) -> u64 {
        let planes = self.planes[word][..self.depth].iter().rev();
        planes.fold(0, |sum, plane| 2 * sum + u64::from((plane & cells).count_ones()))
    }

    /// The number of adjacent pairs of points within these cells. `earlier` is scratch space.
    #[inline(always)]
    pub fn pairs(&self, cells: &[u64], earlier: &mut Vec<(usize, u64)>) -> u64 {
        earlier.clear();
        let mut total = 0;
        for (word, &here) in cells.iter().enumerate().filter(|(_, here)| **here != 0) {
            for cell in bits::in_word(here, word) {
                let (row, weight) = (self.row(cell), u64::from(self.weights[cell]));
                let mut near = self.weigh(word, here & row[word] & bits::below(cell, word));
                let common = earlier.iter().map(|&(word, cells)| (word, cells & row[word]));
                for (word, cells) in common {
                    if self.depth == 1 {
                        near += u64::from(cells.count_ones());
                    } else if cells != 0 {
                        near += self.weigh(word, cells);
                    }
                }
                total += weight * near + weight * (weight - 1) / 2;
            }
            earlier.push((word, here));
        }
        total
    }
}

pub struct Cells {
    /// Linked, and empty.
    pub crowd: Crowd,
    /// Each with its cell.
    pub lives: Vec<(Life, u32)>,
    /// The cells of the anchors' own block.
    pub home: Range<u32>,
}

impl Cells {
    /// Sorts into cells the points that last `floor` and may be near `anchors`, which are slots
    /// of one block. Returns nothing unless `pays(cells, points)` for their numbers.
    pub fn around(
        scope: &Scope,
        anchors: Range<usize>,
        floor: f64,
        pays: impl Fn(usize, usize) -> bool,
    ) -> Result<Option<Self>> {
        let (timelines, tree) = (&*scope.timelines, &*scope.timelines.tree);
        let lives = &timelines.lives[anchors.clone()];
        let mut around = Regions::new(tree.regions.kind(), tree.space.dim);
        around.enclose(&tree.space, lives.iter().map(|life| life.point));
        let mut blocks = Vec::new();
        timelines.blocks_near(around.get(0), scope.reach(), |index, _| blocks.push(index));

        let (mut delegates, mut found, mut home) = (Vec::new(), Vec::new(), 0..0);
        for block in blocks {
            let (slots, first_cell) = (tree.nodes[block].points(), delegates.len() as u32);
            // Each point's delegate, and from then on each delegate's cell.
            let delegate_of = delegates_in(scope, block)?;
            let mut cell_of = memory::filled(u32::MAX, slots.len())?;
            for life in timelines.lives[slots.clone()].iter().filter(|life| life.length() >= floor)
            {
                let delegate = delegate_of[life.point as usize - slots.start];
                let cell = &mut cell_of[delegate as usize - slots.start];
                if *cell == u32::MAX {
                    *cell = delegates.len() as u32;
                    delegates.push(delegate);
                }
                memory::push(&mut found, (*life, *cell))?;
                if delegates.len() > MOST_CELLS {
                    return Ok(None);
                }
            }
            if slots.contains(&anchors.start) {
                home = first_cell..delegates.len() as u32;
            }
        }
        if !pays(delegates.len(), found.len()) {
            return Ok(None);
        }

        let mut lanes = Lanes::new(scope.adjacency.clone());
        lanes.load(lives[0].point, delegates.len(), delegates.iter().copied())?;
        let mut crowd = Crowd::default();
        crowd
            .link(delegates.len(), |cell, word, wanted| lanes.links(cell, word, wanted).adjacent)?;
        Ok(Some(Self { crowd, lives: found, home }))
    }
}

/// For each point of a block, a point of its cell that stands for the whole cell.
fn delegates_in(scope: &Scope, block: usize) -> Result<Vec<u32>> {
    let (tree, cut) = (&*scope.timelines.tree, scope.adjacency.cut.as_deref());
    let limit = cut.map_or(0.0, |cut| cut.limit);
    let mut delegates = Vec::new();
    memory::reserve(&mut delegates, tree.nodes[block].points().len())?;
    tree.walk(block, |index, node| {
        if node.bound <= limit || is_uniform(scope, tree, index) {
            delegates.extend(node.points().map(|_| node.start));
            return false;
        }
        if tree.is_leaf(index) {
            let cell = |point| cut.and_then(|cut| cut.cell_of(point));
            delegates.extend((node.start..node.end).map(|point| match cell(point) {
                None => point,
                own => (node.start..point).find(|&other| cell(other) == own).unwrap_or(point),
            }));
        }
        true
    });
    Ok(delegates)
}

/// Whether every point is adjacent to all the points of a node or to none.
fn is_uniform(scope: &Scope, tree: &Tree, node: usize) -> bool {
    let (region, inner) = (tree.regions.get(node), scope.adjacency.inner);
    let mut uniform = tree.nodes[node].size <= inner;
    tree.walk(0, |index, _| {
        let other = tree.regions.get(index);
        let on_rim = uniform
            && tree.space.may_reach(region, other, scope.adjacency.reach())
            && !tree.space.must_reach(region, other, inner);
        uniform &= !(on_rim && tree.is_leaf(index));
        on_rim
    });
    uniform
}
