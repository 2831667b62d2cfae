//! The call that describes a batch.

use std::sync::Arc;

use super::describer::{Describer, Description};
use crate::dataset::Input;
use crate::engine::{Job, STEP, Task};
use crate::graph::Graph;
use crate::model::{Batch, Result, Texts, fail, memory};

/// What happened in each meeting of a batch, over the part of its lifespan in which the members
/// concerned are present. Distances are in metres on Earth. Visits have only `place`, and tracks
/// all but that.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Descriptions {
    /// The least distance between any two members. NaN if no two are present at once, as when a
    /// window lies within a bridged gap.
    pub closest: Vec<f64>,
    /// A time at which that distance is reached.
    pub closest_at: Vec<f64>,
    /// Halfway between those two members then, with as many numbers as a fix has.
    pub positions: Vec<f64>,
    /// The least distance that any member covered.
    pub travelled: Vec<f64>,
    /// The place at which the members spent most time together. Blank if no two were at one.
    pub place: Vec<String>,
}

impl Graph {
    /// Describes each meeting in a batch of this graph's results. It needs tracks or visits.
    ///
    /// ```
    /// # use perdure::*;
    /// // One walks along a line, and passes another that stands 1 from it.
    /// let coords = vec![0.0, 0.0, 10.0, 0.0, 4.0, 1.0, 4.0, 1.0];
    /// let times = vec![0.0, 10.0, 0.0, 10.0];
    /// let tracks = Tracks::new(["a", "a", "b", "b"], times, coords, 2, Metric::Euclidean)?;
    /// let graph = Graph::from_tracks(tracks)?;
    /// let met = graph.describe(&graph.top(&Query::new(2.0, 0.0).pattern(Pattern::Edge), 1)?)?;
    /// assert_eq!((met.closest[0], met.travelled[0]), (1.0, 0.0));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn describe(&self, batch: &Batch) -> Result<Descriptions> {
        self.begin_describe(batch)?.finish()
    }

    /// [`describe`](Self::describe), as a task.
    pub fn begin_describe(&self, batch: &Batch) -> Result<Task<'static, Descriptions>> {
        let input = self.dataset().input();
        let describer = Describer::new(input)?;
        let entities = input.members();
        if let Some(member) = batch.members().iter().find(|&&member| member as usize >= entities) {
            fail!(
                BadArgument,
                "the batch has the member {member}, but the graph has {entities} entities; give a \
                 batch of this graph's results"
            );
        }
        let describing = Describing {
            describer,
            place_names: match input {
                Input::Visits(visits) => visits.places.clone(),
                _ => Arc::default(),
            },
            batch: batch.clone(),
            described: 0,
            found: Descriptions::default(),
        };
        Ok(Task::of(describing, |describing| Ok(std::mem::take(&mut describing.found))))
    }
}

struct Describing {
    describer: Describer,
    place_names: Arc<Texts>,
    batch: Batch,
    described: usize,
    found: Descriptions,
}

impl Job for Describing {
    fn step(&mut self) -> Result<bool> {
        let found = &mut self.found;
        let mut work = 0;
        while work < STEP && self.described < self.batch.len() {
            match self.describer.describe(&self.batch.meeting(self.described), &mut work)? {
                Description::Closeness(closeness) => {
                    memory::reserve(&mut found.positions, closeness.position.len())?;
                    found.positions.extend(closeness.position);
                    memory::push(&mut found.closest, closeness.closest)?;
                    memory::push(&mut found.closest_at, closeness.closest_at)?;
                    memory::push(&mut found.travelled, closeness.travelled)?;
                }
                Description::Place(place) => {
                    let name = place.map_or("", |place| self.place_names.get(place as usize));
                    memory::push(&mut found.place, name.to_owned())?;
                }
            }
            self.described += 1;
        }
        Ok(self.described == self.batch.len())
    }

    fn progress(&self) -> f64 {
        self.described as f64 / self.batch.len().max(1) as f64
    }
}
