//! Rows that share an id which was only guessed, and are different things.

use super::reader::Reader;
use crate::model::{Result, memory, order};
use crate::table::Texts;
use crate::table::columns::Doubt;
use crate::table::wording::quoted;

impl Reader<'_> {
    /// One thing is not listed twice for one place and time. Where rows are, they get numbers
    /// after their id, so that they do not merge.
    pub fn part_namesakes(&mut self) -> Result<()> {
        let Some(doubt) = self.roles.doubt else { return Ok(()) };
        let table = &mut self.table;
        let ids = table.numbered_ids()?;
        let mut sharers = memory::filled(0_u32, ids.len())?;
        ids.iter().for_each(|&id| sharers[id as usize] += 1);
        let is_shared = |row: &u32| sharers[ids[*row as usize] as usize] > 1;
        let mut rows = memory::collect((0..ids.len() as u32).filter(is_shared))?;
        let spot = |row: usize| (ids[row], &table.coords[row * table.dim..][..table.dim]);
        let key = |row: usize| (spot(row), table.starts[row], table.ends[row]);
        order::sort(&mut rows, &|a, b| key(a).partial_cmp(&key(b)).unwrap_or(a.cmp(&b)));
        let mut is_parted = memory::filled(false, ids.len())?;
        let mut example = None;
        for (a, b) in rows.windows(2).map(|pair| (pair[0] as usize, pair[1] as usize)) {
            if spot(a) == spot(b) && (table.starts[b] < table.ends[a] || key(a) == key(b)) {
                is_parted[ids[a] as usize] = true;
                example.get_or_insert(a);
            }
        }
        let Some(example) = example else { return Ok(()) };
        let column = &self.header[self.roles.id[0]];
        table.notes.push(format!(
            "Rows with one {}, such as {}, are in one place at one time, so they were taken for \
             different things; to merge them, name that column as the id (--id).",
            quoted(column),
            quoted(table.id(example))
        ));

        let mut seen = sharers;
        seen.fill(0);
        let mut parted = Texts::default();
        let mut rows = table.places.iter().zip(&ids).peekable();
        for (place, text) in table.ids.iter().enumerate() {
            let id = rows.next_if(|&(&at, _)| at as usize == place).map(|(_, &id)| id as usize);
            let count =
                id.filter(|&id| is_parted[id] || doubt == Doubt::Grouping).map_or(1, |id| {
                    seen[id] += 1;
                    seen[id]
                });
            match count {
                1 => parted.push(text)?,
                _ => parted.push(&format!("{text} #{count}"))?,
            }
        }
        table.ids = parted;
        Ok(())
    }
}
