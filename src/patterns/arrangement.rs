//! One set of members, and how they are linked.

use super::neighbourhood::Links;
use crate::model::MAX_ARITY;

/// For each member of a set, the members that it is adjacent to, itself among them.
pub type Edges = [u8];
/// Places in a set.
pub type Order = [u8; MAX_ARITY];

/// A set in order of row, so that it is the same however it was found.
pub struct LinkedSet {
    pub size: usize,
    pub rows: [u32; MAX_ARITY],
    pub adjacent: [u8; MAX_ARITY],
    pub exact: [u8; MAX_ARITY],
}

/// A set as a result.
#[derive(Clone, Copy, PartialEq)]
pub struct Arrangement {
    /// The members in the pattern's order, and then zeros.
    pub rows: [u32; MAX_ARITY],
    pub is_exact: bool,
}

impl LinkedSet {
    /// `link` takes two places in `rows`, the earlier first, and answers in its lowest bits.
    #[inline]
    pub fn new(rows: &[u32], link: impl Fn(usize, usize) -> Links) -> Self {
        let alone = std::array::from_fn(|place| 1 << place);
        let mut set =
            Self { size: rows.len(), rows: [0; MAX_ARITY], adjacent: alone, exact: alone };
        let mut places = [0; MAX_ARITY];
        for (later, &row) in rows.iter().enumerate() {
            places[later] = rows.iter().filter(|&&other| other < row).count();
            set.rows[places[later]] = row;
            for earlier in 0..later {
                let links = link(earlier, later);
                for (edges, word) in
                    [(&mut set.adjacent, links.adjacent), (&mut set.exact, links.exact)]
                {
                    let is_edge = (word & 1) as u8;
                    edges[places[earlier]] |= is_edge << places[later];
                    edges[places[later]] |= is_edge << places[earlier];
                }
            }
        }
        set
    }

    /// The members in the `order` that the exact links allow, or else in the one that all the links
    /// allow.
    #[inline]
    pub fn arrange(&self, order: impl Fn(&Edges) -> Option<Order>) -> Option<Arrangement> {
        let (order, is_exact) = match order(&self.exact[..self.size]) {
            Some(order) => (order, true),
            None if self.adjacent == self.exact => return None,
            None => (order(&self.adjacent[..self.size])?, false),
        };
        let mut rows = [0; MAX_ARITY];
        (0..self.size).for_each(|at| rows[at] = self.rows[usize::from(order[at])]);
        Some(Arrangement { rows, is_exact })
    }
}

/// All the places of a set, as bits.
pub fn everyone(edges: &Edges) -> u8 {
    u8::MAX >> (MAX_ARITY - edges.len())
}
