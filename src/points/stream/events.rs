//! Patterns among points that open and close as time goes by (the paper's Appendix C).
//!
//! A point *matures* once it has lasted tau, and with it the patterns that it anchors. Those
//! that end with a point are found again among the mature, so no pattern is ever stored.

use std::collections::HashMap;
use std::fmt::Debug;
use std::hash::Hash;

use super::population::{Change, Population};
use crate::geometry::Seat;
use crate::model::stream::{check_position, check_query, check_time};
use crate::model::tolerance::Rounding;
use crate::model::{Batch, Meeting, Metric, Query, Result, fail, memory};

/// A pattern that has matured or ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event<Id> {
    /// Its members, in the order that the [`Pattern`](crate::Pattern) gives.
    pub ids: Vec<Id>,
    /// When the last of them opened.
    pub start: f64,
    /// When the first of them closed, if it has ended.
    pub end: Option<f64>,
}

/// What one call to a [`Stream`] brought about.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Events<Id> {
    /// The patterns that have now lasted tau.
    pub matured: Vec<Event<Id>>,
    /// The mature patterns that have now lost a member.
    pub ended: Vec<Event<Id>>,
}

/// Reports each pattern when it has lasted tau, and again when it ends. Its memory follows the
/// points that are alive. A call that fails changes nothing.
///
/// ```
/// use perdure::{Metric, Pattern, Query, Stream};
///
/// let mut stream = Stream::new(1, Metric::Euclidean, &Query::new(1.0, 5.0).pattern(Pattern::Edge))?;
/// stream.open("a", &[0.0], 0.0)?;
/// stream.open("b", &[1.0], 2.0)?;
/// assert!(stream.advance(6.0)?.matured.is_empty());
/// assert_eq!(stream.advance(7.0)?.matured[0].ids, ["b", "a"]);
/// assert_eq!(stream.close(&"a", 9.0)?.ended[0].end, Some(9.0));
/// # Ok::<(), perdure::Error>(())
/// ```
pub struct Stream<Id> {
    dim: usize,
    metric: Metric,
    tau: f64,
    now: f64,
    times: Rounding,
    population: Population,
    seats: HashMap<Id, Seat>,
    /// The id in each seat.
    ids: Vec<Option<Id>>,
}

impl<Id: Hash + Eq + Clone + Debug> Stream<Id> {
    /// A stream of points with `dim` coordinates. It is exact, which suits every eps. Aggregate
    /// pairs, a window and a caller's own distance are for graphs only.
    pub fn new(dim: usize, metric: Metric, query: &Query) -> Result<Self> {
        check_query(dim, &metric, query)?;
        Ok(Self {
            population: Population::new(dim, metric.clone(), query)?,
            dim,
            metric,
            tau: query.tau,
            now: f64::NEG_INFINITY,
            times: Rounding::default(),
            seats: HashMap::new(),
            ids: Vec::new(),
        })
    }

    /// Brings a point to life. An id that was closed may open again, as a new point.
    pub fn open(&mut self, id: Id, coords: &[f64], time: f64) -> Result<Events<Id>> {
        if self.seats.contains_key(&id) {
            fail!(AlreadyOpen, "id {id:?} is already open; close it first");
        }
        check_position(&id, coords, self.dim, &self.metric)?;
        check_time(time, self.now)?;
        if self.seats.try_reserve(1).is_err() {
            memory::refuse(self.seats.len(), size_of::<(Id, Seat)>())?;
        }
        memory::reserve(&mut self.ids, 1)?;
        let seat = self.population.admit(coords, time)?;
        self.ids.resize(self.ids.len().max(seat.index() + 1), None);
        self.ids[seat.index()] = Some(id.clone());
        self.seats.insert(id.clone(), seat);
        self.move_to(time, None).inspect_err(|_| {
            self.population.dismiss(seat);
            self.seats.remove(&id);
        })
    }

    /// Ends a point's life.
    pub fn close(&mut self, id: &Id, time: f64) -> Result<Events<Id>> {
        let Some(&seat) = self.seats.get(id) else {
            fail!(UnknownId, "id {id:?} is not open; open it before closing it");
        };
        check_time(time, self.now)?;
        let events = self.move_to(time, Some(seat))?;
        self.population.dismiss(seat);
        self.seats.remove(id);
        self.ids[seat.index()] = None;
        Ok(events)
    }

    /// Lets time pass.
    pub fn advance(&mut self, time: f64) -> Result<Events<Id>> {
        check_time(time, self.now)?;
        self.move_to(time, None)
    }

    fn move_to(&mut self, time: f64, closing: Option<Seat>) -> Result<Events<Id>> {
        let times = self.times.including(&[time]);
        let events = |batch: &Batch, end: Option<f64>| {
            let mut events = Vec::new();
            memory::reserve(&mut events, batch.len())?;
            for Meeting { members, start, .. } in batch.iter() {
                let ids = members.iter().filter_map(|&seat| self.ids[seat as usize].clone());
                events.push(Event { ids: memory::collect(ids)?, start, end });
            }
            Ok(events)
        };
        let report = |Change { matured, ended }: &Change| {
            Ok(Events { matured: events(matured, None)?, ended: events(ended, Some(time))? })
        };
        let events = self.population.advance(time, times.floor(self.tau), closing, report)?;
        self.now = time;
        self.times = times;
        Ok(events)
    }

    /// How many records the stream keeps, of all kinds.
    #[cfg(test)]
    pub(crate) fn footprint(&self) -> usize {
        self.seats.len() + self.ids.len() + self.population.footprint()
    }
}
