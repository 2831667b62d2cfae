//! Lists the sets that hold a pair whose link changed, and reports those that differ for it.
//!
//! The pair is the root and the last member of a neighbourhood at the wider adjacency. A set with
//! several changed links is reported through the one with the lowest points.

use crate::collections::bits;
use crate::model::{Batch, Delta, Life, MAX_ARITY, Meeting, Pattern, Result, memory};
use crate::patterns::{Arrangement, LinkedSet, Links, Neighbourhood, Search};
use crate::points::adjacency::{Adjacency, Link};
use crate::points::ball::{BallQuery, Balls, BatchOutput};
use crate::points::kernel::Lanes;
use crate::points::proximity::Proximity;

/// The work of arranging a set under both adjacencies, for each of its members.
const ARRANGE_STEPS: u64 = 16;

pub struct Through {
    wide: Adjacency,
    narrow: Adjacency,
    /// Whether the view goes from the narrow adjacency to the wide.
    is_widening: bool,
    pattern: Pattern,
    floor: f64,
    search: Search,
    balls: BallQuery,
    around: Around,
    /// Sets that were found, as places in the neighbourhood.
    found: Batch,
    work: u64,
}

/// A pair, with the points between them that could join it. Only those that overlap each other
/// long enough are linked, which spares the search most sets that are not durable.
struct Around {
    members: Vec<Life>,
    lanes: Lanes,
    floor: f64,
}

impl Neighbourhood for Around {
    fn len(&self) -> usize {
        self.members.len()
    }

    fn row(&self, member: usize) -> u32 {
        member as u32
    }

    fn links(&self, member: usize, word: usize, wanted: u64) -> Links {
        let mut adjacent = self.lanes.links(member, word, wanted).adjacent;
        for other in bits::in_word(adjacent, word) {
            let is_brief = self.members[member].overlap(&self.members[other]) < self.floor;
            adjacent &= !(u64::from(is_brief) << (other % 64));
        }
        Links { adjacent, exact: adjacent }
    }
}

impl Through {
    pub fn new(wide: &Proximity, narrow: &Proximity, is_widening: bool, floor: f64) -> Self {
        Self {
            wide: wide.adjacency.clone(),
            narrow: narrow.adjacency.clone(),
            is_widening,
            pattern: wide.pattern,
            floor,
            search: Search::of(wide.pattern).expect("pairs are compared by their anchors"),
            balls: BallQuery::new(wide.clone()),
            around: Around {
                members: Vec::new(),
                lanes: Lanes::new(wide.adjacency.clone()),
                floor,
            },
            found: Batch::new(wide.pattern.size()),
            work: 0,
        }
    }

    /// Turns to a pair that is durable, and whose link differs.
    pub fn begin(&mut self, [a, b]: [Life; 2]) -> Result<()> {
        let members = &mut self.around.members;
        members.clear();
        members.push(a);
        if self.pattern.size().least() > 2 {
            let shared = Life { start: a.start.max(b.start), end: a.end.min(b.end), ..a };
            let candidates = self.balls.overlapping(&shared, self.floor)?;
            memory::reserve(members, candidates.len() + 1)?;
            let is_other = |life: &&Life| life.point() != a.point() && life.point() != b.point();
            // A search for cliques takes every member to be adjacent to the root.
            let may_join = |life: &&Life| {
                !self.pattern.is_clique() || self.wide.link(a.point(), life.point()) != Link::None
            };
            members.extend(candidates.iter().filter(is_other).filter(may_join));
        }
        members.push(b);
        self.around.lanes.load(
            a.point(),
            members.len(),
            members.iter().map(|life| life.point()),
        )?;
        self.search.reset(members.len());
        self.search.begin(members.len() - 1);
        Ok(())
    }

    /// Reports some of the pair's sets. Returns true when none is left.
    pub fn report(&mut self, delta: &mut Delta) -> Result<bool> {
        /// Few enough to keep a call short.
        const CHUNK: usize = 256;
        self.found.clear();
        let out = &mut BatchOutput { batch: &mut self.found, until: CHUNK, lifespan: [0.0; 2] };
        let is_over = self.search.fill(&self.around, out)?;
        for index in 0..self.found.len() {
            let places = self.found.members_of(index);
            let mut set = [Life::default(); MAX_ARITY];
            let set = &mut set[..places.len()];
            set.iter_mut()
                .zip(places)
                .for_each(|(life, &at)| *life = self.around.members[at as usize]);
            self.work += ARRANGE_STEPS * set.len() as u64;
            self.report_set(set, delta)?;
        }
        Ok(is_over)
    }

    fn report_set(&self, set: &mut [Life], delta: &mut Delta) -> Result<()> {
        let start = set.iter().fold(f64::MIN, |start, life| start.max(life.start));
        let end = set.iter().fold(f64::MAX, |end, life| end.min(life.end));
        if end - start < self.floor {
            return Ok(());
        }
        let sorted = |a: &Life, b: &Life| [a.point().min(b.point()), a.point().max(b.point())];
        let members = &self.around.members;
        let own = sorted(&members[0], &members[members.len() - 1]);
        let mut narrow = [[Link::None; MAX_ARITY]; MAX_ARITY];
        let mut wide = narrow;
        for (later, b) in set.iter().enumerate() {
            for (earlier, a) in set[..later].iter().enumerate() {
                narrow[earlier][later] = self.narrow.link(a.point(), b.point());
                wide[earlier][later] = match narrow[earlier][later] {
                    Link::Exact => Link::Exact,
                    Link::Approximate | Link::None => self.wide.link(a.point(), b.point()),
                };
                if wide[earlier][later] != narrow[earlier][later] && sorted(a, b) < own {
                    return Ok(());
                }
            }
        }
        let rows: [u32; MAX_ARITY] =
            std::array::from_fn(|at| set.get(at).map_or(0, |life| life.row));
        let [mut before, mut after] = [&narrow, &wide].map(|links| {
            let linked = LinkedSet::new(&rows[..set.len()], |earlier, later| {
                let link = links[earlier][later];
                Links { adjacent: (link != Link::None).into(), exact: (link == Link::Exact).into() }
            });
            linked.arrange(|edges| self.search.order(edges))
        });
        if before == after {
            return Ok(());
        }
        if !self.is_widening {
            std::mem::swap(&mut before, &mut after);
        }
        if self.pattern.is_clique() {
            put_in_ball_order(set);
        }
        for (arrangement, batch) in [(before, &mut delta.removed), (after, &mut delta.added)] {
            let Some(Arrangement { mut rows, is_exact }) = arrangement else { continue };
            if self.pattern.is_clique() {
                rows.iter_mut().zip(&*set).for_each(|(row, life)| *row = life.row);
            }
            batch.add(Meeting {
                members: &rows[..set.len()],
                start,
                end,
                durability: end - start,
                exact: is_exact,
            })?;
        }
        Ok(())
    }

    pub fn work(&self) -> u64 {
        self.work + self.balls.work() + self.around.lanes.work() + self.search.work()
    }
}

/// Orders a clique as a listing does: the anchor, and then the others, latest end first.
fn put_in_ball_order(set: &mut [Life]) {
    for place in 0..set.len() {
        for other in place + 1..set.len() {
            let (held, rival) = (set[place], set[other]);
            let comes_first = match place {
                0 => held.is_elder_of(&rival),
                _ => rival.outlasts(&held),
            };
            if comes_first {
                set.swap(place, other);
            }
        }
    }
}
