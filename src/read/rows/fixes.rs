//! What is settled once all the fixes of tracks are read: their entities, repeats and gaps.

use std::mem::take;
use std::sync::Arc;

use super::reader::{Problem, Reader};
use super::settled::Settled;
use crate::dataset::Entities;
use crate::model::entities::Numbered;
use crate::model::option::MAX_GAP;
use crate::model::wording::{counted, quoted};
use crate::model::{Result, Texts, Tracks, memory, note};
use crate::read::Reason;
use crate::read::table::{Rows, Sampling};

impl Reader<'_> {
    pub fn settle_fixes(&mut self) -> Result<Settled> {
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
            return self.settle_fixes();
        }

        let step = tracks.median_step()?;
        let gaps = tracks.stretches.len() - tracks.entities();
        if step.is_some() && max_gap.is_none() {
            draft.notes.push(note!(
                DefaultGap,
                "Took an entity to be absent where its fixes are more than {} apart, five times the \
                 usual step ({MAX_GAP}). That leaves {}.",
                draft.units.whole_duration(tracks.max_gap),
                counted(gaps, "gap")
            ));
        }
        let names = entity_names(&ids, &sources, &draft.names)?;
        let entities = Entities { ids: ids.into(), names: names.into() };
        Ok(Settled {
            sampling: Some(Sampling { step, max_gap: Some(tracks.max_gap), gaps, hold: None }),
            input: Tracks { ids: entities.ids.clone(), is_gap_given: true, ..tracks }.into(),
            entities,
            rows: Rows {
                coords,
                starts: times.clone(),
                ends: times,
                entities: sources,
                names: take(&mut draft.names).into(),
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
