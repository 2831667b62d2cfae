//! The feed itself.

use std::fmt::Display;
use std::hash::Hash;

use super::door::{Admission, Door, Numbers};
use super::events::{FeedEvents, Refusal, SkippedRow};
use super::options::FeedOptions;
use super::roster::Roster;
use super::rows::Rows;
use crate::contacts::{Arrival, Change, Monitor, Motion, Profile};
use crate::dataset::{Record, Screen, Screening};
use crate::model::stream::check_time;
use crate::model::{Batch, Error, InputKind, Query, Result, fail, memory, order};
use crate::points::Event;

/// Follows fixes, contacts or visits as they come. It reports each result when it has lasted tau,
/// and again when it has ended, and takes nothing back. Over a whole run, those that end are what
/// [`Graph::list`](crate::Graph::list) gives for the rows that were taken. Its memory follows the
/// entities and the contacts that are current.
///
/// A bad row is reported and passed over. A call that is refused for its arguments changes nothing.
/// Once one has met a limit or run out of memory, all later calls fail alike.
///
/// ```
/// use perdure::{Feed, FeedOptions, Metric, Pattern, Query, Rows};
///
/// let options = FeedOptions::tracks(1, Metric::Euclidean, 10.0);
/// let mut feed = Feed::new(options, &Query::new(2.0, 5.0).pattern(Pattern::Edge))?;
/// feed.push(&Rows::fixes(&["van", "bus"], &[0.0, 0.0], &[0.0, 1.0]))?;
///
/// let events = feed.push(&Rows::fixes(&["van", "bus"], &[6.0, 6.0], &[30.0, 31.0]))?;
/// assert_eq!(events.matured[0].ids, ["van", "bus"]);
///
/// let events = feed.push(&Rows::fixes(&["van", "bus"], &[10.0, 10.0], &[50.0, 55.0]))?;
/// assert_eq!((events.ended[0].start, events.ended[0].end), (0.0, Some(7.0)));
/// # Ok::<(), perdure::Error>(())
/// ```
pub struct Feed<Id> {
    door: Door,
    screen: Screen,
    monitor: Monitor,
    entities: Roster<Id>,
    places: Roster<Id>,
    /// Both by entity.
    records: Vec<Record>,
    profiles: Vec<Profile>,
    /// How many entities have appeared.
    appearances: u64,
    state: State,
}

enum State {
    Running,
    Finished,
    Failed(Error),
}

impl<Id: Hash + Eq + Clone + Display> Feed<Id> {
    /// Any pattern works but the scored pairs, and the query may have no window.
    pub fn new(options: FeedOptions, query: &Query) -> Result<Self> {
        options.validate(query)?;
        let FeedOptions { kind, dim, ref metric, max_gap, ref conditions, .. } = options;
        let speeds = conditions.speeds(kind)?;
        let monitor = match query.radius {
            Some(radius) => {
                let metric = metric.clone();
                let motion = Motion { dim, metric, max_gap, speeds, radius, eps: query.eps };
                Monitor::of_tracks(motion, query)
            }
            None => Monitor::of_list(kind == InputKind::Visits, query),
        };
        Ok(Self {
            screen: Screen::new(conditions, kind, dim, metric.is_angular())?,
            door: Door::new(options, query),
            monitor,
            entities: Roster::new(),
            places: Roster::new(),
            records: Vec::new(),
            profiles: Vec::new(),
            appearances: 0,
            state: State::Running,
        })
    }

    /// The latest time that was pushed or advanced to, or minus infinity before any was.
    pub fn clock(&self) -> f64 {
        self.door.clock
    }

    /// The time before which everything is known. It is the lateness before the clock, or earlier
    /// while some entity's leg across that time may still come or change.
    pub fn horizon(&self) -> f64 {
        self.monitor.horizon()
    }

    /// Takes rows, in any order. One that is more than the lateness before the clock, as it stood
    /// before this call, is skipped. So is one that would move the clock by more than the longest
    /// jump. Each call looks at all that is current, so push together the rows that are at hand.
    pub fn push(&mut self, rows: &Rows<'_, Id>) -> Result<FeedEvents<Id>> {
        self.check_running()?;
        rows.check_shape(self.door.options.kind, self.door.options.dim)?;
        if rows.len() == 0 {
            return Ok(no_events());
        }
        let screening = self.screen.screen(rows.len(), &rows.attributes, &|| rows.id_cells())?;
        self.guarded(|feed| feed.take(rows, &screening))
    }

    /// Moves the clock on, by any amount. A time before the clock changes nothing.
    pub fn advance(&mut self, time: f64) -> Result<FeedEvents<Id>> {
        self.check_running()?;
        check_time(time, f64::NEG_INFINITY)?;
        self.door.clock = self.door.clock.max(time + 0.0);
        self.guarded(|feed| feed.seal(feed.door.sealed()))
    }

    /// No more will come, so everything ends. It is safe to repeat.
    pub fn finish(&mut self) -> Result<FeedEvents<Id>> {
        if let State::Finished = self.state {
            return Ok(no_events());
        }
        self.check_running()?;
        self.state = State::Finished;
        self.guarded(|feed| feed.seal(f64::INFINITY))
    }

    /// What has matured and not ended, by start.
    pub fn ongoing(&self) -> Result<Vec<Event<Id>>> {
        if let State::Failed(error) = &self.state {
            return Err(error.clone());
        }
        self.events(&self.monitor.ongoing(&self.profiles)?, false)
    }

    /// The ids and the places that it has not forgotten.
    pub(crate) fn known_ids(&self) -> impl Iterator<Item = &Id> {
        self.entities.ids().chain(self.places.ids())
    }

    fn check_running(&self) -> Result<()> {
        match &self.state {
            State::Running => Ok(()),
            State::Finished => fail!(BadArgument, "the feed has finished; start another"),
            State::Failed(error) => Err(error.clone()),
        }
    }

    /// Does work that cannot be undone if it fails halfway.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        work(self).inspect_err(|error| self.state = State::Failed(error.clone()))
    }

    fn take(&mut self, rows: &Rows<'_, Id>, screening: &Screening) -> Result<FeedEvents<Id>> {
        let Rows { kind, ids, others, starts, ends, coords, .. } = *rows;
        let has_one_id_twice = |row: usize| kind == InputKind::Contacts && ids[row] == others[row];
        let Admission { taken, mut skipped } =
            self.door.admit(&Numbers { starts, ends, coords }, &has_one_id_twice)?;

        // Ids appear, and attributes are first given, in order of row.
        let mut is_taken = memory::filled(false, rows.len())?;
        taken.iter().for_each(|&row| is_taken[row as usize] = true);
        let mut numbers = memory::filled([0; 2], rows.len())?;
        for row in (0..rows.len()).filter(|&row| is_taken[row]) {
            let entity = self.enrol(&ids[row], screening, row, 0)?;
            numbers[row] = match kind {
                InputKind::Contacts => [entity, self.enrol(&others[row], screening, row, 1)?],
                InputKind::Visits => [entity, self.places.enrol(&others[row])?.0],
                _ => [entity; 2],
            };
        }
        let dim = self.door.options.dim;
        let counts = |entity: u32| self.screen.counts(self.records[entity as usize]);
        let arrivals = memory::collect(taken.iter().map(|&row| {
            let at = row as usize;
            let [entity, other] = numbers[at];
            let passes = screening.passes[at]
                && self.screen.is_in_area(&coords[at * dim..][..dim])
                && counts(entity)
                && (kind != InputKind::Contacts || counts(other));
            // Adding zero turns -0 into 0, so that equal times have equal bits.
            Arrival { row, entity, other, passes, start: starts[at] + 0.0, end: ends[at] + 0.0 }
        }))?;

        let sealed = self.door.sealed();
        for row in self.monitor.take(&arrivals, coords, sealed, &self.profiles)? {
            let detail = "an earlier fix has the same id and time".to_owned();
            let row = SkippedRow { row: row as usize, reason: Refusal::RepeatedTime, detail };
            memory::push(&mut skipped, row)?;
        }
        skipped.sort_unstable_by_key(|skipped| skipped.row);
        Ok(FeedEvents { skipped, ..self.seal(sealed)? })
    }

    /// The number of the entity at one end of a row, from which it learns what it can.
    #[inline]
    fn enrol(&mut self, id: &Id, screening: &Screening, row: usize, end: usize) -> Result<u32> {
        let (entity, is_new) = self.entities.enrol(id)?;
        let at = entity as usize;
        if at == self.records.len() {
            memory::push(&mut self.records, Record::default())?;
            memory::push(&mut self.profiles, Profile::default())?;
        }
        let (record, profile) = (&mut self.records[at], &mut self.profiles[at]);
        if is_new {
            *record = self.screen.blank_record();
            profile.serial = self.appearances;
            self.appearances += 1;
        }
        let has_learned =
            screening.asks_entities() && self.screen.answer(record, screening, row, end);
        if has_learned || is_new {
            profile.sides = self.screen.sides(*record);
            profile.is_wanted = self.screen.is_wanted(*record);
        }
        Ok(entity)
    }

    fn seal(&mut self, sealed: f64) -> Result<FeedEvents<Id>> {
        let Change { matured, ended } = self.monitor.advance(sealed, &self.profiles)?;
        let events = FeedEvents {
            matured: self.events(&matured, false)?,
            ended: self.events(&ended, true)?,
            skipped: Vec::new(),
        };
        if self.entities.is_crowded() || self.places.is_crowded() {
            let mut entities = memory::filled(false, self.entities.len())?;
            let mut places = memory::filled(false, self.places.len())?;
            self.monitor.mark(&mut entities, &mut places);
            self.entities.keep(&entities)?;
            self.places.keep(&places)?;
        }
        Ok(events)
    }

    /// By end if they have ended, and otherwise by start.
    fn events(&self, results: &Batch, have_ended: bool) -> Result<Vec<Event<Id>>> {
        let times = if have_ended { results.ends() } else { results.starts() };
        let serials = |at: usize| {
            results.members_of(at).iter().map(|&member| self.profiles[member as usize].serial)
        };
        let by_time = |a: usize, b: usize| {
            times[a].total_cmp(&times[b]).then_with(|| serials(a).cmp(serials(b)))
        };
        let mut events = Vec::new();
        memory::reserve(&mut events, results.len())?;
        for at in order::ranking(results.len(), &by_time)? {
            let result = results.meeting(at as usize);
            let ids = result.members.iter().map(|&member| self.entities.id(member).clone());
            let end = have_ended.then_some(result.end);
            events.push(Event { ids: memory::collect(ids)?, start: result.start, end });
        }
        Ok(events)
    }

    /// Makes it forget ids as soon as it may.
    #[cfg(test)]
    pub(crate) fn forgetful(mut self) -> Self {
        self.entities.least_crowd = 0;
        self.places.least_crowd = 0;
        self
    }

    /// How many records it keeps, of all kinds.
    #[cfg(test)]
    pub(crate) fn footprint(&self) -> usize {
        self.entities.len() + self.places.len() + self.monitor.footprint()
    }
}

fn no_events<Id>() -> FeedEvents<Id> {
    FeedEvents { matured: Vec::new(), ended: Vec::new(), skipped: Vec::new() }
}
