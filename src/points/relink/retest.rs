//! A long move of cliques, in one listing. Those at the narrower adjacency are among those at the
//! wider, so each of the latter is tested again.

use std::sync::Arc;

use crate::engine::{Cursor, Depth, Scope, Walk};
use crate::model::{Batch, Delta, Meeting, Point, Result, memory};
use crate::points::adjacency::{Adjacency, Link};

/// Cliques listed at a time.
const CHUNK: usize = 1024;
/// The work of testing one member against the others.
const MEMBER_STEPS: u64 = 4;

pub struct Retest {
    walk: Walk,
    cursor: Cursor,
    narrow: RowLinks,
    is_widening: bool,
    /// Whether the radius stays, and with it every exact clique.
    keeps_exact: bool,
    listed: Batch,
    pub delta: Delta,
    work: u64,
}

impl Retest {
    pub fn new(
        wide: &Arc<dyn Scope>,
        narrow: &Adjacency,
        floor: f64,
        is_widening: bool,
        keeps_exact: bool,
    ) -> Result<Self> {
        Ok(Self {
            walk: Walk::all(wide, floor),
            cursor: Cursor::new(&**wide, Depth::exactly(floor)),
            narrow: RowLinks::new(narrow, wide.rows())?,
            is_widening,
            keeps_exact,
            listed: Batch::new(wide.pattern().size()),
            delta: Delta::new(wide.pattern().size()),
            work: 0,
        })
    }

    /// Tests a few more. Returns false when none is left.
    pub fn advance(&mut self) -> Result<bool> {
        self.listed.clear();
        let has_more = self.walk.list_more(&mut self.cursor, &mut self.listed, CHUNK)?;
        self.work += 1 + MEMBER_STEPS * self.listed.members().len() as u64;
        for wide in self.listed.iter().filter(|wide| !(wide.exact && self.keeps_exact)) {
            let weakest = self.narrow.weakest(wide.members);
            if weakest == if wide.exact { Link::Exact } else { Link::Approximate } {
                continue;
            }
            let Delta { added, removed } = &mut self.delta;
            let (only_wide, only_narrow) =
                if self.is_widening { (added, removed) } else { (removed, added) };
            only_wide.add(wide)?;
            if weakest != Link::None {
                only_narrow.add(Meeting { exact: false, ..wide })?;
            }
        }
        Ok(has_more)
    }

    pub fn work(&self) -> u64 {
        self.work + self.cursor.work()
    }

    pub fn progress(&self) -> f64 {
        self.walk.progress()
    }
}

/// The links between rows. Cliques that are listed together share most of theirs, so the latest are
/// remembered.
struct RowLinks {
    adjacency: Adjacency,
    /// By row.
    points: Vec<Point>,
    /// Each pair of rows has one place here, which it shares with many others.
    known: Vec<([u32; 2], Link)>,
}

impl RowLinks {
    const PLACES: usize = 2048;

    fn new(adjacency: &Adjacency, rows: usize) -> Result<Self> {
        let mut points = memory::filled(Point::default(), rows)?;
        for (point, &row) in adjacency.space.points().zip(&adjacency.space.rows) {
            points[row as usize] = point;
        }
        let known = vec![([0; 2], Link::Exact); Self::PLACES];
        Ok(Self { adjacency: adjacency.clone(), points, known })
    }

    /// The weakest of the links among some rows.
    #[inline(always)]
    fn weakest(&mut self, rows: &[u32]) -> Link {
        /// 2^32 over the golden ratio, which spreads consecutive numbers evenly.
        const SPREAD: u32 = 0x9e37_79b9;
        let mut weakest = Link::Exact;
        for (later, &a) in rows.iter().enumerate() {
            for &b in &rows[..later] {
                let known = &mut self.known[(a.wrapping_mul(SPREAD) ^ b) as usize % Self::PLACES];
                if known.0 != [a, b] {
                    let link =
                        self.adjacency.link(self.points[a as usize], self.points[b as usize]);
                    *known = ([a, b], link);
                }
                weakest = weakest.min(known.1);
            }
        }
        weakest
    }
}
