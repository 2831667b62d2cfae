//! Rows that share an id: those at one position whose lifespans overlap or touch are one point.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Metric, Note, Points, Result, memory, note, order};

/// Points once their rows are merged.
pub struct Merged {
    /// The rows that remain points, in order.
    pub rows: Vec<u32>,
    /// By row. The first row of each merged set has the whole lifespan.
    pub starts: Arc<Vec<f64>>,
    pub ends: Arc<Vec<f64>>,
    pub notes: Vec<Note>,
}

impl Points {
    pub(crate) fn merged(&self) -> Result<Merged> {
        let mut rows = match &self.kept {
            Some(kept) => memory::collect(kept.iter().copied())?,
            None => memory::collect(0..self.len() as u32)?,
        };
        let entities = &self.entities;
        if entities.is_empty() {
            let [starts, ends] = [&self.starts, &self.ends].map(Arc::clone);
            return Ok(Merged { rows, starts, ends, notes: Vec::new() });
        }
        let entity = |row: &u32| entities[*row as usize];
        order::sort(&mut rows, &|a, b| entities[a].cmp(&entities[b]));

        let mut merger = Merger {
            points: self,
            starts: memory::collect(self.starts.iter().copied())?,
            ends: memory::collect(self.ends.iter().copied())?,
        };
        let mut kept = Vec::new();
        memory::reserve(&mut kept, rows.len())?;
        let mut clashes = Vec::new();
        for shared in rows.chunk_by_mut(|a, b| entity(a) == entity(b)) {
            let from = kept.len();
            merger.merge_entity(shared, &mut kept);
            if let Some(clash) = merger.first_clash(&mut kept[from..]) {
                memory::push(&mut clashes, clash)?;
            }
        }
        order::sort(&mut kept, &|a, b| a.cmp(&b));
        let mut notes = Vec::new();
        if kept.len() < rows.len() {
            notes.push(note!(
                RowsMerged,
                "{} rows make {} points, since those with one id and position merge where their \
                 lifespans meet",
                rows.len(),
                kept.len()
            ));
        }
        if let Some((a, b)) = clashes.iter().min() {
            let ids = if clashes.len() == 1 { "id is" } else { "ids are" };
            notes.push(note!(
                TwoPlaces,
                "{} {ids} in two places at once (first at rows {a} and {b}, counting from 0); \
                 such rows stay separate points",
                clashes.len()
            ));
        }
        Ok(Merged { rows: kept, starts: merger.starts.into(), ends: merger.ends.into(), notes })
    }
}

/// The lifespans of some points, as they are being merged.
struct Merger<'a> {
    points: &'a Points,
    starts: Vec<f64>,
    ends: Vec<f64>,
}

impl Merger<'_> {
    fn merge_entity(&mut self, rows: &mut [u32], kept: &mut Vec<u32>) {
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
            let joins = |&other: &u32| reaches(other) && coincide(&self.points.metric, other, row);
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
        self.points.position(a).partial_cmp(self.points.position(b)).unwrap_or(Ordering::Equal)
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
