//! The entry point: an index over the points, and the questions it answers.

use std::sync::Arc;

use crate::engine::{Backend, Job};
use crate::geometry::TreeKind;
use crate::model::{Batch, Metric, Pattern, Points, Query, Result, Score, ViewOptions};
use crate::points::PairFinder;
use crate::points::{Index, LazyIndex};
use crate::sinks::{Listing, Survey, Surveying, Tally, Top};
use crate::view::View;

/// A temporal proximity graph. Its edges are never built, so its memory is linear in the points,
/// and one graph serves every radius, tau and eps. Cloning it is cheap.
#[derive(Clone)]
pub struct Graph {
    points: Arc<LazyIndex>,
}

impl Graph {
    /// Takes the points, which the first query indexes. Fails if the metric cannot place one.
    pub fn new(points: Points, metric: Metric) -> Result<Self> {
        let kind = TreeKind::for_dim(metric.stored_dim(points.dim));
        Self::with_tree(points, metric, kind)
    }

    pub(crate) fn with_tree(points: Points, metric: Metric, kind: TreeKind) -> Result<Self> {
        Ok(Self { points: Arc::new(LazyIndex::new(points, metric, kind)?) })
    }

    pub(crate) fn backend(&self) -> &dyn Backend {
        &*self.points
    }

    pub(crate) fn index(&self) -> Result<Arc<Index>> {
        self.points.whole()
    }

    /// What was noticed about the input, such as an id in two places at once.
    pub fn notes(&self) -> &[String] {
        &self.points.notes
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
    /// whose sorted rows come first.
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
    /// tau is not used.
    pub fn witnesses(&self, query: &Query, a: u32, b: u32) -> Result<Batch> {
        let score = query.pattern.score().unwrap_or(Score::Sum);
        let pattern = if query.pattern.is_scored() { query.pattern } else { Pattern::Sum };
        let index = self.index()?;
        let proximity = index.proximity(&Query { pattern, tau: f64::INFINITY, ..*query }, None)?;
        index.space().checked(|| PairFinder::new(proximity, score).witnesses([a, b]))
    }

    /// A result that follows tau, eps and the radius by deltas. It starts empty.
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
        View::new(self.points.clone(), options)
    }
}
