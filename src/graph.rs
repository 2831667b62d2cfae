//! The entry point: the input, ready for queries, and the questions it answers.

use std::sync::{Arc, OnceLock};

use crate::contacts::{ContactBackend, ContactData, Detour};
use crate::dataset::{Conditions, Dataset, Input};
use crate::engine::{Backend, Task, With};
use crate::geometry::TreeKind;
use crate::model::{
    Batch, Contacts, HAS_CONTACTS, HAS_POINTS, IS_WHOLE, Metric, Note, Pattern, Points, Query,
    Result, Score, Tracks, ViewOptions, Visits, fail,
};
use crate::parallel;
use crate::points::{Index, LazyIndex};
use crate::sinks::{Listing, SharedTally, Survey, Surveying, Tally, Top};
use crate::view::View;

/// A temporal graph of points, tracks or contacts. One graph serves every query, and cloning it is
/// cheap. The edges between points are never built, so their memory is linear in the points.
///
/// Each long call has a twin, such as [`begin_count`](Self::begin_count), that gives a [`Task`].
#[derive(Clone)]
pub struct Graph {
    backend: Arc<dyn Backend>,
    /// That of points, which may lie behind other back ends.
    index: Option<Arc<LazyIndex>>,
    about: Arc<About>,
}

struct About {
    dataset: Dataset,
    notes: Vec<Note>,
    /// The notes and the ids as strings, once they are asked for.
    sentences: OnceLock<Vec<String>>,
    ids: OnceLock<Vec<String>>,
}

impl Graph {
    /// Takes a data set of any kind, and shares its arrays. The first query indexes points, or
    /// finds the contacts of tracks at its radius. Fails if the metric cannot place a row.
    pub fn from_dataset(dataset: &Dataset) -> Result<Self> {
        let data = match &dataset.input {
            Input::Points(points) if HAS_POINTS => {
                let kind = TreeKind::for_dim(points.metric.stored_dim(points.dim));
                return Self::of_points(dataset, points, kind);
            }
            Input::Tracks(tracks) if HAS_CONTACTS => return Self::of_tracks(dataset, tracks),
            Input::Contacts(contacts) if HAS_CONTACTS => ContactData::of_list(contacts),
            Input::Visits(visits) if IS_WHOLE => return Self::of_visits(dataset, visits),
            _ => fail!(BadArgument, "this module has no engine for that kind of input"),
        };
        Ok(Self::of_contacts(dataset.clone(), data.between(dataset.between())?))
    }

    /// A graph with the same entities, numbers and longest gap, in which only what meets some
    /// conditions counts. Every call works on it, and this graph stays as it is.
    ///
    /// ```
    /// # use perdure::*;
    /// let list = Contacts::new(["a", "b"], ["b", "c"], vec![0.0; 2], vec![9.0; 2])?;
    /// let mut conditions = Conditions::default();
    /// conditions.with.push("id=a".parse()?);
    /// let graph = Graph::from_contacts(list).restrict(&conditions)?;
    /// assert_eq!(graph.count(&Query::for_contacts(5.0).pattern(Pattern::Edge))?, 1);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn restrict(&self, conditions: &Conditions) -> Result<Self> {
        Self::from_dataset(&self.dataset().restrict(conditions)?)
    }

    /// [`from_dataset`](Self::from_dataset), for points alone.
    pub fn new(points: Points, metric: Metric) -> Result<Self> {
        Self::from_dataset(&Dataset::new(points.with_metric(metric)))
    }

    /// [`from_dataset`](Self::from_dataset), for tracks alone.
    pub fn from_tracks(tracks: Tracks) -> Result<Self> {
        Self::from_dataset(&Dataset::new(tracks))
    }

    /// [`from_dataset`](Self::from_dataset), for a contact list alone. Ask it with
    /// [`Query::for_contacts`].
    pub fn from_contacts(contacts: Contacts) -> Self {
        let data = ContactData::of_list(&contacts);
        Self::of_contacts(Dataset::new(contacts), data)
    }

    /// [`from_dataset`](Self::from_dataset), for visits alone. Ask it with
    /// [`Query::for_contacts`]. Fails if a place is so crowded that it makes too many contacts.
    pub fn from_visits(visits: Visits) -> Result<Self> {
        Self::from_dataset(&Dataset::new(visits))
    }

    #[cfg(test)]
    pub(crate) fn with_tree(points: Points, metric: Metric, kind: TreeKind) -> Result<Self> {
        let points = points.with_metric(metric);
        Self::of_points(&Dataset::new(points.clone()), &points, kind)
    }

    /// The same points, with every query sent through their contacts.
    #[cfg(test)]
    pub(crate) fn through_contacts(&self) -> Self {
        let Input::Points(points) = &self.dataset().input else { panic!("these are no points") };
        let data = ContactData::of_points(self.backend.clone(), points);
        Self::of_contacts(self.dataset().clone(), data)
    }

    fn of_points(dataset: &Dataset, points: &Points, kind: TreeKind) -> Result<Self> {
        let mut notes = Vec::new();
        let index = Arc::new(LazyIndex::new(points, kind, &mut notes)?);
        let mut backend: Arc<dyn Backend> = index.clone();
        if IS_WHOLE && !dataset.between().is_empty() {
            let data = ContactData::of_points(backend, points).between(dataset.between())?;
            backend = Arc::new(ContactBackend(Arc::new(data)));
        } else if HAS_CONTACTS {
            backend = Arc::new(Detour::new(backend, points));
        }
        Ok(Self { index: Some(index), ..Self::of(dataset.clone(), backend, notes) })
    }

    fn of_tracks(dataset: &Dataset, tracks: &Tracks) -> Result<Self> {
        let data = ContactData::of_tracks(tracks)?.between(dataset.between())?;
        let notes = Vec::from_iter(tracks.default_absence_note()?);
        Ok(Self::of(dataset.clone(), Arc::new(ContactBackend(Arc::new(data))), notes))
    }

    fn of_visits(dataset: &Dataset, visits: &Visits) -> Result<Self> {
        let data = ContactData::of_list(&visits.contacts()?).between(dataset.between())?;
        let notes = Vec::from_iter(visits.two_places_note()?);
        Ok(Self::of(dataset.clone(), Arc::new(ContactBackend(Arc::new(data))), notes))
    }

    fn of_contacts(dataset: Dataset, data: ContactData) -> Self {
        Self::of(dataset, Arc::new(ContactBackend(Arc::new(data))), Vec::new())
    }

    fn of(dataset: Dataset, mut backend: Arc<dyn Backend>, own_notes: Vec<Note>) -> Self {
        if IS_WHOLE && !dataset.with().is_empty() {
            backend = Arc::new(With::new(backend, dataset.with().to_vec()));
        }
        let notes = dataset.notes.iter().cloned().chain(own_notes).collect();
        let about = About { dataset, notes, sentences: OnceLock::new(), ids: OnceLock::new() };
        Self { backend, index: None, about: Arc::new(about) }
    }

    /// The same entities on other rows, under the same `between` and `with`.
    pub(crate) fn with_input(&self, input: Input) -> Result<Self> {
        Self::from_dataset(&Dataset { input, ..self.dataset().clone() })
    }

    pub(crate) fn backend(&self) -> &dyn Backend {
        &*self.backend
    }

    pub(crate) fn index(&self) -> Result<Arc<Index>> {
        match &self.index {
            Some(points) => points.whole(),
            None => fail!(BadArgument, "only points that stand still have an index"),
        }
    }

    /// The data set that it was made from.
    pub fn dataset(&self) -> &Dataset {
        &self.about.dataset
    }

    /// The notes of its data set, and what else was noticed, such as an id in two places at once.
    pub fn note_details(&self) -> &[Note] {
        &self.about.notes
    }

    /// [`note_details`](Self::note_details), as sentences.
    pub fn notes(&self) -> &[String] {
        self.about.sentences.get_or_init(|| self.about.notes.iter().map(Note::to_string).collect())
    }

    /// The ids of tracks or of a contact list, in order of first appearance. The members of results
    /// are places in this list. Points have none, and results name them by row.
    pub fn entities(&self) -> &[String] {
        if let Input::Points(_) = self.dataset().input {
            return &[];
        }
        self.about
            .ids
            .get_or_init(|| self.dataset().entities.ids.iter().map(String::from).collect())
    }

    /// A task that `begin` makes once the back end is ready for the query at `least_tau` and above.
    fn task<T: 'static>(
        &self,
        query: &Query,
        least_tau: f64,
        begin: impl FnOnce(&dyn Backend) -> Result<Task<'static, T>> + 'static,
    ) -> Result<Task<'static, T>> {
        let backend = self.backend.clone();
        Task::after(backend.preparation(query, least_tau)?, move || begin(&*backend))
    }

    /// The number of results. Cliques are counted without listing them.
    pub fn count(&self, query: &Query) -> Result<u128> {
        self.begin_count(query)?.finish()
    }

    /// [`count`](Self::count), as a task.
    pub fn begin_count(&self, query: &Query) -> Result<Task<'static, u128>> {
        Ok(self.begin_spectrum(query, &[query.tau])?.map(|counts| Ok(counts[0])))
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
        self.begin_spectrum(query, taus)?.finish()
    }

    /// [`spectrum`](Self::spectrum), as a task.
    pub fn begin_spectrum(&self, query: &Query, taus: &[f64]) -> Result<Task<'static, Vec<u128>>> {
        let query = query.tau(f64::INFINITY);
        let least_tau = Tally::least_tau(&query, taus)?;
        let taus = taus.to_vec();
        self.task(&query, least_tau, move |backend| {
            let scope = backend.counting_scope(&query, least_tau)?;
            Ok(match parallel::threads(scope.anchors().len()) {
                1 => Task::of(Tally::over(scope, &taus)?, |tally| tally.counts()),
                threads => Task::of(SharedTally::new(&scope, &taus, threads)?, |all| all.counts()),
            })
        })
    }

    /// The results, lazily and in batches, each set once and in no set order.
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

    /// [`list`](Self::list), as a task that is finished when the listing can start. The listing is
    /// then a [`Job`](crate::Job) too, whose steps ready its next batch.
    pub fn begin_list(&self, query: &Query) -> Result<Task<'static, Listing>> {
        let graph = self.clone();
        let query = *query;
        let preparation = self.backend.preparation(&query, query.tau)?;
        Ok(Task::of(preparation, move |_| graph.list(&query)))
    }

    /// A task that gives what `receive` makes of the next batch, each time that it is run again.
    pub(crate) fn begin_batches<T: 'static>(
        &self,
        query: Query,
        receive: fn(&Batch) -> T,
    ) -> Result<Task<'static, T>> {
        self.task(&query, query.tau, move |backend| {
            Ok(Task::of(Listing::new(backend, &query)?, move |all| Ok(all.deliver(receive))))
        })
    }

    /// The `k` most durable results, best first, without listing the rest. Ties go to the result
    /// whose sorted members come first, and then to the earlier.
    pub fn top(&self, query: &Query, k: usize) -> Result<Batch> {
        self.begin_top(query, k)?.finish()
    }

    /// [`top`](Self::top), as a task.
    pub fn begin_top(&self, query: &Query, k: usize) -> Result<Task<'static, Batch>> {
        let query = *query;
        self.task(&query, query.tau, move |backend| {
            Ok(Task::of(Top::new(backend, &query, k)?, |top| top.results()))
        })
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
        self.begin_survey(query, times)?.finish()
    }

    /// [`survey`](Self::survey), as a task.
    pub fn begin_survey(&self, query: &Query, times: &[f64]) -> Result<Task<'static, Survey>> {
        let query = *query;
        let times = times.to_vec();
        self.task(&query, query.tau, move |backend| {
            Ok(Task::of(Surveying::new(backend, &query, &times)?, |all| Ok(all.take())))
        })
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
