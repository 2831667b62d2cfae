//! Feeds against `list`, on random cuts of one input.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::check;
use super::meetings::{all, patterns};
use super::scenes::pick;
use super::sorted;
use crate::{
    Area, Conditions, Contacts, Dataset, ErrorCode, Event, Feed, FeedEvents, FeedOptions, Graph,
    InputKind, Metric, Pattern, Query, Refusal, Rows, Tracks, Visits,
};

const ROUNDS: u64 = 48;
const MAX_GAP: f64 = 4.0;
/// Solved times are rounded to other ticks than a graph's.
const MARGIN: f64 = 1e-7;

#[derive(Clone, Debug)]
struct Row {
    id: u32,
    /// The target or the place.
    other: u32,
    start: f64,
    end: f64,
    position: Vec<f64>,
    /// An attribute of the row.
    status: u32,
}

#[derive(Clone, Debug)]
struct Input {
    kind: InputKind,
    dim: usize,
    metric: Metric,
    rows: Vec<Row>,
}

/// The arrays of some rows.
struct Columns {
    ids: Vec<u32>,
    others: Vec<u32>,
    starts: Vec<f64>,
    ends: Vec<f64>,
    coords: Vec<f64>,
    attributes: Vec<(&'static str, Vec<u32>)>,
}

impl Columns {
    fn of(kind: InputKind, rows: &[Row]) -> Self {
        let column = |value: fn(&Row) -> u32| Vec::from_iter(rows.iter().map(value));
        let mut attributes = vec![("status", column(|row| row.status))];
        match kind {
            InputKind::Contacts => attributes.extend([
                ("class_a", column(|row| row.id % 3)),
                ("class_b", column(|row| row.other % 3)),
            ]),
            _ => attributes.push(("class", column(|row| row.id % 3))),
        }
        Self {
            ids: column(|row| row.id),
            others: column(|row| row.other),
            starts: rows.iter().map(|row| row.start).collect(),
            ends: rows.iter().map(|row| row.end).collect(),
            coords: rows.iter().flat_map(|row| row.position.clone()).collect(),
            attributes,
        }
    }
}

impl Input {
    /// Random walks on a grid, with gaps, lone fixes and repeated times. With `spikes`, some fixes
    /// that have no gap near them lie far off.
    fn walks(rng: &mut Rng, entities: u32, side: u32, spikes: bool) -> Self {
        let dim = pick(rng, &[1, 2, 2, 2, 3, 5]);
        let mut rows = Vec::new();
        for id in 0..entities {
            let mut time = rng.u32(..12);
            let mut position =
                Vec::from_iter((0..dim).map(|axis| f64::from(rng.u32(..=side) >> (axis / 2))));
            let restless = pick(rng, &[1, 2, 10]);
            let mut own = Vec::new();
            for _ in 0..rng.u32(1..=30) {
                if rng.u32(..restless) == 0 {
                    let axis = rng.usize(..dim);
                    let step = f64::from(rng.i32(-2..=2));
                    position[axis] = (position[axis] + step).clamp(0.0, side.into());
                }
                let (start, status) = (f64::from(time), rng.u32(..8));
                own.push(Row {
                    id,
                    other: 0,
                    start,
                    end: start,
                    position: position.clone(),
                    status,
                });
                let least = u32::from(spikes);
                time += if rng.u32(..20) == 0 { 9 } else { pick(rng, &[least, 1, 2, 2, 3, 4]) };
            }
            for at in (2..own.len().saturating_sub(2)).step_by(4) {
                if spikes && own[at + 2].start - own[at - 2].start < 9.0 && rng.bool() {
                    own[at].position[0] += 12.0;
                }
            }
            rows.extend(own);
        }
        Self { kind: InputKind::Tracks, dim, metric: Metric::Euclidean, rows }
    }

    fn list(rng: &mut Rng, kind: InputKind, entities: u32) -> Self {
        let others = if kind == InputKind::Visits { 3 } else { entities };
        let scale = pick(rng, &[1.0, 1.0, 0.1]);
        let rows = Vec::from_iter((0..rng.u32(..25 * entities)).map(|_| {
            let start = rng.u32(..50);
            let end = start + pick(rng, &[0, 1, 1, 2, 3, 5, 14]);
            let [start, end] = [start, end].map(|time| f64::from(time) * scale);
            let (id, other) = (rng.u32(..entities), rng.u32(..others));
            Row { id, other, start, end, position: Vec::new(), status: rng.u32(..8) }
        }));
        Self { kind, dim: 0, metric: Metric::Euclidean, rows }
    }

    /// Puts the rows in order of time, but for some that come late.
    fn delay(&mut self, rng: &mut Rng, most: u32) {
        let mut delay = || if rng.u32(..4) == 0 { rng.u32(..=most) } else { 0 };
        let mut rows =
            Vec::from_iter(self.rows.drain(..).map(|row| (row.start + f64::from(delay()), row)));
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.rows = rows.into_iter().map(|(_, row)| row).collect();
    }

    fn options(&self) -> FeedOptions {
        match self.kind {
            InputKind::Contacts => FeedOptions::contacts(),
            InputKind::Visits => FeedOptions::visits(),
            _ => FeedOptions::tracks(self.dim, self.metric.clone(), MAX_GAP),
        }
    }

    fn push(&self, feed: &mut Feed<u32>, rows: &[Row]) -> FeedEvents<u32> {
        let Columns { ids, others, starts, ends, coords, attributes } =
            Columns::of(self.kind, rows);
        let mut rows = match self.kind {
            InputKind::Contacts => Rows::contacts(&ids, &others, &starts, &ends),
            InputKind::Visits => Rows::visits(&ids, &others, &starts, &ends),
            _ => Rows::fixes(&ids, &starts, &coords),
        };
        for (name, values) in attributes {
            rows = rows.with_attribute(name, values).unwrap();
        }
        feed.push(&rows).unwrap()
    }

    /// What `list` gives for some rows.
    fn listed(&self, rows: &[Row], conditions: &Conditions, query: &Query) -> Vec<Event<u32>> {
        let Columns { ids, others, starts, ends, coords, attributes } =
            Columns::of(self.kind, rows);
        let mut dataset = match self.kind {
            InputKind::Contacts => Dataset::new(Contacts::new(ids, others, starts, ends).unwrap()),
            InputKind::Visits => Dataset::new(Visits::new(ids, others, starts, ends).unwrap()),
            _ => {
                let tracks = Tracks::new(ids, starts, coords, self.dim, self.metric.clone());
                Dataset::new(tracks.unwrap().max_gap(MAX_GAP).unwrap())
            }
        };
        for (name, values) in attributes {
            dataset = dataset.with_attribute(name, values).unwrap();
        }
        let graph = Graph::from_dataset(&dataset.restrict(conditions).unwrap()).unwrap();
        let id = |&member: &u32| graph.entities()[member as usize].parse().unwrap();
        let results = all(&graph, query).into_iter();
        in_order(results.map(|found| Event {
            ids: found.members.iter().map(id).collect(),
            start: found.start,
            end: Some(found.end),
        }))
    }
}

fn in_order(events: impl IntoIterator<Item = Event<u32>>) -> Vec<Event<u32>> {
    let mut events = Vec::from_iter(events);
    events.sort_by(|a, b| sorted(&a.ids).cmp(&sorted(&b.ids)).then(a.start.total_cmp(&b.start)));
    events
}

fn is_alike(a: &Event<u32>, b: &Event<u32>) -> bool {
    sorted(&a.ids) == sorted(&b.ids) && (a.start - b.start).abs() <= MARGIN
}

#[track_caller]
fn assert_same(found: &[Event<u32>], expected: &[Event<u32>], in_same_order: bool) {
    for (at, (found, expected)) in found.iter().zip(expected).enumerate() {
        let ends_alike = (found.end.unwrap() - expected.end.unwrap()).abs() <= MARGIN;
        assert!(is_alike(found, expected) && ends_alike, "{at}: {found:?} is not {expected:?}");
        assert!(!in_same_order || found.ids == expected.ids, "{found:?} is not {expected:?}");
    }
    assert_eq!(found.len(), expected.len(), "{:?} and {:?}", found.last(), expected.last());
}

/// Checks that each result matures once, before or as it ends.
#[derive(Default)]
struct Log {
    ongoing: BTreeMap<(Vec<u32>, u64), Event<u32>>,
    ended: Vec<Event<u32>>,
}

impl Log {
    fn note(&mut self, events: FeedEvents<u32>, feed: &Feed<u32>) {
        let key = |event: &Event<u32>| (sorted(&event.ids), event.start.to_bits());
        for event in events.matured {
            assert!(event.end.is_none() && event.start < feed.horizon());
            assert_eq!(self.ongoing.insert(key(&event), event), None, "it matured twice");
        }
        for event in events.ended {
            assert!(self.ongoing.remove(&key(&event)).is_some(), "{event:?} never matured");
            assert!(event.end.unwrap() < feed.horizon());
            self.ended.push(event);
        }
        assert_eq!(in_order(feed.ongoing().unwrap()), in_order(self.ongoing.values().cloned()));
    }
}

/// Pushes an input in random cuts, and compares all that ends with `list`. Returns how many did.
fn compare(input: &Input, conditions: &Conditions, query: &Query, rng: &mut Rng) -> usize {
    let lateness = pick(rng, &[0.0, 0.0, 2.0, 7.0]);
    let is_forgetful = rng.bool();
    let options = input.options().lateness(lateness).conditions(conditions.clone());
    let mut feed = Feed::new(options.max_jump(1e9), query).unwrap();
    if is_forgetful {
        feed = feed.forgetful();
    }
    let longest_cut = pick(rng, &[1, 4, 20, 1000]);
    let mut log = Log::default();
    let mut taken = Vec::new();
    let mut clock = f64::NEG_INFINITY;
    let mut rest = &input.rows[..];
    while !rest.is_empty() {
        let cut;
        (cut, rest) = rest.split_at(rng.usize(1..=longest_cut).min(rest.len()));
        let events = input.push(&mut feed, cut);
        let before = clock;
        for (at, row) in cut.iter().enumerate() {
            let repeats = |other: &Row| other.id == row.id && other.start == row.start;
            let expected = match input.kind {
                InputKind::Contacts if row.id == row.other => Some(Refusal::SameIds),
                _ if row.start < before - lateness => Some(Refusal::Late),
                InputKind::Tracks if taken.iter().any(repeats) => Some(Refusal::RepeatedTime),
                _ => None,
            };
            let skipped = events.skipped.iter().find(|skipped| skipped.row == at);
            assert_eq!(skipped.map(|skipped| skipped.reason), expected);
            if expected.is_none() {
                clock = clock.max(row.start);
                taken.push(row.clone());
            }
        }
        log.note(events, &feed);
        if rng.u32(..30) == 0 && clock.is_finite() {
            clock += f64::from(rng.u32(..3));
            log.note(feed.advance(clock).unwrap(), &feed);
        }
        assert_eq!(feed.clock(), clock);
        let sealed = clock - lateness;
        let slack = if input.kind == InputKind::Tracks { MAX_GAP } else { 0.0 };
        assert!((sealed - slack..=sealed).contains(&feed.horizon()));
        if rng.u32(..40) == 0 && query.eps == 0.0 && query.bridge == 0.0 && clock.is_finite() {
            assert_timely(input, &taken, conditions, query, &log, feed.horizon());
        }
    }
    log.note(feed.finish().unwrap(), &feed);
    assert!(log.ongoing.is_empty());
    let expected = input.listed(&taken, conditions, query);
    // Of the orders of a path, a graph prefers one that needs no eps.
    assert_same(&in_order(log.ended), &expected, !is_forgetful && query.eps == 0.0);
    expected.len()
}

/// With no gap to wait for, just the results of the data up to the horizon have matured, and just
/// those that stop short of it have ended.
fn assert_timely(
    input: &Input,
    taken: &[Row],
    conditions: &Conditions,
    query: &Query,
    log: &Log,
    horizon: f64,
) {
    let mut expected = input.listed(taken, conditions, &query.window(f64::NEG_INFINITY, horizon));
    expected.retain(|event| event.start < horizon);
    let ongoing = log.ongoing.values().map(|event| Event { end: Some(horizon), ..event.clone() });
    assert_same(&in_order(log.ended.iter().cloned().chain(ongoing)), &expected, false);
    let reaching = expected.iter().filter(|event| event.end == Some(horizon));
    assert_eq!(log.ongoing.len(), reaching.count());
}

fn unscored() -> impl Iterator<Item = Pattern> {
    patterns().filter(|pattern| !pattern.is_scored())
}

fn some_conditions(rng: &mut Rng, input: &Input) -> Conditions {
    let tests = |text: &str| vec![text.parse().unwrap()];
    let mut conditions = Conditions::default();
    for _ in 0..pick(rng, &[0, 0, 1, 2]) {
        match rng.u32(..6) {
            0 => conditions.where_ = tests(pick(rng, &["status!=0", "class=0,1", "id!=1"])),
            1 => conditions.between = Some([tests("class=0,2"), tests("class=1,2")]),
            2 => conditions.with = tests(pick(rng, &["class=1", "id=0,3"])),
            3 if input.dim >= 2 => conditions.area = Area::bounds(0.0, 0.0, 2.0, 3.0).ok(),
            4 if input.dim > 0 => conditions.min_speed = Some(0.3),
            _ => {}
        }
    }
    conditions
}

#[check]
fn a_feed_of_tracks_ends_what_list_gives() {
    let mut results = 0;
    for round in 0..5 * ROUNDS {
        for (pattern, number) in unscored().zip(0..) {
            let rng = &mut Rng::with_seed(100 * round + number);
            let has_spikes = rng.u32(..4) == 0;
            let entities = rng.u32(3..=7);
            let mut input = Input::walks(rng, entities, 3, has_spikes);
            // A lost fix could leave a spike beside a gap, where a feed keeps it.
            input.delay(rng, if has_spikes { 0 } else { 6 });
            let mut conditions = some_conditions(rng, &input);
            conditions.max_speed = has_spikes.then_some(2.0);
            let radius = pick(rng, &[0.7131, 1.0, 1.2377, 2.0]);
            let query = Query::new(radius, pick(rng, &[0.0, 0.013, 1.0, 4.013]))
                .pattern(pattern)
                .eps(pick(rng, &[0.0, 0.0, 0.5319, 1.0]))
                .bridge(pick(rng, &[0.0, 0.0, 1.371, 6.0]));
            println!("round {round}: {query:?} {conditions:?}");
            results += compare(&input, &conditions, &query, rng);
        }
    }
    assert!(results > 5000, "{results}");
}

#[check]
fn a_feed_of_contacts_or_visits_ends_what_list_gives() {
    let mut results = 0;
    for round in 0..ROUNDS {
        for (pattern, number) in unscored().zip(0..) {
            let rng = &mut Rng::with_seed(100 * round + number);
            let kind = pick(rng, &[InputKind::Contacts, InputKind::Contacts, InputKind::Visits]);
            let entities = rng.u32(3..=8);
            let mut input = Input::list(rng, kind, entities);
            input.delay(rng, 4);
            let conditions = some_conditions(rng, &input);
            let query = Query::for_contacts(pick(rng, &[0.0, 0.2, 1.0, 4.0]))
                .pattern(pattern)
                .bridge(pick(rng, &[0.0, 0.0, 0.3, 2.0, 5.0]));
            println!("round {round}: {kind:?} {query:?} {conditions:?}");
            results += compare(&input, &conditions, &query, rng);
        }
    }
    assert!(results > 5000, "{results}");
}

/// Wide enough for a change or a pending gap to bear on only a part of the contacts.
#[check]
fn a_feed_of_many_tracks_ends_what_list_gives() {
    let mut results = 0;
    for round in 0..ROUNDS / 12 {
        for (pattern, number) in unscored().filter(|pattern| pattern.arity() < 5).zip(0..) {
            let rng = &mut Rng::with_seed(100 * round + number);
            let mut input = Input::walks(rng, 60, 8, false);
            let mut radius = if input.dim == 1 { 0.3131 } else { 1.2377 };
            if input.dim == 2 && rng.bool() {
                // Across 180°, with legs of some kilometres. On Earth, times that are equal in truth
                // may round either way, so each entity is set a little off the grid.
                for row in &mut input.rows {
                    let off = [2.0, 3.0].map(|seed| f64::from(row.id + 1).powf(1.0 / seed) / 40.0);
                    let [x, y] = [0, 1].map(|axis| (row.position[axis] + off[axis]) / 50.0);
                    row.position = vec![179.9 + x, y];
                }
                input.metric = Metric::Haversine;
                radius *= 2200.0;
            }
            input.delay(rng, 3);
            let query = Query::new(radius, pick(rng, &[0.013, 3.013]))
                .pattern(pattern)
                .eps(pick(rng, &[0.0, 0.5319]))
                .bridge(pick(rng, &[0.0, 3.371]));
            println!("round {round}: {query:?} {}", input.metric);
            results += compare(&input, &Conditions::default(), &query, rng);
        }
    }
    assert!(results > 5000, "{results}");
}

/// A feed along a line, of fixes written as (id, time, x).
struct Line(Feed<&'static str>);

impl Line {
    fn new(options: impl FnOnce(FeedOptions) -> FeedOptions, query: Query) -> Self {
        let tracks = FeedOptions::tracks(1, Metric::Euclidean, 10.0);
        Self(Feed::new(options(tracks), &query).unwrap())
    }

    fn push(&mut self, rows: &[(&'static str, f64, f64)]) -> FeedEvents<&'static str> {
        let ids = Vec::from_iter(rows.iter().map(|row| row.0));
        let (times, coords): (Vec<_>, Vec<_>) = rows.iter().map(|row| (row.1, row.2)).unzip();
        self.0.push(&Rows::fixes(&ids, &times, &coords)).unwrap()
    }

    fn skips(&mut self, rows: &[(&'static str, f64, f64)]) -> Vec<(usize, Refusal)> {
        self.push(rows).skipped.iter().map(|skipped| (skipped.row, skipped.reason)).collect()
    }
}

fn pairs(tau: f64) -> Query {
    Query::new(1.0, tau).pattern(Pattern::Edge)
}

#[check]
fn a_bad_row_is_passed_over_and_does_not_move_the_clock() {
    let mut line = Line::new(|options| options, pairs(1.0));
    let far = Refusal::TooFarAhead;
    assert_eq!(line.skips(&[("a", 1e12, 0.0), ("b", 0.0, 0.0)]), [(0, far)]);
    assert_eq!(
        line.skips(&[
            ("a", f64::NAN, 0.0),
            ("a", 9.0, 1e200),
            ("a", 2.0, 0.0),
            ("b", 10_003.0, 0.0)
        ]),
        [(0, Refusal::UnreadableTime), (1, Refusal::ImpossibleCoordinate), (3, far)]
    );
    assert_eq!(line.0.clock(), 2.0);
    line.0.advance(1e12).unwrap();
    assert_eq!(line.skips(&[("a", 1e12, 0.0), ("b", 3.0, 0.0)]), [(1, Refusal::Late)]);

    let short = Rows::fixes(&["a"], &[], &[]);
    assert_eq!(line.0.push(&short).unwrap_err().code(), ErrorCode::LengthMismatch);
    line.0.finish().unwrap();
    assert_eq!(line.0.advance(2e12).unwrap_err().code(), ErrorCode::BadArgument);
}

#[check]
fn row_by_row_one_push_can_make_its_own_rows_late() {
    let rows = [("a", 5.0, 0.0), ("b", 4.0, 0.0), ("c", 1.0, 0.0)];
    assert_eq!(Line::new(|options| options.lateness(2.0), pairs(1.0)).skips(&rows), []);
    let mut line = Line::new(|options| options.lateness(2.0).row_by_row(), pairs(1.0));
    assert_eq!(line.skips(&rows), [(2, Refusal::Late)]);
}

#[check]
fn a_feed_refuses_what_it_cannot_follow() {
    let tracks = |max_gap| FeedOptions::tracks(2, Metric::Euclidean, max_gap);
    for (options, query) in [
        (tracks(1.0), pairs(1.0).pattern(Pattern::Sum)),
        (tracks(1.0), pairs(1.0).window(0.0, 9.0)),
        (tracks(1.0), Query::for_contacts(1.0)),
        (tracks(f64::INFINITY), pairs(1.0)),
        (tracks(1.0).lateness(-1.0), pairs(1.0)),
        (tracks(1.0).max_jump(0.0), pairs(1.0)),
        (FeedOptions::tracks(2, Metric::Cosine, 1.0), pairs(1.0)),
        (FeedOptions::visits(), pairs(1.0)),
    ] {
        let error = Feed::<u32>::new(options, &query).err().expect("it should be refused");
        assert_eq!(error.code(), ErrorCode::BadArgument);
    }
}

#[check]
fn the_horizon_waits_only_for_legs_that_may_still_count() {
    let conditions = Conditions { max_speed: Some(2.0), ..Conditions::default() };
    let mut line = Line::new(|options| options.conditions(conditions), pairs(1.0));
    line.push(&[("a", 0.0, 0.0), ("b", 0.0, 0.0), ("a", 3.0, 0.0), ("b", 4.0, 0.0)]);
    assert_eq!(line.0.horizon(), 3.0);
    line.push(&[("a", 5.0, 99.0), ("b", 6.0, 0.0)]);
    assert_eq!(line.0.horizon(), 3.0, "the fix at 5 may be a spike");
    assert!(line.push(&[("a", 7.0, 0.0)]).ended.is_empty());
    assert_eq!(line.0.horizon(), 6.0);
    line.0.advance(16.0).unwrap();
    assert_eq!(line.0.horizon(), 6.0);
    assert_eq!(line.0.advance(16.5).unwrap().ended[0].end, Some(6.0));
    assert_eq!(line.0.horizon(), 7.0);
}

#[check]
fn a_pending_gap_holds_back_only_its_own_results() {
    let mut line = Line::new(|options| options, pairs(2.0).eps(0.5));
    let mut at = |time: f64, b: f64, d: f64| {
        line.push(&[("a", time, 0.0), ("b", time, b), ("c", time, 50.0), ("d", time, d)])
    };
    at(0.0, 1.0, 51.0);
    assert_eq!(at(5.0, 1.0, 51.0).matured.len(), 2);
    assert!(at(10.0, 1.25, 51.0).ended.is_empty(), "b may come back");
    assert_eq!(at(15.0, 1.25, 59.0).ended[0].ids, ["c", "d"]);
    assert!(at(20.0, 1.0, 59.0).matured.is_empty(), "it is the same meeting");
    assert_eq!(
        at(25.0, 9.0, 59.0).ended[0],
        Event { ids: vec!["a", "b"], start: 0.0, end: Some(20.0) }
    );
}

#[check]
fn memory_follows_what_is_current() {
    for (kind, pattern) in [
        (InputKind::Tracks, "triangle"),
        (InputKind::Tracks, "herd"),
        (InputKind::Contacts, "group"),
        (InputKind::Visits, "herd:2"),
    ] {
        let dim = usize::from(kind == InputKind::Tracks);
        let input = Input { kind, dim, metric: Metric::Euclidean, rows: Vec::new() };
        let query = if dim > 0 { Query::new(1.0, 2.0).eps(0.3) } else { Query::for_contacts(2.0) };
        let query = query.pattern(pattern.parse().unwrap()).bridge(2.0);
        let mut feed = Feed::new(input.options(), &query).unwrap().forgetful();
        let rng = &mut Rng::with_seed(1);
        let mut most = [0; 2];
        let mut ended = 0;
        for time in 0..1500 {
            // Eight ids are about at once, and each stays for 40 steps.
            let rows = Vec::from_iter((time / 5..time / 5 + 8).map(|id| Row {
                id,
                other: time / 5 + rng.u32(..8),
                start: time.into(),
                end: f64::from(time + if dim > 0 { 0 } else { 2 }),
                position: vec![4.0 * rng.f64(); dim],
                status: 0,
            }));
            ended += input.push(&mut feed, &rows).ended.len();
            let phase = usize::from(time >= 300);
            most[phase] = most[phase].max(feed.footprint());
        }
        assert!(ended > 100 && 2 * most[1] <= 3 * most[0], "{pattern}: {ended} and {most:?}");
    }
}
