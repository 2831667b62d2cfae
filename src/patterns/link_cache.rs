//! The links of one neighbourhood, each word worked out once. A search for connected sets asks
//! for the same ones again and again.

use super::neighbourhood::{Links, Neighbourhood};
use crate::collections::bits;

/// The links of this many members take 4 MB. The links of a larger neighbourhood are not kept.
const MOST_MEMBERS: usize = 4096;

#[derive(Default)]
pub struct LinkCache {
    /// The links, member after member, which are only valid where `known` says.
    links: Vec<Links>,
    /// For each member, a bit for each word whose links are known. It is empty until the first use.
    known: Vec<u64>,
}

impl LinkCache {
    /// Forgets the links, before turning to another neighbourhood.
    pub fn clear(&mut self) {
        self.known.clear();
    }

    /// As [`Neighbourhood::links`].
    #[inline]
    pub fn links(
        &mut self,
        near: &dyn Neighbourhood,
        member: usize,
        word: usize,
        wanted: u64,
    ) -> Links {
        if self.known.is_empty() && !self.make_room(near.len()) {
            return near.links(member, word, wanted);
        }
        let len = self.known.len();
        let links = &mut self.links[member * bits::words(len) + word];
        if self.known[member] >> word & 1 == 0 {
            self.known[member] |= 1 << word;
            *links = near.links(member, word, bits::below(len, word));
        }
        Links { adjacent: links.adjacent & wanted, exact: links.exact & wanted }
    }

    /// As [`Neighbourhood::add_neighbours`].
    pub fn add_neighbours(
        &mut self,
        near: &dyn Neighbourhood,
        member: usize,
        below: usize,
        set: &mut [u64],
    ) {
        if near.len() > MOST_MEMBERS {
            return near.add_neighbours(member, below, set);
        }
        for (word, set) in set.iter_mut().enumerate() {
            *set |= self.links(near, member, word, bits::below(below, word) & !*set).adjacent;
        }
    }

    fn make_room(&mut self, len: usize) -> bool {
        let size = len * bits::words(len.min(MOST_MEMBERS));
        let missing = size.saturating_sub(self.links.len());
        if len > MOST_MEMBERS || self.links.try_reserve(missing).is_err() {
            return false;
        }
        self.links.resize(self.links.len() + missing, Links::default());
        self.known.resize(len, 0);
        true
    }
}
