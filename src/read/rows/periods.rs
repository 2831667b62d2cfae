//! A clock that starts again in each period, such as the halves of a match. The periods are laid
//! end to end, so that no two share a time.

use super::reader::Reader;
use crate::dataset::DAY;
use crate::model::decimal::without_noise;
use crate::model::entities::Numbered;
use crate::model::option::IGNORE;
use crate::model::wording::quoted;
use crate::model::{Result, memory, note};

/// A clock has started again if a period's first time is within this share of its length of the
/// earliest. The laps of a race overlap too, but each begins later than the last.
const LATE_START: f64 = 0.1;

impl Reader<'_> {
    /// Returns whether the clock restarted. The times must have been read.
    pub fn part_periods(&mut self) -> Result<bool> {
        let draft = &self.draft;
        // Times of day alone lie on the first day of 1970.
        let is_absolute = draft.units.unix_symbol().is_some()
            || draft.has_dates() && draft.starts.iter().any(|time| !(0.0..DAY).contains(time));
        if self.roles.periods.is_empty() || is_absolute {
            return Ok(false);
        }
        let Numbered { ids: names, sources: periods, .. } = Numbered::of(draft.periods.iter(), [])?;
        let mut spans = memory::filled([f64::INFINITY, f64::NEG_INFINITY], names.len())?;
        for (row, &period) in periods.iter().enumerate() {
            let [first, last] = &mut spans[period as usize];
            *first = first.min(draft.starts[row]);
            *last = last.max(draft.ends[row]);
        }
        let earliest = spans.iter().map(|span| span[0]).fold(f64::INFINITY, f64::min);
        let latest = spans.iter().map(|span| span[1]).fold(f64::NEG_INFINITY, f64::max);
        let restarts = |&&[first, last]: &&[f64; 2]| first - earliest < LATE_START * (last - first);
        let restarted = spans.iter().filter(restarts).count();
        if restarted < 2
            || 2 * restarted <= spans.len()
            || !self.are_shared_blocks(&periods, names.len())?
        {
            return Ok(false);
        }

        // A round offset keeps the file's own times legible, and leaves a pause between the periods.
        let mut offset = if draft.has_dates() { DAY } else { 1.0 };
        while offset < 2.0 * (latest - earliest) || offset <= latest {
            offset *= 10.0;
        }
        let draft = &mut self.draft;
        for times in [&mut draft.starts, &mut draft.ends] {
            for (time, &period) in times.iter_mut().zip(&periods) {
                *time = without_noise(*time + f64::from(period) * offset, 0.0);
            }
        }
        let columns = Vec::from_iter(self.roles.periods.iter().map(|&at| quoted(&self.header[at])));
        draft.notes.push(note!(
            ClockRestarts,
            "The clock starts again in each {}, so the {} periods were laid end to end, each {} after \
             the one before; if they share one clock, leave that column out ({IGNORE}).",
            columns.join(" and "),
            names.len(),
            draft.units.whole_duration(offset)
        ));
        Ok(true)
    }

    /// Whether the rows of each entity come period after period, and some period has several
    /// entities. Day and night take turns, and a session that is one entity's own parts nothing.
    fn are_shared_blocks(&self, periods: &[u32], count: usize) -> Result<bool> {
        let Numbered { ids, sources: entities, .. } = Numbered::of(self.draft.ids.iter(), [])?;
        let mut latest = memory::filled(u32::MAX, ids.len())?;
        let mut blocks = 0;
        for (&entity, &period) in entities.iter().zip(periods) {
            blocks +=
                usize::from(std::mem::replace(&mut latest[entity as usize], period) != period);
        }
        Ok(count < blocks && blocks as u64 <= count as u64 * ids.len() as u64)
    }
}
