//! `perdure inspect`: what the reader found, and where to start.

use std::io::{self, Write};

use perdure::{Graph, InputKind, Pattern, Query, Result, Table};

use super::args::Input;
use super::files;
use super::outcome::{Outcome, by_level};

/// How many columns are named on a line. An embedding has hundreds.
const MOST_NAMED: usize = 12;

pub fn run(input: &Input, out: &mut impl Write) -> Outcome {
    let table = files::read(input, true)?;
    let mut field = |name: &str, value: &str| writeln!(out, "{name:<10}{value}");
    let units = table.dataset().units();
    field("format", table.format())?;
    field("kind", table.kind().as_str())?;
    field("rows", &format!("{} usable, {} skipped", table.len(), table.skipped().len()))?;
    if table.kind() != InputKind::Points {
        field("entities", &table.entities().count().to_string())?;
    }
    describe_columns(&table, &mut field)?;
    let attributes = table.dataset().attribute_names();
    if attributes.len() > 1 {
        field("others", &listed(&attributes[1..]))?;
    }
    let graph = Graph::from_dataset(table.dataset())?;
    if let Some(period) = table.period() {
        let [first, last] = period.map(|time| units.show_time(time));
        let kind = if units.has_dates() { "dates" } else { "numbers" };
        field("times", &format!("{kind}, from {first} to {last}"))?;
    }
    if let Some(sampling) = table.sampling() {
        let written = |length: f64| units.whole_duration(length).to_string();
        field("step", &sampling.step.map_or("none".to_owned(), written))?;
        if let Some(max_gap) = sampling.max_gap {
            field("gaps", &format!("{} longer than {}", sampling.gaps, written(max_gap)))?;
        }
        if let Some(hold) = sampling.hold {
            field("hold", &written(hold))?;
        }
    }
    for note in by_level(graph.note_details()) {
        field(note.level().as_str(), &note.to_string())?;
    }
    if !table.is_empty() {
        field("try", &advice(&graph)?)?;
    }
    Ok(())
}

fn listed(names: &[String]) -> String {
    let mut listed: Vec<_> =
        names.iter().take(MOST_NAMED).map(|name| format!("{name:?}")).collect();
    listed.extend((names.len() > MOST_NAMED).then(|| "…".to_owned()));
    listed.join(", ")
}

fn describe_columns(
    table: &Table,
    field: &mut dyn FnMut(&str, &str) -> io::Result<()>,
) -> io::Result<()> {
    let columns = table.columns();
    if table.kind().has_positions() {
        field("position", &listed(&columns.coords))?;
        field("metric", &format!("{}, dim {}", table.metric(), table.dim()))?;
    }
    let roles = [
        ("source", columns.source.as_slice()),
        ("target", columns.target.as_slice()),
        ("place", columns.place.as_slice()),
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
fn advice(graph: &Graph) -> Result<String> {
    let found = graph.suggest()?;
    let mut query = Query::for_contacts(found.tau.amount());
    let mut flags = format!("--tau {}", found.tau);
    if let Some(radius) = found.radius {
        query = query.radius(radius.amount());
        flags = format!("--radius {radius} {flags}");
    }
    let triangles = graph.count(&query)?;
    // Two or three animals may never all meet.
    if triangles == 0 && graph.dataset().input().kind() != InputKind::Points {
        let pairs = graph.count(&query.pattern(Pattern::Edge))?;
        return Ok(format!("{flags} --pattern edge   ({})", counted(pairs, "pair")));
    }
    Ok(format!("{flags}   ({})", counted(triangles, "triangle")))
}

fn counted(count: u128, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
