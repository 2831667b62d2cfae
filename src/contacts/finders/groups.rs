//! What a search for groups needs to know around a contact.

use std::sync::Arc;

use crate::contacts::ball::{Ball, Link};
use crate::contacts::graph::{ContactGraph, Incidence};
use crate::engine::{Depth, Thresholds};
use crate::groups::Surroundings;
use crate::model::{Life, Pattern, Result, memory};
use crate::patterns::{Bond, Bonds, Neighbourhood};

/// No stand-in is sought for an anchor that is among the last this many of an entity's contacts to
/// start together. Opening it is cheaper.
const FEW_JUNIORS: usize = 2;
/// The work of seeing whether an anchor is outranked.
const RANKING_STEPS: u64 = 4;

pub struct ContactSurroundings {
    ball: Ball,
    anchors: Vec<Life>,
    depth: Depth,
    /// For each entity, the last of its contacts that was tried as a stand-in.
    tried: Vec<Option<Tried>>,
    /// Scratch space: for each entity, the end of its contact with one other.
    ends: Vec<f64>,
    found: [Vec<Incidence>; 2],
}

/// A contact *stands in* for one of its entities if the other is in contact with all of that one's
/// partners, for as long as both contacts last. Then no group that starts with the contact, holds
/// the entity and ends no later can do without the other.
#[derive(Clone, Copy)]
struct Tried {
    contact: u32,
    stands_in: bool,
}

impl ContactSurroundings {
    pub fn new(graph: Arc<ContactGraph>, pattern: Pattern) -> Self {
        Self {
            ball: Ball::new(graph, pattern),
            anchors: Vec::new(),
            depth: Depth::exactly(0.0),
            tried: Vec::new(),
            ends: Vec::new(),
            found: Default::default(),
        }
    }

    /// Whether an entity is known to have a stand-in that starts with an anchor, is junior to it
    /// and lasts as long. Every group with the anchor then belongs to a later contact. So a crowd
    /// that meets all at once needs few balls, and not one for each of its pairs.
    fn is_outranked(&self, anchor: &Life, entity: u32) -> bool {
        self.tried[entity as usize].is_some_and(|Tried { contact, stands_in }| {
            let life = &self.ball.graph.lives[contact as usize];
            let is_junior = contact > anchor.number && life.start == anchor.start;
            stands_in && is_junior && life.end >= anchor.end
        })
    }

    /// Tries the junior that lasts longest as a stand-in for one of an anchor's entities, unless
    /// that would cost more than the anchor's ball.
    fn seek_stand_in(&mut self, anchor: &Life, side: usize) -> Result<()> {
        let before = self.ball.started_with(anchor);
        let graph = &*self.ball.graph;
        let pair = graph.pair(anchor);
        let entity = pair[side];
        let is_hub = |entity| pair.iter().any(|&end| graph.outnumbers(entity, graph.breadth(end)));
        let juniors = &graph.since(anchor, side, before)[1..];
        if juniors.len() < FEW_JUNIORS || is_hub(entity) {
            return Ok(());
        }
        self.ball.work += juniors.len() as u64;
        let longer =
            |best: Incidence, own: &Incidence| if own.end >= best.end { *own } else { best };
        let best = juniors.iter().fold(juniors[0], longer);
        let tried = &mut self.tried[entity as usize];
        let is_new = tried.is_none_or(|tried| tried.contact != best.contact);
        if best.end < anchor.end || !is_new || is_hub(best.other) {
            return Ok(());
        }
        let [own, others] = &mut self.found;
        self.ball.work += graph.lasting(entity, before, anchor.start, 0.0, own)?;
        self.ball.work += graph.lasting(best.other, before, anchor.start, 0.0, others)?;
        others.iter().for_each(|link| self.ends[link.other as usize] = link.end);
        let stands_in = own.iter().all(|link| {
            link.other == best.other || self.ends[link.other as usize] >= link.end.min(best.end)
        });
        others.iter().for_each(|link| self.ends[link.other as usize] = f64::NEG_INFINITY);
        *tried = Some(Tried { contact: best.contact, stands_in });
        Ok(())
    }

    fn bond(&self, link: Link) -> Option<Bond> {
        let anchor = &self.ball.anchor;
        link.exists().then(|| Bond {
            until: link.end,
            exact_until: self.ball.graph.exact_until(link.contact, anchor.start),
            is_junior: link.contact > anchor.number,
        })
    }
}

impl Bonds for ContactSurroundings {
    fn len(&self) -> usize {
        self.ball.len()
    }

    fn row(&self, member: usize) -> u32 {
        self.ball.row(member)
    }

    fn with_roots(&self, member: usize) -> Option<Bond> {
        let [to_first, to_last] = self.ball.links_to_anchor(member);
        Some(self.bond(to_first)?.and(self.bond(to_last)?))
    }

    fn between(&self, member: usize, other: usize) -> Option<Bond> {
        self.bond(self.ball.link(member, other))
    }
}

impl Surroundings for ContactSurroundings {
    fn gather(&mut self, anchors: &[Life], depth: Depth) -> Result<()> {
        self.depth = depth;
        self.anchors.clear();
        self.anchors.extend_from_slice(anchors);
        Ok(())
    }

    fn anchor(&self, place: usize) -> Life {
        self.anchors[place]
    }

    fn open(&mut self, place: usize, roots: &mut Vec<u32>) -> Result<Option<Bond>> {
        let anchor = self.anchors[place];
        let pair = self.ball.graph.pair(&anchor);
        if self.tried.is_empty() {
            self.tried = memory::filled(None, self.ball.graph.entities())?;
            self.ends = memory::filled(f64::NEG_INFINITY, self.ball.graph.entities())?;
        }
        self.ball.work += RANKING_STEPS;
        if pair.iter().any(|&entity| self.is_outranked(&anchor, entity)) {
            return Ok(None);
        }
        for (side, entity) in pair.into_iter().enumerate() {
            self.seek_stand_in(&anchor, side)?;
            if self.is_outranked(&anchor, entity) {
                return Ok(None);
            }
        }
        self.ball.open(anchor, self.depth)?;
        roots.extend(pair);
        Ok(self.bond(Link { end: anchor.end, contact: anchor.number }))
    }

    fn complete(&mut self) -> Result<bool> {
        self.ball.link_more()
    }

    fn thresholds(&self, floor: f64) -> Thresholds {
        self.ball.thresholds(floor)
    }

    fn work(&self) -> u64 {
        self.ball.work
    }
}
