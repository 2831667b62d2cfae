//! The fixes of things that move, checked at the door and put in order.

use std::fmt::Display;
use std::hash::Hash;
use std::ops::Range;

use super::entities::{self, Numbering};
use super::points::{MAX_POINTS, check_places, check_values};
use super::{Metric, Number, Result, fail, memory, order};

/// The most coordinates that a fix may have.
pub const MAX_TRACK_DIM: usize = 16;
/// Unless it is given, the longest gap is this many times the median step.
pub const STEPS_IN_A_GAP: f64 = 5.0;

/// Entities that move in straight lines between their fixes. Results name the ids by their order
/// of first appearance, from 0.
///
/// ```
/// use perdure::{Graph, Metric, Pattern, Query, Tracks};
///
/// // One walks from 0 to 10 along a line, past another that stands at 5.
/// let ids = ["walker", "walker", "post", "post"];
/// let times = vec![0.0, 10.0, 0.0, 10.0];
/// let tracks = Tracks::new(ids, times, vec![0.0, 10.0, 5.0, 5.0], 1, Metric::Euclidean)?;
/// let graph = Graph::from_tracks(tracks.max_gap(10.0)?)?;
/// let met = graph.top(&Query::new(2.0, 0.0).pattern(Pattern::Edge), 1)?;
/// assert_eq!((met.starts(), met.ends()), (&[3.0][..], &[7.0][..]));
/// # Ok::<(), perdure::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tracks {
    /// By entity, or empty if the caller keeps the ids.
    pub(crate) names: Vec<String>,
    /// Where the fixes of each entity begin, and then their number.
    firsts: Vec<u32>,
    /// Entity after entity, each in order of time.
    pub(crate) times: Vec<f64>,
    pub(crate) coords: Vec<f64>,
    pub(crate) dim: usize,
    pub(crate) metric: Metric,
    pub(crate) max_gap: Option<f64>,
    pub(crate) notes: Vec<String>,
}

impl Tracks {
    /// Checks the arrays, whose rows may come in any order. `coords` holds `dim` numbers for each
    /// fix, and the metric is Euclidean or haversine. Of the fixes with one id and one time the
    /// first stands, and the others are skipped with a note.
    pub fn new<Id: Hash + Eq + Display>(
        ids: impl IntoIterator<Item = Id>,
        times: Vec<f64>,
        coords: Vec<f64>,
        dim: usize,
        metric: Metric,
    ) -> Result<Self> {
        let mut numbering = Numbering::new();
        let entities = Vec::from_iter(ids.into_iter().map(|id| numbering.number(id)));
        let tracks = Self::numbered(&entities, times, coords, dim, metric)?;
        Ok(Self { names: numbering.names, ..tracks })
    }

    /// The same, for ids that are already numbered.
    pub(crate) fn numbered(
        entities: &[u32],
        times: Vec<f64>,
        coords: Vec<f64>,
        dim: usize,
        metric: Metric,
    ) -> Result<Self> {
        check_shape(entities.len(), times.len(), coords.len(), dim, &metric)?;
        check_values("the time", &times, 1)?;
        check_values("a coordinate", &coords, dim)?;
        check_places(&coords, dim, &metric)?;

        let mut firsts = memory::filled(0, entities::count(entities) + 1)?;
        let mut is_in_order = entities.is_sorted();
        let mut row = 0;
        for run in entities.chunk_by(|a, b| a == b) {
            firsts[run[0] as usize + 1] += run.len() as u32;
            is_in_order &= times[row..][..run.len()].is_sorted_by(|a, b| a < b);
            row += run.len();
        }
        (1..firsts.len()).for_each(|entity| firsts[entity] += firsts[entity - 1]);
        let mut tracks = Self {
            names: Vec::new(),
            firsts,
            times,
            coords,
            dim,
            metric,
            max_gap: None,
            notes: Vec::new(),
        };
        if !is_in_order {
            tracks.put_in_order(entities)?;
        }
        Ok(tracks)
    }

    /// Over a longer gap between two of its fixes, an entity is absent. The default is five times
    /// the median step between successive fixes, with a note.
    pub fn max_gap(self, max_gap: f64) -> Result<Self> {
        if max_gap.is_nan() || max_gap < 0.0 {
            fail!(BadArgument, "maxGap is {}; use a number from 0 up", Number(max_gap));
        }
        Ok(Self { max_gap: Some(max_gap), ..self })
    }

    pub(crate) fn entities(&self) -> usize {
        self.firsts.len() - 1
    }

    pub(crate) fn fixes_of(&self, entity: usize) -> Range<usize> {
        self.firsts[entity] as usize..self.firsts[entity + 1] as usize
    }

    /// Between successive fixes of one entity. It is 0 if none has two.
    pub(crate) fn median_step(&self) -> Result<f64> {
        let mut steps = Vec::new();
        memory::reserve(&mut steps, self.times.len())?;
        for entity in 0..self.entities() {
            steps.extend(self.times[self.fixes_of(entity)].windows(2).map(|two| two[1] - two[0]));
        }
        Ok(order::median(&mut steps).unwrap_or(0.0))
    }

    /// Sorts the rows by entity and time, and drops those that repeat both.
    fn put_in_order(&mut self, entities: &[u32]) -> Result<()> {
        let mut rows = memory::filled(0, entities.len())?;
        let mut next = memory::collect(self.firsts.iter().copied())?;
        for (row, &entity) in entities.iter().enumerate() {
            rows[next[entity as usize] as usize] = row as u32;
            next[entity as usize] += 1;
        }
        let mut times = Vec::new();
        let mut coords = Vec::new();
        let mut skipped = Vec::new();
        memory::reserve(&mut times, self.times.len())?;
        memory::reserve(&mut coords, self.coords.len())?;
        // Adding zero turns -0 into 0.
        let time = |row: usize| self.times[row] + 0.0;
        for entity in 0..self.entities() {
            let own = &mut rows[self.fixes_of(entity)];
            order::sort(own, &|a, b| time(a).total_cmp(&time(b)).then(a.cmp(&b)));
            self.firsts[entity] = times.len() as u32;
            for repeats in own.chunk_by(|&a, &b| time(a as usize) == time(b as usize)) {
                let row = repeats[0] as usize;
                times.push(time(row));
                coords.extend_from_slice(&self.coords[row * self.dim..][..self.dim]);
                memory::reserve(&mut skipped, repeats.len() - 1)?;
                skipped.extend_from_slice(&repeats[1..]);
            }
        }
        let entities = self.entities();
        self.firsts[entities] = times.len() as u32;
        self.times = times;
        self.coords = coords;
        order::sort(&mut skipped, &|a, b| a.cmp(&b));
        let reason = "an earlier fix has the same id and time";
        self.notes.extend(entities::skipped_note(&skipped, reason));
        Ok(())
    }
}

fn check_shape(ids: usize, times: usize, coords: usize, dim: usize, metric: &Metric) -> Result<()> {
    if !matches!(metric, Metric::Euclidean | Metric::Haversine) {
        fail!(BadArgument, "the metric is {metric}, but tracks need euclidean or haversine");
    }
    metric.validate(dim)?;
    if dim > MAX_TRACK_DIM {
        fail!(Limit, "dim is {dim}, past the limit of {MAX_TRACK_DIM} for tracks");
    }
    if times > MAX_POINTS {
        fail!(Limit, "{times} fixes are more than the limit of {MAX_POINTS}");
    }
    if ids != times {
        fail!(
            LengthMismatch,
            "ids has {ids} values but times has {times}; give one of each for every fix"
        );
    }
    let expected = times as u64 * dim as u64;
    if coords as u64 != expected {
        fail!(
            LengthMismatch,
            "coords has {coords} values, but {times} fixes of dim {dim} need {expected}"
        );
    }
    Ok(())
}
