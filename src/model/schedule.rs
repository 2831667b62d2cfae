//! How often the fixes of tracks come: the default gap, and the entities that a gap leaves absent.

use super::tracks::Tracks;
use super::wording::quoted;
use super::{Note, Result, memory, note, order};

/// Unless it is given, the longest gap is this many times the median step.
const STEPS_IN_A_GAP: f64 = 5.0;
/// A slower schedule raises it to so many of its own steps. That forgives one missed fix, and hides
/// few of the other entities' true gaps.
const SLOW_STEPS_IN_A_GAP: f64 = 2.5;
/// The silences of a schedule differ from its step by at most this share.
const JITTER: f64 = 0.2;
/// A burst of fixes lasts at most this share of the silence after it. Longer runs of fixes are
/// working hours, such as a tag's daylight, and the silences between those are true gaps.
const LONGEST_BURST: f64 = 1.0 / 3.0;
/// A beat is two successive silences of a schedule. So many make one, and one more is needed for
/// each tenfold of entities, since some among many keep time by chance.
const LEAST_BEATS: usize = 2;
/// At least one of an entity's silences in so many is a beat. Missed fixes make the others.
const SILENCES_PER_BEAT: usize = 3;
/// The beats of a schedule take at least this share of the time from the first fix to the last.
const LEAST_SHARE: f64 = 0.1;
/// How many absent entities a warning names.
const MOST_NAMED: usize = 3;

pub struct Schedule {
    /// The median time between successive fixes, if any entity has two.
    pub step: Option<f64>,
    /// The entity with the longest regular step, if five median steps would leave it absent.
    pub slowest: Option<SlowEntity>,
    pub default_gap: f64,
}

#[derive(Clone, Copy)]
pub struct SlowEntity {
    pub entity: usize,
    pub step: f64,
}

/// A leg that is longer than the gap.
struct Silence {
    start: f64,
    length: f64,
}

impl Tracks {
    pub(crate) fn schedule(&self) -> Result<Schedule> {
        let step = self.median_step()?;
        let mut default_gap = STEPS_IN_A_GAP * step.unwrap_or(0.0);
        let mut slowest = None;
        // A schedule may hide a slower one, such as that of the night.
        while let Some(slower) = self.slowest_beyond(default_gap)? {
            default_gap = SLOW_STEPS_IN_A_GAP * slower.step;
            slowest = Some(slower);
        }
        Ok(Schedule { step, slowest, default_gap })
    }

    pub(crate) fn median_step(&self) -> Result<Option<f64>> {
        let mut steps = Vec::new();
        memory::reserve(&mut steps, self.times.len())?;
        for entity in 0..self.entities() {
            steps.extend(self.times[self.fixes_of(entity)].windows(2).map(|two| two[1] - two[0]));
        }
        Ok(order::median(&mut steps))
    }

    /// The slowest of the entities whose silences under a gap come regularly.
    fn slowest_beyond(&self, gap: f64) -> Result<Option<SlowEntity>> {
        let least_beats = LEAST_BEATS + self.entities().max(1).ilog10() as usize;
        let longest_leg = self.longest_leg(gap);
        let mut slowest: Option<SlowEntity> = None;
        for entity in 0..self.entities() {
            let legs = self.unbroken_legs(entity).filter(|[from, to]| to - from > longest_leg);
            let mut silences = Vec::new();
            for [start, end] in legs {
                memory::push(&mut silences, Silence { start, length: end - start })?;
            }
            let times = &self.times[self.fixes_of(entity)];
            let span = times.last().zip(times.first()).map_or(0.0, |(last, first)| last - first);
            if let Some(step) = regular_step(&silences, span, least_beats)?
                && slowest.is_none_or(|slowest| slowest.step < step)
            {
                slowest = Some(SlowEntity { entity, step });
            }
        }
        Ok(slowest)
    }

    /// The times of an entity's successive fixes, unless a break lies between them.
    fn unbroken_legs(&self, entity: usize) -> impl Iterator<Item = [f64; 2]> {
        let breaks = self.breaks_of(entity);
        let legs = self.times[self.fixes_of(entity)].windows(2).map(|two| [two[0], two[1]]);
        legs.filter(move |&leg| !breaks.part(leg))
    }

    /// [`Self::absence_note`] for arrays, unless their caller chose the gap.
    pub(crate) fn default_absence_note(&self) -> Result<Option<Note>> {
        let name = |entity: usize| match self.ids.filled(entity) {
            Some(id) => quoted(id),
            None => format!("the id of row {}", self.order.row_of(self.fixes_of(entity).start)),
        };
        match self.is_gap_given {
            true => Ok(None),
            false => self.absence_note(&name, "a longer maxGap would join the fixes"),
        }
    }

    /// A warning about the entities that the gap leaves absent for most of the time from their first
    /// fix to their last. It names those with the most gaps.
    pub(crate) fn absence_note(
        &self,
        name: &dyn Fn(usize) -> String,
        remedy: &str,
    ) -> Result<Option<Note>> {
        let longest_leg = self.longest_leg(self.max_gap);
        let mut absent = Vec::new();
        for entity in 0..self.entities() {
            let mut surplus = 0.0;
            for [from, to] in self.unbroken_legs(entity) {
                surplus += if to - from > longest_leg { from - to } else { to - from };
            }
            if surplus < 0.0 {
                memory::push(&mut absent, entity as u32)?;
            }
        }
        let gaps = |entity: usize| self.stretches_of(entity).len();
        order::sort(&mut absent, &|a, b| gaps(b).cmp(&gaps(a)).then(a.cmp(&b)));
        let mut names = Vec::from_iter(absent.iter().take(MOST_NAMED).map(|&at| name(at as usize)));
        names.extend(
            (absent.len() > MOST_NAMED).then(|| format!("{} more", absent.len() - MOST_NAMED)),
        );
        let who = match names.pop() {
            None => return Ok(None),
            Some(only) if names.is_empty() => format!("{only} is"),
            Some(last) => format!("{} and {last} are", names.join(", ")),
        };
        Ok(Some(note!(
            MostlyAbsent,
            "Between the first fix and the last, {who} absent most of the time; {remedy}"
        )))
    }
}

/// The length of an entity's silences, if they keep to a schedule of lone fixes or of bursts.
fn regular_step(silences: &[Silence], span: f64, least_beats: usize) -> Result<Option<f64>> {
    if silences.len() <= least_beats {
        return Ok(None);
    }
    let mut lengths = memory::collect(silences.iter().map(|silence| silence.length))?;
    let step = order::median(&mut lengths).unwrap_or_default();
    let is_on_time = |silence: &Silence| (silence.length - step).abs() <= JITTER * step;
    let is_beat = |two: &&[Silence]| {
        let burst = two[1].start - two[0].start - two[0].length;
        two.iter().all(is_on_time) && burst <= LONGEST_BURST * step
    };
    let beats = silences.windows(2).filter(is_beat).count();
    let is_regular = beats >= least_beats
        && SILENCES_PER_BEAT * beats >= silences.len()
        && beats as f64 * step >= LEAST_SHARE * span;
    Ok(is_regular.then_some(step))
}
