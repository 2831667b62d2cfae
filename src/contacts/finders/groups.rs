//! What a search for groups needs to know around a contact.

use std::sync::Arc;

use crate::contacts::ball::{Ball, Link};
use crate::contacts::graph::{ContactGraph, Incidence};
use crate::engine::{Depth, Thresholds};
use crate::groups::Surroundings;
use crate::model::{Life, Pattern, Result, memory};
use crate::patterns::{Bond, Bonds, Neighbourhood};

/// No bound is sought for an anchor that is among the last this many of an entity's contacts to
/// start together. Opening it is cheaper.
const FEW_JUNIORS: usize = 2;

pub struct ContactSurroundings {
    ball: Ball,
    anchors: Vec<Life>,
    depth: Depth,
    /// The latest bound for each of an anchor's two entities. Successive anchors often share their
    /// first entity.
    bounds: [Option<AnchorBound>; 2],
    /// Scratch space: for each entity, the end of its contact with one other.
    ends: Vec<f64>,
    found: Vec<Incidence>,
}

/// Which contacts can anchor the groups that hold one entity and start at one time.
#[derive(Clone, Copy)]
struct AnchorBound {
    entity: u32,
    start: f64,
    /// No such group belongs to a contact that is numbered below this.
    least_anchor: u32,
}

impl ContactSurroundings {
    pub fn new(graph: Arc<ContactGraph>, pattern: Pattern) -> Self {
        Self {
            ball: Ball::new(graph, pattern),
            anchors: Vec::new(),
            depth: Depth::exactly(0.0),
            bounds: [None; 2],
            ends: Vec::new(),
            found: Vec::new(),
        }
    }

    /// The bound for one of an anchor's entities. If that entity's youngest partner is in contact
    /// with all its other partners for as long as it is, every group holds that partner too. So a
    /// crowd that meets all at once needs one ball, and not one for each of its pairs.
    fn anchor_bound(&mut self, anchor: &Life, side: usize) -> Result<AnchorBound> {
        let before = self.ball.started_with(anchor);
        let graph = &*self.ball.graph;
        let entity = graph.pair(anchor)[side];
        let start = anchor.start;
        let mut bound = AnchorBound { entity, start, least_anchor: 0 };
        let tied = graph.since(anchor, side).iter().take_while(|own| own.contact < before);
        let Some(&youngest) = tied.skip(FEW_JUNIORS).last() else { return Ok(bound) };
        if self.ends.is_empty() {
            self.ends = memory::filled(f64::NEG_INFINITY, graph.entities())?;
        }
        let mut partners = Vec::new();
        self.ball.work += graph.lasting(youngest.other, before, start, 0.0, &mut partners)?;
        self.ball.work += graph.lasting(entity, before, start, 0.0, &mut self.found)?;
        partners.iter().for_each(|partner| self.ends[partner.other as usize] = partner.end);
        let is_shared =
            |own: &Incidence| youngest.end.min(self.ends[own.other as usize]) >= own.end;
        if self.found[1..].iter().all(is_shared) {
            bound.least_anchor = youngest.contact;
        }
        partners.iter().for_each(|partner| self.ends[partner.other as usize] = f64::NEG_INFINITY);
        Ok(bound)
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
        for (side, entity) in pair.into_iter().enumerate() {
            let is_known =
                |known: &AnchorBound| known.entity == entity && known.start == anchor.start;
            let bound = match self.bounds[side].filter(is_known) {
                Some(known) => known,
                None => self.anchor_bound(&anchor, side)?,
            };
            self.bounds[side] = Some(bound);
            if anchor.number < bound.least_anchor {
                return Ok(None);
            }
        }
        self.ball.open(anchor, self.depth)?;
        roots.extend(pair);
        Ok(self.bond(Link { end: anchor.end, contact: anchor.number }))
    }

    fn thresholds(&self, floor: f64) -> Thresholds {
        self.ball.thresholds(floor)
    }

    fn work(&self) -> u64 {
        self.ball.work
    }
}
