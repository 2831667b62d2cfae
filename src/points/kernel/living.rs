//! The points that a sweep has passed and that may not have ended, laid out for the vector test.

use wide::f32x8;

use super::common::ALL_BUT;
use super::elders::{Elders, MOST_ELDERS};
use super::layout::Rim;
use super::sort::{SQUARES, comparable};
use super::vector::{LANES, Vector};
use crate::collections::bits;
use crate::geometry::Space;
use crate::model::{Life, Result, memory};
use crate::points::adjacency::{Adjacency, Link};

/// Each point has three coordinates here, of which those that its space lacks are 0.
const AXES: usize = 3;

pub struct Living {
    pub rim: Rim,
    origin: [f64; AXES],
    /// Radii for each unit of length.
    scale: f64,
    octets: Vec<[f32x8; AXES]>,
    ends: Vec<f64>,
    numbers: Vec<u32>,
    len: usize,
    /// At this length, those that have ended are dropped.
    next_expiry: usize,
}

/// Which points of one word may be within the radius of a probe.
struct Near {
    possible: u64,
    /// Whether some point is on the rim. If not, all the possible ones are within the radius.
    has_rim: bool,
}

impl Living {
    /// For points that are within `farthest` radii of the origin along each axis.
    pub fn new(adjacency: &Adjacency, farthest: f64) -> Self {
        Self {
            rim: Rim::within(&adjacency.space, farthest as f32),
            origin: [0.0; AXES],
            scale: 1.0 / adjacency.inner,
            octets: Vec::new(),
            ends: Vec::new(),
            numbers: Vec::new(),
            len: 0,
            next_expiry: 0,
        }
    }

    /// Starts empty, with room for `most` points.
    pub fn begin(&mut self, origin: &[f64], most: usize) -> Result<()> {
        self.origin.iter_mut().zip(origin).for_each(|(to, from)| *to = *from);
        self.len = 0;
        self.next_expiry = 2 * LANES;
        if self.numbers.len() < most + LANES {
            let room = 2 * (most + LANES);
            self.octets = memory::filled([f32x8::ZERO; AXES], room.div_ceil(LANES))?;
            self.ends = memory::filled(0.0, room)?;
            self.numbers = memory::filled(0, room)?;
        }
        Ok(())
    }

    /// The work of testing them all.
    #[inline(always)]
    pub fn work(&self) -> u64 {
        (self.len / LANES) as u64
    }

    /// A point's offset from the origin, in radii.
    #[inline(always)]
    fn offset(&self, space: &Space, life: &Life) -> [f32; AXES] {
        let along = |axis: usize, coord: f64| ((coord - self.origin[axis]) * self.scale) as f32;
        match *space.position(life.point()) {
            [x, y] => [along(0, x), along(1, y), 0.0],
            [x, y, z] => [along(0, x), along(1, y), along(2, z)],
            ref line => [along(0, line[0]), 0.0, 0.0],
        }
    }

    #[inline(always)]
    pub fn admit(&mut self, space: &Space, life: &Life) {
        let offset = self.offset(space, life);
        let at = self.len;
        let octet = &mut self.octets[at / LANES];
        for axis in 0..AXES {
            octet[axis].as_mut_array()[at % LANES] = offset[axis];
        }
        self.ends[at] = life.end;
        self.numbers[at] = life.number;
        self.len += 1;
    }

    /// Drops those that do not outlast `time` by `floor`, once they have grown by a good share.
    #[inline(always)]
    pub fn expire(&mut self, time: f64, floor: f64) {
        if self.len < self.next_expiry {
            return;
        }
        let octets = &mut self.octets[..];
        let (ends, numbers) = (&mut self.ends[..self.len], &mut self.numbers[..self.len]);
        let mut kept = 0;
        for at in 0..ends.len() {
            let from = &octets[at / LANES];
            let offset: [f32; AXES] = std::array::from_fn(|axis| from[axis].as_array()[at % LANES]);
            let to = &mut octets[kept / LANES];
            for axis in 0..AXES {
                to[axis].as_mut_array()[kept % LANES] = offset[axis];
            }
            let end = ends[at];
            ends[kept] = end;
            numbers[kept] = numbers[at];
            kept += usize::from(end - time >= floor);
        }
        self.len = kept;
        self.next_expiry = kept + kept / 3 + 2 * LANES;
    }

    /// It looks at the first `DIM` axes.
    #[inline(always)]
    fn near<V: Vector, const DIM: usize>(&self, probe: [f32; AXES], word: usize) -> Near {
        let len = (self.len - 64 * word).min(64);
        let octets = &self.octets[word * (64 / LANES)..][..len.div_ceil(LANES)];
        let near = comparable::<V, SQUARES>(V::load(&self.rim.near));
        let far = comparable::<V, SQUARES>(V::load(&self.rim.far));
        let mut possible = 0;
        let mut rim = V::splat(0.0);
        // The last octet may not be full.
        let mut total = V::load(&ALL_BUT[(len - 1) % LANES + 1]);
        for octet in octets.iter().rev() {
            for axis in 0..DIM {
                let part = V::load(&octet[axis]).sub(V::splat(probe[axis]));
                total = total.add(part.mul(part));
            }
            possible = possible << LANES | total.at_most(far).bits();
            rim = rim.or(total.at_most(far).xor(total.at_most(near)));
            total = V::splat(0.0);
        }
        Near { possible, has_rim: rim.bits() != 0 }
    }

    /// Finds those that are near an anchor and outlast its start by `floor`. Their places are their
    /// numbers. Returns false if they are too many, or if a point is on the anchor's rim.
    #[inline(always)]
    pub fn fetch<V: Vector, const DIM: usize>(
        &self,
        space: &Space,
        anchor: &Life,
        floor: f64,
        elders: &mut Elders<DIM>,
    ) -> bool {
        let probe = self.offset(space, anchor);
        let mut len = 0;
        for word in 0..bits::words(self.len) {
            let Near { possible, has_rim } = self.near::<V, DIM>(probe, word);
            for at in bits::in_word(possible, word) {
                elders.put(len, 0..DIM, &self.octets[at / LANES], at, self.numbers[at]);
                len += usize::from(self.ends[at] - anchor.start >= floor);
            }
            if has_rim || len >= MOST_ELDERS {
                return false;
            }
        }
        elders.len = len;
        true
    }

    /// Appends the same for the first of `members`, however many they are, and settles the rim.
    /// `lives` are by number. Returns the work that it took.
    pub fn append_elders(
        &self,
        adjacency: &Adjacency,
        lives: &[Life],
        floor: f64,
        members: &mut Vec<Life>,
    ) -> Result<u64> {
        let anchor = members[0];
        let probe = self.offset(&adjacency.space, &anchor);
        memory::reserve(members, self.len)?;
        for word in 0..bits::words(self.len) {
            let Near { possible, has_rim } = self.near::<f32x8, AXES>(probe, word);
            for at in bits::in_word(possible, word) {
                let life = lives[self.numbers[at] as usize];
                let is_near =
                    || !has_rim || adjacency.link(anchor.point(), life.point()) != Link::None;
                if life.end - anchor.start >= floor && is_near() {
                    members.push(life);
                }
            }
        }
        Ok(self.work() + members.len() as u64)
    }
}
