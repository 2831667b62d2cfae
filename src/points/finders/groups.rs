//! What a search for groups needs to know around a point.

use std::cell::Cell;

use crate::collections::bits;
use crate::engine::{Depth, Thresholds};
use crate::groups::Surroundings;
use crate::model::{Life, Result};
use crate::patterns::{Bond, Bonds, Links, Neighbourhood};
use crate::points::ball::{Ball, BallQuery, Balls};
use crate::points::proximity::Proximity;

/// The ball of an anchor, with the points that start at the same time but are its juniors, since
/// those could join its groups. It is fetched as the ball of a twin of the anchor, whose row comes
/// after all others.
pub struct PointSurroundings {
    balls: BallQuery,
    anchors: Vec<Life>,
    depth: Depth,
    anchor: Life,
    ball: Ball,
    /// The end of the members that reach [`Depth::all`].
    len: usize,
    latest: Cell<Option<Word>>,
}

/// The links of one member to 64 others.
#[derive(Clone, Copy)]
struct Word {
    member: usize,
    word: usize,
    links: Links,
}

impl PointSurroundings {
    pub fn new(proximity: Proximity) -> Self {
        Self {
            ball: Ball::new(proximity.adjacency.clone()),
            balls: BallQuery::new(proximity),
            anchors: Vec::new(),
            depth: Depth::exactly(0.0),
            anchor: Life::default(),
            len: 0,
            latest: Cell::new(None),
        }
    }
}

fn exact_until(is_exact: bool) -> f64 {
    if is_exact { f64::INFINITY } else { f64::NEG_INFINITY }
}

impl Bonds for PointSurroundings {
    fn len(&self) -> usize {
        self.len
    }

    fn row(&self, member: usize) -> u32 {
        self.ball.row(member)
    }

    fn with_roots(&self, member: usize) -> Option<Bond> {
        let life = &self.ball.members[member];
        (member > 0 && life.row != self.anchor.row).then(|| Bond {
            until: life.end,
            exact_until: exact_until(bits::contains(&self.ball.exact, member)),
            is_junior: !life.is_elder_of(&self.anchor),
        })
    }

    fn between(&self, member: usize, other: usize) -> Option<Bond> {
        let word = other / 64;
        let known = self.latest.get().filter(|known| known.member == member && known.word == word);
        let links = match known {
            Some(known) => known.links,
            None => self.ball.links(member, word, bits::below(self.len, word)),
        };
        self.latest.set(Some(Word { member, word, links }));
        let bit = 1 << (other % 64);
        (links.adjacent & bit != 0).then(|| Bond {
            until: f64::INFINITY,
            exact_until: exact_until(links.exact & bit != 0),
            is_junior: false,
        })
    }
}

impl Surroundings for PointSurroundings {
    fn gather(&mut self, anchors: &[Life], depth: Depth) -> Result<()> {
        self.depth = depth;
        self.anchors.clear();
        self.anchors.extend_from_slice(anchors);
        if anchors.iter().all(|anchor| anchor.length() < depth.all) {
            return Ok(());
        }
        let twins = Vec::from_iter(anchors.iter().map(|&anchor| Life { row: u32::MAX, ..anchor }));
        self.balls.gather(&twins, Depth::exactly(depth.some), 0)
    }

    fn anchor(&self, place: usize) -> Life {
        self.anchors[place]
    }

    fn open(&mut self, place: usize, roots: &mut Vec<u32>) -> Result<Option<Bond>> {
        self.anchor = self.anchors[place];
        self.balls.fetch(place, self.depth.some, &mut self.ball)?;
        self.len = self.ball.cutoff(self.depth.all);
        self.latest.set(None);
        roots.push(self.anchor.row);
        Ok(Some(Bond { until: self.anchor.end, exact_until: f64::INFINITY, is_junior: false }))
    }

    fn thresholds(&self, floor: f64) -> Thresholds {
        let mut thresholds = Thresholds::NO_RESULTS;
        for member in 1..self.ball.len() {
            if self.ball.members[member].is_elder_of(&self.anchor) {
                thresholds.include(self.ball.durability(member), floor);
            }
        }
        thresholds
    }

    fn work(&self) -> u64 {
        self.balls.work() + self.ball.work()
    }
}
