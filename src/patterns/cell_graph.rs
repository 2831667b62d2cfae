//! Cells with a number of points in each, and which cells are adjacent.

use super::neighbourhood::Neighbourhood;
use crate::collections::bits;
use crate::model::{Result, fail, memory};

/// The adjacency of this many members takes 512 MB.
const MOST_MEMBERS: usize = 65_536;

#[derive(Default)]
pub struct CellGraph {
    pub words: usize,
    adjacency: Vec<u64>,
    pub weights: Vec<u32>,
    /// The weights again, one bit position to an entry, so that a set is weighed by popcounts.
    planes: Vec<[u64; 32]>,
    /// How many bit positions of the weights are in use.
    depth: usize,
}

/// The part of a set of cells that lies in one word.
#[derive(Clone, Copy)]
pub struct Word {
    word: usize,
    cells: u64,
}

impl CellGraph {
    /// Starts again with `len` empty cells, linked as `links(cell, word, wanted)` says.
    pub fn link(&mut self, len: usize, links: impl Fn(usize, usize, u64) -> u64) -> Result<()> {
        self.words = bits::words(len);
        self.adjacency.clear();
        memory::reserve(&mut self.adjacency, len * self.words)?;
        for cell in 0..len {
            let neighbours = (0..self.words).map(|word| links(cell, word, bits::below(len, word)));
            self.adjacency.extend(neighbours);
        }
        self.weights.resize(len, 0);
        self.planes.resize(self.words, [0; 32]);
        self.empty();
        Ok(())
    }

    /// Starts again with one cell for each of the first `len` members. The root's cell is left
    /// empty.
    pub fn of_members(&mut self, near: &impl Neighbourhood, len: usize) -> Result<()> {
        if len > MOST_MEMBERS {
            fail!(
                Limit,
                "row {} has {len} durable neighbours, and cliques are counted among at most \
                 {MOST_MEMBERS} distinct ones; raise eps or tau, or lower the radius",
                near.row(0)
            );
        }
        self.link(len, |member, word, wanted| near.links(member, word, wanted).adjacent)?;
        (1..len).for_each(|member| self.reweigh(member, 1));
        Ok(())
    }

    pub fn empty(&mut self) {
        self.weights.fill(0);
        self.planes.fill([0; 32]);
        self.depth = 0;
    }

    #[inline]
    pub fn reweigh(&mut self, cell: usize, weight: u32) {
        let flipped = std::mem::replace(&mut self.weights[cell], weight) ^ weight;
        for plane in bits::in_word(flipped.into(), 0) {
            self.planes[cell / 64][plane] ^= 1 << (cell % 64);
        }
        self.depth = self.depth.max(32 - weight.leading_zeros() as usize);
    }

    /// The cells adjacent to `cell`, itself among them.
    #[inline]
    pub fn neighbours(&self, cell: usize) -> &[u64] {
        &self.adjacency[cell * self.words..][..self.words]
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
    pub fn pairs(&self, cells: &[u64], earlier: &mut Vec<Word>) -> u64 {
        earlier.clear();
        let mut total = 0;
        for (word, &here) in cells.iter().enumerate().filter(|(_, here)| **here != 0) {
            for cell in bits::in_word(here, word) {
                let neighbours = self.neighbours(cell);
                let weight = u64::from(self.weights[cell]);
                let mut near = self.weigh(word, here & neighbours[word] & bits::below(cell, word));
                for &Word { word, cells } in earlier.iter() {
                    let cells = cells & neighbours[word];
                    if self.depth == 1 {
                        near += u64::from(cells.count_ones());
                    } else if cells != 0 {
                        near += self.weigh(word, cells);
                    }
                }
                total += weight * near + weight * (weight - 1) / 2;
            }
            earlier.push(Word { word, cells: here });
        }
        total
    }
}
