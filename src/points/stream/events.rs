//! Patterns among points that open and close as time goes by (the paper's Appendix C).
//!
//! A point *matures* once it has lasted tau, and with it the patterns that it anchors. Those
//! that end with a point are found again among the mature, so no pattern is ever stored.

use std::collections::HashMap;
use std::fmt::Debug;
use std::hash::Hash;

use super::population::{Change, Population};
use crate::model::tolerance::Rounding;
use crate::model::{
    Batch, Family, InputKind, Metric, Number, Query, Result, check_dim, check_value, fail, memory,
};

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
    seats: HashMap<Id, u32>,
    /// By seat.
    ids: Vec<Option<Id>>,
}

impl<Id: Hash + Eq + Clone + Debug> Stream<Id> {
    /// A stream of points with `dim` coordinates. It is exact, which suits every eps. Aggregate
    /// pairs, a window and a caller's own distance are for graphs only.
    pub fn new(dim: usize, metric: Metric, query: &Query) -> Result<Self> {
        check_dim(dim)?;
        metric.validate(dim)?;
        query.validate_for(InputKind::Points)?;
        if let Family::Group = query.pattern.family() {
            fail!(
                BadArgument,
                "a stream cannot find {}; use a pattern of a fixed size",
                query.pattern
            );
        }
        if matches!(metric, Metric::Custom(_)) {
            fail!(BadArgument, "a stream has no rows to give a distance function; name a metric");
        }
        if query.window.iter().any(|time| time.is_finite()) {
            fail!(BadArgument, "a stream takes no window; send it only the events that matter");
        }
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
        if coords.len() != self.dim {
            fail!(
                LengthMismatch,
                "id {id:?} has {} coordinates, but the stream's dim is {}",
                coords.len(),
                self.dim
            );
        }
        for &value in coords {
            check_value(value, &format_args!("a coordinate of id {id:?}"))?;
        }
        if let Some(objection) = self.metric.objection(coords) {
            fail!(BadCoordinate, "id {id:?}: {objection}");
        }
        self.check_time(time)?;
        if self.seats.try_reserve(1).is_err() {
            memory::refuse(self.seats.len(), size_of::<(Id, u32)>())?;
        }
        memory::reserve(&mut self.ids, 1)?;
        let seat = self.population.admit(coords, time)?;
        self.ids.resize(self.ids.len().max(seat as usize + 1), None);
        self.ids[seat as usize] = Some(id.clone());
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
        self.check_time(time)?;
        let events = self.move_to(time, Some(seat))?;
        self.population.dismiss(seat);
        self.seats.remove(id);
        self.ids[seat as usize] = None;
        Ok(events)
    }

    /// Lets time pass.
    pub fn advance(&mut self, time: f64) -> Result<Events<Id>> {
        self.check_time(time)?;
        self.move_to(time, None)
    }

    fn check_time(&self, time: f64) -> Result<()> {
        check_value(time, &"the time")?;
        if time < self.now {
            let time = Number(time);
            let now = Number(self.now);
            fail!(
                TimeWentBack,
                "time {time} is before {now}, where the stream is; send events in order"
            );
        }
        Ok(())
    }

    fn move_to(&mut self, time: f64, closing: Option<u32>) -> Result<Events<Id>> {
        let times = self.times.including(&[time]);
        let Change { matured, ended } =
            self.population.advance(time, times.floor(self.tau), closing)?;
        self.now = time;
        self.times = times;
        let events = |batch: Batch, end: Option<f64>| {
            let ids = |seats: &[u32]| {
                seats.iter().filter_map(|&seat| self.ids[seat as usize].clone()).collect()
            };
            batch
                .iter()
                .map(|meeting| Event { ids: ids(meeting.members), start: meeting.start, end })
                .collect()
        };
        Ok(Events { matured: events(matured, None), ended: events(ended, Some(time)) })
    }

    /// How many records it keeps, of all kinds.
    #[cfg(test)]
    pub(crate) fn footprint(&self) -> usize {
        self.seats.len() + self.ids.len() + self.population.footprint()
    }
}
