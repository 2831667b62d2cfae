//! `perdure watch`: a stream with JSON Lines in and out.

use std::fmt;
use std::io::{BufRead, BufReader, BufWriter, Read, Write};

use serde::Deserialize;
use serde_json::Value;

use super::args::Watch;
use super::files::{open_input, unreadable};
use super::outcome::{Outcome, tell};
use crate::model::{Metric, Query, Result, fail};
use crate::points::{Events, Stream};
use crate::table::{times, units};

/// In bytes. It bounds the memory that input with no line ends can take.
const LONGEST_LINE: u64 = 1_000_000;
/// Stands until the first point opens, so that the query is checked before any input comes.
const GUESSED_DIM: usize = 2;

#[derive(Deserialize)]
struct Line {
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
    has_dates: bool,
    stream: Stream<Id>,
    /// Until a point opens, the dimension is a guess.
    has_opened: bool,
    now: Option<f64>,
}

pub fn run(options: &Watch, out: &mut impl Write) -> Outcome {
    // With no columns to go by, the units say whether these are places and dates.
    let has_unit = |text: &str| text.trim_end().ends_with(char::is_alphabetic);
    let implied = if has_unit(&options.radius) { Metric::Haversine } else { Metric::Euclidean };
    let metric = options.metric.clone().unwrap_or(implied);
    let has_dates = has_unit(&options.tau);
    let radius = units::radius(&options.radius, matches!(metric, Metric::Haversine))?.amount();
    let query = Query::new(radius, units::time_span("tau", &options.tau, has_dates)?.amount())
        .pattern(options.shape.pattern)
        .eps(options.shape.eps);
    let stream = Stream::new(GUESSED_DIM, metric.clone(), &query)?;
    let mut watcher = Watcher { metric, query, has_dates, stream, has_opened: false, now: None };

    let mut input = BufReader::new(open_input(&options.file)?);
    let mut out = BufWriter::new(out);
    let mut line = Vec::new();
    let mut refused = 0;
    for number in 1.. {
        // Whoever reads us should not wait for input that has not come.
        if !input.buffer().contains(&b'\n') {
            out.flush()?;
        }
        line.clear();
        let mut bounded = input.by_ref().take(LONGEST_LINE + 1);
        if bounded.read_until(b'\n', &mut line).map_err(unreadable(&options.file))? == 0 {
            break;
        }
        if line.len() as u64 > LONGEST_LINE && !line.ends_with(b"\n") {
            input.skip_until(b'\n').map_err(unreadable(&options.file))?;
        }
        match watcher.apply(&line) {
            Ok(events) => events.iter().try_for_each(|events| watcher.write(events, &mut out))?,
            Err(error) => {
                out.flush()?;
                tell("error", &format!("line {number}: {error}"));
                refused += 1;
                if options.strict {
                    break;
                }
            }
        }
    }
    out.flush()?;
    Ok(conclude(refused)?)
}

fn conclude(refused: usize) -> Result<()> {
    if refused > 0 {
        fail!(BadFile, "{refused} of the lines could not be applied, and changed nothing");
    }
    Ok(())
}

impl Watcher {
    fn apply(&mut self, line: &[u8]) -> Result<Option<Events<Id>>> {
        if line.len() as u64 > LONGEST_LINE {
            fail!(Limit, "it is longer than the limit of {LONGEST_LINE} bytes");
        }
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii();
        if line.is_empty() {
            return Ok(None);
        }
        let Line { open, close, coords, time } = match serde_json::from_slice(line) {
            Ok(line) => line,
            Err(error) => fail!(
                BadFile,
                r#"{error}; write {{"open": id, "coords": […], "time": t}}, {{"close": id, "time": t}} or {{"time": t}}"#
            ),
        };
        let time = match (&time, time.as_f64()) {
            (Value::String(text), _) if self.has_dates => times::given(text, true, "the time")?,
            (_, Some(time)) if !self.has_dates => time,
            _ => fail!(
                BadFile,
                "the time is {time}; times are dates if tau has a unit, and numbers if it has none"
            ),
        };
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
            _ => fail!(BadFile, r#"give "open" with "coords", or "close", or a "time" alone"#),
        };
        self.now = Some(time);
        Ok(Some(events))
    }

    fn write(
        &self,
        Events { matured, ended }: &Events<Id>,
        out: &mut impl Write,
    ) -> std::io::Result<()> {
        let quote = if self.has_dates { "\"" } else { "" };
        let show = |time| format!("{quote}{}{quote}", times::show(time, self.has_dates));
        for event in matured.iter().chain(ended) {
            let ids: Vec<&str> = event.ids.iter().map(|id| &*id.0).collect();
            let kind = if event.end.is_some() { "ended" } else { "matured" };
            let end = event.end.map_or(String::new(), |end| format!(r#","end":{}"#, show(end)));
            writeln!(
                out,
                r#"{{"event":"{kind}","ids":[{}],"start":{}{end}}}"#,
                ids.join(","),
                show(event.start)
            )?;
        }
        Ok(())
    }
}
