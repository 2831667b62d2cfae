//! Edges, triangles and larger cliques. Every elder in the ball is adjacent to the anchor, so a
//! clique is the anchor, a last member, and a clique among that member's earlier neighbours.

use std::ops::Range;

use super::cell_graph::CellGraph;
use super::clique_count::CliqueCount;
use super::shape::Shape;
use crate::collections::bits;
use crate::model::{Batch, MAX_ARITY, Result};
use crate::points::{Ball, Links};
#[cfg(feature = "trace")]
use crate::trace::trace;

pub struct Clique {
    size: usize,
    last: usize,
    has_begun: bool,
    /// One for each member chosen so far, from the last member backwards.
    levels: [Level; MAX_ARITY],
    depth: usize,
    rows: [u32; MAX_ARITY],
    /// For counting cliques of four or more.
    graph: CellGraph,
    unlinked: Option<usize>,
    counter: CliqueCount,
}

/// The members that could be chosen next.
#[derive(Default)]
struct Level {
    /// Exact where the members chosen so far would stay exact with them.
    options: Vec<Links>,
    /// The options not yet tried are at or after this member.
    next: usize,
}

/// Results that differ only in their second member.
struct Run {
    word: usize,
    seconds: Links,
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
    fn next_run(&mut self, ball: &Ball) -> Option<Run> {
        if std::mem::replace(&mut self.has_begun, true) {
            return if self.depth > 0 { self.search(ball) } else { None };
        }
        self.rows[0] = ball.members[0].row;
        let (word, bit) = (self.last / 64, 1 << (self.last % 64));
        let elders = |word| Links { adjacent: !u64::from(word == 0), exact: ball.exact[word] };
        let seconds = match self.size {
            2 => Links { adjacent: bit, ..elders(word) },
            // One run holds them all, and needs no levels.
            3 if word == 0 => {
                self.rows[2] = ball.members[self.last].row;
                narrow(ball, self.last, ball.exact[0] & bit != 0, 0, elders(0))
            }
            _ => {
                self.choose(ball, self.last, |_, word| elders(word));
                return self.search(ball);
            }
        };
        (seconds.adjacent != 0).then_some(Run { word, seconds })
    }

    #[inline(never)]
    fn search(&mut self, ball: &Ball) -> Option<Run> {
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
                self.choose(ball, member, |above, word| above[above.len() - 1].options[word]);
            }
        }
        None
    }

    /// Adds `member`, and narrows the options `among` to its earlier neighbours.
    #[inline(never)]
    fn choose(&mut self, ball: &Ball, member: usize, among: impl Fn(&[Level], usize) -> Links) {
        let (above, below) = self.levels.split_at_mut(self.depth);
        let is_exact = among(above, member / 64).exact >> (member % 64) & 1 != 0;
        let level = &mut below[0];
        level.next = 0;
        level.options.clear();
        let mut options = 0;
        for word in 0..bits::words(member) {
            let links = narrow(ball, member, is_exact, word, among(above, word));
            level.options.push(links);
            options += links.adjacent.count_ones() as usize;
        }
        let place = self.size - 1 - self.depth;
        self.rows[place] = ball.members[member].row;
        self.depth += usize::from(options + 1 >= place);
    }
}

/// The earlier neighbours of `member` that are `among` some of one word.
#[inline(always)]
fn narrow(ball: &Ball, member: usize, is_exact: bool, word: usize, among: Links) -> Links {
    let wanted = among.adjacent & bits::below(member, word);
    let links = ball.links(member, word, wanted);
    #[cfg(feature = "trace")]
    for other in bits::in_word(wanted, word) {
        let link = [links.adjacent, links.exact].map(|set| (set >> (other % 64) & 1) as u32);
        trace!(Pair, [ball.members[member].row, ball.members[other].row, link[0] + link[1]]);
    }
    Links { exact: if is_exact { links.exact & among.exact } else { 0 }, ..links }
}

impl Shape for Clique {
    #[inline]
    fn begin(&mut self, last: usize) {
        (self.last, self.has_begun, self.depth) = (last, false, 0);
    }

    #[inline]
    fn fill(&mut self, ball: &Ball, out: &mut Batch, until: usize) -> Result<bool> {
        while out.len() < until {
            let Some(Run { word, seconds }) = self.next_run(ball) else { return Ok(true) };
            let second = |at: usize| (ball.members[at].row, seconds.exact >> (at % 64) & 1 != 0);
            #[cfg(feature = "trace")]
            for at in bits::in_word(seconds.adjacent, word) {
                let row = |place| if place == 1 { second(at).0 } else { self.rows[place] };
                trace!(Output, (0..self.size).map(row));
            }
            out.reserve(64)?;
            let lifespan = ball.lifespan(self.last);
            out.push_run(&self.rows, lifespan, bits::in_word(seconds.adjacent, word).map(second));
        }
        Ok(false)
    }

    fn count_run(&mut self, ball: &Ball, lasts: Range<usize>) -> Option<u64> {
        match self.size {
            2 => Some(lasts.len() as u64),
            // Less their pairs with the anchor.
            3 => Some(ball.count_earlier(lasts.clone()) - lasts.len() as u64),
            _ => None,
        }
    }

    fn count_around(&self, ball: &Ball, member: usize, len: usize) -> Option<[u32; 2]> {
        (self.size == 3).then(|| {
            let (mut ending, mut holding) = (0, 0);
            for word in 0..bits::words(len) {
                let near = ball.links(member, word, elders_before(len, word)).adjacent;
                ending += (near & bits::below(member, word)).count_ones();
                holding += near.count_ones();
            }
            // It is adjacent to itself.
            [ending, holding - 1]
        })
    }

    fn count(&mut self, ball: &Ball) -> Result<(u128, bool)> {
        if let Some(len) = self.unlinked.take() {
            self.graph.of_ball(ball, len)?;
        }
        if !std::mem::replace(&mut self.has_begun, true) {
            let row = self.graph.row(self.last).iter().enumerate();
            self.counter.begin(
                row.map(|(word, near)| near & elders_before(self.last, word)),
                self.size - 2,
            );
        }
        self.counter.step(&self.graph)
    }

    fn any(&mut self, ball: &Ball) -> bool {
        self.next_run(ball).is_some()
    }

    fn reset(&mut self, len: usize) {
        self.unlinked = Some(len);
    }

    fn work(&self) -> u64 {
        self.counter.work
    }
}

/// The part in one word of the members before `last`, less the anchor.
#[inline]
fn elders_before(last: usize, word: usize) -> u64 {
    bits::below(last, word) & !u64::from(word == 0)
}
