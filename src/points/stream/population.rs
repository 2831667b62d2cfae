//! The points alive in a stream, each in a numbered *seat* that is reused once it has left.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::geometry::{DynamicIndex, Space, Ticket};
use crate::model::tolerance::{LARGEST_SHARE, Rounding};
use crate::model::{
    Batch, Life, MAX_ARITY, Meeting, Metric, Pattern, Query, Result, fail, memory, order,
};
use crate::patterns::Search;
use crate::points::adjacency::Adjacency;
use crate::points::ball::{Ball, BatchOutput};

/// The most patterns that one call may report.
const MOST_EVENTS: usize = 1_000_000;

#[derive(Clone, Copy, Default)]
struct Seat {
    start: f64,
    /// The radius with this point's own tolerance. A pair uses the larger of its two, so that
    /// its adjacency never depends on what else the stream has seen.
    radius: f64,
    /// From 1, in the order of opening; 0 for an empty seat.
    arrival: u64,
    /// Its stay in the dynamic index; 0 until it matures.
    stay: u64,
}

/// Patterns, with seats for members.
pub struct Change {
    pub matured: Batch,
    pub ended: Batch,
}

pub struct Population {
    metric: Metric,
    /// Of stored coordinates.
    dim: usize,
    pattern: Pattern,
    given_radius: f64,
    /// Without any point's tolerance.
    radius: f64,
    search: Search,
    seats: Vec<Seat>,
    coords: Vec<f64>,
    vacant: Vec<u32>,
    /// Seats and arrivals, eldest first, of the points yet to mature. Some have left.
    waiting: VecDeque<Ticket>,
    index: DynamicIndex,
    mature: usize,
    /// The last arrival or stay that was given out.
    serial: u64,
}

impl Population {
    pub fn new(dim: usize, metric: Metric, query: &Query) -> Result<Self> {
        let pattern = query.pattern;
        let radius = query.needed_radius()?;
        let Some(search) = Search::of(pattern) else {
            fail!(
                BadArgument,
                "a stream cannot follow {pattern}, whose score needs the future; use a graph"
            );
        };
        Ok(Self {
            dim: metric.stored_dim(dim),
            index: DynamicIndex::new(metric.stored_dim(dim), metric.norm()),
            radius: metric.stored_radius(radius, dim, Rounding::default()),
            given_radius: radius,
            metric,
            pattern,
            search,
            seats: Vec::new(),
            coords: Vec::new(),
            vacant: Vec::new(),
            waiting: VecDeque::new(),
            mature: 0,
            serial: 0,
        })
    }

    pub fn admit(&mut self, position: &[f64], start: f64) -> Result<u32> {
        memory::reserve(&mut self.coords, self.dim)?;
        memory::reserve(&mut self.seats, 1)?;
        let len = self.seats.len();
        self.metric.store(position, &mut self.coords);
        let seat = self.vacant.pop().map_or(len, |seat| seat as usize);
        self.coords.copy_within(len * self.dim.., seat * self.dim);
        self.seats.resize(len.max(seat + 1), Seat::default());
        self.coords.truncate(self.seats.len() * self.dim);

        self.serial += 1;
        let rounding = Rounding::default().including(position);
        let radius = self.metric.stored_radius(self.given_radius, position.len(), rounding);
        self.seats[seat] = Seat { start, radius, arrival: self.serial, stay: 0 };
        self.waiting.push_back(Ticket { seat: seat as u32, serial: self.serial });
        Ok(seat as u32)
    }

    pub fn dismiss(&mut self, seat: u32) {
        self.mature -= usize::from(std::mem::take(&mut self.seats[seat as usize]).stay != 0);
        self.vacant.push(seat);
        // Those that have left are dropped once they are most of the queue.
        let alive = self.seats.len() - self.vacant.len();
        if self.waiting.len() > 2 * alive {
            self.waiting.retain(|ticket| self.seats[ticket.seat as usize].arrival == ticket.serial);
        }
    }

    /// Matures the points that have lasted `floor` by `time`, and finds what ends with `closing`.
    /// If it fails, nothing has changed.
    pub fn advance(&mut self, time: f64, floor: f64, closing: Option<u32>) -> Result<Change> {
        let size = self.pattern.size();
        let mut change = Change { matured: Batch::new(size), ended: Batch::new(size) };
        let mut due = 0;
        let mut attempt = || {
            while let Some(&Ticket { seat, serial: arrival }) = self.waiting.get(due) {
                let point = self.seats[seat as usize];
                if point.arrival == arrival && time - point.start < floor {
                    break;
                }
                due += 1;
                if point.arrival == arrival {
                    self.patterns_with(seat, &mut change.matured)?;
                    self.enrol(seat)?;
                }
            }
            let closing = closing.filter(|&seat| self.seats[seat as usize].stay != 0);
            closing.map_or(Ok(()), |seat| self.patterns_with(seat, &mut change.ended))
        };
        if let Err(error) = attempt() {
            for &Ticket { seat, serial: arrival } in self.waiting.iter().take(due) {
                let point = &mut self.seats[seat as usize];
                if point.arrival == arrival {
                    self.mature -= usize::from(std::mem::take(&mut point.stay) != 0);
                }
            }
            return Err(error);
        }
        self.waiting.drain(..due);
        Ok(change)
    }

    fn position(&self, seat: u32) -> &[f64] {
        &self.coords[seat as usize * self.dim..][..self.dim]
    }

    fn enrol(&mut self, seat: u32) -> Result<()> {
        self.index
            .tidy(self.mature, |ticket| self.seats[ticket.seat as usize].stay == ticket.serial)?;
        self.serial += 1;
        self.mature += 1;
        self.seats[seat as usize].stay = self.serial;
        self.index.insert(
            Ticket { seat, serial: self.serial },
            &self.coords[seat as usize * self.dim..][..self.dim],
        );
        Ok(())
    }

    /// Appends the patterns made of `root` and mature points.
    fn patterns_with(&mut self, root: u32, out: &mut Batch) -> Result<()> {
        let hops = self.pattern.hops();
        let size = self.pattern.size();
        let seat = |seat: u32| &self.seats[seat as usize];
        let mut near = vec![root];
        let reach = self.radius * hops as f64 * (1.0 + 2.0 * LARGEST_SHARE);
        self.index.near(
            self.position(root),
            reach,
            |Ticket { seat: other, serial: stay }, distance| {
                let is_linked = hops > 1 || distance <= seat(root).radius.max(seat(other).radius);
                near.extend(
                    (other != root && seat(other).stay == stay && is_linked).then_some(other),
                );
            },
        );
        if near.len() < size.least() {
            return Ok(());
        }
        // Numbered by arrival, members fall in the same order when a pattern ends as before.
        order::sort(&mut near, &|a, b| self.seats[a].arrival.cmp(&self.seats[b].arrival));
        let coords = near.iter().flat_map(|&seat| self.position(seat)).copied().collect();
        let space = Arc::new(Space::stored(coords, self.dim, self.metric.norm())?);
        let radii = near.iter().map(|&other| seat(other).radius).collect();
        let mut lives = Vec::from_iter((0..near.len() as u32).map(|row| Life {
            number: row,
            row,
            ..Life::default()
        }));
        lives.swap(0, near.iter().position(|&other| other == root).unwrap_or(0));
        let ball = Ball::of(Adjacency::with_radii(space, self.radius, radii), lives)?;

        self.search.reset(near.len());
        let mut found = Batch::new(size);
        for last in 1..near.len() {
            self.search.begin(last);
            let until = MOST_EVENTS + 1 - out.len();
            // A start is filled in below, and the stream knows the end.
            let sets = &mut BatchOutput { batch: &mut found, until, lifespan: [0.0; 2] };
            if !self.search.fill(&ball, sets)? {
                fail!(
                    Limit,
                    "this call would report more than the limit of {MOST_EVENTS} patterns, so it was not applied; use a smaller radius or a larger tau"
                );
            }
        }
        for meeting in found.iter() {
            let mut members = [0; MAX_ARITY];
            let members = &mut members[..size.least()];
            members.copy_from_slice(meeting.members);
            if self.pattern.is_clique() {
                order::sort(members, &|a, b| b.cmp(&a));
            }
            let start =
                members.iter().max().map_or(0.0, |&youngest| seat(near[youngest as usize]).start);
            members.iter_mut().for_each(|member| *member = near[*member as usize]);
            out.add(Meeting { members, start, ..meeting })?;
        }
        Ok(())
    }

    #[cfg(test)]
    pub fn footprint(&self) -> usize {
        self.seats.len() + self.waiting.len() + self.index.len()
    }
}
