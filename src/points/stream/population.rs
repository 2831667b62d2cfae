//! The points alive in a stream, each in a numbered *seat* that is reused once it has left.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::geometry::{DynamicIndex, Seat, Space, Ticket};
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
struct Occupant {
    start: f64,
    /// The radius with this point's own tolerance. A pair uses the larger of its two, so that
    /// its adjacency never depends on what else the stream has seen.
    radius: f64,
    /// The point's serial number, which rises in the order of opening; 0 for an empty seat.
    arrival: u64,
    /// The serial number of its ticket in the dynamic index; 0 until it matures.
    stay: u64,
}

/// Patterns, with seats for members.
pub struct Change {
    pub matured: Batch,
    pub ended: Batch,
}

pub struct Population {
    metric: Metric,
    /// The number of stored coordinates.
    dim: usize,
    pattern: Pattern,
    given_radius: f64,
    /// The radius between stored coordinates, without any point's tolerance.
    radius: f64,
    search: Search,
    occupants: Vec<Occupant>,
    coords: Vec<f64>,
    vacant: Vec<Seat>,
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
        let search = Search::of(pattern).expect("a stream takes no scored pairs and no groups");
        Ok(Self {
            dim: metric.stored_dim(dim),
            index: DynamicIndex::new(metric.stored_dim(dim), metric.norm()),
            radius: metric.stored_radius(radius, dim, Rounding::default()),
            given_radius: radius,
            metric,
            pattern,
            search,
            occupants: Vec::new(),
            coords: Vec::new(),
            vacant: Vec::new(),
            waiting: VecDeque::new(),
            mature: 0,
            serial: 0,
        })
    }

    /// Seats a new point. If it fails, nothing has changed.
    pub fn admit(&mut self, position: &[f64], start: f64) -> Result<Seat> {
        memory::reserve(&mut self.coords, self.dim)?;
        memory::reserve(&mut self.occupants, 1)?;
        let len = self.occupants.len();
        // With room for every seat to be vacant, dismissing a point cannot fail.
        let taken = len + 1 - self.vacant.len();
        memory::reserve(&mut self.vacant, taken)?;
        if self.waiting.try_reserve(1).is_err() {
            memory::refuse(self.waiting.len(), size_of::<Ticket>())?;
        }
        self.metric.store(position, &mut self.coords);
        let seat = self.vacant.pop().unwrap_or(Seat(len as u32));
        self.coords.copy_within(len * self.dim.., seat.index() * self.dim);
        self.occupants.resize(len.max(seat.index() + 1), Occupant::default());
        self.coords.truncate(self.occupants.len() * self.dim);

        self.serial += 1;
        let rounding = Rounding::default().including(position);
        let radius = self.metric.stored_radius(self.given_radius, position.len(), rounding);
        self.occupants[seat.index()] = Occupant { start, radius, arrival: self.serial, stay: 0 };
        self.waiting.push_back(Ticket { seat, serial: self.serial });
        Ok(seat)
    }

    pub fn dismiss(&mut self, seat: Seat) {
        self.mature -= usize::from(std::mem::take(&mut self.occupants[seat.index()]).stay != 0);
        self.vacant.push(seat);
        // The tickets of points that have left are dropped once they are most of the queue.
        let alive = self.occupants.len() - self.vacant.len();
        if self.waiting.len() > 2 * alive {
            self.waiting
                .retain(|ticket| self.occupants[ticket.seat.index()].arrival == ticket.serial);
        }
    }

    /// Matures the points that have lasted `floor` by `time`, and finds what ends with `closing`.
    /// Returns what `report` makes of that change. If either fails, nothing has changed.
    pub fn advance<T>(
        &mut self,
        time: f64,
        floor: f64,
        closing: Option<Seat>,
        report: impl Fn(&Change) -> Result<T>,
    ) -> Result<T> {
        let size = self.pattern.size();
        let mut change = Change { matured: Batch::new(size), ended: Batch::new(size) };
        let mut due = 0;
        let mut attempt = || {
            while let Some(&Ticket { seat, serial: arrival }) = self.waiting.get(due) {
                let point = self.occupants[seat.index()];
                if point.arrival == arrival && time - point.start < floor {
                    break;
                }
                due += 1;
                if point.arrival == arrival {
                    self.patterns_with(seat, &mut change.matured)?;
                    self.enrol(seat)?;
                }
            }
            let closing = closing.filter(|&seat| self.occupants[seat.index()].stay != 0);
            if let Some(seat) = closing {
                self.patterns_with(seat, &mut change.ended)?;
            }
            report(&change)
        };
        let reported = attempt();
        if reported.is_err() {
            for &Ticket { seat, serial: arrival } in self.waiting.iter().take(due) {
                let point = &mut self.occupants[seat.index()];
                if point.arrival == arrival {
                    self.mature -= usize::from(std::mem::take(&mut point.stay) != 0);
                }
            }
            return reported;
        }
        self.waiting.drain(..due);
        reported
    }

    fn position(&self, seat: Seat) -> &[f64] {
        &self.coords[seat.index() * self.dim..][..self.dim]
    }

    fn enrol(&mut self, seat: Seat) -> Result<()> {
        self.index.tidy(self.mature, |ticket| {
            self.occupants[ticket.seat.index()].stay == ticket.serial
        })?;
        self.serial += 1;
        self.mature += 1;
        self.occupants[seat.index()].stay = self.serial;
        self.index.insert(
            Ticket { seat, serial: self.serial },
            &self.coords[seat.index() * self.dim..][..self.dim],
        );
        Ok(())
    }

    /// Appends the patterns made of `root` and mature points.
    fn patterns_with(&mut self, root: Seat, out: &mut Batch) -> Result<()> {
        let hops = self.pattern.hops();
        let size = self.pattern.size();
        let occupant = |seat: Seat| &self.occupants[seat.index()];
        let mut near = vec![root.0];
        let mut room = Ok(());
        let reach = self.radius * hops as f64 * (1.0 + 2.0 * LARGEST_SHARE);
        self.index.near(self.position(root), reach, |Ticket { seat, serial: stay }, distance| {
            let is_linked =
                hops > 1 || distance <= occupant(root).radius.max(occupant(seat).radius);
            if seat != root && occupant(seat).stay == stay && is_linked && room.is_ok() {
                room = memory::push(&mut near, seat.0);
            }
        });
        room?;
        if near.len() < size.least() {
            return Ok(());
        }
        // Numbered by arrival, members fall in the same order when a pattern ends as before.
        order::sort(&mut near, &|a, b| self.occupants[a].arrival.cmp(&self.occupants[b].arrival));
        let seat_of = |member: u32| Seat(near[member as usize]);
        let members = 0..near.len() as u32;
        let mut coords = Vec::new();
        memory::reserve(&mut coords, near.len() * self.dim)?;
        coords.extend(members.clone().flat_map(|member| self.position(seat_of(member))));
        let space = Arc::new(Space::stored(coords, self.dim, self.metric.norm())?);
        let radii =
            memory::collect(members.clone().map(|member| occupant(seat_of(member)).radius))?;
        let life = |member| Life { number: member, row: member, ..Life::default() };
        let mut lives = memory::collect(members.map(life))?;
        lives.swap(0, near.iter().position(|&seat| seat == root.0).unwrap_or(0));
        let ball = Ball::of(Adjacency::with_radii(space, self.radius, radii), lives)?;

        self.search.reset(near.len());
        let mut found = Batch::new(size);
        for last in 1..near.len() {
            self.search.begin(last);
            let until = MOST_EVENTS + 1 - out.len();
            // A start is filled in below, and the stream knows the end.
            let sets = &mut BatchOutput { batch: &mut found, until, lifespan: [0.0; 2] };
            while !self.search.fill(&ball, sets)? {
                // A search also pauses when it has gone on for long.
                if sets.batch.len() < until {
                    continue;
                }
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
                members.iter().max().map_or(0.0, |&youngest| occupant(seat_of(youngest)).start);
            members.iter_mut().for_each(|member| *member = seat_of(*member).0);
            out.add(Meeting { members, start, ..meeting })?;
        }
        Ok(())
    }

    #[cfg(test)]
    pub fn footprint(&self) -> usize {
        self.occupants.len() + self.waiting.len() + self.index.len()
    }
}
