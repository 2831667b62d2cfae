//! What the flags say about the file that is written.

use perdure::{ExportOptions, Format, Units};

use super::args::Output;
use super::outcome::{Failure, Outcome};

/// All but the unit, which depends on the data.
pub fn options(output: &Output) -> Outcome<ExportOptions> {
    let mut options = ExportOptions::default();
    options.format = choose_format(output)?;
    options.with_names = output.with_names;
    options.with_attributes = output.with_attributes.clone();
    Ok(options)
}

/// The size of the unit for durations: that of `--unit`, or else of the first of some durations
/// that is not 0.
pub fn unit(output: &Output, units: Units, durations: &[&str]) -> Outcome<Option<f64>> {
    if let Some(word) = &output.unit {
        // This refuses any other word than that of a unit of time.
        Units::default().time_unit(word)?;
        return Ok(Some(units.duration("unit", &format!("1{word}"))?.unit()));
    }
    for text in durations {
        let duration = units.duration("tau", text)?;
        if duration.amount() > 0.0 {
            return Ok(Some(duration.unit()));
        }
    }
    Ok(None)
}

fn choose_format(output: &Output) -> Outcome<Format> {
    let ending = output.output.as_ref().and_then(|path| path.extension()?.to_str());
    Ok(match (output.format, ending.map(str::to_lowercase).as_deref()) {
        (Some(format), _) => format,
        (_, Some("jsonl" | "ndjson")) => Format::JsonLines,
        (_, Some("geojson")) => Format::GeoJson,
        (_, Some("graphml")) => Format::GraphMl,
        (_, None | Some("csv" | "txt")) => Format::Csv,
        (_, Some(other)) => {
            return Err(Failure::Usage(format!(
                "no format is known by the ending .{other}; use .csv, .jsonl, .geojson or .graphml, \
                 or give --format"
            )));
        }
    })
}
