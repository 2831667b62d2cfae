//! What is settled once all the visits are read: their entities and their places.

use std::mem::take;

use super::fixes::entity_names;
use super::lookalikes;
use super::reader::Reader;
use super::settled::Settled;
use crate::dataset::Entities;
use crate::model::entities::Numbered;
use crate::model::{Result, Visits};
use crate::read::table::Rows;

impl Reader<'_> {
    pub fn settle_visits(&mut self) -> Result<Settled> {
        let Numbered { ids, sources: visitors, .. } = Numbered::of(self.draft.ids.iter(), [])?;
        let Numbered { ids: place_names, sources: places, .. } =
            Numbered::of(self.draft.places.iter(), [])?;
        self.draft.notes.extend(lookalikes::note("places", &place_names)?);
        let sampling = self.hold_instants(&|row| [visitors[row], places[row]])?;
        let starts = take(&mut self.draft.starts);
        let ends = take(&mut self.draft.ends);
        let visits = Visits::numbered(&visitors, &places, place_names, &starts, &ends)?;
        let names = entity_names(&ids, &visitors, &self.draft.names)?;
        let entities = Entities { ids: ids.into(), names: names.into() };
        Ok(Settled {
            input: Visits { ids: entities.ids.clone(), ..visits }.into(),
            entities,
            rows: Rows {
                starts: starts.into(),
                ends: ends.into(),
                entities: visitors,
                places,
                names: take(&mut self.draft.names).into(),
                ..Rows::default()
            },
            sampling,
        })
    }
}
