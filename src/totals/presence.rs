//! When each member is known to be present, and for how long several are at once.

use super::members::Members;
use crate::dataset::Input;
use crate::model::{Result, memory, order};

pub struct Presence {
    /// Where the spans of each member begin, and then their number.
    firsts: Vec<u32>,
    /// Member after member. Those of one member are in order, and do not overlap.
    spans: Vec<[f64; 2]>,
}

/// A closed interval in which a member is present.
#[derive(Clone, Copy)]
struct Stay {
    member: u32,
    span: [f64; 2],
}

impl Presence {
    /// A contact list does not say when its entities are present.
    pub fn of(input: &Input, members: &Members) -> Result<Option<Self>> {
        let stays = match input {
            Input::Contacts(_) => return Ok(None),
            Input::Tracks(tracks) => memory::collect(
                (tracks.stretches.iter())
                    .map(|stretch| Stay { member: stretch.entity, span: tracks.span_of(stretch) }),
            )?,
            Input::Visits(visits) => memory::collect(
                (visits.rows.iter())
                    .map(|visit| Stay { member: visit.entity, span: [visit.start, visit.end] }),
            )?,
            Input::Points(_) => {
                let lifespans = (0..).zip(input.lifespans()?);
                let points = lifespans.filter(|(_, [start, end])| start <= end);
                memory::collect(points.map(|(row, span)| Stay { member: members.of(row), span }))?
            }
        };
        Self::new(input.members(), &stays).map(Some)
    }

    /// The stays may overlap, and come in any order.
    fn new(members: usize, stays: &[Stay]) -> Result<Self> {
        let ranking = order::ranking(stays.len(), &|a, b| {
            let [a, b] = [stays[a], stays[b]];
            a.member.cmp(&b.member).then(a.span[0].total_cmp(&b.span[0]))
        })?;
        let mut stays = memory::collect(ranking.iter().map(|&at| stays[at as usize]))?;
        stays.dedup_by(|later, earlier| {
            let merges = later.member == earlier.member && later.span[0] <= earlier.span[1];
            if merges {
                earlier.span[1] = earlier.span[1].max(later.span[1]);
            }
            merges
        });
        Ok(Self {
            firsts: order::firsts(members, stays.iter().map(|stay| stay.member as usize))?,
            spans: memory::collect(stays.iter().map(|stay| stay.span))?,
        })
    }

    /// The member's first span that ends after a time.
    #[inline]
    fn after(&self, member: u32, time: f64) -> Option<[f64; 2]> {
        let member = member as usize;
        let own = &self.spans[self.firsts[member] as usize..self.firsts[member + 1] as usize];
        own.get(own.partition_point(|&[_, end]| end <= time)).copied()
    }

    /// The length of the time within a span in which all of a set are present.
    pub fn together(&self, set: &[u32], [mut from, to]: [f64; 2]) -> f64 {
        let mut length = 0.0;
        while from < to {
            let mut start = from;
            let mut end = to;
            for &member in set {
                let Some([arrival, departure]) = self.after(member, from) else { return length };
                start = start.max(arrival);
                end = end.min(departure);
            }
            length += (end - start).max(0.0);
            from = start.max(end);
        }
        length
    }
}
