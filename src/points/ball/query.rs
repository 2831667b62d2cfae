//! The durable ball query, for a group of anchors that are close in space and time.
//!
//! The group shares one list of *candidates*: the points that could be a near elder of any of
//! them, latest end first. Each anchor's ball is then a vector scan of a prefix of that list.

use super::collector::CandidateCollector;
use super::members::Ball;
use crate::collections::bits;
use crate::engine::Depth;
use crate::geometry::{RangeQuery, Regions, TreeKind, range_tree};
use crate::model::{Life, Norm, Result, memory, order};
use crate::points::index::Scope;
use crate::points::kernel::Lanes;
use crate::points::sorter::Sorter;
use crate::trace::trace;

pub struct BallQuery {
    scope: Scope,
    /// The candidates, and after them the anchors.
    lives: Vec<Life>,
    candidates: usize,
    /// How many of the candidates [`Depth::all`] asked for.
    needed: usize,
    lanes: Lanes,
    /// How many candidates outlasted the last anchor fetched, which is near the next one's number.
    lasting: usize,
    /// Whether no elder down to [`Depth::some`] was left out.
    pub is_complete: bool,
    /// Whether balls are boxes, for which there is a range tree.
    has_range_tree: bool,
    /// A group that would have too many candidates, whose anchors each ask the range tree.
    apart: Option<(Vec<Life>, Depth, usize)>,
    /// The balls fetched since the last gathering, and the elders in them.
    fetched: (u64, u64),
    usual_ball: u64,
    around: Regions,
    sorter: Sorter,
    found: Vec<u32>,
    unreached: Vec<u64>,
    examined: u64,
}

impl BallQuery {
    pub fn new(scope: Scope) -> Self {
        let (kind, space) = (scope.stabbing.tree.regions.kind(), &scope.adjacency.space);
        Self {
            has_range_tree: (kind, space.norm, scope.pattern.hops())
                == (TreeKind::Boxes, Norm::Max, 1)
                && space.dim <= range_tree::MOST_DIM
                && !scope.adjacency.has_cells(),
            around: Regions::new(kind, space.dim),
            lanes: Lanes::new(scope.adjacency.clone()),
            scope,
            lives: Vec::new(),
            candidates: 0,
            needed: 0,
            lasting: 0,
            is_complete: true,
            apart: None,
            fetched: (0, 0),
            usual_ball: 0,
            sorter: Sorter::default(),
            found: Vec::new(),
            unreached: Vec::new(),
            examined: 0,
        }
    }

    /// Steps taken so far, each of a few nanoseconds.
    pub fn work(&self) -> u64 {
        self.examined + self.lanes.work.get()
    }

    /// The group's candidates that [`Depth::all`] asked for, unless it has no list in common.
    pub fn needed(&self) -> Option<&[Life]> {
        self.apart.is_none().then(|| &self.lives[..self.needed])
    }

    /// Fetches the candidates of `anchors`, which are eldest first. At least `few` are kept of
    /// those that only [`Depth::some`] asks for.
    pub fn gather(&mut self, anchors: &[Life], depth: Depth, few: usize) -> Result<()> {
        if self.fetched.0 > 0 {
            self.usual_ball = self.fetched.1 / std::mem::take(&mut self.fetched).0;
        }
        // Every anchor scans all the candidates, which pays only if a fair share are in its ball.
        let worthwhile = 384 + 2 * anchors.len() as u64 + 48 * self.usual_ball;
        let budget = if self.has_range_tree { worthwhile } else { u64::MAX };
        let is_whole = self.sweep(anchors, &anchors[anchors.len() - 1], depth, few, budget)?;
        self.apart = (!is_whole).then(|| (anchors.to_vec(), depth, few / anchors.len() + 16));
        if is_whole { self.arrange(anchors, depth) } else { Ok(()) }
    }

    /// Collects the elders of `youngest` from the stabbing of the blocks around `anchors`.
    /// Returns false if it gave up after examining `budget` points.
    fn sweep(
        &mut self,
        anchors: &[Life],
        youngest: &Life,
        depth: Depth,
        few: usize,
        budget: u64,
    ) -> Result<bool> {
        let (stabbing, space, reach) =
            (&*self.scope.stabbing, &*self.scope.adjacency.space, self.scope.reach());
        self.around.enclose(space, anchors.iter().map(|anchor| anchor.point));
        let region = self.around.get(0);
        let (mut collector, mut floor) = CandidateCollector::new(
            (space, region, reach),
            anchors[0].start,
            depth,
            few,
            &mut self.lives,
        );
        self.examined += stabbing.blocks_near(region, reach, |_, block| {
            let elders =
                stabbing.lives[block.points()].partition_point(|life| life.is_elder_of(youngest));
            let first = block.start as usize;
            stabbing.ends.scan(first..first + elders, &mut floor, |run, floor| {
                collector.take(&stabbing.lives[run], floor);
                if collector.examined > budget {
                    *floor = f64::INFINITY;
                }
            });
        });
        self.examined += collector.examined;
        self.is_complete = collector.is_complete;
        collector.room.map(|()| collector.examined <= budget)
    }

    /// Collects the elders of one anchor from the range trees of the blocks around it.
    fn query_ranges(&mut self, anchor: &Life, depth: Depth, few: usize) -> Result<()> {
        let (stabbing, space, radius) =
            (&*self.scope.stabbing, &*self.scope.adjacency.space, self.scope.reach());
        let region = self.around.of_point(space, anchor.point);
        let (mut collector, mut floor) = CandidateCollector::new(
            (space, region, radius),
            anchor.start,
            depth,
            few,
            &mut self.lives,
        );
        let (lives, mut nodes) = (&stabbing.lives[..], Ok(0));
        let mut take = |slots: &[u32], floor: &mut f64| {
            for life in slots.iter().map(|&slot| &lives[slot as usize]) {
                if life.end >= *floor {
                    collector.take(std::slice::from_ref(life), floor);
                }
            }
        };
        self.examined += stabbing.blocks_near(region, radius, |_, block| {
            let elders = lives[block.points()].partition_point(|life| life.is_elder_of(anchor));
            let query =
                RangeQuery { space, lives, anchor, juniors: block.start + elders as u32, radius };
            let more = stabbing
                .range_tree(block)
                .and_then(|tree| tree.search(&query, &mut floor, &mut take));
            nodes = nodes.clone().and_then(|nodes: u64| Ok(nodes + more?));
        });
        self.examined += 32 * nodes? + collector.examined;
        self.is_complete = collector.is_complete;
        collector.room
    }

    /// Sorts the collected candidates, and readies them for the vector test.
    fn arrange(&mut self, anchors: &[Life], depth: Depth) -> Result<()> {
        self.sorter.by_end(&mut self.lives)?;
        self.needed = self.lives.partition_point(|life| life.end - anchors[0].start >= depth.all);
        self.lasting = self.lives.len();
        self.lanes.starts.load(anchors[0].start, &self.lives)?;
        self.load(anchors)
    }

    fn load(&mut self, anchors: &[Life]) -> Result<()> {
        self.candidates = self.lives.len();
        self.examined += 4 * self.candidates as u64;
        memory::reserve(&mut self.lives, anchors.len())?;
        self.lives.extend_from_slice(anchors);
        if self.found.len() <= self.lives.len() {
            self.found = memory::filled(0, 2 * self.lives.len())?;
        }
        self.lanes.load(
            anchors[0].point,
            self.lives.len(),
            self.lives.iter().map(|life| life.point),
        )
    }

    /// Fills `ball` with one of the gathered anchors, and those of its elders that outlast its
    /// start by `floor` and are linked to it, in at most the pattern's hops, by such elders.
    pub fn fetch(&mut self, mut anchor: usize, floor: f64, ball: &mut Ball) -> Result<()> {
        if let Some((anchors, depth, few)) = &self.apart {
            let (alone, depth, few) = (anchors[std::mem::take(&mut anchor)], *depth, *few);
            self.query_ranges(&alone, depth, few)?;
            self.arrange(&[alone], depth)?;
        }
        let (at, hops) = (self.candidates + anchor, self.scope.pattern.hops());
        let (lives, anchor) = (&self.lives[..], self.lives[at]);
        self.lasting = partition_near(&lives[..self.candidates], self.lasting, |life| {
            life.end - anchor.start >= floor
        });
        let (lasting, lanes, found) = (self.lasting, &self.lanes, &mut self.found[..]);
        found[0] = at as u32;
        trace!(Ball, self.scope.rows_around(&anchor));

        let mut len = 1;
        for word in 0..bits::words(lasting) {
            for index in bits::in_word(lanes.started_near(at, anchor.start, word, lasting), word) {
                found[len] = index as u32;
                len += usize::from(lives[index].is_elder_of(&anchor));
            }
        }
        if hops > 1 {
            len = self.spread(len, hops - 1);
        }
        self.examined += len as u64;
        self.fetched = (self.fetched.0 + 1, self.fetched.1 + len as u64 - 1);
        ball.select(&self.lives, &self.lanes, &self.found[..len])
    }

    /// Adds to the first `len` found the elders that are up to `hops` further, and gives their
    /// new number.
    #[inline(never)]
    fn spread(&mut self, mut len: usize, hops: usize) -> usize {
        let (lives, lanes, found) = (&self.lives, &self.lanes, &mut self.found[..]);
        let (anchor, unreached) = (lives[found[0] as usize], &mut self.unreached);
        let started =
            |word| lanes.starts.started_by(lanes.starts.rough(anchor.start), word, self.lasting);
        unreached.clear();
        unreached.extend((0..bits::words(self.lasting)).map(started));
        found[1..len].iter().for_each(|&index| bits::remove(unreached, index as usize));
        let mut expanded = 1;
        for _ in 0..hops {
            let frontier = std::mem::replace(&mut expanded, len)..len;
            for from in frontier {
                for (word, wanted) in unreached.iter_mut().enumerate() {
                    let near = lanes.links(found[from] as usize, word, *wanted).adjacent;
                    *wanted &= !near;
                    for index in bits::in_word(near, word) {
                        found[len] = index as u32;
                        len += usize::from(lives[index].is_elder_of(&anchor));
                    }
                }
            }
        }
        order::sort(&mut found[1..len], &|a, b| a.cmp(&b));
        len
    }

    /// Fetches, eldest first, the points that could be near any of `anchors` while it lives.
    pub fn gather_contemporaries(&mut self, anchors: &[Life]) -> Result<()> {
        let start = anchors.iter().map(|anchor| anchor.end).fold(f64::MIN, f64::max);
        self.sweep(anchors, &Life { start, ..Life::default() }, Depth::exactly(0.0), 0, u64::MAX)?;
        self.sorter.by_start(&mut self.lives)?;
        self.load(anchors)
    }

    /// Fills `ball` with one of those anchors, and the neighbours that it shares some time with.
    pub fn fetch_contemporaries(&mut self, anchor: usize, ball: &mut Ball) -> Result<()> {
        let at = self.candidates + anchor;
        let (lives, anchor, found) = (&self.lives[..], self.lives[at], &mut self.found[..]);
        let started = lives[..self.candidates].partition_point(|life| life.start < anchor.end);
        found[0] = at as u32;
        let mut len = 1;
        for word in 0..bits::words(started) {
            for index in
                bits::in_word(self.lanes.links(at, word, bits::below(started, word)).adjacent, word)
            {
                found[len] = index as u32;
                len += usize::from(
                    (lives[index].end > anchor.start) & (lives[index].row != anchor.row),
                );
            }
        }
        self.examined += len as u64;
        ball.select(lives, &self.lanes, &found[..len])
    }
}

/// `partition_point`, for one that is most often at `hint` or just before it. The few tests there
/// do not wait for each other, as those of a binary search do.
#[inline(always)]
fn partition_near(lives: &[Life], hint: usize, passes: impl Fn(&Life) -> bool) -> usize {
    const NEAR: usize = 6;
    let end = lives.len().min(hint + 1);
    if let Some(last) = lives[..end].last_chunk::<NEAR>() {
        let passing = last.iter().map(|life| usize::from(passes(life))).sum::<usize>();
        if passing > 0 && (passing < NEAR || end == lives.len()) {
            return end - NEAR + passing;
        }
    }
    lives.partition_point(passes)
}
