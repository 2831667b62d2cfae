//! `perdure totals`: the meetings of each set, added up.

use perdure::{Totals, TotalsOptions, Units};

use super::args::Totalling;
use super::files::Sink;
use super::outcome::Outcome;
use super::output;
use super::progress::Progress;
use super::question::prepare;

impl Totalling {
    fn options(&self, units: Units) -> Outcome<TotalsOptions> {
        let mut options =
            TotalsOptions::new().shuffles(self.shuffles.unwrap_or(0)).seed(self.seed.unwrap_or(0));
        if let Some(per) = &self.per {
            options = options.per(units.duration("per", per)?.amount());
        }
        if let Some(origin) = &self.origin {
            options = options.origin(units.time("origin", origin)?);
        }
        if let Some(at_least) = &self.at_least {
            options = options.at_least(units.duration("at-least", at_least)?.amount());
        }
        if let Some(shift) = &self.shift {
            options = options.shift(units.duration("shift", shift)?.amount());
        }
        Ok(options)
    }
}

pub fn run(flags: &Totalling) -> Outcome {
    let Totalling { output, question, .. } = flags;
    let mut writing = output::options(output)?;
    writing.by = flags.by.clone();
    let mut sink = Sink::open(output.output.as_deref(), &question.input.files)?;
    let needs_attributes = flags.by.is_some() || !output.with_attributes.is_empty();
    let (graph, query) = prepare(question, &question.tau, needs_attributes)?;
    let dataset = graph.dataset();
    let options = flags.options(dataset.units())?;
    let at_least = flags.at_least.as_deref().unwrap_or("0");
    writing.unit = output::unit(output, dataset.units(), &[at_least, &question.tau])?;

    // What cannot be written is refused before the long part.
    let mut nothing = Totals::default();
    nothing.arity = question.shape.pattern.arity();
    nothing.period = flags.per.as_ref().map(|_| Vec::new());
    nothing.p = flags.shuffles.filter(|&shuffles| shuffles > 0).map(|_| Vec::new());
    nothing.export(dataset, &writing)?;

    let totals = Progress::new("Adding up").run(graph.begin_totals(&query, &options)?)?;
    totals.export(dataset, &writing)?.try_for_each(|piece| sink.write(&piece))?;
    sink.finish()
}
