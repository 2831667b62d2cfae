//! From a set of members around an anchor to its result, if it has one there.
//!
//! All of the set's contacts in the ball hold at the anchor's start, so the best fit is the one
//! that ends last. If a fit without the anchor ends as late, that fit starts no later, and the
//! result belongs to its anchor. If a fit with one of the anchor's juniors ends later, its lifespan
//! contains this one.

use crate::collections::extremes::lesser;
use crate::contacts::ball::{Ball, Link};
use crate::engine::Band;
use crate::model::{Batch, MAX_ARITY, Meeting, Pattern, Result};
use crate::patterns::{Arrangement, LinkedSet, Links, Output, Search};

const MOST_PAIRS: usize = MAX_ARITY * (MAX_ARITY - 1) / 2;

/// Takes the sets that a search finds, and appends their results within a band.
pub struct Fits<'a> {
    pub ball: &'a Ball,
    pub pattern: Pattern,
    /// The pattern's search, which here only says whether some edges hold the pattern.
    pub rule: &'a Search,
    pub band: Band,
    pub out: &'a mut Batch,
    pub until: usize,
    /// How many more sets may be taken before the search should pause.
    pub patience: usize,
}

/// A set in ascending order, with the link of each pair of its members.
struct Set {
    size: usize,
    rows: [u32; MAX_ARITY],
    links: [Link; MOST_PAIRS],
}

/// A set as a result.
struct Fit {
    arrangement: Arrangement,
    end: f64,
}

impl Set {
    #[inline]
    fn new(ball: &Ball, members: &[u32]) -> Self {
        let mut set =
            Self { size: members.len(), rows: [0; MAX_ARITY], links: [Link::NONE; MOST_PAIRS] };
        for &row in members {
            set.rows[members.iter().filter(|&&other| other < row).count()] = row;
        }
        for later in 1..set.size {
            for earlier in 0..later {
                let [a, b] = [earlier, later].map(|at| ball.place_of(set.rows[at]));
                set.links[pairs_of(later) + earlier] = ball.link(a, b);
            }
        }
        set
    }

    fn links(&self) -> &[Link] {
        &self.links[..pairs_of(self.size)]
    }

    /// The members in the pattern's order, if the links that pass a test hold the pattern.
    fn arrange(&self, rule: &Search, test: &dyn Fn(Link) -> Links) -> Option<Arrangement> {
        let link = |earlier, later| test(self.links[pairs_of(later) + earlier]);
        LinkedSet::new(&self.rows[..self.size], link).arrange(|edges| rule.order(edges))
    }
}

fn pairs_of(members: usize) -> usize {
    members * members.saturating_sub(1) / 2
}

impl Fits<'_> {
    fn is_exact(&self, link: Link, end: f64) -> bool {
        self.ball.graph.exact_until(link.contact, self.ball.anchor.start) >= end
    }

    /// The fit of a clique, which needs all its links and so has only one.
    #[inline]
    fn of_clique(&self, set: &Set) -> Option<Fit> {
        let end = set.links().iter().fold(f64::INFINITY, |end, link| lesser(link.end, end));
        self.band.holds(end - self.ball.anchor.start).then(|| {
            let is_exact = set.links().iter().all(|&link| self.is_exact(link, end));
            Fit { arrangement: Arrangement { rows: set.rows, is_exact }, end }
        })
    }

    fn best_of(&self, set: &Set) -> Option<Fit> {
        let anchor = self.ball.anchor;
        let fits = |test: &dyn Fn(Link) -> bool| {
            let links = |link| Links { adjacent: test(link).into(), exact: test(link).into() };
            set.arrange(self.rule, &links).is_some()
        };
        let mut end = anchor.end;
        while !fits(&|link| link.contact <= anchor.number && link.end >= end) {
            let earlier = set.links().iter().filter(|link| link.exists() && link.end < end);
            end = earlier.map(|link| link.end).reduce(f64::max)?;
        }
        let has_juniors =
            set.links().iter().any(|link| link.exists() && link.contact > anchor.number);
        if !self.band.holds(end - anchor.start)
            || fits(&|link| link.contact < anchor.number && link.end >= end)
            || (has_juniors && fits(&|link| link.end > end))
        {
            return None;
        }
        // The order goes by all the contacts that cover the lifespan, whichever the anchor is.
        let covering = |link: Link| Links {
            adjacent: (link.end >= end).into(),
            exact: (link.end >= end && self.is_exact(link, end)).into(),
        };
        Some(Fit { arrangement: set.arrange(self.rule, &covering)?, end })
    }
}

impl Output for Fits<'_> {
    fn is_full(&self) -> bool {
        self.out.len() >= self.until || self.patience == 0
    }

    fn push(&mut self, rows: &[u32], _: bool) -> Result<()> {
        self.patience = self.patience.saturating_sub(1);
        let set = Set::new(self.ball, rows);
        let fit = if self.pattern.is_clique() { self.of_clique(&set) } else { self.best_of(&set) };
        let Some(Fit { arrangement, end }) = fit else { return Ok(()) };
        let start = self.ball.anchor.start;
        self.out.add(Meeting {
            members: &arrangement.rows[..set.size],
            start,
            end,
            durability: end - start,
            exact: arrangement.is_exact,
        })
    }
}
