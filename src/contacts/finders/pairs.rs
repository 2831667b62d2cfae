//! Aggregate pairs: one contact, scored by the triangles on it.

use std::sync::Arc;

use crate::contacts::graph::{ContactGraph, Incidence};
use crate::engine::{Band, Depth, Finder, Thresholds};
use crate::model::{Batch, Life, Meeting, Pattern, Result, Score, fail, memory, order};
use crate::scores::{Coverage, Pair, ScoredPairs};

const NOWHERE: u32 = u32::MAX;
/// The work of cutting one contact to the anchor, and matching it.
const PART_STEPS: u64 = 2;
/// The work of sorting and scoring one witness.
const WITNESS_STEPS: u64 = 16;

pub struct PairFinder {
    graph: Arc<ContactGraph>,
    score: Score,
    /// Durations that differ by no more than this are the same as typed.
    time_noise: f64,
    anchors: Vec<Life>,
    depth: Depth,
    pairs: ScoredPairs,
    coverage: Coverage,
    /// The witnesses of the open anchor, cut to its lifespan, in order of start and then of entity.
    witnesses: Vec<Life>,
    /// For each of the pair, its contacts with third entities.
    sides: [Vec<Life>; 2],
    /// For each entity, the head of the chain of its contacts in the first of `sides`.
    chain_heads: Vec<u32>,
    found: Vec<Incidence>,
    work: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Contacts {
    Joined,
    /// The contacts as they are at eps 0.
    Exact,
}

impl PairFinder {
    pub fn new(graph: Arc<ContactGraph>, score: Score, time_noise: f64) -> Self {
        Self {
            graph,
            score,
            time_noise,
            anchors: Vec::new(),
            depth: Depth::exactly(0.0),
            pairs: ScoredPairs::default(),
            coverage: Coverage::default(),
            witnesses: Vec::new(),
            sides: Default::default(),
            chain_heads: Vec::new(),
            found: Vec::new(),
            work: 0,
        }
    }

    /// The triangles that make up the scores of all of a pair's contacts, in order of start.
    pub fn triangles(&mut self, [a, b]: [u32; 2]) -> Result<Batch> {
        if a == b || a.max(b) as usize >= self.graph.entities() {
            fail!(
                BadArgument,
                "{a} and {b} are not two entities of this graph; give the members of a pair"
            );
        }
        let graph = self.graph.clone();
        let mut triangles = Batch::new(Pattern::Triangle.size());
        for own in graph.between([a, b], u32::MAX, &mut 0) {
            let contact = graph.lives[own.contact as usize];
            self.find_witnesses(&contact, Contacts::Joined)?;
            self.coverage.pick(self.score, &self.witnesses, self.time_noise)?;
            for &Life { start, end, row, .. } in
                self.coverage.picked.iter().map(|&at| &self.witnesses[at])
            {
                let is_exact = |pair: [u32; 2]| {
                    let holding = graph.between(pair, graph.started_by(start), &mut 0).last();
                    holding.is_some_and(|own| graph.exact_until(own.contact, start) >= end)
                };
                triangles.add(Meeting {
                    members: &[a.min(b), a.max(b), row],
                    start,
                    end,
                    durability: end - start,
                    exact: !graph.has_eps()
                        || [[a, b], [a, row], [b, row]].into_iter().all(is_exact),
                })?;
            }
        }
        Ok(triangles)
    }

    /// Fills `found` with a hub's contacts that overlap an anchor, but only those with the partners
    /// of the anchor's other entity, whose side is known.
    fn look_up_side(&mut self, anchor: &Life, side: usize, before: u32) -> Result<()> {
        let graph = &*self.graph;
        let hub = graph.pair(anchor)[side];
        let partners = &self.sides[1 - side];
        self.found.clear();
        for &Life { row: other, .. } in partners {
            // A partner that comes again is passed over.
            if std::mem::replace(&mut self.chain_heads[other as usize], 0) != NOWHERE {
                continue;
            }
            for own in graph.between([hub, other], before, &mut self.work).iter().rev() {
                let end = graph.lives[own.contact as usize].end;
                if end < anchor.start {
                    break;
                }
                memory::push(&mut self.found, Incidence { end, other, contact: own.contact })?;
            }
        }
        partners.iter().for_each(|partner| self.chain_heads[partner.row as usize] = NOWHERE);
        Ok(())
    }

    /// Lists the parts of one entity's contacts that lie within the anchor, each partner's eldest
    /// first. The second side to be listed may leave out those who are not in the first.
    fn find_side(
        &mut self,
        anchor: &Life,
        side: usize,
        is_second: bool,
        contacts: Contacts,
    ) -> Result<()> {
        let entity = self.graph.pair(anchor)[side];
        let before = self.graph.started_by(anchor.end);
        if is_second && self.graph.outnumbers(entity, self.sides[1 - side].len()) {
            self.look_up_side(anchor, side, before)?;
        } else {
            self.work += self.graph.lasting(entity, before, anchor.start, 0.0, &mut self.found)?;
        }
        self.work += PART_STEPS * self.found.len() as u64;
        let graph = &*self.graph;
        self.sides[side].clear();
        for own in self.found.iter().rev().filter(|own| own.contact != anchor.number) {
            let whole = [[graph.lives[own.contact as usize].start, own.end]];
            let parts = match contacts {
                Contacts::Joined => &whole,
                Contacts::Exact => graph.exact_parts(own.contact),
            };
            let parts = &parts[parts.partition_point(|&[_, end]| end <= anchor.start)..];
            for &[start, end] in parts.iter().take_while(|&&[start, _]| start < anchor.end) {
                let start = start.max(anchor.start);
                let end = end.min(anchor.end);
                let part = Life { start, end, number: NOWHERE, row: own.other };
                memory::push(&mut self.sides[side], part)?;
            }
        }
        Ok(())
    }

    fn find_witnesses(&mut self, anchor: &Life, contacts: Contacts) -> Result<()> {
        if self.chain_heads.is_empty() {
            self.chain_heads = memory::filled(NOWHERE, self.graph.entities())?;
        }
        let [a, b] = self.graph.pair(anchor).map(|entity| self.graph.breadth(entity));
        let narrower = usize::from(b < a);
        self.find_side(anchor, narrower, false, contacts)?;
        self.find_side(anchor, 1 - narrower, true, contacts)?;
        let [firsts, seconds] = &mut self.sides;
        // The `number` of each part becomes the place of the next part with the same partner.
        for (at, first) in firsts.iter_mut().enumerate().rev() {
            first.number = std::mem::replace(&mut self.chain_heads[first.row as usize], at as u32);
        }
        // No partner's contacts overlap, so there is at most one witness for each end.
        let mut unsorted = Vec::new();
        memory::reserve(&mut unsorted, firsts.len() + seconds.len())?;
        for second in seconds.iter() {
            let head = &mut self.chain_heads[second.row as usize];
            while let Some(first) = firsts.get(*head as usize) {
                if first.overlap(second) > 0.0 {
                    let start = first.start.max(second.start);
                    unsorted.push(Life { start, end: first.end.min(second.end), ..*second });
                }
                if first.end > second.end {
                    break;
                }
                *head = first.number;
            }
        }
        firsts.iter().for_each(|first| self.chain_heads[first.row as usize] = NOWHERE);
        let ranking = order::ranking(unsorted.len(), &|a, b| {
            let [a, b] = [a, b].map(|at| &unsorted[at]);
            a.start.total_cmp(&b.start).then(a.row.cmp(&b.row))
        })?;
        self.witnesses = memory::collect(ranking.iter().map(|&at| unsorted[at as usize]))?;
        self.work += WITNESS_STEPS * unsorted.len() as u64;
        Ok(())
    }

    fn score(&mut self, anchor: &Life, contacts: Contacts) -> Result<f64> {
        self.find_witnesses(anchor, contacts)?;
        self.coverage.score(self.score, &self.witnesses, self.time_noise)
    }
}

impl Finder for PairFinder {
    fn gather(&mut self, anchors: &[Life], depth: Depth) -> Result<()> {
        self.depth = depth;
        self.anchors.clear();
        self.anchors.extend_from_slice(anchors);
        Ok(())
    }

    fn open(&mut self, place: usize) -> Result<()> {
        let anchor = self.anchors[place];
        self.pairs.clear(self.depth);
        let mut pair = Pair {
            rows: self.graph.pair(&anchor),
            lifespan: [anchor.start, anchor.end],
            score: self.score(&anchor, Contacts::Joined)?,
            exact: self.graph.exact_until(anchor.number, anchor.start) >= anchor.end,
        };
        if pair.exact && self.graph.has_eps() {
            // Other witnesses may cover just as much, and round differently.
            let exact_score = self.score(&anchor, Contacts::Exact)?;
            pair.exact = exact_score > 0.0 && (pair.score - exact_score).abs() <= self.time_noise;
            pair.score = if pair.exact { exact_score } else { pair.score };
        }
        self.pairs.offer(pair)
    }

    fn select(&mut self, band: Band) {
        self.pairs.select(band);
    }

    fn fill(&mut self, out: &mut Batch, until: usize) -> Result<bool> {
        self.pairs.fill(out, until)
    }

    fn tally(&mut self, floors: &[f64], bins: &mut [u128]) -> Result<bool> {
        self.pairs.tally(floors, bins)
    }

    fn close(&mut self, floor: f64) -> Result<Thresholds> {
        Ok(self.pairs.close(floor))
    }

    fn ball_len(&self) -> usize {
        self.witnesses.len()
    }

    fn work(&self) -> u64 {
        self.work
    }
}
