//! What is settled once a whole contact list is read.

use std::mem::take;

use super::reader::Reader;
use super::settled::Settled;
use crate::dataset::Entities;
use crate::model::entities::Numbered;
use crate::model::{Contacts, Result, note};
use crate::read::table::Rows;

impl Reader<'_> {
    pub fn settle_contacts(&mut self) -> Result<Settled> {
        let numbered = Numbered::of(self.draft.ids.iter(), self.draft.targets.iter())?;
        let Numbered { ids, sources, targets } = numbered;
        let pair = |row: usize| [sources[row].min(targets[row]), sources[row].max(targets[row])];
        if self.roles.has_two_sides {
            self.draft.notes.push(note!(
                TwoSides,
                "The list is bipartite, and numbers its two sides apart, so the ids became \"left 1\", \
                 \"right 1\" and so on. It has no triangles."
            ));
        }
        let sampling = self.hold_instants(&pair)?;
        let starts = take(&mut self.draft.starts);
        let ends = take(&mut self.draft.ends);
        let contacts = Contacts::numbered(&sources, &targets, &starts, &ends)?;
        let entities = Entities { ids: ids.into(), ..Entities::default() };
        Ok(Settled {
            input: Contacts { ids: entities.ids.clone(), ..contacts }.into(),
            entities,
            rows: Rows {
                starts: starts.into(),
                ends: ends.into(),
                entities: sources,
                targets,
                ..Rows::default()
            },
            sampling,
        })
    }
}
