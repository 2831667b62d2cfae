//! The durable ball query, for a cohort of anchors that are close in space and time.
//!
//! The cohort shares one list of *candidates*: the points that could be a near elder of any of
//! them, latest end first. Each anchor's ball is then a vector scan of a prefix of that list.

use super::collector::CandidateCollector;
use super::members::Ball;
use super::source::Balls;
use crate::collections::bits;
use crate::engine::{Counted, Depth};
use crate::geometry::{RangeQuery, Regions, TreeKind, range_tree};
use crate::model::{Life, Norm, Result, memory};
use crate::points::kernel::{Destination, Gathered, Lanes};
use crate::points::proximity::Proximity;
use crate::points::sorter::Sorter;
use crate::trace::trace;

/// Every anchor of a cohort scans all its candidates, which pays only if a fair share are in its
/// ball. Past this many points examined, and so many more for each anchor and for each elder in a
/// usual ball, a range tree is quicker.
const WORTHWHILE: u64 = 384;
const WORTHWHILE_FOR_AN_ANCHOR: u64 = 2;
const WORTHWHILE_FOR_AN_ELDER: u64 = 48;
/// An anchor that asks the range tree alone keeps at least this many elders beyond the floor.
const LEAST_FEW: usize = 16;
/// The work of visiting one node of a range tree, and of sorting and loading one candidate.
const NODE_STEPS: u64 = 32;
const LOAD_STEPS: u64 = 4;

/// Once `CROWDED` members are the same number of hops away, most other candidates would pass a
/// test, so all are taken without one, unless there are more than `MOST_TAKEN_UNTESTED` for each of
/// those members.
const CROWDED: usize = 32;
const MOST_TAKEN_UNTESTED: usize = 4;

/// A cohort that would have too many candidates, whose anchors each ask the range tree.
struct Apart {
    anchors: Vec<Life>,
    depth: Depth,
    few: usize,
}

pub struct BallQuery {
    proximity: Proximity,
    /// The candidates, and after them the anchors.
    lives: Vec<Life>,
    candidates: usize,
    /// How many of the candidates [`Depth::all`] asked for.
    needed: usize,
    lanes: Lanes,
    /// How many candidates outlasted the last anchor fetched, as a hint for the next anchor.
    lasting: usize,
    /// Whether no elder down to [`Depth::some`] was left out.
    is_complete: bool,
    /// Whether balls are boxes, for which there is a range tree.
    has_range_tree: bool,
    apart: Option<Apart>,
    /// The balls fetched since the last gathering, and the elders in them.
    fetched_balls: u64,
    fetched_elders: u64,
    usual_ball: u64,
    around: Regions,
    sorter: Sorter,
    found: Vec<u32>,
    unreached: Vec<u64>,
    examined: u64,
}

impl BallQuery {
    pub fn new(proximity: Proximity) -> Self {
        let kind = proximity.stabbing.tree.regions.kind();
        let space = &proximity.adjacency.space;
        Self {
            has_range_tree: kind == TreeKind::Boxes
                && space.norm == Norm::Max
                && proximity.pattern.hops() == 1
                && space.dim <= range_tree::MOST_DIM
                && !proximity.adjacency.has_cells(),
            around: Regions::new(kind, space.dim),
            lanes: Lanes::new(proximity.adjacency.clone()),
            proximity,
            lives: Vec::new(),
            candidates: 0,
            needed: 0,
            lasting: 0,
            is_complete: true,
            apart: None,
            fetched_balls: 0,
            fetched_elders: 0,
            usual_ball: 0,
            sorter: Sorter::default(),
            found: Vec::new(),
            unreached: Vec::new(),
            examined: 0,
        }
    }

    /// Collects the elders of `youngest` from the blocks around `anchors`.
    /// Returns false if it gave up after examining `budget` points.
    fn sweep(
        &mut self,
        anchors: &[Life],
        youngest: &Life,
        depth: Depth,
        few: usize,
        budget: u64,
    ) -> Result<bool> {
        let stabbing = &*self.proximity.stabbing;
        let space = &*self.proximity.adjacency.space;
        let reach = self.proximity.reach();
        self.around.enclose(space, anchors.iter().map(|anchor| anchor.point()));
        let region = self.around.get(0);
        let (mut collector, mut floor) = CandidateCollector::new(
            space,
            region,
            reach,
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
        let stabbing = &*self.proximity.stabbing;
        let space = &*self.proximity.adjacency.space;
        let radius = self.proximity.reach();
        let region = self.around.of_point(space, anchor.point());
        let (mut collector, mut floor) = CandidateCollector::new(
            space,
            region,
            radius,
            anchor.start,
            depth,
            few,
            &mut self.lives,
        );
        let lives = &stabbing.lives[..];
        let mut nodes = Ok(0);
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
        self.examined += NODE_STEPS * nodes? + collector.examined;
        self.is_complete = collector.is_complete;
        collector.room
    }

    /// Sorts the collected candidates, and readies them for the vector test.
    fn arrange(&mut self, anchors: &[Life], depth: Depth) -> Result<()> {
        self.sorter.by_end(&mut self.lives)?;
        self.needed = self.lives.partition_point(|life| life.end - anchors[0].start >= depth.all);
        self.lasting = self.lives.len();
        self.lanes.layout.starts.load(anchors[0].start, &self.lives)?;
        self.load(anchors)
    }

    fn load(&mut self, anchors: &[Life]) -> Result<()> {
        self.candidates = self.lives.len();
        self.examined += LOAD_STEPS * self.candidates as u64;
        memory::reserve(&mut self.lives, anchors.len())?;
        self.lives.extend_from_slice(anchors);
        if self.found.len() <= self.lives.len() {
            self.found = memory::filled(0, 2 * self.lives.len())?;
        }
        self.lanes.load(
            anchors[0].point(),
            self.lives.len(),
            self.lives.iter().map(|life| life.point()),
        )
    }

    /// Adds to the first `len` found the elders that are up to `hops` further, and gives their
    /// new number.
    #[inline(never)]
    fn spread(&mut self, mut len: usize, hops: usize) -> usize {
        let lives = &self.lives;
        let lanes = &self.lanes;
        let found = &mut self.found[..];
        let anchor = lives[found[0] as usize];
        let unreached = &mut self.unreached;
        let started = |word| {
            lanes.layout.starts.started_by(
                lanes.layout.starts.rough(anchor.start),
                word,
                self.lasting,
            )
        };
        unreached.clear();
        unreached.extend((0..bits::words(self.lasting)).map(started));
        found[1..len].iter().for_each(|&index| bits::remove(unreached, index as usize));
        let mut expanded = 1;
        for _ in 0..hops {
            let frontier = std::mem::replace(&mut expanded, len)..len;
            // A member that is out of reach is in no set, and only costs a little time.
            let takes_all = frontier.len() >= CROWDED
                && bits::count(unreached) <= MOST_TAKEN_UNTESTED * frontier.len();
            for from in frontier.take(if takes_all { 1 } else { usize::MAX }) {
                for (word, wanted) in unreached.iter_mut().enumerate() {
                    let near = match takes_all {
                        true => *wanted,
                        false => lanes.links(found[from] as usize, word, *wanted).adjacent,
                    };
                    *wanted &= !near;
                    for index in bits::in_word(near, word) {
                        found[len] = index as u32;
                        len += usize::from(lives[index].is_elder_of(&anchor));
                    }
                }
            }
            if takes_all {
                break;
            }
        }
        // Passing the members through a bit set puts them back in the candidates' order.
        unreached.fill(0);
        found[1..len].iter().for_each(|&index| bits::insert(unreached, index as usize));
        found[1..]
            .iter_mut()
            .zip(bits::members(unreached))
            .for_each(|(to, index)| *to = index as u32);
        len
    }

    /// The points that may be within reach of `probe`, and that overlap it by `floor`.
    pub fn overlapping(&mut self, probe: &Life, floor: f64) -> Result<&[Life]> {
        // No point that starts after this overlaps `probe` by `floor`, however the subtraction
        // rounds.
        let start = (probe.end - floor.next_down()).next_up().next_up();
        let youngest = Life { start, ..Life::default() };
        self.sweep(&[*probe], &youngest, Depth::exactly(floor), 0, u64::MAX)?;
        self.lives.retain(|life| life.overlap(probe) >= floor);
        Ok(&self.lives)
    }

    /// Fetches, eldest first, the points that could be near any of `anchors` while it lives.
    pub fn gather_contemporaries(&mut self, anchors: &[Life]) -> Result<()> {
        let start = anchors.iter().map(|anchor| anchor.end).fold(f64::MIN, f64::max);
        self.sweep(anchors, &Life { start, ..Life::default() }, Depth::exactly(0.0), 0, u64::MAX)?;
        self.sorter.by_start(&mut self.lives)?;
        self.lanes.layout.starts.load(anchors[0].start, &self.lives)?;
        self.load(anchors)
    }

    /// Fills `ball` with one of the anchors of [`Self::gather_contemporaries`], and the neighbours
    /// that it shares some time with.
    pub fn fetch_contemporaries(&mut self, anchor: usize, ball: &mut Ball) -> Result<()> {
        let at = self.candidates + anchor;
        let lives = &self.lives[..];
        let anchor = self.lives[at];
        let found = &mut self.found[..];
        let started = lives[..self.candidates].partition_point(|life| life.start < anchor.end);
        found[0] = at as u32;
        let mut len = 1;
        for word in 0..bits::words(started) {
            for index in bits::in_word(self.lanes.started_near(at, anchor.end, word, started), word)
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

impl Balls for BallQuery {
    fn work(&self) -> u64 {
        self.examined + self.lanes.work()
    }

    fn needed(&self) -> Option<&[Life]> {
        self.apart.is_none().then(|| &self.lives[..self.needed])
    }

    fn gather(&mut self, anchors: &[Life], depth: Depth, few: usize) -> Result<()> {
        if let Some(usual) = self.fetched_elders.checked_div(self.fetched_balls) {
            self.usual_ball = usual;
            self.fetched_balls = 0;
            self.fetched_elders = 0;
        }
        let worthwhile = WORTHWHILE
            + WORTHWHILE_FOR_AN_ANCHOR * anchors.len() as u64
            + WORTHWHILE_FOR_AN_ELDER * self.usual_ball;
        let budget = if self.has_range_tree { worthwhile } else { u64::MAX };
        let is_whole = self.sweep(anchors, &anchors[anchors.len() - 1], depth, few, budget)?;
        self.apart = (!is_whole).then(|| Apart {
            anchors: anchors.to_vec(),
            depth,
            few: few / anchors.len() + LEAST_FEW,
        });
        if is_whole { self.arrange(anchors, depth) } else { Ok(()) }
    }

    fn fetch(&mut self, mut anchor: usize, floor: f64, ball: &mut Ball) -> Result<()> {
        if let Some(Apart { ref anchors, depth, few }) = self.apart {
            let alone = anchors[std::mem::take(&mut anchor)];
            self.query_ranges(&alone, depth, few)?;
            self.arrange(&[alone], depth)?;
        }
        let at = self.candidates + anchor;
        let hops = self.proximity.pattern.hops();
        let lives = &self.lives[..];
        let anchor = self.lives[at];
        self.lasting = partition_near(&lives[..self.candidates], self.lasting, |life| {
            life.end - anchor.start >= floor
        });
        let lasting = self.lasting;
        let lanes = &self.lanes;
        let found = &mut self.found[..];
        found[0] = at as u32;
        trace!(Ball, self.proximity.rows_around(&anchor));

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
        self.fetched_balls += 1;
        self.fetched_elders += len as u64 - 1;
        ball.select(&self.lives, &self.lanes, &self.found[..len])
    }

    fn count_triangles(&mut self, first: usize, floor: f64) -> Counted {
        if self.apart.is_some() {
            return Counted::default();
        }
        self.lanes.count_triangles(
            Gathered { lives: &self.lives, candidates: self.candidates, floor },
            first,
        )
    }

    fn list_triangles(&mut self, to: Destination<'_>, floor: f64) -> Result<usize> {
        if self.apart.is_some() {
            return Ok(0);
        }
        let gathered = Gathered { lives: &self.lives, candidates: self.candidates, floor };
        self.lanes.list_triangles(gathered, Destination { out: &mut *to.out, ..to })
    }

    fn is_complete(&self) -> bool {
        self.is_complete
    }
}

/// `partition_point`, for an answer that is most often at `hint` or just before it. The few tests
/// there do not wait for each other, as those of a binary search do.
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
