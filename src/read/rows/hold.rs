//! How long a contact or a visit at an instant lasts.

use super::reader::Reader;
use crate::model::decimal::without_noise;
use crate::model::option::HOLD;
use crate::model::{InputKind, Result, fail, memory, note, order};
use crate::read::columns::Ending;
use crate::read::table::Sampling;

/// A file plainly has a step if no more than one in so many of a pair's waits is shorter,
const WAITS_PER_SHORTER: usize = 20;
/// and one in so many is that step,
const WAITS_PER_STEP: usize = 4;
/// give or take this share.
const JITTER: f64 = 0.01;

/// What a row brings together: two entities, or an entity and a place.
type PairOf<'a> = &'a dyn Fn(usize) -> [u32; 2];

impl Reader<'_> {
    /// Gives rows at an instant their ends.
    pub fn hold_instants(&mut self, pair: PairOf<'_>) -> Result<Option<Sampling>> {
        let noun = if self.roles.kind == InputKind::Visits { "visit" } else { "contact" };
        let given = self.options.hold.as_ref();
        if !matches!(self.roles.lifespan.ending, Ending::Instant) {
            if given.is_some() {
                fail!(
                    BadArgument,
                    "hold is for {noun}s at an instant, but these have lifespans; to join them over short gaps, use bridge"
                );
            }
            return Ok(None);
        }
        let step = sampling_step(pair, &self.draft.starts)?;
        let hold = match (given, step) {
            (Some(text), _) => self.time_span("hold", text)?,
            (None, Some(step)) => {
                self.draft.notes.push(note!(
                    DefaultHold,
                    "Took each {noun} to last {}, the step at which the file is sampled ({HOLD}).",
                    self.draft.units.whole_duration(step)
                ));
                step
            }
            (None, None) if self.draft.len() == 0 => 0.0,
            (None, None) => fail!(
                BadColumns,
                "each {noun} has one time, and the file has no plain sampling step; say how long a \
                 {noun} lasts ({HOLD} {})",
                if self.draft.has_dates() { "5min" } else { "20" }
            ),
        };
        if !hold.is_finite() {
            fail!(BadArgument, "hold is infinite; give a length of time");
        }
        // So that 0.1 held for 0.2 touches 0.3.
        self.draft
            .ends
            .iter_mut()
            .for_each(|end| *end = without_noise(*end + hold, end.abs()).max(*end));
        Ok(Some(Sampling { step, max_gap: None, gaps: 0, hold: Some(hold) }))
    }
}

/// A sensor lists a pair again at each step for as long as they are together.
fn sampling_step(pair: PairOf<'_>, times: &[f64]) -> Result<Option<f64>> {
    let pairs = memory::collect((0..times.len()).map(pair))?;
    let mut rows = by_pair(&pairs)?;
    let mut waits = Vec::new();
    memory::reserve(&mut waits, rows.len())?;
    for own in rows.chunk_by_mut(|&a, &b| pairs[a as usize] == pairs[b as usize]) {
        order::sort(own, &|a, b| times[a].total_cmp(&times[b]));
        let successive = own.windows(2).map(|two| [times[two[0] as usize], times[two[1] as usize]]);
        waits.extend(successive.filter(|[a, b]| a < b).map(|[a, b]| without_noise(b - a, b.abs())));
    }
    let len = waits.len();
    if len < 2 {
        return Ok(None);
    }
    let step = *waits.select_nth_unstable_by(len / WAITS_PER_SHORTER, f64::total_cmp).1;
    let alike = waits.iter().filter(|&&wait| (wait - step).abs() <= JITTER * step).count();
    Ok((alike > 1 && WAITS_PER_STEP * alike >= len).then_some(step))
}

/// The rows in order of their pairs, by two counting sorts. Those of one pair keep the file's order,
/// which is mostly that of time.
fn by_pair(pairs: &[[u32; 2]]) -> Result<Vec<u32>> {
    let mut rows = memory::collect(0..pairs.len() as u32)?;
    let mut dealt = memory::filled(0, pairs.len())?;
    for side in [1, 0] {
        let keys = || pairs.iter().map(|pair| pair[side] as usize);
        let mut next = order::firsts(keys().max().map_or(0, |most| most + 1), keys())?;
        for &row in &rows {
            let place = &mut next[pairs[row as usize][side] as usize];
            dealt[*place as usize] = row;
            *place += 1;
        }
        std::mem::swap(&mut rows, &mut dealt);
    }
    Ok(rows)
}
