//! The entry point: the input, ready for queries, and the questions it answers.

use std::any::Any;
use std::sync::Arc;

use crate::contacts::{ContactBackend, ContactData};
use crate::engine::{Backend, Job};
use crate::geometry::TreeKind;
use crate::model::{
    Batch, Contacts, Metric, Pattern, Points, Query, Result, Score, Tracks, ViewOptions, fail,
};
use crate::points::{Index, LazyIndex};
use crate::sinks::{Listing, Survey, Surveying, Tally, Top};
use crate::view::View;

/// A temporal graph of points, tracks or contacts. One graph serves every query, and cloning it is
/// cheap. The edges between points are never built, so their memory is linear in the points.
#[derive(Clone)]
pub struct Graph {
    /// Only a constructor names a back end, so a WebAssembly module holds only those that it makes.
    backend: Arc<dyn Backend>,
}

impl Graph {
    /// Takes the points, which the first query indexes. Fails if the metric cannot place one.
    pub fn new(points: Points, metric: Metric) -> Result<Self> {
        let kind = TreeKind::for_dim(metric.stored_dim(points.dim));
        Self::with_tree(points, metric, kind)
    }

    pub(crate) fn with_tree(points: Points, metric: Metric, kind: TreeKind) -> Result<Self> {
        Ok(Self { backend: Arc::new(LazyIndex::new(points, metric, kind)?) })
    }

    /// Takes tracks. The first query at a radius finds their contacts, and the latest are kept.
    pub fn from_tracks(tracks: Tracks) -> Result<Self> {
        ContactData::of_tracks(tracks).map(Self::of_contacts)
    }

    /// Takes a contact list. Ask it with [`Query::for_contacts`].
    pub fn from_contacts(contacts: Contacts) -> Self {
        Self::of_contacts(ContactData::of_list(contacts))
    }

    fn of_contacts(data: ContactData) -> Self {
        Self { backend: Arc::new(ContactBackend(Arc::new(data))) }
    }

    pub(crate) fn backend(&self) -> &dyn Backend {
        &*self.backend
    }

    pub(crate) fn index(&self) -> Result<Arc<Index>> {
        match (self.backend() as &dyn Any).downcast_ref::<LazyIndex>() {
            Some(points) => points.whole(),
            None => fail!(BadArgument, "only points that stand still have an index"),
        }
    }

    pub(crate) fn contact_data(&self) -> Option<&ContactData> {
        (self.backend() as &dyn Any).downcast_ref().map(|ContactBackend(data)| &**data)
    }

    /// What was noticed about the input, such as an id in two places at once.
    pub fn notes(&self) -> &[String] {
        self.backend.notes()
    }

    /// The ids of tracks or of a contact list, in order of first appearance. The members of results
    /// are places in this list. Points have none, and results name them by row.
    pub fn entities(&self) -> &[String] {
        self.contact_data().map_or(&[], |data| &data.names)
    }

    /// The number of results. Cliques are counted without listing them.
    pub fn count(&self, query: &Query) -> Result<u128> {
        Ok(self.spectrum(query, &[query.tau])?[0])
    }

    /// The count at each of `taus`, in one pass. The query's own tau is not used.
    ///
    /// ```
    /// # use perdure::*;
    /// let points = Points::new(vec![0.0; 4], 1, vec![0.0; 4], vec![9.0, 9.0, 9.0, 4.0])?;
    /// let graph = Graph::new(points, Metric::Euclidean)?;
    /// assert_eq!(graph.spectrum(&Query::new(1.0, 0.0), &[4.0, 5.0, 10.0])?, [4, 1, 0]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn spectrum(&self, query: &Query, taus: &[f64]) -> Result<Vec<u128>> {
        Tally::count(self.backend(), query, taus, &|_| {})
    }

    /// The results, lazily and in batches, each set once.
    ///
    /// ```
    /// # use perdure::*;
    /// let points = Points::new(vec![0.0, 1.0], 1, vec![0.0, 2.0], vec![7.0, 9.0])?;
    /// let graph = Graph::new(points, Metric::Euclidean)?;
    /// for batch in graph.list(&Query::new(1.0, 5.0).pattern(Pattern::Edge))? {
    ///     for edge in batch?.iter() {
    ///         assert_eq!((edge.members, edge.start, edge.end), (&[1, 0][..], 2.0, 7.0));
    ///     }
    /// }
    /// # Ok::<(), Error>(())
    /// ```
    pub fn list(&self, query: &Query) -> Result<Listing> {
        Listing::new(self.backend(), query)
    }

    /// The `k` most durable results, best first, without listing the rest. Ties go to the result
    /// whose sorted members come first, and then to the earlier.
    pub fn top(&self, query: &Query, k: usize) -> Result<Batch> {
        let mut top = Top::new(self.backend(), query, k)?;
        top.run()?;
        top.results()
    }

    /// How many results each row is in, and how many are alive at each of `times`, which must
    /// be in rising order. Triangles are not listed for this, but other patterns are.
    ///
    /// ```
    /// # use perdure::*;
    /// let points = Points::new(vec![0.0; 4], 1, vec![0.0; 4], vec![9.0, 9.0, 9.0, 4.0])?;
    /// let survey = Graph::new(points, Metric::Euclidean)?.survey(&Query::new(1.0, 0.0), &[2.0, 6.0])?;
    /// assert_eq!((survey.point_counts, survey.alive), (vec![3, 3, 3, 3], vec![4, 1]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn survey(&self, query: &Query, times: &[f64]) -> Result<Survey> {
        let mut surveying = Surveying::new(self.backend(), query, times)?;
        surveying.run()?;
        Ok(surveying.take())
    }

    /// The triangles that make up the score of the pair of rows `a` and `b`, in order of start.
    /// Each has the pair, anchor first, and then its witness. Under `union:k` and
    /// `union-greedy:k` they are the chosen ones; otherwise all that last at all. The query's
    /// tau is not used. Two entities may meet several times, and a window picks one meeting.
    pub fn witnesses(&self, query: &Query, a: u32, b: u32) -> Result<Batch> {
        let score = query.pattern.score().unwrap_or(Score::Sum);
        let pattern = if query.pattern.is_scored() { query.pattern } else { Pattern::Sum };
        let query = Query { pattern, tau: f64::INFINITY, ..*query };
        self.backend.witnesses(&query, score, [a, b])
    }

    /// A result that follows tau, eps, the radius and the bridge by deltas. It starts empty.
    ///
    /// ```
    /// # use perdure::*;
    /// let points = Points::new(vec![0.0; 4], 1, vec![0.0; 4], vec![9.0, 9.0, 9.0, 4.0])?;
    /// let mut view = Graph::new(points, Metric::Euclidean)?.view(ViewOptions::new(1.0))?;
    /// assert_eq!(view.update(Update::new().tau(9.0))?.added.len(), 1);
    /// assert_eq!(view.update(Update::new().tau(4.0))?.added.len(), 3);
    /// assert_eq!(view.update(Update::new().tau(5.0))?.removed.len(), 3);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn view(&self, options: ViewOptions) -> Result<View> {
        View::new(self.backend.clone(), options)
    }
}
