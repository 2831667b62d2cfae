//! `perdure watch`: a stream with JSON Lines in and out.

use std::fmt;
use std::io::{BufRead, BufReader, BufWriter, Read, Write};

use perdure::{Events, Metric, Query, Stream, Units};
use serde::Deserialize;
use serde_json::Value;

use super::args::Watch;
use super::files::{open_input, unreadable};
use super::outcome::{Failure, Outcome, tell};

/// In bytes. It bounds the memory that input with no line ends can take.
const LONGEST_LINE: u64 = 1_000_000;
/// Stands until the first point opens, so that the query is checked before any input comes.
const GUESSED_DIM: usize = 2;

/// Fails for bad data, with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err(Failure::BadData(format!($($message)*)))
    };
}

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
    units: Units,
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
    let mut units = Units::default();
    if has_unit(&options.tau) {
        units = units.dates();
    }
    if let Metric::Haversine = metric {
        units = units.on_earth();
    }
    let radius = units.length("radius", &options.radius)?.amount();
    let query = Query::new(radius, units.duration("tau", &options.tau)?.amount())
        .pattern(options.shape.pattern)
        .eps(options.shape.eps);
    let stream = Stream::new(GUESSED_DIM, metric.clone(), &query)?;
    let mut watcher = Watcher { metric, query, units, stream, has_opened: false, now: None };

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
    if refused > 0 {
        refuse!("{refused} of the lines could not be applied, and changed nothing");
    }
    Ok(())
}

impl Watcher {
    fn apply(&mut self, line: &[u8]) -> Outcome<Option<Events<Id>>> {
        if line.len() as u64 > LONGEST_LINE {
            refuse!("it is longer than the limit of {LONGEST_LINE} bytes");
        }
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii();
        if line.is_empty() {
            return Ok(None);
        }
        let Line { open, close, coords, time } = match serde_json::from_slice(line) {
            Ok(line) => line,
            Err(error) => refuse!(
                r#"{error}; write {{"open": id, "coords": […], "time": t}}, {{"close": id, "time": t}} or {{"time": t}}"#
            ),
        };
        let time = match (&time, time.as_f64()) {
            (Value::String(text), _) if self.units.has_dates() => {
                self.units.time("the time", text)?
            }
            (_, Some(time)) if !self.units.has_dates() => time,
            _ => refuse!(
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
            _ => refuse!(r#"give "open" with "coords", or "close", or a "time" alone"#),
        };
        self.now = Some(time);
        Ok(Some(events))
    }

    fn write(
        &self,
        Events { matured, ended, .. }: &Events<Id>,
        out: &mut impl Write,
    ) -> std::io::Result<()> {
        let quote = if self.units.has_dates() { "\"" } else { "" };
        let show = |time| format!("{quote}{}{quote}", self.units.show_time(time));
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
