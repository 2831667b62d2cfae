//! What each command does.

use std::io::{self, Read, Write};
use std::path::Path;
use std::thread;

use super::args::{Command, Input, Question};
use super::progress::Progress;
use super::{Outcome, open_input, tell, unreadable, watch};
use crate::graph::Graph;
use crate::model::{Query, Result, fail, memory};
use crate::patterns::add;
use crate::sinks::{Job, Tally, Top};
use crate::table::export::Exporter;
use crate::table::{self, Table, formats, limits, units};

pub fn run(command: Command) -> Outcome {
    let out = &mut io::stdout().lock();
    match command {
        Command::Count(question) => {
            let (_, graph, query) = prepare(&question, &question.tau)?;
            writeln!(out, "{}", count(&graph, &query, &[query.tau], &question)?[0])?;
        }
        Command::Spectrum(question) => {
            let texts: Vec<&str> = question.tau.split(',').map(str::trim).collect();
            let (table, graph, query) = prepare(&question, texts[0])?;
            let taus = texts.iter().map(|text| table.tau(text)).collect::<Result<Vec<_>>>()?;
            let counts = count(&graph, &query, &taus, &question)?;
            writeln!(out, "tau,count")?;
            texts.iter().zip(counts).try_for_each(|(tau, count)| writeln!(out, "{tau},{count}"))?;
        }
        Command::List(question) => list(&question, out)?,
        Command::Top { question, k } => {
            let (table, graph, query) = prepare(&question, &question.tau)?;
            let mut top = Top::new(&graph.index, &query, k)?;
            Progress::new("Ranking").run(&mut top)?;
            let (exporter, mut text) = (
                Exporter::new(&table, units::tau(&question.tau, table.time_unit().is_some())?.unit),
                String::new(),
            );
            exporter.begin(query.pattern.arity(), &mut text);
            exporter.batch(&top.results()?, &mut text);
            out.write_all(text.as_bytes())?;
        }
        Command::Watch(options) => watch::run(&options, out)?,
    }
    Ok(out.flush()?)
}

fn read_bytes(path: &Path) -> Outcome<Vec<u8>> {
    let size = path.metadata().map_or(0, |about| about.len());
    limits::check_bytes(size, "is")?;
    let mut bytes = Vec::new();
    memory::reserve(&mut bytes, size as usize)?;
    open_input(path)?
        .take(limits::MOST_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(unreadable(path))?;
    Ok(bytes)
}

fn read(input: &Input) -> Outcome<Table> {
    let (bytes, mut progress) = (read_bytes(&input.file)?, Progress::new("Reading"));
    Ok(table::rows::read(&*formats::open(&bytes)?, &input.options(), &mut |share| {
        progress.set(share)
    })?)
}

fn prepare(question: &Question, tau: &str) -> Outcome<(Table, Graph, Query)> {
    let query = Query::new(0.0, 1.0).pattern(question.shape.pattern).eps(question.shape.eps);
    query.validate()?;
    let table = read(&question.input)?;
    table.notes().iter().for_each(|note| tell("note", note));
    let mut query =
        Query { radius: table.radius(&question.radius)?, tau: table.tau(tau)?, ..query };
    if let Some(window) = &question.window {
        query.window = read_window(&table, window)?;
    }
    query.validate()?;
    let graph = Graph::new(table.points()?, table.metric().clone())?;
    graph.notes().iter().for_each(|note| tell("note", note));
    Ok((table, graph, query))
}

fn read_window(table: &Table, text: &str) -> Result<[f64; 2]> {
    let Some((from, to)) = text.split_once(',') else {
        fail!(BadArgument, "window is {text:?}; write two times with a comma between them");
    };
    Ok([table.time(from, "the start of the window")?, table.time(to, "the end of the window")?])
}

fn count(graph: &Graph, query: &Query, taus: &[f64], question: &Question) -> Result<Vec<u128>> {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let threads =
        question.threads.map_or_else(cores, |threads| usize::from(threads.get()).min(4 * cores()));
    let share = |which: usize| {
        let mut tally = Tally::new(&graph.index, query, taus)?.share(which, threads);
        if which == 0 { Progress::new("Counting").run(&mut tally) } else { tally.run() }?;
        tally.counts()
    };
    thread::scope(|scope| {
        let others: Vec<_> = (1..threads).map(|which| scope.spawn(move || share(which))).collect();
        let mut totals = share(0)?;
        for other in others {
            let counts = other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            totals.iter_mut().zip(counts).try_for_each(|(total, count)| add(total, count))?;
        }
        Ok(totals)
    })
}

fn list(question: &Question, out: &mut impl Write) -> Outcome {
    let (table, graph, query) = prepare(question, &question.tau)?;
    let exporter =
        Exporter::new(&table, units::tau(&question.tau, table.time_unit().is_some())?.unit);
    let (mut listing, mut text) = (graph.list(&query)?, String::new());
    exporter.begin(query.pattern.arity(), &mut text);
    while !text.is_empty() {
        out.write_all(text.as_bytes())?;
        text.clear();
        listing.run()?;
        listing.deliver(|batch| exporter.batch(batch, &mut text));
    }
    Ok(())
}
