//! A table with a row for each id, whose columns become attributes of the rows with that id.

use std::collections::HashMap;

use super::sample::Sample;
use super::source::Source;
use super::{ReadOptions, Table, formats, limits};
use crate::dataset::Cells;
use crate::model::wording::{counted, quoted};
use crate::model::{InputKind, Result, Texts, fail, memory, note};

/// A column of the table of entities that may hold the ids.
struct Candidate<'a> {
    at: usize,
    is_named: bool,
    /// How many of our ids it has, and the row of each.
    count: usize,
    found: Vec<Option<usize>>,
    repeated: Option<&'a str>,
}

impl Table {
    /// Joins a file with a row for each id. Its other columns become attributes of those entities,
    /// in place of any with the same names. Its ids are in the column that has the most of ours.
    pub fn with_entities(self, bytes: &[u8]) -> Result<Self> {
        self.join_entities(&*formats::open(bytes, &ReadOptions::default())?)
    }

    pub(crate) fn join_entities(mut self, source: &dyn Source) -> Result<Self> {
        let sample = Sample::of(source)?;
        let columns = read_columns(source, &sample)?;
        let ids = self.dataset.entities.ids.clone();
        let (key, rows) = self.matches(&sample.header, &columns, &ids)?;

        let own = &self.rows;
        let sources = |row: usize| own.entities.get(row).map_or(row, |&entity| entity as usize);
        let targets = |row: usize| own.targets[row] as usize;
        let ends: &[(&str, &dyn Fn(usize) -> usize)] = match self.kind() {
            InputKind::Contacts => &[("_a", &sources), ("_b", &targets)],
            _ => &[("", &sources)],
        };
        for (at, column) in columns.iter().enumerate().filter(|&(at, _)| at != key) {
            for (suffix, member_of) in ends {
                let value = |row: usize| rows[member_of(row)].map_or("", |row| column.get(row));
                let cells = Cells::Texts(Texts::collect((0..own.starts.len()).map(value))?.into());
                self.dataset.attributes.set(&format!("{}{suffix}", sample.header[at]), cells);
            }
        }
        if let Some(first) = rows.iter().position(Option::is_none) {
            self.add_note(note!(
                UnlistedIds,
                "The table of entities lacks {}, such as {}, whose attributes are blank.",
                counted(rows.iter().filter(|row| row.is_none()).count(), "id"),
                quoted(ids.get(first))
            ));
        }
        Ok(self)
    }

    /// The column of ids, and the row in it of each of our members.
    fn matches(
        &self,
        header: &[String],
        columns: &[Texts],
        ids: &Texts,
    ) -> Result<(usize, Vec<Option<usize>>)> {
        let mut best: Option<Candidate<'_>> = None;
        for (at, column) in columns.iter().enumerate() {
            let mut rows = HashMap::new();
            if rows.try_reserve(column.len()).is_err() {
                memory::refuse(column.len(), size_of::<(&str, usize)>())?;
            }
            let mut repeated = None;
            for (row, id) in column.iter().enumerate().filter(|(_, id)| !id.is_empty()) {
                repeated = repeated.or(rows.insert(id, row).map(|_| id));
            }
            let found = memory::collect(ids.iter().map(|id| rows.get(id).copied()))?;
            let count = found.iter().flatten().count();
            // Small numbers match by chance, so a column that is named as the ids is preferred.
            let is_named = count > 0 && self.dataset.attributes.is_id(&header[at]);
            if best.as_ref().is_none_or(|best| (is_named, count) > (best.is_named, best.count)) {
                best = Some(Candidate { at, is_named, count, found, repeated });
            }
        }
        match best {
            Some(Candidate { at, count: 1.., repeated: Some(id), .. }) => fail!(
                BadFile,
                "the table of entities has the id {} twice, in {}; give each id one row",
                quoted(id),
                quoted(&header[at])
            ),
            Some(Candidate { at, count, found, .. }) if count > 0 || found.is_empty() => {
                Ok((at, found))
            }
            _ => fail!(
                BadColumns,
                "no column of the table of entities has any of the ids, such as {}; give it a row \
                 for each id",
                quoted(ids.filled(0).unwrap_or_default())
            ),
        }
    }
}

fn read_columns(source: &dyn Source, sample: &Sample) -> Result<Vec<Texts>> {
    source.narrow(&Vec::from_iter(0..sample.header.len()))?;
    let mut columns = Vec::from_iter(sample.header.iter().map(|_| Texts::default()));
    let mut seen = 0;
    source.scan(&mut |place, row| {
        seen += usize::from(!row.is_empty());
        if row.is_empty() || seen <= sample.preamble {
            return Ok(true);
        }
        limits::check_rows(seen as u64)?;
        if (columns.len()..row.len()).any(|at| !row.get(at).text().is_empty()) {
            let noun = source.noun();
            fail!(
                BadFile,
                "{noun} {} of the table of entities has more cells than its header",
                place.line
            );
        }
        for (at, column) in columns.iter_mut().enumerate() {
            column.push(&row.get(at).text())?;
        }
        Ok(true)
    })?;
    Ok(columns)
}
