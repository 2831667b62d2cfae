//! Watches points that open and close, as JSON Lines.

use std::fmt;
use std::io::Write;

use perdure::{Events, InputKind, Metric, Query, Stream, Units};
use serde::Deserialize;
use serde_json::{Map, Value};

use super::events::{read_time, write_events};
use super::lines::{Line, Lines};
use crate::args::Watch;
use crate::outcome::{Failure, Outcome, tell};
use crate::question::query_of;

/// Stands until the first point opens, so that the query is checked before any input comes.
const GUESSED_DIM: usize = 2;

/// Fails for bad data, with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err(Failure::BadData(format!($($message)*)))
    };
}

#[derive(Deserialize)]
struct Call {
    open: Option<Value>,
    close: Option<Value>,
    coords: Option<Vec<f64>>,
    time: Value,
}

/// An id as JSON text, which is how it is compared, quoted and written.
#[derive(Clone, Hash, PartialEq, Eq)]
struct Id(String);

impl fmt::Debug for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

struct Watcher {
    metric: Metric,
    query: Query,
    units: Units,
    stream: Stream<Id>,
    /// Until a point opens, the dimension is a guess.
    has_opened: bool,
    now: Option<f64>,
}

/// Whether a line could be the first of a stream of points, and is no header or row of a table.
pub fn may_begin(line: &Line) -> bool {
    /// Two ids and a time.
    const LEAST_CELLS: usize = 3;
    if !line.is_json() {
        let cells = line.text.split(|byte| b",;|\t ".contains(byte));
        return cells.filter(|cell| !cell.is_empty()).count() < LEAST_CELLS
            && !line.text.starts_with(b"#");
    }
    let Ok(fields) = serde_json::from_slice::<Map<String, Value>>(&line.text) else { return true };
    fields.contains_key("open")
        || fields.contains_key("close")
        || fields.keys().all(|name| name == "time" || name == "coords")
}

pub fn run(options: &Watch, mut lines: Lines, out: &mut impl Write) -> Outcome {
    let question = &options.question;
    let given = question.input.options();
    if options.has_feed_flags() {
        let message = "points that open and close take no conditions, no columns and no gaps";
        return Err(Failure::Usage(message.to_owned()));
    }
    // With no columns to go by, the units say whether these are places and dates.
    let has_unit = |text: &str| text.trim_end().ends_with(char::is_alphabetic);
    let is_on_earth = question.radius.as_deref().is_some_and(has_unit);
    let implied = if is_on_earth { Metric::Haversine } else { Metric::Euclidean };
    let metric = given.metric.unwrap_or(implied);
    let mut units = Units::default();
    if has_unit(&question.tau) {
        units = units.dates();
    }
    if let Metric::Haversine = metric {
        units = units.on_earth();
    }
    let query = query_of(question, &question.tau, InputKind::Points, units)?;
    let stream = Stream::new(GUESSED_DIM, metric.clone(), &query)?;
    let mut watcher = Watcher { metric, query, units, stream, has_opened: false, now: None };

    let mut refused = 0;
    while let Some(line) = lines.next()? {
        match watcher.apply(&line) {
            Ok(Events { matured, ended, .. }) => {
                write_events([&matured, &ended], |id| id.0.clone(), units, out)?;
            }
            Err(error) => {
                out.flush()?;
                tell("error", &format!("line {}: {error}", line.number));
                refused += 1;
                if given.strict {
                    break;
                }
            }
        }
        // Whoever reads us should not wait for input that has not come.
        if !lines.is_ready() {
            out.flush()?;
        }
    }
    out.flush()?;
    if refused > 0 {
        refuse!("{refused} of the lines could not be applied, and changed nothing");
    }
    Ok(())
}

impl Watcher {
    fn apply(&mut self, line: &Line) -> Outcome<Events<Id>> {
        line.check_length().map_err(Failure::BadData)?;
        let Call { open, close, coords, time } = match serde_json::from_slice(&line.text) {
            Ok(call) => call,
            Err(error) => refuse!(
                r#"{error}; write {{"open": id, "coords": […], "time": t}}, {{"close": id, "time": t}} or {{"time": t}}"#
            ),
        };
        let time = read_time(&time, self.units)?;
        let events = match (open, close, coords) {
            (Some(id), None, Some(coords)) if self.has_opened => {
                self.stream.open(Id(id.to_string()), &coords, time)?
            }
            (Some(id), None, Some(coords)) => {
                let mut stream = Stream::new(coords.len(), self.metric.clone(), &self.query)?;
                self.now.map(|now| stream.advance(now)).transpose()?;
                let events = stream.open(Id(id.to_string()), &coords, time)?;
                self.stream = stream;
                self.has_opened = true;
                events
            }
            (None, Some(id), _) => self.stream.close(&Id(id.to_string()), time)?,
            (None, None, None) => self.stream.advance(time)?,
            _ => refuse!(r#"give "open" with "coords", or "close", or a "time" alone"#),
        };
        self.now = Some(time);
        Ok(events)
    }
}
