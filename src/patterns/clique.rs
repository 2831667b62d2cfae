//! Edges, triangles and larger cliques. Every member is adjacent to the root, so a
//! clique is the root, a last member, and a clique among that member's earlier neighbours.

use std::ops::Range;

use super::cell_graph::CellGraph;
use super::clique_count::CliqueCount;
use super::neighbourhood::{Links, Neighbourhood, Output};
use crate::collections::bits;
use crate::model::{MAX_ARITY, Result};
#[cfg(feature = "trace")]
use crate::trace::trace;

pub struct Clique {
    size: usize,
    last: usize,
    has_begun: bool,
    /// A level for each member chosen so far, from the last member backwards.
    levels: [Level; MAX_ARITY],
    depth: usize,
    rows: [u32; MAX_ARITY],
    /// The members as cells, for counting cliques of four or more.
    graph: CellGraph,
    /// The number of members, until `graph` has been made of them.
    unlinked: Option<usize>,
    counter: CliqueCount,
}

/// The members that could be chosen next.
#[derive(Default)]
struct Level {
    /// An option is exact if the set chosen so far would still be exact once it is added.
    options: Vec<Links>,
    /// The options not yet tried are at or after this member.
    next: usize,
}

/// Results that differ only in their second member.
struct Run {
    word: usize,
    seconds: Links,
}

/// How many sets one member is in.
pub struct Share {
    /// The sets that have it as their last member.
    pub ending: u32,
    /// The sets that have it in any place.
    pub holding: u32,
}

impl Clique {
    pub fn new(size: usize) -> Self {
        Self {
            size,
            last: 0,
            has_begun: false,
            levels: Default::default(),
            depth: 0,
            rows: [0; MAX_ARITY],
            graph: CellGraph::default(),
            unlinked: None,
            counter: CliqueCount::default(),
        }
    }

    /// The next run of results, whose other members are then in `rows`.
    #[inline(always)]
    fn next_run(&mut self, near: &impl Neighbourhood) -> Option<Run> {
        if std::mem::replace(&mut self.has_begun, true) {
            return if self.depth > 0 { self.search(near) } else { None };
        }
        self.rows[0] = near.row(0);
        let word = self.last / 64;
        let bit = 1 << (self.last % 64);
        let others =
            |word| Links { adjacent: !u64::from(word == 0), exact: near.exact_with_root(word) };
        let seconds = match self.size {
            2 => Links { adjacent: bit, ..others(word) },
            // One run holds all the triangles, and needs no levels.
            3 if word == 0 => {
                self.rows[2] = near.row(self.last);
                narrow(near, self.last, near.exact_with_root(0) & bit != 0, 0, others(0))
            }
            _ => {
                self.choose(near, self.last, |_, word| others(word));
                return self.search(near);
            }
        };
        (seconds.adjacent != 0).then_some(Run { word, seconds })
    }

    #[inline(never)]
    fn search(&mut self, near: &impl Neighbourhood) -> Option<Run> {
        while self.depth > 0 {
            let level = &mut self.levels[self.depth - 1];
            let word = level.next / 64;
            let Some(&options) = level.options.get(word) else {
                self.depth -= 1;
                continue;
            };
            let untried = options.adjacent & !bits::below(level.next, word);
            if untried == 0 || self.depth + 2 == self.size {
                level.next = 64 * (word + 1);
                if untried != 0 {
                    return Some(Run { word, seconds: options });
                }
            } else {
                let member = 64 * word + untried.trailing_zeros() as usize;
                level.next = member + 1;
                self.choose(near, member, |above, word| above[above.len() - 1].options[word]);
            }
        }
        None
    }

    /// Adds `member`, and narrows the options `among` to its earlier neighbours.
    #[inline(never)]
    fn choose(
        &mut self,
        near: &impl Neighbourhood,
        member: usize,
        among: impl Fn(&[Level], usize) -> Links,
    ) {
        let (above, below) = self.levels.split_at_mut(self.depth);
        let is_exact = among(above, member / 64).exact >> (member % 64) & 1 != 0;
        let level = &mut below[0];
        level.next = 0;
        level.options.clear();
        let mut options = 0;
        for word in 0..bits::words(member) {
            let links = narrow(near, member, is_exact, word, among(above, word));
            level.options.push(links);
            options += links.adjacent.count_ones() as usize;
        }
        let place = self.size - 1 - self.depth;
        self.rows[place] = near.row(member);
        self.depth += usize::from(options + 1 >= place);
    }
}

/// The earlier neighbours of `member` that are `among` some of one word.
#[inline(always)]
fn narrow(
    near: &impl Neighbourhood,
    member: usize,
    is_exact: bool,
    word: usize,
    among: Links,
) -> Links {
    let wanted = among.adjacent & bits::below(member, word);
    let links = near.links(member, word, wanted);
    #[cfg(feature = "trace")]
    for other in bits::in_word(wanted, word) {
        let link = [links.adjacent, links.exact].map(|set| (set >> (other % 64) & 1) as u32);
        trace!(Pair, [near.row(member), near.row(other), link[0] + link[1]]);
    }
    Links { exact: if is_exact { links.exact & among.exact } else { 0 }, ..links }
}

/// [`Search`](super::Search) documents these methods.
impl Clique {
    #[inline]
    pub fn begin(&mut self, last: usize) {
        self.last = last;
        self.has_begun = false;
        self.depth = 0;
    }

    #[inline]
    pub fn fill(&mut self, near: &impl Neighbourhood, out: &mut impl Output) -> Result<bool> {
        while !out.is_full() {
            let Some(Run { word, seconds }) = self.next_run(near) else { return Ok(true) };
            let second = |at: usize| (near.row(at), seconds.exact >> (at % 64) & 1 != 0);
            #[cfg(feature = "trace")]
            for at in bits::in_word(seconds.adjacent, word) {
                let row = |place| if place == 1 { second(at).0 } else { self.rows[place] };
                trace!(Output, (0..self.size).map(row));
            }
            out.push_run(&self.rows, self.size, bits::in_word(seconds.adjacent, word).map(second))?;
        }
        Ok(false)
    }

    pub fn count_run(&mut self, near: &impl Neighbourhood, lasts: Range<usize>) -> Option<u64> {
        match self.size {
            2 => Some(lasts.len() as u64),
            // Each adjacent pair makes a triangle, except a last member's pair with the root.
            3 => Some(near.count_earlier(lasts.clone()) - lasts.len() as u64),
            _ => None,
        }
    }

    pub fn count_around(
        &self,
        near: &impl Neighbourhood,
        member: usize,
        len: usize,
    ) -> Option<Share> {
        (self.size == 3).then(|| {
            let mut ending = 0;
            let mut holding = 0;
            for word in 0..bits::words(len) {
                let linked = near.links(member, word, others_before(len, word)).adjacent;
                ending += (linked & bits::below(member, word)).count_ones();
                holding += linked.count_ones();
            }
            // The member is adjacent to itself, which makes no triangle.
            Share { ending, holding: holding - 1 }
        })
    }

    pub fn count(&mut self, near: &impl Neighbourhood) -> Result<(u128, bool)> {
        if let Some(len) = self.unlinked.take() {
            self.graph.of_members(near, len)?;
        }
        if !std::mem::replace(&mut self.has_begun, true) {
            let row = self.graph.neighbours(self.last).iter().enumerate();
            self.counter.begin(
                row.map(|(word, linked)| linked & others_before(self.last, word)),
                self.size - 2,
            );
        }
        self.counter.step(&self.graph)
    }

    pub fn any(&mut self, near: &impl Neighbourhood) -> bool {
        self.next_run(near).is_some()
    }

    pub fn reset(&mut self, len: usize) {
        self.unlinked = Some(len);
    }

    pub fn work(&self) -> u64 {
        self.counter.work
    }
}

/// The part in one word of the members before `last`, less the root.
#[inline]
fn others_before(last: usize, word: usize) -> u64 {
    bits::below(last, word) & !u64::from(word == 0)
}
