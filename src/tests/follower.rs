//! A view, and what its deltas have added up to.

use std::collections::BTreeMap;

use super::{Found, owned, sorted};
use crate::engine::{Job, Slider};
use crate::{Batch, Graph, Meeting, Query, Update, View, ViewOptions};

/// The same members may meet several times, so a result is known by its start too.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Identity {
    members: Vec<u32>,
    start_bits: u64,
}

impl Identity {
    fn of(meeting: Meeting<'_>) -> Self {
        Self { members: sorted(meeting.members), start_bits: meeting.start.to_bits() }
    }
}

type Results = BTreeMap<Identity, Found>;

fn add_once(results: &mut Results, batch: &Batch) {
    for meeting in batch.iter() {
        let before = results.insert(Identity::of(meeting), owned(meeting));
        assert_eq!(before, None, "{meeting:?} was reported twice");
    }
}

pub struct Follower {
    graph: Graph,
    view: View,
    pub query: Query,
    shown: Results,
}

impl Follower {
    pub fn new(graph: &Graph, start: Query) -> Self {
        let query = Query { tau: f64::INFINITY, ..start };
        let view = graph.view(ViewOptions { query, limit: usize::MAX }).unwrap();
        Self { graph: graph.clone(), view, query, shown: Results::new() }
    }

    fn fresh_answer(&self) -> Results {
        let mut listing = self.graph.list(&self.query).unwrap();
        // Small batches stop and resume the listing everywhere.
        listing.batch_size = 7;
        let mut results = Results::new();
        listing.for_each(|batch| add_once(&mut results, &batch.unwrap()));
        results
    }

    /// Checks that the delta leads to the fresh answer, and gives its size.
    pub fn update(&mut self, update: Update) -> usize {
        self.query = update.applied_to(self.query);
        let delta = self.view.update(update).unwrap();
        let mut gone = Results::new();
        add_once(&mut gone, &delta.removed);
        for (identity, found) in &gone {
            assert_eq!(self.shown.remove(identity).as_ref(), Some(found), "in {update:?}");
        }
        for new in delta.added.iter() {
            assert!(gone.get(&Identity::of(new)) != Some(&owned(new)), "{new:?} is in both");
        }
        add_once(&mut self.shown, &delta.added);
        assert!(self.shown == self.fresh_answer(), "after {update:?}");
        assert_eq!(self.view.len(), self.shown.len());
        delta.added.len() + delta.removed.len()
    }

    pub fn rehearse(&mut self, slider: Option<Slider>) {
        let mut rehearsal = self.view.rehearse(slider).unwrap();
        rehearsal.run().unwrap();
        let delta = self.view.commit(rehearsal).unwrap();
        assert!(delta.added.is_empty() && delta.removed.is_empty());
    }
}
