//! What each command does.

use std::io::{self, Write};

use perdure::Result;

use super::args::{Command, MeetingOutput, Question};
use super::files::Sink;
use super::outcome::Outcome;
use super::progress::Progress;
use super::question::prepare;
use super::{inspect, output, totals, watch};

pub fn run(command: Command) -> Outcome {
    let out = &mut io::stdout().lock();
    match command {
        Command::Count(question) => {
            let (graph, query) = prepare(&question, &question.tau, false)?;
            writeln!(out, "{}", Progress::new("Counting").run(graph.begin_count(&query)?)?)?;
        }
        Command::Spectrum(question) => {
            let texts: Vec<&str> = question.tau.split(',').map(str::trim).collect();
            let (graph, query) = prepare(&question, texts[0], false)?;
            let units = graph.dataset().units();
            let taus = texts.iter().map(|text| Ok(units.duration("tau", text)?.amount()));
            let taus = taus.collect::<Result<Vec<_>>>()?;
            let counts = Progress::new("Counting").run(graph.begin_spectrum(&query, &taus)?)?;
            writeln!(out, "tau,count")?;
            texts.iter().zip(counts).try_for_each(|(tau, count)| writeln!(out, "{tau},{count}"))?;
        }
        Command::List { question, output } => export(&question, &output, None)?,
        Command::Top { question, output, k } => export(&question, &output, Some(k))?,
        Command::Totals(flags) => totals::run(&flags)?,
        Command::Inspect(input) => inspect::run(&input, out)?,
        Command::Watch(options) => watch::run(&options, out)?,
    }
    Ok(out.flush()?)
}

/// Writes all the results, or the `top` few.
fn export(question: &Question, flags: &MeetingOutput, top: Option<usize>) -> Outcome {
    let output = &flags.file;
    let mut options = output::options(output)?;
    options.describe = flags.describe;
    options.tidy = flags.tidy;
    options.top = top;
    let mut sink = Sink::open(output.output.as_deref(), &question.input.files)?;
    let (graph, query) = prepare(question, &question.tau, !output.with_attributes.is_empty())?;
    let units = graph.dataset().units();
    options.unit = output::unit(output, units, &[&question.tau])?;
    if options.unit.is_none() && !flags.tidy {
        options.unit = Some(units.duration("tau", &question.tau)?.unit());
    }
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
