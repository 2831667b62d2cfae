//! Points that open and close, and feeds of tracks, contacts and visits.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Mutex;

use perdure::{Event, Events, FeedEvents, FeedOptions, InputKind, Rows};
use pyo3::prelude::*;

use super::arguments::{ConditionArguments, QueryArguments};
use super::failure::Outcome;
use super::patience::unshared;
use super::units::Units;

#[derive(Clone, Hash, PartialEq, Eq, FromPyObject, IntoPyObject)]
enum Id {
    Number(i64),
    Text(String),
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Text(text) => write!(f, "{text}"),
        }
    }
}

/// An error quotes an id in this way.
impl fmt::Debug for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.to_string())
    }
}

/// The ids, the start and perhaps the end of each.
type Told = Vec<(Vec<Id>, f64, Option<f64>)>;

fn told(events: Vec<Event<Id>>) -> Told {
    events.into_iter().map(|event| (event.ids, event.start, event.end)).collect()
}

#[derive(IntoPyObject)]
struct News {
    matured: Told,
    ended: Told,
    /// The row, the reason and the detail of each.
    skipped: Vec<(usize, &'static str, String)>,
}

impl From<Events<Id>> for News {
    fn from(events: Events<Id>) -> Self {
        Self { matured: told(events.matured), ended: told(events.ended), skipped: Vec::new() }
    }
}

impl From<FeedEvents<Id>> for News {
    fn from(events: FeedEvents<Id>) -> Self {
        let skipped =
            events.skipped.into_iter().map(|row| (row.row, row.reason.code(), row.detail));
        Self {
            matured: told(events.matured),
            ended: told(events.ended),
            skipped: skipped.collect(),
        }
    }
}

#[pyclass]
pub struct Stream(Mutex<perdure::Stream<Id>>);

#[pymethods]
impl Stream {
    #[new]
    fn new(dim: usize, metric: &str, given: QueryArguments) -> Outcome<Self> {
        Ok(Self(Mutex::new(perdure::Stream::new(dim, metric.parse()?, &given.query()?)?)))
    }

    fn open(&mut self, id: Id, coords: Vec<f64>, time: f64) -> Outcome<News> {
        Ok(unshared(&mut self.0).open(id, &coords, time)?.into())
    }

    fn close(&mut self, id: Id, time: f64) -> Outcome<News> {
        Ok(unshared(&mut self.0).close(&id, time)?.into())
    }

    fn advance(&mut self, time: f64) -> Outcome<News> {
        Ok(unshared(&mut self.0).advance(time)?.into())
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct FeedArguments {
    kind: String,
    dim: usize,
    metric: String,
    max_gap: f64,
    lateness: f64,
    max_jump: Option<f64>,
}

/// `others` are the targets of contacts or the places of visits. Fixes have their times
/// as `starts`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct RowArguments {
    ids: Vec<Id>,
    others: Vec<Id>,
    starts: Vec<f64>,
    ends: Vec<f64>,
    coords: Vec<f64>,
    attributes: BTreeMap<String, Vec<String>>,
}

#[pyclass]
pub struct Feed {
    kind: InputKind,
    feed: Mutex<perdure::Feed<Id>>,
}

#[pymethods]
impl Feed {
    #[new]
    fn new(
        given: FeedArguments,
        query: QueryArguments,
        conditions: ConditionArguments,
        units: &Units,
    ) -> Outcome<Self> {
        let kind = given.kind.parse()?;
        let mut options = match kind {
            InputKind::Contacts => FeedOptions::contacts(),
            InputKind::Visits => FeedOptions::visits(),
            _ => FeedOptions::tracks(given.dim, given.metric.parse()?, given.max_gap),
        };
        options = options.lateness(given.lateness).conditions(conditions.conditions()?);
        if let Some(max_jump) = given.max_jump {
            options = options.max_jump(max_jump);
        }
        let feed = perdure::Feed::new(options.units(units.0), &query.query()?)?;
        Ok(Self { kind, feed: Mutex::new(feed) })
    }

    fn push(&mut self, py: Python<'_>, given: RowArguments) -> Outcome<News> {
        let RowArguments { ids, others, starts, ends, coords, attributes } = &given;
        let mut rows = match self.kind {
            InputKind::Contacts => Rows::contacts(ids, others, starts, ends),
            InputKind::Visits => Rows::visits(ids, others, starts, ends),
            _ => Rows::fixes(ids, starts, coords),
        };
        for (name, values) in attributes {
            rows = rows.with_attribute(name, values)?;
        }
        let feed = unshared(&mut self.feed);
        Ok(py.detach(|| feed.push(&rows))?.into())
    }

    fn advance(&mut self, py: Python<'_>, time: f64) -> Outcome<News> {
        let feed = unshared(&mut self.feed);
        Ok(py.detach(|| feed.advance(time))?.into())
    }

    fn finish(&mut self, py: Python<'_>) -> Outcome<News> {
        let feed = unshared(&mut self.feed);
        Ok(py.detach(|| feed.finish())?.into())
    }

    fn ongoing(&mut self) -> Outcome<Told> {
        Ok(told(unshared(&mut self.feed).ongoing()?))
    }

    fn horizon(&mut self) -> f64 {
        unshared(&mut self.feed).horizon()
    }
}
