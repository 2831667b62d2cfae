//! Times as lines give them, and events as JSON Lines.

use std::io::{self, Write};

use perdure::{Event, Units};
use serde_json::Value;

use crate::outcome::{Failure, Outcome};

/// A date is text, and any other time a number.
pub fn read_time(time: &Value, units: Units) -> Outcome<f64> {
    match (time, time.as_f64()) {
        (Value::String(text), _) if units.has_dates() => Ok(units.time("the time", text)?),
        (_, Some(time)) if !units.has_dates() => Ok(time),
        _ => {
            let form = if units.has_dates() { "dates, in quotes" } else { "numbers, as tau is" };
            Err(Failure::BadData(format!("the time is {time}, but the times here are {form}")))
        }
    }
}

/// `json` gives an id as JSON text.
pub fn write_events<Id>(
    events: [&[Event<Id>]; 2],
    json: impl Fn(&Id) -> String,
    units: Units,
    out: &mut impl Write,
) -> io::Result<()> {
    let quote = if units.has_dates() { "\"" } else { "" };
    let show = |time| format!("{quote}{}{quote}", units.show_time(time));
    for event in events.into_iter().flatten() {
        let ids = Vec::from_iter(event.ids.iter().map(&json)).join(",");
        let kind = if event.end.is_some() { "ended" } else { "matured" };
        let start = show(event.start);
        let end = event.end.map_or(String::new(), |end| format!(r#","end":{}"#, show(end)));
        writeln!(out, r#"{{"event":"{kind}","ids":[{ids}],"start":{start}{end}}}"#)?;
    }
    Ok(())
}
