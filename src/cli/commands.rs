//! What each command does.

use std::io::{self, Write};
use std::thread;

use perdure::{ExportOptions, Format, Graph, InputKind, Query, Result, Units};

use super::args::{Command, Output, Question};
use super::files::{self, Sink};
use super::outcome::{Failure, Outcome, tell_notes};
use super::progress::Progress;
use super::{inspect, watch};

pub fn run(command: Command) -> Outcome {
    let out = &mut io::stdout().lock();
    match command {
        Command::Count(question) => {
            let (graph, query) = prepare(&question, &question.tau)?;
            writeln!(out, "{}", Progress::new("Counting").run(graph.begin_count(&query)?)?)?;
        }
        Command::Spectrum(question) => {
            let texts: Vec<&str> = question.tau.split(',').map(str::trim).collect();
            let (graph, query) = prepare(&question, texts[0])?;
            let units = graph.dataset().units();
            let taus = texts.iter().map(|text| Ok(units.duration("tau", text)?.amount()));
            let taus = taus.collect::<Result<Vec<_>>>()?;
            let counts = Progress::new("Counting").run(graph.begin_spectrum(&query, &taus)?)?;
            writeln!(out, "tau,count")?;
            texts.iter().zip(counts).try_for_each(|(tau, count)| writeln!(out, "{tau},{count}"))?;
        }
        Command::List { question, output } => export(&question, &output, None)?,
        Command::Top { question, output, k } => export(&question, &output, Some(k))?,
        Command::Inspect(input) => inspect::run(&input, out)?,
        Command::Watch(options) => watch::run(&options, out)?,
    }
    Ok(out.flush()?)
}

fn prepare(question: &Question, tau: &str) -> Outcome<(Graph, Query)> {
    let mut query =
        Query::for_contacts(1.0).pattern(question.shape.pattern).eps(question.shape.eps);
    query.validate()?;
    if let Some(threads) = question.threads {
        let most = 4 * thread::available_parallelism().map_or(1, usize::from);
        // If no threads can be started, rayon says so when it is first used.
        _ = rayon::ThreadPoolBuilder::new()
            .num_threads(most.min(threads.get().into()))
            .build_global();
    }
    let table = files::read(&question.input, question.conditions.tests_attributes())?;
    let dataset = table.dataset();
    let units = dataset.units();
    tell_notes(dataset.notes());
    match (&question.radius, table.kind()) {
        (Some(_), InputKind::Contacts) => {
            let message = "a contact list has no positions, and so takes no --radius";
            return Err(Failure::Usage(message.to_owned()));
        }
        (Some(_), InputKind::Visits) => {
            let message = "visits have named places and no positions, and so take no --radius";
            return Err(Failure::Usage(message.to_owned()));
        }
        (Some(text), _) => query = query.radius(units.length("radius", text)?.amount()),
        (None, InputKind::Contacts | InputKind::Visits) => {}
        (None, kind) => {
            let message =
                format!("{} need a --radius; perdure inspect suggests one", kind.as_str());
            return Err(Failure::Usage(message));
        }
    }
    query = query.tau(units.duration("tau", tau)?.amount());
    if let Some(bridge) = &question.bridge {
        query = query.bridge(units.duration("bridge", bridge)?.amount());
    }
    if let Some(window) = &question.window {
        let [from, to] = read_window(units, window)?;
        query = query.window(from, to);
    }
    let graph = match question.conditions.conditions(units)? {
        Some(conditions) => Graph::from_dataset(&dataset.restrict(&conditions)?)?,
        None => Graph::from_dataset(dataset)?,
    };
    tell_notes(&graph.note_details()[dataset.notes().len()..]);
    Ok((graph, query))
}

fn read_window(units: Units, text: &str) -> Outcome<[f64; 2]> {
    let Some((from, to)) = text.split_once(',') else {
        let message = format!("window is {text:?}; write two times with a comma between them");
        return Err(Failure::Usage(message));
    };
    Ok([units.time("the start of the window", from)?, units.time("the end of the window", to)?])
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

/// Writes all the results, or the `top` few.
fn export(question: &Question, output: &Output, top: Option<usize>) -> Outcome {
    let mut options = ExportOptions::default();
    options.format = choose_format(output)?;
    options.with_names = output.with_names;
    options.top = top;
    let mut sink = Sink::open(output.output.as_deref(), &question.input.file)?;
    let (graph, query) = prepare(question, &question.tau)?;
    options.unit = Some(graph.dataset().units().duration("tau", &question.tau)?.unit());
    let mut export = graph.export(&query, &options)?;
    let mut progress = Some(Progress::new("Writing"));
    while let Some(piece) = export.next().transpose()? {
        // A bar would tangle with results on the same terminal.
        if output.output.is_none() && !piece.is_empty() {
            progress = None;
        }
        sink.write(&piece)?;
        if let Some(progress) = &mut progress {
            progress.set(export.progress());
        }
    }
    sink.finish()
}
