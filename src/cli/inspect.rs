//! `perdure inspect`: what the reader found, and where to start.

use std::io::Write;

use super::args::Input;
use super::{Outcome, files};
use crate::graph::Graph;
use crate::model::decimal::round;
use crate::model::{Metric, Number, Query};
use crate::suggest::suggest;
use crate::table::wording::quoted;
use crate::table::{times, units};

pub fn run(input: &Input, out: &mut impl Write) -> Outcome {
    let (table, format) = files::read(input)?;
    let mut field = |name: &str, value: &str| writeln!(out, "{name:<10}{value}");
    let (columns, has_dates) = (table.columns(), table.time_unit().is_some());
    field("format", &format)?;
    field("rows", &format!("{} usable, {} skipped", table.len(), table.skipped().len()))?;
    let mut coords: Vec<_> = columns.coords.iter().take(12).map(|name| quoted(name)).collect();
    coords.extend((columns.coords.len() > 12).then(|| "…".to_owned()));
    field("position", &coords.join(", "))?;
    field("metric", &format!("{}, dim {}", table.metric(), table.dim))?;
    field("start", &quoted(&columns.start))?;
    let roles = [
        ("end", &columns.end),
        ("duration", &columns.duration),
        ("id", &columns.id),
        ("name", &columns.name),
    ];
    for (role, column) in roles {
        column.iter().try_for_each(|column| field(role, &quoted(column)))?;
    }
    let graph = Graph::new(table.points()?, table.metric().clone())?;
    let first = table.starts.iter().copied().reduce(f64::min);
    if let Some((first, last)) = first.zip(table.ends.iter().copied().reduce(f64::max)) {
        let [first, last] = [first, last].map(|time| times::show(time, has_dates));
        let kind = if has_dates { "dates" } else { "numbers" };
        field("times", &format!("{kind}, from {first} to {last}"))?;
    }
    table.notes().iter().chain(graph.notes()).try_for_each(|note| field("note", note))?;
    if table.is_empty() {
        return Ok(());
    }

    let sizes =
        Vec::from_iter(units::everyday_durations().filter(|_| has_dates).map(|unit| unit.1));
    let found = suggest(&graph, &sizes)?;
    let fitting = units::everyday_durations().rfind(|unit| 3.0 * unit.1 <= found.tau);
    let time = if has_dates { fitting.unwrap_or(("ms", 1.0)) } else { ("", 1.0) };
    let length = match table.metric() {
        Metric::Haversine if found.radius >= 3000.0 => ("km", 1000.0),
        Metric::Haversine => ("m", 1.0),
        _ => ("", 1.0),
    };
    let [radius, tau] = [(found.radius, length), (found.tau, time)]
        .map(|(amount, (symbol, size))| format!("{}{symbol}", Number(round(amount / size))));
    let count = graph.count(&Query::new(table.radius(&radius)?, table.tau(&tau)?))?;
    let noun = if count == 1 { "triangle" } else { "triangles" };
    Ok(field("try", &format!("--radius {radius} --tau {tau}   ({count} {noun})"))?)
}
