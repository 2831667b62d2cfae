//! `perdure inspect`: what the reader found, and where to start.

use std::io::{self, Write};

use super::args::Input;
use super::files;
use super::outcome::Outcome;
use crate::graph::Graph;
use crate::model::decimal::round;
use crate::model::{InputKind, Metric, Number, Pattern, Query, Result};
use crate::suggest::suggest;
use crate::table::units::{self, Unit};
use crate::table::wording::{counted, quoted};
use crate::table::{Table, times};

/// How many coordinates are named. An embedding has hundreds.
const MOST_COORDS: usize = 12;
/// An amount is given in the largest unit of which it has so many, since it is then rounded.
const LEAST_UNITS: f64 = 3.0;

pub fn run(input: &Input, out: &mut impl Write) -> Outcome {
    let (table, format) = files::read(input)?;
    let mut field = |name: &str, value: &str| writeln!(out, "{name:<10}{value}");
    let has_dates = table.time_unit().is_some();
    field("format", &format)?;
    field("kind", table.kind().as_str())?;
    field("rows", &format!("{} usable, {} skipped", table.len(), table.skipped().len()))?;
    if table.kind() != InputKind::Points {
        field("entities", &table.entities().count().to_string())?;
    }
    describe_columns(&table, &mut field)?;
    let graph = files::graph(&table)?;
    let first = table.starts.iter().copied().reduce(f64::min);
    if let Some((first, last)) = first.zip(table.ends.iter().copied().reduce(f64::max)) {
        let [first, last] = [first, last].map(|time| times::show(time, has_dates));
        let kind = if has_dates { "dates" } else { "numbers" };
        field("times", &format!("{kind}, from {first} to {last}"))?;
    }
    if let Some(sampling) = table.sampling {
        let written = |length: f64| units::written_span(length, has_dates);
        field("step", &sampling.step.map_or("none".to_owned(), written))?;
        match table.kind() {
            InputKind::Tracks => field(
                "gaps",
                &format!("{} longer than {}", sampling.gaps, written(sampling.reach)),
            )?,
            _ => field("hold", &written(sampling.reach))?,
        }
    }
    table.notes().iter().chain(graph.notes()).try_for_each(|note| field("note", note))?;
    if !table.is_empty() {
        field("try", &advice(&table, &graph)?)?;
    }
    Ok(())
}

fn describe_columns(
    table: &Table,
    field: &mut dyn FnMut(&str, &str) -> io::Result<()>,
) -> io::Result<()> {
    let columns = table.columns();
    let listed = |names: &[String]| {
        let mut listed: Vec<_> = names.iter().take(MOST_COORDS).map(|name| quoted(name)).collect();
        listed.extend((names.len() > MOST_COORDS).then(|| "…".to_owned()));
        listed.join(", ")
    };
    if table.kind() != InputKind::Contacts {
        field("position", &listed(&columns.coords))?;
        field("metric", &format!("{}, dim {}", table.metric(), table.dim))?;
    }
    let roles = [
        ("source", columns.source.as_slice()),
        ("target", columns.target.as_slice()),
        (if columns.time.is_some() { "time" } else { "start" }, &columns.start_parts),
        ("end", &columns.end_parts),
        ("duration", columns.duration.as_slice()),
        ("id", &columns.id_parts),
        ("name", columns.name.as_slice()),
    ];
    let mut filled = roles.into_iter().filter(|(_, names)| !names.is_empty());
    filled.try_for_each(|(role, names)| field(role, &listed(names)))
}

/// Flags that give a readable number of results, and that number.
fn advice(table: &Table, graph: &Graph) -> Result<String> {
    let has_dates = table.time_unit().is_some();
    let time_units = Vec::from_iter(units::everyday_durations().filter(|_| has_dates));
    let sizes = Vec::from_iter(time_units.iter().map(|unit| unit.size));
    let found = suggest(graph, &sizes)?;
    let time_unit = match time_units.into_iter().rfind(|&unit| suits(unit, found.tau)) {
        Some(unit) => unit,
        None if has_dates => units::MILLISECOND,
        None => units::NO_UNIT,
    };
    let length_unit = |radius: f64| match table.metric() {
        Metric::Haversine if suits(units::KILOMETRE, radius) => units::KILOMETRE,
        Metric::Haversine => units::METRE,
        _ => units::NO_UNIT,
    };
    let radius = found.radius.map(|radius| written(radius, length_unit(radius)));
    let tau = written(found.tau, time_unit);
    let query = Query {
        radius: radius.as_deref().map(|text| table.radius(text)).transpose()?,
        ..Query::for_contacts(table.tau(&tau)?)
    };
    let radius = radius.map_or(String::new(), |radius| format!("--radius {radius} "));
    let triangles = graph.count(&query)?;
    // Two or three animals may never all meet.
    if triangles == 0 && table.kind() != InputKind::Points {
        let pairs = counted(graph.count(&query.pattern(Pattern::Edge))? as usize, "pair");
        return Ok(format!("{radius}--tau {tau} --pattern edge   ({pairs})"));
    }
    let noun = if triangles == 1 { "triangle" } else { "triangles" };
    Ok(format!("{radius}--tau {tau}   ({triangles} {noun})"))
}

fn suits(unit: Unit, amount: f64) -> bool {
    LEAST_UNITS * unit.size <= amount
}

/// As an option takes it: `250km`.
fn written(amount: f64, unit: Unit) -> String {
    format!("{}{}", Number(round(amount / unit.size)), unit.symbol)
}
