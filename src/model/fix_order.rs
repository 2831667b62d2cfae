//! The order of the fixes of tracks: entity after entity, each in order of time.

use std::ops::Range;
use std::sync::Arc;

use super::{Result, entities, memory, order};

#[derive(Debug)]
pub struct FixOrder {
    /// Where the fixes of each entity begin, and then their number.
    pub firsts: Vec<u32>,
    /// The caller's row of each fix, unless the rows came in order.
    rows: Option<Vec<u32>>,
    /// The rows that are no fix, since an earlier row has their entity and time. Ascending.
    pub repeated: Vec<u32>,
    pub given_rows: usize,
}

impl FixOrder {
    /// Takes the entity and the time of each row.
    pub fn new(entities: &[u32], times: &[f64]) -> Result<Self> {
        let mut firsts = memory::filled(0, entities::count(entities) + 1)?;
        let mut is_in_order = entities.is_sorted();
        let mut row = 0;
        for run in entities.chunk_by(|a, b| a == b) {
            firsts[run[0] as usize + 1] += run.len() as u32;
            is_in_order &= times[row..][..run.len()].is_sorted_by(|a, b| a < b);
            row += run.len();
        }
        (1..firsts.len()).for_each(|entity| firsts[entity] += firsts[entity - 1]);
        let mut order = Self { firsts, rows: None, repeated: Vec::new(), given_rows: times.len() };
        if !is_in_order {
            order.sort(entities, times)?;
        }
        Ok(order)
    }

    /// For fixes that are in order already.
    pub fn of_firsts(firsts: Vec<u32>) -> Self {
        let given_rows = firsts.last().map_or(0, |&fixes| fixes as usize);
        Self { firsts, rows: None, repeated: Vec::new(), given_rows }
    }

    fn sort(&mut self, entities: &[u32], times: &[f64]) -> Result<()> {
        let mut rows = memory::filled(0, entities.len())?;
        let mut next = memory::collect(self.firsts.iter().copied())?;
        for (row, &entity) in entities.iter().enumerate() {
            rows[next[entity as usize] as usize] = row as u32;
            next[entity as usize] += 1;
        }
        // Adding zero turns -0 into 0.
        let time = |row: usize| times[row] + 0.0;
        let mut kept = 0;
        for entity in 0..self.entities() {
            let own = self.fixes_of(entity);
            order::sort(&mut rows[own.clone()], &|a, b| {
                time(a).total_cmp(&time(b)).then(a.cmp(&b))
            });
            self.firsts[entity] = kept as u32;
            let mut latest = f64::NAN;
            for at in own {
                let row = rows[at];
                if time(row as usize) == latest {
                    memory::push(&mut self.repeated, row)?;
                    continue;
                }
                latest = time(row as usize);
                rows[kept] = row;
                kept += 1;
            }
        }
        let entities = self.entities();
        self.firsts[entities] = kept as u32;
        rows.truncate(kept);
        self.rows = Some(rows);
        order::sort(&mut self.repeated, &|a, b| a.cmp(&b));
        Ok(())
    }

    /// From `width` values for each row, those for each fix.
    pub fn arrange(&self, values: Arc<Vec<f64>>, width: usize) -> Result<Arc<Vec<f64>>> {
        let Some(rows) = &self.rows else { return Ok(values) };
        let mut arranged = Vec::new();
        memory::reserve(&mut arranged, rows.len() * width)?;
        for &row in rows {
            // Adding zero turns -0 into 0.
            arranged.extend(values[row as usize * width..][..width].iter().map(|x| x + 0.0));
        }
        Ok(arranged.into())
    }

    /// The order of the fixes that are left without some, which are ascending.
    pub fn without(&self, dropped: &[u32]) -> Result<Self> {
        let before = |&first: &u32| first - dropped.partition_point(|&fix| fix < first) as u32;
        let mut dropped_fixes = dropped.iter().peekable();
        let fixes = 0..self.firsts[self.entities()];
        let kept = fixes.filter(|fix| dropped_fixes.next_if_eq(&fix).is_none());
        Ok(Self {
            firsts: memory::collect(self.firsts.iter().map(before))?,
            rows: Some(memory::collect(kept.map(|fix| self.row_of(fix as usize) as u32))?),
            repeated: self.repeated.clone(),
            given_rows: self.given_rows,
        })
    }

    /// The caller's row that a fix came from.
    pub fn row_of(&self, fix: usize) -> usize {
        self.rows.as_ref().map_or(fix, |rows| rows[fix] as usize)
    }

    pub fn entities(&self) -> usize {
        self.firsts.len() - 1
    }

    pub fn fixes_of(&self, entity: usize) -> Range<usize> {
        self.firsts[entity] as usize..self.firsts[entity + 1] as usize
    }
}
