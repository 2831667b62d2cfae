//! The triangles of three entities, read straight off the exact contacts of their pairs.

use std::ops::Range;

use super::exact::{ExactContacts, Gap, Joining};
use crate::collections::extremes::{greater, lesser};
use crate::model::{Batch, Life, Meeting, Result};

pub struct Trio<'a> {
    pub exact: &'a ExactContacts,
    /// Ascending.
    pub members: [u32; 3],
    /// Some successive contacts of each pair. None is joined to one that is left out.
    pub contacts: [Range<usize>; 3],
}

impl Trio<'_> {
    /// Appends those that last `floor` within a window.
    pub fn list(
        &self,
        joining: Joining,
        window: [f64; 2],
        floor: f64,
        out: &mut Batch,
    ) -> Result<()> {
        let joined_from = |first: usize| self.exact.joined_with(first, joining);
        let mut sides = self.contacts.clone().map(|own| joined_from(own.start));
        loop {
            let spans = sides.each_ref().map(|side| self.exact.span_of(side));
            let start = greater(spans[0][0], greater(spans[1][0], spans[2][0]));
            let end = lesser(spans[0][1], lesser(spans[1][1], spans[2][1]));
            let shared = Life { start, end, ..Life::default() }.clipped(window);
            if start <= end && shared.length() >= floor {
                out.add(Meeting {
                    members: &self.members,
                    start: shared.start,
                    end: shared.end,
                    durability: shared.length(),
                    exact: !sides.iter().any(|side| self.is_forgiven(side, &shared, joining)),
                })?;
            }
            let ended = spans.iter().position(|span| span[1] == end).unwrap_or(0);
            if sides[ended].end == self.contacts[ended].end {
                return Ok(());
            }
            sides[ended] = joined_from(sides[ended].end);
        }
    }

    /// Whether some joined contacts have a gap in a time that only eps joins.
    fn is_forgiven(&self, joined: &Range<usize>, time: &Life, joining: Joining) -> bool {
        (joined.start + 1..joined.end).any(|at| {
            let gap = [self.exact.contacts[at - 1].end, self.exact.contacts[at].start];
            gap[0] < time.end
                && time.start < gap[1]
                && self.exact.gap_before(at, joining) == Gap::Forgiven
        })
    }
}
