//! What is settled once all the fixes of tracks are read: their entities, repeats and gaps.

use std::mem::take;
use std::sync::Arc;

use super::reader::{Problem, Reader};
use super::settled::Settled;
use crate::dataset::{Entities, Measure};
use crate::model::entities::Numbered;
use crate::model::option::{KEEP_MARKED, MAX_GAP};
use crate::model::wording::{counted, quoted};
use crate::model::{Result, Texts, Tracks, memory, note, order};
use crate::read::Reason;
use crate::read::table::{Rows, Sampling};

impl Reader<'_> {
    /// A track is broken between its segments, and between periods that were laid end to end.
    pub fn settle_fixes(&mut self, has_periods: bool) -> Result<Settled> {
        let max_gap = self.options.max_gap.as_ref().map(|text| self.time_span("max-gap", text));
        let max_gap = max_gap.transpose()?;
        let Numbered { ids, sources, .. } = Numbered::of(self.draft.ids.iter(), [])?;
        let draft = &mut self.draft;
        let times = Arc::new(take(&mut draft.starts));
        let coords = Arc::new(take(&mut draft.coords));
        let metric = draft.metric.clone();
        let tracks =
            Tracks::numbered(&sources, times.clone(), coords.clone(), draft.dim, metric, max_gap)?;
        if !tracks.order.repeated.is_empty() {
            let order = tracks.order.clone();
            drop(tracks);
            draft.starts = Arc::unwrap_or_clone(times);
            draft.coords = Arc::unwrap_or_clone(coords);
            self.skip_repeats(&order.repeated)?;
            return self.settle_fixes(has_periods);
        }

        let breaks = breaks(&tracks, if has_periods { &draft.periods } else { &draft.segments })?;
        if !breaks.is_empty() && !has_periods {
            draft.notes.push(note!(
                Segments,
                "Took an entity to be absent between two segments of its track, which leaves {}; they \
                 can be joined ({KEEP_MARKED}).",
                counted(breaks.len(), "break")
            ));
        }
        let tracks = Tracks { ids: ids.into(), ..tracks.breaks(&breaks)? };
        let ids = tracks.ids.clone();
        let schedule = tracks.schedule()?;
        let step = schedule.step;
        let gaps = tracks.stretches.len() - tracks.entities();
        let gap = draft.units.whole_duration(tracks.max_gap);
        if step.is_some() && max_gap.is_none() {
            let basis =
                schedule.slowest.map_or("five times the usual step".to_owned(), |slowest| {
                    let step = draft.units.rounded(Measure::Duration, slowest.step);
                    format!("since those of {} come every {step}", quoted(ids.get(slowest.entity)))
                });
            draft.notes.push(note!(
                DefaultGap,
                "Took an entity to be absent where its fixes are more than {gap} apart, \
                 {basis} ({MAX_GAP}). That leaves {}.",
                counted(gaps, "gap")
            ));
        }
        let remedy = format!("fixes more than {gap} apart can be joined too ({MAX_GAP}).");
        draft.notes.extend(tracks.absence_note(&|entity| quoted(ids.get(entity)), &remedy)?);
        let names = entity_names(&ids, &sources, &draft.names)?;
        let entities = Entities { ids, names: names.into() };
        Ok(Settled {
            sampling: Some(Sampling { step, max_gap: Some(tracks.max_gap), gaps, hold: None }),
            input: Tracks { is_gap_given: true, ..tracks }.into(),
            entities,
            rows: Rows {
                coords,
                starts: times.clone(),
                ends: times,
                entities: sources,
                names: take(&mut draft.names).into(),
                breaks,
                ..Rows::default()
            },
        })
    }

    /// `repeated` is ascending.
    fn skip_repeats(&mut self, repeated: &[u32]) -> Result<()> {
        self.drop_rows(|reader, row| {
            repeated.binary_search(&(row as u32)).ok()?;
            let time = reader.draft.start_cells.shown(row, reader.draft.starts[row]);
            let detail = format!("it has another fix at {}", quoted(&time));
            Some(Problem { reason: Reason::RepeatedTime, detail })
        })
    }
}

/// The rows whose part is not that of their entity's previous fix. There may be no parts.
fn breaks(tracks: &Tracks, parts: &Texts) -> Result<Vec<u32>> {
    let mut rows = Vec::new();
    let part = |fix: usize| parts.get(tracks.order.row_of(fix));
    for entity in (0..tracks.entities()).filter(|_| parts.len() > 0) {
        for fix in tracks.fixes_of(entity).skip(1).filter(|&fix| part(fix) != part(fix - 1)) {
            memory::push(&mut rows, tracks.order.row_of(fix) as u32)?;
        }
    }
    order::sort(&mut rows, &|a, b| a.cmp(&b));
    Ok(rows)
}

/// An entity has the first name that any of its rows has.
pub fn entity_names(ids: &Texts, entities: &[u32], names: &Texts) -> Result<Texts> {
    let mut found = memory::filled("", ids.len())?;
    for (name, &entity) in names.iter().zip(entities) {
        let entity = entity as usize;
        if found[entity].is_empty() && name != ids.get(entity) {
            found[entity] = name;
        }
    }
    Texts::collect(found)
}
