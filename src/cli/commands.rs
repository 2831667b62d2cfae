//! What each command does.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::args::{Command, Output, Question};
use super::files::{self, Sink};
use super::outcome::{Outcome, tell};
use super::progress::Progress;
use super::{inspect, watch};
use crate::engine::{Job, Walk};
use crate::graph::Graph;
use crate::model::{InputKind, Query, Result, fail, memory};
use crate::parallel;
use crate::sinks::{Listing, Surveying, Tally, Top};
use crate::table::Table;
use crate::table::export::{Exporter, Format, Members, Subject};

pub fn run(command: Command) -> Outcome {
    let out = &mut io::stdout().lock();
    match command {
        Command::Count(question) => {
            let (_, graph, query) = prepare(&question, &question.tau)?;
            writeln!(out, "{}", count(&graph, &query, &[query.tau])?[0])?;
        }
        Command::Spectrum(question) => {
            let texts: Vec<&str> = question.tau.split(',').map(str::trim).collect();
            let (table, graph, query) = prepare(&question, texts[0])?;
            let taus = texts.iter().map(|text| table.tau(text)).collect::<Result<Vec<_>>>()?;
            let counts = count(&graph, &query, &taus)?;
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

fn prepare(question: &Question, tau: &str) -> Outcome<(Table, Graph, Query)> {
    let query = Query::new(0.0, 1.0).pattern(question.shape.pattern).eps(question.shape.eps);
    query.validate()?;
    if let Some(threads) = question.threads {
        let most = 4 * thread::available_parallelism().map_or(1, usize::from);
        // If no threads can be started, rayon says so when it is first used.
        _ = rayon::ThreadPoolBuilder::new()
            .num_threads(most.min(threads.get().into()))
            .build_global();
    }
    let (table, _) = files::read(&question.input)?;
    table.notes().iter().for_each(|note| tell("note", note));
    let radius = match (&question.radius, table.kind()) {
        (Some(_), InputKind::Contacts) => {
            fail_usage("a contact list has no positions, and so takes no --radius")?
        }
        (Some(text), _) => Some(table.radius(text)?),
        (None, InputKind::Contacts) => None,
        (None, kind) => {
            fail_usage(&format!("{} need a --radius; perdure inspect suggests one", kind.as_str()))?
        }
    };
    let mut query = Query { radius, tau: table.tau(tau)?, ..query };
    if let Some(bridge) = &question.bridge {
        query.bridge = table.duration("bridge", bridge)?.amount();
    }
    if let Some(window) = &question.window {
        query.window = read_window(&table, window)?;
    }
    query.validate_for(table.kind())?;
    let graph = files::graph(&table)?;
    graph.notes().iter().for_each(|note| tell("note", note));
    Ok((table, graph, query))
}

fn fail_usage<T>(message: &str) -> Result<T> {
    fail!(BadArgument, "{message}")
}

fn read_window(table: &Table, text: &str) -> Result<[f64; 2]> {
    let Some((from, to)) = text.split_once(',') else {
        fail!(BadArgument, "window is {text:?}; write two times with a comma between them");
    };
    Ok([table.time(from, "the start of the window")?, table.time(to, "the end of the window")?])
}

fn count(graph: &Graph, query: &Query, taus: &[f64]) -> Result<Vec<u128>> {
    struct Shared {
        bar: Progress,
        done: f64,
    }
    let progress = Mutex::new(Shared { bar: Progress::new("Counting"), done: 0.0 });
    Tally::count(graph.backend(), query, taus, &|more| {
        let Shared { bar, done } = &mut *progress.lock().unwrap_or_else(PoisonError::into_inner);
        *done += more;
        bar.set(*done);
    })
}

fn choose_format(output: &Output, is_ranked: bool) -> Result<Format> {
    let ending = output.output.as_ref().and_then(|path| path.extension()?.to_str());
    let format = match (output.format, ending.map(str::to_lowercase).as_deref()) {
        (Some(format), _) => format,
        (_, Some("jsonl" | "ndjson")) => Format::JsonLines,
        (_, Some("geojson")) => Format::GeoJson,
        (_, Some("graphml")) => Format::GraphMl,
        (_, None | Some("csv" | "txt")) => Format::Csv,
        (_, Some(other)) => fail!(
            BadArgument,
            "no format is known by the ending .{other}; use .csv, .jsonl, .geojson or .graphml, \
             or give --format"
        ),
    };
    if is_ranked && matches!(format, Format::GraphMl | Format::Counts) {
        fail!(BadArgument, "top writes csv, jsonl or geojson; for graphml and counts, use list");
    }
    Ok(format)
}

/// Writes all the results, or the `best` few.
fn export(question: &Question, output: &Output, best: Option<usize>) -> Outcome {
    let format = choose_format(output, best.is_some())?;
    let mut sink = Sink::open(output.output.as_deref(), &question.input.file)?;
    let (table, graph, query) = prepare(question, &question.tau)?;
    let has_dates = table.time_unit().is_some();
    let subject = Subject {
        members: Members::of_table(&table)?,
        with_names: output.with_names,
        metric: table.metric().clone(),
        has_dates,
        unit: table.duration("tau", &question.tau)?.unit,
        labels: Box::new(table),
    };
    let mut exporter = Exporter::new(subject, format, query.pattern)?;
    let mut text = String::new();
    let mut counts = Vec::new();
    if exporter.listed().is_none() {
        let mut surveying = Surveying::new(graph.backend(), &query, &[])?;
        Progress::new("Counting").run(&mut surveying)?;
        counts = memory::collect(surveying.take().point_counts.iter().map(|&count| count as f64))?;
    }
    while !exporter.open(&counts, &mut text) {
        sink.drain(&mut text)?;
    }
    sink.drain(&mut text)?;
    if let Some(k) = best {
        let mut top = Top::new(graph.backend(), &query, k)?;
        Progress::new("Ranking").run(&mut top)?;
        exporter.batch(&top.results()?, &mut text);
        exporter.join(&mut text);
    } else if let Some(pattern) = exporter.listed() {
        // A bar would tangle with results on the same terminal.
        let progress = output.output.as_ref().map(|_| Progress::new("Writing"));
        list(&graph, &query.pattern(pattern), &mut exporter, &mut sink, progress)?;
    }
    exporter.close(&mut text);
    sink.drain(&mut text)?;
    sink.finish()
}

/// Threads each write the start of a part as text, and the parts then go out in order. Whatever
/// is left of a part follows on this thread, which keeps memory bounded.
fn list(
    graph: &Graph,
    query: &Query,
    exporter: &mut Exporter,
    sink: &mut Sink,
    mut progress: Option<Progress>,
) -> Outcome {
    /// Anchors in a part, and parts that each thread takes before any go out.
    const PART: usize = 1024;
    const PARTS_FOR_A_THREAD: usize = 5;
    /// The bytes of one part that may wait for their turn.
    const MOST_TEXT: usize = 4_000_000;
    let write_some = |exporter: &Exporter, listing: &mut Listing| {
        let mut text = String::new();
        loop {
            listing.run()?;
            let before = text.len();
            listing.deliver(|batch| exporter.batch(batch, &mut text));
            if text.len() == before || text.len() >= MOST_TEXT {
                return Ok(text);
            }
        }
    };
    let scope = graph.backend().scope(query)?;
    let parts = Walk::parts(&*scope, PART);
    let threads = parallel::threads(scope.anchors().len());
    let wave =
        if threads > 1 && !exporter.numbers_results() { PARTS_FOR_A_THREAD * threads } else { 1 };
    let mut done = 0.0;
    for wave in parts.chunks(wave) {
        let begun = parallel::map(wave.to_vec(), |part| {
            let mut listing = graph.list(query)?.keep_to(part);
            Ok((write_some(exporter, &mut listing)?, listing))
        })?;
        for (mut text, mut listing) in begun {
            while !text.is_empty() {
                exporter.join(&mut text);
                sink.drain(&mut text)?;
                text = write_some(exporter, &mut listing)?;
                let share = (done + listing.progress()) / parts.len() as f64;
                progress.iter_mut().for_each(|progress| progress.set(share));
            }
            done += 1.0;
        }
    }
    Ok(())
}
