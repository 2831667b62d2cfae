//! Rows that share an id: those at one position whose lifespans overlap or touch are one point.

use std::cmp::Ordering;

use super::{Metric, Points, Result, memory, order};

impl Points {
    /// Stretches the first row of each merged set over the whole lifespan. Returns the rows
    /// that remain points, in order, and notes on rows that merged and ids in two places at once.
    pub(crate) fn merge(&mut self, metric: &Metric) -> Result<(Vec<u32>, Vec<String>)> {
        let mut rows = memory::collect(0..self.len() as u32)?;
        if self.entities.is_empty() {
            return Ok((rows, Vec::new()));
        }
        let entities = std::mem::take(&mut self.entities);
        let entity = |row: &u32| entities[*row as usize];
        order::sort(&mut rows, &|a, b| entities[a].cmp(&entities[b]));

        let mut kept = Vec::new();
        memory::reserve(&mut kept, rows.len())?;
        let mut clashes = Vec::new();
        for shared in rows.chunk_by_mut(|a, b| entity(a) == entity(b)) {
            let from = kept.len();
            self.merge_entity(shared, metric, &mut kept);
            clashes.extend(self.first_clash(&mut kept[from..]));
        }
        order::sort(&mut kept, &|a, b| a.cmp(&b));
        let merged = (kept.len() < rows.len()).then(|| {
let rows = rows.len();
let points = kept.len();
            format!("{rows} rows make {points} points, since those with one id and position merge where their lifespans meet")
        });
        let clash = clashes.iter().min().map(|(a, b)| {
            let ids = if clashes.len() == 1 { "id is" } else { "ids are" };
            format!(
                "{} {ids} in two places at once (first at rows {a} and {b}, counting from 0); \
                 such rows stay separate points",
                clashes.len()
            )
        });
        Ok((kept, merged.into_iter().chain(clash).collect()))
    }

    fn merge_entity(&mut self, rows: &mut [u32], metric: &Metric, kept: &mut Vec<u32>) {
        order::sort(rows, &|a, b| self.by_position(a, b).then(self.by_start(a, b)));
        // The points that a later row may still join start here. There is at most one, unless
        // the positions are known only to a caller's distance.
        let mut open = kept.len();
        for &row in rows.iter() {
            let reaches = |other: u32| {
                self.by_position(other as usize, row as usize).is_eq()
                    && self.ends[other as usize] >= self.starts[row as usize]
            };
            while open < kept.len() && !reaches(kept[open]) {
                open += 1;
            }
            let joins = |&other: &u32| reaches(other) && coincide(metric, other, row);
            let Some(at) = kept[open..].iter().position(joins) else {
                kept.push(row);
                continue;
            };
            let other = kept[open + at] as usize;
            let first = other.min(row as usize);
            self.ends[first] = self.ends[other].max(self.ends[row as usize]);
            self.starts[first] = self.starts[other];
            kept[open + at] = first as u32;
        }
    }

    /// Two of these merged rows that are alive together for more than an instant.
    fn first_clash(&self, rows: &mut [u32]) -> Option<(u32, u32)> {
        order::sort(rows, &|a, b| self.by_start(a, b));
        let pair =
            rows.windows(2).find(|p| self.starts[p[1] as usize] < self.ends[p[0] as usize])?;
        Some((pair[0].min(pair[1]), pair[0].max(pair[1])))
    }

    fn by_position(&self, a: usize, b: usize) -> Ordering {
        self.position(a).partial_cmp(self.position(b)).unwrap_or(Ordering::Equal)
    }

    fn by_start(&self, a: usize, b: usize) -> Ordering {
        let key = |row: usize| (self.starts[row], self.ends[row], row);
        key(a).partial_cmp(&key(b)).unwrap_or(Ordering::Equal)
    }
}

/// Whether two rows with equal coordinates are at one position.
fn coincide(metric: &Metric, a: u32, b: u32) -> bool {
    match metric {
        Metric::Custom(distance) => distance.between(a as usize, b as usize) == Ok(0.0),
        _ => true,
    }
}
