//! What is settled once all the rows of points are read: which of them are one thing.

use std::mem::take;
use std::sync::Arc;

use super::reader::Reader;
use super::settled::Settled;
use crate::dataset::Entities;
use crate::model::option::ID;
use crate::model::wording::quoted;
use crate::model::{Points, Result, Texts, entities, memory, note, order};
use crate::read::columns::Doubt;
use crate::read::table::Rows;

impl Reader<'_> {
    pub fn settle_points(&mut self) -> Result<Settled> {
        self.part_namesakes()?;
        let draft = &mut self.draft;
        let coords = take(&mut draft.coords);
        let mut points =
            Points::new(coords, draft.dim, take(&mut draft.starts), take(&mut draft.ends))?
                .with_metric(draft.metric.clone());
        if !self.roles.id.is_empty() {
            points = points.with_ids(draft.ids.iter())?;
        }
        let names = Arc::new(take(&mut draft.names));
        Ok(Settled {
            rows: Rows {
                coords: points.coords.clone(),
                starts: points.starts.clone(),
                ends: points.ends.clone(),
                names: names.clone(),
                ..Rows::default()
            },
            entities: Entities { ids: take(&mut draft.ids).into(), names },
            input: points.into(),
            sampling: None,
        })
    }

    /// One thing is not listed twice for one place and time. Where the rows of an id that was only
    /// guessed are, they get numbers after that id, so that they do not merge.
    fn part_namesakes(&mut self) -> Result<()> {
        let Some(doubt) = self.roles.doubt else { return Ok(()) };
        let draft = &mut self.draft;
        let ids = entities::numbered(draft.ids.iter())?;
        let mut sharers = memory::filled(0_u32, ids.len())?;
        ids.iter().for_each(|&id| sharers[id as usize] += 1);
        let is_shared = |row: &u32| sharers[ids[*row as usize] as usize] > 1;
        let mut rows = memory::collect((0..ids.len() as u32).filter(is_shared))?;
        let spot = |row: usize| (ids[row], &draft.coords[row * draft.dim..][..draft.dim]);
        let key = |row: usize| (spot(row), draft.starts[row], draft.ends[row]);
        order::sort(&mut rows, &|a, b| key(a).partial_cmp(&key(b)).unwrap_or(a.cmp(&b)));
        let mut is_parted = memory::filled(false, ids.len())?;
        let mut example = None;
        for (a, b) in rows.windows(2).map(|pair| (pair[0] as usize, pair[1] as usize)) {
            if spot(a) == spot(b) && (draft.starts[b] < draft.ends[a] || key(a) == key(b)) {
                is_parted[ids[a] as usize] = true;
                example.get_or_insert(a);
            }
        }
        let Some(example) = example else { return Ok(()) };
        let column = &self.header[self.roles.id[0]];
        draft.notes.push(note!(
            Namesakes,
            "Rows with one {}, such as {}, are in one place at one time, so they were taken for \
             different things; to merge them, name that column as the id ({ID}).",
            quoted(column),
            quoted(draft.ids.get(example))
        ));

        let mut seen = sharers;
        seen.fill(0);
        let mut parted = Texts::default();
        for (text, &id) in draft.ids.iter().zip(&ids) {
            let id = id as usize;
            seen[id] += 1;
            let count = if is_parted[id] || doubt == Doubt::Grouping { seen[id] } else { 1 };
            match count {
                1 => parted.push(text)?,
                _ => parted.push(&format!("{text} #{count}"))?,
            }
        }
        draft.ids = parted;
        Ok(())
    }
}
