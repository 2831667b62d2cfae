//! Where the members of a meeting of visits were.

use crate::model::{Meeting, Result, Visit, Visits, memory, order};

/// The work of finding one member's stays, or of taking one stay into account.
const STAY_STEPS: u64 = 32;

pub struct Places {
    /// By entity, and then by start. Those of one entity at one place are apart.
    stays: Vec<Visit>,
    /// By stay, the latest end of its entity's stays so far.
    latest_ends: Vec<f64>,
    /// Where the stays of each entity begin, and then their number.
    firsts: Vec<u32>,
}

impl Places {
    pub fn new(visits: &Visits) -> Result<Self> {
        let stays = visits.with_rows(visits.stays()?).by_entity()?;
        let mut latest_ends = memory::collect(stays.iter().map(|stay| stay.end))?;
        for at in (1..stays.len()).filter(|&at| stays[at].entity == stays[at - 1].entity) {
            latest_ends[at] = latest_ends[at].max(latest_ends[at - 1]);
        }
        let firsts = order::firsts(visits.entities, stays.iter().map(|stay| stay.entity as usize))?;
        Ok(Self { stays, latest_ends, firsts })
    }

    /// The place at which the members spent most time with another of them, if any two were at
    /// one. A tie goes to the place that the input names first.
    pub fn of(&self, meeting: &Meeting<'_>, work: &mut u64) -> Result<Option<u32>> {
        let stays = self.stays_during(meeting)?;
        *work += STAY_STEPS * (stays.len() + meeting.members.len()) as u64;
        let ranking = order::ranking(stays.len(), &|a, b| {
            stays[a].place.cmp(&stays[b].place).then(stays[a].start.total_cmp(&stays[b].start))
        })?;
        let place_of = |at: &u32| stays[*at as usize].place;
        let mut best = None;
        let mut longest = f64::NEG_INFINITY;
        for at_place in ranking.chunk_by(|a, b| place_of(a) == place_of(b)) {
            let mut occupied_until = f64::NEG_INFINITY;
            let mut shared = None;
            for stay in at_place.iter().map(|&at| stays[at as usize]) {
                if stay.start <= occupied_until {
                    *shared.get_or_insert(0.0) += stay.end.min(occupied_until) - stay.start;
                }
                occupied_until = occupied_until.max(stay.end);
            }
            if let Some(shared) = shared.filter(|&shared| shared > longest) {
                longest = shared;
                best = Some(place_of(&at_place[0]));
            }
        }
        Ok(best)
    }

    /// The stays of the members, clipped to the meeting.
    fn stays_during(&self, meeting: &Meeting<'_>) -> Result<Vec<Visit>> {
        let mut found = Vec::new();
        for member in meeting.members.iter().map(|&member| member as usize) {
            let own = self.firsts[member] as usize..self.firsts[member + 1] as usize;
            let over = self.latest_ends[own.clone()].partition_point(|&end| end < meeting.start);
            for stay in self.stays[own][over..].iter().take_while(|stay| stay.start <= meeting.end)
            {
                let start = stay.start.max(meeting.start);
                let end = stay.end.min(meeting.end);
                if start <= end {
                    memory::push(&mut found, Visit { start, end, ..*stay })?;
                }
            }
        }
        Ok(found)
    }
}
