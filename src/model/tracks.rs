//! The fixes of things that move: checked at the door, put in order, and cut into stretches.

use std::fmt::Display;
use std::hash::Hash;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::entities::{self, Numbered};
use super::fix_order::FixOrder;
use super::points::{MAX_POINTS, check_places, check_values};
use super::tolerance::{Rounding, widen};
use super::{Metric, Note, Number, Result, Texts, fail, memory, note};

/// The most coordinates that a fix may have.
pub const MAX_TRACK_DIM: usize = 16;

/// Entities that move in straight lines between their fixes. Results name the ids by their order
/// of first appearance, from 0. Cloning it is cheap.
///
/// ```
/// use perdure::{Graph, Metric, Pattern, Query, Tracks};
///
/// // One walks from 0 to 10 along a line, past another that stands at 5.
/// let ids = ["walker", "walker", "post", "post"];
/// let times = vec![0.0, 10.0, 0.0, 10.0];
/// let tracks = Tracks::new(ids, times, vec![0.0, 10.0, 5.0, 5.0], 1, Metric::Euclidean)?;
/// assert_eq!(tracks.position_at(0, 2.5), Some(vec![2.5]));
/// let graph = Graph::from_tracks(tracks.max_gap(10.0)?)?;
/// let met = graph.top(&Query::new(2.0, 0.0).pattern(Pattern::Edge), 1)?;
/// assert_eq!((met.starts(), met.ends()), (&[3.0][..], &[7.0][..]));
/// # Ok::<(), perdure::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tracks {
    /// By entity, or empty if the caller keeps the ids.
    pub(crate) ids: Arc<Texts>,
    pub(crate) order: Arc<FixOrder>,
    /// Entity after entity, each in order of time.
    pub(crate) times: Arc<Vec<f64>>,
    pub(crate) coords: Arc<Vec<f64>>,
    /// On Earth, the coordinates as unit vectors, once they are needed.
    pub(crate) vectors: Arc<OnceLock<Arc<Vec<f64>>>>,
    pub(crate) dim: usize,
    pub(crate) metric: Metric,
    pub(crate) time_rounding: Rounding,
    pub(crate) max_gap: f64,
    pub(crate) is_gap_given: bool,
    /// By entity, and then by time.
    pub(crate) breaks: Arc<Vec<Break>>,
    /// By entity, and then by time.
    pub(crate) stretches: Arc<Vec<Stretch>>,
}

/// A time just before which an entity was absent, however close its fixes are.
#[derive(Clone, Copy, Debug)]
pub struct Break {
    entity: usize,
    time: f64,
}

/// Those of one entity.
#[derive(Clone, Copy)]
pub struct Breaks<'a>(&'a [Break]);

impl Breaks<'_> {
    /// Whether one lies between two successive fixes.
    #[inline]
    pub fn part(self, [from, to]: [f64; 2]) -> bool {
        let next = self.0.get(self.0.partition_point(|own| own.time <= from));
        next.is_some_and(|next| next.time <= to)
    }
}

/// A run of one entity's fixes, from the first of which to the last it is present.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub entity: u32,
    pub first_fix: u32,
    pub last_fix: u32,
}

impl Stretch {
    pub fn fixes(&self) -> Range<usize> {
        self.first_fix as usize..self.last_fix as usize + 1
    }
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
        let Numbered { ids, sources, .. } = Numbered::of(ids, [])?;
        let tracks = Self::numbered(&sources, times.into(), coords.into(), dim, metric, None)?;
        Ok(Self { ids: ids.into(), ..tracks })
    }

    /// The same, for ids that are already numbered.
    pub(crate) fn numbered(
        entities: &[u32],
        times: Arc<Vec<f64>>,
        coords: Arc<Vec<f64>>,
        dim: usize,
        metric: Metric,
        max_gap: Option<f64>,
    ) -> Result<Self> {
        check_shape(entities.len(), times.len(), coords.len(), dim, &metric)?;
        check_values("the time", &times, 1)?;
        check_values("a coordinate", &coords, dim)?;
        check_places(&coords, dim, &metric)?;
        let order = FixOrder::new(entities, &times)?;
        let times = order.arrange(times, 1)?;
        let tracks = Self {
            ids: Arc::default(),
            vectors: Arc::default(),
            coords: order.arrange(coords, dim)?,
            time_rounding: Rounding::default().including(&times),
            times,
            order: order.into(),
            dim,
            metric,
            max_gap: 0.0,
            is_gap_given: false,
            breaks: Arc::default(),
            stretches: Arc::default(),
        };
        match max_gap {
            Some(max_gap) => tracks.max_gap(max_gap),
            None => tracks.cut_at(tracks.schedule()?.default_gap),
        }
    }

    /// Over a longer gap between two of its fixes, an entity is absent. The default is five times
    /// the median step between successive fixes, or more if that would leave a regularly sampled
    /// entity absent. A note gives it.
    pub fn max_gap(self, max_gap: f64) -> Result<Self> {
        if max_gap.is_nan() || max_gap < 0.0 {
            fail!(BadArgument, "maxGap is {}; use a number from 0 up", Number(max_gap));
        }
        Ok(Self { is_gap_given: true, ..self.cut_at(max_gap)? })
    }

    /// Makes an entity absent from its previous fix until that in each of these rows, as where a
    /// receiver lost reception.
    pub fn breaks(self, rows: &[u32]) -> Result<Self> {
        if rows.is_empty() {
            return Ok(self);
        }
        let len = self.order.given_rows;
        let mut is_break = memory::filled(false, len)?;
        for &row in rows {
            match is_break.get_mut(row as usize) {
                Some(is_break) => *is_break = true,
                None => fail!(BadArgument, "breaks has the row {row}, but there are {len} fixes"),
            }
        }
        let mut breaks = Vec::new();
        for entity in 0..self.entities() {
            for fix in self.fixes_of(entity).filter(|&fix| is_break[self.order.row_of(fix)]) {
                memory::push(&mut breaks, Break { entity, time: self.times[fix] })?;
            }
        }
        let tracks = Self { breaks: breaks.into(), ..self };
        match tracks.is_gap_given {
            true => tracks.cut_at(tracks.max_gap),
            false => tracks.cut_at(tracks.schedule()?.default_gap),
        }
    }

    pub(crate) fn breaks_of(&self, entity: usize) -> Breaks<'_> {
        let first_of = |entity| self.breaks.partition_point(|other| other.entity < entity);
        Breaks(&self.breaks[first_of(entity)..first_of(entity + 1)])
    }

    /// The gap with its tolerance.
    pub(crate) fn longest_leg(&self, max_gap: f64) -> f64 {
        widen(max_gap, self.time_rounding.allowance())
    }

    /// This is the one rule for when an entity is present.
    fn cut_at(&self, max_gap: f64) -> Result<Self> {
        let longest_leg = self.longest_leg(max_gap);
        let mut stretches = Vec::new();
        for entity in 0..self.entities() {
            let fixes = self.fixes_of(entity);
            let mut first_fix = fixes.start as u32;
            let breaks = self.breaks_of(entity);
            let is_leg =
                |&from: &f64, &to: &f64| to - from <= longest_leg && !breaks.part([from, to]);
            for run in self.times[fixes].chunk_by(is_leg) {
                let last_fix = first_fix + run.len() as u32 - 1;
                let stretch = Stretch { entity: entity as u32, first_fix, last_fix };
                memory::push(&mut stretches, stretch)?;
                first_fix = last_fix + 1;
            }
        }
        Ok(Self { max_gap, stretches: stretches.into(), ..self.clone() })
    }

    /// The same tracks without some fixes, which are ascending.
    pub(crate) fn without_fixes(&self, dropped: &[u32]) -> Result<Self> {
        let kept = |values: &[f64], width: usize| {
            let mut kept = Vec::new();
            memory::reserve(&mut kept, values.len())?;
            let mut from = 0;
            for fix in dropped.iter().map(|&fix| fix as usize).chain([self.times.len()]) {
                kept.extend_from_slice(&values[from * width..fix * width]);
                from = fix + 1;
            }
            Ok(Arc::new(kept))
        };
        let vectors = self.vectors.get().map(|vectors| kept(vectors, 3)).transpose()?;
        let tracks = Self {
            order: self.order.without(dropped)?.into(),
            times: kept(&self.times, 1)?,
            coords: kept(&self.coords, self.dim)?,
            vectors: Arc::new(vectors.map_or_else(OnceLock::new, OnceLock::from)),
            ..self.clone()
        };
        tracks.cut_at(self.max_gap)
    }

    /// The coordinates that distances are computed on, which on Earth are unit vectors.
    pub(crate) fn stored_coords(&self) -> Result<Arc<Vec<f64>>> {
        if !self.metric.is_angular() {
            return Ok(self.coords.clone());
        }
        if self.vectors.get().is_none() {
            let mut vectors = Vec::new();
            memory::reserve(&mut vectors, 3 * self.times.len())?;
            self.coords.chunks_exact(2).for_each(|place| self.metric.store(place, &mut vectors));
            // If another thread was quicker, it has the same.
            _ = self.vectors.set(vectors.into());
        }
        Ok(self.vectors.get().cloned().unwrap_or_default())
    }

    pub(crate) fn ruler(&self) -> Result<Ruler<'_>> {
        Ok(Ruler {
            tracks: self,
            stored: self.stored_coords()?,
            dim: self.metric.stored_dim(self.dim),
        })
    }

    /// The closed intervals in which an entity is present, in order.
    pub fn stretches(&self, entity: usize) -> impl Iterator<Item = [f64; 2]> {
        self.stretches_of(entity).iter().map(|stretch| self.span_of(stretch))
    }

    /// Where an entity is at a time, unless it is absent then.
    pub fn position_at(&self, entity: usize, time: f64) -> Option<Vec<f64>> {
        let stretch = self.stretches_during(entity, [time, time]).first()?;
        Some(self.position_in(stretch, time))
    }

    /// The position at a time within a stretch.
    pub(crate) fn position_in(&self, stretch: &Stretch, time: f64) -> Vec<f64> {
        let passed = self.times[stretch.fixes()].partition_point(|&own| own <= time);
        let fix = stretch.first_fix as usize + passed - 1;
        if self.times[fix] == time {
            return self.position(fix).to_vec();
        }
        let share = (time - self.times[fix]) / (self.times[fix + 1] - self.times[fix]);
        self.metric.along(self.position(fix), self.position(fix + 1), share)
    }

    /// Shows `visit` the times and the positions of a stretch's fixes within a span, and of each end
    /// of the span that lies on a leg, in order and some at a time. The two must share an instant.
    pub(crate) fn follow(
        &self,
        stretch: &Stretch,
        [from, to]: [f64; 2],
        visit: &mut dyn FnMut(&[f64], &[f64]),
    ) {
        let times = &self.times[stretch.fixes()];
        let coords = &self.coords[stretch.first_fix as usize * self.dim..];
        let first = times.partition_point(|&time| time < from);
        let past = times.partition_point(|&time| time <= to);
        if first > 0 && times[first] != from {
            visit(&[from], &self.position_in(stretch, from));
        }
        visit(&times[first..past], &coords[first * self.dim..past * self.dim]);
        if past < times.len() && times[past - 1] != to && from < to {
            visit(&[to], &self.position_in(stretch, to));
        }
    }

    pub(crate) fn position(&self, fix: usize) -> &[f64] {
        &self.coords[fix * self.dim..][..self.dim]
    }

    pub(crate) fn entities(&self) -> usize {
        self.order.entities()
    }

    pub(crate) fn fixes_of(&self, entity: usize) -> Range<usize> {
        self.order.fixes_of(entity)
    }

    pub(crate) fn stretches_of(&self, entity: usize) -> &[Stretch] {
        let first_of =
            |entity| self.stretches.partition_point(|other| (other.entity as usize) < entity);
        &self.stretches[first_of(entity)..first_of(entity + 1)]
    }

    /// The stretches of an entity that share at least an instant with a closed interval.
    pub(crate) fn stretches_during(&self, entity: usize, [from, to]: [f64; 2]) -> &[Stretch] {
        let own = self.stretches_of(entity);
        let later = &own[own.partition_point(|stretch| self.span_of(stretch)[1] < from)..];
        &later[..later.partition_point(|stretch| self.span_of(stretch)[0] <= to)]
    }

    pub(crate) fn span_of(&self, stretch: &Stretch) -> [f64; 2] {
        [stretch.first_fix, stretch.last_fix].map(|fix| self.times[fix as usize])
    }

    pub(crate) fn notes(&self) -> Vec<Note> {
        let reason = "an earlier fix has the same id and time";
        let mut notes = Vec::from_iter(entities::skipped_note(&self.order.repeated, reason));
        if !self.is_gap_given {
            notes.push(note!(
                DefaultGap,
                "maxGap is {}, going by the steps between fixes; over a longer gap, an entity is \
                 absent",
                Number(self.max_gap)
            ));
        }
        notes
    }
}

/// Measures the way from one fix to another.
pub struct Ruler<'a> {
    tracks: &'a Tracks,
    stored: Arc<Vec<f64>>,
    dim: usize,
}

impl Ruler<'_> {
    #[inline]
    pub fn distance(&self, from: usize, to: usize) -> f64 {
        let [from, to] = [from, to].map(|fix| &self.stored[fix * self.dim..][..self.dim]);
        let square: f64 = from.iter().zip(to).map(|(a, b)| (a - b) * (a - b)).sum();
        self.tracks.metric.given_radius(square.sqrt())
    }

    #[inline]
    pub fn speed(&self, from: usize, to: usize) -> f64 {
        self.distance(from, to) / (self.tracks.times[to] - self.tracks.times[from])
    }
}

pub fn check_shape(
    ids: usize,
    times: usize,
    coords: usize,
    dim: usize,
    metric: &Metric,
) -> Result<()> {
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
