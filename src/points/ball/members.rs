//! One anchor and its elders: all that a pattern needs to know.
//!
//! Member 0 is the anchor, and the elders follow, latest end first. A set's lifespan therefore
//! depends only on its *last* member, and lowering tau extends a prefix. The ball of an aggregate
//! pair holds juniors too, and is in order of start instead.

use crate::collections::bits;
use crate::model::{Life, Result, memory};
use crate::patterns::{Links, Neighbourhood};
use crate::points::adjacency::Adjacency;
use crate::points::kernel::Lanes;

pub struct Ball {
    pub members: Vec<Life>,
    /// The members that are adjacent to the anchor at eps 0, in a ball of one hop.
    pub exact: Vec<u64>,
    lanes: Lanes,
}

impl Ball {
    pub fn new(adjacency: Adjacency) -> Self {
        Self { members: Vec::new(), exact: Vec::new(), lanes: Lanes::new(adjacency) }
    }

    /// A ball of these members, under an adjacency without cells.
    pub fn of(adjacency: Adjacency, members: Vec<Life>) -> Result<Self> {
        let mut ball = Self { members, ..Self::new(adjacency) };
        ball.load().map(|()| ball)
    }

    /// Readies the members that it has been given, under an adjacency without cells.
    pub fn load(&mut self) -> Result<()> {
        let Self { members, exact, lanes } = self;
        memory::refill(exact, u64::MAX, bits::words(members.len()))?;
        lanes.load(members[0].point(), members.len(), members.iter().map(Life::point))
    }

    pub fn select(&mut self, lives: &[Life], lanes: &Lanes, indices: &[u32]) -> Result<()> {
        self.members.clear();
        memory::reserve(&mut self.members, indices.len())?;
        self.lanes.select(lanes, indices, |index| self.members.push(lives[index]))?;
        let lanes = &self.lanes;
        let len = indices.len();
        self.exact.clear();
        self.exact.extend((0..bits::words(len)).map(|word| match lanes.layout.adjacency.cut {
            None => u64::MAX,
            Some(_) => lanes.links(0, word, bits::below(len, word)).exact,
        }));
        Ok(())
    }

    pub fn work(&self) -> u64 {
        self.lanes.work()
    }

    /// The lifespan of every set whose last member is `last`.
    #[inline]
    pub fn lifespan(&self, last: usize) -> [f64; 2] {
        let anchor = &self.members[0];
        let end = self.members[last].end;
        [anchor.start, if end < anchor.end { end } else { anchor.end }]
    }

    #[inline]
    pub fn durability(&self, last: usize) -> f64 {
        let [start, end] = self.lifespan(last);
        end - start
    }

    /// The first member that makes a set fall short of `floor` by being its last, or one past the
    /// end if none does.
    pub fn cutoff(&self, floor: f64) -> usize {
        let anchor = &self.members[0];
        if anchor.length() < floor {
            return 1;
        }
        if self.members[self.members.len() - 1].end - anchor.start >= floor {
            return self.members.len();
        }
        1 + self.members[1..].partition_point(|elder| elder.end - anchor.start >= floor)
    }
}

impl Neighbourhood for Ball {
    fn len(&self) -> usize {
        self.members.len()
    }

    #[inline(always)]
    fn row(&self, member: usize) -> u32 {
        self.members[member].row
    }

    #[inline(always)]
    fn links(&self, member: usize, word: usize, wanted: u64) -> Links {
        self.lanes.links(member, word, wanted)
    }

    #[inline(always)]
    fn exact_with_root(&self, word: usize) -> u64 {
        self.exact[word]
    }

    #[inline]
    fn count_earlier(&self, lasts: std::ops::Range<usize>) -> u64 {
        self.lanes.count_earlier(lasts)
    }
}
