//! From the flags of a question to a graph and a query.

use std::thread;

use perdure::{Graph, InputKind, Query, Units};

use super::args::{Question, Shape};
use super::files;
use super::outcome::{Failure, Outcome, tell_notes};

/// `writes_attributes` says whether the answer will name attributes of its members.
pub fn prepare(question: &Question, tau: &str, writes_attributes: bool) -> Outcome<(Graph, Query)> {
    question.shape.query()?;
    if let Some(threads) = question.threads {
        let most = 4 * thread::available_parallelism().map_or(1, usize::from);
        // If no threads can be started, rayon says so when it is first used.
        _ = rayon::ThreadPoolBuilder::new()
            .num_threads(most.min(threads.get().into()))
            .build_global();
    }
    let needs_attributes = writes_attributes || question.conditions.tests_attributes();
    let table = files::read(&question.input, needs_attributes)?;
    let dataset = table.dataset();
    let units = dataset.units();
    tell_notes(dataset.notes());
    let query = query_of(question, tau, table.kind(), units)?;
    let graph = match question.conditions.conditions(units)? {
        Some(conditions) => Graph::from_dataset(&dataset.restrict(&conditions)?)?,
        None => Graph::from_dataset(dataset)?,
    };
    tell_notes(&graph.note_details()[dataset.notes().len()..]);
    Ok((graph, query))
}

impl Shape {
    /// What can be checked of a query before any input is read.
    pub fn query(&self) -> Outcome<Query> {
        let query = Query::for_contacts(1.0).pattern(self.pattern).eps(self.eps);
        query.validate()?;
        Ok(query)
    }
}

pub fn query_of(question: &Question, tau: &str, kind: InputKind, units: Units) -> Outcome<Query> {
    let mut query = question.shape.query()?;
    match (&question.radius, kind) {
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
    Ok(query)
}

fn read_window(units: Units, text: &str) -> Outcome<[f64; 2]> {
    let Some((from, to)) = text.split_once(',') else {
        let message = format!("window is {text:?}; write two times with a comma between them");
        return Err(Failure::Usage(message));
    };
    Ok([units.time("the start of the window", from)?, units.time("the end of the window", to)?])
}
