//! `perdure inspect`: what the reader found, and where to start.

use std::io::Write;

use super::args::Input;
use super::{Outcome, files};
use crate::graph::Graph;
use crate::model::decimal::round;
use crate::model::{Metric, Number, Query};
use crate::suggest::suggest;
use crate::table::times;
use crate::table::units::{self, Unit};
use crate::table::wording::quoted;

/// How many coordinates are named. An embedding has hundreds.
const MOST_COORDS: usize = 12;
/// An amount is given in the largest unit of which it has so many, since it is then rounded.
const LEAST_UNITS: f64 = 3.0;

pub fn run(input: &Input, out: &mut impl Write) -> Outcome {
    let (table, format) = files::read(input)?;
    let mut field = |name: &str, value: &str| writeln!(out, "{name:<10}{value}");
    let columns = table.columns();
    let has_dates = table.time_unit().is_some();
    field("format", &format)?;
    field("rows", &format!("{} usable, {} skipped", table.len(), table.skipped().len()))?;
    let mut coords: Vec<_> =
        columns.coords.iter().take(MOST_COORDS).map(|name| quoted(name)).collect();
    coords.extend((columns.coords.len() > MOST_COORDS).then(|| "…".to_owned()));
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

    let time_units = Vec::from_iter(units::everyday_durations().filter(|_| has_dates));
    let sizes = Vec::from_iter(time_units.iter().map(|unit| unit.size));
    let found = suggest(&graph, &sizes)?;
    let time_unit = match time_units.into_iter().rfind(|&unit| suits(unit, found.tau)) {
        Some(unit) => unit,
        None if has_dates => units::MILLISECOND,
        None => units::NO_UNIT,
    };
    let length_unit = match table.metric() {
        Metric::Haversine if suits(units::KILOMETRE, found.radius.unwrap_or(0.0)) => {
            units::KILOMETRE
        }
        Metric::Haversine => units::METRE,
        _ => units::NO_UNIT,
    };
    let radius = written(found.radius.unwrap_or(0.0), length_unit);
    let tau = written(found.tau, time_unit);
    let count = graph.count(&Query::new(table.radius(&radius)?, table.tau(&tau)?))?;
    let noun = if count == 1 { "triangle" } else { "triangles" };
    Ok(field("try", &format!("--radius {radius} --tau {tau}   ({count} {noun})"))?)
}

fn suits(unit: Unit, amount: f64) -> bool {
    LEAST_UNITS * unit.size <= amount
}

/// As an option takes it: `250km`.
fn written(amount: f64, unit: Unit) -> String {
    format!("{}{}", Number(round(amount / unit.size)), unit.symbol)
}
